"""The stages of pipeline.py, for a formula.

Where the reasoning takes long, the plain search runs beside it from the start, and may end it.
"""

from __future__ import annotations

import contextlib
import math
from dataclasses import dataclass, replace
from itertools import chain

from xortrans import budgets, cancelling, log
from xortrans.formula import Formula, require_loadable
from xortrans.fresh import FreshVariables
from xortrans.limits import MAX_LOADED_CLAUSES, MAX_WIDTH
from xortrans.proof import Proof
from xortrans.solver.elimination import Elimination
from xortrans.solver.outcome import Outcome, checked_model
from xortrans.solver.pipeline import decide
from xortrans.solver.race import Overtaken, Pacer
from xortrans.solver.searches import Searches
from xortrans.solver.view import View
from xortrans.step import Rule
from xortrans.writers.opening import Opening

#: On the race's clock: what looking for XORs costs for each literal of the formula.
LITERAL_BYTES = 12
#: CaDiCaL lists each clause before and after it searches. That is no search, so it is allowed for.
LISTING_BYTES = 40
#: An easy formula is solved in this time for each literal, and the look would only slow that.
EASY_SECONDS = 2.5e-6
#: On the clock too: a microsecond of the simplifier.
SIMPLIFYING_BYTES = 4
#: A search that ends within this much has a short proof, and need not wait for the simplifier.
QUICK_BYTES = 1_000_000
#: In Yosys's formulas at least one in so many clauses is a unit.
WIRED = 30
#: What Lean asks of its own CaDiCaL. It is a little quicker on bit-blasted goals.
LEAN_OPTIONS = {"shrink": 0, "stabilize": 0, "walk": 0}


@dataclass(frozen=True, kw_only=True)
class Allowed:
    """What the proof's format and the user's options let the stages do."""

    #: XOR reasoning as cutting planes, which makes it cheap.
    cutting_planes: bool = False
    counting: bool = False
    symmetry: bool = False
    #: Without them, the only XOR reasoning is one sum of XORs that are spelt out.
    new_variables: bool = True
    simplifying: bool = True
    #: Lean checks a definition slowly, and waits ten seconds. So the simplifier does all the XOR
    #: reasoning, the plain search runs from the start, and the first to answer wins.
    for_lean: bool = False


def solve(formula: Formula, allowed: Allowed, derivation: Proof | None = None) -> Outcome:
    """A refutation continues `derivation`, and may use its conclusions. May raise `OutOfTime`."""
    # Elimination may decide a few wide XORs, whose clauses no search could take.
    if sum([len(xor.variables) for xor in formula.xors]) > MAX_WIDTH:
        require_loadable(formula, "solving")
    derivation = derivation or Proof(formula.variables, formula.source)
    with contextlib.ExitStack() as stack:
        attempt = _FormulaAttempt(stack, formula, derivation, allowed)
        try:
            with cancelling.watching(attempt.pacer.poll):
                decide(attempt)
                attempt.await_search()
        except Overtaken:
            if not attempt.searches.has_started or attempt.searches.plain().search.is_running:
                raise  # It is the search of a caller, which has handed us a view.
            log.note("the plain search ended before the reasoning beside it")
            return attempt.searches.outcome(attempt.searches.plain())
        return attempt.outcome


