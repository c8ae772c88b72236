"""The loops over every literal of a formula that is being read."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from xortrans import limits
from xortrans.xor import Clause, Xor

#: Variables up to this get shared objects, however few numbers have been read.
ALWAYS_SHARED = 1 << 16
ZERO, NINE, MINUS, SPACE, TAB, NEWLINE, X = b"09- \t\nx"
_new = tuple.__new__


class Constraints:
    """Clauses and XORs, gathered from the lines of a DIMACS file.

    All occurrences of a literal share one `int` object, which halves a formula's memory.
    """

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.xors: list[Xor] = []
        #: Literal x is at 2x, and -x at 2x + 1. The table grows no faster than the file.
        self._shared: list[int | None] = []
        self._bytes_read = 0

    def take(self, data: bytes, start: int) -> int:
        """Take plain clauses and `x` lines from this line on. Returns where the first other starts.

        That line has anything else, or a constraint that is empty, unfinished or too large.
        """
        highest, widest = limits.MAX_VARIABLE, limits.MAX_WIDTH
        clause_count, xor_count = len(self.clauses), len(self.xors)
        literals: list[int] = []
        number = 0
        in_number = is_negative = is_xor = False
        for place in range(start, len(data)):
            byte = data[place]
            if ZERO <= byte <= NINE:
                number, in_number = 10 * number + byte - ZERO, True
                if number > highest:
                    break
                continue
            if byte == MINUS and not (in_number or is_negative):
                is_negative = True
                continue
            if byte == X and place == start:
                is_xor = True
                continue
            if byte not in (SPACE, NEWLINE, TAB) or (is_negative and not number):
                break
            if number:
                literals.append(self._shared_literal(number, is_negative))
            elif in_number:
                if not 0 < len(literals) <= widest:
                    break
                if is_xor:
                    self.xors.append(_xor_of(literals))
                else:
                    self.clauses.append(tuple(literals))
                literals, is_xor = [], False
            number, in_number, is_negative = 0, False, False
            if byte == NEWLINE and not (literals or is_xor):
                self._bytes_read += place - start
                start, clause_count, xor_count = place + 1, len(self.clauses), len(self.xors)
        del self.clauses[clause_count:], self.xors[xor_count:]
        return start

    def _shared_literal(self, variable: int, is_negative: bool) -> Any:
        place = 2 * variable + is_negative
        if place >= len(self._shared):
            if variable > ALWAYS_SHARED + self._bytes_read:
                return -variable if is_negative else variable
            self._shared.extend([None] * (place + 1024 - len(self._shared)))
        if self._shared[place] is None:
            self._shared[place] = -variable if is_negative else variable
        return self._shared[place]


def _xor_of(literals: list[int]) -> Xor:
    """The literals sum to 1."""
    parity = 1
    for place in range(len(literals)):
        literal = literals[place]
        if literal < 0:
            literals[place] = -literal
            parity ^= 1
    literals.sort()
    variables = tuple(literals)
    return _new(Xor, (variables, parity)) if _is_rising(variables) else Xor.of(variables, parity)


def normal_xors(xors: Iterable[Any]) -> list[Xor]:
    """Each as `Xor.of` gives it. One that is so already is not copied."""
    normal = []
    for xor in xors:
        variables, parity = xor
        is_typed = type(xor) is Xor and type(variables) is tuple and type(parity) is int
        is_normal = is_typed and parity in (0, 1) and _is_rising(variables)
        normal.append(xor if is_normal else Xor.of(variables, parity))
    return normal


def _is_rising(variables: Clause) -> bool:
    before = 0
    for variable in variables:
        if variable <= before:
            return False
        before = variable
    return True


def highest_variable(clauses: list[Clause]) -> int:
    """It is -1 if a literal is 0. A literal of over 63 bits may raise `OverflowError`."""
    highest = lowest = 0
    for clause in clauses:
        for literal in clause:
            if literal > highest:
                highest = literal
            elif literal < lowest:
                lowest = literal
            elif literal == 0:
                return -1
    return max(highest, -lowest)


def has_variables(clauses: list[Clause], wanted: int, highest: int) -> bool:
    """Whether they have at least this many distinct variables, none above `highest`."""
    if sum(map(len, clauses)) < wanted:
        return False
    is_seen = bytearray(highest + 1)
    for clause in clauses:
        for literal in clause:
            if not is_seen[abs(literal)]:
                is_seen[abs(literal)] = True
                wanted -= 1
        if wanted <= 0:
            break
    return wanted <= 0
