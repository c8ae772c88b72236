"""The stages of pipeline.py, for a formula.

Where the reasoning takes long, the plain search runs beside it from the start, and may end it.
"""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, replace
from itertools import chain

from xortrans import budgets, cancelling, log
from xortrans.formula import Formula, require_loadable
from xortrans.fresh import FreshVariables
from xortrans.limits import MAX_LOADED_CLAUSES
from xortrans.proof import Proof
from xortrans.reasoning.counting.proving import refute_by_counting
from xortrans.reasoning.xors.circuit import circuit_of
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.reasoning.xors.parity import refute_by_parity
from xortrans.reasoning.xors.reduction import Reduction
from xortrans.reasoning.xors.system import System
from xortrans.solver.outcome import Outcome, checked_model
from xortrans.solver.pipeline import decide
from xortrans.solver.race import Overtaken, Pacer
from xortrans.solver.searches import Searches
from xortrans.solver.view import View
from xortrans.step import Step, free_ids
from xortrans.writers.opening import Opening
from xortrans.xor import Xor

#: On the race's clock: what looking for XORs costs for each literal of the formula.
LITERAL_BYTES = 12
#: CaDiCaL lists each clause before and after it searches. That is no search, so it is allowed for.
LISTING_BYTES = 40
#: An easy formula is solved in this time for each literal, and the look would only slow that.
EASY_SECONDS = 2.5e-6
#: Likewise on the clock: what it costs to prove the propagator's reasons, by cutting planes and
#: by clauses. So the plain search wins unless it is that much slower.
HEAD_START = 1_000_000
CLAUSAL_HEAD_START = 10_000_000


@dataclass(frozen=True, kw_only=True)
class Allowed:
    """What the proof's format and the user's options let the stages do."""

    #: XOR reasoning as cutting planes, which makes it cheap.
    cutting_planes: bool = False
    counting: bool = False
    symmetry: bool = False
    #: Without them, the only XOR reasoning is one sum of XORs that are spelt out.
    new_variables: bool = True


def solve(formula: Formula, allowed: Allowed, derivation: Proof | None = None) -> Outcome:
    """A refutation continues `derivation`, and may use its conclusions. May raise `OutOfTime`."""
    derivation = derivation or Proof(formula.variables, formula.source)
    with contextlib.ExitStack() as stack:
        attempt = _FormulaAttempt(stack, formula, derivation, allowed)
        try:
            with cancelling.watching(attempt.pacer.poll):
                decide(attempt)
                attempt.pacer.wait()
        except Overtaken:
            log.note("the plain search ended before the reasoning beside it")
            attempt.searches.forget_xors()
            return attempt.searches.outcome(attempt.searches.plain())
        return attempt.outcome


class _FormulaAttempt:
    """One call of `solve`. Its searches end with the `stack`."""

    outcome: Outcome

    def __init__(
        self, stack: contextlib.ExitStack, formula: Formula, derivation: Proof, allowed: Allowed
    ) -> None:
        self.formula, self.derivation, self.allowed = formula, derivation, allowed
        self.searches = Searches(stack, formula, derivation, {})
        is_loadable = formula.cnf_clauses <= max(MAX_LOADED_CLAUSES, len(formula.clauses))
        self.pacer = Pacer((lambda: self.searches.plain().search) if is_loadable else None)

    def eliminate(self, found: list[str]) -> bool:
        literals = sum(map(len, self.formula.clauses))
        self.pacer.charge(LITERAL_BYTES * literals)
        if self.searches.has_started:
            self.pacer.charge(LISTING_BYTES * len(self.formula.clauses))
        self.pacer.wait(EASY_SECONDS * literals)
        try:
            return self._settle(self._eliminated(found))
        except OutOfBudget:
            found.append("given up")
            self.searches.forget_xors()
            return False

    def count(self, found: list[str]) -> bool:
        ending = refute_by_counting(self.formula, self.allowed.counting)
        found.append("refuted" if ending else "no refutation")
        return self._settle(ending and Outcome(self.derivation, ending=ending))

    def simplify(self, found: list[str]) -> bool:
        return False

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
        self.pacer.retire()
        self.searches.stop()
        outcome = solve(extended, replace(self.allowed, symmetry=False))
        if outcome.model is not None:
            outcome = self._restricted(outcome.model)
        else:
            outcome = view.lifted(outcome, self.derivation, formula)
        return self._settle(outcome)

    def search(self, found: list[str]) -> bool:
        self.pacer.retire()
        head_start = HEAD_START if self.allowed.cutting_planes else CLAUSAL_HEAD_START
        return self._settle(self.searches.run(max(0, self.pacer.clock), head_start, found))

    def _settle(self, outcome: Outcome | None) -> bool:
        if outcome:
            self.outcome = outcome
        return outcome is not None

    def _eliminated(self, found: list[str]) -> Outcome | None:
        formula, searches = self.formula, self.searches
        xors = find_xors(formula)
        found.append(f"{len(xors):,} XORs spelt out")
        if (outcome := self._by_parity(xors, found)) or not self.allowed.new_variables:
            return outcome
        circuit = circuit_of(formula)
        stated, xors = len(xors), list(dict.fromkeys([*xors, *circuit.xors]))
        found.append(f"{len(xors) - stated:,} in gates")
        if len(xors) > stated and (outcome := self._by_parity(xors, found)):
            return outcome
        searches.reduction = reduction = Reduction(formula, xors, circuit)
        searches.system = system = System(
            reduction.formula, reduction.xors, budgets.ELIMINATION, (), self.pacer.charge_words
        )
        found.append(
            f"a matrix of {len(reduction.xors):,} rows "
            f"and {len(system.echelon.variables):,} columns"
        )
        # Where the XORs are all there is, any of their solutions will do.
        if not (reduction.sums and system.shared) and (outcome := searches.model(set())):
            found.append("its solution is a model")
            return outcome
        if reduction.has_cycles:
            system.echelon.reduce_fully()
            searches.short = system.short_clauses()
            found.append(f"{len(searches.short):,} short clauses derived")
        return None

    def _by_parity(self, xors: list[Xor], found: list[str]) -> Outcome | None:
        record = refute_by_parity(self.formula, xors, budgets.ELIMINATION, self.pacer.charge_words)
        if record is None:
            return None
        found.append(f"{len(record.steps) - 1:,} of them sum to a contradiction")
        return Outcome(_appended(self.derivation, record), is_minimal=True)

    def _restricted(self, model: tuple[int, ...]) -> Outcome:
        outcome = checked_model(self.formula, {x for x in model if x > 0})
        assert outcome, "the solver's model falsifies the formula"
        return outcome


def _appended(derivation: Proof, record: Proof) -> Proof:
    shift = next(free_ids(derivation.steps.values())) - 1
    if not shift:
        return record
    moved = [
        Step(step.id + shift, step.rule, step.xor, by=tuple(id + shift for id in step.by))
        for step in record.steps.values()
    ]
    return derivation.with_steps([*derivation.steps.values(), *moved], [moved[-1].id])
