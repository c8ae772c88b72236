# cython: boundscheck=False
"""A hash table of machine integers, for the loops in which a dict's objects cost the most."""

from __future__ import annotations

from array import array

ABSENT = -1
#: 2^64 by the golden ratio. Multiplying by it spreads keys that count up.
_MIXER = 0x9E3779B97F4A7C15


class IntMap:
    """From keys of 0 to 2^63 - 1 to 32-bit values. A key that was never put has the value -1."""

    def __init__(self) -> None:
        self._count = 0
        self._allot(16)

    def get(self, key: int) -> int:
        return self._values[self._slot(key)]

    def put(self, key: int, value: int) -> None:
        slot = self._slot(key)
        self._values[slot] = value
        if self._keys[slot] == ABSENT:
            self._keys[slot] = key
            self._count += 1
            if 3 * self._count > 2 * len(self._keys):
                self._double()

    def remove(self, key: int) -> None:
        hole = self._slot(key)
        if self._keys[hole] == ABSENT:
            return
        self._count -= 1
        slot = (hole + 1) & self._mask
        # A later key moves up if the hole lies on the way from its home, or no look would find it.
        while self._keys[slot] != ABSENT:
            if (slot - self._home(self._keys[slot])) & self._mask >= (slot - hole) & self._mask:
                self._keys[hole], self._values[hole] = self._keys[slot], self._values[slot]
                hole = slot
            slot = (slot + 1) & self._mask
        self._keys[hole] = self._values[hole] = ABSENT

    def _home(self, key: int) -> int:
        return (key ^ key >> 32) * _MIXER >> 32 & self._mask

    def _slot(self, key: int) -> int:
        slot = self._home(key)
        while self._keys[slot] != key and self._keys[slot] != ABSENT:
            slot = (slot + 1) & self._mask
        return slot

    def _allot(self, slots: int) -> None:
        self._keys = array("q", [ABSENT]) * slots
        self._values = array("i", [ABSENT]) * slots
        self._mask = slots - 1

    def _double(self) -> None:
        keys, values = self._keys, self._values
        self._allot(2 * len(keys))
        for old in range(len(keys)):
            if keys[old] != ABSENT:
                slot = self._slot(keys[old])
                self._keys[slot], self._values[slot] = keys[old], values[old]
