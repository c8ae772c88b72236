"""Clauses in a fifth of the memory that their tuples take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from xortrans.vector import Vector
from xortrans.xor import Clause


class PackedClauses:
    """Reads like a list of clauses. Each tuple is made when it is asked for."""

    def __init__(self, clauses: Iterable[Clause]) -> None:
        self._literals = Vector()
        #: Clause i ends where the next starts.
        self._starts = Vector(1)
        for clause in clauses:
            self._literals.extend(clause)
            self._starts.push(self._literals.size)

    def __len__(self) -> int:
        return self._starts.size - 1

    def __iter__(self) -> Iterator[Clause]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, place: int) -> Clause:
        return self._clause(place)

    def __reduce__(self) -> tuple[object, ...]:
        return PackedClauses, (list(self),)

    def _clause(self, place: int) -> Clause:
        if place < 0:
            place += self._starts.size - 1
        if not 0 <= place < self._starts.size - 1:
            raise IndexError(place)
        return tuple(self._literals.between(self._starts.data[place], self._starts.data[place + 1]))
