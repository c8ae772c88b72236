"""Learn what one long sum costs from a few stretches of it.

In a long chain or strip, nearly all cycles of the sum's graph are short, and lie within a stretch
of neighbouring operands. Then the cost of a cycle in some stretches is its cost everywhere, and
nobody need plan the whole sum only to count it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from xortrans.formula import Formula
from xortrans.step import ADD, CLAUSE, DEF, GIVEN
from xortrans.table import StepTable
from xortrans.translators.planning import sums
from xortrans.translators.planning.measures import clause_steps
from xortrans.translators.planning.task import Task, inlined
from xortrans.xor import clause_count, total

#: A shorter sum is counted whole.
LONG_SUM = 5000
STRETCHES = 8
#: A stretch has so many operands, or a 200th of all if that is more.
STRETCH = 150
#: The stretches must have this part of their share of the cycles.
LOCAL = 0.85
#: By how much the stretches' cost may be off, as a factor.
DOUBT = 1.1


class Interval(NamedTuple):
    low: float
    high: float


def sampled_length(plan: Task, count: Callable[[Task], int]) -> Interval | None:
    """Where the length lies, if the plan is one long sum whose stretches stand for all of it."""
    steps = inlined(plan)
    if len(steps) < LONG_SUM or steps.count_of(ADD, CLAUSE, DEF) != 1 or len(plan.goals) != 1:
        return None
    [place] = steps.places_of((ADD, CLAUSE, DEF))
    operands, cycles = steps.citations(place), sums.cycles(steps, place)
    if operands < LONG_SUM or not cycles or (steps.rule(place) is ADD and steps.width(place) > 1):
        return None
    size = max(STRETCH, operands // 200)
    starts = [(2 * n + 1) * operands // (2 * STRETCHES) - size // 2 for n in range(STRETCHES)]
    stretches = [_stretch(plan, place, range(start, start + size)) for start in starts]
    scale = operands / (STRETCHES * size)
    met = scale * sum(sums.cycles(stretch.steps, size) for stretch in stretches)
    if not LOCAL <= met / cycles <= 1 / LOCAL:
        return None
    # Where the stretches differ, the rest of the sum may be like any of them.
    lengths = [scale * STRETCHES * count(stretch) + clause_steps(plan) for stretch in stretches]
    distant = max(0, cycles - met) * sums.cycle_cost(cycles)
    return Interval(min(lengths) / DOUBT, max(lengths) * DOUBT + distant)


def _stretch(plan: Task, place: int, indices: range) -> Task:
    """Some operands of a sum, as premises of a formula of their own, and a clause of their sum."""
    steps, source = StepTable(), inlined(plan)
    xors = [source.xor(source.cited(place, index)) for index in indices]
    for id, xor in enumerate(xors, 1):
        cover = range(-1, -1 - clause_count(len(xor.variables), xor.parity), -1)
        steps.add(id, GIVEN, xor, (), (), 0, cover)
    row, last = total(xors), len(xors) + 1
    clause = next(row.clauses(), (1, -1))
    steps.add(last, CLAUSE, row, clause, range(1, last), 0, None)
    return replace(plan, steps=steps, goals=frozenset([last]), refutation=False, formula=Formula())
