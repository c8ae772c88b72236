"""Branch and bound, with the duals of a linear program as the proof of each leaf.

The *goal* is the inequality that says "cheaper than the best solution". At a node the program's
duals are factors: the goal plus the rows times these factors is one `pol` line, which conflicts
with the decisions or forces the literals of high reduced cost. Whether it does is computed in
integers. If HiGHS errs, the node is only split once more, so no answer rests on a float.

A better solution strengthens the goal, and with it every sum that was logged before. So the proof
holds with the last goal alone.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xortrans.deadline import heed_deadline
from xortrans.problem import Numbered
from xortrans.reasoning.branching.logger import TreeLogger
from xortrans.reasoning.linear.cuts import TOLERANCE, best_cut
from xortrans.reasoning.linear.matrix import Integers, Matrix
from xortrans.reasoning.linear.program import Flags, Floats, Program, columns_of
from xortrans.writers.expression import cited, sum_of
from xortrans.writers.pb import PbWriter

#: HiGHS gets coefficients up to this size unscaled, so that its tolerances stay far below 1.
GREATEST = 2**20
#: Iterations between two looks at the deadline, and before a node's program is given up.
STRETCH, STRETCHES = 500, 200
CUT_ROUNDS, CUTS_PER_ROUND = 50, 100
#: Cutting ends after so many rounds in a row that gain less than this part of the gain so far.
IDLE_ROUNDS, LEAST_GAIN = 3, 0.003
#: A branch is tried out, with a few iterations, until its column's gains are known so often.
RELIABLE, MOST_TRIALS, TRIAL_ITERATIONS = 2, 8, 60
#: Work is in units of about a microsecond. A call into HiGHS or numpy has a fixed cost, and one for
#: so many terms. An iteration has one for so many rows and literals.
CALL_WORK, TERMS_PER_WORK, LINES_PER_WORK = 200, 50, 60


class _Decision(NamedTuple):
    """A literal, and the state of the node that decided it."""

    literal: int
    false: Flags
    facts: int
    value: float
    point: Floats


class Tree:
    """Shows that no assignment meets the goal and the rows, by a search that goes depth first.

    `cut` and `walk` are generators, which pause after each small piece of `work`. The caller's
    `offer` hears the true variables of each likely solution, and answers with `tighten`.
    """

    def __init__(
        self, goal: Numbered, rows: Sequence[Numbered], offer: Callable[[set[int]], None]
    ) -> None:
        self.work = self.nodes = 0
        self._offer = offer
        self._cost = goal[1].reversed().terms
        self._total = sum([a for a, _ in self._cost])
        self._load([goal, *rows])
        #: For each literal, the sum and the number of the cost's rises by unit of its change.
        self._gains, self._samples = np.zeros((2, len(self._matrix.names)))

    @property
    def rows(self) -> Sequence[Numbered]:
        """With the cuts, and without the goal."""
        return self._matrix.rows[1:]

    def tighten(self, highest: int) -> None:
        """The goal now allows no more than this cost."""
        self._matrix.degrees[0] = self._total - highest

    def cut(self, out: PbWriter) -> Iterator[None]:
        """Add cuts at the root, and derive them."""
        matrix, stated = self._matrix, len(self._matrix.rows)
        values: list[float] = []
        false = np.zeros(len(matrix.names), bool)
        known = set()
        for _ in range(CUT_ROUNDS):
            if (yield from self._solve(false)) != "kOptimal":
                return
            values.append(self._program.value())
            gain = values[-1] - values[0]
            if len(values) > IDLE_ROUNDS and (
                values[-1] - values[-1 - IDLE_ROUNDS] <= LEAST_GAIN * gain + TOLERANCE
            ):
                break
            point, cuts = _by_literal(self._program.point()), {}
            for row in (np.flatnonzero(matrix.degrees[1:] > 1) + 1).tolist():
                if (cut := best_cut(matrix, row, point)) and cut.inequality not in known:
                    cuts[cut.inequality] = cut
                self.work += CALL_WORK // 2
                yield
            if not (best := sorted(cuts.values(), key=lambda cut: -cut.distance)[:CUTS_PER_ROUND]):
                break
            ids = out.derive_all([cut.derivation for cut in best])
            inequalities = [cut.inequality for cut in best]
            known.update(inequalities)
            matrix.add(list(zip(ids, inequalities)))
            self._program.add(inequalities)
        if len(matrix.rows) > stated and (yield from self._solve(false)) == "kOptimal":
            is_needed = np.append(0, self._program.duals()) > 0
            is_needed[:stated] = True
            self._load([row for row, needed in zip(matrix.rows, is_needed) if needed])
            self._matrix.degrees[0] = matrix.degrees[0]

    def walk(self, logger: TreeLogger) -> Iterator[None]:
        """When it ends, the logger's last line is a contradiction.

        The clause of a closed child forces the opposite literal, so the parent just goes on.
        """
        self._logger = logger
        #: What propagates on the path.
        self._facts: list[int] = []
        path: list[_Decision] = []
        false = np.zeros(len(self._matrix.names), bool)
        step: _Decision | None = None
        while True:
            self.nodes += 1
            if step := (yield from self._visit(false, step)):
                path.append(step)
                logger.decide(self._matrix.names[step.literal])
            else:
                for fact in self._facts:
                    logger.need(fact)
                closed = logger.close()
                if not path:
                    return
                step = path.pop()
                step = step._replace(literal=step.literal ^ 1)
                self._facts[step.facts :] = [closed]
            false = step.false.copy()
            false[step.literal ^ 1] = True

    def _load(self, rows: Sequence[Numbered]) -> None:
        columns = columns_of([row.terms for _, row in rows])
        self._matrix = Matrix(columns, rows)
        self._program = Program(columns, [row for _, row in rows[1:]], self._cost, GREATEST)

    def _visit(
        self, false: Flags, step: _Decision | None
    ) -> Generator[None, None, _Decision | None]:
        """Extends the assignment. Returns the next decision, or None if the facts conflict."""
        while True:
            used, is_conflict = self._matrix.propagate(false)
            self._facts += [self._logger.known(self._matrix.rows[row][0]) for row in used]
            self.work += 2 * self._call_work()
            if is_conflict:
                return None
            if (false[::2] | false[1::2]).all():
                self._offer_point(false[1::2])
                yield
                continue
            status = yield from self._solve(false)
            value = self._value(status)
            if step:
                self._learn(step.literal, step.point, value - step.value)
                step = None
            point = self._program.point() if status == "kOptimal" else np.full(len(false) // 2, 0.5)
            distances = np.minimum(point, 1 - point)
            if distances.max() < TOLERANCE:
                self._offer_point(point > 0.5)
                yield
            if self._is_cut_off(status, false):
                return None
            is_free = ~(false[::2] | false[1::2])
            if is_free.any():
                fractional = np.flatnonzero(is_free & (distances > TOLERANCE))
                literal = 2 * int(is_free.argmax())
                if status == "kOptimal" and len(fractional):
                    literal = yield from self._choose(false, fractional, value, point)
                return _Decision(literal, false, len(self._facts), value, point)

    def _solve(self, false: Flags, is_trial: bool = False) -> Generator[None, None, str]:
        self._program.restrict(false[1::2], false[::2])
        for _ in range(1 if is_trial else STRETCHES):
            heed_deadline()
            status = self._program.resume(TRIAL_ITERATIONS if is_trial else STRETCH, self._cutoff())
            iteration = 5 + (len(self._matrix.rows) + len(false)) // LINES_PER_WORK
            self.work += self._call_work() + self._program.iterations() * iteration
            yield
            if status != "kIterationLimit":
                break
        return status

    def _call_work(self) -> int:
        return CALL_WORK + len(self._matrix) // TERMS_PER_WORK

    def _cutoff(self) -> float:
        """Above this cost a node is closed, with room for rounding the factors."""
        return self._total - int(self._matrix.degrees[0]) + 0.1

    def _value(self, status: str) -> float:
        """How far the program has raised the cost."""
        if status == "kInfeasible":
            return self._cutoff()
        return min(self._program.value(), self._cutoff())

    def _is_cut_off(self, status: str, false: Flags) -> bool:
        """Log the sum that the program suggests, if it conflicts or forces a literal."""
        program = self._program
        if status == "kInfeasible":
            factors = np.append(0, program.ray() / program.units)
        else:
            factors = np.append(1, program.duals() * program.cost_unit / program.units)
        rounded, is_conflict = self._matrix.propagate_sum(factors, false)
        if rounded is not None:
            rows = np.flatnonzero(rounded)
            multiples = zip(rows.tolist(), rounded[rows].tolist())
            total = sum_of([cited(self._matrix.rows[row][0]) * factor for row, factor in multiples])
            self._facts.append(self._logger.derived(total.text))
        return is_conflict

    def _offer_point(self, is_true: Flags) -> None:
        self._offer({self._matrix.names[2 * column] for column in np.flatnonzero(is_true)})

    def _choose(
        self, false: Flags, columns: Integers, value: float, point: Floats
    ) -> Generator[None, None, int]:
        """The column whose two branches promise the greatest product of gains, and its cheaper."""
        literals = 2 * columns[:, None] + (0, 1)
        mean = (self._gains.sum() + TOLERANCE) / (self._samples.sum() + TOLERANCE)
        samples = self._samples[literals]
        rates = np.where(samples > 0, self._gains[literals] / np.maximum(samples, 1), mean)
        gains = rates * (1 - _by_literal(point)[literals])
        order = np.argsort(-_scores(gains), kind="stable")
        for place in order[samples[order].min(1) < RELIABLE][:MOST_TRIALS]:
            for side, literal in enumerate(literals[place]):
                trial = false.copy()
                trial[literal ^ 1] = True
                reached = self._value((yield from self._solve(trial, is_trial=True)))
                gains[place, side] = reached - value
                self._learn(literal, point, reached - value)
                if reached >= self._cutoff():
                    return int(literal)
        best = _scores(gains).argmax()
        return int(literals[best, gains[best].argmin()])

    def _learn(self, literal: int, point: Floats, gain: float) -> None:
        change = point[literal >> 1] if literal & 1 else 1 - point[literal >> 1]
        if change > TOLERANCE and math.isfinite(gain):
            self._gains[literal] += max(gain, 0) / change
            self._samples[literal] += 1


def _by_literal(point: Floats) -> Floats:
    return np.column_stack((point, 1 - point)).ravel()


def _scores(gains: Floats) -> Floats:
    scores: Floats = np.maximum(gains, TOLERANCE).prod(1)
    return scores
