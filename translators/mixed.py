"""`direct` and `split`, chosen step by step.

Philipp and Rebola-Pardo choose one of the two for a whole proof, by whether its largest u is below
15. Here each addition takes the cheaper one. A case split works on chains as they are, so the only
conversion is splitting a direct encoding. A lift pays for its operands', and a case split for its
result's, which a later lift would need.
"""

from __future__ import annotations

from xortrans.step import Rule
from xortrans.translators.clausal import Tree, conversion_length
from xortrans.translators.direct import addition_length
from xortrans.translators.moves.chain import halving_cost
from xortrans.translators.planning.measures import additions, clause_steps, widths
from xortrans.translators.planning.task import Task
from xortrans.translators.split import NARROW_U, Split, lift_length
from xortrans.xor import NOTHING, clause_count


def _least_lift(u: int) -> int:
    return max(8, 7 * u - 20)


class Mixed(Split):
    name = "mixed"
    counted_u = 500_000

    @classmethod
    def estimate(cls, task: Task) -> int:
        costs = additions(task).total(
            lambda a: min(lift_length(a), addition_length(min(a.u, 60), min(a.d, 30)))
        )
        return conversion_length(task) + costs + clause_steps(task)

    @classmethod
    def is_distinct(cls, task: Task) -> bool:
        """It is `direct` where no definition is a chain, and cases beat even the cheapest lift."""
        return max(widths(task, Rule.DEF), default=0) > 3 or any(
            a.u > NARROW_U or addition_length(a.u, a.d) + halving_cost(a.d) > _least_lift(a.u)
            for a in additions(task).sizes
        )

    def add_two(self, left: Tree, right: Tree, clauses: int) -> Tree:
        xor = left.xor ^ right.xor
        d = len(xor.variables)
        u = (len(left.xor.variables) + len(right.xor.variables) + d) // 2
        unsplit = (len(tree.xor.variables) for tree in (left, right) if len(tree.pieces) == 1)
        lifted = _least_lift(u) + sum(map(halving_cost, unsplit)) + clauses * (d > 3)
        by_cases = (clauses or clause_count(d)) * clause_count(u - d)
        if (
            xor == NOTHING
            or by_cases > lifted
            or by_cases + (not clauses) * halving_cost(d) > lifted
        ):
            return super().add_two(left, right, clauses)
        pieces = self.prover.hold(left.pieces + right.pieces)
        return Tree(xor, pieces if clauses else [self.prover.add(pieces)])


STRATEGY = Mixed
