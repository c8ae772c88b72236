"""The loops over every literal of a formula that is being read."""

from __future__ import annotations

from typing import Any

from xortrans import limits
from xortrans.xor import Clause, Xor

#: Variables up to this get shared objects, however few numbers have been read.
ALWAYS_SHARED = 1 << 16


class Constraints:
    """Clauses and XORs, gathered from the numbers of a DIMACS file.

    All occurrences of a literal share one `int` object, which halves a formula's memory.
    """

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self.xors: list[Xor] = []
        #: Literal x is at 2x, and -x at 2x + 1. The table grows no faster than the file.
        self._shared: list[int | None] = []
        self._numbers_read = 0

    def take(self, numbers: list[Any]) -> bool:
        """Take constraints that each end with 0. An XOR starts with None.

        If one is empty, unfinished or past a limit, none is taken, and the result is False.
        """
        self._numbers_read += len(numbers)
        clause_count, xor_count = len(self.clauses), len(self.xors)
        try:
            if self._split(numbers, limits.MAX_VARIABLE, limits.MAX_WIDTH):
                return True
        except OverflowError:
            pass
        del self.clauses[clause_count:], self.xors[xor_count:]
        return False

    def _split(self, numbers: list[Any], highest: int, widest: int) -> bool:
        shared = self._shared
        start = 0
        for end in range(len(numbers)):
            number = numbers[end]
            if number is None:
                if end != start:
                    return False
                continue
            literal = number
            if literal == 0:
                if end == start or end - start > widest:
                    return False
                if numbers[start] is None:
                    self.xors.append(_xor_of(numbers[start + 1 : end]))
                else:
                    self.clauses.append(tuple(numbers[start:end]))
                start = end + 1
                continue
            if literal > highest or literal < -highest:
                return False
            place = 2 * literal if literal > 0 else 1 - 2 * literal
            if place >= len(shared):
                if place > 2 * (ALWAYS_SHARED + self._numbers_read):
                    continue
                shared.extend([None] * (place + 1024 - len(shared)))
            if shared[place] is None:
                shared[place] = number
            else:
                numbers[end] = shared[place]
        return start == len(numbers)


def _xor_of(literals: list[int]) -> Xor:
    """The literals sum to 1."""
    parity = 1
    for place in range(len(literals)):
        literal = literals[place]
        if literal < 0:
            literals[place] = -literal
            parity ^= 1
    literals.sort()
    xor = tuple.__new__(Xor, (tuple(literals), parity))
    return xor if is_normal(xor) else Xor.of(literals, parity)


def is_normal(xor: Any) -> bool:
    """Whether it is an `Xor` as `Xor.of` gives them."""
    if type(xor) is not Xor:
        return False
    variables = xor[0]
    if type(variables) is not tuple or type(xor[1]) is not int or xor[1] not in (0, 1):
        return False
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
