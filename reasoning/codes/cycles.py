"""Light words as short cycles, for sides whose columns are in few checks.

Eliminate the columns in some order. Each one that depends on earlier ones closes a word. In the
order of a breadth-first search, the independent columns are a tree of short paths, so these words
are short cycles. Where no column is in more than two checks, the side is a graph, and a search
from the right column finds a lightest word. An error model has far more columns than checks, and
this is the only decoding that it can afford.
"""

from __future__ import annotations

import contextlib
import random
from collections.abc import Iterator, Sequence
from itertools import islice

from xortrans import budgets
from xortrans.deadline import OutOfTime, heed_deadline
from xortrans.reasoning.codes.model import Side, transposed
from xortrans.reasoning.gf2 import Basis, ones

#: A column's elimination takes as long as so many additions of short words.
ADDITIONS_PER_COLUMN = 30


def short_cycles(side: Side, logicals: Sequence[int], patience: float) -> list[int]:
    """The lightest first, and at least one. No two are odd on the same logical rows.

    It gives up after `patience` orders in a row without a lighter word.
    """
    columns, flips = transposed(side.checks, side.length), transposed(logicals, side.length)
    best: dict[int, int] = {}

    def lightest_after(order: Sequence[int]) -> int:
        for odd, word in _closed_words(order, columns, flips):
            best[odd] = min(best.get(odd, word), word, key=int.bit_count)
        return min(map(int.bit_count, best.values()))

    lightest, idle = lightest_after(range(side.length)), 0
    rounds = min(side.length, budgets.LIGHT_WORDS // (ADDITIONS_PER_COLUMN * side.length))
    with contextlib.suppress(OutOfTime):
        for order in islice(_orders(side, columns, flips), rounds):
            heed_deadline()
            before, lightest = lightest, lightest_after(order)
            idle = 0 if lightest < before else idle + 1
            if idle > patience:
                break
    return sorted(best.values(), key=int.bit_count)


def _closed_words(
    order: Sequence[int], columns: list[int], flips: list[int]
) -> Iterator[tuple[int, int]]:
    """Each after the logical rows on which it is odd."""
    length = len(columns)
    offset = length + max(flips).bit_length()
    basis = Basis(offset=offset)
    for column in order:
        rest = basis.add(columns[column] << offset | flips[column] << length | 1 << column)
        if length < rest.bit_length() <= offset:
            yield rest >> length, rest & (1 << length) - 1


def _orders(side: Side, columns: list[int], flips: list[int]) -> Iterator[list[int]]:
    """From the boundary, and then from columns of the logical rows. Each start is tried with the
    columns that are in at most two checks, and with all."""
    chance = random.Random(0)
    checks_of, columns_of = list(map(ones, columns)), list(map(ones, side.checks))
    logical = [column for column, flipped in enumerate(flips) if flipped]
    starts = [column for column, checks in enumerate(checks_of) if len(checks) == 1]

    while True:
        for most in (2, len(columns_of)):
            order, seen, reached = list(starts), set(starts), set()
            for column in order:
                for check in checks_of[column]:
                    if check not in reached:
                        reached.add(check)
                        near = [c for c in columns_of[check] if len(checks_of[c]) <= most]
                        order += [c for c in near if c not in seen]
                        seen.update(near)
            yield order
        starts = [chance.choice(logical)]
