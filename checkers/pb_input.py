"""A formula or a problem, as the constraints that a PB proof starts from."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.checkers import Rejected
from xortrans.checkers.constraints import Constraint
from xortrans.formula import Formula
from xortrans.problem import Problem


def input_constraints(formula: Formula | Problem) -> list[Constraint]:
    if isinstance(formula, Formula):
        return [Constraint.of(dict.fromkeys(clause, 1).items(), 1) for clause in formula]
    return [
        Constraint.of([(x, weight) for weight, x in terms], degree)
        for terms, degree in formula.inequalities
    ]


def input_solution(original: list[Constraint], literals: Iterable[int]) -> set[int]:
    """These literals, which must satisfy the input whatever the other variables are."""
    true = set(literals)
    if any(-x in true for x in true) or not all(c.holds(true) for c in original):
        raise Rejected("the solution does not satisfy the input")
    return true
