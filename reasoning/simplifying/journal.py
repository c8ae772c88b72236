"""What the simplifier has found, and why. Only what a refutation needs is ever proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.progress import POLLED_ITEMS, heed, track
from xortrans.reasoning.simplifying.splitting import CaseSplitter
from xortrans.step import Reference, Rule, Step, cited_steps
from xortrans.xor import NOTHING, Clause, Xor

#: The ids of clauses in a journal.
Support = Sequence[int]


class Refutation(Exception):
    """The journal has the empty clause, with this id."""

    def __init__(self, id: int) -> None:
        self.id = id


class _Implied(NamedTuple):
    support: Support
    splits: Sequence[int]


class _Summed(NamedTuple):
    premises: Sequence[Xor]


class _Defining(NamedTuple):
    ids: range


class Journal:
    """Clauses by their ids. The formula's come first, and each other follows from earlier ones."""

    def __init__(self, formula: Formula, top: int) -> None:
        """New variables lie above `top`."""
        self.clauses: list[Clause] = [(), *formula]
        self.variables = FreshVariables(top)
        self._causes: list[_Implied | _Summed | _Defining | None] = [None] * len(self.clauses)
        self._xors: dict[Xor, range] = {}
        #: The steps so far: for clauses, and for the XORs that are premises.
        self._references = _References()
        self._premises: dict[Xor, int] = {}
        self._splitter: CaseSplitter | None = None
        #: Checkers do not let a clause such as `1 1 2` propagate, so it is no copy of `1 2`.
        self._repeating: set[int] = set()
        for id, clause in enumerate(formula.clauses, 1):
            if len(set(clause)) < len(clause):
                self.clauses[id] = tuple(dict.fromkeys(clause))
                self._repeating.add(id)

    def derive(
        self, clauses: Iterable[Clause], support: Support, splits: Sequence[int] = ()
    ) -> range:
        """Clauses that the support implies. A proof would best split on the variables `splits`."""
        return self._append(clauses, _Implied(support, splits))

    def derive_xor(self, xor: Xor, support: Support, splits: Sequence[int] = ()) -> range:
        """The ids of its direct encoding. It can then be a premise of `sum`."""
        if xor not in self._xors:
            self._xors[xor] = self._append(xor.clauses(), _Implied(support, splits))
        return self._xors[xor]

    def sum(self, xor: Xor, premises: Sequence[Xor]) -> range:
        """Likewise for a sum of many XORs, which is left to the translators."""
        if xor not in self._xors:
            self._xors[xor] = self._append(xor.clauses(), _Summed(premises))
        return self._xors[xor]

    def define(self, clauses: Sequence[Clause]) -> range:
        """Clauses that start with a new variable, and whose resolvents on it are tautologies."""
        first = len(self.clauses)
        return self._append(clauses, _Defining(range(first, first + len(clauses))))

    def refute(self, support: Support) -> Refutation:
        return Refutation(self.derive([()], support)[0])

    def steps(
        self, goals: Iterable[int], ids: Iterator[int]
    ) -> tuple[list[Step], dict[int, Reference]]:
        """The steps that prove the clauses with these ids, and the reference to each clause.

        They continue the steps of any earlier call.
        """
        goals = list(goals)
        proofs = self._needed(goals)
        steps: list[Step] = []
        references, premises = self._references, self._premises
        for id in track(sorted(proofs), "proving the simplifications"):
            clause, cause = self.clauses[id], self._causes[id]
            if isinstance(cause, _Defining):
                steps.append(self._definition(next(ids), id, cause.ids, references))
            elif isinstance(cause, _Summed):
                for xor in cause.premises:
                    if xor not in premises:
                        cover = [references[other] for other in self._xors[xor]]
                        premises[xor] = own = next(ids)
                        steps.append(Step(own, Rule.GIVEN, xor, (), cited_steps(cover), 0, cover))
                by = tuple([premises[xor] for xor in cause.premises])
                steps.append(Step(next(ids), Rule.CLAUSE, Xor.of(clause, 1), clause, by))
            elif len(hints := proofs[id][0][1]) == 1 and self._is_copy(clause, hints[0]):
                references[id] = references[hints[0]]
                continue
            else:
                start = len(steps) - 1
                for lemma, hints in proofs[id]:
                    own_hints = [references[h] if h > 0 else steps[start - h].id for h in hints]
                    by = cited_steps(own_hints)
                    steps.append(Step(next(ids), Rule.RUP, NOTHING, lemma, by, 0, own_hints))
            references[id] = steps[-1].id
        return steps, {goal: references[goal] for goal in goals}

    def _append(self, clauses: Iterable[Clause], cause: _Implied | _Summed | _Defining) -> range:
        first = len(self.clauses)
        self.clauses += clauses
        self._causes += [cause] * (len(self.clauses) - first)
        return range(first, len(self.clauses))

    def _needed(self, goals: list[int]) -> dict[int, list[tuple[Clause, list[int]]]]:
        """The derived clauses that the goals rest on, each with its case split if it has one."""
        if self._splitter is None:
            self._splitter = CaseSplitter(self.clauses, self.variables.top)
        proofs: dict[int, list[tuple[Clause, list[int]]]] = {}
        waiting = list(goals)
        while waiting:
            id = waiting.pop()
            if (
                id < 0
                or id in proofs
                or (cause := self._causes[id]) is None
                or id in self._references
            ):
                continue
            proofs[id] = []
            if isinstance(cause, _Implied):
                proofs[id] = self._splitter.prove(self.clauses[id], cause.support, cause.splits)
                for _, hints in proofs[id]:
                    waiting += hints
            elif isinstance(cause, _Summed):
                for xor in cause.premises:
                    waiting += self._xors[xor]
            else:
                # Once other clauses have the variable, it is too late for the rest.
                waiting += cause.ids
            if not len(proofs) % POLLED_ITEMS:
                heed()
        return proofs

    def _is_copy(self, clause: Clause, other: int) -> bool:
        """Checkers want the empty clause in the proof, even if the formula has it."""
        if not clause or other in self._repeating:
            return False
        return set(clause) == set(self.clauses[other])

    def _definition(self, step: int, id: int, siblings: range, references: _References) -> Step:
        clause = self.clauses[id]
        earlier = [other for other in siblings if other in references]
        by = tuple([references[other] for other in earlier if self.clauses[other][0] != clause[0]])
        return Step(step, Rule.RAT, NOTHING, clause, by, resolvents={other: [] for other in by})


class _References(dict[int, Reference]):
    def __missing__(self, id: int) -> Reference:
        return -id
