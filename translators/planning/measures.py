"""The sizes that costs depend on: u = |X ∪ Y| and d = |X △ Y| of each addition of two XORs."""  # noqa: RUF002

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping
from typing import NamedTuple

from xortrans.step import ADD, CLAUSE, DEF, RAT, RUP, Rule
from xortrans.table import StepTable
from xortrans.translators.planning.task import Task, inlined, once_per_task


class Addition(NamedTuple):
    u: int
    d: int
    #: How many variables come before the second operand starts, and after the first one ends.
    head: int
    tail: int
    #: Whether only one clause of the result is needed, or it is a step's result 0 = 0.
    gives_clause: bool
    gives_nothing: bool


class Additions:
    """How often each size of addition occurs. A long record has few sizes.

    A sum of many XORs counts as additions from left to right.
    """

    def __init__(self, steps: StepTable, rank: Mapping[int, int] | None = None) -> None:
        """`rank` gives another order of the variables, for `head` and `tail`."""
        #: The largest u, and the line of the first step that has it.
        self.max_u = self.widest_line = 0
        self._counts: dict[tuple[int, int, int, int, bool, bool], int] = {}
        for place in range(steps.size):
            rule = steps.rule(place)
            if (rule is ADD or rule is CLAUSE) and steps.citations(place) > 1:
                self._measure(steps, place, rank)
        self.sizes = {Addition(*size): count for size, count in self._counts.items()}
        self.count = sum(self._counts.values())

    def total(self, cost: Callable[[Addition], int]) -> int:
        return sum([cost(size) * count for size, count in self.sizes.items()])

    def _measure(self, steps: StepTable, place: int, rank: Mapping[int, int] | None) -> None:
        running = _ordered(steps, steps.cited(place, 0), rank)
        for index in range(1, steps.citations(place)):
            other = _ordered(steps, steps.cited(place, index), rank)
            widths = head = len(running) + len(other)
            tail = 0
            if running and other:
                head = bisect_left(running, other[0]) + bisect_left(other, running[0])
                tail = widths - bisect_left(running, other[len(other) - 1] + 1)
                tail -= bisect_left(other, running[len(running) - 1] + 1)
            for variable in other:
                at = bisect_left(running, variable)
                if at < len(running) and running[at] == variable:
                    del running[at]
                else:
                    running.insert(at, variable)
            d = len(running)
            u = (widths + d) // 2
            is_last = index == steps.citations(place) - 1
            gives_clause = is_last and steps.rule(place) is CLAUSE
            size = u, d, head, tail, gives_clause, is_last and not d and not steps.parity(place)
            self._counts[size] = self._counts.get(size, 0) + 1
            if u > self.max_u:
                self.max_u, self.widest_line = u, steps.line(place)


def _ordered(steps: StepTable, place: int, rank: Mapping[int, int] | None) -> list[int]:
    variables = steps.variables(place)
    return list(variables) if rank is None else sorted([rank[variable] for variable in variables])


@once_per_task
def additions(task: Task) -> Additions:
    return Additions(inlined(task))


def total_u(task: Task) -> int:
    return additions(task).total(lambda addition: addition.u)


def widths(task: Task, rule: Rule) -> list[int]:
    steps = task.steps
    return [steps.width(place) for place in range(steps.size) if steps.rule(place) is rule]


def kept_widths(task: Task) -> list[int]:
    """Of the conclusions that must get their direct encoding: sums and definitions."""
    steps = task.steps
    kept = sorted(map(steps.place, task.goals))
    return [steps.width(place) for place in kept if steps.rule(place) in (ADD, DEF)]


def clause_steps(task: Task) -> int:
    return task.steps.count_of(CLAUSE, RUP, RAT)
