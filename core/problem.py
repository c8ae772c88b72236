"""A pseudo-Boolean problem, as an OPB file states it."""

from __future__ import annotations

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

#: A coefficient and a literal.
Term = tuple[int, int]


class Inequality(NamedTuple):
    """The terms sum to at least `degree`. Coefficients are positive, and no variable repeats."""

    terms: tuple[Term, ...]
    degree: int

    @classmethod
    def of(cls, terms: Iterable[Term], degree: int) -> Inequality:
        """Normalise: coefficients may have either sign, and variables may repeat."""
        normal, constant = normalised(terms)
        return cls(normal, degree - constant)

    @property
    def slack(self) -> int:
        """How much weight may be false."""
        return sum([coefficient for coefficient, _ in self.terms]) - self.degree

    def reversed(self) -> Inequality:
        """The same terms sum to at most `degree`."""
        return Inequality(tuple([(a, -x) for a, x in self.terms]), self.slack)

    def holds(self, true: Container[int]) -> bool:
        """Whether the assignment with these true variables satisfies it."""
        return weight(self.terms, true) >= self.degree


#: An inequality, after its id in a proof.
Numbered = tuple[int, Inequality]


class Objective(NamedTuple):
    """The sum to minimise. Coefficients are positive, and no variable repeats."""

    terms: tuple[Term, ...]
    constant: int = 0
    #: Whether the file says `max:`, so that this sum is the negation of the user's.
    negated: bool = False

    def value(self, true: Container[int]) -> int:
        return weight(self.terms, true) + self.constant


@dataclass(eq=False)
class Problem:
    """Inequality i has the id i + 1 in a proof. An equality is two: `>=` and then `<=`."""

    inequalities: list[Inequality]
    #: The highest variable.
    variables: int
    objective: Objective | None = None
    #: The file's names, for the variables that it does not call `x` and their number.
    names: dict[int, str] = field(default_factory=dict)
    source: str = ""
    #: The id of the first inequality of each constraint that has a label such as `@name`.
    labels: dict[str, int] = field(default_factory=dict)
    #: The file's own names, where VeriPB cannot read them and `names` has others in their place.
    replaced_names: dict[int, str] = field(default_factory=dict)

    def used_variables(self) -> list[int]:
        sums = [terms for terms, _ in self.inequalities]
        sums.append(self.objective.terms if self.objective else ())
        return sorted({abs(x) for terms in sums for _, x in terms})

    def name(self, variable: int) -> str:
        return self.names.get(variable) or f"x{variable}"

    def given_name(self, variable: int) -> str:
        """The name that the user knows, where `name` is that of the proof."""
        return self.replaced_names.get(variable) or self.name(variable)


def normalised(terms: Iterable[Term]) -> tuple[tuple[Term, ...], int]:
    """The same sum as positive terms over distinct variables, and a constant."""
    signed: dict[int, int] = {}
    constant = 0
    for a, x in terms:
        if x < 0:
            constant += a
            a, x = -a, -x
        signed[x] = signed.get(x, 0) + a
    constant += sum([a for a in signed.values() if a < 0])
    return tuple([(a, x) if a > 0 else (-a, -x) for x, a in signed.items() if a]), constant


def weight(terms: Iterable[Term], true: Container[int]) -> int:
    return sum([coefficient for coefficient, x in terms if (abs(x) in true) == (x > 0)])
