"""The two passes of `forms` over all steps of a task: one to find its sums, one to rewire them.

Trimming has given each clause one operand, and equal sums one step. So a sum is known by its place.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xortrans.intmap import IntMap
from xortrans.step import ADD, CLAUSE
from xortrans.table import StepTable
from xortrans.xor import Clause, Xor


class Sum(NamedTuple):
    """A sum that gives clauses. Sets of premises are the bits of an int."""

    xor: Xor
    history: int
    clauses: int
    #: How many premises come before its first clause.
    preceding: int


def sums_with_clauses(steps: StepTable) -> list[Sum]:
    """In the order of their first clauses. Tautologies are never written, and do not count."""
    histories = [0] * steps.size
    preceding: dict[int, int] = {}
    clauses: dict[int, int] = {}
    premises, next_bit, seen = 0, 1, IntMap()
    for place in range(steps.size):
        rule = steps.rule(place)
        if rule is ADD:
            history = 0
            for index in range(steps.citations(place)):
                history ^= histories[steps.cited(place, index)]
            histories[place] = history
        elif steps.is_xor(place):
            histories[place] = next_bit
            premises, next_bit = premises + 1, next_bit << 1
        elif rule is CLAUSE and not _is_tautology(steps.clause(place), place, seen):
            own = steps.cited(place, 0)
            preceding.setdefault(own, premises)
            clauses[own] = clauses.get(own, 0) + 1
    return [Sum(steps.xor(own), histories[own], clauses[own], preceding[own]) for own in clauses]


def _is_tautology(clause: Clause, place: int, seen: IntMap) -> bool:
    """`seen` has, for each literal, the place of the last clause with it. That spares a set."""
    for literal in clause:
        code = 2 * literal if literal > 0 else 1 - 2 * literal
        if seen.get(code ^ 1) == place:
            return True
        seen.put(code, place)
    return False


#: The premises that a sum's clauses cite in its place, and those that the next must cite besides.
Rewiring = tuple[Sequence[int], list[int]]


def rewired(steps: StepTable, rewiring_of: Callable[[Xor], Rewiring | None]) -> StepTable:
    """Further premises are moved up to the clause that cites them, and their list is emptied."""
    result = steps.derived()
    known: dict[int, Rewiring | None] = {}
    for place in range(steps.size):
        rewiring = None
        if steps.rule(place) is CLAUSE:
            own = steps.cited(place, 0)
            if own not in known:
                known[own] = rewiring_of(steps.xor(own))
            rewiring = known[own]
        if rewiring is None:
            result.take(steps, place)
            continue
        cited, further = rewiring
        for id in further:
            result.take(steps, steps.place(id))
        result.take_citing(steps, place, [*cited, *further])
        further.clear()
    return result
