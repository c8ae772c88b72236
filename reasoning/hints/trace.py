"""A solver's proof, justified from its end, so that only the needed lemmas cost any work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from xortrans.errors import XortransError
from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.hints.ordering import follow_hints
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.step import Reference, Rule, Step, cited_steps, needed
from xortrans.xor import Clause, is_tautology


class _Clauses(dict[Reference, Clause]):
    """The lemmas, and those of the formula's clauses that have been asked for."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    def __missing__(self, reference: Reference) -> Clause:
        clause = self[reference] = self._formula.clause(-reference)
        return clause


class Trace:
    """Steps and deletions, in the solver's order.

    A lemma is a `rup` step whose hints, if it has any, are not trusted yet.
    """

    def __init__(self, formula: Formula, source: str) -> None:
        self.formula = formula
        self.source = source
        self.steps: dict[int, Step] = {}
        #: A reference, and whether it comes or goes.
        self._events: list[tuple[Reference, bool]] = []
        self._copies: Counter[Reference] = Counter()
        self._clauses = _Clauses(formula)
        self._deleted: set[Reference] = set()
        self._needed: set[int] = set()
        self._loaded: Propagator | None = None

    def append(self, step: Step) -> int:
        self.steps[step.id] = step
        self._events.append((step.id, True))
        if not step.is_xor:
            self._copies[step.id] = 1
            self._clauses[step.id] = step.clause
        return step.id

    def copy(self, reference: Reference) -> None:
        """The solver holds a known clause once more."""
        self._copies[reference] += 1
        if reference in self._deleted:
            self._deleted.remove(reference)
            self._events.append((reference, True))

    def delete(self, reference: Reference) -> None:
        self._copies[reference] -= 1
        # Our proofs delete no unit, so a RAT step must hold with all of them.
        if not self._copies[reference] and len(set(self.clause(reference))) > 1:
            self._deleted.add(reference)
            self._events.append((reference, False))

    def clause(self, reference: Reference) -> Clause:
        return self._clauses[reference]

    def justify(self, goals: Sequence[int]) -> list[Step]:
        """The steps that the goals need, with hints that hold. It uses the trace up."""
        self._needed = set(goals)
        kept = []
        for step in needed(self._rewind(), self._needed):
            if step.rule is Rule.RUP:
                self._justify(step)
            if self._loaded:
                for id in step.by:
                    if id not in self._needed:
                        self._loaded.prefer(id)
            kept.append(step)
        return kept[::-1]

    def _rewind(self) -> Iterator[Step]:
        """The steps, last first, each with the clauses that the solver had before it."""
        for reference, comes in track(self._events[::-1], "finding hints"):
            if not comes:
                self._deleted.remove(reference)
                if self._loaded:
                    self._load(self._loaded, reference)
                continue
            if self._loaded:
                self._loaded.remove(reference)
            if reference < 0:
                self._deleted.add(reference)
                continue
            yield self.steps.pop(reference)

    def _justify(self, step: Step) -> None:
        lookup = self._clauses.__getitem__
        hints = follow_hints(step.clause, step.hints, lookup) if step.hints else None
        if is_tautology(set(step.clause)):
            hints = []
        if hints is None:
            hints = self._propagator().refute(step.clause)
        if hints is None:
            step.rule, step.by, step.hints = Rule.RAT, cited_steps(self._rat_support(step)), None
        else:
            step.by, step.hints = cited_steps(hints), hints

    def _rat_support(self, step: Step) -> list[Reference]:
        if not step.clause:
            cause = "the empty clause does not follow by unit propagation"
            raise XortransError(cause, self.source, step.line)
        propagator, pivot = self._propagator(), step.clause[0]
        support = []
        for reference in propagator.holding(-pivot):
            others = [literal for literal in self.clause(reference) if literal != -pivot]
            if (hints := propagator.refute([*step.clause, *others])) is None:
                cause = "the clause follows neither by unit propagation nor as RAT"
                raise XortransError(cause, self.source, step.line)
            support += [reference, *hints]
        return support

    def _propagator(self) -> Propagator:
        """Loaded late: a proof with good hints never needs it."""
        if self._loaded is None:
            self._loaded = Propagator.of(self.formula)
            for reference in self._deleted:
                self._loaded.remove(reference)
            for id, step in self.steps.items():
                if not step.is_xor and id not in self._deleted:
                    self._load(self._loaded, id)
        return self._loaded

    def _load(self, propagator: Propagator, reference: Reference) -> None:
        propagator.add(
            reference, self.clause(reference), reference < 0 or reference in self._needed
        )
