"""Gauss-Jordan elimination as an external propagator of CaDiCaL.

Each row has a basic variable that no other row has. When it is assigned, a free variable of the
row takes its place (Han and Jiang, "When Boolean Satisfiability Meets Gaussian Elimination in a
Simplex Way"). So every literal that the XORs imply shows as a row with one free variable, and
backtracking undoes nothing. A reason clause is made only when the solver asks for it, as in Gocht
and Nordström's Algorithm 2. The clause tells its XOR, so rows carry no history.

A row is `words` machine words. Column 0 is a constant 1, so a row holds if it has an even number
of true columns.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence

from xortrans.xor import Clause

#: A tick is a look at one word of a row. A callback takes as long as this many.
CALL_TICKS = 100
REPORTED_TICKS = 2_000_000
#: They have names so that they can have a C type. A long literal is compiled as a Python object.
LOW_BITS, LOW_PAIRS, LOW_NIBBLES = 0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F


def _zeros(count: int) -> array[int]:
    return array("Q", bytes(8 * count))


def _bit(column: int) -> int:
    one = 1
    return one << (column & 63)


def _ones(word: int) -> int:
    word -= word >> 1 & LOW_BITS
    word = (word & LOW_PAIRS) + (word >> 2 & LOW_PAIRS)
    word = word + (word >> 4) & LOW_NIBBLES
    word += word >> 8
    word += word >> 16
    return word + (word >> 32) & 127


def _lowest(word: int) -> int:
    return _ones((word ^ word - 1) >> 1)


class GaussJordan:
    """Each row is its variables, of which the last is basic, and its parity.

    The methods without an underscore are PySAT's callbacks. Now and then `report` hears `ticks`.
    """

    def __init__(
        self,
        variables: Sequence[int],
        rows: Sequence[tuple[Clause, int]],
        report: Callable[[int], None],
    ) -> None:
        self._report = report
        self.ticks = self._reported = 0
        self._variable = array("q", [0, *variables])
        self._column = array("q", bytes(8 * max(variables) + 8))
        width, self._height = len(self._variable), len(rows)
        self._words = words = width // 64 + 1
        self._rows = _zeros(words * len(rows))
        self._free, self._true = _zeros(words), _zeros(words)
        self._true[0] = 1
        for column, variable in enumerate(variables, 1):
            self._column[variable] = column
            self._free[column >> 6] |= _bit(column)
        for index, (own, parity) in enumerate(rows):
            self._rows[index * words] = parity
            for variable in own:
                column = self._column[variable]
                self._rows[index * words + (column >> 6)] |= _bit(column)
        self._basic = array("q", [self._column[own[len(own) - 1]] for own, _ in rows])
        #: For each row, another column that was free when we last looked.
        self._watched = array("q", bytes(8 * len(rows)))
        #: The rows that hold come first in `_order`, and need no look until the solver backtracks.
        self._order, self._settled = array("q", range(len(rows))), 0
        self._trail, self._assigned = array("q", bytes(8 * width)), 0
        self._levels: list[tuple[int, int]] = []
        #: For each literal, the row that implied it and the true columns at that time.
        self._causes = _zeros(4 * words * width)
        self._changed = True
        self._conflict: list[int] = []

    def on_assignment(self, literal: int, is_fixed: int) -> None:
        self.ticks += CALL_TICKS
        column = self._column[abs(literal)]
        if self._is_free(column):
            self._free[column >> 6] ^= _bit(column)
            if literal > 0:
                self._true[column >> 6] |= _bit(column)
            self._trail[self._assigned] = column
            self._assigned += 1
            self._changed = True

    def on_new_level(self) -> None:
        self._levels.append((self._assigned, self._settled))

    def on_backtrack(self, level: int) -> None:
        if level < len(self._levels):
            assigned, self._settled = self._levels[level]
            for place in range(assigned, self._assigned):
                column = self._trail[place]
                self._free[column >> 6] |= _bit(column)
                self._true[column >> 6] &= ~_bit(column)
            self._assigned, self._changed = assigned, True
            del self._levels[level:]

    def decide(self) -> int:
        return 0

    def propagate(self) -> list[int]:
        literals: list[int] = []
        self.ticks += CALL_TICKS
        if self.ticks > self._reported + REPORTED_TICKS:
            self._reported = self.ticks
            self._report(self.ticks)
        if not self._changed:
            return literals
        self.ticks += 2 * (self._height - self._settled)
        self._changed = False
        false = self._renew_basis()
        if false >= 0:
            # A literal that is already false makes its reason the conflict.
            return [self._imply(false)]
        for place in range(self._settled, self._height):
            row = self._order[place]
            watched = self._watched[row]
            if not (self._is_free(watched) and self._has(row, watched)):
                self._watched[row] = self._other_free(row)
                if not self._watched[row]:
                    literals.append(self._imply(row))
        return literals

    def provide_reason(self, literal: int) -> list[int]:
        own = self._column[abs(literal)]
        start = 2 * self._words * (2 * own + (literal < 0))
        clause = [literal]
        self.ticks += CALL_TICKS
        for word in range(self._words):
            rest, true = self._causes[start + word], self._causes[start + self._words + word]
            while rest:
                column = 64 * word + _lowest(rest)
                rest &= rest - 1
                if column and column != own:
                    variable = self._variable[column]
                    clause.append(-variable if true & _bit(column) else variable)
        return clause

    def check_model(self, model: list[int]) -> bool:
        self.on_new_level()
        for literal in model:
            self.on_assignment(literal, 0)
        false = self._renew_basis()
        if false >= 0:
            self._conflict = self.provide_reason(self._imply(false))
        self.on_backtrack(len(self._levels) - 1)
        return false < 0

    def has_clause(self) -> bool:
        return bool(self._conflict)

    def add_clause(self) -> list[int]:
        clause, self._conflict = self._conflict, []
        return clause

    def _renew_basis(self) -> int:
        """Give each row that has a free variable a free basic one. Returns a false row, or -1."""
        false, shortest = -1, len(self._variable) + 1
        for place in range(self._settled, self._height):
            row = self._order[place]
            if self._is_free(self._basic[row]):
                continue
            if column := self._other_free(row):
                self._pivot(row, column)
            elif not self._is_odd(row):
                self._order[place], self._order[self._settled] = self._order[self._settled], row
                self._settled += 1
            elif self._length(row) < shortest:
                false, shortest = row, self._length(row)
        return false

    def _pivot(self, row: int, column: int) -> None:
        self._basic[row], self._watched[row] = column, 0
        words = self._words
        self.ticks += self._height - self._settled
        for place in range(self._settled, self._height):
            other = self._order[place]
            if other != row and self._has(other, column):
                self.ticks += words
                for word in range(words):
                    self._rows[other * words + word] ^= self._rows[row * words + word]

    def _imply(self, row: int) -> int:
        """The literal of the basic variable that makes the row hold. The row is kept for it."""
        column, words = self._basic[row], self._words
        is_negative = self._is_odd(row) == (self._true[column >> 6] & _bit(column) != 0)
        start = 2 * words * (2 * column + is_negative)
        for word in range(words):
            self._causes[start + word] = self._rows[row * words + word]
            self._causes[start + words + word] = self._true[word]
        return -self._variable[column] if is_negative else self._variable[column]

    def _other_free(self, row: int) -> int:
        """A free column of the row that is not basic, or 0."""
        basic = self._basic[row]
        self.ticks += self._words
        for word in range(self._words):
            free = self._rows[row * self._words + word] & self._free[word]
            if word == basic >> 6:
                free &= ~_bit(basic)
            if free:
                return 64 * word + _lowest(free)
        return 0

    def _is_free(self, column: int) -> bool:
        return self._free[column >> 6] & _bit(column) != 0

    def _has(self, row: int, column: int) -> bool:
        return self._rows[row * self._words + (column >> 6)] & _bit(column) != 0

    def _is_odd(self, row: int) -> bool:
        true = 0
        for word in range(self._words):
            true ^= self._rows[row * self._words + word] & self._true[word]
        return _ones(true) & 1 == 1

    def _length(self, row: int) -> int:
        length = 0
        for word in range(self._words):
            length += _ones(self._rows[row * self._words + word])
        return length
