"""Small moves are derived once for each shape, and then only filled in.

A shape says which variables of the parts coincide, and what the parities are. Parts that differ
only in the order of their variables share one script.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import lru_cache

from xortrans.translators.moves.cases import Schedule, write_definition, write_xor
from xortrans.translators.moves.piece import SCRIPT_CLAUSES, Piece
from xortrans.writers.base import Recorder
from xortrans.writers.batch import Batch
from xortrans.writers.script import Script
from xortrans.xor import clause_count, odd

#: The most variable occurrences that a shape has, and the most parts.
SHAPE_OCCURRENCES = 40
CACHED_SHAPES = 1 << 15


class Shape:
    """The script that sums parts, after defining a new variable if there are inputs for one."""

    def __init__(
        self, script: Script, definition: list[int], result: list[int], parity: int, stride: int
    ) -> None:
        self.script = script
        #: The variables of the definition and of the sum, as places among those of the script.
        self.definition = [slot - 1 for slot in definition]
        self.result = [slot - 1 for slot in result]
        self.parity = parity
        #: The sum's ids, counted from the last id before the script.
        self.first = clause_count(len(definition), 0) + stride
        self.stride = stride


#: By the kinds of the parts and the memberships of the variables. None if there is no script.
_shapes: dict[bytes, Shape | None] = {}


class Matcher:
    """Finds the shape of a move, and what fills its script.

    A variable's membership has bit 0 if it is an input, and bit i if part i has it. A script's
    variables are in the order of their memberships. A part's kind is twice its width plus its
    parity.
    """

    def __init__(self) -> None:
        #: The last match: its parts, and how many inputs it has.
        self.parts: list[Piece] = []
        self._inputs = 0
        #: The distinct variables as they occur, as objects and as numbers.
        self._met: list[int] = []
        self._numbers = array("q", [0]) * SHAPE_OCCURRENCES
        self._memberships = array("q", [0]) * SHAPE_OCCURRENCES
        #: For each occurrence, which distinct variable it is.
        self._occurrences = array("q", [0]) * SHAPE_OCCURRENCES
        self._occurrence_count = 0
        #: The distinct variables in the order of the script.
        self._order = array("q", [0]) * SHAPE_OCCURRENCES
        self._ranks = array("q", [0]) * SHAPE_OCCURRENCES
        self._key_buffer = bytearray(8 * SHAPE_OCCURRENCES)
        self._key = self._key_buffer

    def match(self, parts: list[Piece], inputs: tuple[int, ...]) -> Shape | None:
        """None means that there is no script: it would be too long, or would define nothing new."""
        occurrences = len(inputs)
        for part in parts:
            occurrences += len(part.variables)
        if occurrences > SHAPE_OCCURRENCES or len(parts) > SHAPE_OCCURRENCES:
            return None
        self.parts, self._inputs, self._met = parts, len(inputs), []
        self._occurrence_count = 0
        bit = 1
        self._meet(inputs, bit)
        for part in parts:
            bit <<= 1
            self._meet(part.variables, bit)
        self._sort()
        key = self._spelled(parts)
        shape = _shapes.get(key)
        if shape is None and key not in _shapes:
            if len(_shapes) >= CACHED_SHAPES:
                _shapes.clear()
            memberships = [self._memberships[self._order[rank]] for rank in range(len(self._met))]
            shape = _shapes[key] = _derive(memberships, parts)
        return shape

    def variables(self) -> list[int]:
        """Those of the last match, in the order of its script."""
        return [self._met[self._order[rank]] for rank in range(len(self._met))]

    def list_ids(self, ids: Batch) -> None:
        """Append the ids of the last match's parts, in the order of its script."""
        start = self._inputs
        for part in self.parts:
            width = len(part.variables)
            self._rank(start, width)
            for index in range(1 << width - 1 if width else part.parity):
                # The script's clause rules out this assignment, in the script's order.
                assignment = index << 1 | _parity(index) ^ part.parity ^ 1
                own = 0
                for place in range(width):
                    own |= (assignment >> self._ranks[place] & 1) << place
                ids.push(part.id(own >> 1))
            start += width

    def _meet(self, variables: tuple[int, ...], bit: int) -> None:
        for variable in variables:
            number = variable
            distinct = 0
            while distinct < len(self._met) and self._numbers[distinct] != number:
                distinct += 1
            if distinct == len(self._met):
                self._met.append(variable)
                self._numbers[distinct] = number
                self._memberships[distinct] = 0
            self._memberships[distinct] |= bit
            self._occurrences[self._occurrence_count] = distinct
            self._occurrence_count += 1

    def _sort(self) -> None:
        for distinct in range(len(self._met)):
            rank = distinct
            while rank and self._precedes(distinct, self._order[rank - 1]):
                self._order[rank] = self._order[rank - 1]
                rank -= 1
            self._order[rank] = distinct

    def _precedes(self, one: int, other: int) -> bool:
        difference = self._memberships[one] - self._memberships[other]
        return difference < 0 or (difference == 0 and one < other)

    def _rank(self, start: int, width: int) -> None:
        """For each of these occurrences, how many of them the script has before it."""
        for place in range(width):
            rank = 0
            for other in range(start, start + width):
                rank += self._precedes(self._occurrences[other], self._occurrences[start + place])
            self._ranks[place] = rank

    def _spelled(self, parts: list[Piece]) -> bytes:
        self._key[0] = len(parts)
        size = 1
        for part in parts:
            self._key[size] = len(part.variables) << 1 | part.parity
            size += 1
        for rank in range(len(self._met)):
            for byte in range(len(parts) // 8 + 1):
                self._key[size] = self._memberships[self._order[rank]] >> 8 * byte & 255
                size += 1
        return bytes(self._key[:size])


def _parity(byte: int) -> int:
    byte ^= byte >> 4
    byte ^= byte >> 2
    return (byte ^ byte >> 1) & 1


def _derive(memberships: list[int], like: Sequence[Piece]) -> Shape | None:
    def slots(bit: int) -> list[int]:
        return [slot for slot, member in enumerate(memberships, 1) if member >> bit & 1]

    inputs = slots(0)
    parts, cited, parity = [], 0, 0
    for bit, part in enumerate(like, 1):
        count = clause_count(len(part.variables), part.parity)
        parts.append(Piece(slots(bit), part.parity, range(cited + 1, cited + count + 1)))
        cited += count
        parity ^= part.parity
    rest = odd([*inputs, *[slot for part in parts for slot in part.variables]])
    if inputs and len(rest) < 2:
        return None
    schedule = Schedule(parts, [*inputs, *rest])
    new = [len(memberships) + 1] if inputs else []
    cases = schedule.cases()
    if max(cases << len(rest), clause_count(len(inputs) + 1), cited) > SCRIPT_CLAUSES:
        return None
    out = Recorder(len(memberships) + len(new), cited)
    definition = write_definition(out, [*new, *inputs], 0) if inputs else None
    write_xor(out, [*new, *rest], parity, schedule, definition)
    return Shape(out.script(), [*new, *inputs], [*new, *rest], parity, cases)


@lru_cache
def definition_script(width: int, parity: int) -> Script:
    out = Recorder(width, 0)
    write_definition(out, range(1, width + 1), parity)
    return out.script()
