"""Make each row's basic columns the union of two known sets, with few sets in all.

A known set is a single column, or the union of two known sets, which costs a link. This is the
problem of a short XOR circuit without cancellation. Where a new set is needed, it is the one that
most rows contain, as in Paar's heuristic.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from itertools import combinations, islice
from operator import and_

from xortrans.translators.forms.columns import places

#: These limits keep the time for a row from growing with the number of rows.
SAMPLED_ROWS = 8192
INDEXED_SETS = 16384
#: How many of a row's largest known subsets are tried in pairs.
TRIED_SUBSETS = 24


class Covers:
    def __init__(self, rows: Iterable[int]) -> None:
        """`rows` are typical of those to come."""
        #: The two parts of each known set that is no single column.
        self.parts: dict[int, tuple[int, int]] = {}
        self._indexed: list[int] = []
        #: For each column, the indexed sets and the sampled rows that have it, as bits.
        self._sets_with: defaultdict[int, int] = defaultdict(int)
        self._rows_with: defaultdict[int, int] = defaultdict(int)
        self._popularity: dict[int, int] = {}
        for index, row in enumerate(islice(rows, SAMPLED_ROWS)):
            for place in places(row):
                self._rows_with[place] |= 1 << index

    def split(self, row: int) -> tuple[int, int]:
        """Two known sets that make up the row. The second is empty if the row is known."""
        if not row & row - 1 or row in self.parts:
            return row, 0
        subsets = self._known_subsets(row)
        for subset in subsets:
            if self._is_known(row ^ subset):
                return subset, row ^ subset
        triples = [
            (first, second, row ^ first ^ second)
            for first, second in combinations(subsets[:TRIED_SUBSETS], 2)
            if not first & second and self._is_known(row ^ first ^ second)
        ]
        if triples:
            pairs = (pair for triple in triples for pair in combinations(triple, 2))
            joined = self.join(*max(pairs, key=self._rows_containing))
            return joined, row ^ joined
        parts = _partition(row, subsets)
        while len(parts) > 2:
            pair = max(combinations(parts[-TRIED_SUBSETS:], 2), key=self._rows_containing)
            parts = [self.join(*pair), *(part for part in parts if part not in pair)]
        return parts[0], parts[1]

    def join(self, first: int, second: int) -> int:
        union = first | second
        if not self._is_known(union):
            self.parts[union] = first, second
            if len(self._indexed) == INDEXED_SETS:
                self._keep_small_sets()
            self._index(union)
        return union

    def _is_known(self, columns: int) -> bool:
        return columns in self.parts or not columns & columns - 1

    def _known_subsets(self, row: int) -> list[int]:
        """The largest first."""
        outside = 0
        for column, sets in self._sets_with.items():
            if not column & row:
                outside |= sets
        inside = (1 << len(self._indexed)) - 1 ^ outside
        subsets = []
        while inside:
            last = inside.bit_length() - 1
            subsets.append(self._indexed[last])
            inside ^= 1 << last
        subsets.sort(key=int.bit_count, reverse=True)
        return subsets + [1 << place for place in places(row)]

    def _rows_containing(self, pair: tuple[int, int]) -> int:
        union = pair[0] | pair[1]
        if union not in self._popularity:
            rows = reduce(and_, map(self._rows_with.__getitem__, places(union)))
            self._popularity[union] = rows.bit_count()
        return self._popularity[union]

    def _index(self, columns: int) -> None:
        for place in places(columns):
            self._sets_with[1 << place] |= 1 << len(self._indexed)
        self._indexed.append(columns)

    def _keep_small_sets(self) -> None:
        kept = sorted(self._indexed, key=int.bit_count)[: INDEXED_SETS // 2]
        self._indexed = []
        self._sets_with.clear()
        self._popularity.clear()
        for columns in kept:
            self._index(columns)


def _partition(row: int, subsets: list[int]) -> list[int]:
    parts = []
    for subset in subsets:
        if subset & row == subset:
            parts.append(subset)
            row ^= subset
    return parts
