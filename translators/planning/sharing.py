"""Build each sum on those before it.

A solver's reason clauses come from rows of one matrix. Each row is a sum of many premises, but
rows that are close in time differ by little. So a new sum takes an earlier one as an operand
whenever that spares it more variable occurrences than it brings.
"""

from __future__ import annotations

from collections import Counter
from itertools import accumulate, chain

from xortrans import budgets
from xortrans.progress import track
from xortrans.reasoning.gf2 import selected
from xortrans.step import ADD
from xortrans.translators.planning.task import Task
from xortrans.xor import odd

#: How many earlier sums a sum is compared with, at most.
WINDOW = 1024
#: A history has one bit for about this many variable occurrences.
OCCURRENCES_PER_BIT = 3
#: Sums of fewer XORs have nothing to gain.
LONG = 4


def share_sums(task: Task) -> Task:
    steps = task.steps
    sums = [place for place in steps.places_of((ADD,)) if steps.citations(place) >= LONG]
    if len(sums) < 2:
        return task
    uses = Counter(chain.from_iterable(map(steps.by, sums)))
    common = [id for id, count in uses.items() if count > 1]
    weights = {
        id: max(1, round(steps.width(steps.place(id)) / OCCURRENCES_PER_BIT))
        for id in [*common, *map(steps.id, sums)]
    }
    starts = dict(zip(common, accumulate((weights[id] for id in common), initial=0)))
    words = 16 + sum(weights[id] for id in common) // 30
    window = min(WINDOW, budgets.SHARING // (words * len(sums) + 1))
    if not common or words > 2000:
        return task
    if window < 4:
        budgets.ran_out("SHARING")
        return task
    masks = {id: (1 << weights[id]) - 1 << start for id, start in starts.items()}
    owners = [id for id in common for _ in range(weights[id])]
    #: The ids of the earlier sums by their histories, the latest last.
    earlier: dict[int, int] = {}
    rebuilt = steps.derived()
    rebuilt.take_all(steps)
    for place in track(sums, "sharing sums"):
        by = steps.by(place)
        history = rest = sum([masks.get(other, 0) for other in by])
        operands = [other for other in by if other not in masks]
        is_reusable = not operands
        while rest and earlier:
            nearest = _nearest(rest, earlier)
            if (rest ^ nearest).bit_count() + weights[earlier[nearest]] >= rest.bit_count():
                break
            rest ^= nearest
            operands.append(earlier[nearest])
            earlier[nearest] = earlier.pop(nearest)
        if rest != history:
            operands += dict.fromkeys(selected(owners, rest))
            rebuilt.take_citing(steps, place, odd(operands))
        if is_reusable:
            earlier[history] = steps.id(place)
            if len(earlier) > window:
                del earlier[next(iter(earlier))]
    return task.with_steps(rebuilt)


def _nearest(history: int, earlier: dict[int, int]) -> int:
    """The one that differs in the fewest bits, and of several the least."""
    nearest, least = 0, -1
    for other in earlier:
        distance = (history ^ other).bit_count()
        if least < 0 or distance < least or (distance == least and other < nearest):
            nearest, least = other, distance
    return nearest
