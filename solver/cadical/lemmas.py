"""CaDiCaL's proof, trimmed by its own hints and copied to a writer. Nothing is propagated.

The proof is binary FRAT in a file, which is read three times, a block at a time: forwards to find
the steps, backwards to mark what the conclusion needs, and forwards to copy that. Memory holds nine
bytes a clause.

    o id literals 0                a clause that the solver was given
    a id literals 0 l hints 0      a lemma
    d id literals 0                a deletion
    f id literals 0                a clause that is left when a search ends
"""

from __future__ import annotations

import weakref
from array import array
from collections.abc import Callable, Sequence
from typing import IO

from xortrans.files.space import lost_proof
from xortrans.progress import track
from xortrans.writers.base import Writer
from xortrans.xor import Clause

BLOCK_BYTES = 1 << 20
IS_COMPILED = not __file__.endswith((".py", ".pyc"))
GIVEN, LEMMA, DELETION, LEFT = b"oadf"
#: A clause's flags. One with an `o` step stays: it is the caller's, or the solver brings it back.
NEEDED, STAYS, REASON = 1, 2, 4


class Lemmas:
    """`searches` and `outer` are as in `Search`. `goal` is a literal, or 0 for the empty clause."""

    def __init__(
        self, file: IO[bytes], searches: Sequence[tuple[int, int]], outer: Sequence[int], goal: int
    ) -> None:
        self._file = file
        weakref.finalize(self, file.close)
        self._outer = array("q", outer)
        #: The clause that the proof ends with.
        self.conclusion: Clause = ()
        #: The places of the added clauses that the proof needs.
        self.given: list[int] = []
        #: The clauses of the propagator that it needs, in the order in which they came.
        self.reasons: list[Clause] = []
        self._blocks: list[tuple[int, int]] = []
        self._given_ids = array("q")
        self._reason_ids: list[int] = []
        self._staying = array("q")
        self._highest = self._goal_id = self._position = 0
        self._data = b""
        self._index(searches, goal)
        if not self._goal_id:
            raise lost_proof()
        self._flags = bytearray(self._highest + 1)
        self._mark()

    def copy(
        self, writer: Writer, given_id: Callable[[int], int], reason_ids: Sequence[int] = ()
    ) -> int:
        """Write the needed lemmas, and return the id of the conclusion.

        `given_id` gives the writer's id for each place in `given`; `reason_ids` match `reasons`.
        """
        self._name_premises(given_id, reason_ids)
        for start, size in track(self._blocks, "copying the solver's proof"):
            self._read(start, size)
            writer.write_batch(self._batch(writer.last_id))
        if self._flags[self._goal_id] & STAYS:
            # Checkers want the conclusion in the proof, even if the solver was given it.
            return writer.add(self.conclusion, [self._ids[self._goal_id]])
        return self._ids[self._goal_id]

    def _name_premises(self, given_id: Callable[[int], int], reason_ids: Sequence[int]) -> None:
        self._ids = array("q", bytes(8 * len(self._flags)))
        for place in self.given:
            id = self._given_ids[place]
            self._ids[id] = given_id(place)
        for id, written in zip(self._reason_ids, reason_ids, strict=True):
            self._ids[id] = written

    def _index(self, searches: Sequence[tuple[int, int]], goal: int) -> None:
        start = 0
        for end, added in searches:
            size = BLOCK_BYTES
            while start < end and not self._goal_id:
                self._read(start, min(size, end - start))
                if used := self._index_block(added, goal):
                    self._blocks.append((start, used))
                    start += used
                elif start + size >= end:
                    return
                else:
                    size *= 2

    def _index_block(self, added: int, goal: int) -> int:
        """Returns the length of the whole steps, up to the conclusion."""
        start = 0
        while not self._goal_id:
            end = self._end_of_step(start)
            if not end:
                break
            tag, self._position, start = self._data[start], start + 1, end
            if tag in (DELETION, LEFT):
                continue
            id = self._unsigned()
            if tag == GIVEN:
                self._staying.append(id)
                # The solver lists what was added before it searches, so the others are reasons.
                if id > self._highest:
                    is_added = len(self._given_ids) < added
                    (self._given_ids if is_added else self._reason_ids).append(id)
            elif tag != LEMMA:
                raise lost_proof()
            self._highest = max(self._highest, id)
            first = self._signed()
            if not first or (first == goal and not self._signed()):
                self._goal_id = id
                self.conclusion = (self._renamed(first),) if first else ()
        return start

    def _mark(self) -> None:
        for id in self._staying:
            self._flags[id] = STAYS
        for id in self._reason_ids:
            self._flags[id] |= REASON
        self._flags[self._goal_id] |= NEEDED
        reasons: dict[int, Clause] = {}
        for start, size in track(self._blocks[::-1], "trimming the solver's proof"):
            self._read(start, size)
            self._mark_block(reasons)
        self._reason_ids = sorted(reasons)
        self.reasons = [reasons[id] for id in self._reason_ids]
        for place, id in enumerate(self._given_ids):
            if self._flags[id] & NEEDED:
                self.given.append(place)

    def _mark_block(self, reasons: dict[int, Clause]) -> None:
        starts = []
        start = 0
        while start < len(self._data):
            if self._data[start] in (GIVEN, LEMMA):
                starts.append(start)
            start = self._end_of_step(start)
        for start in reversed(starts):
            self._position = start + 1
            id = self._unsigned()
            if not self._flags[id] & NEEDED:
                continue
            if self._data[start] == LEMMA:
                self._position = self._end_of_list(self._position) + 1
                while hint := self._signed():
                    self._flags[hint] |= NEEDED
            elif self._flags[id] & REASON:
                literals = []
                while literal := self._signed():
                    literals.append(self._renamed(literal))
                reasons[id] = tuple(literals)

    def _batch(self, last_id: int) -> array[int]:
        """The block's needed steps, laid out as `Writer.write_batch` takes them."""
        batch = numbers = array("q", bytes(8 * len(self._data)))
        size = start = 0
        while start < len(self._data):
            tag, self._position = self._data[start], start + 1
            start = self._end_of_step(start)
            id = self._unsigned()
            flags = self._flags[id]
            if tag in (GIVEN, LEFT) or not flags & NEEDED or (tag == DELETION and flags & STAYS):
                continue
            end = size + 2
            while literal := self._signed():
                numbers[end] = self._renamed(literal)
                end += 1
            numbers[size] = width = end - size - 2
            if tag == LEMMA:
                self._position += 1
                while hint := self._signed():
                    numbers[end] = self._ids[hint]
                    end += 1
                last_id += 1
                self._ids[id] = last_id
                numbers[size + 1] = end - size - 2 - width
                size = end
            elif width > 1:  # Checkers disagree on what deleting a unit means.
                numbers[size + 1] = -self._ids[id]
                size = end
        return batch[:size]

    def _read(self, start: int, size: int) -> None:
        self._file.seek(start)
        self._data = self._file.read(size)

    def _end_of_step(self, start: int) -> int:
        """Or 0, if the block does not hold all of it."""
        end = self._end_of_list(start)
        return self._end_of_list(end) if end and self._data[start] == LEMMA else end

    def _end_of_list(self, start: int) -> int:
        if not IS_COMPILED:
            return self._data.find(0, start) + 1
        # In C, the call of `find` costs ten times this loop.
        for place in range(start, len(self._data)):
            if not self._data[place]:
                return place + 1
        return 0

    def _unsigned(self) -> int:
        number = shift = 0
        while True:
            byte = self._data[self._position]
            self._position += 1
            number |= (byte & 127) << shift
            if byte < 128:
                return number
            shift += 7

    def _signed(self) -> int:
        number = self._unsigned()
        return -(number >> 1) if number & 1 else number >> 1

    def _renamed(self, literal: int) -> int:
        if not len(self._outer):
            return literal
        return self._outer[literal] if literal > 0 else -self._outer[-literal]
