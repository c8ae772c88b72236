"""Lets the later stages work on other clauses than the formula's own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.grounding import ground
from xortrans.solver.outcome import Outcome
from xortrans.step import Reference, Rule, Step, cited_steps
from xortrans.writers.base import Writer
from xortrans.writers.opening import Opening

#: Proves a view's clauses with these numbers, in steps that take their ids from the iterator.
#: Returns the steps, and for each number the reference that now names its clause.
Derive = Callable[[Sequence[int], Iterator[int]], tuple[list[Step], dict[int, Reference]]]


@dataclass(frozen=True)
class View:
    """A formula whose clauses can be derived from those of the original.

    A stage that simplifies or adds clauses hands on a view. The next stages take it for an ordinary
    formula, and `lifted` turns their refutation into one of the original.
    """

    formula: Formula
    derive: Derive
    opening: Opening | None = None

    def lifted(self, outcome: Outcome, derivation: Proof, original: Formula) -> Outcome:
        """The same refutation, as a continuation of the `derivation`."""
        assert outcome.proof and not outcome.opening
        inner = ground(outcome.proof, self.formula)
        hints = chain(outcome.cited, *[step.hints or () for step in inner.table])
        ids = derivation.free_ids()
        derived, references = self.derive(sorted({-hint for hint in hints if hint < 0}), ids)
        steps = [*derivation.table, *derived]
        renamed: dict[int, int] = {}

        def outer(reference: Reference) -> Reference:
            return renamed[reference] if reference > 0 else references[-reference]

        def readable(reference: Reference) -> Reference:
            """A premise's clauses are looked up, and the opening's are in no formula."""
            if -outer(reference) <= original.cnf_clauses:
                return outer(reference)
            clause = self.formula.clause(-reference)
            steps.append(Step(next(ids), Rule.RUP, clause=clause, hints=[outer(reference)]))
            return steps[-1].id

        for step in inner.table:
            own = None
            if step.hints is not None:
                own = list(map(readable if step.is_xor else outer, step.hints))
            by = tuple(dict.fromkeys([*map(outer, step.by), *cited_steps(own or ())]))
            renamed[step.id] = id = next(ids)
            steps.append(Step(id, step.rule, step.xor, step.clause, by, 0, own))
        goals = [*map(outer, inner.conclusions()), *cited_steps(map(outer, outcome.cited))]
        proof = derivation.with_steps(steps, goals)
        proof.nothing_because = ""
        defined = range(original.cnf_variables + 1, self.formula.cnf_variables + 1)
        proof.new_variables.update(defined, inner.new_variables)

        def ending(writer: Writer, clause_id: Callable[[Reference], int]) -> None:
            assert outcome.ending
            outcome.ending(writer, lambda reference: clause_id(outer(reference)))

        return replace(
            outcome,
            proof=proof,
            opening=self.opening,
            ending=outcome.ending and ending,
            cited=(),
            is_minimal=True,
        )
