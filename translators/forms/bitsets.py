# cython: boundscheck=False
"""Forms as numbers. A form is a set of columns, and each distinct one is stored once."""

from __future__ import annotations

import random
from array import array
from collections.abc import Iterable, Sequence

from xortrans.intmap import IntMap
from xortrans.vector import Vector

NO_FORM = -1
_TWOS, _FOURS, _BYTES = 0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F
_SUM_OF_BYTES = 0x0101010101010101


class Words:
    """64-bit words that can grow, and the bits in a word."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._array = array("Q", [0]) * max(size, 16)
        self.data = self._array

    def extend(self, count: int) -> int:
        """Append so many zeros, and return the place of the first."""
        self.size += count
        if self.size > len(self.data):
            self._array = self._array + array("Q", [0]) * self.size
            self.data = self._array
        return self.size - count

    def set_bit(self, place: int, bit: int) -> None:
        one = 1
        self.data[place] |= one << bit

    def count(self, word: int) -> int:
        word -= word >> 1 & _TWOS
        word = (word & _FOURS) + (word >> 2 & _FOURS)
        return ((word + (word >> 4)) & _BYTES) * _SUM_OF_BYTES >> 56 & 255

    def lowest(self, word: int) -> int:
        return self.count(word ^ (word - 1)) - 1

    def highest(self, word: int) -> int:
        for step in range(6):
            word |= word >> (1 << step)
        return self.count(word) - 1


class FormTable:
    """Form 0 is empty, and form c + 1 is the column c alone. The others are numbered as they come.

    Each column has a random key, and a form's key is the sum of its columns' keys. So the key of a
    sum of forms is known before the sum is. `leaves` are the widths of the leaves of the tree over
    the columns (columns.py), which says where a form is cut in halves.
    """

    def __init__(self, leaves: Sequence[int]) -> None:
        self.width = sum(leaves)
        self._leaf_of, self._leaf_start = Vector(), Vector()
        for leaf, width in enumerate(leaves):
            self._leaf_start.push(self._leaf_of.size)
            for _ in range(width):
                self._leaf_of.push(leaf)
        #: By form: its first and last column, how many it has, and its halves once they are known.
        self.lowest, self.highest, self.count = Vector(), Vector(), Vector()
        self._lower, self._upper = Vector(), Vector()
        #: By form: its key, and where its words start. They go from its first to its last column.
        self._keys, self._start, self._words = Words(0), Vector(), Words(0)
        self._by_key = IntMap()
        #: The form in the making: its words, which are 0 outside the range given, and its key.
        self._draft = Words(self.width // 64 + 1)
        self._first, self._last, self._key = self._draft.size, -1, 0
        self._columns = Vector()
        self._settle(True)
        chance = random.Random(0)
        for column in range(self.width):
            self._flip(column, chance.getrandbits(62))
            self._settle(True)

    def of(self, columns: Iterable[int]) -> int:
        for column in columns:
            self.draft(column)
        return self.drafted()

    def draft(self, column: int) -> None:
        self._flip(column, self._keys.data[column + 1])

    def drafted(self) -> int:
        """The form of the columns that `draft` was given."""
        return self._settle(True)

    def sum(self, u: int, v: int) -> int:
        self._load(u)
        self._load(v)
        return self._settle(True)

    def known_sum(self, u: int, v: int, w: int) -> int:
        """The sum if it is stored already, and otherwise -1."""
        if self._by_key.get(self._keys.data[u] ^ self._keys.data[v] ^ self._keys.data[w]) < 0:
            return NO_FORM
        self._load(u)
        self._load(v)
        self._load(w)
        return self._settle(False)

    def has(self, form: int, column: int) -> bool:
        return self._word(form, column >> 6) >> (column & 63) & 1 == 1

    def are_disjoint(self, u: int, v: int) -> bool:
        for index in range(self.lowest.data[u] >> 6, (self.highest.data[u] >> 6) + 1):
            if self._word(u, index) & self._word(v, index):
                return False
        return True

    def list_columns(self, form: int, columns: Vector) -> None:
        """Make the vector the form's columns, in order."""
        columns.size = 0
        for index in range(self.lowest.data[form] >> 6, (self.highest.data[form] >> 6) + 1):
            word = self._word(form, index)
            while word:
                columns.push(64 * index + self._words.lowest(word))
                word &= word - 1

    def cut(self, u: int, v: int) -> int:
        """The first column of the upper half of the lowest node over both forms."""
        last = max(self.highest.data[u], self.highest.data[v])
        if self.share_leaf(u, v):
            return last
        first_leaf = self._leaf_of.data[min(self.lowest.data[u], self.lowest.data[v])]
        last_leaf = self._leaf_of.data[last]
        shift = self._words.highest(first_leaf ^ last_leaf)
        return self._leaf_start.data[last_leaf >> shift << shift]

    def share_leaf(self, u: int, v: int) -> bool:
        first = min(self.lowest.data[u], self.lowest.data[v])
        last = max(self.highest.data[u], self.highest.data[v])
        return self._leaf_of.data[first] == self._leaf_of.data[last]

    def spans(self, form: int, cut: int) -> bool:
        return self.lowest.data[form] < cut <= self.highest.data[form]

    def below(self, form: int, cut: int) -> int:
        """The form's part in the lower half of a node over it."""
        if self.spans(form, cut):
            return self.lower(form)
        return form if self.highest.data[form] < cut else 0

    def above(self, form: int, cut: int) -> int:
        if self.spans(form, cut):
            return self.upper(form)
        return 0 if self.highest.data[form] < cut else form

    def lower(self, form: int) -> int:
        """Of a form with two columns or more."""
        if not self._lower.data[form]:
            self._halve(form)
        return self._lower.data[form]

    def upper(self, form: int) -> int:
        if not self._upper.data[form]:
            self._halve(form)
        return self._upper.data[form]

    def _halve(self, form: int) -> None:
        cut = self.cut(form, form)
        self.list_columns(form, self._columns)
        while self._columns.data[self._columns.size - 1] >= cut:
            self.draft(self._columns.pop())
        upper = self.drafted()
        lower = self.sum(form, upper)
        self._lower.data[form], self._upper.data[form] = lower, upper

    def _word(self, form: int, index: int) -> int:
        first = self.lowest.data[form] >> 6
        if first <= index <= self.highest.data[form] >> 6:
            return self._words.data[self._start.data[form] + index - first]
        return 0

    def _flip(self, column: int, key: int) -> None:
        one = 1
        self._draft.data[column >> 6] ^= one << (column & 63)
        self._first, self._last = min(self._first, column >> 6), max(self._last, column >> 6)
        self._key ^= key

    def _load(self, form: int) -> None:
        """Add the form to the draft."""
        if form:
            first, last = self.lowest.data[form] >> 6, self.highest.data[form] >> 6
            for index in range(first, last + 1):
                self._draft.data[index] ^= self._words.data[self._start.data[form] + index - first]
            self._first, self._last = min(self._first, first), max(self._last, last)
            self._key ^= self._keys.data[form]

    def _settle(self, may_add: bool) -> int:
        """The draft's form. The draft is empty afterwards."""
        while self._first <= self._last and not self._draft.data[self._first]:
            self._first += 1
        while self._first <= self._last and not self._draft.data[self._last]:
            self._last -= 1
        # Of forms with the same key, the later ones are filed under the next.
        key = self._key
        while (form := self._by_key.get(key)) != NO_FORM and not self._is_draft(form):
            key += 1
        if form == NO_FORM and may_add:
            form = self._store()
            self._by_key.put(key, form)
        for index in range(self._first, self._last + 1):
            self._draft.data[index] = 0
        self._first, self._last, self._key = self._draft.size, -1, 0
        return form

    def _is_draft(self, form: int) -> bool:
        if not form or self._first > self._last:
            return not form and self._first > self._last
        if self.lowest.data[form] >> 6 != self._first or self.highest.data[form] >> 6 != self._last:
            return False
        for index in range(self._first, self._last + 1):
            if self._word(form, index) != self._draft.data[index]:
                return False
        return True

    def _store(self) -> int:
        """The empty form lies past the last column and before the first, so it spans nothing."""
        words, count = self._words, 0
        self._start.push(words.size)
        for index in range(self._first, self._last + 1):
            place = words.extend(1)
            words.data[place] = self._draft.data[index]
            count += words.count(self._draft.data[index])
        if count:
            self.lowest.push(64 * self._first + words.lowest(self._draft.data[self._first]))
            self.highest.push(64 * self._last + words.highest(self._draft.data[self._last]))
        else:
            self.lowest.push(64 * self._draft.size)
            self.highest.push(-1)
        self.count.push(count)
        self._lower.push(0)
        self._upper.push(0)
        form = self._keys.extend(1)
        self._keys.data[form] = self._key
        return form
