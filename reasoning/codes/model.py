"""Codes as their files give them, and the sides whose least weight is their distance.

A word is an integer, in which bit i is column i.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from xortrans.deadline import heed_deadline
from xortrans.errors import XortransError
from xortrans.progress import track
from xortrans.reasoning.gf2 import Basis, ones

Kind = Literal["classical", "css", "stabiliser", "error model"]
#: A qubit of a stabiliser code has a column for each of these, in this order.
LETTERS = "XYZ"


class Matrix(NamedTuple):
    columns: int
    rows: list[int]
    source: str = ""


class Paulis(NamedTuple):
    """A stabiliser code that is not CSS."""

    qubits: int
    #: The qubits on which each has X or Y, and those on which it has Z or Y.
    generators: list[tuple[int, int]]
    source: str = ""


class ErrorModel(NamedTuple):
    """A column is an error. A row has the errors that flip one detector or observable."""

    columns: int
    detectors: list[int]
    observables: list[int]
    source: str = ""


#: A list is a classical code's check matrix, or a CSS code's X checks and Z checks.
Code = list[Matrix] | Paulis | ErrorModel


class Side(NamedTuple):
    """Its words overlap each check evenly, and are not trivial.

    A word is trivial if it is a sum of stabilisers or, in an error model, if it overlaps each
    observable evenly. Only a CSS code has two sides, and only those have names.
    """

    name: str
    length: int
    checks: list[int]
    stabilisers: list[int]
    kind: Kind = "css"
    observables: Sequence[int] = ()

    def has(self, word: int) -> bool:
        if _overlaps_oddly(word, self.checks):
            return False
        if self.kind == "error model":
            return _overlaps_oddly(word, self.observables)
        return word not in Basis(self.stabilisers)

    def lightened(self, word: int) -> int:
        """No single stabiliser makes it lighter. So no qubit has two letters."""
        weight = word.bit_count() + 1
        while word.bit_count() < weight:
            weight = word.bit_count()
            for stabiliser in self.stabilisers:
                word = min(word, word ^ stabiliser, key=int.bit_count)
        return word


class RowSums:
    """Tells which rows a word is the sum of."""

    def __init__(self, rows: Sequence[int]) -> None:
        self._count = len(rows)
        named = [row << self._count | 1 << place for place, row in enumerate(rows)]
        self._basis = Basis(track(named, "eliminating"), self._count)

    def places(self, word: int) -> list[int] | None:
        rest = self._basis.reduced(word << self._count)
        return None if rest >> self._count else ones(rest)


def _overlaps_oddly(word: int, rows: Iterable[int]) -> bool:
    return any((word & row).bit_count() & 1 for row in rows)


def transposed(rows: Sequence[int], length: int) -> list[int]:
    columns = [0] * length
    for place, row in enumerate(track(rows, "eliminating")):
        for column in ones(row):
            columns[column] |= 1 << place
    return columns


def kernel(rows: Sequence[int], length: int) -> list[int]:
    """A basis of the words that overlap each row evenly."""
    # Each column, above the bit that names it. What is left of a dependent one is a word.
    basis, words = Basis(offset=length), []
    for place, column in enumerate(transposed(rows, length)):
        heed_deadline()
        if (rest := basis.add(column << length | 1 << place)).bit_length() <= length:
            words.append(rest)
    return words


def independent(words: Iterable[int], of: Sequence[int] = ()) -> list[int]:
    """Those that are no sum of earlier ones and of the words `of`."""
    basis, kept = Basis(of), []
    for word in words:
        heed_deadline()
        if basis.add(word):
            kept.append(word)
    return kept


def anticommuting(word: int, length: int) -> int:
    """The letters that anticommute with a word of letters: on each qubit, the two others."""
    firsts = ((1 << length) - 1) // 0b111
    x, y, z = word & firsts, word >> 1 & firsts, word >> 2 & firsts
    return (y ^ z) | (x ^ z) << 1 | (x ^ y) << 2


def source_of(code: Code) -> str:
    if isinstance(code, list):
        return " and ".join(dict.fromkeys(matrix.source for matrix in code))
    return code.source


def sides_of(code: Code) -> list[Side]:
    """Refuses what is no code, or one without a word."""
    try:
        if isinstance(code, Paulis):
            return [_stabiliser_side(code)]
        if isinstance(code, ErrorModel):
            return [_error_side(code)]
        return [_classical_side(*code)] if len(code) == 1 else _css_sides(*code)
    except XortransError as error:
        raise XortransError(error.cause, source_of(code)) from None


def _classical_side(checks: Matrix) -> Side:
    if len(independent(checks.rows)) == checks.columns:
        cause = f"the checks have full rank {checks.columns}, so the code has no word but 0"
        raise XortransError(f"{cause}; is the matrix transposed?")
    return Side("", checks.columns, checks.rows, [], "classical")


def _css_sides(x: Matrix, z: Matrix) -> list[Side]:
    length = x.columns
    if z.columns != length:
        raise XortransError(f"the X checks have {length} columns, the Z checks {z.columns}")
    if pair := _odd_pair(x.rows, z.rows):
        i, j = pair
        raise XortransError(
            f"X check {i} and Z check {j}, counted from 0, do not commute: "
            f"they share an odd number of qubits, {(x.rows[i] & z.rows[j]).bit_count()}"
        )
    _require_logical_qubit(len(independent(x.rows)) + len(independent(z.rows)), length)
    return [Side("X", length, z.rows, x.rows), Side("Z", length, x.rows, z.rows)]


def _stabiliser_side(code: Paulis) -> Side:
    """X, Y and Z on one qubit multiply to the identity, so the three are a stabiliser too."""
    length = 3 * code.qubits
    words = [
        sum([1 << 3 * q + place for place, own in enumerate(letters) for q in ones(own)])
        for letters in [(x & ~z, x & z, z & ~x) for x, z in code.generators]
    ]
    checks = [anticommuting(word, length) for word in words]
    if pair := _odd_pair(words, checks):
        raise XortransError(f"generators {pair[0]} and {pair[1]}, counted from 0, do not commute")
    _require_logical_qubit(len(independent(checks)), code.qubits)
    triples = [0b111 << 3 * qubit for qubit in range(code.qubits)]
    return Side("", length, checks, [*triples, *words], "stabiliser")


def _error_side(model: ErrorModel) -> Side:
    if not independent(model.observables, model.detectors):
        raise XortransError("no set of errors flips an observable and no detector")
    return Side("", model.columns, model.detectors, [], "error model", model.observables)


def _odd_pair(firsts: Sequence[int], seconds: Sequence[int]) -> tuple[int, int] | None:
    """The places of the first two rows that overlap oddly."""
    columns = transposed(seconds, max(map(int.bit_length, [0, *firsts, *seconds])))
    for place, first in enumerate(track(firsts, "comparing the checks")):
        odd = 0
        for column in ones(first):
            odd ^= columns[column]
        if odd:
            return place, ones(odd)[0]
    return None


def _require_logical_qubit(rank: int, qubits: int) -> None:
    if rank == qubits:
        raise XortransError(
            f"the code has no logical qubit: its checks have rank {rank} on {qubits} qubits"
        )
