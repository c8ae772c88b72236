# cython: boundscheck=False
"""Make each row's basic columns the union of two known sets, with few sets in all.

A known set is a single column, or the union of two known sets, which costs a link. This is the
problem of a short XOR circuit without cancellation. Where a new set is needed, it is the one that
most rows contain, as in Paar's heuristic.
"""

from __future__ import annotations

from xortrans.translators.forms.bitsets import FormTable, Words
from xortrans.vector import Vector

#: These limits keep the time for a row from growing with the number of rows.
SAMPLED_ROWS = 8192
INDEXED_SETS = 16384
#: How many of a row's largest known subsets are tried in pairs.
TRIED_SUBSETS = 24
FULL_WORD = 0xFFFFFFFFFFFFFFFF


class Covers:
    """Sets are forms over the basic columns, which are `count` from the column `first` on."""

    def __init__(self, forms: FormTable, first: int, count: int, rows: list[int]) -> None:
        """`rows` are typical of those to come."""
        self._forms = forms
        self._first, self._count = first, count
        #: By form: its first part if it is known and no single column; and 1 plus how many of the
        #: sampled rows contain it, if that is counted. Otherwise 0.
        self._part = Vector()
        self._popularity = Vector()
        #: For each 64 of the indexed sets, a word for each column: those of them that have it.
        self._indexed = Vector()
        self._sets_with = Words(0)
        #: For each column, the sampled rows that have it.
        self._row_words = (min(len(rows), SAMPLED_ROWS) + 63) // 64
        self._rows_with = Words(count * self._row_words)
        self._columns, self._outside = Vector(), Vector()
        self._found, self._subsets, self._ends = Vector(), Vector(), Vector()
        #: The pair whose union the most rows contain, of those offered, and how many do.
        self._best_left = self._best_right = self._best_rows = 0
        for index, row in enumerate(rows[:SAMPLED_ROWS]):
            self._sample(row, index)

    def part(self, form: int) -> int:
        """The first of the two sets that a known one was joined from, or 0."""
        return self._part.data[form] if form < self._part.size else 0

    def split(self, row: int) -> int:
        """The first of two known sets that make up the row; the row itself if it is known."""
        if self._is_known(row):
            return row
        self._find_subsets(row)
        subsets = self._subsets
        for index in range(subsets.size):
            if self._is_known(self._forms.known_sum(row, subsets.data[index], 0)):
                return subsets.data[index]
        self._best_rows = -1
        for index in range(min(subsets.size, TRIED_SUBSETS)):
            for other in range(index + 1, min(subsets.size, TRIED_SUBSETS)):
                self._offer_triple(row, subsets.data[index], subsets.data[other])
        if self._best_rows >= 0:
            return self.join(self._best_left, self._best_right)
        return self._join_down_to_two(self._partition())

    def join(self, first: int, second: int) -> int:
        union = self._forms.sum(first, second)
        if not self._is_known(union):
            self._part.grow_to(self._forms.count.size)
            self._part.data[union] = first
            if self._indexed.size == INDEXED_SETS:
                self._keep_small_sets()
            self._index(union)
        return union

    def _is_known(self, form: int) -> bool:
        return form >= 0 and (form <= self._forms.width or self.part(form) != 0)

    def _offer_triple(self, row: int, first: int, second: int) -> None:
        third = self._forms.known_sum(row, first, second)
        if self._is_known(third) and self._forms.are_disjoint(first, second):
            self._offer(first, second)
            self._offer(first, third)
            self._offer(second, third)

    def _offer(self, left: int, right: int) -> None:
        rows = self._rows_containing(self._forms.sum(left, right))
        if rows > self._best_rows:
            self._best_left, self._best_right, self._best_rows = left, right, rows

    def _partition(self) -> list[int]:
        """Of the row whose subsets are at hand, taking the largest that still fit."""
        parts, covered = [], 0
        for index in range(self._subsets.size):
            subset = self._subsets.data[index]
            if self._forms.are_disjoint(subset, covered):
                parts.append(subset)
                covered = self._forms.sum(covered, subset)
        return parts

    def _join_down_to_two(self, parts: list[int]) -> int:
        while len(parts) > 2:
            self._best_rows = -1
            for index in range(max(0, len(parts) - TRIED_SUBSETS), len(parts)):
                for other in range(index + 1, len(parts)):
                    self._offer(parts[index], parts[other])
            parts.remove(self._best_left)
            parts.remove(self._best_right)
            parts.insert(0, self.join(self._best_left, self._best_right))
        return parts[0]

    def _find_subsets(self, row: int) -> None:
        """Those that are known: the largest first, and of equally large ones the newest."""
        outside, found, sets_with = self._outside, self._found, self._sets_with
        outside.size = found.size = 0
        for column in range(self._count):
            if not self._forms.has(row, self._first + column):
                outside.push(column)
        for block in range((self._indexed.size + 63) // 64):
            left_out = 0
            for index in range(outside.size):
                left_out |= sets_with.data[block * self._count + outside.data[index]]
            inside = left_out ^ FULL_WORD
            while inside and (index := 64 * block + sets_with.lowest(inside)) < self._indexed.size:
                found.push(self._indexed.data[index])
                inside &= inside - 1
        self._sort_found(self._forms.count.data[row])
        self._forms.list_columns(row, self._columns)
        for index in range(self._columns.size):
            self._subsets.push(self._columns.data[index] + 1)

    def _sort_found(self, largest: int) -> None:
        """Into `_subsets`, by counting. Each size's room fills from its end."""
        found, ends, sizes = self._found, self._ends, self._forms.count
        ends.size = 0
        for _ in range(largest + 1):
            ends.push(0)
        for index in range(found.size):
            ends.data[sizes.data[found.data[index]]] += 1
        for size in range(largest, 0, -1):
            ends.data[size - 1] += ends.data[size]
        self._subsets.grow_to(found.size)
        for index in range(found.size):
            size = sizes.data[found.data[index]]
            ends.data[size] -= 1
            self._subsets.data[ends.data[size]] = found.data[index]

    def _rows_containing(self, form: int) -> int:
        if form >= self._popularity.size:
            self._popularity.grow_to(self._forms.count.size)
        if not self._popularity.data[form]:
            columns, rows_with, rows = self._columns, self._rows_with, 0
            self._forms.list_columns(form, columns)
            for word in range(self._row_words):
                common = FULL_WORD
                for index in range(columns.size):
                    common &= rows_with.data[self._rows_of(columns.data[index]) + word]
                rows += rows_with.count(common)
            self._popularity.data[form] = rows + 1
        return self._popularity.data[form] - 1

    def _rows_of(self, column: int) -> int:
        return (column - self._first) * self._row_words

    def _sample(self, row: int, index: int) -> None:
        self._forms.list_columns(row, self._columns)
        for place in range(self._columns.size):
            word = self._rows_of(self._columns.data[place]) + index // 64
            self._rows_with.set_bit(word, index % 64)

    def _index(self, form: int) -> None:
        bit = self._indexed.size % 64
        if not bit:
            self._sets_with.extend(self._count)
        block = self._sets_with.size - self._count
        self._forms.list_columns(form, self._columns)
        for place in range(self._columns.size):
            self._sets_with.set_bit(block + self._columns.data[place] - self._first, bit)
        self._indexed.push(form)

    def _keep_small_sets(self) -> None:
        indexed, sizes = self._indexed, self._forms.count
        ranked = [(sizes.data[indexed.data[i]], i, indexed.data[i]) for i in range(indexed.size)]
        indexed.size = 0
        self._sets_with = Words(0)
        for _, _, form in sorted(ranked)[: INDEXED_SETS // 2]:
            self._index(form)
