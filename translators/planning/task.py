"""A proof that is ready to be translated."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from xortrans.formula import Formula
from xortrans.proof import Proof, Rule, Step, free_ids, new_variables
from xortrans.xor import Xor, odd


@dataclass(eq=False)
class Task:
    """Steps in the order of proving. Premises and `rup` steps have their hints."""

    steps: list[Step]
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
    #: Results that several strategies need, by the function that computes them.
    cache: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def uses(self) -> Counter[int]:
        return Counter([other for step in self.steps for other in step.by])

    def with_steps(self, steps: Iterable[Step]) -> Task:
        """This task, done by those of `steps` that its goals need."""
        return replace(self, steps=needed(list(steps), self.goals))


def needed(steps: list[Step], goals: Iterable[int]) -> list[Step]:
    wanted = set(goals)
    kept = []
    for step in reversed(steps):
        if step.id in wanted:
            wanted.update(step.by)
            kept.append(step)
    return kept[::-1]


def make_task(proof: Proof, formula: Formula, trim: bool, no_new_variables: bool) -> Task:
    """`proof` must be grounded in `formula`."""
    goals = proof.conclusions()
    refutation = any(proof.steps[goal].is_contradiction for goal in goals)
    steps = list(proof.steps.values())
    if trim:
        steps, goals = _merge_equal_sums(steps, goals)
        steps = needed(steps, goals)
    elif refutation:
        steps = _contradiction_last(steps, goals[0])
        goals = [steps[-1].id]
    top = max(formula.cnf_variables, proof.variables, *new_variables(proof))
    return Task(
        steps,
        frozenset(goals),
        refutation,
        formula,
        proof.source,
        top,
        not trim,
        False,
        no_new_variables,
    )


def _merge_equal_sums(steps: list[Step], goals: list[int]) -> tuple[list[Step], list[int]]:
    """Give each clause's sum a step of its own, and prove each XOR once."""
    ids = free_ids(steps)
    first: dict[Xor, int] = {}
    alias: dict[int, int] = {}
    merged = []
    for step in steps:
        if step.rule is Rule.ADD and step.xor in first:
            alias[step.id] = first[step.xor]
            continue
        if step.rule is Rule.CLAUSE and step.xor not in first:
            by = tuple(odd(alias.get(other, other) for other in step.by))
            merged.append(Step(next(ids), Rule.ADD, step.xor, by=by, line=step.line))
            first[step.xor] = merged[-1].id
        if step.rule is Rule.CLAUSE:
            step = replace(step, by=(first[step.xor],))
        elif step.rule is Rule.ADD:
            by = tuple(odd([alias.get(other, other) for other in step.by]))
            step = step if by == step.by else replace(step, by=by)
        if step.is_xor:
            first.setdefault(step.xor, step.id)
        merged.append(step)
    return merged, [alias.get(goal, goal) for goal in goals]


def _contradiction_last(steps: list[Step], goal: int) -> list[Step]:
    """The empty clause ends a proof, so one contradiction waits until all else is proved."""
    last = next(step for step in needed(steps, [goal]) if step.is_contradiction)
    beyond: set[int] = set()
    for step in steps:
        if step.is_contradiction or not beyond.isdisjoint(step.by):
            beyond.add(step.id)
    return [*(step for step in steps if step.id not in beyond), last]


def inlined(task: Task) -> list[Step]:
    """The steps, with a sum that serves one clause alone folded into that clause's step.

    One clause of an XOR is cheaper than all of them.
    """
    if task.exhaustive or not any(step.rule is Rule.CLAUSE for step in task.steps):
        return task.steps
    uses = task.uses()
    steps: dict[int, Step] = {}
    for step in task.steps:
        if step.rule is Rule.CLAUSE and uses[step.by[0]] == 1 and step.by[0] not in task.goals:
            operand = steps[step.by[0]]
            if operand.rule is Rule.ADD:
                step = replace(step, by=steps.pop(operand.id).by)
        steps[step.id] = step
    return list(steps.values())
