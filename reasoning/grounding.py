"""Prove each premise of a record from the formula's own clauses.

The ways, cheapest first: the formula states the XOR; its clauses subsume the encoding; its gates
or an exactly-one constraint imply it; unit propagation gives the missing clauses; it is a sum of
XORs that the formula has.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

from xortrans import budgets, log
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.formula import Formula
from xortrans.limits import MAX_VARIABLE
from xortrans.progress import track
from xortrans.proof import Proof, show
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.reasoning.simplifying.premises import HiddenXors
from xortrans.reasoning.xors.circuit import Circuit, circuit_of
from xortrans.reasoning.xors.exactly_one import prove_sum
from xortrans.reasoning.xors.extraction import ClauseIndex, find_xors, index_of
from xortrans.reasoning.xors.gauss import Echelon, OutOfBudget
from xortrans.step import GIVEN, Reference, Rule, Step, cited_steps
from xortrans.table import StepTable
from xortrans.xor import NOTHING, Xor

#: Up to this width, each clause of a premise is tried by unit propagation.
PROPAGATED_WIDTH = 12

_repeating: WeakKeyDictionary[Formula, set[Reference]] = WeakKeyDictionary()


def formula_of(proof: Proof) -> Formula:
    """The formula to use when none is given: the premises' direct encodings, in order."""
    if proof.formula is not None:
        return proof.formula
    steps, xors = proof.table, []
    for place in steps.places_of((GIVEN,)):
        if steps.citations(place):
            continue
        xors.append(xor := steps.xor(place))
        if xor.variables and max(xor.variables) > proof.variables:
            cause = (
                f"step {steps.id(place)} is a premise over the new variable {max(xor.variables)}"
            )
            raise XortransError(cause, proof.source, steps.line(place))
    return Formula((), xors, proof.variables, cut=False, source=proof.source)


