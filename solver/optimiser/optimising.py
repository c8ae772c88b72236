"""Decide a pseudo-Boolean problem, and find its optimum.

Its XORs are eliminated, the rest is encoded, and CaDiCaL searches. With an objective, two kinds of
question take turns, with the same and ever larger allowance of conflicts: whether there is a better
solution, and whether there is one near the lower bound. So both bounds move, and the optimum takes
at most about twice as long as from the better side alone. Unless a few cheap questions settle
it, the linear relaxation is asked once for a contradiction or a lower bound. Its reduced costs
then fix variables in each question.

Nothing is written until the search has ended. Then only the clauses that it needed are proved.
"""

from __future__ import annotations

import io
from collections.abc import Callable, Collection, Sequence
from functools import cache, partial
from itertools import count

from xortrans import budgets
from xortrans.encoders.constraints import Encoder
from xortrans.encoders.ledger import Premise
from xortrans.errors import XortransError
from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.problem import Numbered, Problem, weight
from xortrans.progress import track
from xortrans.reasoning.counting.proving import argue_about, write_argument, write_bound
from xortrans.reasoning.xors.gauss import OutOfBudget, small_contradiction
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.search import Search
from xortrans.solver.optimiser.objective import Costs
from xortrans.solver.optimiser.parities import Parities
from xortrans.writers.pb import PbWriter, ProblemWriter
from xortrans.xor import Clause, Xor

FIRST_CONFLICTS = 2000
#: A question about the lower bound reaches this fraction of the way to the upper.
CLIMB = 8
#: Questions about a cost that can pass this are slow, so the relaxation comes before them.
LIGHT_COST = 1000

#: Writes derived constraints, with new variables from its second argument, and returns those that
#: the search should have, each after its id. Before it stand only the problem and, if that has an
#: objective, the bound of the best solution; so no solution has to satisfy what it derives. After
#: it come only `pol` and `rup` lines, and `red` lines that define new variables.
Preamble = Callable[[PbWriter, FreshVariables], Sequence[Numbered]]
#: Hears the value of the best solution, and the lower and upper bound on the optimum, in the user's
#: terms. One of the bounds is that value, and so None until there is a solution.
BoundsListener = Callable[[int | None, int | None, int | None], None]


