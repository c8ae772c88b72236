"""Witnesses for `dom`: a change of the word, completed by what it does to the digits.

A symmetry of the code is none of its problem: it maps a logical operator to a sum of others and of
checks. So the witness maps such a row's own variables to new ones, which are defined as the binary
digits of the image's overlap. The other constraints' images are then sums of XORs. Adding a
stabiliser to the word changes the overlaps too, and is completed in the same way.
"""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.fresh import FreshVariables
from xortrans.reasoning.codes.model import RowSums
from xortrans.reasoning.codes.problem import DistanceProblem, Overlap
from xortrans.reasoning.gf2 import ones
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.writers.expression import cited, unit_axioms
from xortrans.writers.pb import PbWriter


class Witnesses:
    """Each public method derives the images of the problem's constraints, and returns a witness."""

    def __init__(self, stated: DistanceProblem) -> None:
        self._checks, self._logicals = stated.checks, stated.logicals
        self._stated = {own.row: own for own in [*self._checks, *self._logicals]}
        self._columns = {row: ones(row) for row in self._stated}
        self._check_sums = RowSums([own.row for own in self._checks])
        #: About how many numbers `permuting` writes.
        self.work = sum(map(int.bit_count, self._stated)) + len(self._checks) * len(self._logicals)

    def permuting(
        self, symmetry: Permutation, out: PbWriter, variables: FreshVariables
    ) -> Permutation:
        witness = dict(symmetry)
        images = []
        for own in [*self._checks, *self._logicals]:
            moved = sorted([symmetry.get(c + 1, c + 1) for c in self._columns[own.row]])
            row = sum([1 << v - 1 for v in moved])
            if (image := self._stated.get(row)) is None:
                image = _defined(row, moved, len(own.digits), out, variables)
                if not own.digits[0]:
                    _show_even(image, _summands(row, self._checks, self._check_sums), out)
            witness.update([(v, w) for v, w in zip(own.digits, image.digits) if v and v != w])
            images.append(image)
        if self._logicals:
            self._show_some_odd(images[len(self._checks) :], out)
        return witness

    def adding(self, stabiliser: int, out: PbWriter, variables: FreshVariables) -> Permutation:
        witness = {column + 1: -column - 1 for column in ones(stabiliser)}
        for own in [*self._checks, *self._logicals]:
            if own.row & stabiliser:
                literals = [witness.get(c + 1, c + 1) for c in self._columns[own.row]]
                image = _defined(own.row, literals, len(own.digits), out, variables)
                if own.digits[0]:
                    _clause([own, image], out)
                else:
                    _show_even(image, [own], out)
                witness.update([(v, w) for v, w in zip(own.digits, image.digits) if v])
        out.add([witness.get(own.digits[0], own.digits[0]) for own in self._logicals])
        return witness

    def _show_some_odd(self, images: list[Overlap], out: PbWriter) -> None:
        """Each logical operator is a sum of images and checks. If it is odd, so is an image."""
        overlaps = [*self._checks, *images]
        sums = RowSums([own.row for own in overlaps])
        for own in self._logicals:
            if own not in images:
                _clause([own, *_summands(own.row, overlaps, sums)], out)
        out.add([image.digits[0] for image in images])


def _defined(
    row: int, literals: Sequence[int], count: int, out: PbWriter, variables: FreshVariables
) -> Overlap:
    digits = list(variables.take(count))
    return Overlap(row, digits, out.define_digits([(1, x) for x in literals], digits))


def _show_even(image: Overlap, summands: list[Overlap], out: PbWriter) -> None:
    """The image of a check is a sum of checks, and so loses its lowest digit."""
    unit = _clause([image, *summands], out)
    lower, upper = image.ids
    out.derive_all([cited(lower) + unit_axioms([image.digits[0]]), cited(upper) + unit])


def _summands(row: int, overlaps: list[Overlap], sums: RowSums) -> list[Overlap]:
    places = sums.places(row)
    assert places is not None, "the permutation is no symmetry of the code"
    return [overlaps[place] for place in places]


def _clause(overlaps: list[Overlap], out: PbWriter) -> int:
    """Of rows that sum to 0: if the first one's lowest digit is 1, so is that of another."""
    first, *others = [own.digits[0] for own in overlaps]
    lower, upper = zip(*[own.ids for own in overlaps])
    return out.rounded(lower, upper, (-first, *filter(None, others)), ())
