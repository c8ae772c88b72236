"""Finds the steps that the empty clause needs, and the hints that each of them needs."""

from __future__ import annotations

from itertools import pairwise

from xortrans.writers.lean.steps import Steps, zeros

#: The states of a literal. One that is `USED` is true, and the conflict depends on it.
OPEN, TRUE, USED = 0, 1, 2


class Trimmer:
    """Walks the proof from its end, and replays the hints of each step that is needed.

    A hint stays only if the conflict depends on it, so none is left that is already satisfied,
    which some versions of Lean reject. Going backwards also tells which clauses are live at a RAT
    step: those that a later step names. Only they stay its candidates.
    """

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        #: For each clause, the last step that names it, or 0.
        self.last_use = zeros(steps.empty_id + 1)
        #: The hints of each RAT step. Those of a RUP step are shortened where they stand.
        self.rat_hints: dict[int, list[int]] = {}
        #: RAT steps that a unit clause proves, with that clause.
        self.by_unit: dict[int, int] = {}
        self._offset = steps.highest
        self._states = bytearray(2 * steps.highest + 1)
        #: The true literals in their order, and the hint that gave each, or 0.
        self._trail, self._reasons = zeros(steps.highest + 1), zeros(steps.highest + 1)
        self._size = 0

    def trim(self) -> None:
        empty_id = self._steps.empty_id
        self.last_use[empty_id] = empty_id
        for id in range(empty_id, self._steps.given, -1):
            if self.last_use[id] and not self._trim_rup(id):
                self._trim_rat(id)

    def _trim_rup(self, id: int) -> bool:
        steps = self._steps
        first = steps.first_hint(id)
        self._assume_false(id, 0)
        conflict = self._follow(first, steps.end(id))
        count = self._explain(conflict)
        if not conflict:
            return False
        for index in range(count):
            steps.numbers[first + index] = self._reasons[index]
            self._use(self._reasons[index], id)
        steps.set_hint_count(id, count)
        return True

    def _trim_rat(self, id: int) -> None:
        """Hints before the first candidate go into each candidate's own.

        Lean rejects the step if there is a conflict before the candidates, and there it also
        counts each live unit clause as assigned.
        """
        steps = self._steps
        clause = steps.literals(id)
        assert clause, "the hints of the empty clause reach no conflict"
        marks = []
        for place in range(steps.first_hint(id), steps.end(id)):
            if steps.numbers[place] < 0:
                marks.append(place)
        waiting = {}
        for start, end in pairwise([*marks, steps.end(id)]):
            waiting[-steps.numbers[start]] = (start + 1, end)
        groups: dict[int, list[int]] = {}
        named: set[int] = set()
        # A candidate that no later step names is live if another candidate's hints name it.
        while live := self._live(list(waiting), named):
            for candidate in live:
                start, end = waiting.pop(candidate)
                groups[candidate] = self._group(id, candidate, start, end)
                named.update(groups[candidate])
        for literal in clause:
            for unit in self._live(steps.units.get(literal, []), named):
                if unit < id:
                    self.by_unit[id] = unit
                    self._use(unit, id)
                    return
        hints = self.rat_hints[id] = []
        for candidate in sorted(groups):
            hints += [-candidate, *groups[candidate]]
        for hint in hints:
            self._use(abs(hint), id)

    def _live(self, ids: list[int], named: set[int]) -> list[int]:
        return [id for id in ids if id in named or self.last_use[id]]

    def _group(self, id: int, candidate: int, start: int, end: int) -> list[int]:
        """What the resolvent needs of the step's common hints, and of those from `start` on."""
        steps = self._steps
        pivot = steps.numbers[steps.first_literal(id)]
        conflict = 0
        self._assume_false(id, 0)
        if self._assume_false(candidate, -pivot):
            conflict = self._follow(steps.first_hint(id), steps.end(id)) or self._follow(start, end)
            assert conflict, "the hints of a RAT candidate reach no conflict"
        return [self._reasons[index] for index in range(self._explain(conflict))]

    def _use(self, hint: int, id: int) -> None:
        if not self.last_use[hint]:
            self.last_use[hint] = id

    def _assume_false(self, id: int, exception: int) -> bool:
        """Returns False if one of the clause's literals is true already."""
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            literal = steps.numbers[place]
            if literal == exception or self._states[self._offset - literal]:
                continue
            if self._states[self._offset + literal]:
                return False
            self._assign(-literal, 0)
        return True

    def _follow(self, start: int, end: int) -> int:
        """Propagate the hints up to the next candidate. Returns the one that is false, or 0."""
        steps = self._steps
        for place in range(start, end):
            hint = steps.numbers[place]
            if hint < 0:
                break
            free, is_unit = 0, True
            for spot in range(steps.first_literal(hint), steps.first_hint(hint)):
                literal = steps.numbers[spot]
                if not self._states[self._offset - literal] and literal != free:
                    is_unit = not free
                    free = literal
            if not free:
                return hint
            if is_unit and not self._states[self._offset + free]:
                self._assign(free, hint)
        return 0

    def _assign(self, literal: int, reason: int) -> None:
        self._states[self._offset + literal] = TRUE
        self._trail[self._size] = literal
        self._reasons[self._size] = reason
        self._size += 1

    def _explain(self, conflict: int) -> int:
        """Undo the trail. The hints that lead to the conflict are left at the start of `_reasons`,
        and their number is returned."""
        size, self._size = self._size, 0
        if conflict:
            self._mark_used(conflict)
        for index in range(size - 1, -1, -1):
            state = self._offset + self._trail[index]
            if self._states[state] != USED:
                self._reasons[index] = 0
            elif self._reasons[index]:
                self._mark_used(self._reasons[index])
            self._states[state] = OPEN
        self._reasons[size] = conflict
        count = 0
        for index in range(size + 1):
            if self._reasons[index]:
                self._reasons[count] = self._reasons[index]
                count += 1
        return count

    def _mark_used(self, id: int) -> None:
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            state = self._offset - steps.numbers[place]
            if self._states[state]:
                self._states[state] = USED
