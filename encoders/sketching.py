"""A lower bound on the size of a generalized totalizer, without the exact values of its nodes.

Where weights are large, a node has millions of values, each a long integer. A sketch keeps two
words of each. Its leading bits show that a sum is surely within the node's bounds, and its
remainder modulo a prime that two sums differ. A value that is in doubt is left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xortrans.deadline import heed_deadline
from xortrans.encoders.base import TooLarge

#: Two leading parts, or two remainders, still add up within a signed word.
BITS = 61
#: Far from a power of two, so that no usual weights have equal remainders.
PRIME = 1_618_033_988_749_894_853


class _Sketch(NamedTuple):
    """Some values of a node. In units of 2^shift, each is a little more than its leading part."""

    #: Ascending.
    leading: NDArray[np.int64]
    remainders: NDArray[np.int64]
    total: int
    terms: int

    @property
    def shift(self) -> int:
        return _shift(self.total)


class Sketcher:
    """Follows `Counter.balanced`, for a sum that may fall `room` short of its total."""

    def __init__(self, room: int, high: int, limit: float) -> None:
        self._room, self._high, self._limit = room, high, limit
        #: The tree has at least so many clauses.
        self.size = 0

    def sketch_halves(self, weights: Sequence[int]) -> tuple[_Sketch, _Sketch]:
        """Raises `TooLarge` as soon as the size is seen to pass the limit."""
        middle = (len(weights) + 1) // 2
        return self._whole(weights[:middle]), self._whole(weights[middle:])

    def _whole(self, weights: Sequence[int]) -> _Sketch:
        if len(weights) > 1:
            return self._merged(*self.sketch_halves(weights))
        weight, shift = weights[0], _shift(weights[0])
        values = [value for value in (0, weight) if weight - self._room < value <= self._high]
        leading = np.array([value >> shift for value in values], np.int64)
        remainders = np.array([value % PRIME for value in values], np.int64)
        return _Sketch(leading, remainders, weight, 1)

    def _merged(self, left: _Sketch, right: _Sketch) -> _Sketch:
        total, terms = left.total + right.total, left.terms + right.terms
        shift = _shift(total)
        # Each leaf and each node below has rounded down once.
        error = 4 * terms if shift else 0
        us, vs = (child.leading >> min(shift - child.shift, BITS) for child in (left, right))
        least = max(0, -(-(total - self._room + 1) >> shift))
        most = total >> shift if total <= self._high else (self._high >> shift) - error
        starts = np.searchsorted(us, least - vs)
        counts = np.maximum(np.searchsorted(us, most - vs, "right") - starts, 0)
        pairs = int(counts.sum())
        # Two zeros need no clause.
        self._grow(pairs - 1)
        places = np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(pairs)
        remainders = (left.remainders[places] + np.repeat(right.remainders, counts)) % PRIME
        distinct = _count_distinct(remainders)
        # Neighbouring outputs have a clause, unless the values are a range, as with weights of 1.
        self._grow(0 if total == terms else distinct - 2)
        leading = us[places] + np.repeat(vs, counts)
        if distinct < pairs:
            remainders, firsts = np.unique(remainders, return_index=True)
            leading = leading[firsts]
        order = np.argsort(leading)
        return _Sketch(leading[order], remainders[order], total, terms)

    def _grow(self, clauses: int) -> None:
        heed_deadline()
        self.size += max(0, clauses)
        if self.size > self._limit:
            raise TooLarge


def _shift(total: int) -> int:
    return max(0, total.bit_length() - BITS)


def _count_distinct(numbers: NDArray[np.int64]) -> int:
    ordered = np.sort(numbers)
    return len(ordered) - int(np.count_nonzero(ordered[1:] == ordered[:-1]))
