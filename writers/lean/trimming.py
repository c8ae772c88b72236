"""Finds the steps that the empty clause needs, and the hints that each of them needs."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.writers.lean.splitting import Case, Splitter
from xortrans.writers.lean.steps import Steps, zeros
from xortrans.writers.lean.trail import Trail


class Trimmer:
    """Walks the proof from its end, and replays the hints of each step that is needed.

    A hint stays only if the conflict depends on it, so none is left that is already satisfied,
    which some versions of Lean reject. Going backwards also tells which clauses are live at a RAT
    step: those that a later step names. Only they stay its candidates.
    """

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self._trail = Trail(steps)
        self._splitter = Splitter(steps, self._trail)
        #: For each clause, the last step that names it, or 0.
        self.last_use = zeros(steps.empty_id + 1)
        #: The hints of each RAT step. Those of a RUP step are shortened where they stand.
        self.rat_hints: dict[int, list[int]] = {}
        #: The RAT steps that have become RUP, each with the cases that prove it.
        self.cases: dict[int, dict[int, Case]] = {}

    def trim(self) -> None:
        empty_id = self._steps.empty_id
        self.last_use[empty_id] = empty_id
        for id in range(empty_id, self._steps.given, -1):
            if self.last_use[id] and not self._trim_rup(id):
                self._trim_rat(id)

    def _trim_rup(self, id: int) -> bool:
        steps, trail = self._steps, self._trail
        first = steps.first_hint(id)
        trail.assume_false(id, 0)
        conflict = trail.follow(first, steps.end(id))
        count = trail.explain(conflict)
        if not conflict:
            return False
        for index in range(count):
            steps.numbers[first + index] = trail.reasons[index]
            self._use(trail.reasons[index], id)
        steps.set_hint_count(id, count)
        return True

    def _trim_rat(self, id: int) -> None:
        assert id != self._steps.empty_id, "the hints of the empty clause reach no conflict"
        spans = self._steps.groups(id)
        cases = self._splitter.split(id, spans)
        if not cases:
            hints = self._live_groups(id, spans)
            # Lean counts each live unit as assigned, and takes no conflict before the candidates.
            unit = self._live_unit(id, set(hints))
            if not unit:
                self.rat_hints[id] = hints
                for hint in hints:
                    self._use(abs(hint), id)
                return
            cases = {1: ([], [unit])}
        self.cases[id] = cases
        for _, hints in cases.values():
            for hint in hints:
                if hint > 0:
                    self._use(hint, id)

    def _live_groups(self, id: int, spans: dict[int, tuple[int, int]]) -> list[int]:
        """The live candidates, each with its hints."""
        groups: dict[int, list[int]] = {}
        named: set[int] = set()
        # A candidate that no later step names is live if another candidate's hints name it.
        while live := self._live(spans, named):
            for candidate in live:
                start, end = spans.pop(candidate)
                groups[candidate] = self._group(id, candidate, start, end)
                named.update(groups[candidate])
        return [hint for candidate in sorted(groups) for hint in (-candidate, *groups[candidate])]

    def _group(self, id: int, candidate: int, start: int, end: int) -> list[int]:
        """The hints before the first candidate move here, where they may conflict with a unit."""
        steps, trail = self._steps, self._trail
        conflict = 0
        trail.assume_false(id, 0)
        if trail.assume_false(candidate, -steps.numbers[steps.first_literal(id)]):
            conflict = trail.follow(steps.first_hint(id), steps.end(id)) or trail.follow(start, end)
            assert conflict, "the hints of a RAT candidate reach no conflict"
        return trail.hints(conflict)

    def _live_unit(self, id: int, named: set[int]) -> int:
        """One that satisfies the clause, or 0."""
        for literal in self._steps.literals(id):
            for unit in self._live(self._steps.units.get(literal, ()), named):
                if unit < id:
                    return unit
        return 0

    def _live(self, ids: Iterable[int], named: set[int]) -> list[int]:
        live = []
        for id in ids:
            if self.last_use[id] or id in named:
                live.append(id)
        return live

    def _use(self, hint: int, id: int) -> None:
        if not self.last_use[hint]:
            self.last_use[hint] = id
