"""Prove thousands of reason clauses from one matrix, by naming its linear forms.

`cycle` proves each row afresh. But all rows lie in one small space, so here the matrix is solved
once, forms over its free variables get names, and every lemma about names is kept for later rows.
A reason clause then costs about a dozen lines. matrix.py has the plan, and docs/strategies.md an
example. Whatever is no row of a matrix is proved as `cycle` proves it.
"""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.translators.clausal import Tree
from xortrans.translators.cycle.strategy import Cycle
from xortrans.translators.forms.matrix import Recipe
from xortrans.translators.forms.plan import Choice, FormsTask, chosen_matrices, plan_forms
from xortrans.translators.forms.writing import MatrixWriter
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.task import Task
from xortrans.writers.base import Writer
from xortrans.xor import Clause, Xor

#: The estimate of `cycle` is from a sample of rows, so it must be this many times ours.
CLEAR_GAIN = 2.5
#: Below this, counting every strategy is quick.
LONG_PROOF = 20_000


class Forms(Cycle):
    """Hands the clauses of planned rows to their matrix's writer, and is `cycle` for the rest."""

    name = "forms"
    estimates_well = True

    def __init__(self, writer: Writer, task: Task) -> None:
        super().__init__(writer, task)
        self._rows = {xor: row for choice in _choices(task) for xor, row in choice.rows.items()}
        self._writers = {
            choice.matrix: MatrixWriter(choice.matrix, self.prover, self.sum_of)
            for choice in _choices(task)
        }
        self._takers: dict[Xor, list[MatrixWriter]] = {}
        for matrix, taker in self._writers.items():
            for xor in matrix.imported:
                self._takers.setdefault(xor, []).append(taker)
        self._proved: dict[Recipe, int] = {}

    @classmethod
    def plan(cls, task: Task) -> Task:
        return plan_forms(task)

    @classmethod
    def estimate(cls, task: Task) -> int:
        return super().estimate(task) + sum(c.matrix.facts.clauses for c in _choices(task))

    @classmethod
    def is_distinct(cls, task: Task) -> bool:
        return bool(chosen_matrices(task))

    @classmethod
    def is_far_ahead(cls, task: Task) -> bool:
        choices = chosen_matrices(task)
        by_cycle = sum(choice.cycle_estimate for choice in choices)
        own = sum(choice.matrix.facts.clauses for choice in choices)
        return by_cycle > max(LONG_PROOF, CLEAR_GAIN * own)

    def premise(self, xor: Xor, piece: Piece, whole: bool) -> Tree:
        for taker in self._takers.pop(xor, ()):
            taker.take_premise(xor, piece)
        return super().premise(xor, piece, whole)

    def imply(self, operands: Sequence[Tree], xor: Xor, clause: Clause) -> int:
        planned = self._rows.get(xor)
        if planned is None:
            return super().imply(operands, xor, clause)
        matrix, recipe, reason = planned
        writer, proved = self._writers[matrix], self._proved.get(recipe, 0)
        if not proved:
            writer.prepare(recipe)
        late = [tree.pieces[0] for tree in operands[: len(reason.late)]] if reason.late else []
        id = writer.prove(recipe, late, clause)
        self._proved[recipe] = proved + 1
        if proved + 1 == reason.clauses:
            writer.release(recipe)
        return id

    def sum_of(self, pieces: list[Piece], xor: Xor) -> Piece:
        return self.add(trees_of(pieces), xor, whole=True).pieces[0]


def trees_of(pieces: list[Piece]) -> list[Tree]:
    return [Tree(Xor.of(piece.variables, piece.parity), [piece]) for piece in pieces]


def _choices(task: Task) -> list[Choice]:
    return task.choices if isinstance(task, FormsTask) else []


STRATEGY = Forms
