"""XOR constraints and their direct encoding."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

Clause = tuple[int, ...]
Item = TypeVar("Item", bound=Hashable)

#: Makes an `Xor` in half the time of its own constructor.
_new_tuple = tuple.__new__


class Xor(NamedTuple):
    """The sum of `variables` modulo 2 is `parity`. Build one with `Xor.of`.

    >>> print(Xor.of([1, 2, 3], 0) ^ Xor.of([2, -3, 4], 0))
    1 4 = 1
    """

    variables: tuple[int, ...]
    parity: int

    @classmethod
    def of(cls, literals: Iterable[int], parity: int) -> Xor:
        """Normalise: a negative literal flips the parity, and a repeated variable cancels."""
        given = tuple(literals)
        if is_ascending(given):
            return _new_tuple(cls, (given, parity & 1))
        variables = sorted([abs(literal) for literal in given])
        if not is_ascending(tuple(variables)):
            variables = sorted(odd(variables))
        negations = len([literal for literal in given if literal < 0])
        return _new_tuple(cls, (tuple(variables), (parity ^ negations) & 1))

    def __xor__(self, other: Xor) -> Xor:
        return total((self, other))

    def __str__(self) -> str:
        return " ".join([*map(str, self.variables), "=", str(self.parity)])

    def clauses(self) -> Iterator[Clause]:
        """The direct encoding: one clause for each assignment of the wrong parity."""
        return encode(self.variables, self.parity)

    def implies(self, clause: Iterable[int]) -> bool:
        """Whether every assignment that satisfies this XOR satisfies the clause."""
        literals = set(clause)
        true = 0
        for variable in self.variables:
            if variable not in literals:
                if -variable not in literals:
                    return is_tautology(literals)
                true += 1
        return true & 1 != self.parity or is_tautology(literals)


NOTHING = Xor((), 0)
CONTRADICTION = Xor((), 1)


def is_ascending(variables: tuple[int, ...]) -> bool:
    """Whether they are positive, and each is larger than the one before."""
    previous = 0
    for variable in variables:
        if variable <= previous:
            return False
        previous = variable
    return True


def total(xors: Iterable[Xor]) -> Xor:
    variables: set[int] = set()
    parity = 0
    for own, own_parity in xors:
        for variable in own:
            if variable in variables:
                variables.remove(variable)
            else:
                variables.add(variable)
        parity ^= own_parity
    return _new_tuple(Xor, (tuple(sorted(variables)), parity))


def odd(items: Iterable[Item]) -> list[Item]:
    """The items that occur an odd number of times, in a reproducible order."""
    items = list(items)
    if len(set(items)) == len(items):
        return items
    kept: dict[Item, None] = {}
    for item in items:
        if item in kept:
            del kept[item]
        else:
            kept[item] = None
    return list(kept)


def is_tautology(literals: set[int]) -> bool:
    for literal in literals:  # noqa: SIM110 (a generator is not compiled)
        if literal < 0 and -literal in literals:
            return True
    return False


def clause_count(width: int, parity: int = 1) -> int:
    """The length of a direct encoding."""
    return 1 << (width - 1) if width else parity


def violation(index: int, parity: int) -> int:
    """The assignment that clause `index` of a direct encoding rules out; bit i is variable i.

    The parity fixes the lowest bit, so `assignment >> 1` is the index again.
    """
    return index << 1 | (index.bit_count() ^ parity ^ 1) & 1


def ruling_out(variables: Sequence[int], assignment: int) -> Clause:
    return tuple([-v if assignment >> i & 1 else v for i, v in enumerate(variables)])


def ruled_out(variables: tuple[int, ...], clause: Sequence[int]) -> int:
    """The inverse of `ruling_out`, for literals in any order.

    It is -1 unless the clause has each of the variables once and no other, and they are few.
    """
    if len(clause) != len(variables) or len(variables) > 60:
        return -1
    assignment = met = 0
    beyond = 1
    for literal in clause:
        variable = abs(literal)
        bit = 1
        for other in variables:
            if other == variable:
                break
            bit <<= 1
        met |= bit
        beyond <<= 1
        if literal < 0:
            assignment |= bit
    return assignment if met + 1 == beyond else -1


def encode(variables: Sequence[int], parity: int) -> Iterator[Clause]:
    for index in range(clause_count(len(variables), parity)):
        yield ruling_out(variables, violation(index, parity))
