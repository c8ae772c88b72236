"""Gaussian elimination over GF(2), with the history of each row.

A row is one integer. Bit 0 is its parity, the next bits name the XORs that it is the sum of, and
the highest bits are its variables. So adding rows is one `^`, and the pivot is `bit_length`.
"""

from __future__ import annotations

import math
import operator
import random
from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple

from xortrans import budgets, log
from xortrans.deadline import heed_deadline
from xortrans.progress import track
from xortrans.reasoning.gf2 import Basis, ones_from_top, selected
from xortrans.reasoning.xors.sparse import forced_sums
from xortrans.xor import CONTRADICTION, Clause, Xor

#: How many dependencies the search for a light one combines, and for how many row additions.
SEARCHED_DEPENDENCIES = 400
SEARCH_ADDITIONS = 1_000_000

OnWork = Callable[[float], None] | None


class OutOfBudget(Exception):
    """The elimination passed its allowance of memory or work."""


class Echelon:
    """XORs in row echelon form.

    XOR i has `weights[i]` history bits, so that a row's bit count says how dear its proof is.
    The variables `last` become pivots only where no other is left. `work` bounds the word
    operations, and `on_work` hears of them as they are done.
    """

    def __init__(
        self,
        xors: Sequence[Xor],
        weights: Sequence[int] | None = None,
        last: frozenset[int] = frozenset(),
        work: float = math.inf,
        on_work: OnWork = None,
    ) -> None:
        self._is_weighted = bool(weights)
        weights = weights or [1] * len(xors)
        self._owners = [-1, *(i for i, weight in enumerate(weights) for _ in range(weight))]
        #: The first bit that is a variable.
        self.offset = len(self._owners)
        occurrences = Counter(chain.from_iterable(xor.variables for xor in xors))
        # Rare variables are eliminated first, which keeps the rows sparse for longer.
        self.variables = sorted(occurrences, key=lambda v: (v not in last, -occurrences[v]))
        self.columns = {v: self.offset + i for i, v in enumerate(self.variables)}
        self._basis = Basis(offset=self.offset)
        #: Rows by the bit length of their pivot.
        self.rows = self._basis.rows
        #: Sums without a variable. Those with parity 1 are contradictions.
        self.dependencies: list[int] = []
        length = self.offset + len(self.variables)
        if xors:
            log.note(f"eliminating {len(xors):,} XORs over {len(self.variables):,} variables")
        if len(xors) * length > budgets.MATRIX_BITS:
            budgets.ran_out("MATRIX_BITS")
            raise OutOfBudget
        self._cost, self._work, self._on_work = 20 + length // 64, work, on_work
        position = 1
        for xor, weight in track(zip(xors, weights), "eliminating", len(xors)):
            before = self._basis.additions
            row = self._basis.add(self._row(xor) | ((1 << weight) - 1) << position)
            position += weight
            if row.bit_length() <= self.offset:
                self.dependencies.append(row)
            self._spend(self._basis.additions - before + 2)

    def history(self, row: int) -> list[int]:
        """The indices of the XORs that sum to the row."""
        owners = selected(self._owners, row & (1 << self.offset) - 2)
        return list(dict.fromkeys(owners)) if self._is_weighted else owners

    def variables_of(self, row: int) -> tuple[int, ...]:
        """The pivot first."""
        return tuple(selected(self.variables, row >> self.offset)[::-1])

    def xor(self, row: int) -> Xor:
        return Xor.of(self.variables_of(row), row & 1)

    def express(self, xor: Xor) -> list[int] | None:
        """The indices of XORs that sum to `xor`, if there are such."""
        if not all(variable in self.columns for variable in xor.variables):
            return None
        row = self._basis.reduced(self._row(xor))
        return None if row & 1 or row.bit_length() > self.offset else self.history(row)

    def reduce_fully(self) -> None:
        """Clear each pivot from the other rows (Gauss-Jordan)."""
        pivots = 0
        for length in sorted(self.rows):
            row = self.rows[length]
            self._spend(3 * (row & pivots).bit_count())
            for bit in ones_from_top(row & pivots):
                row ^= self.rows[bit + 1]
            self.rows[length] = row
            pivots |= 1 << length - 1

    def solution(self, true: set[int]) -> set[int]:
        """The true variables, after the pivots are changed so that every row holds."""
        values = 1 + sum([1 << column for v, column in self.columns.items() if v in true])
        changed = set()
        for length, row in sorted(self.rows.items()):
            if (row & values).bit_count() & 1:
                values ^= 1 << length - 1
                changed.add(self.variables[length - 1 - self.offset])
        return true ^ changed

    def _spend(self, additions: int) -> None:
        self._work -= additions * self._cost
        heed_deadline()
        if self._on_work:
            self._on_work(additions * self._cost)
        if self._work < 0:
            raise OutOfBudget

    def _row(self, xor: Xor) -> int:
        return sum([1 << self.columns[variable] for variable in xor.variables]) | xor.parity


