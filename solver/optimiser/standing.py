"""What is known of a problem's optimum, and how it will be proved."""

from __future__ import annotations

from collections.abc import Callable

from xortrans.encoders.ledger import Premise
from xortrans.problem import Problem, weight
from xortrans.writers.opening import Opening
from xortrans.writers.pb import ProblemWriter

#: Hears the value of the best solution, and the lower and upper bound on the optimum, in the user's
#: terms. One of the bounds is that value, and so None until there is a solution.
BoundsListener = Callable[[int | None, int | None, int | None], None]


class Standing:
    """The best solution and the best lower bound, which every kind of search reads and improves.

    `lower` and `upper` bound the *cost*: the objective less its constant, or 0 if there is none.
    The proof logs only the last solution, before all else. Its bound implies the earlier ones.
    """

    def __init__(self, problem: Problem, on_bounds: BoundsListener | None) -> None:
        self.problem = problem
        self.cost = problem.objective.terms if problem.objective else ()
        #: The true variables of the best solution.
        self.best: set[int] | None = None
        self.lower = self.upper = 0
        self.is_infeasible = False
        #: The id of "the cost is below that of the best solution".
        self.improving = len(problem.inequalities) + 1
        #: What follows it in the proof.
        self.opening = Opening(self.improving if problem.objective else self.improving - 1)
        #: Proves a contradiction or the lower bound, and returns its id.
        self.proof: Premise = lambda out: out.propagated(self.cost, 0)
        self._on_bounds = on_bounds

    @property
    def is_optimal(self) -> bool:
        return self.best is not None and self.lower >= self.upper

    @property
    def is_settled(self) -> bool:
        return self.is_infeasible or self.is_optimal

    def bounds(self) -> tuple[int | None, int | None, int | None]:
        """As a `BoundsListener` hears them."""
        objective = self.problem.objective
        if objective is None or self.is_infeasible:
            return None, None, None
        proved = self.lower + objective.constant
        found = None if self.best is None else self.upper + objective.constant
        if objective.negated:
            return found and -found, found and -found, -proved
        return found, proved, found

    def accept(self, true: set[int]) -> bool:
        """Keep the assignment if it is a better solution."""
        cost = weight(self.cost, true)
        if self.best is not None and cost >= self.upper:
            return False
        if not all(inequality.holds(true) for inequality in self.problem.inequalities):
            return False
        self.best, self.upper = {v for v in true if v <= self.problem.variables}, cost
        self._report()
        return True

    def refute(self, proof: Premise) -> None:
        """There is no solution, or no better one."""
        self.proof, self.lower, self.is_infeasible = proof, self.upper, self.best is None
        self._report()

    def raise_lower(self, lower: int, proof: Premise) -> None:
        # The opening may rule out the best solution, and so prove more than the optimum.
        if self.best is not None:
            lower = min(lower, self.upper)
        if lower > self.lower:
            self.lower, self.proof = lower, proof
            self._report()

    def write(self, out: ProblemWriter) -> None:
        """The proof of all that is known."""
        objective = self.problem.objective
        if self.best is not None:
            out.solution(self.problem.used_variables(), self.best, objective is not None)
        elif objective is not None:
            out.propagated([], 0)  # It takes the id that the solution's bound would have had.
        if self.is_infeasible or self.lower:
            self.opening.copy_to(out)
        if objective is None:
            out.conclude(f"UNSAT : {self.proof(out)}" if self.is_infeasible else "SAT")
            return
        id = self.proof(out)
        lower = "INF" if self.is_infeasible else self.lower + objective.constant
        upper = "INF" if self.best is None else self.upper + objective.constant
        out.conclude(f"BOUNDS {lower} : {id} {upper}")

    def _report(self) -> None:
        if self._on_bounds and self.problem.objective and not self.is_infeasible:
            self._on_bounds(*self.bounds())
