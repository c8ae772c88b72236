"""Pseudo-Boolean constraints, and the operations of cutting planes."""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable, Mapping
from itertools import tee
from typing import NamedTuple

#: The image of each mapped literal, of both signs. An image is a literal, TRUE or -TRUE.
Witness = Mapping[int, int]
TRUE = 1 << 60


class Constraint(NamedTuple):
    """The weighted sum of the literals is at least `degree`. Weights are positive."""

    weights: dict[int, int]
    degree: int

    @classmethod
    def of(cls, terms: Iterable[tuple[int, int]], degree: int) -> Constraint:
        """From pairs of a literal and a weight of any sign."""
        return cls({}, degree).absorb(terms, 0)

    def absorb(self, terms: Iterable[tuple[int, int]], degree: int) -> Constraint:
        """The sum with another constraint. It takes over these weights, so long sums are linear."""
        weights = self.weights
        for literal, weight in terms:
            if weight < 0:
                literal, weight, degree = -literal, -weight, degree - weight
            opposite = weights.pop(-literal, 0)
            degree -= min(weight, opposite)
            if weight > opposite:
                weights[literal] = weights.get(literal, 0) + weight - opposite
            elif weight < opposite:
                weights[-literal] = opposite - weight
        return Constraint(weights, self.degree + degree)

    def times(self, factor: int) -> Constraint:
        return Constraint({x: w * factor for x, w in self.weights.items()}, self.degree * factor)

    def divided(self, divisor: int) -> Constraint:
        weights = {literal: -(-weight // divisor) for literal, weight in self.weights.items()}
        return Constraint(weights, -(-self.degree // divisor))

    def saturated(self) -> Constraint:
        degree = self.degree
        capped = {x: min(weight, degree) for x, weight in self.weights.items() if degree > 0}
        return Constraint(capped, degree)

    def negated(self) -> Constraint:
        weights = {-literal: weight for literal, weight in self.weights.items()}
        return Constraint(weights, sum(weights.values()) - self.degree + 1)

    def under(self, witness: Witness) -> Constraint:
        terms = [(witness.get(x, x), weight) for x, weight in self.weights.items()]
        weights, degree = Constraint.of(terms, self.degree)
        weights.pop(-TRUE, 0)
        return Constraint(weights, degree - weights.pop(TRUE, 0))

    def implies(self, other: Constraint) -> bool:
        """Whether literal axioms and one saturation lead to `other`."""
        if other.degree <= 0 or self.slack < 0:
            return True
        lost = 0
        for literal, weight in self.weights.items():
            kept = other.weights.get(literal, 0)
            if kept < weight and kept < other.degree:
                lost += weight - kept
        return other.degree <= self.degree - lost

    def holds(self, true: Container[int]) -> bool:
        """Whether these true literals satisfy it, whatever the other variables are."""
        return sum([weight for x, weight in self.weights.items() if x in true]) >= self.degree

    @property
    def content(self) -> Hashable:
        return frozenset(self.weights.items()), self.degree

    @property
    def slack(self) -> int:
        return sum(self.weights.values()) - self.degree


def making_true(literals: Iterable[int]) -> Witness:
    return {sign * literal: sign * TRUE for literal in literals for sign in (1, -1)}


def propagate_in_turn(constraints: Iterable[Constraint]) -> bool:
    """Whether these constraints alone propagate to a conflict. In a good order, one pass does."""
    false: set[int] = set()
    size = -1
    while size < len(false):
        size = len(false)
        constraints, turn = tee(constraints)
        for weights, degree in turn:
            free = [x for x in weights if x not in false]
            slack = sum([weights[x] for x in free]) - degree
            if slack < 0:
                return True
            false.update([-x for x in free if weights[x] > slack])
    return False