class _FormulaAttempt:
    """One call of `solve`. Its searches end with the `stack`."""

    outcome: Outcome
    #: The work of elimination and counting, which the race charges to the propagator.
    behind: float

    def __init__(
        self, stack: contextlib.ExitStack, formula: Formula, derivation: Proof, allowed: Allowed
    ) -> None:
        self.formula, self.derivation, self.allowed = formula, derivation, allowed
        self.searches = Searches(
            stack, formula, derivation, LEAN_OPTIONS if allowed.for_lean else {}
        )
        is_loadable = formula.cnf_clauses <= max(MAX_LOADED_CLAUSES, len(formula.clauses))
        self.pacer = Pacer((lambda: self.searches.plain().search) if is_loadable else None)
        self.elimination = Elimination(formula, derivation, self.searches, self.pacer.charge_words)

    def eliminate(self, found: list[str]) -> bool:
        if self.allowed.for_lean and self.allowed.new_variables:
            self.pacer.charge(math.inf)
            found.append("left to the simplifier")
            return False
        literals = sum(map(len, self.formula.clauses))
        self.pacer.charge(LITERAL_BYTES * literals)
        if self.searches.has_started:
            self.pacer.charge(LISTING_BYTES * len(self.formula.clauses))
        if self._may_simplify() and _is_wired(self.formula):
            found.append("left to the simplifier")
            return False
        self.pacer.wait(EASY_SECONDS * literals)
        return self._settle(self.elimination.run(self.allowed.new_variables, found))

    def count(self, found: list[str]) -> bool:
        if self.allowed.for_lean or not self.allowed.simplifying:
            found.append("skipped")
            return False
        from xortrans.reasoning.counting.proving import refute_by_counting

        ending = refute_by_counting(self.formula, self.allowed.counting)
        found.append("refuted" if ending else "no refutation")
        return self._settle(ending and Outcome(self.derivation, ending=ending))

    def simplify(self, found: list[str]) -> bool:
        self.behind = max(0, self.pacer.clock)
        if not self._may_simplify() or self._is_large_without_xors():
            found.append("skipped")
            return False
        # Most formulas hide nothing, and their search should not have to wait for that news.
        quick = min(QUICK_BYTES, self.searches.head_start(self.allowed.cutting_planes))
        if self.pacer.clock < quick:
            self.pacer.charge(quick - self.pacer.clock)
        from xortrans.solver.simplified import Simplified

        simplified = Simplified(self.formula, self.derivation, self._charge_simplifier, found)
        if simplified.view is None:
            is_pending = self.elimination.xors is None and not self.allowed.for_lean
            if simplified.outcome is None and is_pending:
                return self._settle(self.elimination.run(self.allowed.new_variables, found))
            return self._settle(simplified.outcome)
        outcome = self._solved(simplified.view, replace(self.allowed, simplifying=False))
        if outcome.model is not None:
            return self._settle(self._checked(simplified.model(outcome.model)))
        return self._settle(outcome)

    def break_symmetry(self, found: list[str]) -> bool:
        if not self.allowed.symmetry:
            found.append("not asked for")
            return False
        from xortrans.reasoning.symmetry.breaking import break_formula

        formula = self.formula
        require_loadable(formula, "solving")
        opening, variables = Opening(formula.cnf_clauses), FreshVariables(formula.cnf_variables)
        added = dict(break_formula(formula, opening.writer, variables))
        found.append(f"{len(added):,} clauses added")
        if not added:
            return False
        clauses = chain(formula, ([x for _, x in clause.terms] for clause in added.values()))
        ids = chain(range(1, formula.cnf_clauses + 1), added)
        references = {number: -id for number, id in enumerate(ids, 1)}
        opening.top = variables.top
        extended = Formula(clauses, (), variables.top, source=formula.source)
        view = View(extended, lambda *_: ([], references), opening)
        outcome = self._solved(view, replace(self.allowed, symmetry=False))
        if outcome.model is not None:
            outcome = self._checked(checked_model(formula, {x for x in outcome.model if x > 0}))
        return self._settle(outcome)

    def search(self, found: list[str]) -> bool:
        if not self.allowed.for_lean:
            self.pacer.retire()
        head_start = self.searches.head_start(self.allowed.cutting_planes)
        return self._settle(self.searches.run(self.behind, head_start, found))

    def await_search(self) -> None:
        """So that load cannot change the proof, a search that has done less work may still win."""
        if not self.allowed.for_lean:
            self.pacer.wait()

    def _charge_simplifier(self, microseconds: float) -> None:
        self.pacer.charge(SIMPLIFYING_BYTES * microseconds)

    def _may_simplify(self) -> bool:
        allowed, formula = self.allowed, self.formula
        if not (allowed.simplifying and allowed.new_variables) or allowed.symmetry:
            return False
        # A record's `rat` steps may have deleted clauses, and `x` lines hide nothing.
        if self.derivation.table.count_of(Rule.RAT) or (formula.xors and not allowed.for_lean):
            return False
        if max(formula.cnf_clauses, formula.cnf_variables) > budgets.SIMPLIFIED_CLAUSES:
            budgets.ran_out("SIMPLIFIED_CLAUSES")
            return False
        return True

    def _is_large_without_xors(self) -> bool:
        """An encoding that hides XORs from elimination hardly hides all of thousands."""
        xors = self.elimination.xors
        if xors is None:
            return False
        most = budgets.SIMPLIFIED_WITHOUT_XORS + budgets.SIMPLIFIED_PER_XOR * len(xors)
        return self.formula.cnf_clauses > most

    def _solved(self, view: View, allowed: Allowed) -> Outcome:
        """A refutation of the formula, or a model of the view."""
        if not allowed.for_lean:
            self.pacer.retire()
            self.searches.stop()
        outcome = solve(view.formula, allowed)
        if outcome.proof is None:
            return outcome
        return view.lifted(outcome, self.derivation, self.formula)

    def _settle(self, outcome: Outcome | None) -> bool:
        if outcome:
            self.outcome = outcome
        return outcome is not None

    def _checked(self, model: Outcome | None) -> Outcome:
        assert model, "the solver's model falsifies the formula"
        return model


def _is_wired(formula: Formula) -> bool:
    """Yosys writes AND gates, and a unit clause for each wire. No XOR shows through those."""
    widths, size = list(map(len, formula.clauses)), len(formula.clauses)
    return widths.count(1) * WIRED > size > WIRED**2 and 2 * widths.count(2) > size
