"""A binary tree over the columns of a matrix. A form is a set of columns, as the bits of an int.

A leaf is a few columns. So few forms fit in it that their lemmas soon repeat, and it is shaped as a
chain, whose lemmas are the cheapest. Above the leaves the tree is balanced.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence

WIDEST_LEAF = 10
#: Clauses for a link at a node of a leaf, and at a node above the leaves.
CHAIN_LINK, TREE_LINK = 8, 12
#: Clauses at a node above the leaves, for a link that holds under one clause only.
GUARDED_LINK = 4


class Columns:
    def __init__(self, variables: Sequence[int], leaves: Sequence[int]) -> None:
        """`leaves` are the widths of the leaves, which cover the variables in order."""
        self.variables = variables
        self.bits = {variable: 1 << place for place, variable in enumerate(variables)}
        self._starts = [0]
        for width in leaves:
            self._starts.append(self._starts[-1] + width)
        self._cuts: dict[tuple[int, int], tuple[int, bool]] = {}

    def form(self, variables: Sequence[int]) -> int:
        return sum(map(self.bits.__getitem__, variables))

    def variables_of(self, form: int) -> list[int]:
        return [self.variables[place] for place in places(form)]

    def cut(self, form: int) -> tuple[int, bool]:
        """A mask of the lower half of the lowest node over a form, and whether it is in a leaf."""
        span = (form & -form).bit_length(), form.bit_length()
        if (found := self._cuts.get(span)) is None:
            first, last = (bisect_right(self._starts, end - 1) - 1 for end in span)
            shift = (first ^ last).bit_length() - 1
            place = span[1] - 1 if first == last else self._starts[last >> shift << shift]
            found = self._cuts[span] = (1 << place) - 1, first == last
        return found


def leaf_widths(columns: int, links: float, guarded: float = 0) -> list[int]:
    """The leaves under which so many links of random forms are expected to cost the least."""

    def table(width: int) -> float:
        triples = (4**level / 6 for level in range(2, width + 1))
        return sum(0.75 * CHAIN_LINK * -math.expm1(-(links + guarded) / t) * t for t in triples)

    def evenly(count: int) -> list[int]:
        return [(columns + index) // count for index in range(count)]

    def cost(widths: list[int]) -> float:
        above = (len(widths) - 1) * (TREE_LINK * links + GUARDED_LINK * guarded)
        return above + sum(table(width) * widths.count(width) for width in set(widths))

    counts = {-(-columns // width) for width in range(2, WIDEST_LEAF + 1)}
    return min(map(evenly, sorted(counts)), key=cost)


def places(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
