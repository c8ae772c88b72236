"""Passes that leave a record fewer steps to prove: nothing twice, and nothing in vain."""

from __future__ import annotations

from xortrans.step import ADD, CLAUSE, RAT, RUP
from xortrans.table import StepTable
from xortrans.vector import Vector
from xortrans.xor import Clause, odd


def merge_equal_sums(steps: StepTable, goals: list[int]) -> tuple[StepTable, list[int]]:
    """Give each clause's sum a step of its own, and prove each XOR once."""
    first = _first_with_same_xor(steps)
    merged = steps.derived()
    #: By place: the id of the step that stands for a dropped sum, or for a clause's sum.
    stand_ins: dict[int, int] = {}
    last_citer = Vector(steps.size)
    last_id = steps.last_id()
    for place in range(steps.size):
        rule, earliest = steps.rule(place), first.data[place]
        if rule is not ADD and rule is not CLAUSE:
            merged.take(steps, place)
        elif earliest != place:
            id = stand_ins.get(earliest) or steps.id(earliest)
            if rule is ADD:
                stand_ins[place] = id
            elif steps.citations(place) == 1 and steps.cited(place, 0) == earliest:
                merged.take(steps, place)
            else:
                merged.take_citing(steps, place, (id,))
        elif rule is CLAUSE:
            stand_ins[place] = last_id = last_id + 1
            by = _operands(steps, place, stand_ins)
            merged.add(last_id, ADD, steps.xor(place), (), by, steps.line(place), None)
            merged.take_citing(steps, place, (last_id,))
        elif _cites_each_once(steps, place, first, last_citer):
            merged.take(steps, place)
        else:
            merged.take_citing(steps, place, _operands(steps, place, stand_ins))
    return merged, [id if merged.place(id) >= 0 else stand_ins[steps.place(id)] for id in goals]


def _first_with_same_xor(steps: StepTable) -> Vector:
    """By place, the first step with that one's XOR. A dict would keep every XOR as an object."""
    first, hashes = Vector(steps.size), Vector(steps.size)
    mask = (2 << int(steps.size).bit_length()) - 1
    slots = Vector(mask + 1)
    for place in range(steps.size):
        first.data[place] = place
        if not steps.is_xor(place) and steps.rule(place) is not CLAUSE:
            continue
        xor = steps.xor(place)
        code = hash(xor) >> 8 & 0x7FFFFFFF
        slot = code & mask
        while slots.data[slot]:
            other = slots.data[slot] - 1
            if hashes.data[other] == code and steps.xor(other) == xor:
                first.data[place] = other
                break
            slot = slot + 1 & mask
        else:
            slots.data[slot], hashes.data[place] = place + 1, code
    return first


def _cites_each_once(steps: StepTable, place: int, first: Vector, last_citer: Vector) -> bool:
    """Whether a sum's operands all stay, and none cancels."""
    for index in range(steps.citations(place)):
        other = steps.cited(place, index)
        if last_citer.data[other] == place:
            return False
        if first.data[other] != other and steps.rule(other) is ADD:
            return False
        last_citer.data[other] = place
    return True


def _operands(steps: StepTable, place: int, stand_ins: dict[int, int]) -> list[int]:
    ids = list(steps.by(place))
    for index in range(len(ids)):
        ids[index] = stand_ins.get(steps.cited(place, index), ids[index])
    return odd(ids)


def merge_equal_clauses(steps: StepTable) -> StepTable:
    """A solver forgets a reason clause and derives it again. We keep it."""
    if steps.count_of(RAT) or not steps.count_of(CLAUSE):
        return steps  # The hints of a `rat` step are for the clauses that the solver had.
    first: dict[Clause, int] = {}
    alias: dict[int, int] = {}
    merged = steps.derived()
    is_dropped = Vector(steps.size)
    for place in range(steps.size):
        id, rule = steps.id(place), steps.rule(place)
        if rule is CLAUSE and steps.clause_width(place):
            earlier = first.setdefault(tuple(sorted(steps.clause(place))), id)
            if earlier != id:
                alias[id], is_dropped.data[place] = earlier, 1
                continue
        if steps.has_hints(place) and _cites_any(steps, place, is_dropped):
            hints = [alias.get(hint, hint) for hint in steps.hints(place) or ()]
            by = tuple(dict.fromkeys([alias.get(other, other) for other in steps.by(place)]))
            merged.add(
                id, rule, steps.xor(place), steps.clause(place), by, steps.line(place), hints
            )
        else:
            merged.take(steps, place)
    return merged


def _cites_any(steps: StepTable, place: int, marks: Vector) -> bool:
    for index in range(steps.citations(place)):
        other = steps.cited(place, index)
        if other >= 0 and marks.data[other]:
            return True
    return False


def contradiction_last(steps: StepTable, goal: int) -> StepTable:
    """The empty clause ends a proof, so one contradiction waits until all else is proved."""
    needed = steps.trimmed([goal])
    last = 0
    while not needed.is_contradiction(last):
        last += 1
    ordered = steps.derived()
    is_beyond = Vector(steps.size)
    for place in range(steps.size):
        if steps.is_contradiction(place) or _cites_any(steps, place, is_beyond):
            is_beyond.data[place] = 1
        else:
            ordered.take(steps, place)
    ordered.take(needed, last)
    return ordered


def fold_sums(steps: StepTable, goals: frozenset[int]) -> StepTable:
    """Where a sum serves one clause alone, the clause cites the sum's operands."""
    if not steps.count_of(CLAUSE):
        return steps
    uses, is_folded = Vector(steps.size), Vector(steps.size)
    for place in range(steps.size):
        if steps.rule(place) is not RUP:
            for index in range(steps.citations(place)):
                uses.data[steps.cited(place, index)] += 1
    for place in range(steps.size):
        if steps.rule(place) is CLAUSE and steps.citations(place):
            operand = steps.cited(place, 0)
            if uses.data[operand] == 1 and steps.rule(operand) is ADD:
                is_folded.data[operand] = is_folded.data[place] = steps.id(operand) not in goals
    folded = steps.derived()
    for place in range(steps.size):
        if not is_folded.data[place]:
            folded.take(steps, place)
        elif steps.rule(place) is CLAUSE:
            folded.take_citing(steps, place, steps.by(steps.cited(place, 0)))
    return folded