class Explainer(dict[int, int]):
    """`Echelon.express` for many clauses. It keeps, by the literals, what each reduces to."""

    def __init__(self, echelon: Echelon) -> None:
        self._echelon = echelon
        self._pivots = sum([1 << length - 1 for length in echelon.rows])

    def __missing__(self, literal: int) -> int:
        row = 1 << self._echelon.columns[abs(literal)] | (literal < 0)
        while length := (row & self._pivots).bit_length():
            row ^= self._echelon.rows[length]
        self[literal] = row
        return row

    def row(self, clause: Clause) -> int:
        """The row whose `history` sums to "an odd number of the literals are true"."""
        row = reduce(operator.xor, map(self.__getitem__, clause), 1)
        assert not row & 1 and row.bit_length() <= self._echelon.offset, "no XOR implies the clause"
        return row


class _Group(NamedTuple):
    """XORs that a contradiction needs all or none of, and their sum."""

    xor: Xor
    members: list[int]


def small_contradiction(
    xors: Sequence[Xor], work: float = math.inf, on_work: OnWork = None
) -> list[int] | None:
    """The indices of few and narrow XORs that sum to 0 = 1, or None if the XORs have a model."""

    def weight(members: list[int]) -> int:
        return sum([max(1, len(xors[member].variables) - 2) for member in members])

    heed_deadline()
    before, groups = len(xors), [_Group(*forced) for forced in forced_sums(list(xors))]
    found: list[list[int]] = []
    while True:
        found += [group.members for group in groups if group.xor == CONTRADICTION]
        groups = [group for group in groups if group.xor.variables]
        if not groups or len(groups) >= 0.9 * before:
            break
        heed_deadline()
        before = len(groups)
        groups = [
            _Group(xor, [member for place in places for member in groups[place].members])
            for xor, places in forced_sums([group.xor for group in groups])
        ]
    try:
        weights = [weight(group.members) for group in groups]
        echelon = Echelon([group.xor for group in groups], weights, work=work, on_work=on_work)
    except OutOfBudget:
        if not found:
            raise
    else:
        if lightest := _lightest_contradiction(echelon.dependencies):
            found.append([m for i in echelon.history(lightest) for m in groups[i].members])
    return sorted(min(found, key=weight)) if found else None


def _lightest_contradiction(dependencies: list[int]) -> int:
    """Search by information-set decoding: change the basis at random, and watch for light rows."""
    best = min((row for row in dependencies if row & 1), key=int.bit_count, default=0)
    if not best or len(dependencies) == 1:
        return best
    rows = sorted(dependencies, key=lambda row: (row != best, row.bit_count()))
    del rows[SEARCHED_DEPENDENCIES:]
    chance = random.Random(0)
    for _ in range(min(40 * len(rows), SEARCH_ADDITIONS // len(rows))):
        heed_deadline()
        pivot = chance.choice(rows)
        start = chance.randrange(1, pivot.bit_length())
        above = pivot >> start
        column = (above & -above) << start
        for place in [place for place, row in enumerate(rows) if row & column and row != pivot]:
            row = rows[place] = rows[place] ^ pivot
            if row & 1 and row.bit_count() < best.bit_count():
                best = row
    return best
