"""Find XORs among clauses: in any order, and also where shorter clauses subsume their own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.xors.groups import WIDEST, ClauseGroups, Scope
from xortrans.step import Reference
from xortrans.xor import NOTHING, Clause, Xor, clause_count, violation

#: Up to this width, looking up every subset of an XOR's variables beats a search.
ENUMERATED_WIDTH = 6
#: An XOR is looked for if its encoding is this short, or one in so many of its clauses is there.
TRIED_CLAUSES = 32
SUBSUMED = 8


class ClauseIndex:
    """Finds the clauses that make up an XOR, from the clauses' groups."""

    def __init__(self, clauses: Iterable[tuple[Reference, Clause]]) -> None:
        self.groups = ClauseGroups(clauses)
        self._widths = sorted(set(map(len, self.groups)))
        self._by_first: defaultdict[Scope, list[Scope]] = defaultdict(list)

    def cover(self, xor: Xor) -> list[Reference]:
        """For each clause of the direct encoding, one that subsumes it, or 0."""
        variables, parity = xor
        own = self.groups.get(variables)
        count = clause_count(len(variables), parity)
        cover = [own.get(violation(index, parity), 0) for index in range(count)]
        if 0 in cover:
            for subset in self._subsets(variables):
                places = [variables.index(variable) for variable in subset]
                shorter = self.groups.get(subset)
                for index in [index for index, found in enumerate(cover) if not found]:
                    assignment = violation(index, parity)
                    part = sum([(assignment >> place & 1) << i for i, place in enumerate(places)])
                    cover[index] = shorter.get(part, 0)
        return cover

    def has_enough(self, variables: Scope) -> bool:
        """Whether the clauses could cover an XOR. It spares `cover` its exponential work."""
        needed = clause_count(len(variables)) - len(self.groups.get(variables))
        if needed <= 0:
            return True
        return len(variables) <= WIDEST and needed <= sum(
            len(self.groups.get(subset)) << (len(variables) - len(subset) - 1)
            for subset in self._subsets(variables)
        )

    def is_whole(self, xor: Xor) -> bool:
        """Whether every clause of the direct encoding is present itself."""
        return xor == NOTHING or self.groups.encoding(*xor) is not None

    def xors(self) -> Iterator[Xor]:
        """The XORs that the clauses encode, of which at least one clause has the full width."""
        groups, get = self.groups, self.groups.get
        units = {variables[0] for variables in groups if len(variables) == 1}
        for variables, own in track(groups.items(), "finding XORs", len(groups)):
            # Most clauses are short and alone. Such a one needs a shorter clause for each other.
            if len(own) == 1 and 1 < len(variables) <= 3 and units.isdisjoint(variables):
                if len(variables) == 2:
                    continue
                a, b, c = variables
                if len(get((a, b))) + len(get((a, c))) + len(get((b, c))) < 3:
                    continue
            # A few short clauses can subsume a whole encoding, which is too long to go through.
            count = clause_count(len(variables))
            is_cheap = count <= max(TRIED_CLAUSES, SUBSUMED * len(own))
            if len(own) >= count or (is_cheap and self.has_enough(variables)):
                for parity in sorted({~assignment.bit_count() & 1 for assignment in own}):
                    xor = Xor(variables, parity)
                    if self.is_whole(xor) or all(self.cover(xor)):
                        yield xor

    def _subsets(self, variables: Scope) -> list[Scope]:
        """The groups over a part of these variables, the widest first."""
        if len(variables) <= ENUMERATED_WIDTH:
            return [
                subset
                for width in reversed(self._widths)
                if width < len(variables)
                for subset in combinations(variables, width)
                if subset in self.groups
            ]
        if not self._by_first:
            for group in self.groups:
                self._by_first[group[:2]].append(group)
        within = set(variables)
        starts = [start for width in (2, 1, 0) for start in combinations(variables, width)]
        groups = (group for start in starts for group in self._by_first.get(start, ()))
        subsets = [g for g in groups if len(g) < len(variables) and within.issuperset(g)]
        return sorted(subsets, key=len, reverse=True)


def index_of(formula: Formula) -> ClauseIndex:
    if formula.plain.index is None:
        numbered = zip(range(-1, -len(formula.clauses) - 1, -1), formula.clauses)
        formula.plain.index = ClauseIndex(track(numbered, "indexing", len(formula.clauses)))
    index: ClauseIndex = formula.plain.index
    return index


def drop_index(formula: Formula) -> None:
    """It is as large as the formula, and is built again on demand."""
    formula.plain.index = None


def find_xors(formula: Formula) -> list[Xor]:
    """The formula's `x` lines and the XORs in its clauses, each once."""
    return list(dict.fromkeys([*formula.xors, *index_of(formula).xors()]))
