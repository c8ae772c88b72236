"""A proof that is ready to be translated."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING

from xortrans.formula import Formula
from xortrans.record import Record
from xortrans.step import Rule, Step, free_ids, trim
from xortrans.xor import Clause, Xor, odd

if TYPE_CHECKING:
    from xortrans.translators.forms.plan import Choice
    from xortrans.translators.planning.measures import Addition


@dataclass
class Plans:
    """What several strategies need of a task, once one of them has worked it out."""

    additions: list[Addition] | None = None
    #: With and without sums that build on others.
    regrouped: dict[bool, Task] = field(default_factory=dict)
    #: The refutation by parity alone, if there is one.
    shortcuts: list[Task] | None = None
    matrices: list[Choice] | None = None
    with_matrices: Task | None = None


@dataclass(eq=False, kw_only=True)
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
    plans: Plans = field(default_factory=Plans, init=False, repr=False)

    def uses(self) -> Counter[int]:
        return Counter(chain.from_iterable([step.by for step in self.steps]))

    def with_steps(self, steps: Iterable[Step]) -> Task:
        """This task, done by those of `steps` that its goals need."""
        return self.with_goals(steps, self.goals)

    def with_goals(self, steps: Iterable[Step], goals: frozenset[int]) -> Task:
        return replace(self, steps=trim(list(steps), goals), goals=goals)


def make_task(
    proof: Record, formula: Formula, *, exhaustive: bool = False, no_new_variables: bool = False
) -> Task:
    """`proof` must be grounded in `formula`. This is the stage that trims it."""
    goals = proof.conclusions()
    refutation = any(proof.steps[goal].is_contradiction for goal in goals)
    steps = list(proof.steps.values())
    if not exhaustive:
        steps, goals = _merge_equal_sums(steps, goals)
        steps = _merge_equal_clauses(steps) if refutation else steps
        steps = trim(steps, goals)
    elif refutation:
        steps = _contradiction_last(proof, goals[0])
        goals = [steps[-1].id]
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
        if step.rule is Rule.CLAUSE and step.row not in first:
            by = tuple(odd(alias.get(other, other) for other in step.by))
            merged.append(Step(next(ids), Rule.ADD, step.row, by=by, line=step.line))
            first[step.row] = merged[-1].id
        if step.rule is Rule.CLAUSE and step.by != (first[step.row],):
            step = step.citing((first[step.row],))
        elif step.rule is Rule.ADD:
            by = tuple(odd(map(alias.get, step.by, step.by)))
            step = step if by == step.by else step.citing(by)
        if step.is_xor:
            first.setdefault(step.xor, step.id)
        merged.append(step)
    return merged, [alias.get(goal, goal) for goal in goals]


def _merge_equal_clauses(steps: list[Step]) -> list[Step]:
    """A solver forgets a reason clause and derives it again. We keep it."""
    if any(step.rule is Rule.RAT for step in steps):
        return steps  # Its hints are for the clauses that the solver had.
    first: dict[Clause, int] = {}
    alias: dict[int, int] = {}
    merged = []
    for step in steps:
        if step.rule is Rule.CLAUSE and step.clause:
            if (id := first.setdefault(tuple(sorted(step.clause)), step.id)) != step.id:
                alias[step.id] = id
                continue
        elif step.hints and not alias.keys().isdisjoint(step.by):
            hints = list(map(alias.get, step.hints, step.hints))
            by = tuple(dict.fromkeys(map(alias.get, step.by, step.by)))
            step = Step(step.id, step.rule, step.xor, step.clause, by, step.line, hints)
        merged.append(step)
    return merged


def _contradiction_last(proof: Record, goal: int) -> list[Step]:
    """The empty clause ends a proof, so one contradiction waits until all else is proved."""
    steps = list(proof.steps.values())
    last = next(step for step in trim(steps, [goal]) if step.is_contradiction)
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
    uses = Counter(chain.from_iterable([s.by for s in task.steps if s.rule is not Rule.RUP]))
    steps: dict[int, Step] = {}
    for step in task.steps:
        if step.rule is Rule.CLAUSE and step.by and uses[step.by[0]] == 1:
            operand = steps[step.by[0]]
            if operand.rule is Rule.ADD and operand.id not in task.goals:
                step = step.citing(steps.pop(operand.id).by)
        steps[step.id] = step
    return list(steps.values())
