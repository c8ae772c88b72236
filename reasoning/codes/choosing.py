"""Whether the search for clusters or the optimiser of `prove` closes a side sooner.

Clusters branch over a check's columns once for each column of the word, so they want narrow checks
and a small distance. The optimiser eliminates, and learns clauses. It wins where the checks are
dense, and where there are few words in all.
"""

from __future__ import annotations

from xortrans.reasoning.codes.model import Side, independent

#: A tree of so many nodes is done before the optimiser has started.
SMALL_TREE = 200_000
#: A sparse check has at most this share of the columns, on average.
SPARSE = 1 / 6
#: The optimiser goes through 2 to this power of words in about a second.
FEW_DIMENSIONS = 14
#: Each clause of a tree's proof names its whole path, so very long words make it quadratic.
LONGEST_WORD = 100


def suits_clusters(side: Side, upper: int, nodes: float) -> bool:
    """`nodes` is the forecast for the tree that proves the upper bound, without symmetry."""
    if upper > LONGEST_WORD:
        return False
    if nodes <= SMALL_TREE:
        return True
    widths = [row.bit_count() for row in side.checks if row]
    is_sparse = sum(widths) <= SPARSE * side.length * len(widths)
    return is_sparse and not has_few_words(side)


def has_few_words(side: Side) -> bool:
    """So few that the optimiser goes through them sooner than it breaks a symmetry."""
    return side.length - len(independent(side.checks)) <= FEW_DIMENSIONS
