"""The codes that a call names: each one's name, and how it is read."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.files.reading import name_of, peek, read_chunks, split_lines
from xortrans.grammars.arrays import is_array, read_arrays
from xortrans.grammars.codes import read_code
from xortrans.grammars.matrices import from_rows
from xortrans.reasoning.codes.model import Code, Matrix, source_of

#: A file, or rows of 0 and 1.
Checks = Path | Iterable[Iterable[int]]
ENDINGS = re.compile(
    r"(\.(json|alist|mtx|mm|txt|[ct]sv|dat|np[yz]|dem|stim))?(\.(gz|xz|bz2))?$", re.I
)


class CodeInput(NamedTuple):
    name: str
    #: One file or matrix, or the X checks and the Z checks.
    parts: Sequence[Path | Matrix]
    #: What an alist lists first.
    alist: str

    def read(self) -> Code:
        codes = [[part] if isinstance(part, Matrix) else self._read(part) for part in self.parts]
        if len(codes) == 1:
            return codes[0]
        matrices = []
        for code in codes:
            if not isinstance(code, list) or len(code) > 1:
                cause = "expected one matrix, but this is a whole code"
                raise XortransError(cause, source_of(code))
            matrices += code
        return matrices

    def _read(self, path: Path) -> Code:
        source, (head, chunks) = name_of(path), peek(read_chunks(path))
        if is_array(head):
            return read_arrays(chunks, source)
        return read_code(split_lines(chunks, source), source, self.alist)


def code_inputs(
    code: Path | Iterable[Path] | None, checks: Path | Sequence[Checks] = (), alist: str = "auto"
) -> list[CodeInput]:
    """From the arguments of `distance`. No two get the same name."""
    listed = [checks] if isinstance(checks, str | os.PathLike) else list(checks)
    if (code is None) == (not listed):
        raise XortransError("give either a code or its checks")
    if code is None:
        return [_of_checks(listed, alist)]
    codes: list[CodeInput] = []
    taken: set[str] = set()
    for path in [code] if isinstance(code, str | os.PathLike) else code:
        name, copy = _stem(path) or "code", 1
        # Some file systems ignore case.
        while not taken.isdisjoint(own := [f"{name}{side}".lower() for side in ("", "-X", "-Z")]):
            copy += 1
            name = f"{_stem(path) or 'code'}-{copy}"
        taken.update(own)
        codes.append(CodeInput(name, [path], alist))
    return codes


def _of_checks(checks: Sequence[Checks], alist: str) -> CodeInput:
    if len(checks) > 2:
        raise XortransError("the checks are a list of one matrix, or of the X and the Z checks")
    parts = [_part(own, f"checks[{place}]") for place, own in enumerate(checks)]
    if parts == ["-", "-"]:
        raise XortransError("standard input cannot be both matrices")
    stems = ["" if isinstance(part, Matrix) else _stem(part) for part in parts]
    name = stems[0] if len(stems) == 1 else _shared_name(*stems)
    return CodeInput(name or "code", parts, alist)


def _shared_name(first: str, second: str) -> str:
    """gross_hx and gross_hz are the code gross, and HX_18 and HZ_18 the code 18."""
    start = os.path.commonprefix([first, second])  # noqa: RUF071 (these are no paths)
    rests = [stem[len(start) :][::-1] for stem in (first, second)]
    end = os.path.commonprefix(rests)[::-1]  # noqa: RUF071
    return (re.sub(r"(^|[-_. ])[hH]?$", "", start) + end).strip("-_. ")


def _part(checks: Checks, source: str) -> Path | Matrix:
    if isinstance(checks, str | os.PathLike):
        return checks
    try:
        rows = [["1" if x == 1 else "0" if x == 0 else str(x) for x in row] for row in checks]
    except (TypeError, ValueError):
        raise XortransError(
            "expected a file or a matrix, which is rows of 0 and 1", source
        ) from None
    return from_rows(enumerate(rows, 1), source)


def _stem(path: Path) -> str:
    return "" if path == "-" else ENDINGS.sub("", os.path.basename(path), count=1)
