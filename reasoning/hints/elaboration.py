"""Check a record's `rup` and `rat` steps against the formula, and give them hints."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from xortrans.errors import XortransError
from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.proof import Proof, Reference, Rule, Step, cited_steps
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.record import refutes
from xortrans.xor import Clause, is_tautology


def elaborate(proof: Proof, formula: Formula) -> Proof:
    """The proof with hints on all clauses. Then `by` names exactly what a step needs."""
    table = proof.table
    if not table.count_of(Rule.RAT) and all(map(table.has_hints, table.places_of((Rule.RUP,)))):
        return proof
    elaborator = _Elaborator(proof, formula, refutes(proof))
    for step in track(table, "finding hints"):
        elaborator.take(step)
    return proof.with_steps(elaborator.steps.values(), proof.conclusions())


def _lacks_hints(step: Step) -> bool:
    return step.rule is Rule.RAT or (step.rule is Rule.RUP and step.hints is None)


class _Elaborator:
    def __init__(self, proof: Proof, formula: Formula, refutation: bool) -> None:
        self.source = proof.source
        self.formula = formula
        self.refutation = refutation
        self.ids = proof.free_ids()
        self.steps: dict[int, Step] = {}
        self.xors: list[Step] = []
        self.xor_variables: set[int] = set()
        # What a step cites is tried first. All earlier clauses are loaded only if that fails.
        self.cited = Propagator.of(formula)
        self.everything: Propagator | None = None
        self.holders: defaultdict[int, dict[Reference, Clause]] = defaultdict(dict)
        self.retired: set[Reference] = set()

    def take(self, step: Step) -> None:
        if not self.retired.isdisjoint([*step.by, *(step.hints or ())]):
            raise self._error(step, "uses a clause that an earlier `rat` step had to delete")
        if step.rule is Rule.RAT:
            step = self._rat(step)
        elif _lacks_hints(step):
            step = self._rup(step)
        self._record(step)

    def _record(self, step: Step) -> None:
        self.steps[step.id] = step
        if step.is_xor:
            self.xors.append(step)
            self.xor_variables.update(step.xor.variables)
        elif self.everything and not is_tautology(set(step.clause)):
            self.everything.add(step.id, step.clause)
            self._note_holder(step.id, step.clause)

    def _note_holder(self, reference: Reference, clause: Clause) -> None:
        for literal in clause:
            self.holders[literal][reference] = clause

    def _all_clauses(self) -> Propagator:
        if self.everything is None:
            self.everything = Propagator.of(self.formula)
            for number, clause in enumerate(self.formula, 1):
                self._note_holder(-number, clause)
            for step in [step for step in self.steps.values() if not step.is_xor]:
                self._record(step)
        return self.everything

    def _rup(self, step: Step) -> Step:
        cited = [self.steps[id] for id in dict.fromkeys(step.by)]
        clauses = [other for other in cited if not other.is_xor]
        for other in clauses:
            self.cited.add(other.id, other.clause)
        hints = self._propagate(step, self.cited, [o for o in cited if o.is_xor], clauses)
        for other in clauses:
            self.cited.remove(other.id)
        if hints is None:
            hints = self._propagate(step, self._all_clauses(), self.xors, [])
        if hints is None:
            raise self._error(step, "does not follow by unit propagation")
        return replace(step, by=cited_steps(hints), hints=hints)

    def _propagate(
        self, step: Step, propagator: Propagator, xors: Iterable[Step], loaded: list[Step]
    ) -> list[Reference] | None:
        """Propagate over clauses and XORs. An XOR takes part by a reason clause, a new step."""
        while (hints := propagator.refute(step.clause)) is None:
            true = propagator.consequences(step.clause)
            reasons = [(xor, clause) for xor in xors if (clause := _reason(xor, true)) is not None]
            if not reasons:
                return None
            for xor, clause in reasons:
                reason = Step(next(self.ids), Rule.CLAUSE, xor.xor, clause, (xor.id,), step.line)
                self._record(reason)
                if propagator is self.cited:
                    propagator.add(reason.id, clause)
                    loaded.append(reason)
        return hints

    def _rat(self, step: Step) -> Step:
        propagator = self._all_clauses()
        pivot = step.clause[0]
        if (hints := propagator.refute(step.clause)) is not None:
            return replace(step, rule=Rule.RUP, by=cited_steps(hints), hints=hints)
        if abs(pivot) in self.xor_variables:
            raise self._error(step, f"is RAT on variable {abs(pivot)}, which an earlier XOR uses")
        if not self.refutation and abs(pivot) <= self.formula.variables:
            raise self._error(
                step, "is RAT on an input variable, so a derivation would lose models"
            )
        resolvents: dict[Reference, list[Reference] | None] = {}
        for reference, clause in self.holders[-pivot].items():
            if reference in self.retired:
                continue
            others = [literal for literal in clause if literal != -pivot]
            resolvents[reference] = hints = propagator.refute([*step.clause, *others])
            if hints is None:
                if reference in step.by or not others or not self.refutation:
                    raise self._error(step, f"is not RAT on its first literal, {pivot}")
                # A solver's RAT steps rely on its deletions, which a record does not have.
                self.retired.add(reference)
                propagator.remove(reference)
                self.cited.remove(reference)
        needed = [r for other, own in resolvents.items() if own is not None for r in (other, *own)]
        kept = {r: own for r, own in resolvents.items() if own is not None or r < 0}
        return replace(step, by=cited_steps(needed), resolvents=dict(kept))

    def _error(self, step: Step, cause: str) -> XortransError:
        return XortransError(f"step {step.id} {cause}", self.source, step.line)


def _reason(step: Step, true: set[int]) -> Clause | None:
    """The clause of an XOR that is unit or false under the assignment, if there is one."""
    variables, parity = step.xor
    free = [v for v in variables if v not in true and -v not in true]
    if len(free) > 1:
        return None
    false = [-v if v in true else v for v in variables if v not in free]
    is_wrong = sum(literal < 0 for literal in false) & 1 != parity
    if not free:
        return tuple(false) if is_wrong else None
    return (free[0] if is_wrong else -free[0], *false)
