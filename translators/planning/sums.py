"""A sum as a graph: its operands are the nodes, and each variable that cancels joins two."""

from __future__ import annotations

import heapq
import math

from xortrans.step import ADD, CLAUSE, GIVEN, Reference
from xortrans.table import StepTable
from xortrans.vector import SparseVector, Vector
from xortrans.xor import Clause

FALSE, TRUE = 1, 2
#: No formula lists the clauses of a wider premise.
WIDEST = 30


def cycles(steps: StepTable, place: int) -> int:
    """How many edges a sum's graph has beyond those of a tree."""
    return max(0, _surplus(steps, place))


def _surplus(steps: StepTable, place: int) -> int:
    ends = -steps.width(place)
    for index in range(steps.citations(place)):
        ends += steps.width(steps.cited(place, index))
    return ends // 2 - steps.citations(place) + 1


def cycle_cost(count: int) -> float:
    """About how many clauses it takes to remove one of so many cycles."""
    return 8 + 4 * math.log2(count + 1)


def weight(steps: StepTable) -> float:
    total = 0.0
    for place in range(steps.size):
        if steps.rule(place) is ADD:
            count = cycles(steps, place)
            total += steps.citations(place) + (count * cycle_cost(count) if count else 0)
        elif steps.rule(place) is GIVEN and steps.width(place) > 3:
            total += 4 * math.pow(2, min(steps.width(place), 200) * 0.5)
        else:
            total += 1
    return total


def nested_operands(steps: StepTable) -> tuple[int, int]:
    """How often a sum cites a sum, and how many citations all steps have."""
    nested = citations = 0
    for place in range(steps.size):
        citations += steps.citations(place)
        if steps.rule(place) is ADD:
            for index in range(steps.citations(place)):
                nested += steps.rule(steps.cited(place, index)) is ADD
    return nested, citations


def flatten(
    steps: StepTable, goals: frozenset[int], keeps_shared: bool, work: float
) -> StepTable | None:
    """Express each sum that must be proved by premises and other such sums.

    Those are the goals, the sums that give clauses, and if `keeps_shared`, all with several uses.
    Returns None after opening more sums than `work`.
    """
    stays = _anchors(steps, goals)
    if keeps_shared:
        uses = steps.uses()
        for place in range(steps.size):
            stays.data[place] |= uses.data[place] > 1
    opener = _Opener(steps, stays)
    for place in range(steps.size):
        if stays.data[place] and steps.rule(place) is ADD and not _all_stay(steps, place, stays):
            work -= opener.open(place)
            if work < 0:
                return None
    flat = steps.derived()
    for place in range(steps.size):
        if opener.ends.data[place]:
            flat.take_citing(steps, place, opener.operands_of(place))
        elif stays.data[place]:
            flat.take(steps, place)
    return flat


def may_gain_by_dissolving(steps: StepTable, goals: frozenset[int]) -> bool:
    """Not if each shared sum has premises of its own, as the links of a wide XOR are.

    Then nothing cancels, and each user would only get more operands.
    """
    stays, uses = _anchors(steps, goals), steps.uses()
    for place in range(steps.size):
        if stays.data[place]:
            continue
        if uses.data[place] < 2 or steps.citations(place) < 3 or _surplus(steps, place) < 0:
            return True
        for index in range(steps.citations(place)):
            other = steps.cited(place, index)
            if steps.rule(other) is ADD or uses.data[other] > 1:
                return True
    return False


def _anchors(steps: StepTable, goals: frozenset[int]) -> Vector:
    """By place, whether every plan has the step."""
    stays = Vector(steps.size)
    for place in range(steps.size):
        stays.data[place] = steps.rule(place) is not ADD
        if steps.rule(place) is CLAUSE:
            for index in range(steps.citations(place)):
                stays.data[steps.cited(place, index)] = 1
    for id in goals:
        stays.data[steps.place(id)] = 1
    return stays


def _all_stay(steps: StepTable, place: int, stays: Vector) -> bool:
    for index in range(steps.citations(place)):  # noqa: SIM110 (a generator is not compiled)
        if not stays.data[steps.cited(place, index)]:
            return False
    return True


