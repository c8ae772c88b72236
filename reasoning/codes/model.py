"""Linear codes and CSS codes. A word is an integer, in which bit i is column i."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xortrans.deadline import heed_deadline
from xortrans.errors import XortransError
from xortrans.progress import track


class Matrix(NamedTuple):
    columns: int
    rows: list[int]
    source: str = ""


class Side(NamedTuple):
    """Its words overlap each check evenly, and are no sum of stabilisers.

    A classical code is one side without a name and without stabilisers.
    """

    name: str
    length: int
    checks: list[int]
    stabilisers: list[int]

    def has(self, word: int) -> bool:
        is_checked = not any((word & check).bit_count() & 1 for check in self.checks)
        return is_checked and Span(self.stabilisers).reduced(word) != 0


class Span:
    def __init__(self, words: Iterable[int] = ()) -> None:
        #: A basis, by the bit length of each word.
        self.basis: dict[int, int] = {}
        for word in words:
            self.add(word)

    def reduced(self, word: int) -> int:
        """It is 0 exactly for a word of the span."""
        while other := self.basis.get(word.bit_length()):
            word ^= other
        return word

    def add(self, word: int) -> bool:
        """Returns whether the span has grown."""
        heed_deadline()
        if word := self.reduced(word):
            self.basis[word.bit_length()] = word
        return word != 0


def support(word: int) -> list[int]:
    columns = []
    while word:
        columns.append((word & -word).bit_length() - 1)
        word &= word - 1
    return columns


def kernel(rows: Sequence[int], length: int) -> list[int]:
    """A basis of the words that overlap each row evenly."""
    # Each column, above the bit that names it. What is left of a dependent one is a word.
    columns = [1 << column for column in range(length)]
    for place, row in enumerate(track(rows, "eliminating"), length):
        for column in support(row):
            columns[column] |= 1 << place
    return [word for size, word in Span(columns).basis.items() if size <= length]


def independent(words: Iterable[int], of: Sequence[int]) -> list[int]:
    """Those that are no sum of earlier ones and of the words `of`."""
    return list(filter(Span(of).add, words))


def sides_of(matrices: Sequence[Matrix]) -> list[Side]:
    """Of a check matrix, or of the X checks and the Z checks."""
    source = " and ".join(dict.fromkeys(matrix.source for matrix in matrices))
    length = matrices[0].columns
    rank = sum([len(Span(matrix.rows).basis) for matrix in matrices])
    if len(matrices) == 1:
        if rank == length:
            cause = f"the checks have full rank {rank}, so the code has no word but 0"
            raise XortransError(f"{cause}; is the matrix transposed?", source)
        return [Side("", length, matrices[0].rows, [])]
    x, z = matrices
    if z.columns != length:
        raise XortransError(f"the X checks have {length} columns, the Z checks {z.columns}", source)
    for i, first in enumerate(track(x.rows, "comparing the checks")):
        for j, second in enumerate(z.rows):
            if (first & second).bit_count() & 1:
                raise XortransError(
                    f"X check {i} and Z check {j}, counted from 0, do not commute: "
                    f"they share an odd number of qubits, {(first & second).bit_count()}",
                    source,
                )
    if rank == length:
        raise XortransError(
            f"the code has no logical qubit: its checks have rank {rank} on {length} qubits", source
        )
    return [Side("X", length, z.rows, x.rows), Side("Z", length, x.rows, z.rows)]
