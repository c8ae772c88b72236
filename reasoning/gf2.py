"""Linear algebra over GF(2). A vector is an integer, so adding two of them is one `^`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import TypeVar

Item = TypeVar("Item")

_DIGITS = bytes.maketrans(b"01", b"\0\1")
#: Clearing a bit copies the whole vector, so with many of them its digits are read instead.
_MANY_ONES = 256


def ones(vector: int) -> list[int]:
    """The positions of the bits that are set, the lowest first."""
    return selected(range(vector.bit_length()), vector)


def selected(items: Sequence[Item], vector: int) -> list[Item]:
    """The items at the positions of the bits that are set, in order."""
    if vector.bit_count() < min(_MANY_ONES, vector.bit_length() // 8):
        return [items[position] for position in ones_from_top(vector)][::-1]
    return list(compress(items, bin(vector).encode()[:1:-1].translate(_DIGITS)))


def ones_from_top(vector: int) -> Iterator[int]:
    while vector:
        top = vector.bit_length() - 1
        vector ^= 1 << top
        yield top


class Basis:
    """Vectors in row echelon form. A row's pivot is its highest bit.

    The lowest `offset` bits are never pivots. They ride along, to record what a row is a sum of.
    """

    def __init__(self, vectors: Iterable[int] = (), offset: int = 0) -> None:
        self.offset = offset
        #: By the bit length of their pivots.
        self.rows: dict[int, int] = {}
        #: The row additions so far, as a measure of work.
        self.additions = 0
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, vector: int) -> bool:
        return self.reduced(vector).bit_length() <= self.offset

    def reduced(self, vector: int) -> int:
        """The vector plus rows, until its highest bit is no pivot."""
        additions = 0
        while row := self.rows.get(vector.bit_length()):
            vector ^= row
            additions += 1
        self.additions += additions
        return vector

    def add(self, vector: int) -> int:
        """Returns the reduced vector. It has become a row, unless only its lowest bits are left."""
        vector = self.reduced(vector)
        if vector.bit_length() > self.offset:
            self.rows[vector.bit_length()] = vector
        return vector
