"""`forms` for a proof that is streamed, whose rows are not known ahead.

Rows are proved by `cycle` at first. Each time that their cost has doubled, a matrix is planned for
the same rows, and takes over if it would have been cheaper. It keeps every lemma, since any later
row may need it.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from xortrans.translators.clausal import Tree
from xortrans.translators.forms.elimination import Inconsistent
from xortrans.translators.forms.facts import TooDear
from xortrans.translators.forms.matrix import LINKED_CLAUSES, Matrix, Recipe
from xortrans.translators.forms.plan import MAX_PREMISES
from xortrans.translators.forms.strategy import Forms, trees_of
from xortrans.translators.forms.writing import MatrixWriter
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.task import Task
from xortrans.writers.base import Writer
from xortrans.xor import Clause, Xor, odd

#: How many clauses `cycle` writes before the first matrix is tried.
FIRST_TRIAL = 10_000
#: A matrix is shaped for this many times the rows so far.
GROWTH = 30


class PendingSum(Tree):
    """A sum that is left to the matrix. Its pieces are its operands', and have cycles."""


class LiveForms(Forms):
    """Watches what `cycle` spends on the rows so far, and changes to a matrix when that pays."""

    def __init__(self, writer: Writer, task: Task) -> None:
        super().__init__(writer, task)
        #: The rows that `cycle` has proved, what they cost, and their operands.
        self._seen: list[Xor] = []
        self._spent = 0
        self._operands: dict[Xor, list[Piece]] = {}
        self._next_trial = FIRST_TRIAL
        self._solved: tuple[Matrix, MatrixWriter] | None = None
        self._members: set[Xor] = set()
        self._recipes: dict[Xor, Recipe] = {}
        self._clauses: Counter[Xor] = Counter()

    def add(self, operands: Sequence[Tree], xor: Xor, whole: bool) -> Tree:
        if not whole and self._fits(xor) and all(t.xor in self._members for t in operands):
            pieces = odd([piece for tree in operands for piece in tree.pieces])
            return PendingSum(xor, self.prover.hold(pieces))
        before, operands = self.writer.added, _without_rows(operands)
        result = super().add(operands, xor, whole)
        if not whole and xor.variables and self.writer.added > before:
            self._note(operands, xor, self.writer.added - before)
        return result

    def imply(self, operands: Sequence[Tree], xor: Xor, clause: Clause) -> int:
        is_row = len(operands) == 1 and isinstance(operands[0], PendingSum)
        if not (self._solved and is_row and self._fits(xor)):
            return super().imply(_without_rows(operands), xor, clause)
        matrix, writer = self._solved
        self._clauses[xor] += 1
        if (count := self._clauses[xor]) in (1, LINKED_CLAUSES):
            self._recipes[xor] = matrix.recipe(xor, count, may_guard=count == 1)
            writer.prepare(self._recipes[xor])
        return writer.prove(self._recipes[xor], [], clause)

    def _fits(self, xor: Xor) -> bool:
        return bool(self._solved and xor.variables and self._solved[0].used >= set(xor.variables))

    def _note(self, operands: Sequence[Tree], xor: Xor, clauses: int) -> None:
        self._seen.append(xor)
        self._spent += clauses
        for tree in operands:
            if tree.xor not in self._operands:
                self._operands[tree.xor] = self.prover.hold(tree.pieces)
        if self._spent > self._next_trial:
            self._next_trial = 2 * self._spent
            self._try_matrix()

    def _try_matrix(self) -> None:
        pieces = [piece for own in self._operands.values() for piece in own]
        premises = {tree.xor: tree.pieces[0] for tree in trees_of(pieces)}
        if len(premises) > MAX_PREMISES:
            return
        rows = dict.fromkeys([*self._recipes, *self._seen], 1)
        try:
            matrix = Matrix(list(premises), rows, self._spent, GROWTH)
            for row in self._seen:
                matrix.recipe(row, 1)
        except (Inconsistent, TooDear):
            return
        matrix.facts.budget = math.inf
        writer = MatrixWriter(matrix, self.prover, self.sum_of, is_planned=False)
        for xor, piece in premises.items():
            writer.take_premise(xor, piece)
        if self._solved:
            self._solved[1].close()
        self._solved, self._members = (matrix, writer), set(self._operands)
        self._recipes, self._clauses = {}, Counter()


def _without_rows(operands: Sequence[Tree]) -> list[Tree]:
    trees: list[Tree] = []
    for tree in operands:
        trees += trees_of(tree.pieces) if isinstance(tree, PendingSum) else [tree]
    return trees
