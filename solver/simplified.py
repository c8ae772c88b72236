"""Run the simplifier, and hand on what it leaves: a refutation, or a view for the search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.simplifying.journal import Refutation
from xortrans.reasoning.simplifying.simplifier import Simplifier
from xortrans.solver.outcome import Outcome, checked_model
from xortrans.solver.view import View
from xortrans.step import Reference, Step


class Simplified:
    """`outcome` is set if the simplifier decided the formula, and `view` if it made it easier."""

    def __init__(
        self,
        formula: Formula,
        derivation: Proof,
        on_work: Callable[[float], None],
        found: list[str],
    ) -> None:
        self.outcome: Outcome | None = None
        self.view: View | None = None
        self._formula = formula
        top = max(formula.cnf_variables, derivation.variables, *derivation.new_variables)
        self._simplifier = simplifier = Simplifier(formula, top, on_work)
        try:
            simplifier.run()
        except Refutation as refutation:
            self.outcome = self._refuted(derivation, refutation.id, top)
        found += [f"{count:,} {what}" for what, count in simplifier.findings.items() if count]
        if self.outcome:
            found.append("refuted")
        elif model := next(filter(None, map(self.model, simplifier.guesses())), None):
            self.outcome = model
            found.append("a solution of the XORs is a model")
        elif simplifier.has_helped():
            self.view = self._view()
            found.append(f"{len(self.view.formula.clauses):,} clauses left")
        else:
            found.append("no easier")

    def model(self, inner: Iterable[int]) -> Outcome | None:
        """Of the formula, from one of the view."""
        return checked_model(self._formula, self._simplifier.completed({x for x in inner if x > 0}))

    def _refuted(self, derivation: Proof, empty: int, top: int) -> Outcome:
        journal = self._simplifier.journal
        steps, references = journal.steps([empty], derivation.free_ids())
        proof = derivation.with_steps([*derivation.table, *steps], references.values())
        proof.nothing_because = ""
        proof.new_variables.update(range(top + 1, journal.variables.top + 1))
        return Outcome(proof, is_minimal=True)

    def _view(self) -> View:
        journal = self._simplifier.journal
        ids = [journal.derive([clause], why)[0] for clause, why in self._simplifier.clauses()]

        def derive(
            numbers: Sequence[int], free: Iterator[int]
        ) -> tuple[list[Step], dict[int, Reference]]:
            steps, references = journal.steps([ids[number - 1] for number in numbers], free)
            return steps, {number: references[ids[number - 1]] for number in numbers}

        clauses = [journal.clauses[id] for id in ids]
        return View(
            Formula(clauses, (), journal.variables.top, source=self._formula.source), derive
        )
