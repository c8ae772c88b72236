"""Ask CaDiCaL for solutions of the encoded problem, and for bounds on their cost.

Two kinds of question take turns, with the same and ever larger allowance of conflicts: whether
there is a better solution, and whether there is one near the lower bound. So both bounds move, and
the optimum takes at most about twice as long as from the better side alone.

Nothing is written until the search has ended. Then only the clauses that it needed are proved.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from xortrans import budgets
from xortrans.encoders.constraints import Encoder
from xortrans.encoders.ledger import Premise
from xortrans.formula import Formula
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.search import Search
from xortrans.solver.optimiser.objective import Costs
from xortrans.solver.optimiser.parities import Parities
from xortrans.solver.optimiser.standing import Standing
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause, Xor

#: A question about the lower bound reaches this fraction of the way to the upper.
CLIMB = 8
#: CaDiCaL allocates for every number. If more than so many are unused, it gets other numbers.
UNUSED_NUMBERS = 10_000


class Questions:
    """One incremental search over the encoder's clauses and the XORs. Each answer moves a bound."""

    def __init__(self, standing: Standing, parities: Parities, encoder: Encoder) -> None:
        """The encoder has the inequalities that the XORs do not replace."""
        self._standing, self._parities, self._encoder = standing, parities, encoder
        self._search: Search | None = None
        #: For each clause of the search, its place in the ledger.
        self._places: list[int] = []
        self._sent = 0
        self._system = self._eliminated()
        echelon, cost = self._system.echelon, standing.cost
        self.costs = Costs(cost, encoder, parities, echelon, standing.improving)
        cheapest = {-x for _, x in cost if x < 0}
        standing.accept(parities.with_slack(echelon.solution(cheapest)))

    def take_turn(self, conflicts: int, is_only_search: bool) -> None:
        """The only search asks without a limit where one answer settles the problem."""
        standing = self._standing
        self._raise_lower(standing.lower, standing.proof)
        if standing.best is None and not standing.is_settled:
            self._ask(None, 0 if is_only_search else conflicts)
        if standing.best is None or standing.is_settled:
            return
        if is_only_search and standing.lower + self.costs.step == standing.upper:
            conflicts = 0
        self._descend(conflicts)
        self._climb(conflicts)

    def _raise_lower(self, lower: int, proof: Premise) -> None:
        """Up to the next cost that the XORs allow."""
        if (aligned := self.costs.aligned(lower)) == lower:
            self._standing.raise_lower(lower, proof)
        else:
            self._standing.raise_lower(aligned, lambda out: self.costs.rounded(out, proof(out)))

    def close(self) -> None:
        if self._search:
            self._search.close()

    def _eliminated(self) -> System:
        xors = self._parities.xors
        formula = Formula(self._encoder.ledger.clauses if xors else ())
        priced = tuple([x for _, x in self._standing.cost])
        try:
            system = System(formula, xors, budgets.ELIMINATION, priced)
            system.echelon.reduce_fully()
        except OutOfBudget:
            budgets.ran_out("ELIMINATION")
            return System(Formula(), [])
        return system

    def _begin(self) -> Search:
        ledger, system, problem = self._encoder.ledger, self._system, self._standing.problem
        self._parities.encode(ledger)
        top = self._encoder.variables.top
        is_sparse = problem.variables > len(problem.used_variables()) + UNUSED_NUMBERS
        has_propagator = self._parities.are_stated and bool(system.xors)
        if has_propagator and system.count_shared_rows() > budgets.PROPAGATOR_ROWS:
            budgets.ran_out("PROPAGATOR_ROWS")
            has_propagator = False
        if not has_propagator:
            for clause in system.short_clauses():
                ledger.add([clause], partial(self._implied, [clause]))
            return Search(top, is_sparse=is_sparse)
        # The propagator stands in for wide XORs, and for the variables that only XORs have.
        self._search = Search(top, system.shared_rows(), is_sparse=is_sparse)
        self._places = [place for place, c in enumerate(ledger.clauses) if system.is_shared(c)]
        self._search.add([ledger.clauses[place] for place in self._places])
        self._sent = len(ledger.clauses)
        return self._search

    def _descend(self, conflicts: int) -> None:
        """Ask for better solutions, in strides that double while there are some."""
        standing = self._standing
        stride = step = self.costs.step
        while not standing.is_optimal:
            stride = min(stride, max(1, (standing.upper - standing.lower) // (2 * step)) * step)
            if self._ask(standing.upper - stride, conflicts):
                stride *= 2
            elif stride == step:
                return
            else:
                stride = step

    def _climb(self, conflicts: int) -> None:
        standing, step = self._standing, self.costs.step
        while standing.lower + step < standing.upper:
            bound = standing.lower + (standing.upper - standing.lower) // (CLIMB * step) * step
            if self._ask(bound, conflicts) is None:
                return

    def _ask(self, bound: int | None, conflicts: int) -> bool | None:
        """Whether a solution costs at most `bound`."""
        search = self._search = self._search or self._begin()
        standing, guard = self._standing, 0
        if bound is not None:
            high = standing.upper - self.costs.step
            self.costs.limit(standing.lower, high)
            guard = self.costs.guard(bound) if bound < high else 0
        clauses = self._encoder.ledger.clauses
        search.add(clauses[self._sent :])
        self._places += range(self._sent, len(clauses))
        self._sent = len(clauses)
        answer = search.solve(-guard, conflicts)
        if answer:
            true = self._parities.with_slack(self._system.echelon.solution(search.true))
            is_better = standing.accept(true)
            assert is_better, "the solver's model is no better solution"
        elif answer is False and guard and bound is not None:
            self._raise_lower(bound + 1, partial(self._above, bound))
        elif answer is False:
            standing.refute(lambda out: self._lemmas(out, 0)[0])
        return answer

    def _above(self, bound: int, out: PbWriter) -> int:
        id, conclusion = self._lemmas(out, self.costs.guard(bound))
        # The empty clause implies the unit.
        unit = id if conclusion else out.add((self.costs.guard(bound),), [id])
        return self.costs.above(out, bound, unit)

    def _lemmas(self, out: PbWriter, unit: int) -> tuple[int, Clause]:
        assert self._search
        lemmas, ledger = self._search.proof(unit), self._encoder.ledger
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
