"""Decide which matrices `forms` proves, and leave the rest of the task to `cycle`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from xortrans import log
from xortrans.progress import track
from xortrans.table import StepTable
from xortrans.translators.forms.elimination import Inconsistent
from xortrans.translators.forms.facts import TooDear
from xortrans.translators.forms.matrix import Matrix, Recipe
from xortrans.translators.forms.scanning import Rewiring, rewired
from xortrans.translators.forms.selection import Group, Reason, Selection
from xortrans.translators.planning.regrouping import regroup, shortcut
from xortrans.translators.planning.task import Task, once_per_task
from xortrans.xor import Xor

#: Planning a matrix stops at this many times the estimate of `cycle`, plus the slack.
HOPELESS, SLACK = 2, 20_000
#: Elimination on paper takes cubic time, and no larger matrix repays its own proof.
MAX_PREMISES = 20_000


class Planned(NamedTuple):
    matrix: Matrix
    recipe: Recipe
    reason: Reason


@dataclass(eq=False)
class Choice:
    group: Group
    matrix: Matrix
    rows: dict[Xor, Planned]
    cycle_estimate: int

    @property
    def gain(self) -> float:
        return self.cycle_estimate / (1 + self.matrix.facts.clauses)


@dataclass(eq=False, kw_only=True)
class FormsTask(Task):
    """A reason of a matrix cites its late premises, and the first one also the matrix's own."""

    choices: list[Choice] = field(default_factory=list)


def plan_forms(task: Task) -> Task:
    """A `FormsTask`, or just the plan of `cycle` if the task has no matrix."""
    return _with_matrices(task) if chosen_matrices(task) else regroup(task, share=True)


@once_per_task
def chosen_matrices(task: Task) -> list[Choice]:
    """Those that are expected to beat `cycle`, or else the one that comes nearest."""
    if task.exhaustive or task.no_new_variables:
        return []
    selection = Selection(task)
    if not selection.groups or shortcut(task):
        return []
    choices = [choice for group in selection.groups if (choice := _choice(selection, group))]
    if choices:
        _note_largest(choices)
    choices.sort(key=lambda choice: -choice.gain)
    return choices[:1] + [choice for choice in choices[1:] if choice.gain > 1]


@once_per_task
def _with_matrices(task: Task) -> FormsTask:
    choices = chosen_matrices(task)
    rest = task.with_steps(_rewired(task, choices))
    rest.plans.shortcuts = []
    arguments = {k: v for k, v in vars(regroup(rest, share=True)).items() if k != "plans"}
    return FormsTask(**arguments, choices=choices)


def _choice(selection: Selection, group: Group) -> Choice | None:
    if len(group.premises) > MAX_PREMISES:
        return None
    estimate = selection.cycle_estimate(group)
    clauses: dict[Xor, int] = {}
    for reason in group.reasons:
        clauses[reason.row] = clauses.get(reason.row, 0) + (reason.clauses << reason.splits)
    try:
        premises = list(dict.fromkeys(step.xor for step in group.premises))
        matrix = Matrix(premises, clauses, HOPELESS * estimate + SLACK)
        rows = {}
        for reason in track(group.reasons, "planning the rows"):
            # A guard needs one assignment, and late premises with a split give several.
            recipe = matrix.recipe(reason.row, reason.clauses << reason.splits, not reason.splits)
            rows[reason.xor] = Planned(matrix, recipe, reason)
    except (Inconsistent, TooDear):
        return None
    return Choice(group, matrix, rows, estimate)


def _note_largest(choices: list[Choice]) -> None:
    """A simplified circuit may have hundreds of small matrices."""
    largest = max(choices, key=lambda choice: choice.matrix.facts.clauses)
    matrix, others = largest.matrix, len(choices) - 1
    xors = {step.xor for step in largest.group.premises}
    log.note(
        f"forms: a matrix of {len(xors):,} XORs and {len(matrix.variables):,} columns gives "
        f"{len(largest.rows):,} sums in about {matrix.facts.clauses:,} clauses"
        + (f", beside {others:,} smaller" if others else "")
    )


def _rewired(task: Task, choices: list[Choice]) -> StepTable:
    unstarted = [(choice.rows, [step.id for step in choice.group.premises]) for choice in choices]
    owners = {xor: owner for owner in unstarted for xor in owner[0]}

    def rewiring_of(xor: Xor) -> Rewiring | None:
        if (owner := owners.get(xor)) is None:
            return None
        rows, premises = owner
        return [step.id for step in rows[xor].reason.late], premises

    return rewired(task.steps, rewiring_of)
