"""Replays hints, and tells which of them a conflict depends on."""

from __future__ import annotations

from xortrans.writers.lean.steps import Steps, zeros

#: The states of a literal. One that is `USED` is true, and the conflict depends on it.
OPEN, TRUE, USED = 0, 1, 2


class Trail:
    """The true literals in their order, each with its reason: a clause's id, or 0 if assumed.

    A negative reason stands for a clause whose other literals are all assumed false.
    """

    def __init__(self, steps: Steps) -> None:
        self._steps = steps
        self._offset = steps.highest
        self._states = bytearray(2 * steps.highest + 1)
        self._literals, self.reasons = zeros(steps.highest + 1), zeros(steps.highest + 1)
        self.size = 0

    def is_true(self, literal: int) -> bool:
        return self._states[self._offset + literal] != OPEN

    def assign(self, literal: int, reason: int) -> None:
        self._states[self._offset + literal] = TRUE
        self._literals[self.size] = literal
        self.reasons[self.size] = reason
        self.size += 1

    def assume_false(self, id: int, exception: int) -> bool:
        """Returns False if one of the clause's literals is true already."""
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            literal = steps.numbers[place]
            if literal != exception and not self.is_true(-literal):
                if self.is_true(literal):
                    return False
                self.assign(-literal, 0)
        return True

    def follow(self, start: int, end: int) -> int:
        """Propagate the hints up to the next RAT candidate. Returns the one that is false, or 0."""
        for place in range(start, end):
            hint = self._steps.numbers[place]
            if hint < 0:
                break
            if self.propagate(hint):
                return hint
        return 0

    def propagate(self, id: int) -> bool:
        """Whether the clause is false. If it is unit, its literal becomes true."""
        steps = self._steps
        free = 0
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            literal = steps.numbers[place]
            if literal != free and not self.is_true(-literal):
                if free:
                    return False
                free = literal
        if free and not self.is_true(free):
            self.assign(free, id)
        return not free

    def explain(self, conflict: int) -> int:
        """Undo all, and count the hints that lead to the conflict. They now start `reasons`."""
        size, self.size = self.size, 0
        if conflict:
            self._mark_used(conflict)
        for index in range(size - 1, -1, -1):
            state = self._offset + self._literals[index]
            if self._states[state] != USED:
                self.reasons[index] = 0
            elif self.reasons[index] > 0:
                self._mark_used(self.reasons[index])
            self._states[state] = OPEN
        self.reasons[size] = conflict
        count = 0
        for index in range(size + 1):
            if self.reasons[index]:
                self.reasons[count] = self.reasons[index]
                count += 1
        return count

    def hints(self, conflict: int) -> list[int]:
        """`explain`, as a list."""
        hints = []
        for index in range(self.explain(conflict)):
            hints.append(self.reasons[index])
        return hints

    def _mark_used(self, id: int) -> None:
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            if self.is_true(-steps.numbers[place]):
                self._states[self._offset - steps.numbers[place]] = USED
