"""Sort a task's reason clauses into matrices, and leave those that no matrix would help.

A matrix is solved for its first reason, so a premise that rests on later lemmas is not in it. A few
such late premises, mostly units, just propagate before the matrix. But a solver that has simplified
its formula states all its XORs anew, and then a new matrix begins.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from xortrans.reasoning.gf2 import ones, selected
from xortrans.step import CLAUSE, DEF, GIVEN, RAT, Rule, Step, free_ids
from xortrans.translators.forms.scanning import Sum, sums_with_clauses
from xortrans.translators.moves.cases import Schedule
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.regrouping import sum_weight
from xortrans.translators.planning.sharing import share_sums
from xortrans.translators.planning.task import Task
from xortrans.xor import Xor, total

#: A sum with fewer cycles costs at most two lines a clause as it is.
LEAST_CYCLES = 2
#: Each case split among the late premises doubles a clause's lines.
LATE_SPLITS = 2
#: With more late premises of three variables or more, the splits are not worth counting.
WIDE_LATE_PREMISES = 6
#: How often the reasons that no matrix has taken are tried with a later one.
ROUNDS = 64
#: The most bits that the sums' sets of premises may take in all.
HISTORY_BITS = 1 << 31
#: How many rows in a run stand for all, in the estimate of `cycle`.
SAMPLED_ROWS = 300


class Reason(NamedTuple):
    """A sum, as a row of the matrix plus late premises."""

    xor: Xor
    row: Xor
    late: list[Step]
    splits: int
    clauses: int
    history: int


@dataclass(eq=False)
class Group:
    """Reasons that are joined by the premises they share, in the order of their first use."""

    premises: list[Step]
    reasons: list[Reason] = field(default_factory=list)


class Selection:
    """The `groups` of a task's reasons, of which each could be the rows of one matrix."""

    def __init__(self, task: Task) -> None:
        self._task, steps = task, task.steps
        self.groups: list[Group] = []
        if not steps.count_of(CLAUSE) or steps.count_of(GIVEN, DEF) * len(steps) > HISTORY_BITS:
            return
        self._premises = list(steps.having(GIVEN, DEF))
        pivots = {abs(step.clause[0]) for step in steps.having(RAT)}
        derived = self._unfit = self._wide = 0
        self._of_width: defaultdict[int, int] = defaultdict(int)
        for place, step in enumerate(self._premises):
            self._of_width[len(step.xor.variables)] |= 1 << place
            self._wide |= (len(step.xor.variables) > 2) << place
            derived |= bool(step.by) << place
            # A RAT step has no hints for our clauses, so none may have its pivot.
            if step.rule is Rule.DEF or not pivots.isdisjoint(step.xor.variables):
                self._unfit |= 1 << place
        waiting = list(filter(self._is_worth_it, sums_with_clauses(steps)))
        for _ in range(ROUNDS):
            if waiting:
                late = derived >> waiting[0].preceding << waiting[0].preceding
                reasons = [self._reason(own, late) for own in waiting]
                self._group(list(filter(None, reasons)), late)
                waiting = [own for own, reason in zip(waiting, reasons) if not reason]

    def cycle_estimate(self, group: Group) -> int:
        """About how many clauses `cycle` takes for the group."""
        start = max(0, len(group.reasons) - SAMPLED_ROWS) // 2
        sample = group.reasons[start : start + SAMPLED_ROWS]
        premises = [Step(step.id, Rule.GIVEN, step.xor) for step in self._premises]
        ids = [step.id for step in premises]
        sums = [
            Step(id, Rule.ADD, reason.xor, by=tuple(selected(ids, reason.history)))
            for id, reason in zip(free_ids(premises), sample)
        ]
        task = self._task.with_goals([*premises, *sums], frozenset(step.id for step in sums))
        weight = min(sum_weight(task), sum_weight(share_sums(task)))
        clauses = sum(reason.clauses for reason in group.reasons)
        return int(weight * len(group.reasons) / len(sample)) + clauses

    def _is_worth_it(self, own: Sum) -> bool:
        history = own.history
        ends = sum([width * (history & of).bit_count() for width, of in self._of_width.items()])
        cycles = (ends - len(own.xor.variables)) // 2 - history.bit_count() + 1
        return cycles >= LEAST_CYCLES and not history & self._unfit and bool(own.xor.variables)

    def _steps(self, history: int) -> list[Step]:
        return selected(self._premises, history)

    def _reason(self, own: Sum, late: int) -> Reason | None:
        xor, history, clauses, _ = own
        if not history & late:
            return Reason(xor, xor, [], 0, clauses, history)
        if (history & late & self._wide).bit_count() > WIDE_LATE_PREMISES:
            return None
        steps = self._steps(history & late)
        row = total([xor, *(step.xor for step in steps)])
        schedule = Schedule([Piece(*step.xor, ()) for step in steps], xor.variables)
        if len(schedule.splits) > LATE_SPLITS or not row.variables:
            return None
        ordered = [steps[index] for index in schedule.order]
        return Reason(xor, row, ordered, len(schedule.splits), clauses, history)

    def _group(self, reasons: list[Reason], late: int) -> None:
        joined: list[int] = []
        for reason in reasons:
            early = reason.history & ~late
            met = [premises for premises in joined if premises & early]
            if len(met) != 1 or early & ~met[0]:
                joined = [premises for premises in joined if not premises & early]
                joined.append(early | sum(met))
        groups = [Group(self._steps(premises)) for premises in joined]
        group_of = {p: g for premises, g in zip(joined, groups) for p in ones(premises)}
        for reason in reasons:
            group_of[(reason.history & ~late).bit_length() - 1].reasons.append(reason)
        self.groups += groups
