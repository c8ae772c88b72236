"""Forget the order in which a record added: only the set of XORs in each sum matters."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from itertools import chain, count

from xortrans import budgets, log
from xortrans.reasoning.grounding import ground
from xortrans.reasoning.xors.extraction import drop_index, find_xors
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.reasoning.xors.parity import refute_by_parity
from xortrans.step import ADD, CLAUSE, RUP, Step, cited_steps
from xortrans.table import StepTable
from xortrans.translators.planning import sums
from xortrans.translators.planning.sharing import share_sums
from xortrans.translators.planning.task import Task, make_task, once_per_task
from xortrans.xor import NOTHING, Clause, clause_count, is_tautology

#: From this many operands on, it pays to try a sum by unit propagation while it is still numbers.
LONG_SUM = 2000
#: Each clause costs a pass over the sum.
FEW_CLAUSES = 4


def regroup(task: Task, share: bool) -> Task:
    """The task with as few and as light sums as we can find. `share` lets sums reuse others."""
    if task.exhaustive:
        return task
    if share not in task.plans.regrouped:
        best = _lightest(task)
        if share and not task.minimal:
            best = min(best, share_sums(best), key=sum_weight)
        task.plans.regrouped[share] = _propagated(best)
    return task.plans.regrouped[share]


def sum_weight(task: Task) -> float:
    """About how many clauses the cycle strategy needs, from the cycles in each sum."""
    return sums.weight(task.steps)


@once_per_task
def _lightest(task: Task) -> Task:
    plans = _flattenings(task)
    # No shortcut can beat a single clause.
    if task.refutation and len((direct := _propagated(plans[0])).steps) == 1:
        plans = [direct]
    elif found := shortcut(task):
        plans.insert(0, found)
    drop_index(task.formula)  # No later phase reads it, and the next is the largest.
    return plans[0] if len(plans) == 1 else min(plans, key=sum_weight)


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
        budgets.ran_out("SHORTCUT_ELIMINATION")
        return None
    if record is None:
        return None
    log.note("the formula's XORs contradict each other, so their sum is planned too")
    found = make_task(ground(record, formula), formula, no_new_variables=task.no_new_variables)
    return _flatten(replace(found, top=task.top, source=task.source), False, math.inf)


def _flattenings(task: Task) -> list[Task]:
    """A sum that several others use can be proved once, or dissolved into each of them."""
    nested, citations = sums.nested_operands(task.steps)
    if not nested:
        return [replace(task)]
    shared = _flatten(task, True, math.inf)
    assert shared is not None
    if not sums.may_gain_by_dissolving(shared.steps, shared.goals):
        return [shared]
    dissolved = _flatten(task, False, 20 * citations + 10_000)
    if dissolved is None:
        return [shared]
    return [dissolved] if dissolved.steps.count_of(ADD) <= 1 else [dissolved, shared]


def _flatten(task: Task, keeps_shared: bool, work: float) -> Task | None:
    flat = sums.flatten(task.steps, task.goals, keeps_shared, work)
    return None if flat is None else task.with_steps(flat)


def _propagated(task: Task) -> Task:
    """A long sum without a cycle needs no XOR reasoning: each of its clauses is a `rup` step."""
    steps = task.steps
    long = [place for place in steps.places_of((ADD,)) if steps.citations(place) >= LONG_SUM]
    forests = [place for place in long if sums.is_forest_of_premises(steps, place)]
    if not forests:
        return task
    changed, goals, uses = steps.derived(), set(task.goals), steps.uses()
    changed.take_all(steps)
    users = defaultdict(list)
    for place in steps.places_of((CLAUSE,)):
        if steps.citations(place) == 1:
            users[steps.cited(place, 0)].append(place)
    for place in forests:
        id = steps.id(place)
        # A strategy makes a sum quick to propagate over before it draws many clauses from it.
        if uses.data[place] != len(users[place]) or len(users[place]) > FEW_CLAUSES:
            continue
        wanted = [(steps.id(user), steps.clause(user)) for user in users[place]]
        if id in goals:
            if wanted or clause_count(steps.width(place)) > FEW_CLAUSES:
                continue
            ids = chain([id], count(changed.last_id() + 1))
            wanted = list(zip(ids, steps.xor(place).clauses()))
        if lemmas := _lemmas(steps, place, wanted):
            changed.extend(lemmas)
            if id in goals:
                goals.update(lemma.id for lemma in lemmas)
    return task.with_goals(changed, frozenset(goals))


def _lemmas(steps: StepTable, place: int, wanted: list[tuple[int, Clause]]) -> list[Step]:
    """A step for each id and clause, or none at all."""
    lemmas = []
    for id, clause in wanted:
        hints = [] if is_tautology(set(clause)) else sums.propagate(steps, place, clause)
        if hints is None:
            return []
        lemmas.append(Step(id, RUP, NOTHING, clause, cited_steps(hints), steps.line(place), hints))
    return lemmas
