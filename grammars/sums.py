"""Confirms quickly that XORs sum to a stated one. A solver's row is a sum of dozens."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import xor as exclusive_or

from xortrans.xor import Xor

#: Masks of more variables would take more memory than the XORs themselves.
MAX_VARIABLES = 4096


class _Bits(dict[int, int]):
    def __missing__(self, variable: int) -> int:
        if len(self) == MAX_VARIABLES:
            raise OverflowError
        bit = self[variable] = 2 << len(self)
        return bit


class Masks(dict[int, int]):
    """Each cited step's XOR as an int, with the parity as its lowest bit."""

    def __init__(self, xors: Mapping[int, Xor]) -> None:
        self._xors = xors
        self._bits = _Bits()

    def confirm(self, parts: Sequence[int], xor: Xor) -> bool:
        """False also if there are too many variables to tell."""
        try:
            return reduce(exclusive_or, map(self.__getitem__, parts), 0) == self._mask(xor)
        except OverflowError:
            return False

    def __missing__(self, id: int) -> int:
        mask = self[id] = self._mask(self._xors[id])
        return mask

    def _mask(self, xor: Xor) -> int:
        return sum(map(self._bits.__getitem__, xor.variables), xor.parity)
