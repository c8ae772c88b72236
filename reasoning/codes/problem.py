"""The least weight of a side's words as a pseudo-Boolean problem. docs/distance.md explains it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Objective, Problem
from xortrans.reasoning.codes.model import Side, anticommuting, independent
from xortrans.reasoning.gf2 import ones
from xortrans.writers.pb import Halves

_COLUMNS = "x1 to x{length} are the word: x(i+1) is column i, counted from 0."
_DIGITS = "\nThe variables with negative coefficients spell that overlap in binary."
_ANTICOMMUTES = "\nThe lowest digit ({parities}) says whether the word anticommutes with it."
#: For the top, the checks, the logical rows and the last constraint.
_COMMENTS = {
    "classical": (
        "The distance of a linear code: the least weight of a word other than 0.\n" + _COLUMNS,
        "Each check, in the input's order, overlaps the word evenly." + _DIGITS,
        "",
        "The word is not 0.",
    ),
    "css": (
        "The {name} distance of a CSS code: the least weight of a logical {name} operator.\n"
        + _COLUMNS,
        "Each {other} check, in the input's order, overlaps the word evenly." + _DIGITS,
        "A basis of the logical {other} operators, with their overlaps in binary." + _ANTICOMMUTES,
        "It does with one of them, so it is no product of checks.",
    ),
    "stabiliser": (
        "The distance of a stabiliser code: the least weight of a logical operator.\n"
        "x1 to x{length} are the word: x(3i+1) to x(3i+3) are X, Y and Z on qubit i, from 0.",
        "Each generator, in the input's order, anticommutes with an even number of its letters."
        "\nThe variables with negative coefficients spell that number in binary.",
        "The same numbers for a basis of the logical operators." + _ANTICOMMUTES,
        "It does with one of them, so it is no product of generators.",
    ),
    "error model": (
        "The distance of an error model: the fewest errors that flip an observable unseen.\n"
        "x1 to x{length} are the errors that can happen, with the loops unrolled.",
        "Each detector, in the order of their numbers, is flipped an even number of times."
        "\nThe variables with negative coefficients spell that number in binary.",
        "The same numbers for the observables, with the lowest digit ({parities}).",
        "One of them is flipped an odd number of times.",
    ),
}


class Overlap(NamedTuple):
    """An equality: a row's overlap with the word is the number with these binary digits."""

    row: int
    #: The lowest first. That of a check is left out, and 0 stands for it.
    digits: list[int]
    ids: Halves


def logical_rows(sides: Sequence[Side], bases: Sequence[Sequence[int]]) -> list[list[int]]:
    """For each side, rows that tell its trivial words: those overlap all of them evenly.

    `bases` has the words of each side, up to stabilisers.
    """
    side = sides[0]
    if side.kind == "css":
        return [list(basis) for basis in reversed(bases)]
    if side.kind == "stabiliser":
        return [[anticommuting(word, side.length) for word in bases[0]]]
    return [independent(side.observables, side.checks)]


class DistanceProblem:
    """Column i is the variable i + 1. A classical code has no `logicals`."""

    def __init__(self, side: Side, logicals: Sequence[int]) -> None:
        self.side = side
        self._variables = FreshVariables(side.length)
        self._inequalities: list[Inequality] = []
        self._parities = self._variables.take(len(logicals))
        self.checks = [self._state(row, 0) for row in side.checks if row]
        self.logicals = [self._state(row, y) for row, y in zip(logicals, self._parities)]
        columns = range(1, side.length + 1)
        self._inequalities.append(Inequality(tuple([(1, v) for v in self._parities or columns]), 1))
        #: The id of "the word is not trivial".
        self.nontrivial = len(self._inequalities)
        objective = Objective(tuple([(1, v) for v in columns]))
        self.problem = Problem(self._inequalities, self._variables.top, objective)

    def _state(self, row: int, parity: int) -> Overlap:
        digits = [parity, *self._variables.take(row.bit_count().bit_length() - 1)]
        number = [(-(1 << place), digit) for place, digit in enumerate(digits) if digit]
        at_least = Inequality.of([*[(1, column + 1) for column in ones(row)], *number], 0)
        self._inequalities += (at_least, at_least.reversed())
        return Overlap(row, digits, Halves(len(self._inequalities) - 1, len(self._inequalities)))

    def comments(self) -> dict[int, str]:
        """As `write_opb` takes them."""
        parities = [f"x{y}" for y in self._parities]
        fields = {
            "name": self.side.name,
            "other": "Z" if self.side.name == "X" else "X",
            "length": self.side.length,
            "parities": " to ".join(dict.fromkeys(parities[:1] + parities[-1:])),
        }
        places = (-1, 0, 2 * len(self.checks), self.nontrivial - 1)
        texts = _COMMENTS[self.side.kind]
        return {place: text.format(**fields) for place, text in zip(places, texts)}

    def assignment(self, word: int) -> set[int]:
        """The true variables of its solution."""
        true = {column + 1 for column in ones(word)}
        for row, digits, _ in [*self.checks, *self.logicals]:
            true.update([digits[place] for place in ones((row & word).bit_count())])
        return true