class _Opener:
    """Finds the steps that stay and that a sum reaches by an odd number of paths."""

    def __init__(self, steps: StepTable, stays: Vector) -> None:
        self._steps, self._stays = steps, stays
        #: The places of all opened sums' operands, and by a sum's place where its own are.
        self._operands = Vector(1)
        self._starts, self.ends = Vector(steps.size), Vector(steps.size)
        #: By place, how often the sum that is being opened has reached the step.
        self._arrivals = Vector(steps.size)

    def open(self, place: int) -> int:
        """From the latest step back, so that all uses of a step are in. Returns the work."""
        steps, arrivals, operands = self._steps, self._arrivals, self._operands
        start = end = operands.size
        waiting, work = [-place], 0
        arrivals.data[place] = 1
        while waiting:
            opened = -heapq.heappop(waiting)
            times, arrivals.data[opened] = arrivals.data[opened], 0
            work += (times + 1) // 2
            if not times & 1:
                continue
            for index in range(steps.citations(opened)):
                other = steps.cited(opened, index)
                arrivals.data[other] += 1
                if arrivals.data[other] > 1:
                    continue
                if self._stays.data[other]:
                    operands.push(other)
                else:
                    heapq.heappush(waiting, -other)
        for index in range(start, operands.size):
            other = operands.data[index]
            times, arrivals.data[other] = arrivals.data[other], 0
            work += (times + 1) // 2
            operands.data[end] = other
            end += times & 1
        self._starts.data[place] = start
        self.ends.data[place] = operands.size = end
        return work - 1

    def operands_of(self, place: int) -> list[int]:
        """Their ids, in the record's order."""
        start, end = self._starts.data[place], self.ends.data[place]
        operands = sorted([self._operands.data[index] for index in range(start, end)])
        for index in range(len(operands)):
            operands[index] = self._steps.id(operands[index])
        return operands


def is_forest_of_premises(steps: StepTable, place: int) -> bool:
    """As far as counting edges can tell."""
    for index in range(steps.citations(place)):
        other = steps.cited(place, index)
        if steps.rule(other) is not GIVEN or steps.width(other) > WIDEST:
            return False
    return not cycles(steps, place)


def propagate(steps: StepTable, place: int, clause: Clause) -> list[Reference] | None:
    """The clauses of a sum's premises that propagate to a conflict once `clause` is false."""
    count = steps.citations(place)
    values, latest = SparseVector(count), SparseVector(count)
    for literal in clause:
        values.put(abs(literal), TRUE if literal < 0 else FALSE)
    # Each occurrence of a variable without a value has its operand, and the occurrence before it.
    operands, earlier = Vector(1), Vector(1)
    unknown, ready = Vector(count), Vector()
    for index in range(count):
        premise = steps.cited(place, index)
        for at in range(steps.width(premise)):
            variable = steps.variable(premise, at)
            if not values.get(variable):
                earlier.push(latest.get(variable))
                latest.put(variable, operands.size)
                operands.push(index)
                unknown.data[index] += 1
        if unknown.data[index] < 2:
            ready.push(index)
    hints: list[Reference] = []
    done = 0
    while done < ready.size:
        premise = steps.cited(place, ready.data[done])
        done += 1
        assignment = free = free_bit = 0
        is_wrong = steps.parity(premise)
        for at in range(steps.width(premise)):
            variable = steps.variable(premise, at)
            if values.get(variable) == TRUE:
                assignment, is_wrong = assignment | 1 << at, is_wrong ^ 1
            elif not values.get(variable):
                free, free_bit = variable, 1 << at
        if not free and not is_wrong:
            continue
        cover = steps.hints(premise) or ()
        hints.append(cover[(assignment if is_wrong else assignment | free_bit) >> 1])
        if not free:
            return hints
        values.put(free, TRUE if is_wrong else FALSE)
        occurrence = latest.get(free)
        while occurrence:
            index = operands.data[occurrence]
            unknown.data[index] -= 1
            if unknown.data[index] == 1:
                ready.push(index)
            occurrence = earlier.data[occurrence]
    return None
