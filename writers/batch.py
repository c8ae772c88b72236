"""Spells clauses in any format. A proof is millions of numbers, so this module is compiled.

A batch is additions and deletions that follow each other in one array.
An addition is: width, number of hints, literals, hints. A deletion is: width, -id, literals.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

#: A number takes up to 19 digits, a sign and a space.
NUMBER_BYTES = 21
#: The digits of 00 to 99. Spelling two at a time halves the divisions.
_PAIRS = b"".join([b"%02d" % pair for pair in range(100)])
#: The interpreter is slow at single bytes, and quick at formatting.
_IS_COMPILED = not __file__.endswith((".py", ".pyc"))


class Syntax(NamedTuple):
    #: What stands before the literals, after them, and after the hints.
    addition: tuple[bytes, bytes, bytes]
    #: What stands before and after the ids or literals of a deletion.
    deletion: tuple[bytes, bytes]
    has_ids: bool = False
    has_hints: bool = False
    deletes_by_id: bool = True
    binary: bool = False
    #: What stands before the variable of a positive and of a negative literal, in text.
    signs: tuple[bytes, bytes] = (b"", b"-")
    #: What opens the hints, if a clause has any. To VeriPB an empty list forbids propagation.
    before_hints: bytes = b""


class Batch:
    """64-bit numbers that grow, such as a batch in the making: the first `size` of `numbers`."""

    def __init__(self) -> None:
        self.size = 0
        self._array = array("q", [0]) * 64
        self.numbers = self._array

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[int]:
        return iter(self.content())

    def __getitem__(self, index: Any) -> Any:
        return self.content()[index]

    def content(self) -> array[int]:
        return self._array[: self.size]

    def reserve(self, count: int) -> None:
        """Make room for so many more numbers."""
        if self.size + count > len(self.numbers):
            self._array = self._array + array("q", [0]) * (self.size + count)
            self.numbers = self._array

    def push(self, number: int) -> None:
        if self.size == len(self.numbers):
            self.reserve(1)
        self.numbers[self.size] = number
        self.size += 1

    def extend(self, numbers: Iterable[int]) -> None:
        if isinstance(numbers, Batch):
            other = numbers
            for place in range(other.size):
                self.push(other.numbers[place])
        else:
            for number in numbers:
                self.push(number)


class Speller:
    """Turns batches into the bytes of one syntax."""

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self._before, self._between, self._after = syntax.addition
        self._opening, self._closing = syntax.deletion
        self._positive, self._negative = syntax.signs
        self._before_hints = syntax.before_hints
        self._is_binary = syntax.binary
        self._is_plain = syntax.binary or syntax.signs == (b"", b"-")
        self.has_ids, self.has_hints = syntax.has_ids, syntax.has_hints
        self.deletes_by_id = syntax.deletes_by_id
        words = (*syntax.addition, *syntax.deletion, *syntax.signs, syntax.before_hints)
        self._bytes_per_number = NUMBER_BYTES + len(b"".join(words))
        #: What the last batch added and deleted.
        self.added = self.deleted = 0
        self._buffer = bytearray()
        self._out = self._buffer
        self._size = 0

    def spell(self, batch: array[int], last_id: int) -> bytes:
        return self._lines(batch, len(batch), last_id)

    def take(self, batch: Batch, last_id: int) -> bytes:
        """Spell the batch, and empty it."""
        size, batch.size = batch.size, 0
        return self._lines(batch.numbers, size, last_id)

    def _lines(self, numbers: array[int], size: int, last_id: int) -> bytes:
        self._size = self.added = self.deleted = start = 0
        is_deleting = False
        while start < size:
            hints = numbers[start + 1]
            middle = start + 2 + numbers[start]
            end = middle + max(hints, 0)
            self._reserve(end - start + 1)
            if is_deleting and not (hints < 0 and self.deletes_by_id):
                self._put(self._closing)
                is_deleting = False
            if hints >= 0:
                self.added += 1
                self._put(self._before)
                if self.has_ids:
                    self._number(last_id + self.added)
            else:
                self.deleted += 1
                if not is_deleting:
                    if self.has_ids and not self._is_binary:
                        self._number(last_id + self.added)
                    self._put(self._opening)
                    is_deleting = True
            if hints < 0 and self.deletes_by_id:
                self._number(-hints)
            else:
                for place in range(start + 2, middle):
                    self._literal(numbers[place])
            if hints >= 0:
                self._put(self._between)
                if hints and self.has_hints:
                    self._put(self._before_hints)
                    for place in range(middle, end):
                        self._number(numbers[place])
                self._put(self._after)
            start = end
        if is_deleting:
            self._put(self._closing)
        text = self._out[: self._size]
        return text if _IS_COMPILED else bytes(text)  # type: ignore[return-value]

    def _reserve(self, numbers: int) -> None:
        needed = self._size + numbers * self._bytes_per_number
        if needed > len(self._buffer):
            self._buffer = self._buffer + bytearray(needed)
            self._out = self._buffer

    def _put(self, text: bytes) -> None:
        for byte in text:
            self._out[self._size] = byte
            self._size += 1

    def _literal(self, literal: int) -> None:
        if self._is_plain:
            self._number(literal)
        elif literal > 0:
            self._put(self._positive)
            self._number(literal)
        else:
            self._put(self._negative)
            self._number(-literal)

    def _number(self, number: int) -> None:
        magnitude = -number if number < 0 else number
        if self._is_binary:
            self._pack(2 * magnitude + (number < 0))
        elif _IS_COMPILED:
            self._out[self._size] = ord("-")
            self._size += number < 0
            self._digits(magnitude)
        else:
            text = b"%d " % number
            self._buffer[self._size : self._size + len(text)] = text
            self._size += len(text)

    def _pack(self, number: int) -> None:
        """In groups of seven bits, the lowest first."""
        out, place = self._out, self._size
        while number > 127:
            out[place] = number & 127 | 128
            place += 1
            number >>= 7
        out[place] = number
        self._size = place + 1

    def _digits(self, number: int) -> None:
        """From the last to the first, with a space behind them."""
        out, pairs = self._out, _PAIRS
        place, rest = self._size + 1, number
        while rest >= 100_000_000:
            place += 8
            rest //= 100_000_000
        # A sum of comparisons has no branch that the processor could guess wrong.
        place += (rest > 9) + (rest > 99) + (rest > 999) + (rest > 9_999)
        place += (rest > 99_999) + (rest > 999_999) + (rest > 9_999_999)
        self._size = place + 1
        out[place] = ord(" ")
        while number > 9:
            pair = 2 * (number % 100)
            number //= 100
            place -= 2
            out[place], out[place + 1] = pairs[pair], pairs[pair + 1]
        if number or not rest:
            out[place - 1] = ord("0") + number
