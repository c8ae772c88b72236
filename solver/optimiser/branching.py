"""Give the problem to branch and bound, a turn at a time, and keep the tree's proof."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial

from xortrans import budgets
from xortrans.encoders.constraints import simplified
from xortrans.files.space import lost_proof
from xortrans.problem import Inequality, Numbered
from xortrans.reasoning.branching.logger import TreeLogger
from xortrans.reasoning.counting.proving import write_bound, write_sum
from xortrans.reasoning.counting.relaxation import Certificate, relax
from xortrans.reasoning.linear.program import Program, columns_of
from xortrans.reasoning.linear.tree import GREATEST, Tree
from xortrans.solver.optimiser.standing import Standing
from xortrans.writers.expression import cited
from xortrans.writers.opening import Opening
from xortrans.writers.pb import PbWriter, ProblemWriter

CHUNK = 1 << 20


class Branching:
    """The tree finds solutions by itself. If it takes long, HiGHS's own search is asked for one.

    The tree's rows and cuts are derived in an opening, which follows that of the standing. Its text
    waits in a temporary file, since it is of use only if the tree is closed.
    """

    def __init__(self, standing: Standing, inequalities: Sequence[Numbered]) -> None:
        self._standing = standing
        self._opening = Opening(standing.opening.writer.last_id)
        self._text = tempfile.SpooledTemporaryFile(CHUNK)  # noqa: SIM115 (`close` does that)
        self._added = self._deleted = 0
        self._rows = self._simplified([pair for pair in inequalities if pair[1].degree > 0])
        self._divisor = math.gcd(*[a for a, _ in standing.cost]) or 1
        self._goal = self._objective_goal() if standing.cost else self._longest_row()
        rows = [row for row in self._rows if row is not self._goal]
        self.tree = Tree(self._goal, rows, self._offer)
        self._steps = self._search()
        self._is_walking = self._has_bound = self._is_highs_done = False

    def take_turn(self, work: int) -> None:
        """`work` is in the tree's units."""
        standing = self._standing
        end = self.tree.work + work
        self._advance(self.tree.work + work // 3)
        # Without a solution the tree prunes little, so HiGHS comes sooner.
        if standing.best is not None:
            self._advance(end)
        if self._is_walking and not (standing.is_settled or self._has_bound):
            self._bound_by_cuts()
        if not (standing.is_settled or self._is_highs_done):
            self._ask_highs(work)
            if self._is_highs_done:
                end += work
        self._advance(end)

    def close(self) -> None:
        self._text.close()

    def _simplified(self, inequalities: list[Numbered]) -> list[Numbered]:
        """Smaller numbers make a tighter program. But an equality stays one row of it."""
        reverses = {row.reversed() for _, row in inequalities}
        rows = []
        for id, row in inequalities:
            if row.slack < 0 or row in reverses:
                rows.append((id, row))
            else:
                row, premise = simplified(id, row)
                rows.append((premise(self._opening.writer), row))
        return rows

    def _objective_goal(self) -> Numbered:
        id = self._standing.improving
        if self._divisor > 1:
            id = self._opening.writer.derive(cited(id) // self._divisor)
        return id, Inequality(tuple([(a // self._divisor, -x) for a, x in self._standing.cost]), 0)

    def _longest_row(self) -> Numbered:
        """Without an objective, a row is often a bound on one, and then guides the tree as well."""
        reverses = {row.reversed() for _, row in self._rows}
        plain = [pair for pair in self._rows if pair[1] not in reverses]
        return max(plain or self._rows, key=lambda pair: len(pair[1].terms))

    def _advance(self, end: int) -> None:
        while self.tree.work < end and not self._standing.is_settled:
            next(self._steps, None)

    def _search(self) -> Iterator[None]:
        self._tighten()
        if not self._is_walking:
            yield from self.tree.cut(self._opening.writer)
        self._is_walking = True
        self._text.truncate(self._text.seek(0))
        self._added = self._deleted = 0
        logger = TreeLogger()
        for _ in self.tree.walk(logger):
            self._keep(logger)
            yield
            self._tighten()
        self._keep(logger)
        self._standing.refute(self._write_tree)

    def _offer(self, true: set[int]) -> None:
        self._standing.accept(true)
        self._tighten()

    def _tighten(self) -> None:
        if self._standing.best is not None and self._standing.cost:
            self.tree.tighten((self._standing.upper - 1) // self._divisor)

    def _ask_highs(self, work: int) -> None:
        """A better solution may fix much at the root, so the tree then starts again."""
        standing, rows = self._standing, [row for _, row in self._rows]
        cost = self._goal[1].reversed().terms
        program = Program(columns_of([cost, *[row.terms for row in rows]]), rows, cost, GREATEST)
        nodes, seconds = work // budgets.WORK_PER_HIGHS_NODE, work / budgets.WORK_PER_HIGHS_SECOND
        try:
            status = program.solve_in_integers(nodes, seconds, not standing.cost, standing.best)
        finally:
            is_better = standing.accept(program.true_variables())
        self._is_highs_done = status in ("kOptimal", "kInfeasible")
        if is_better and self._is_walking:
            self._steps = self._search()

    def _bound_by_cuts(self) -> None:
        """What a timeout leaves: an open tree proves nothing."""
        self._has_bound = True
        rows, cost = self.tree.rows, self._standing.cost
        if cost and (found := relax([row for _, row in rows], cost, budgets.RELAXATION)):
            proof = partial(self._write_bound, [id for id, _ in rows], found)
            self._standing.raise_lower(found.bound or 0, proof)

    def _write_bound(self, ids: Sequence[int], certificate: Certificate, out: PbWriter) -> int:
        self._opening.copy_to(out)
        return write_bound(out, certificate, write_sum(out, certificate, ids.__getitem__))

    def _keep(self, logger: TreeLogger) -> None:
        text, added, deleted = logger.take()
        self._added += added
        self._deleted += deleted
        try:
            self._text.write(text)
        except OSError:
            raise lost_proof() from None

    def _write_tree(self, out: PbWriter) -> int:
        assert isinstance(out, ProblemWriter)
        self._opening.copy_to(out)
        out.skip(self._added, self._deleted)
        self._text.seek(0)
        while lines := self._text.readlines(CHUNK):
            out.append(b"".join(lines), 0, 0)
        return out.last_id
