"""The stage that finds a formula's XORs, and decides it by Gaussian elimination if that can."""

from __future__ import annotations

from collections.abc import Sequence

from xortrans import budgets
from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.reasoning.xors.circuit import circuit_of
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.reasoning.xors.gauss import Explainer, OnWork, OutOfBudget
from xortrans.reasoning.xors.parity import refute_by_parity
from xortrans.reasoning.xors.reduction import Reduction
from xortrans.reasoning.xors.system import System
from xortrans.solver.outcome import Outcome
from xortrans.solver.searches import Searches
from xortrans.step import Rule, Step, cited_steps
from xortrans.xor import Clause, Xor


class Elimination:
    """A refutation continues the `derivation`. All else that it finds goes to the `searches`."""

    def __init__(
        self, formula: Formula, derivation: Proof, searches: Searches, on_work: OnWork
    ) -> None:
        self._formula, self._derivation = formula, derivation
        self._searches, self._on_work = searches, on_work
        #: None until it has looked.
        self.xors: list[Xor] | None = None

    def run(self, new_variables: bool, found: list[str]) -> Outcome | None:
        try:
            self.xors = stated = find_xors(self._formula)
            found.append(f"{len(stated):,} XORs spelt out")
            outcome = self._by_parity(stated, found)
            return outcome or (self._with_gates(stated, found) if new_variables else None)
        except OutOfBudget:
            found.append("given up")
            self._searches.forget_xors()
            return None

    def _with_gates(self, stated: list[Xor], found: list[str]) -> Outcome | None:
        formula, searches = self._formula, self._searches
        circuit = circuit_of(formula)
        self.xors = xors = list(dict.fromkeys([*stated, *circuit.xors]))
        found.append(f"{len(xors) - len(stated):,} in gates")
        if len(xors) > len(stated) and (outcome := self._by_parity(xors, found)):
            return outcome
        reduction = Reduction(formula, xors, circuit)
        system = System(reduction.formula, reduction.xors, budgets.ELIMINATION, (), self._on_work)
        searches.reduction, searches.system = reduction, system
        rows, columns = len(reduction.xors), len(system.echelon.variables)
        found.append(f"a matrix of {rows:,} rows and {columns:,} columns")
        # Where the XORs are all there is, any of their solutions will do.
        if not (reduction.sums and system.shared) and (outcome := searches.model(set())):
            found.append("its solution is a model")
            return outcome
        if not reduction.has_cycles:
            return None
        system.echelon.reduce_fully()
        searches.short = system.short_clauses()
        found.append(f"{len(searches.short):,} short clauses derived")
        return self._by_propagation(system, searches.short, found) if searches.short else None

    def _by_parity(self, xors: list[Xor], found: list[str]) -> Outcome | None:
        record = refute_by_parity(self._formula, xors, budgets.ELIMINATION, self._on_work)
        if record is None:
            return None
        found.append(f"{len(record.steps) - 1:,} of them sum to a contradiction")
        if shift := next(self._derivation.free_ids()) - 1:
            record = self._continued(
                [
                    Step(step.id + shift, step.rule, step.xor, by=tuple(i + shift for i in step.by))
                    for step in record.table
                ]
            )
        return Outcome(record, is_minimal=True)

    def _by_propagation(
        self, system: System, short: Sequence[Clause], found: list[str]
    ) -> Outcome | None:
        """The units and equivalences of a miter's XORs conflict without any search."""
        ids = self._derivation.free_ids()
        derived = {next(ids): clause for clause in short}
        propagator = Propagator.of(self._formula)
        for id, clause in derived.items():
            propagator.add(id, clause)
        if (hints := propagator.refute(())) is None:
            return None
        found.append("they conflict")
        explainer = Explainer(system.echelon)
        used = sorted(cited_steps(hints))
        histories = [system.echelon.history(explainer.row(derived[id])) for id in used]
        premises = {index: next(ids) for index in sorted(set().union(*histories))}
        steps = [Step(id, Rule.GIVEN, system.xors[index]) for index, id in premises.items()]
        for id, history in zip(used, histories):
            by = tuple([premises[index] for index in history])
            steps.append(Step(id, Rule.CLAUSE, Xor.of(derived[id], 1), derived[id], by))
        steps.append(Step(next(ids), Rule.RUP, by=tuple(used), hints=hints))
        return Outcome(self._continued(steps), is_minimal=True, is_flat=not self._derivation.steps)

    def _continued(self, steps: list[Step]) -> Proof:
        proof = self._derivation.with_steps([*self._derivation.table, *steps], [steps[-1].id])
        proof.nothing_because = ""
        return proof
