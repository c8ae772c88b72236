"""The least weight of a side's words as a pseudo-Boolean problem. docs/distance.md explains it.

A symmetry of the code is none of this problem: it maps a logical operator to a sum of others and of
checks. So the witness of `dom` maps such a row's own variables to new ones, which are defined as
the binary digits of the image's overlap. The other constraints' images are then sums of XORs.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Objective, Problem
from xortrans.reasoning.codes.model import Side, support
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.reasoning.xors.gauss import Echelon
from xortrans.writers.pb import PbWriter, axioms
from xortrans.xor import Xor


class _Row(NamedTuple):
    """An equality: the XOR's variables sum to the number with these binary digits."""

    xor: Xor
    #: The lowest first. That of a check is left out, and 0 stands for it.
    digits: list[int]
    #: The id of the half `>=`, which that of `<=` follows.
    id: int


class DistanceProblem:
    """`logicals` are a basis of the other side's logical operators. A classical code has none."""

    def __init__(self, side: Side, logicals: Sequence[int]) -> None:
        self.side = side
        self._variables = FreshVariables(side.length)
        self._inequalities: list[Inequality] = []
        self._parities = self._variables.take(len(logicals))
        self._checks = [self._state(row, 0) for row in side.checks if row]
        self._logicals = [self._state(row, y) for row, y in zip(logicals, self._parities)]
        self._stated = {row.xor: row for row in [*self._checks, *self._logicals]}
        #: About how many numbers `completed` writes.
        self.work = sum([len(xor.variables) for xor in self._stated])
        self.work += len(self._checks) * len(self._logicals)
        columns = range(1, side.length + 1)
        self._inequalities.append(Inequality(tuple([(1, v) for v in self._parities or columns]), 1))
        objective = Objective(tuple([(1, v) for v in columns]))
        self.problem = Problem(self._inequalities, self._variables.top, objective)

    def _state(self, word: int, parity: int) -> _Row:
        xor = Xor(tuple([column + 1 for column in support(word)]), 0)
        digits = [parity, *self._variables.take(word.bit_count().bit_length() - 1)]
        number = [(-(1 << place), digit) for place, digit in enumerate(digits) if digit]
        at_least = Inequality.of([*[(1, v) for v in xor.variables], *number], 0)
        self._inequalities += (at_least, at_least.reversed())
        return _Row(xor, digits, len(self._inequalities) - 1)

    def comments(self) -> dict[int, str]:
        """As `write_opb` takes them."""
        name, length, last = self.side.name, self.side.length, len(self._inequalities) - 1
        other = "Z" if name == "X" else "X"
        top = (
            f"The {name} distance of a CSS code: the least weight of a logical {name} operator."
            if name
            else "The distance of a linear code: the least weight of a word other than 0."
        )
        comments = {-1: f"{top}\nx1 to x{length} are the word: x(i+1) is column i, counted from 0."}
        comments[0] = (
            f"Each {f'{other} ' * bool(name)}check, in the input's order, overlaps the word evenly."
            "\nThe variables with negative coefficients spell that overlap in binary."
        )
        if not name:
            return comments | {last: "The word is not 0."}
        parities = f"x{self._parities[0]}" + f" to x{self._parities[-1]}" * (
            len(self._logicals) > 1
        )
        comments[2 * len(self._checks)] = (
            f"A basis of the logical {other} operators, with their overlaps in binary.\n"
            f"The lowest digit ({parities}) says whether the word anticommutes with the operator."
        )
        return comments | {last: "It does with one of them, so it is no product of checks."}

    def assignment(self, word: int) -> set[int]:
        """The true variables of its solution."""
        true = {column + 1 for column in support(word)}
        for xor, digits, _ in [*self._checks, *self._logicals]:
            overlap = len(true.intersection(xor.variables))
            true.update([d for place, d in enumerate(digits) if overlap >> place & 1])
        return true

    def completed(
        self, symmetry: Permutation, out: PbWriter, variables: FreshVariables
    ) -> Permutation:
        witness = dict(symmetry)
        images = []
        for row in [*self._checks, *self._logicals]:
            xor = Xor.of([symmetry.get(v, v) for v in row.xor.variables], 0)
            if (image := self._stated.get(xor)) is None:
                digits = list(variables.take(len(row.digits)))
                image = _Row(xor, digits, out.digits([(1, v) for v in xor.variables], digits) - 1)
                if not row.digits[0]:
                    self._show_even(image, out)
            witness.update([(v, w) for v, w in zip(row.digits, image.digits) if v and v != w])
            images.append(image)
        if self._logicals:
            self._show_some_odd(images[len(self._checks) :], out)
        return witness

    @cached_property
    def _echelon(self) -> Echelon:
        return Echelon([row.xor for row in self._checks])

    def _show_even(self, image: _Row, out: PbWriter) -> None:
        """The image of a check is a sum of checks, and so loses its lowest digit."""
        summands = _summands(image.xor, self._checks, self._echelon)
        unit = _clause([image, *summands], out)
        out.derive([f"{image.id}{axioms([(1, image.digits[0])])}", f"{image.id + 1} {unit} +"])

    def _show_some_odd(self, images: list[_Row], out: PbWriter) -> None:
        """Each logical operator is a sum of images and checks. If it is odd, so is an image."""
        rows = [*self._checks, *images]
        echelon = Echelon([row.xor for row in rows])
        for row in self._logicals:
            if row not in images:
                _clause([row, *_summands(row.xor, rows, echelon)], out)
        out.add([image.digits[0] for image in images])


def _summands(xor: Xor, rows: list[_Row], echelon: Echelon) -> list[_Row]:
    indices = echelon.express(xor)
    assert indices is not None, "the permutation is no symmetry of the code"
    return [rows[index] for index in indices]


def _clause(rows: list[_Row], out: PbWriter) -> int:
    """Of rows that sum to 0: if the first one's lowest digit is 1, so is that of another."""
    clause = (-rows[0].digits[0], *[row.digits[0] for row in rows[1:] if row.digits[0]])
    return out.rounded([row.id for row in rows], [row.id + 1 for row in rows], clause, ())
