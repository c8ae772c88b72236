"""Clauses by their variables, and then by the assignment to these that they rule out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from xortrans.step import Reference
from xortrans.vector import Vector
from xortrans.xor import Clause, ruled_out

#: No file holds the encoding of a wider XOR.
WIDEST = 26

#: In ascending order. Bit i of an assignment is the value of the i-th.
Scope = tuple[int, ...]


class ClauseGroups:
    """Reads like a dict of dicts, in the clauses' order. Of equal clauses, the first counts.

    An inner dict is made when it is asked for: all of them would be larger than the formula.
    """

    def __init__(self, clauses: Iterable[tuple[Reference, Clause]]) -> None:
        self._numbers: dict[Scope, int] = {}
        #: Each group is a linked list of entries. Entry 0 stands for none.
        self._first, self._last = Vector(), Vector()
        self._next, self._assignments, self._references = Vector(1), Vector(1), Vector(1)
        self._take(clauses)

    def _take(self, clauses: Iterable[tuple[Reference, Clause]]) -> None:
        scope: Scope = ()
        group = -1
        for reference, clause in clauses:
            # The clauses of an XOR or a gate mostly stand together.
            assignment = ruled_out(scope, clause) if group >= 0 else -1
            if assignment < 0:
                literals = set(clause)
                own = tuple(sorted(set(map(abs, literals))))
                if len(own) > WIDEST or len(own) < len(literals):
                    continue
                scope, group = own, self._group(own)
                assignment = ruled_out(scope, tuple(literals))
            self._enter(group, assignment, reference)

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Scope]:
        return iter(self._numbers)

    def __contains__(self, scope: Scope) -> bool:
        return scope in self._numbers

    def get(self, scope: Scope) -> dict[int, Reference]:
        """Empty if no clause has these variables."""
        clauses: dict[int, Reference] = {}
        group = self._numbers.get(scope, -1)
        entry = self._first.data[group] if group >= 0 else 0
        while entry:
            clauses.setdefault(self._assignments.data[entry], self._references.data[entry])
            entry = self._next.data[entry]
        return clauses

    def items(self) -> Iterator[tuple[Scope, dict[int, Reference]]]:
        return zip(self._numbers, (self.get(scope) for scope in self._numbers))

    def encoding(self, scope: Scope, parity: int) -> list[Reference] | None:
        """The clauses of an XOR's direct encoding in its order, if each is present itself."""
        clauses = self.get(scope)
        if not scope:
            return [clauses[0]] if clauses and parity else None
        if len(scope) > WIDEST or len(clauses) < (count := 1 << len(scope) - 1):
            return None
        found = [0] * count
        for assignment, reference in clauses.items():
            if assignment.bit_count() & 1 != parity:
                found[assignment >> 1] = reference
        return found if all(found) else None

    def _group(self, scope: Scope) -> int:
        group = self._numbers.setdefault(scope, self._first.size)
        if group == self._first.size:
            self._first.push(0)
            self._last.push(0)
        return group

    def _enter(self, group: int, assignment: int, reference: Reference) -> None:
        if self._last.data[group]:
            self._next.data[self._last.data[group]] = self._next.size
        else:
            self._first.data[group] = self._next.size
        self._last.data[group] = self._next.size
        self._next.push(0)
        self._assignments.push(assignment)
        self._references.push(reference)
