"""A solver's proof, justified from its end, so that only the needed lemmas cost any work."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from xortrans.errors import XortransError
from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.hints.ordering import follow_hints
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.step import RAT, RUP, XOR_RULES, Reference, Rule
from xortrans.table import StepTable
from xortrans.vector import Vector
from xortrans.xor import NOTHING, Clause, Xor, is_tautology


class _Clauses(dict[Reference, Clause]):
    """The lemmas, and those of the formula's clauses that have been asked for."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula

    def __missing__(self, reference: Reference) -> Clause:
        clause = self[reference] = self._formula.clause(-reference)
        return clause


class Trace:
    """Steps and deletions, in the solver's order.

    Ids count from 1. A lemma is a `rup` step whose hints, if it has any, are not trusted yet.
    """

    def __init__(self, formula: Formula, source: str) -> None:
        self.formula = formula
        self.source = source
        self.steps = StepTable()
        #: For each event a reference, and whether it comes or goes.
        self._events, self._comes = Vector(), Vector()
        self._copies: defaultdict[Reference, int] = defaultdict(int)
        self._clauses = _Clauses(formula)
        self._deleted: set[Reference] = set()
        #: By id: whether a goal needs the step, and the last lemma that has cited it.
        self._needed, self._last_citer = Vector(), Vector()
        self._loaded: Propagator | None = None

    def add(
        self,
        rule: Rule,
        xor: Xor,
        clause: Clause,
        by: tuple[int, ...],
        line: int,
        hints: Sequence[Reference] | None,
    ) -> int:
        id = self.steps.size + 1
        self.steps.add(id, rule, xor, clause, by, line, hints)
        self._note(id, True)
        if rule not in XOR_RULES:
            self._copies[id] = 1
            self._clauses[id] = clause
        return id

    def copy(self, reference: Reference) -> None:
        """The solver holds a known clause once more."""
        self._copies[reference] += 1
        if reference in self._deleted:
            self._deleted.remove(reference)
            self._note(reference, True)

    def delete(self, reference: Reference) -> None:
        self._copies[reference] -= 1
        # Our proofs delete no unit, so a RAT step must hold with all of them.
        if not self._copies[reference] and len(set(self.clause(reference))) > 1:
            self._deleted.add(reference)
            self._note(reference, False)

    def clause(self, reference: Reference) -> Clause:
        return self._clauses[reference]

    def justify(self, goals: Iterable[int]) -> StepTable:
        """The steps that the goals need, with hints that hold. It uses the trace up."""
        self._needed, self._last_citer = Vector(self.steps.size + 1), Vector(self.steps.size + 1)
        for id in goals:
            self._needed.data[id] = 1
        backwards = self.steps.derived()
        for event in track(range(self._events.size - 1, -1, -1), "finding hints"):
            reference = self._events.data[event]
            self._undo(reference, self._comes.data[event])
            if self._comes.data[event] and reference > 0 and self._needed.data[reference]:
                self._keep(reference, backwards)
        justified = self.steps.derived()
        for place in range(backwards.size - 1, -1, -1):
            justified.take(backwards, place)
        return justified

    def _note(self, reference: Reference, comes: bool) -> None:
        self._events.push(reference)
        self._comes.push(comes)

    def _undo(self, reference: Reference, came: int) -> None:
        """Go back to the clauses that the solver had before an event."""
        if not came:
            self._deleted.remove(reference)
            if self._loaded is not None:
                self._load(self._loaded, reference)
            return
        if self._loaded is not None:
            self._loaded.remove(reference)
        if reference < 0:
            self._deleted.add(reference)

    def _keep(self, id: int, kept: StepTable) -> None:
        if self.steps.rule(id - 1) is RUP:
            self._justify(id, kept)
        else:
            kept.take(self.steps, id - 1)
        for other in kept.by(kept.size - 1):
            if self._loaded is not None and not self._needed.data[other]:
                self._loaded.prefer(other)
            self._needed.data[other] = 1

    def _justify(self, id: int, kept: StepTable) -> None:
        clause, given, line = self._clauses[id], self.steps.hints(id - 1), self.steps.line(id - 1)
        hints: list[Reference] | None = []
        if not is_tautology(set(clause)):
            hints = follow_hints(clause, given, self._clauses.__getitem__) if given else None
        if hints is None:
            hints = self._propagator(id).refute(clause)
        if hints is None:
            by = self._steps_among(self._rat_support(id, clause, line), id)
            kept.add(id, RAT, NOTHING, clause, by, line, None)
        else:
            kept.add(id, RUP, NOTHING, clause, self._steps_among(hints, id), line, hints)

    def _steps_among(self, references: list[Reference], citer: int) -> list[int]:
        steps = []
        for reference in references:
            if reference > 0 and self._last_citer.data[reference] != citer:
                self._last_citer.data[reference] = citer
                steps.append(reference)
        return steps

    def _rat_support(self, id: int, clause: Clause, line: int) -> list[Reference]:
        if not clause:
            cause = "the empty clause does not follow by unit propagation"
            raise XortransError(cause, self.source, line)
        propagator, pivot = self._propagator(id), clause[0]
        support = []
        for reference in propagator.holding(-pivot):
            others = [literal for literal in self.clause(reference) if literal != -pivot]
            if (hints := propagator.refute([*clause, *others])) is None:
                cause = "the clause follows neither by unit propagation nor as RAT"
                raise XortransError(cause, self.source, line)
            support += [reference, *hints]
        return support

    def _propagator(self, id: int) -> Propagator:
        """The clauses before this step. Loaded late: a proof with good hints never needs it."""
        if self._loaded is None:
            self._loaded = Propagator.of(self.formula)
            for reference in self._deleted:
                self._loaded.remove(reference)
            for earlier in range(1, id):
                if not self.steps.is_xor(earlier - 1) and earlier not in self._deleted:
                    self._load(self._loaded, earlier)
        return self._loaded

    def _load(self, propagator: Propagator, reference: Reference) -> None:
        is_needed = reference < 0 or self._needed.data[reference] == 1
        propagator.add(reference, self.clause(reference), is_needed)
