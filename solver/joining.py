"""Join a solver's proof to the XOR reasoning that it relied on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from xortrans.progress import track
from xortrans.proof import Proof
from xortrans.reasoning.xors.gauss import Explainer
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.lemmas import Lemmas
from xortrans.step import Reference, Rule, Step
from xortrans.table import StepTable
from xortrans.writers.base import Writer
from xortrans.xor import NOTHING, Clause, Xor

#: The clauses of a wider XOR would be too many to help the solver.
HANDED_WIDTH = 10


@dataclass(frozen=True)
class Tail:
    """A solver's lemmas, which continue a derivation to the empty clause."""

    lemmas: Lemmas
    #: The clauses that they start from: by their places in the search, and its reasons.
    given: dict[int, Reference]
    reasons: list[Reference]

    def __call__(self, writer: Writer, clause_id: Callable[[Reference], int]) -> None:
        reasons = list(map(clause_id, self.reasons))
        self.lemmas.copy(writer, lambda place: clause_id(self.given[place]), reasons)


class Joiner:
    """Extends a derivation by the clauses of XORs that a solver's lemmas need."""

    def __init__(self, derivation: Proof) -> None:
        self._derivation = derivation
        #: The clauses that the derivation leaves, for the solver to use.
        self.handed: list[Clause] = []
        self._sources: dict[Clause, Step] = {}
        table = derivation.table
        for step in map(table.step, map(table.place, derivation.conclusions())):
            if len(step.xor.variables) <= HANDED_WIDTH or not step.is_xor:
                for clause in step.xor.clauses() if step.is_xor else [step.clause]:
                    self.handed.append(clause)
                    self._sources[clause] = step

    def join(
        self, system: System, lemmas: Lemmas, numbers: Sequence[int], extra: Sequence[Clause]
    ) -> tuple[Proof, Tail]:
        """The search had the formula's clauses with these `numbers`, and then the `extra` ones."""
        steps = _ClauseSteps(self._derivation.free_ids(), self._sources, system)
        given = {
            place: -numbers[place]
            if place < len(numbers)
            else steps.prove(extra[place - len(numbers)])
            for place in lemmas.given
        }
        reasons = list(map(steps.prove, track(lemmas.reasons, "explaining the reasons")))
        table = self._derivation.table.derived(shares_rows=False)
        table.take_all(self._derivation.table)
        steps.add_to(table)
        proof = self._derivation.with_steps(table, steps.proved.values())
        proof.nothing_because = ""
        return proof, Tail(lemmas, given, reasons)


class _ClauseSteps:
    """A step for each clause that follows from a step of the derivation or from a sum of XORs."""

    def __init__(self, ids: Iterator[int], sources: dict[Clause, Step], system: System) -> None:
        self._ids, self._sources, self._system = ids, sources, system
        self._explainer = Explainer(system.echelon)
        #: The ids of the steps: by their sorted clauses, and by the indices of the XORs in use.
        self.proved: dict[Clause, int] = {}
        self._premises: dict[int, int] = defaultdict(ids.__next__)
        self._sums: dict[int, tuple[Xor, tuple[int, ...]]] = {}
        self._steps: list[tuple[int, Rule, Xor, Clause, tuple[int, ...]]] = []

    def prove(self, clause: Clause) -> Reference:
        key = tuple(sorted(clause))
        if key not in self.proved:
            if source := self._sources.get(clause):
                rule = Rule.CLAUSE if source.is_xor else Rule.RUP
                xor = source.xor if source.is_xor else NOTHING
                by: tuple[int, ...] = (source.id,)
            else:
                rule, (xor, by) = Rule.CLAUSE, self._sum_implying(clause)
            self.proved[key] = id = next(self._ids)
            self._steps.append((id, rule, xor, clause, by))
        return self.proved[key]

    def add_to(self, table: StepTable) -> None:
        for index, id in sorted(self._premises.items()):
            table.append(Step(id, Rule.GIVEN, self._system.xors[index]))
        for id, rule, xor, clause, by in self._steps:
            table.add(id, rule, xor, clause, by, 0, by if rule is Rule.RUP else None)

    def _sum_implying(self, clause: Clause) -> tuple[Xor, tuple[int, ...]]:
        row = self._explainer.row(clause)
        if row not in self._sums:
            by = tuple(map(self._premises.__getitem__, self._system.echelon.history(row)))
            self._sums[row] = Xor.of(clause, 1), by
        return self._sums[row]
