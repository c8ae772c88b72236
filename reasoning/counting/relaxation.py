"""The linear relaxation: what follows from inequalities if a variable may be anything from 0 to 1.

By Farkas' lemma, all that follows is one sum of the inequalities, each times a factor. HiGHS finds
the factors in floating point. They are rounded to integers, and only the exact sum is believed.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from xortrans import budgets
from xortrans.deadline import heed_deadline
from xortrans.problem import Inequality, Term, normalised, weight
from xortrans.writers.pb import magnitude

POLL_SECONDS = 0.02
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
    if not rows or is_too_large(len(rows), work) or (not cost and _is_plainly_feasible(rows)):
        return None
    program = _Program(rows, cost)
    status = program.run(int(work / len(rows)))
    if status == "kInfeasible":
        for _, factors in _roundings(program.ray()):
            if _sum(rows, factors).slack < 0:
                return Certificate(factors, _magnitude(rows, factors))
    elif status == "kOptimal" and cost:
        bounds = [_bound(rows, cost, *rounded) for rounded in _roundings(program.duals())]
        if best := max(bounds, key=lambda certificate: certificate.bound or 0, default=None):
            return best._replace(guess=program.true_variables())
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
    point = {s * x: (1 + s * (needed[x] - needed.get(-x, 0))) / 2 for x in needed for s in (1, -1)}
    scaled = [
        ([(a / total, x) for a, x in terms], share)
        for (terms, _), (total, share) in zip(rows if sweeps else (), shares)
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


class _Program:
    """Each row is divided by its greatest coefficient, which may be too large for a float."""

    def __init__(self, rows: Sequence[Inequality], cost: Sequence[Term]) -> None:
        import highspy

        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")  # It would find no factors for a contradiction.
        # Devex pricing: the default costs more for each iteration than it saves in their number.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self._columns: dict[int, int] = {}
        self._units = [max([a for a, _ in terms], default=1) for terms, _ in rows]
        self._cost_unit = max([a for a, _ in cost], default=1)
        starts, lowers = [], []
        columns: list[int] = []
        values: list[float] = []
        for (terms, degree), unit in zip(rows, self._units):
            starts.append(len(columns))
            columns += [self._columns.setdefault(abs(x), len(self._columns)) for _, x in terms]
            values += [(a if x > 0 else -a) / unit for a, x in terms]
            lowers.append((max(degree, 0) - weight(terms, ())) / unit)
        prices = {abs(x): (a if x > 0 else -a) / self._cost_unit for a, x in cost}
        self._free = {v for v, price in prices.items() if price < 0 and v not in self._columns}
        size = len(self._columns)
        costs = [prices.get(v, 0) for v in self._columns]
        highs.addCols(size, costs, [0] * size, [1] * size, 0, [], [], [])
        uppers = [math.inf] * len(rows)
        highs.addRows(len(rows), lowers, uppers, len(values), starts, columns, values)

    def run(self, iterations: int) -> str:
        """It runs in a thread, so that this one heeds Ctrl-C and the deadline."""
        self._highs.setOptionValue("simplex_iteration_limit", min(iterations, 2**31 - 1))
        self._highs.HandleUserInterrupt = True
        thread = threading.Thread(target=self._highs.run, daemon=True)
        thread.start()
        try:
            while thread.is_alive():
                thread.join(POLL_SECONDS)
                heed_deadline()
        finally:
            self._highs.cancelSolve()
            thread.join()
        status: str = self._highs.getModelStatus().name
        return status

    def ray(self) -> dict[int, Fraction]:
        _, has_ray, ray = self._highs.getDualRay()
        factors = self._factors(ray if has_ray else [], 1)
        least = min(factors.values(), default=1)
        return {place: factor / least for place, factor in factors.items()}

    def duals(self) -> dict[int, Fraction]:
        return self._factors(self._highs.getSolution().row_dual, self._cost_unit)

    def true_variables(self) -> frozenset[int]:
        values = self._highs.getSolution().col_value
        return frozenset(self._free).union(v for v, x in zip(self._columns, values) if x > 0.5)

    def _factors(self, values: Any, unit: int) -> dict[int, Fraction]:
        noise = NOISE * max(values, default=0)
        return {
            place: Fraction(value) * unit / self._units[place]
            for place, value in enumerate(values)
            if max(noise, 0) < value < math.inf
        }
