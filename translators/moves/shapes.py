"""Small moves are derived once for each shape, and then only filled in.

A shape says which variables of the parts coincide, and what the parities are. Parts that differ
only in the order of their variables share one script.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from xortrans.translators.moves.cases import Schedule, write_definition, write_xor
from xortrans.translators.moves.piece import SCRIPT_CLAUSES, Piece
from xortrans.writers.base import Recorder
from xortrans.writers.script import Script, picker
from xortrans.xor import clause_count, odd, violation

#: The most variable occurrences that a shape has.
SHAPE_OCCURRENCES = 40
CACHED_SHAPES = 1 << 15

Picker = Callable[[Sequence[int]], tuple[int, ...]]
Slots = tuple[int, ...]


class Compiled(NamedTuple):
    script: Script
    #: The variables of the definition and of the sum, from those of the script.
    definition: Picker
    result: Picker
    parity: int
    #: The sum's ids, counted from the last id before the script.
    first: int
    stride: int


class Move(NamedTuple):
    compiled: Compiled
    #: The script's variables, from the occurrences with the new variable appended.
    variables: Picker
    #: For each part, its ids in the order of the script.
    ids: tuple[Picker, ...]


@lru_cache(maxsize=CACHED_SHAPES)
def move_for(pattern: Slots, inputs: int, kinds: Slots) -> Move | None:
    """The move that sums parts, after defining a new variable as the sum of `inputs` others.

    The occurrences are the inputs and then each part's variables. `pattern` has, for each, the
    place where that variable first occurs. A part's kind is twice its width plus its parity.
    None means that there is no script: it would be too long, or would define nothing new.
    """
    membership = dict.fromkeys(pattern, 0)
    groups = []
    start = 0
    for index, width in enumerate([inputs, *[kind >> 1 for kind in kinds]]):
        groups.append(group := pattern[start : start + width])
        start += width
        for place in group:
            membership[place] |= 1 << index
    places = sorted(membership, key=membership.__getitem__)
    compiled = _compile(tuple([membership[place] for place in places]), kinds)
    if compiled is None:
        return None
    ids = [
        _reordering(tuple([group.index(place) for place in places if place in group]), kind & 1)
        for group, kind in zip(groups[1:], kinds)
    ]
    return Move(compiled, picker([*places, -1] if inputs else places), tuple(ids))


@lru_cache(maxsize=CACHED_SHAPES)
def _compile(memberships: Slots, kinds: Slots) -> Compiled | None:
    """Bit 0 of a variable's membership says that it is an input, and bit i that part i has it."""

    def slots(bit: int) -> Slots:
        return tuple([slot for slot, member in enumerate(memberships, 1) if member >> bit & 1])

    inputs = slots(0)
    parts, cited, parity = [], 0, 0
    for bit, kind in enumerate(kinds, 1):
        count = clause_count(kind >> 1, kind & 1)
        parts.append(Piece(slots(bit), kind & 1, range(cited + 1, cited + count + 1)))
        cited += count
        parity ^= kind & 1
    rest = odd([*inputs, *[slot for part in parts for slot in part.variables]])
    if inputs and len(rest) < 2:
        return None
    schedule = Schedule(parts, [*inputs, *rest])
    new = [len(memberships) + 1] if inputs else []
    cases = 1 << len(schedule.splits)
    if max(cases << len(rest), 1 << len(inputs), cited) > SCRIPT_CLAUSES:
        return None
    out = Recorder(len(memberships) + len(new), cited)
    definition = write_definition(out, [*new, *inputs], 0) if inputs else None
    first = out.script.added + cases
    write_xor(out, [*new, *rest], parity, schedule, definition)
    pickers = (picker([slot - 1 for slot in (*new, *group)]) for group in (inputs, rest))
    return Compiled(out.script, next(pickers), next(pickers), parity, first, cases)


@lru_cache(maxsize=CACHED_SHAPES)
def _reordering(places: Slots, parity: int) -> Picker:
    """Picks an encoding's ids as if its variables stood in the order of `places`."""
    assignments = (violation(index, parity) for index in range(clause_count(len(places), parity)))
    return picker(
        [sum([(a >> i & 1) << place for i, place in enumerate(places)]) >> 1 for a in assignments]
    )


@lru_cache
def definition_script(width: int, parity: int) -> Script:
    out = Recorder(width, 0)
    write_definition(out, range(1, width + 1), parity)
    return out.script
