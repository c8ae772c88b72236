"""Decide a formula.

Gaussian elimination comes first, on the XORs in the clauses and in the gates. If these are
consistent, two searches race, each on a core. The plain one has the clauses, and the units and
equivalences that elimination found. The other has a Gauss-Jordan propagator in place of the XORs'
clauses. Where the reasoning takes long, the plain search runs beside it from the start.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from xortrans import budgets
from xortrans.formula import Formula, require_loadable
from xortrans.limits import MAX_LOADED_CLAUSES
from xortrans.progress import track
from xortrans.proof import Proof
from xortrans.reasoning.counting.proving import Ending, refute_by_counting
from xortrans.reasoning.xors.circuit import circuit_of
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.reasoning.xors.parity import refute_by_parity
from xortrans.reasoning.xors.reduction import Reduction
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.search import POLL_SECONDS, Search
from xortrans.solver.joining import Joiner, Tail
from xortrans.solver.race import Overtaken, Pacer, race
from xortrans.step import free_ids
from xortrans.xor import Clause, Xor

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
#: Beside the propagator CaDiCaL forgets early and much. A reason is long, and cheap to get again.
FORGETFUL = {"reduceint": 3, "reducetarget": 90, "tier1limit": 10, "tier2limit": 30}
#: Up to this many variables that no constraint has are listed in a model, as false.
UNUSED_VARIABLES = 1_000_000


@dataclass(frozen=True)
class Outcome:
    """A refutation or a model."""

    proof: Proof | None = None
    model: tuple[int, ...] | None = None
    #: If set, `proof` is a derivation and this writes the rest.
    tail: Tail | None = None
    by_parity: bool = False
    #: Likewise, for a refutation by counting.
    counted: Ending | None = None

    def record(self, formula: Formula) -> Proof:
        """The whole refutation as steps."""
        assert self.proof
        return self.tail.appended_to(self.proof, formula) if self.tail else self.proof


class _Entrant(NamedTuple):
    """A search that has the formula's clauses with these `numbers`, and then the `extra` ones."""

    search: Search
    numbers: Sequence[int]
    extra: list[Clause]


def solve(
    formula: Formula,
    derivation: Proof | None = None,
    may_count: bool = False,
    *,
    is_clausal: bool = True,
    no_new_variables: bool = False,
) -> Outcome:
    """A refutation continues `derivation`, and may use its conclusions. May raise `OutOfTime`.

    `is_clausal` says that XOR reasoning will be dear, for it cannot be written as cutting planes.
    """
    derivation = derivation or Proof(formula.variables, formula.source)
    with contextlib.ExitStack() as stack:
        run = _Run(stack, formula, derivation, no_new_variables)
        return run.decide(may_count, CLAUSAL_HEAD_START if is_clausal else HEAD_START)


