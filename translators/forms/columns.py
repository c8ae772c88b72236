"""A binary tree over the columns of a matrix. A form is a set of columns.

A leaf is a few columns. So few forms fit in it that their lemmas soon repeat, and it is shaped as a
chain, whose lemmas are the cheapest. Above the leaves the tree is balanced.
"""

from __future__ import annotations

import math

WIDEST_LEAF = 10
#: Clauses for a link at a node of a leaf, and at a node above the leaves.
CHAIN_LINK, TREE_LINK = 8, 12
#: Clauses at a node above the leaves, for a link that holds under one clause only.
GUARDED_LINK = 4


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
