"""Join a solver's proof to the XOR reasoning that it relied on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from xortrans.progress import track
from xortrans.proof import Proof
from xortrans.reasoning.xors.gauss import Explainer
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.lemmas import Lemmas
from xortrans.step import Reference, Rule, Step, free_ids
from xortrans.writers.base import Writer
from xortrans.xor import Clause, Xor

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


class _Premises(dict[int, int]):
    """The ids of the steps for the XORs that are used, by their indices."""

    def __init__(self, ids: Iterator[int]) -> None:
        self._ids = ids

    def __missing__(self, index: int) -> int:
        return self.setdefault(index, next(self._ids))


class Joiner:
    """Extends a derivation by the clauses of XORs that a solver's lemmas need."""

    def __init__(self, derivation: Proof) -> None:
        self.derivation = derivation
        self.ids = free_ids(derivation.steps.values())
        #: The clauses that the derivation leaves, for the solver to use.
        self.handed: list[Clause] = []
        self._sources: dict[Clause, Step] = {}
        for step in (derivation.steps[id] for id in derivation.conclusions()):
            if len(step.xor.variables) <= HANDED_WIDTH or not step.is_xor:
                for clause in step.xor.clauses() if step.is_xor else [step.clause]:
                    self.handed.append(clause)
                    self._sources[clause] = step

    def join(
        self, system: System, lemmas: Lemmas, numbers: Sequence[int], extra: Sequence[Clause]
    ) -> tuple[Proof, Tail]:
        """The search had the formula's clauses with these `numbers`, and then the `extra` ones."""
        premises = _Premises(self.ids)
        explainer = Explainer(system.echelon)
        sums: dict[int, tuple[Xor, tuple[int, ...]]] = {}
        proved: dict[Clause, Step] = {}

        def prove(clause: Clause) -> Reference:
            if (key := tuple(sorted(clause))) in proved:
                return proved[key].id
            if (source := self._sources.get(clause)) is None:
                if (row := explainer.row(clause)) not in sums:
                    by = tuple(map(premises.__getitem__, system.echelon.history(row)))
                    sums[row] = Xor.of(clause, 1), by
                xor, by = sums[row]
                step = Step(next(self.ids), Rule.CLAUSE, xor, clause, by)
            elif source.is_xor:
                step = Step(next(self.ids), Rule.CLAUSE, source.xor, clause, (source.id,))
            else:
                by = (source.id,)
                step = Step(next(self.ids), Rule.RUP, clause=clause, by=by, hints=list(by))
            proved[key] = step
            return step.id

        given = {
            place: -numbers[place] if place < len(numbers) else prove(extra[place - len(numbers)])
            for place in lemmas.given
        }
        reasons = [prove(clause) for clause in track(lemmas.reasons, "explaining the reasons")]
        steps = list(self.derivation.steps.values())
        steps += [Step(id, Rule.GIVEN, system.xors[i]) for i, id in sorted(premises.items())]
        goals = [step.id for step in proved.values()]
        proof = self.derivation.with_steps([*steps, *proved.values()], goals)
        proof.nothing_because = ""
        return proof, Tail(lemmas, given, reasons)
