"""A stabiliser code as Pauli strings, such as XZZXI or Stim's +XZZX_."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.grammars.matrices import require_size
from xortrans.reasoning.codes.model import LETTERS, Code, Matrix, Paulis

#: How the first line with a letter or digit begins.
OPENING = re.compile(r"""[\s"'\[(]*[-+]?\s*[IXYZ_]([IXYZ_\s,;"'\])#]|$)""", re.I)
_SEPARATORS = re.compile(r"""[,;"'\[\]()]""")
_HAS_X, _HAS_Z = str.maketrans("IXYZ_", "01100"), str.maketrans("IXYZ_", "00110")


def read_paulis(lines: Iterable[Line], source: str) -> Code:
    """Signs are dropped: they do not change the distance."""
    strings = list(_strings(lines))
    if len(strings) == 1 and re.search(r"\w\w\s+\w\w", strings[0][1]):
        cause = "is this one generator or several? Give each a line of its own, without blanks"
        raise XortransError(cause, source, strings[0][0])
    generators: list[tuple[int, int]] = []
    qubits = 0
    for line, text in strings:
        letters = "".join(text.lstrip("+-").upper().split())
        if not letters or (wrong := re.search("[^IXYZ_]", letters)):
            found = excerpt(wrong[0] if letters and wrong else text)
            raise XortransError(f"expected I, X, Y, Z or _, but found `{found}`", source, line)
        if generators and len(letters) != qubits:
            cause = f"this generator has {len(letters)} letters, but the first has {qubits}"
            raise XortransError(cause, source, line)
        qubits = len(letters)
        require_size(len(generators) + 1, qubits, source, line)
        x, z = (int(letters.translate(table)[::-1], 2) for table in (_HAS_X, _HAS_Z))
        generators.append((x, z))
    return stabiliser_code(qubits, generators, source)


def stabiliser_code(qubits: int, generators: list[tuple[int, int]], source: str) -> Code:
    """It is a CSS code if no generator mixes its letters."""
    if any(x and z for x, z in generators):
        require_size(len(generators), len(LETTERS) * qubits, source)
        return Paulis(qubits, generators, source)
    return [
        Matrix(qubits, [x for x, _ in generators if x], source),
        Matrix(qubits, [z for _, z in generators if z], source),
    ]


def _strings(lines: Iterable[Line]) -> Iterator[Line]:
    """A line has one generator, perhaps with a letter in each cell, or a list of them."""
    for line, text in lines:
        uncommented = re.split("#|//", text, maxsplit=1)[0]
        cells = [cell.strip() for cell in _SEPARATORS.split(uncommented) if cell.strip()]
        if cells and all(len(cell.lstrip("+-")) <= 1 for cell in cells):
            cells = ["".join(cells)]
        for cell in cells:
            yield line, cell
