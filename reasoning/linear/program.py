"""Inequalities and a cost as a program for HiGHS."""

from __future__ import annotations

import math
import threading
from collections.abc import Container, Iterable, Sequence
from itertools import chain

import highspy
import numpy as np
from numpy.typing import NDArray

from xortrans.deadline import heed_deadline
from xortrans.problem import Inequality, Term, weight

Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

POLL_SECONDS = 0.02
MOST_ITERATIONS = 2**31 - 1


def columns_of(sums: Iterable[Sequence[Term]]) -> dict[int, int]:
    """Numbers the variables from 0, as they first occur."""
    variables = dict.fromkeys([abs(x) for _, x in chain.from_iterable(sums)])
    return {variable: column for column, variable in enumerate(variables)}


class Program:
    """Minimise the cost, with each variable anywhere from 0 to 1.

    A coefficient may be too large for a float. So each inequality, and the cost, is divided by a
    *unit* that brings its greatest coefficient down to about `greatest`.
    """

    def __init__(
        self,
        columns: dict[int, int],
        inequalities: Sequence[Inequality],
        cost: Sequence[Term],
        greatest: int = 1,
    ) -> None:
        self._columns, self._greatest = columns, greatest
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("presolve", "off")  # It finds no factors for a contradiction.
        # Devex pricing: the default costs more for each iteration than it saves in their number.
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)
        self.cost_unit = self._unit(cost)
        self.units: list[int] = []
        #: For each inequality its row, and -1 if it is the second half of an equality, or else 1.
        self._rows = self._signs = np.zeros(0, int)
        self._lower: Floats = np.zeros(len(columns))
        self._upper: Floats = np.ones(len(columns))
        prices = np.zeros(len(columns))
        for a, x in cost:
            prices[columns[abs(x)]] = (a if x > 0 else -a) / self.cost_unit
        self._highs.addCols(len(columns), prices, self._lower, self._upper, 0, [], [], [])
        self._highs.changeObjectiveOffset(weight(cost, ()) / self.cost_unit)
        self.add(inequalities)

    def add(self, inequalities: Sequence[Inequality]) -> None:
        starts: list[int] = []
        columns: list[int] = []
        values: list[float] = []
        lowers: list[float] = []
        uppers: list[float] = []
        rows, signs = [], []
        reverse = None
        for inequality in inequalities:
            terms, degree = inequality
            self.units.append(unit := self._unit(terms))
            if inequality == reverse:
                uppers[-1], reverse = lowers[-1], None
                signs.append(-1)
            else:
                starts.append(len(columns))
                columns += [self._columns[abs(x)] for _, x in terms]
                values += [(a if x > 0 else -a) / unit for a, x in terms]
                lowers.append((max(degree, 0) - weight(terms, ())) / unit)
                uppers.append(math.inf)
                reverse = inequality.reversed() if degree >= 0 else None
                signs.append(1)
            rows.append(len(starts) - 1)
        self._rows = np.append(self._rows, np.array(rows, int) + self._highs.getNumRow())
        self._signs = np.append(self._signs, signs)
        self._highs.addRows(len(starts), lowers, uppers, len(values), starts, columns, values)

    def restrict(self, is_one: Flags, is_zero: Flags) -> None:
        """Fix these columns, and free all others."""
        lower, upper = is_one.astype(float), (~is_zero).astype(float)
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper))
        self._highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self._lower, self._upper = lower, upper

    def solve(self, iterations: int) -> str:
        """Returns HiGHS's status. It runs in a thread, so that this one heeds the deadline."""
        self._highs.setOptionValue("simplex_iteration_limit", min(iterations, MOST_ITERATIONS))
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
        return str(self._highs.getModelStatus().name)

    def resume(self, iterations: int, cutoff: float) -> str:
        """A few iterations from the last basis. They end once the cost passes `cutoff`."""
        self._highs.setOptionValue("simplex_iteration_limit", iterations)
        self._highs.setOptionValue("objective_bound", cutoff / self.cost_unit)
        self._highs.run()
        return str(self._highs.getModelStatus().name)

    def solve_in_integers(
        self, nodes: int, seconds: float, is_any_enough: bool, start: Container[int] | None
    ) -> str:
        """HiGHS's own search, which proves nothing. `start` is the true variables of a solution."""
        size = len(self._columns)
        self._highs.changeColsIntegrality(size, np.arange(size), np.ones(size, np.uint8))
        if start is not None:
            solution = highspy.HighsSolution()
            solution.col_value = [float(variable in start) for variable in self._columns]
            self._highs.setSolution(solution)
        for option in ("presolve", "choose"), ("mip_rel_gap", 0.0), ("time_limit", seconds):
            self._highs.setOptionValue(*option)
        self._highs.setOptionValue("mip_max_nodes", min(nodes, MOST_ITERATIONS))
        if is_any_enough:
            self._highs.setOptionValue("mip_max_improving_sols", 1)
        return self.solve(MOST_ITERATIONS)

    def iterations(self) -> int:
        return max(0, int(self._highs.getInfoValue("simplex_iteration_count")[1]))

    def value(self) -> float:
        return float(self._highs.getObjectiveValue()) * self.cost_unit

    def point(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def true_variables(self) -> set[int]:
        """Of the point, rounded. They may be no solution."""
        return {v for v, x in zip(self._columns, self._highs.getSolution().col_value) if x > 0.5}

    def duals(self) -> Floats:
        """Factors of the inequalities, in their units, whose sum bounds the cost."""
        return self._factors(self._highs.getSolution().row_dual)

    def ray(self) -> Floats:
        """Factors whose sum is a contradiction."""
        _, has_ray, ray = self._highs.getDualRay()
        return self._factors(ray if has_ray else [])

    def _factors(self, by_row: Sequence[float]) -> Floats:
        if not len(by_row):
            return np.zeros(len(self._rows))
        factors: Floats = np.asarray(by_row)[self._rows] * self._signs
        factors[~(np.isfinite(factors) & (factors > 0))] = 0
        return factors

    def _unit(self, terms: Sequence[Term]) -> int:
        return max(1, max([a for a, _ in terms], default=0) // self._greatest)
