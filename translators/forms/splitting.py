"""Prove clauses from pieces that are already in the order of propagation, many to a batch.

A piece with two unknown variables makes a case split, lopsided as in moves/cases.py.
"""

from __future__ import annotations

from xortrans.intmap import IntMap
from xortrans.translators.moves.piece import Piece
from xortrans.vector import Vector
from xortrans.writers.base import Writer
from xortrans.writers.batch import Batch

UNKNOWN = -1
#: What a piece may come to, if it is not a variable to split on.
FALSE, TRUE = -1, 0


class Splitter:
    """A clause is given literal by literal to `assume`, and then proved."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._has_hints = writer.needs_hints
        self._has_text = not writer.only_counts
        self._batch = Batch()
        self._added = self._deleted = self._last_id = 0
        #: By variable; and the variables that have a value, in order.
        self._values = IntMap()
        self._trail = Vector()
        self._literals = Vector()
        self._hints = Batch()
        #: The id and the split variable of each finished case that is not yet deleted.
        self._cases = Batch()
        #: The fewest literals of a clause so far, up to two.
        self.narrowest = 2

    def assume(self, literal: int) -> None:
        """Give the clause another literal, which is taken to be false."""
        self._literals.push(literal)
        self._assign(abs(literal), literal < 0)

    def value(self, variable: int) -> int:
        return self._values.get(variable)

    def follows(self, pieces: list[Piece]) -> bool:
        """Propagate over pieces that need no split. False if that ends in a conflict."""
        for piece in pieces:  # noqa: SIM110 (compiled, a loop is the quicker)
            if self._propagate(piece) != TRUE:
                return False
        return True

    def prove(self, pieces: list[Piece]) -> int:
        """Returns the clause's id. It stays assumed until `forget`."""
        if not self._added and self._has_text:
            self._last_id = self._writer.last_id
        return self._refute(pieces, 0)

    def forget(self) -> None:
        self._undo(0)
        self._literals.size = self._hints.size = 0

    def note_deletion(self, id: int, deletions: Batch) -> None:
        """Keep what it takes to `delete` the assumed clause later."""
        self._append(-id, deletions)

    def delete(self, count: int, deletions: Batch) -> None:
        self._deleted += count
        if self._has_text:
            self._batch.extend(deletions)

    def flush(self) -> None:
        """To be called before the writer is given anything else."""
        if self._has_text:
            self._writer.write_batch(self._batch.content())
        else:
            self._writer.skip(self._added, self._deleted)
        self._batch.size = self._added = self._deleted = 0

    def _refute(self, pieces: list[Piece], index: int) -> int:
        hints, trail, cases = self._hints.size, self._trail.size, self._cases.size
        while (split := self._propagate(pieces[index])) != FALSE:
            if split == TRUE:
                index += 1
                continue
            self.assume(split)
            id = self._refute(pieces, index)
            self._literals.pop()
            self._values.put(split, 1)
            self._cases.push(id)
            self._cases.push(split)
            self._hints.push(id)
        self._added += 1
        self.narrowest = min(self.narrowest, self._literals.size)
        if self._has_text:
            self._append(self._hints.size if self._has_hints else 0, self._batch)
            if self._has_hints:
                self._batch.extend(self._hints)
        # Checkers disagree on what deleting a unit means.
        if self._literals.size:
            self._delete_cases(cases)
        self._hints.size, self._cases.size = hints, cases
        self._undo(trail)
        return self._last_id + self._added

    def _delete_cases(self, first: int) -> None:
        for place in range(first, self._cases.size, 2):
            self._deleted += 1
            if self._has_text:
                self._literals.push(self._cases.numbers[place + 1])
                self._append(-self._cases.numbers[place], self._batch)
                self._literals.pop()

    def _append(self, second: int, batch: Batch) -> None:
        """A line of a batch, up to its hints."""
        batch.push(self._literals.size)
        batch.push(second)
        for place in range(self._literals.size):
            batch.push(self._literals.data[place])

    def _assign(self, variable: int, value: int) -> None:
        self._values.put(variable, value)
        self._trail.push(variable)

    def _undo(self, size: int) -> None:
        while self._trail.size > size:
            self._values.remove(self._trail.pop())

    def _propagate(self, piece: Piece) -> int:
        assignment = unknown = unknown_bit = 0
        is_wrong, bit = piece.parity, 1
        for variable in piece.variables:
            value = self._values.get(variable)
            if value == UNKNOWN:
                if unknown:
                    return unknown
                unknown, unknown_bit = variable, bit
            elif value:
                assignment |= bit
                is_wrong ^= 1
            bit <<= 1
        if self._has_hints and (unknown or is_wrong):
            self._hints.push(piece.id((assignment if is_wrong else assignment | unknown_bit) >> 1))
        if not unknown:
            return FALSE if is_wrong else TRUE
        self._assign(unknown, is_wrong)
        return TRUE