class Optimiser:
    """Call `run`, which a deadline may end at any point, then `write`, and in any case `close`."""

    def __init__(
        self, problem: Problem, encoding: str, limit: int, on_bounds: BoundsListener | None = None
    ) -> None:
        self.problem = problem
        self.variables = FreshVariables(problem.variables)
        self.encoder = Encoder(encoding, self.variables, limit)
        #: The true variables of the best solution.
        self.best: set[int] | None = None
        self.is_infeasible = False
        self._on_bounds = on_bounds
        self._terms = problem.objective.terms if problem.objective else ()
        #: Bounds on the cost, which is the objective less its constant.
        self._lower = self._upper = 0
        #: Proves a contradiction or the lower bound, and returns its id.
        self._proof: Premise | None = None
        self._preamble = (b"", 0, 0)
        self._search: Search | None = None
        #: For each clause of the search, its place in the ledger.
        self._places: list[int] = []
        self._sent = 0
        #: The inequalities for the linear relaxation, until it has had them.
        self._uncounted: list[Numbered] = []

    @property
    def is_optimal(self) -> bool:
        return self.best is not None and self._lower >= self._upper

    def bounds(self) -> tuple[int | None, int | None, int | None]:
        """As a `BoundsListener` hears them."""
        objective = self.problem.objective
        if objective is None or self.is_infeasible:
            return None, None, None
        proved = self._lower + objective.constant
        found = None if self.best is None else self._upper + objective.constant
        if objective.negated:
            return found and -found, found and -found, -proved
        return found, proved, found

    def run(self, preamble: Preamble | None = None, start: Collection[int] | None = None) -> None:
        """`start` is the true variables of a known solution. It need not set the XORs' slack."""
        inequalities = list(enumerate(self.problem.inequalities, 1))
        if start is not None:
            own = Parities(inequalities, self._terms, self.variables)
            if not self._accept(own.with_slack(set(start))):
                raise XortransError("the known solution is none", self.problem.source)
            if self.is_optimal:
                return
        if preamble:
            inequalities += self._derive(preamble)
        self._parities = Parities(inequalities, self._terms, self.variables)
        self._uncounted = [pair for pair in inequalities if pair[0] not in self._parities.replaced]
        self.encoder.encode(self._uncounted)
        if not self._eliminate():
            return
        self._begin()
        self._narrow()

    def write(self, out: ProblemWriter) -> None:
        """The proof of all that is known."""
        objective = self.problem.objective
        if self.best is not None:
            out.solution(self.problem.used_variables(), self.best, objective is not None)
        elif objective is not None:
            out.propagated([], 0)  # It takes the id that the solution's bound would have had.
        if self._proof:
            out.append(*self._preamble)
        if objective is None:
            out.conclude(f"UNSAT : {self._proof(out)}" if self._proof else "SAT")
            return
        id = self._proof(out) if self._proof else out.propagated(self._terms, 0)
        lower = "INF" if self.is_infeasible else self._lower + objective.constant
        upper = "INF" if self.best is None else self._upper + objective.constant
        out.conclude(f"BOUNDS {lower} : {id} {upper}")

    def close(self) -> None:
        if self._search:
            self._search.close()

    def _derive(self, preamble: Preamble) -> Sequence[Numbered]:
        text = io.BytesIO()
        out = PbWriter(text, len(self.problem.inequalities) + (self.problem.objective is not None))
        header = out.bytes
        derived = preamble(out, self.variables)
        self._preamble = (text.getvalue()[header:], out.added, out.deleted)
        return derived

    def _eliminate(self) -> bool:
        """Returns whether anything is left for a search."""
        xors = self._parities.xors
        formula = Formula(self.encoder.ledger.clauses if xors else ())
        try:
            if (indices := small_contradiction(xors, budgets.ELIMINATION)) is not None:
                self._refute(partial(self._parities.prove, indices=indices, clause=()))
                return False
            self._system = System(
                formula, xors, budgets.ELIMINATION, tuple([x for _, x in self._terms])
            )
            self._system.echelon.reduce_fully()
        except OutOfBudget:
            self._system = System(Formula(), [])
        echelon = self._system.echelon
        improving = len(self.problem.inequalities) + 1
        self._costs = Costs(self._terms, self.encoder, self._parities, echelon, improving)
        if self._costs.least:
            self._raise(0, lambda out: out.propagated(self._terms, 0))
        cheapest = {-x for _, x in self._terms if x < 0}
        self._accept(self._parities.with_slack(echelon.solution(cheapest)))
        return not self.is_optimal

    def _begin(self) -> None:
        ledger, system = self.encoder.ledger, self._system
        self._parities.encode(ledger)
        if (
            not self._parities.are_stated
            or not system.xors
            or system.count_shared_rows() > budgets.PROPAGATOR_ROWS
        ):
            for clause in system.short_clauses():
                ledger.add([clause], partial(self._implied, [clause]))
            self._search = Search(self.variables.top)
            return
        # The propagator stands in for wide XORs, and for the variables that only XORs have.
        self._search = Search(self.variables.top, system.shared_rows())
        self._places = [place for place, c in enumerate(ledger.clauses) if system.is_shared(c)]
        self._search.add([ledger.clauses[place] for place in self._places])
        self._sent = len(ledger.clauses)

    def _narrow(self) -> None:
        if self.best is None and self._ask(None, FIRST_CONFLICTS) is None:
            self._count()
            if self.best is None and not self.is_infeasible:
                self._ask(None, 0)
        for turn in track(count(), "solving"):
            if (turn or self._is_cost_heavy()) and not self._is_settled():
                self._count()
            if self._is_settled():
                return
            conflicts = FIRST_CONFLICTS << turn
            if turn and self._lower + self._costs.step == self._upper:
                conflicts = 0
            self._descend(conflicts)
            self._climb(conflicts)

    def _is_settled(self) -> bool:
        return self.is_infeasible or self.is_optimal

    def _is_cost_heavy(self) -> bool:
        return sum([a for a, _ in self._terms]) > LIGHT_COST

    def _count(self) -> None:
        inequalities, self._uncounted = self._uncounted, []
        if (argument := argue_about(inequalities, self._terms)) is None:
            return
        total = cache(partial(write_argument, argument=argument))
        certificate = argument.certificate
        if certificate is None or certificate.bound is None:
            self._refute(total)
            return
        self._costs.price(certificate, total)
        self._accept(self._parities.with_slack(set(certificate.guess)))
        # What a preamble derives may rule out the best solution.
        lower = certificate.bound if self.best is None else min(certificate.bound, self._upper)
        if lower > self._lower:
            self._raise(lower, lambda out: write_bound(out, certificate, total(out)))

    def _descend(self, conflicts: int) -> None:
        """Ask for better solutions, in strides that double while there are some."""
        stride = step = self._costs.step
        while not self.is_optimal:
            stride = min(stride, max(1, (self._upper - self._lower) // (2 * step)) * step)
            if self._ask(self._upper - stride, conflicts):
                stride *= 2
            elif stride == step:
                return
            else:
                stride = step

    def _climb(self, conflicts: int) -> None:
        step = self._costs.step
        while self._lower + step < self._upper:
            bound = self._lower + (self._upper - self._lower) // (CLIMB * step) * step
            if self._ask(bound, conflicts) is None:
                return

    def _ask(self, bound: int | None, conflicts: int) -> bool | None:
        """Whether a solution costs at most `bound`. Either answer moves a bound."""
        assert self._search
        guard = 0
        if bound is not None:
            high = self._upper - self._costs.step
            self._costs.limit(self._lower, high)
            guard = self._costs.guard(bound) if bound < high else 0
        clauses = self.encoder.ledger.clauses
        self._search.add(clauses[self._sent :])
        self._places += range(self._sent, len(clauses))
        self._sent = len(clauses)
        answer = self._search.solve(-guard, conflicts)
        if answer:
            true = self._parities.with_slack(self._system.echelon.solution(self._search.true))
            is_better = self._accept(true)
            assert is_better, "the solver's model is no better solution"
        elif answer is False and guard and bound is not None:
            self._raise(bound + 1, partial(self._above, bound))
        elif answer is False:
            self._refute(lambda out: self._lemmas(out, 0)[0])
        return answer

    def _accept(self, true: set[int]) -> bool:
        """Keep the assignment if it is a better solution."""
        cost = weight(self._terms, true)
        if self.best is not None and cost >= self._upper:
            return False
        if not all(inequality.holds(true) for inequality in self.problem.inequalities):
            return False
        self.best, self._upper = {v for v in true if v <= self.problem.variables}, cost
        self._report()
        return True

    def _refute(self, proof: Premise) -> None:
        """There is no solution, or no better one."""
        self._proof, self._lower, self.is_infeasible = proof, self._upper, self.best is None
        self._report()

    def _raise(self, lower: int, proof: Premise) -> None:
        self._lower, self._proof = self._costs.aligned(lower), proof
        if self._lower > lower:
            self._proof = lambda out: self._costs.rounded(out, proof(out))
        self._report()

    def _report(self) -> None:
        if self._on_bounds and self.problem.objective and not self.is_infeasible:
            self._on_bounds(*self.bounds())

    def _above(self, bound: int, out: PbWriter) -> int:
        id, conclusion = self._lemmas(out, self._costs.guard(bound))
        # The empty clause implies the unit.
        unit = id if conclusion else out.add((self._costs.guard(bound),), [id])
        return self._costs.above(out, bound, unit)

    def _lemmas(self, out: PbWriter, unit: int) -> tuple[int, Clause]:
        assert self._search
        lemmas, ledger = self._search.proof(unit), self.encoder.ledger
        reasons = self._implied(lemmas.reasons, out)
        id = lemmas.copy(out, lambda place: ledger.id_of(out, self._places[place]), reasons)
        return id, lemmas.conclusion

    def _implied(self, clauses: Sequence[Clause], out: PbWriter) -> list[int]:
        """Prove clauses, each of which belongs to a sum of the XORs."""
        ids = []
        for clause in clauses:
            indices = self._system.echelon.express(Xor.of(clause, 1))
            assert indices is not None, "the solver was given a clause that no XOR implies"
            ids.append(self._parities.prove(out, indices, clause))
        return ids
