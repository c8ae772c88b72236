"""Refute a formula by its XORs alone."""

from __future__ import annotations

import math
from collections.abc import Sequence

from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.reasoning.xors.gauss import OnWork, small_contradiction
from xortrans.reasoning.xors.sparse import in_narrow_order
from xortrans.step import ADD, GIVEN
from xortrans.table import StepTable
from xortrans.xor import CONTRADICTION, Xor


def refute_by_parity(
    formula: Formula, xors: Sequence[Xor], work: float = math.inf, on_work: OnWork = None
) -> Proof | None:
    """A record that sums some of the formula's `xors` to 0 = 1, if any do."""
    chosen = small_contradiction(xors, work, on_work)
    if chosen is None:
        return None
    steps, last = StepTable(), len(chosen) + 1
    for id, xor in enumerate(in_narrow_order([xors[index] for index in chosen]), 1):
        steps.add(id, GIVEN, xor, (), (), 0, None)
    steps.add(last, ADD, CONTRADICTION, (), range(1, last), 0, None)
    return Proof(formula.variables, formula.source).with_steps(steps, [last])
