"""What can be done with many narrow XORs by looking only at who shares a variable."""

from __future__ import annotations

import heapq

from xortrans.vector import SparseVector, Vector
from xortrans.xor import Xor, odd

#: Of a variable's holders, only so many are told that it has entered a sum or left it.
TOLD_HOLDERS = 64


class _Occurrences:
    """For each variable the places of the XORs that hold it, in order."""

    def __init__(self, xors: list[Xor]) -> None:
        #: A variable's slot counts from 1. Its holders start there, and end at the next slot's.
        self.slots, self.starts = SparseVector(len(xors)), Vector(1)
        self._gather(xors)

    def _gather(self, xors: list[Xor]) -> None:
        for xor in xors:
            for variable in xor[0]:
                if not self.slots.get(variable):
                    self.slots.put(variable, self.starts.size)
                    self.starts.push(0)
                self.starts.data[self.slots.get(variable)] += 1
        self.starts.push(0)
        for slot in range(1, self.starts.size):
            self.starts.data[slot] += self.starts.data[slot - 1]
        self.holders = Vector(self.starts.data[self.starts.size - 1])
        for place in range(len(xors) - 1, -1, -1):
            for variable in xors[place][0]:
                slot = self.slots.get(variable)
                self.starts.data[slot] -= 1
                self.holders.data[self.starts.data[slot]] = place

    def count(self, slot: int) -> int:
        return self.starts.data[slot + 1] - self.starts.data[slot]

    def holder(self, slot: int, index: int) -> int:
        return self.holders.data[self.starts.data[slot] + index]


def forced_sums(xors: list[Xor]) -> list[tuple[Xor, list[int]]]:
    """Sets of XORs that a contradiction needs all or none of: the sum of each, and its places.

    An XOR with a variable that no other could cancel is left out. XORs that are alone in sharing
    a variable go together. That decides any Tseitin formula.
    """
    occurrences = _Occurrences(xors)
    is_taken = Vector(len(xors))
    counts = _drop_lonely(xors, occurrences, is_taken)
    sums = []
    for start in range(len(xors)):
        if is_taken.data[start]:
            continue
        is_taken.data[start] = 1
        component, rest, parity = [start], [], 0
        for place in component:
            parity ^= xors[place][1]
            for variable in xors[place][0]:
                slot = occurrences.slots.get(variable)
                if counts.data[slot] != 2:
                    rest.append(variable)
                    continue
                for index in range(occurrences.count(slot)):
                    other = occurrences.holder(slot, index)
                    if not is_taken.data[other]:
                        is_taken.data[other] = 1
                        component.append(other)
        sums.append((Xor(tuple(odd(rest)), parity), component))
    return sums


def _drop_lonely(xors: list[Xor], occurrences: _Occurrences, is_dropped: Vector) -> Vector:
    """Returns by slot how many holders are left."""
    counts, lonely = Vector(occurrences.starts.size), Vector()
    for slot in range(1, occurrences.starts.size - 1):
        counts.data[slot] = occurrences.count(slot)
        if counts.data[slot] == 1:
            lonely.push(slot)
    while lonely.size:
        slot = lonely.pop()
        for index in range(occurrences.count(slot)):
            place = occurrences.holder(slot, index)
            if is_dropped.data[place]:
                continue
            is_dropped.data[place] = 1
            for variable in xors[place][0]:
                other = occurrences.slots.get(variable)
                counts.data[other] -= 1
                if counts.data[other] == 1:
                    lonely.push(other)
    return counts


def in_narrow_order(xors: list[Xor]) -> list[Xor]:
    """Order a sum so that its partial sums stay narrow, for the strategies that follow it."""
    occurrences, count = _Occurrences(xors), len(xors)
    #: By how much each XOR would widen the partial sum. The queue has it and the place in one.
    growth, is_taken = Vector(count), Vector(count)
    for place in range(count):
        growth.data[place] = len(xors[place][0])
    queue = sorted([_queued(growth, place) for place in range(count)])
    is_in_sum = Vector(occurrences.starts.size)
    ordered: list[Xor] = []
    while len(ordered) < count:
        queued = heapq.heappop(queue)
        place = queued & 0x7FFFFFFF
        if is_taken.data[place] or queued != _queued(growth, place):
            continue
        is_taken.data[place] = 1
        ordered.append(xors[place])
        for variable in xors[place][0]:
            slot = occurrences.slots.get(variable)
            is_in_sum.data[slot] ^= 1
            for index in range(min(occurrences.count(slot), TOLD_HOLDERS)):
                other = occurrences.holder(slot, index)
                if not is_taken.data[other]:
                    growth.data[other] += -2 if is_in_sum.data[slot] else 2
                    heapq.heappush(queue, _queued(growth, other))
    return ordered


def _queued(growth: Vector, place: int) -> int:
    own = growth.data[place]
    return own * 0x80000000 + place
