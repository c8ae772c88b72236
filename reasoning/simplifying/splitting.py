"""Prove a clause from a few others, by unit propagation and case splits.

The simplifier only notes which clauses each finding follows from. This small solver fills in the
steps, and only for the findings that a refutation needs. A conflict under case splits gives the
lemma "not all of these cases", which then propagates like any other clause.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from xortrans.xor import Clause

#: The reason of a literal that is assumed, or that is a case of a split.
CHOSEN = -1


class CaseSplitter:
    """`clauses` are by their ids. No variable is above `top`."""

    def __init__(self, clauses: list[Clause], top: int) -> None:
        self._clauses = clauses
        self._values = array("b", bytes(top + 1))
        self._is_used = array("b", bytes(top + 1))
        self._trail = array("q", bytes(8 * top + 8))
        self._reasons = array("q", bytes(8 * top + 8))
        self._literals = array("q", bytes(8))
        self._starts = array("q", bytes(16))
        self._ids: list[int] = []
        self._size = self._count = 0

    def prove(
        self, clause: Clause, support: Sequence[int], splits: Sequence[int]
    ) -> list[tuple[Clause, list[int]]]:
        """Lemmas with their hints, and last the clause. The hint -n names the n-th lemma.

        The variables `splits` are split on first.
        """
        self._ids, self._count = [], 0
        for id in support:
            self._load(id, self._clauses[id])
        for literal in clause:
            if not self._value(literal):
                self._assign(-literal, CHOSEN)
        assumed = self._size
        lemmas: list[tuple[Clause, list[int]]] = []
        while True:
            conflict = self._propagate()
            if conflict < 0:
                self._assign(self._case(splits), CHOSEN)
                continue
            hints, places = self._explain(conflict)
            if not places or places[0] < assumed:
                self._undo(0)
                lemmas.append((clause, hints))
                return lemmas
            lemma = tuple([-self._trail[place] for place in places])
            lemmas.append((lemma, hints))
            self._undo(places[0])
            self._load(-len(lemmas), lemma)

    def _load(self, id: int, clause: Clause) -> None:
        end = self._starts[self._count]
        if end + len(clause) > len(self._literals):
            self._literals = _grown(self._literals, end + len(clause))
        if self._count + 2 > len(self._starts):
            self._starts = _grown(self._starts, self._count + 2)
        for literal in clause:
            self._literals[end] = literal
            end += 1
        self._count += 1
        self._starts[self._count] = end
        self._ids.append(id)

    def _value(self, literal: int) -> int:
        return self._values[literal] if literal > 0 else -self._values[-literal]

    def _assign(self, literal: int, reason: int) -> None:
        self._values[abs(literal)] = 1 if literal > 0 else -1
        self._trail[self._size], self._reasons[self._size] = literal, reason
        self._size += 1

    def _undo(self, size: int) -> None:
        while self._size > size:
            self._size -= 1
            self._values[abs(self._trail[self._size])] = 0

    def _open_literals(self, index: int) -> int:
        """How many literals of the clause have no value, or -1 if it is satisfied."""
        count = 0
        for place in range(self._starts[index], self._starts[index + 1]):
            value = self._value(self._literals[place])
            if value > 0:
                return -1
            count += value == 0
        return count

    def _first_open(self, index: int) -> int:
        place = self._starts[index]
        while self._value(self._literals[place]):
            place += 1
        return self._literals[place]

    def _propagate(self) -> int:
        """The index of a falsified clause, or -1."""
        before = -1
        while before < self._size:
            before = self._size
            for index in range(self._count):
                count = self._open_literals(index)
                if count == 0:
                    return index
                if count == 1:
                    self._assign(self._first_open(index), index)
        return -1

    def _case(self, splits: Sequence[int]) -> int:
        for variable in splits:
            if not self._value(variable):
                return variable
        best, least = -1, 0
        for index in range(self._count):
            count = self._open_literals(index)
            if count > 0 and (best < 0 or count < least):
                best, least = index, count
        assert best >= 0, "a clause of the simplifier does not follow from its support"
        return -self._first_open(best)

    def _explain(self, conflict: int) -> tuple[list[int], list[int]]:
        """The hints that lead to the conflict, and where the chosen literals are, last first."""
        hints, places = [self._ids[conflict]], []
        self._use(conflict)
        for place in range(self._size - 1, -1, -1):
            variable, reason = abs(self._trail[place]), self._reasons[place]
            if not self._is_used[variable]:
                continue
            if reason == CHOSEN:
                places.append(place)
            else:
                hints.append(self._ids[reason])
                self._use(reason)
            self._is_used[variable] = 0
        hints.reverse()
        return hints, places

    def _use(self, index: int) -> None:
        for place in range(self._starts[index], self._starts[index + 1]):
            self._is_used[abs(self._literals[place])] = 1


def _grown(numbers: array[int], size: int) -> array[int]:
    return array("q", bytes(numbers) + bytes(8 * size))
