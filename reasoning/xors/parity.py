"""Refute a formula by its XORs alone."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.xors.gauss import OnWork, small_contradiction
from xortrans.step import Rule, Step
from xortrans.xor import CONTRADICTION, Xor


def refute_by_parity(
    formula: Formula, xors: Sequence[Xor], work: float = math.inf, on_work: OnWork = None
) -> Proof | None:
    """A record that sums some of the formula's `xors` to 0 = 1, if any do."""
    chosen = small_contradiction(xors, work, on_work)
    if chosen is None:
        return None
    premises = _in_narrow_order([xors[index] for index in chosen])
    steps = [Step(id, Rule.GIVEN, xor) for id, xor in enumerate(premises, 1)]
    last = Step(len(steps) + 1, Rule.ADD, CONTRADICTION, by=tuple(range(1, len(steps) + 1)))
    return Proof(formula.variables, formula.source).with_steps([*steps, last], [last.id])


def _in_narrow_order(xors: list[Xor]) -> list[Xor]:
    """Order a sum so that its partial sums stay narrow, for the strategies that follow it."""
    holders = defaultdict(list)
    for index, xor in enumerate(xors):
        for variable in xor.variables:
            holders[variable].append(index)
    growth = {index: len(xor.variables) for index, xor in enumerate(xors)}
    queue = sorted((width, index) for index, width in growth.items())
    partial_sum: set[int] = set()
    ordered = []
    while growth:
        queued, index = heapq.heappop(queue)
        if growth.get(index) != queued:
            continue
        del growth[index]
        ordered.append(xors[index])
        for variable in xors[index].variables:
            change = 2 if variable in partial_sum else -2
            partial_sum ^= {variable}
            for other in holders[variable][:64]:  # A bound keeps a common variable cheap.
                if other in growth:
                    growth[other] += change
                    heapq.heappush(queue, (growth[other], other))
    return ordered
