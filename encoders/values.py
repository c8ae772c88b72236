"""The values that a node of a counter can take, and the pairs of its children's values.

Values ascend, and are a `range` where they have no gaps. An encoding may have millions of clauses,
or be refused for that, so these functions count pairs without making them.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby

Values = Sequence[int]

#: So many sums are worth loading numpy for.
MANY_SUMS = 300_000


def pairs_within(left: Values, right: Values, low: int, high: int) -> Iterator[tuple[int, Values]]:
    """Each value of `right`, and those of `left` with which its sum is from `low` to `high`."""
    for v in right:
        if us := left[bisect_left(left, low - v) : bisect_right(left, high - v)]:
            yield v, us


def count_within(left: Values, right: Values, low: int, high: int) -> int:
    if low > high:
        return 0
    if isinstance(left, range) and isinstance(right, range):
        return _count_up_to(left, right, high) - _count_up_to(left, right, low - 1)
    return sum([bisect_right(left, high - v) - bisect_left(left, low - v) for v in right])


def sums_within(left: Values, right: Values, low: int, high: int, pairs: int) -> Values:
    """The distinct sums, given the number of `pairs`."""
    if not pairs:
        return range(0)
    if isinstance(left, range) and isinstance(right, range):
        return range(max(low, left[0] + right[0]), min(high, left[-1] + right[-1]) + 1)
    runs = pairs_within(left, right, low, high)
    if pairs >= MANY_SUMS and high < 2**63:
        return _many_sums(pairs_within(array("q", left), right, low, high))
    if len(right) <= 2:
        # Two sorted runs merge in linear time.
        return [value for value, _ in groupby(sorted([u + v for v, us in runs for u in us]))]
    return sorted({u + v for v, us in runs for u in us})


def least_pairs_above(left: Values, right: Values, bound: int) -> list[tuple[int, int]]:
    """The pairs whose sum passes the bound, unless a pair of lower values does."""
    pairs = []
    place = len(left)
    for v in right:
        if (lower := bisect_right(left, bound - v)) < place:
            place = lower
            pairs.append((left[place], v))
    return pairs


def count_least_above(left: Values, right: Values, bound: int) -> int:
    if isinstance(left, range) and isinstance(right, range) and left and right:
        least = max(bound + 1, left[0] + right[0])
        return count_within(left, right, least, least)
    return len(least_pairs_above(left, right, bound))


def _count_up_to(left: range, right: range, bound: int) -> int:
    """The pairs are a rectangle, which is a triangle less the two that jut out of it."""

    def triangle(u: int, v: int) -> int:
        side = max(0, bound - u - v + 1)
        return side * (side + 1) // 2

    if not (left and right):
        return 0
    whole = triangle(left.start, right.start) + triangle(left.stop, right.stop)
    return whole - triangle(left.stop, right.start) - triangle(left.start, right.stop)


def _many_sums(runs: Iterator[tuple[int, Values]]) -> Values:
    import numpy as np

    sums = np.concatenate([np.asarray(us) + v for v, us in runs])
    sums.sort()
    return array("q", sums[np.append(True, sums[1:] != sums[:-1])].tobytes())
