"""Numbers at four bytes each, where a list or a dict would take forty or a hundred."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

#: Places in a vector are themselves stored in vectors.
MAX_SIZE = 2**31 - 1

#: A loop over single numbers is the fastest way only then. Otherwise a built-in's loop is.
_IS_COMPILED = not __file__.endswith((".py", ".pyc"))
#: Numbers of less than this size are handed out as shared objects, which saves making them.
SHARED = 4096
_SHARED_NUMBERS = list(range(-SHARED, SHARED))

_ZERO = array("i", [0])


class Vector:
    """32-bit integers that can grow. The first `size` of `data` are in use.

    They start as 0, but one that was popped or cut off by lowering `size` keeps its value.
    Growing moves the numbers, so nobody may hold on to `data` meanwhile.
    """

    def __init__(self, size: int = 0) -> None:
        self.size = size
        self._array = _ZERO * max(size, 16)
        self.data = self._array

    def push(self, number: int) -> None:
        if self.size == len(self.data):
            self._reserve(self.size + 1)
        self.data[self.size] = number
        self.size += 1

    def extend(self, numbers: Sequence[int]) -> None:
        at = self.size
        self.grow_to(at + len(numbers))
        if not _IS_COMPILED:
            self._array[at : self.size] = array("i", numbers)
            return
        for number in numbers:
            self.data[at] = number
            at += 1

    def extend_from(self, other: Vector, start: int, end: int) -> None:
        at = self.size
        self.grow_to(at + end - start)
        self.data[at : self.size] = other.data[start:end]

    def between(self, start: int, end: int) -> list[int]:
        if not _IS_COMPILED:
            return self._array[start:end].tolist()
        numbers = [0] * (end - start)
        for at in range(start, end):
            number = self.data[at]
            if -SHARED < number < SHARED:
                numbers[at - start] = _SHARED_NUMBERS[number + SHARED]
            else:
                numbers[at - start] = number
        return numbers

    def pop(self) -> int:
        self.size -= 1
        return self.data[self.size]

    def grow_to(self, size: int) -> None:
        if size > len(self.data):
            self._reserve(size)
        self.size = size

    def _reserve(self, size: int) -> None:
        if size > MAX_SIZE:
            raise MemoryError
        capacity = min(size + size // 8 + 16, MAX_SIZE)
        # An array cannot grow in place while compiled code has a view of it.
        self.data = _ZERO
        try:
            self._array.frombytes(bytes(_ZERO.itemsize * (capacity - len(self._array))))
        finally:
            self.data = self._array


class SparseVector:
    """A number for each key from 0 up, at first 0. Its size follows the keys that are in use.

    Ids and variables mostly count up from 1, and then it is an array. Others go to a dict.
    """

    def __init__(self, expected: int) -> None:
        self._near = Vector()
        self._far: dict[int, int] = {}
        self._reach = 1024 + 8 * expected

    def get(self, key: int) -> int:
        if key < self._near.size and self._near.data[key]:
            return self._near.data[key]
        return self._far.get(key, 0) if self._far else 0

    def put(self, key: int, number: int) -> None:
        """The number must not be 0."""
        self._reach += 8
        if key >= self._reach:
            self._far[key] = number
            return
        if key >= self._near.size:
            self._near.grow_to(key + 1)
        self._near.data[key] = number