class _Run:
    """One call of `solve`. Its searches end with the `stack`."""

    def __init__(
        self, stack: contextlib.ExitStack, formula: Formula, derivation: Proof, in_place: bool
    ) -> None:
        self.stack = stack
        self.formula = formula
        self.joiner = Joiner(derivation)
        #: Without new variables, the only XOR reasoning is one sum of XORs that are spelt out.
        self.in_place = in_place
        self.plain: _Entrant | None = None
        self.short: list[Clause] = []
        self._forget_xors()
        is_loadable = formula.cnf_clauses <= max(MAX_LOADED_CLAUSES, len(formula.clauses))
        self.pacer = Pacer((lambda: self._plain().search) if is_loadable else None)

    def decide(self, may_count: bool, head_start: float) -> Outcome:
        try:
            with self.pacer.watching():
                outcome = self._reason(may_count)
            self.pacer.wait()
        except Overtaken:
            self._forget_xors()
            return self._outcome(self._plain())
        if outcome:
            return outcome
        winner = plain = self._plain()
        if other := self._second(plain):
            if (
                race(plain.search, other.search, max(0, self.pacer.clock), head_start)
                is other.search
            ):
                winner, other = other, plain
            other.search.close()
        while winner.search.is_running:
            winner.search.wait(POLL_SECONDS)
        return self._outcome(winner)

    def _forget_xors(self) -> None:
        self.reduction = Reduction(self.formula, [], None)
        self.system = System(self.formula, [])

    def _reason(self, may_count: bool) -> Outcome | None:
        formula, derivation = self.formula, self.joiner.derivation
        literals = sum(map(len, formula.clauses))
        self.pacer.charge(LITERAL_BYTES * literals)
        if self.plain:
            self.pacer.charge(LISTING_BYTES * len(formula.clauses))
        self.pacer.wait(EASY_SECONDS * literals)
        try:
            if outcome := self._eliminate():
                return outcome
        except OutOfBudget:
            self._forget_xors()
        if counted := refute_by_counting(formula, may_count):
            return Outcome(derivation, counted=counted)
        return None

    def _eliminate(self) -> Outcome | None:
        formula, on_work = self.formula, self.pacer.charge_words
        xors = find_xors(formula)
        if (outcome := self._by_parity(xors)) or self.in_place:
            return outcome
        circuit = circuit_of(formula)
        stated, xors = len(xors), list(dict.fromkeys([*xors, *circuit.xors]))
        if len(xors) > stated and (outcome := self._by_parity(xors)):
            return outcome
        self.reduction = reduction = Reduction(formula, xors, circuit)
        self.system = System(reduction.formula, reduction.xors, budgets.ELIMINATION, (), on_work)
        # Where the XORs are all there is, any of their solutions will do.
        if not (reduction.sums and self.system.shared) and (outcome := self._model(set())):
            return outcome
        if reduction.has_cycles:
            self.system.echelon.reduce_fully()
            self.short = self.system.short_clauses()
        return None

    def _by_parity(self, xors: list[Xor]) -> Outcome | None:
        record = refute_by_parity(self.formula, xors, budgets.ELIMINATION, self.pacer.charge_words)
        if record is None:
            return None
        return Outcome(_appended(self.joiner.derivation, record), by_parity=True)

    def _plain(self) -> _Entrant:
        self.plain = self.plain or self._with_all_clauses()
        return self.plain

    def _with_all_clauses(self) -> _Entrant:
        require_loadable(self.formula, "solving")
        numbers = range(1, self.formula.cnf_clauses + 1)
        clauses = self.formula if self.formula.xors else self.formula.clauses
        return self._started((), numbers, clauses, [*self.joiner.handed, *self.short])

    def _second(self, plain: _Entrant) -> _Entrant | None:
        system = self.system
        if not self.reduction.has_cycles:
            return None
        if system.count_shared_rows() > budgets.PROPAGATOR_ROWS:
            lacks_short = len(plain.extra) < len(self.joiner.handed) + len(self.short)
            return self._with_all_clauses() if lacks_short else None
        # The clauses of short XORs propagate faster than their rows, and guide the choices.
        numbered = track(enumerate(self.formula, 1), "sorting the clauses")
        visible = {number: clause for number, clause in numbered if system.is_shared(clause)}
        sums = [xor.clauses() for xor in self.reduction.sums if system.is_shared(xor.variables)]
        extra = list(filter(system.is_shared, chain(self.joiner.handed, self.short, *sums)))
        return self._started(system.shared_rows(), list(visible), visible.values(), extra)

    def _started(
        self,
        rows: Sequence[Xor],
        numbers: Sequence[int],
        clauses: Iterable[Clause],
        extra: list[Clause],
    ) -> _Entrant:
        top = max(self.formula.cnf_variables, max(map(abs, chain(*extra)), default=0))
        search = self.stack.enter_context(Search(top, rows, FORGETFUL if rows else None))
        search.add(chain(clauses, extra))
        search.start()
        return _Entrant(search, numbers, extra)

    def _model(self, true: set[int]) -> Outcome | None:
        return verified(self.formula, self.reduction.completed(self.system.echelon.solution(true)))

    def _outcome(self, winner: _Entrant) -> Outcome:
        search = winner.search
        if search.satisfiable:
            outcome = self._model(search.true)
            assert outcome, "the solver's model falsifies the formula"
            return outcome
        proof, tail = self.joiner.join(self.system, search.proof(), winner.numbers, winner.extra)
        return Outcome(proof, tail=tail)


def _appended(derivation: Proof, record: Proof) -> Proof:
    shift = next(free_ids(derivation.steps.values())) - 1
    if not shift:
        return record
    moved = [
        replace(step, id=step.id + shift, by=tuple(id + shift for id in step.by))
        for step in record.steps.values()
    ]
    return derivation.with_steps([*derivation.steps.values(), *moved], [moved[-1].id])


def verified(formula: Formula, true: set[int]) -> Outcome | None:
    """The assignment as an outcome, if it satisfies the formula."""
    least_used = formula.variables - UNUSED_VARIABLES
    is_dense = least_used <= 0 or least_used <= len(formula.plain.used)
    variables = range(1, formula.variables + 1) if is_dense else sorted(formula.plain.used)
    model = tuple([v if v in true else -v for v in variables])
    if any(map(set(model).isdisjoint, formula.clauses)):
        return None
    if any(len(true.intersection(xor.variables)) & 1 != xor.parity for xor in formula.xors):
        return None
    return Outcome(model=model)
