"""Unit propagation that says which clauses it used.

It justifies clauses that come without hints: `rup` lines and a solver's lemmas. The checkers have
a propagation of their own. All state is in arrays of numbers, which is what makes it fast when it
is compiled.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

from xortrans.formula import Formula, require_loadable
from xortrans.step import Reference
from xortrans.xor import is_tautology

#: A clause is a place in the arena, and 0 stands for none. From there come its size, whether it is
#: preferred, the next clause that watches each of its first two literals, and its literals.
SIZE, PREFERRED, NEXT, LITERALS = 0, 1, 2, 4
#: The size of a removed clause. It leaves a list of watches when that is next visited.
REMOVED = -1


class Propagator:
    """A changing set of clauses, with the consequences of its units kept between questions.

    Preferred clauses propagate first, so that answers lean on what is needed anyway. Inside, a
    literal is known by a small code, whose lowest bit is its sign.
    """

    def __init__(self) -> None:
        self._codes: dict[int, int] = {}
        self._literals: list[int] = []
        self._clauses: dict[Reference, int] = {}
        self._references: dict[int, Reference] = {}
        self._short: dict[Reference, int] = {}
        self._arena = array("i", [0])
        self._used = 1
        #: The ends of each list of watches: at twice a code, plus 1 for the preferred clauses.
        self._first, self._last = array("i", [0]), array("i", [0])
        #: For each code: its place in the trail plus 1 if it is true, and a mark for `_explain`.
        self._places, self._seen = array("i", [0]), array("i", [0])
        self._trail, self._reasons = array("i", [0]), array("i", [0])
        self._assigned = self._conflict = self._mark = 0
        #: Whether the trail holds the consequences of the units. If not, it is empty.
        self._settled = False

    @staticmethod
    def of(formula: Formula) -> Propagator:
        require_loadable(formula, "propagating over")
        propagator = Propagator()
        for number, clause in enumerate(formula, 1):
            propagator.add(-number, clause, preferred=True)
        return propagator

    def add(self, reference: Reference, clause: Iterable[int], preferred: bool = False) -> None:
        literals = dict.fromkeys(clause)
        if is_tautology(set(literals)):
            return
        codes, false = [], []
        for code in self._coded(literals):
            if self._places[code ^ 1]:
                false.append(code)
            else:
                codes.append(code)
        new = self._store(reference, codes + false, preferred)
        if self._settled and not self._conflict and len(codes) < 2:
            self._conflict = self._assert(new, True)

    def remove(self, reference: Reference) -> None:
        old = self._clauses.pop(reference, 0)
        if old:
            self._short.pop(reference, None)
            if self._conflict or self._is_reason(old):
                self._backtrack(0)
                self._conflict, self._settled = 0, False
            self._discard(old)

    def prefer(self, reference: Reference) -> None:
        old = self._clauses.get(reference, 0)
        if not old or self._arena[old + PREFERRED] or self._arena[old] < 2 or old == self._conflict:
            return
        new = self._store(reference, self._codes_of(old), True)
        if self._is_reason(old):
            self._reasons[self._places[self._arena[old + LITERALS]] - 1] = new
        self._discard(old)

    def refute(self, clause: Sequence[int]) -> list[Reference] | None:
        """The clauses that propagate to a conflict once `clause` is false, in order, if any do."""
        root = self._settle()
        if is_tautology(set(clause)):
            return []
        codes = self._coded(clause)
        conflict = self._assume(codes)
        hints = self._explain(conflict, codes) if conflict else None
        self._backtrack(root)
        return hints

    def consequences(self, clause: Sequence[int] = ()) -> set[int]:
        """The literals that are true once `clause` is false."""
        root = self._settle()
        self._assume(self._coded(clause))
        true = {self._literals[self._trail[place]] for place in range(self._assigned)}
        self._backtrack(root)
        return true

    def holding(self, literal: int) -> list[Reference]:
        [code] = self._coded([literal])
        return [r for r, clause in self._clauses.items() if code in self._codes_of(clause)]

    def _coded(self, literals: Iterable[int]) -> list[int]:
        codes = []
        for literal in literals:
            if literal not in self._codes:
                self._bring_in(literal)
            codes.append(self._codes[literal])
        return codes

    def _bring_in(self, literal: int) -> None:
        for own in (literal, -literal):
            self._codes[own] = len(self._literals)
            self._literals.append(own)
        if len(self._literals) > len(self._places):
            size = 2 * len(self._literals)
            self._first, self._last = _grown(self._first, 2 * size), _grown(self._last, 2 * size)
            self._places, self._seen = _grown(self._places, size), _grown(self._seen, size)
            self._trail, self._reasons = _grown(self._trail, size), _grown(self._reasons, size)

    def _codes_of(self, clause: int) -> list[int]:
        return [self._arena[clause + LITERALS + i] for i in range(self._arena[clause + SIZE])]

    def _store(self, reference: Reference, codes: list[int], preferred: bool) -> int:
        clause = self._used
        self._used += LITERALS + len(codes)
        if self._used > len(self._arena):
            self._arena = _grown(self._arena, 2 * self._used)
        self._arena[clause + SIZE], self._arena[clause + PREFERRED] = len(codes), preferred
        for index, code in enumerate(codes):
            self._arena[clause + LITERALS + index] = code
        self._clauses[reference], self._references[clause] = clause, reference
        if len(codes) < 2:
            self._short[reference] = clause
        else:
            self._watch(clause, 0)
            self._watch(clause, 1)
        return clause

    def _discard(self, clause: int) -> None:
        self._arena[clause + SIZE] = REMOVED
        del self._references[clause]

    def _watch(self, clause: int, which: int) -> None:
        code = self._arena[clause + LITERALS + which]
        watches = 2 * code + self._arena[clause + PREFERRED]
        self._arena[clause + NEXT + which] = 0
        self._follow(watches, self._last[watches], clause)
        self._last[watches] = clause

    def _follow(self, watches: int, earlier: int, later: int) -> None:
        """In a list of watches, put one clause after another, or at the start."""
        if earlier:
            which = self._arena[earlier + LITERALS] != watches >> 1
            self._arena[earlier + NEXT + which] = later
        else:
            self._first[watches] = later

    def _is_reason(self, clause: int) -> bool:
        place = self._places[self._arena[clause + LITERALS]] if self._arena[clause + SIZE] else 0
        return place > 0 and self._reasons[place - 1] == clause

    def _settle(self) -> int:
        if not self._settled:
            self._settled = True
            for clause in self._short.values():
                self._conflict = self._conflict or self._assert(clause, False)
            self._conflict = self._conflict or self._propagate(0)
        return self._assigned

    def _assert(self, clause: int, propagate: bool) -> int:
        """Act on a clause of which only the first literal may still be true."""
        if not self._arena[clause + SIZE] or self._places[self._arena[clause + LITERALS] ^ 1]:
            return clause
        if self._places[self._arena[clause + LITERALS]]:
            return 0
        self._set(self._arena[clause + LITERALS], clause)
        return self._propagate(self._assigned - 1) if propagate else 0

    def _set(self, code: int, reason: int) -> None:
        self._trail[self._assigned], self._reasons[self._assigned] = code, reason
        self._assigned += 1
        self._places[code] = self._assigned

    def _assume(self, codes: list[int]) -> int:
        if satisfied := [self._places[code] for code in codes if self._places[code]]:
            return self._reasons[min(satisfied) - 1]
        if self._conflict:
            return self._conflict
        start = self._assigned
        for code in codes:
            if not self._places[code ^ 1]:
                self._set(code ^ 1, 0)
        return self._propagate(start)

    def _backtrack(self, size: int) -> None:
        for place in range(size, self._assigned):
            self._places[self._trail[place]] = 0
        self._assigned = size

    def _propagate(self, start: int) -> int:
        """Returns a clause that is false, if one comes to be."""
        arena, places = self._arena, self._places
        next_preferred = next_other = start
        clause = earlier = false = watches = 0
        while clause or next_other < self._assigned:
            if not clause:
                preferred = next_preferred < self._assigned
                false = self._trail[next_preferred if preferred else next_other] ^ 1
                next_preferred += preferred
                next_other += 1 - preferred
                watches = 2 * false + preferred
                earlier, clause = 0, self._first[watches]
                continue
            links, start = clause + NEXT, clause + LITERALS
            if arena[start] == false:
                arena[start], arena[start + 1] = arena[start + 1], false
                arena[links], arena[links + 1] = arena[links + 1], arena[links]
            first, later, end = arena[start], arena[links + 1], start + arena[clause + SIZE]
            if end > start and places[first]:
                earlier, clause = clause, later
                continue
            place = start + 2
            while place < end and places[arena[place] ^ 1]:
                place += 1
            if place == end:
                if places[first ^ 1]:
                    return clause
                self._set(first, clause)
                earlier, clause = clause, later
                continue
            self._follow(watches, earlier, later)
            if not later:
                self._last[watches] = earlier
            if place < end:
                arena[start + 1], arena[place] = arena[place], false
                self._watch(clause, 1)
            clause = later
        return 0

    def _explain(self, conflict: int, codes: list[int]) -> list[Reference]:
        self._mark += 1
        for code in codes:
            self._seen[code] = self._mark
        used: list[int] = []
        stack = [conflict]
        while stack:
            clause = stack.pop()
            for index in range(self._arena[clause + SIZE]):
                code = self._arena[clause + LITERALS + index]
                if self._seen[code] != self._mark and self._places[code ^ 1]:
                    self._seen[code] = self._mark
                    place = self._places[code ^ 1] - 1
                    if self._reasons[place]:
                        used.append(place)
                        stack.append(self._reasons[place])
        used.sort()
        hints = [self._references[self._reasons[place]] for place in used]
        return [*hints, self._references[conflict]]


def _grown(numbers: array[int], size: int) -> array[int]:
    grown = array("i", bytes(numbers))
    grown.frombytes(bytes(grown.itemsize * (size - len(grown))))
    return grown
