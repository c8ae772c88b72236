"""Gives a proof's variables the numbers of variables that are no longer in any clause."""

from __future__ import annotations

from xortrans.errors import LimitError
from xortrans.writers.lean.steps import Steps, zeros


class OutOfNumbers(LimitError):
    """The live clauses of a proof have more variables than the formula has."""


class Numbers:
    """A variable holds a number while a live clause has it, as in Chew and Heule's sorting.

    A variable in no live clause means nothing, so it may come back under any free number. This
    goes for the formula's variables too, which start with their own.
    """

    def __init__(self, steps: Steps, given: list[int]) -> None:
        """`given` are the formula's clauses that are live at the start."""
        self._steps = steps
        self._numbers, self._occurrences = zeros(steps.highest + 1), zeros(steps.highest + 1)
        self._free = zeros(steps.top + 1)
        self._free_count = 0
        self._start(given)

    def _start(self, given: list[int]) -> None:
        steps = self._steps
        for id in given:
            for place in range(steps.first_literal(id), steps.first_hint(id)):
                self._occurrences[abs(steps.numbers[place])] += 1
        for variable in range(steps.top, 0, -1):
            self._numbers[variable] = variable
            if not self._occurrences[variable]:
                self._set_free(variable)

    def renamed(self, literal: int) -> int:
        return self._numbers[literal] if literal > 0 else -self._numbers[-literal]

    def enter(self, id: int) -> None:
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            variable = abs(steps.numbers[place])
            if not self._occurrences[variable]:
                if not self._free_count:
                    raise OutOfNumbers(
                        "the proof needs more variables at one time than the formula's "
                        f"{steps.top:,}, and Lean takes no others"
                    )
                self._free_count -= 1
                self._numbers[variable] = self._free[self._free_count]
            self._occurrences[variable] += 1

    def leave(self, id: int) -> None:
        steps = self._steps
        for place in range(steps.first_literal(id), steps.first_hint(id)):
            variable = abs(steps.numbers[place])
            self._occurrences[variable] -= 1
            if not self._occurrences[variable]:
                self._set_free(variable)

    def _set_free(self, variable: int) -> None:
        self._free[self._free_count] = self._numbers[variable]
        self._free_count += 1
