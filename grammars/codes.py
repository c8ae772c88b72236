"""A code's file, told by its content. The JSON of the qLDPC challenge's board is read here."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile
from typing import Any

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.grammars import error_models, paulis
from xortrans.grammars.matrices import read_matrix, require_size
from xortrans.reasoning.codes.model import Code, Matrix

TYPES = ("CSS", "STABILIZER", "STABILISER")


def read_code(lines: Iterable[Line], source: str, alist: str = "auto") -> Code:
    lines = dropwhile(lambda line: line[1].startswith(("# ", "//")), lines)
    opening = _opening(lines)
    lines = chain(opening, lines)
    if opening and opening[0][1].startswith("{"):
        return _of_board(_parsed(list(lines), source), source)
    if opening and error_models.OPENING.match(opening[-1][1]):
        return error_models.read_error_model(lines, source)
    if opening and paulis.OPENING.match(opening[-1][1]):
        return paulis.read_paulis(lines, source)
    return [read_matrix(lines, source, alist)]


def _opening(lines: Iterator[Line]) -> list[Line]:
    """Up to the first that is more than a comment or a bracket."""
    opening = []
    for line in lines:
        opening.append(line)
        if not line[1].startswith(("#", "//")) and line[1] not in ("[", "("):
            break
    return opening


def _of_board(code: dict[str, Any], source: str) -> Code:
    """Only `n` and `checks` count, and never a stated distance or witness."""
    if str(kind := code.get("code_type", "CSS")).strip().upper() not in TYPES:
        cause = f"the code's type is `{excerpt(str(kind))}`, and neither CSS nor stabilizer"
        raise XortransError(cause, source)
    length, checks = _whole(code.get("n")), code.get("checks")
    if length is None:
        found = f", but found {excerpt(json.dumps(code['n']))}" if "n" in code else ""
        raise XortransError(f'expected the number of qubits as "n"{found}', source)
    if not isinstance(checks, dict) or set(checks) not in ({"X", "Z"}, {"S"}):
        raise XortransError('expected "checks" with the two keys "X" and "Z", or with "S"', source)
    if "S" not in checks:
        return [_matrix(f"{kind} check", checks[kind], length, source) for kind in "XZ"]
    listed = checks["S"]
    if not isinstance(listed, list) or not all(
        isinstance(own, dict) and own.keys() <= {"X", "Z"} for own in listed
    ):
        raise XortransError('expected "S" as a list of objects with the keys "X" and "Z"', source)
    x, z = (
        _matrix(f"{kind} part", [own.get(kind, []) for own in listed], length, source)
        for kind in "XZ"
    )
    return paulis.stabiliser_code(length, list(zip(x.rows, z.rows)), source)


def _parsed(lines: list[Line], source: str) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key in ("n", "checks", "X", "Z", "S"):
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
        raise XortransError(f"expected the {kind}s as lists of qubits", source)
    require_size(len(checks), length, source)
    rows = [0] * len(checks)
    for place, check in enumerate(checks):
        for stated in check:
            if (qubit := _whole(stated)) is None or not 0 <= qubit < length:
                cause = f"has {excerpt(json.dumps(stated))}, but the qubits are 0 to {length - 1}"
                raise XortransError(f"{kind} {place} {cause}", source)
            if rows[place] >> qubit & 1:
                raise XortransError(f"{kind} {place} lists qubit {qubit} twice", source)
            rows[place] |= 1 << qubit
    return Matrix(length, rows, source)
