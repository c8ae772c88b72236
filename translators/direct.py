"""The direct translation of Philipp and Rebola-Pardo, "DRAT Proofs for XOR Reasoning".

Every XOR is in its direct encoding, so no variable is new. A clause of X + Y is proved by a case
split over the variables that cancel, of which the last propagates. With a lopsided case tree an
addition costs 2^(u-2) clauses, about half of the paper's 2^(u-1) - 2^(d-1). It is the shortest
translation of a narrow step and is exponential in a wide one.
"""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.proof import Rule
from xortrans.translators.clausal import Clausal, Tree
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.measures import (
    Addition,
    additions,
    clause_steps,
    total_u,
    widths,
)
from xortrans.translators.planning.task import Task
from xortrans.translators.strategy import whole_length
from xortrans.xor import Xor, clause_count


def addition_length(u: int, d: int) -> int:
    return clause_count(d) * clause_count(u - d)


def _length(addition: Addition) -> int:
    if addition.gives_clause:
        return clause_count(addition.u - addition.d) - 1
    return 0 if addition.gives_nothing else addition_length(addition.u, addition.d)


class Direct(Clausal):
    name = "direct"

    @classmethod
    def estimate(cls, task: Task) -> int:
        definitions = whole_length(widths(task, Rule.DEF))
        return definitions + additions(task).total(_length) + clause_steps(task)

    @classmethod
    def has_closed_form(cls, task: Task) -> bool:
        """Tautologies, operands that stand twice and XORs without variables all spare clauses."""
        steps = task.steps
        goals = map(steps.place, task.goals)
        return (
            not (task.exhaustive or task.no_new_variables or clause_steps(task))
            and all(steps.rule(goal) is Rule.ADD and steps.citations(goal) > 1 for goal in goals)
            and (widths(task, Rule.GIVEN) + widths(task, Rule.ADD)).count(0) == task.refutation
            and additions(task).total(lambda addition: not addition.d) == task.refutation
        )

    @classmethod
    def is_quick_to_count(cls, task: Task) -> bool:
        return total_u(task) <= 5_000_000

    def define(self, xor: Xor, variable: int, whole: bool) -> Tree:
        return super().define(xor, variable, whole=True)

    def combine(self, operands: Sequence[Tree], xor: Xor, clauses: int) -> list[Piece]:
        pieces: list[Piece] = []
        for tree in operands:
            if len(pieces) > 1:
                pieces = [self.prover.add(pieces)]
            pieces += self.prover.hold(tree.pieces)
        return pieces if clauses or len(pieces) < 2 else [self.prover.add(pieces)]


STRATEGY = Direct
