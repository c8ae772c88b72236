"""A proof that is ready to be translated."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from xortrans import log
from xortrans.formula import Formula
from xortrans.record import Record
from xortrans.step import Step
from xortrans.table import StepTable, as_table
from xortrans.translators.planning import trimming

Result = TypeVar("Result")


@dataclass
class Plans:
    """What several strategies need of a task, once one of them has worked it out."""

    #: With and without sums that build on others.
    regrouped: dict[bool, Task] = field(default_factory=dict)
    #: The refutation by parity alone, if there is one.
    shortcuts: list[Task] | None = None
    #: The results of `once_per_task`.
    found: dict[Callable[..., Any], Any] = field(default_factory=dict)


@dataclass(eq=False, kw_only=True)
class Task:
    """Steps in the order of proving. Premises and `rup` steps have their hints."""

    steps: StepTable
    #: The ids of the conclusions. In a refutation the only one is the last step.
    goals: frozenset[int]
    refutation: bool
    formula: Formula
    source: str
    #: The highest variable of the formula and the record.
    top: int
    #: Whether each step must be proved as it stands (`--no-trim`).
    exhaustive: bool = False
    #: Whether the task is already the smallest parity refutation that we can find.
    minimal: bool = False
    no_new_variables: bool = False
    plans: Plans = field(default_factory=Plans, init=False, repr=False)

    def __post_init__(self) -> None:
        self.steps = as_table(self.steps)

    def with_steps(self, steps: Iterable[Step]) -> Task:
        """This task, done by those of `steps` that its goals need."""
        return self.with_goals(steps, self.goals)

    def with_goals(self, steps: Iterable[Step], goals: frozenset[int]) -> Task:
        return replace(self, steps=as_table(steps).trimmed(goals), goals=goals)


def once_per_task(work: Callable[[Task], Result]) -> Callable[[Task], Result]:
    """The result stays with the task, and goes when that does."""

    @functools.wraps(work)
    def remembered(task: Task) -> Result:
        if work not in task.plans.found:
            task.plans.found[work] = work(task)
        result: Result = task.plans.found[work]
        return result

    return remembered


def make_task(
    proof: Record, formula: Formula, *, exhaustive: bool = False, no_new_variables: bool = False
) -> Task:
    """`proof` must be grounded in `formula`. This is the stage that trims it."""
    with log.stage("trimming") as found:
        steps, goals = proof.table, proof.conclusions()
        refutation = any(steps.is_contradiction(steps.place(goal)) for goal in goals)
        if not exhaustive:
            steps, goals = trimming.merge_equal_sums(steps, goals)
            if refutation:
                steps = trimming.merge_equal_clauses(steps)
            steps = steps.trimmed(goals)
        elif refutation:
            steps = trimming.contradiction_last(steps, goals[0])
            goals = [steps.id(len(steps) - 1)]
        found.append(f"{len(steps):,} steps to prove")
    return Task(
        steps=steps,
        goals=frozenset(goals),
        refutation=refutation,
        formula=formula,
        source=proof.source,
        top=max(formula.cnf_variables, proof.variables, *proof.new_variables),
        exhaustive=exhaustive,
        no_new_variables=no_new_variables,
    )


@once_per_task
def inlined(task: Task) -> StepTable:
    """The steps, with a sum that serves one clause alone folded into that clause's step.

    One clause of an XOR is cheaper than all of them.
    """
    return task.steps if task.exhaustive else trimming.fold_sums(task.steps, task.goals)
