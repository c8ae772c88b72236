"""A code's file: a CSS code in the JSON of the qLDPC challenge's board, or one check matrix."""

from __future__ import annotations

import json
from collections.abc import Iterable
from itertools import chain, dropwhile
from typing import Any

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.grammars.matrices import read_matrix, require_size
from xortrans.reasoning.codes.model import Matrix


def read_code(lines: Iterable[Line], source: str) -> list[Matrix]:
    """Of the JSON only `n` and `checks` count, and never a stated distance or witness."""
    lines = dropwhile(lambda line: line[1].startswith(("# ", "//")), lines)
    first = next(lines, (1, "#"))
    if not first[1].startswith("{"):
        return [read_matrix(chain([first], lines), source)]
    code = _parsed([first, *lines], source)
    if str(kind := code.get("code_type", "CSS")).strip().upper() != "CSS":
        raise XortransError(f"the code's type is `{excerpt(str(kind))}`, and not CSS", source)
    length, checks = _whole(code.get("n")), code.get("checks")
    if length is None:
        found = f", but found {excerpt(json.dumps(code['n']))}" if "n" in code else ""
        raise XortransError(f'expected the number of qubits as "n"{found}', source)
    if not isinstance(checks, dict) or set(checks) != {"X", "Z"}:
        raise XortransError('expected "checks" with the two keys "X" and "Z"', source)
    return [_matrix(kind, checks[kind], length, source) for kind in "XZ"]


def _parsed(lines: list[Line], source: str) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key in ("n", "checks", "X", "Z"):
            if sum([own == key for own, _ in pairs]) > 1:
                raise XortransError(f'the key "{key}" is given twice', source)
        return dict(pairs)

    try:
        text = "\n".join([text for _, text in lines])
        code: dict[str, Any] = json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        line = lines[error.lineno - 1][0]
        raise XortransError(f"this is no valid JSON: {error.msg}", source, line) from None
    except RecursionError:
        raise XortransError("the JSON nests too deeply", source) from None
    except ValueError:
        raise XortransError("the JSON has a number of thousands of digits", source) from None
    return code


def _whole(value: object) -> int | None:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value if type(value) is int else None


def _matrix(kind: str, checks: object, length: int, source: str) -> Matrix:
    if not isinstance(checks, list) or not all(isinstance(check, list) for check in checks):
        raise XortransError(f"expected the {kind} checks as lists of qubits", source)
    require_size(len(checks), length, source)
    rows = [0] * len(checks)
    for place, check in enumerate(checks):
        for stated in check:
            if (qubit := _whole(stated)) is None or not 0 <= qubit < length:
                cause = f"has {excerpt(json.dumps(stated))}, but the qubits are 0 to {length - 1}"
                raise XortransError(f"{kind} check {place} {cause}", source)
            if rows[place] >> qubit & 1:
                raise XortransError(f"{kind} check {place} lists qubit {qubit} twice", source)
            rows[place] |= 1 << qubit
    return Matrix(length, rows, source)