def avoid_clashes(proof: Proof, formula: Formula) -> Proof:
    """Refuse definitions of the formula's variables, and step aside for those that cut its XORs."""
    for step in proof.table.having(Rule.DEF):
        if step.clause[0] <= formula.variables:
            raise XortransError(
                f"step {step.id} defines variable {step.clause[0]}, which the formula already uses",
                proof.source,
                step.line,
            )
    own = {variable for variable in proof.new_variables if variable > formula.variables}
    if not own or min(own) > formula.cnf_variables:
        return proof
    shift = formula.cnf_variables - formula.variables
    if max(own) + shift > MAX_VARIABLE:
        raise LimitError(f"the record needs variables above {MAX_VARIABLE:,}", proof.source)

    def moved(literals: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(x + shift if x in own else x - shift if -x in own else x for x in literals)

    steps = (
        replace(
            step, xor=Xor(moved(step.xor.variables), step.xor.parity), clause=moved(step.clause)
        )
        for step in proof.table
    )
    result = proof.with_steps(steps, proof.conclusions())
    result.new_variables.update(variable + shift for variable in own)
    return result


def ground(proof: Proof, formula: Formula) -> Proof:
    """The proof in which every `given` step has hints, or has become a sum of such steps."""
    grounder, steps = Grounder(proof, formula), proof.table
    # Later stages add rows, and the caller's proof may be in use elsewhere.
    grounded = steps.derived(shares_rows=False)
    with log.stage("proving the premises") as found:
        for place in track(range(len(steps)), "proving the premises"):
            if steps.rule(place) is GIVEN and not steps.has_hints(place):
                if grounder.take_plain(steps, place, grounded):
                    continue
                grounder.take(steps.step(place))
            elif grounder.repeating or grounder.deleted or steps.resolvents(place):
                grounder.keep(steps.step(place))
            else:
                grounded.take(steps, place)
                continue
            grounded.extend(grounder.steps)
            grounder.steps.clear()
        found.append(f"{grounded.count_of(GIVEN):,} premises")
    result = proof.with_steps(grounded, proof.conclusions())
    result.new_variables.update(grounder.defined)
    return result


def unprovable(premises: Sequence[Step], proof: Proof, formula: Formula) -> list[Step]:
    """Those of the proof's premises that `ground` would refuse."""
    grounder, refused = Grounder(proof, formula), []
    for step in premises:
        try:
            grounder.take(step)
        except XortransError:
            refused.append(step)
    return refused


class Grounder:
    """Collects in `steps` what proves each premise that it takes."""

    def __init__(self, proof: Proof, formula: Formula) -> None:
        self.proof = proof
        self.formula = formula
        self.ids = proof.free_ids()
        self.steps: list[Step] = []
        self.helpers: dict[Xor, int] = {}
        self.defined: list[int] = []
        self.deleted: set[Reference] = set()

    @cached_property
    def repeating(self) -> set[Reference]:
        """The formula's clauses that have a literal twice."""
        if self.formula not in _repeating:
            numbered = enumerate(self.formula.clauses, 1)
            _repeating[self.formula] = {-id for id, c in numbered if len(set(c)) < len(c)}
        return _repeating[self.formula]

    def keep(self, step: Step) -> None:
        if step.resolvents:
            self.deleted.update(r for r, hints in step.resolvents.items() if hints is None)
        elif step.is_xor and self.deleted and not self.deleted.isdisjoint(step.hints or ()):
            raise self._error(step, "needs a clause that an earlier `rat` step had to delete")
        self.steps.append(self._without_repeats(step) if self.repeating else step)

    def _without_repeats(self, step: Step) -> Step:
        """LRAT checkers do not let a clause such as `1 1 2` propagate, so a clean copy does."""
        copies: dict[Reference, int] = {}

        def cleaned(hints: Sequence[Reference], last_is_conflict: bool) -> list[Reference]:
            for hint in hints[: len(hints) - last_is_conflict]:
                if hint in self.repeating and hint not in copies:
                    copies[hint] = id = next(self.ids)
                    clause = tuple(dict.fromkeys(self.formula.clause(-hint)))
                    self.steps.append(Step(id, Rule.RUP, clause=clause, hints=[hint]))
            return [copies.get(hint, hint) for hint in hints]

        if step.resolvents:
            own = {r: hints and cleaned(hints, True) for r, hints in step.resolvents.items()}
            step = replace(step, resolvents=own)
        elif isinstance(step.hints, list):
            step = replace(step, hints=cleaned(step.hints, not step.is_xor))
        return replace(step, by=(*step.by, *copies.values()))

    def take_plain(self, source: StepTable, place: int, target: StepTable) -> bool:
        """Most premises stand in the formula clause for clause, and go from table to table."""
        if self.repeating or self.deleted:
            return False
        xor = source.xor(place)
        cover: Sequence[Reference] | None = self._stated(xor)
        if cover is None:
            if self.formula.plain.links_of(xor):
                return False
            found = index_of(self.formula).groups.encoding(*xor)
            if found is None:
                return False
            # Clauses that follow each other are smaller as a range, here and in their piece.
            run = range(found[0], found[0] - len(found), -1)
            cover = run if found == list(run) else found
        target.add(source.id(place), GIVEN, xor, (), (), source.line(place), cover)
        return True

    def _stated(self, xor: Xor) -> range | None:
        ids = self.formula.plain.ids_of(xor)
        return None if ids is None else range(-ids.start, -ids.stop, -1)

    def take(self, step: Step) -> None:
        xor = step.xor
        if (hints := self._stated(xor)) is not None:
            self.keep(Step(step.id, GIVEN, xor, line=step.line, hints=hints))
        elif links := self.formula.plain.links_of(xor):
            self._as_sum(step, links)
        elif not step.by and self._is_in_circuit(xor):
            self._from_circuit(step)
        elif cover := self._cover(step):
            self._as_covered(step, cover)
        elif (summands := self._summands(xor)) is not None:
            self._as_sum(step, summands)
        elif self.hidden and (summands := self.hidden.summands(xor)):
            self._from_hidden(step, self.hidden, summands)
        else:
            raise self._error(
                step,
                f"does not follow from {excerpt(self.formula.source or 'the formula', 200)} by "
                "its clauses or gates, by unit propagation or by a sum of its XORs; "
                "is it the right formula?",
            )

    def _as_covered(self, step: Step, cover: list[Reference]) -> None:
        self.keep(Step(step.id, GIVEN, step.xor, (), cited_steps(cover), step.line, cover))

    def _is_in_circuit(self, xor: Xor) -> bool:
        if index_of(self.formula).is_whole(xor):
            return False
        return xor in self.circuit.supports or xor in self.circuit.exactly_ones

    def _from_circuit(self, step: Step) -> None:
        if step.xor not in self.circuit.supports:
            self._from_exactly_one(step)
            return
        cover = []
        for clause, hints in self.circuit.lemmas(step.xor, self.formula):
            if len(hints) > 1:
                cover.append(id := next(self.ids))
                self.keep(Step(id, Rule.RUP, NOTHING, clause, (), step.line, hints))
            else:
                cover += hints
        self._as_covered(step, cover)

    def _from_hidden(self, step: Step, hidden: HiddenXors, summands: list[Xor]) -> None:
        for xor in summands:
            if xor not in self.helpers:
                lemmas, cover = hidden.cover(xor, self.ids)
                for lemma in lemmas:
                    lemma.line = step.line
                    self.keep(lemma)
                self.helpers[xor] = id = next(self.ids)
                self._as_covered(Step(id, Rule.GIVEN, xor, line=step.line), cover)
        self._as_sum(step, summands)

    def _top(self) -> int:
        proof = self.proof
        return max(
            self.defined[-1:] or [self.formula.cnf_variables, proof.variables, *proof.new_variables]
        )

    def _from_exactly_one(self, step: Step) -> None:
        formula, circuit = self.formula, self.circuit
        if self._top() >= MAX_VARIABLE:
            raise self._error(step, f"needs a variable above the limit of {MAX_VARIABLE:,}")
        self.defined.append(variable := self._top() + 1)
        constraint = circuit.exactly_ones[step.xor]
        steps = prove_sum(constraint, formula, circuit.implications, variable, self.ids)
        for own in steps:
            own.line = step.line
            self.keep(own)
        self.keep(replace(step, rule=Rule.ADD, by=(steps[0].id, steps[-1].id)))

    def _cover(self, step: Step) -> list[Reference] | None:
        xor, index = step.xor, index_of(self.formula)
        is_tried = len(xor.variables) <= PROPAGATED_WIDTH + len(step.by).bit_length()
        if not is_tried and not index.has_enough(xor.variables):
            return None
        cover = index.cover(xor)
        if all(cover):
            return cover
        steps = self.proof.table
        cited = [(id, steps.clause(steps.place(id))) for id in dict.fromkeys(step.by)]
        places = ClauseIndex(enumerate([clause for _, clause in cited], 1)).cover(xor)
        cover = [mine or (place and cited[place - 1][0]) for mine, place in zip(cover, places)]
        for id, clause in cited:
            self.propagator.add(id, clause)
        lemmas = []
        for place, clause in enumerate(xor.clauses()):
            if cover[place]:
                continue
            if (hints := self.propagator.refute(clause)) is None:
                break
            cover[place] = id = next(self.ids)
            by = cited_steps(hints)
            lemmas.append(Step(id, Rule.RUP, clause=clause, by=by, line=step.line, hints=hints))
        for id, _ in cited:
            self.propagator.remove(id)
        if not all(cover):
            return None
        for lemma in lemmas:
            self.keep(lemma)
        return cover

    def _summands(self, xor: Xor) -> list[Xor] | None:
        if xor == NOTHING:
            return []
        # An unsatisfiable formula implies anything, but a premise that it denies is a mistake.
        if self.echelon is None or Xor(xor.variables, xor.parity ^ 1) in self.xors:
            return None
        indices = self.echelon.express(xor)
        return None if indices is None else [self.xors[index] for index in indices]

    def _as_sum(self, step: Step, summands: list[Xor]) -> None:
        for xor in summands:
            if xor not in self.helpers:
                self.helpers[xor] = id = next(self.ids)
                self.take(Step(id, Rule.GIVEN, xor, line=step.line))
        self.keep(replace(step, rule=Rule.ADD, by=tuple(self.helpers[xor] for xor in summands)))

    @cached_property
    def propagator(self) -> Propagator:
        return Propagator.of(self.formula)

    @cached_property
    def xors(self) -> list[Xor]:
        return list(dict.fromkeys([*find_xors(self.formula), *self.circuit.xors]))

    @cached_property
    def circuit(self) -> Circuit:
        return circuit_of(self.formula)

    @cached_property
    def hidden(self) -> HiddenXors | None:
        if max(self.formula.cnf_clauses, self._top()) > budgets.SIMPLIFIED_CLAUSES:
            return None
        hidden = HiddenXors(self.formula, self._top())
        self.defined += hidden.defined
        return hidden

    @cached_property
    def echelon(self) -> Echelon | None:
        try:
            return Echelon(self.xors, work=budgets.SHORTCUT_ELIMINATION)
        except OutOfBudget:
            budgets.ran_out("SHORTCUT_ELIMINATION")
            return None

    def _error(self, step: Step, cause: str) -> XortransError:
        return XortransError(f"the premise {show(step.xor)} {cause}", self.proof.source, step.line)
