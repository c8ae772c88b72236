"""Forget the order in which a record added: only the set of XORs in each sum matters."""

from __future__ import annotations

import heapq
import math
from dataclasses import replace

from xortrans import budgets
from xortrans.proof import Rule, Step
from xortrans.reasoning.xors.extraction import drop_index, find_xors
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.reasoning.xors.grounding import ground
from xortrans.reasoning.xors.parity import refute_by_parity
from xortrans.translators.planning.sharing import share_sums
from xortrans.translators.planning.task import Task, make_task


def regroup(task: Task, share: bool) -> Task:
    """The task with as few and as light sums as we can find. `share` lets sums reuse others."""
    if task.exhaustive:
        return task
    if share not in task.plans.regrouped:
        plans = [plan for plan in (shortcut(task), *_flattenings(task)) if plan]
        drop_index(task.formula)  # No later phase reads it, and the next is the largest.
        best = plans[0] if len(plans) == 1 else min(plans, key=sum_weight)
        if share and not task.minimal:
            best = min(best, share_sums(best), key=sum_weight)
        task.plans.regrouped[share] = best
    return task.plans.regrouped[share]


def sum_weight(task: Task) -> float:
    """About how many clauses the cycle strategy needs, from the cycles in each sum."""
    widths = {step.id: len(step.xor.variables) for step in task.steps}
    weight = 0.0
    for step in task.steps:
        if step.rule is Rule.ADD:
            edges = (sum([widths[other] for other in step.by]) - widths[step.id]) // 2
            cycles = max(0, edges - len(step.by) + 1)
            weight += len(step.by) + cycles * (8 + 4 * math.log2(cycles + 1))
        elif step.rule is Rule.GIVEN and widths[step.id] > 3:
            weight += 4 * 2 ** (min(widths[step.id], 200) / 2)
        else:
            weight += 1
    return weight


def shortcut(task: Task) -> Task | None:
    """A refutation by the formula's XORs alone, whatever the record did."""
    if task.plans.shortcuts is None:
        task.plans.shortcuts = list(filter(None, [_refutation_by_parity(task)]))
    return next(iter(task.plans.shortcuts), None)


def _refutation_by_parity(task: Task) -> Task | None:
    if task.minimal or not task.refutation:
        return None
    formula = task.formula
    try:
        record = refute_by_parity(formula, find_xors(formula), budgets.SHORTCUT_ELIMINATION)
    except OutOfBudget:
        return None
    if record is None:
        return None
    found = make_task(ground(record, formula), formula, no_new_variables=task.no_new_variables)
    return _flatten(replace(found, top=task.top, source=task.source), set(), math.inf)


def _flattenings(task: Task) -> list[Task | None]:
    """A sum that several others use can be proved once, or dissolved into each of them."""
    sums = {step.id: step for step in task.steps if step.rule is Rule.ADD}
    if all(sums.keys().isdisjoint(step.by) for step in sums.values()):
        return [replace(task)]
    shared = {id for id, count in task.uses().items() if count > 1}
    dissolved = _flatten(task, set(), 20 * sum(len(step.by) for step in task.steps) + 10_000)
    if dissolved and sum(step.rule is Rule.ADD for step in dissolved.steps) <= 1:
        return [dissolved]
    return [dissolved, _flatten(task, shared, math.inf)]


def _flatten(task: Task, anchors: set[int], work: float) -> Task | None:
    """Express each sum that must be proved by premises and other such sums."""
    steps = task.steps
    place = {step.id: index for index, step in enumerate(steps)}
    anchors = anchors | task.goals | {step.id for step in steps if step.rule is not Rule.ADD}
    anchors.update(other for step in steps if step.rule is Rule.CLAUSE for other in step.by)
    flat: list[Step] = []
    for step in steps:
        if step.id not in anchors:
            continue
        if step.rule is Rule.ADD and not anchors.issuperset(step.by):
            # From the latest step back, so that all uses of a step are in before it is opened.
            waiting = sorted([-place[other] for other in step.by])
            operands = []
            while waiting:
                index = heapq.heappop(waiting)
                work -= 1
                if waiting and waiting[0] == index:
                    heapq.heappop(waiting)
                elif steps[-index].id in anchors:
                    operands.append(steps[-index].id)
                else:
                    for other in steps[-index].by:
                        heapq.heappush(waiting, -place[other])
            if work < 0:
                return None
            step = replace(step, by=tuple(reversed(operands)))
        flat.append(step)
    return task.with_steps(flat)
