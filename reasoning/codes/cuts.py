"""A bound without a search: many forms of each logical row that share no column.

A logical row plus any checks tells the same as the row alone. A word that is odd on the row has a
column in each such form, so it weighs at least as much as there are disjoint ones. In a surface
code or a torus the forms are parallel lines, and as many as the distance. The same holds for the
error models of their circuits.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xortrans import budgets
from xortrans.reasoning.codes.bounds import LowerBound
from xortrans.reasoning.codes.model import RowSums
from xortrans.reasoning.codes.problem import DistanceProblem, Overlap
from xortrans.reasoning.gf2 import ones
from xortrans.writers.expression import sum_of

#: With fewer forms, a search proves as much at once.
FEWEST = 3


class Cut(NamedTuple):
    row: int
    #: A bit for each check that was added to the logical row.
    checks: int


def bound_by_cuts(
    stated: DistanceProblem, upper: int, even: Sequence[Overlap]
) -> LowerBound | None:
    packer, packings = _Packer([own.row for own in stated.checks]), []
    for logical in stated.logicals:
        packings.append(packer.best(logical.row, upper))
        upper = min(upper, len(packings[-1]))
        if upper < FEWEST:
            return None
    if not packings:
        return None
    bound = LowerBound(stated, upper - 1, even)
    out, sums = bound.head.writer, []
    for logical, cuts in zip(stated.logicals, packings):
        clauses = []
        for row, checks in cuts[:upper]:
            lower, higher = zip(logical.ids, *[stated.checks[place].ids for place in ones(checks)])
            clause = (-logical.digits[0], *[column + 1 for column in ones(row)])
            clauses.append(out.rounded(lower, higher, clause, ()))
        sums.append(out.derive(sum_of([*clauses, bound.implication])))
    out.implied([(-bound.step.guard,)], [*sums, stated.nontrivial])
    return bound


class _Packer:
    def __init__(self, checks: list[int]) -> None:
        self._checks = checks
        self._left = budgets.CUTS
        #: The columns that are in two checks or more.
        self._interior = seen = 0
        for check in checks:
            self._interior |= seen & check
            seen |= check

    def best(self, logical: int, wanted: int) -> list[Cut]:
        """A crooked first form wastes columns. One along the boundary is straight, and the last of
        a packing is straighter than the first."""
        given = Cut(logical, 0)
        cuts = self._from(given, wanted)
        if len(cuts) < wanted and (outermost := self._avoiding(given, self._interior)):
            cuts = max(cuts, self._from(outermost, wanted), key=len)
        while 1 < len(cuts) < wanted and len(again := self._from(cuts[-1], wanted)) > len(cuts):
            cuts = again
        return cuts

    def _from(self, first: Cut, wanted: int) -> list[Cut]:
        cuts, used = [first], first.row
        while len(cuts) < wanted and (cut := self._avoiding(first, used)):
            cuts.append(cut)
            used |= cut.row
        return cuts

    def _avoiding(self, cut: Cut, columns: int) -> Cut | None:
        """A form without these columns, which checks that touch them cancel."""
        if self._left < 0:
            return None
        near = [place for place, check in enumerate(self._checks) if check & columns]
        self._left -= len(near)
        if self._left < 0:
            budgets.ran_out("CUTS")
        row, checks = cut
        chosen = RowSums([self._checks[place] & columns for place in near]).places(row & columns)
        if chosen is None:
            return None
        for place in chosen:
            row ^= self._checks[near[place]]
            checks ^= 1 << near[place]
        return Cut(row, checks)
