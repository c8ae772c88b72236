"""The linear relaxation: what follows from inequalities if a variable may be anything from 0 to 1.

By Farkas' lemma, all that follows is one sum of the inequalities, each times a factor. HiGHS finds
the factors in floating point. They are rounded to integers, and only the exact sum is believed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from xortrans import budgets
from xortrans.problem import Inequality, Term, normalised
from xortrans.writers.pb import magnitude

#: What the least factor is rounded to. Counting arguments mostly have small integers.
PRECISIONS = (1, 12, 2**10, 2**24, 2**48)
#: A factor this much smaller than the greatest is a rounding error.
NOISE = 1e-10
REPAIR_SWEEPS = 30
#: A repair goes this much further than it must, to leave room for the next.
OVERSHOOT = 1.7


class Certificate(NamedTuple):
    """The inequalities times their `factors`, plus the terms of `weakening`, over `divisor`.

    That sum is a contradiction if `bound` is None, and else says that the cost reaches `bound`.
    """

    factors: dict[int, int]
    #: Of the sum, also with the weakening and with `divisor` times a bound on the cost.
    magnitude: int
    weakening: Sequence[Term] = ()
    divisor: int = 1
    bound: int | None = None
    #: The cost times `divisor` is at least this much plus the terms of `weakening`.
    base: int = 0
    #: The true variables of the relaxation's optimum, rounded. They may be no solution.
    guess: frozenset[int] = frozenset()


def relax(rows: Sequence[Inequality], cost: Sequence[Term], work: float) -> Certificate | None:
    """`work` bounds the simplex iterations times the rows, which is the same on every machine."""
    for place, row in enumerate(rows):
        if row.slack < 0:
            return Certificate({place: 1}, magnitude(row))
    if is_too_large(len(rows), work):
        budgets.ran_out("RELAXATION")
        return None
    if not rows or (not cost and _is_plainly_feasible(rows)):
        return None
    from xortrans.reasoning.linear.program import Program, columns_of

    program = Program(columns_of([*[row.terms for row in rows], cost]), rows, cost)
    status = program.solve(int(work / len(rows)))
    if status == "kInfeasible":
        ray = _exact(program.ray().tolist(), program.units)
        least = min(ray.values(), default=1)
        for _, factors in _roundings({place: factor / least for place, factor in ray.items()}):
            if _sum(rows, factors).slack < 0:
                return Certificate(factors, _magnitude(rows, factors))
    elif status == "kOptimal" and cost:
        duals = _exact(program.duals().tolist(), program.units, program.cost_unit)
        bounds = [_bound(rows, cost, *rounded) for rounded in _roundings(duals)]
        best = max(bounds, key=lambda certificate: certificate.bound or 0)
        return best._replace(guess=frozenset(program.true_variables()))
    elif status == "kIterationLimit":
        budgets.ran_out("RELAXATION")
    return None


def is_too_large(rows: int, work: float) -> bool:
    """An answer takes about an iteration for each row."""
    return rows**2 > 2 * work


def _is_plainly_feasible(rows: Sequence[Inequality]) -> bool:
    """Most relaxations have a point that is found at once, and need no program."""
    shares = []
    needed: dict[int, float] = {}
    for terms, degree in rows:
        total = sum([a for a, _ in terms])
        shares.append((total, share := degree / total if degree > 0 else 0))
        for _, x in terms:
            if share > needed.get(x, -1):
                needed[x] = share
    # Can each row have the same share of all its literals?
    if all(share + needed.get(-x, 0) <= 1 + NOISE for x, share in needed.items()):
        return True
    sweeps = min(REPAIR_SWEEPS, budgets.REPAIR // sum([len(terms) for terms, _ in rows]))
    if not sweeps:
        return False
    point = {s * x: (1 + s * (needed[x] - needed.get(-x, 0))) / 2 for x in needed for s in (1, -1)}
    scaled = [
        ([(a / total, x) for a, x in terms], share)
        for (terms, _), (total, share) in zip(rows, shares)
    ]
    return any(not sum([_repair(point, *row) for row in scaled]) for _ in range(sweeps))


def _repair(point: dict[int, float], terms: list[tuple[float, int]], share: float) -> bool:
    """Move the point towards a row that it violates. Returns whether there was need."""
    lack = share - sum([a * point[x] for a, x in terms])
    if lack <= NOISE:
        return False
    step = OVERSHOOT * lack / sum([a * a for a, _ in terms])
    for a, x in terms:
        point[x] = min(1, point[x] + step * a)
        point[-x] = 1 - point[x]
    return True


def _exact(factors: list[float], units: Iterable[int], scale: int = 1) -> dict[int, Fraction]:
    noise = NOISE * max(factors)
    return {
        place: Fraction(factor) * scale / unit
        for place, (factor, unit) in enumerate(zip(factors, units))
        if factor > noise
    }


def _roundings(exact: dict[int, Fraction]) -> Iterator[tuple[int, dict[int, int]]]:
    """Ever better integer factors, each after the scale that they have been multiplied by."""
    least = min(exact.values(), default=Fraction(1))
    for precision in PRECISIONS:
        scale = max(precision, round(precision / least))
        factors = {place: round(factor * scale) for place, factor in exact.items()}
        yield scale, {place: factor for place, factor in factors.items() if factor}


def _sum(rows: Sequence[Inequality], factors: dict[int, int]) -> Inequality:
    terms = [(factor * a, x) for place, factor in factors.items() for a, x in rows[place].terms]
    return Inequality.of(terms, sum([f * rows[place].degree for place, f in factors.items()]))


def _magnitude(rows: Sequence[Inequality], factors: dict[int, int]) -> int:
    return sum([factor * magnitude(rows[place]) for place, factor in factors.items()])


def _bound(
    rows: Sequence[Inequality], cost: Sequence[Term], scale: int, factors: dict[int, int]
) -> Certificate:
    terms, degree = _sum(rows, factors)
    lacking, constant = normalised(
        [*[(scale * a, x) for a, x in cost], *[(-a, x) for a, x in terms]]
    )
    base = degree + constant
    largest = 2 * (_magnitude(rows, factors) + scale * sum([a for a, _ in cost]))
    return Certificate(factors, largest, lacking, scale, -(-base // scale), base)
