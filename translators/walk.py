"""The walk over a task: each step in turn, and each forgotten after its last use.

It writes the clauses that need no XOR reasoning, and leaves the rest to a strategy.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

from xortrans.progress import track
from xortrans.step import ADD, DEF, GIVEN, RAT, RUP, Reference, Resolvents, Rule, Step
from xortrans.table import StepTable
from xortrans.translators.moves.piece import Lemma, Piece
from xortrans.translators.moves.prover import NoSpareVariable, Refuted
from xortrans.translators.planning.task import inlined
from xortrans.translators.strategy import Strategy
from xortrans.vector import Vector
from xortrans.xor import Clause, Xor, is_tautology, odd


class Walk:
    """Keeps what is proved and still needed, by the id of its step.

    For a clause that is its id in the proof. For an XOR it is whatever the strategy holds it as.
    So a strategy sees operands and results but no ids, and the checker's memory follows the steps
    that are alive at one time, not the record's length.
    """

    def __init__(self, strategy: Strategy[Any]) -> None:
        self.strategy = strategy
        self.writer = strategy.writer
        self.task = strategy.task
        self._lemmas: dict[int, Lemma] = {}
        self._values: dict[int, Any] = {}

    def run(self) -> None:
        steps = inlined(self.task)
        if self.task.no_new_variables:
            self._refuse_new_variables(steps)
        last_use = _last_uses(steps)
        try:
            for place in track(range(steps.size), f"translating ({self.strategy.name})"):
                self._take_place(steps, place)
                for index in range(steps.citations(place)):
                    other = steps.cited(place, index)
                    if last_use.data[other] == place:
                        last_use.data[other] = -1
                        self.forget(steps.id(other))
                if last_use.data[place] == place:
                    self.forget(steps.id(place))
        except Refuted:
            pass

    def take(self, step: Step) -> None:
        """Prove one step, from those before it that are not yet forgotten."""
        if step.rule is RUP:
            self._propagated(step.id, step.clause, step.hints)
        elif step.resolvents is not None:
            self._resolved(step.id, step.clause, step.resolvents)
        elif step.rule is GIVEN:
            self._premise(step.id, step.xor, step.by, step.hints)
        else:
            self._derived(step.id, step.rule, step.xor, step.clause, self._operands(step.by))

    def forget(self, id: int) -> None:
        if id in self._values:
            self.strategy.release(self._values.pop(id))
        elif id not in self.task.goals:
            self._lemmas.pop(id).release(self.writer)

    def clause_id(self, reference: Reference) -> int:
        return -reference if reference < 0 else self._lemmas[reference].id

    def _refuse_new_variables(self, steps: StepTable) -> None:
        for place in range(steps.size):
            variable = max(map(abs, steps.clause(place)), default=0)
            if variable > self.task.formula.cnf_variables:
                cause = f"line {steps.line(place)} brings in the new variable {variable}"
                raise NoSpareVariable(cause)

    def _take_place(self, steps: StepTable, place: int) -> None:
        """`take`, reading only those of the step's fields that its rule needs."""
        id, rule, clause = steps.id(place), steps.rule(place), steps.clause(place)
        if rule is RUP:
            self._propagated(id, clause, steps.hints(place) if self.writer.needs_hints else None)
        elif rule is RAT:
            self._resolved(id, clause, steps.resolvents(place) or {})
        elif rule is GIVEN:
            self._premise(id, steps.xor(place), steps.by(place), steps.hints(place))
        else:
            operands = self._operands(steps.by(place))
            self._derived(id, rule, steps.xor(place), clause, operands)

    def _propagated(self, id: int, clause: Clause, hints: Sequence[Reference] | None) -> None:
        written = 0
        if not is_tautology(set(clause)):
            ids = self._ids(hints) if hints and self.writer.needs_hints else []
            written = self.writer.add(clause, ids)
        self._note(id, written, clause)

    def _resolved(self, id: int, clause: Clause, resolvents: Resolvents) -> None:
        if is_tautology(set(clause)):
            self._note(id, 0, clause)
            return
        hints = []
        for candidate, reference in sorted(zip(self._ids(list(resolvents)), resolvents)):
            if (own := resolvents[reference]) is not None:
                hints += [-candidate, *self._ids(own)]
            else:
                self.writer.delete([candidate], [self.task.formula.clause(candidate)])
        self._note(id, self.writer.add(clause, hints, rat=True), clause)

    def _premise(
        self, id: int, xor: Xor, by: tuple[int, ...], hints: Sequence[Reference] | None
    ) -> None:
        assert hints is not None, "the premise is not grounded"
        is_goal = id in self.task.goals
        self._hold(id, self.strategy.premise(xor, self._given(xor, by, hints, is_goal), is_goal))

    def _derived(self, id: int, rule: Rule, xor: Xor, clause: Clause, operands: list[Any]) -> None:
        is_goal = id in self.task.goals
        if rule is DEF:
            self._hold(id, self.strategy.define(xor, clause[0], is_goal))
        elif rule is ADD and not (is_goal and self.task.refutation):
            self._hold(id, self.strategy.add(operands, xor, is_goal))
        elif is_tautology(set(clause)):
            self._note(id, 0, clause)
        else:
            self._note(id, self.strategy.imply(operands, xor, clause), clause)

    def _hold(self, id: int, value: Any) -> None:
        self._values[id] = value
        if id in self.task.goals:
            self.strategy.pin(value)

    def _note(self, id: int, written: int, clause: Clause) -> None:
        self._lemmas[id] = Lemma(written, clause)
        if not clause and self.task.refutation:
            raise Refuted
        self.strategy.note_clause(len(clause))

    def _ids(self, references: Sequence[Reference]) -> list[int]:
        return [self.clause_id(reference) for reference in references]

    def _operands(self, by: tuple[int, ...]) -> list[Any]:
        return [self._values[id] for id in odd(by)]

    def _given(self, xor: Xor, by: tuple[int, ...], hints: Sequence[int], whole: bool) -> Piece:
        variables, parity = xor
        if isinstance(hints, range):
            piece = Piece(variables, parity, range(-hints.start, -hints.stop), owned=False)
        elif by:
            piece = Piece(variables, parity, self._ids(hints), owned=False)
            piece.exact = False
            piece.supports = [self._lemmas[id] for id in by]
            for lemma in piece.supports:
                lemma.holders += 1
        else:
            # A long sum holds all its premises at once, and a list would double their size.
            piece = Piece(variables, parity, array("i", [-hint for hint in hints]), owned=False)
            if whole or self.task.no_new_variables or not self.task.refutation:
                clauses = [self.task.formula.clause(-hint) for hint in hints]
                piece.exact = {len(set(clause)) for clause in clauses} <= {len(variables)}
        if not variables and parity:
            # Checkers want the empty clause in the proof, even if the formula has it.
            piece.exact = False
        return piece


def _last_uses(steps: StepTable) -> Vector:
    """By place, the last step that cites the step, or else the step itself."""
    last_use = Vector(steps.size)
    for place in range(steps.size):
        last_use.data[place] = place
        for index in range(steps.citations(place)):
            last_use.data[steps.cited(place, index)] = place
    return last_use
