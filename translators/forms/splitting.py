"""Prove clauses from pieces that are already in the order of propagation, many to a batch.

A piece with two unknown variables makes a case split, lopsided as in moves/cases.py.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from xortrans.translators.moves.piece import Piece
from xortrans.writers.base import Writer


class Splitter:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._has_hints = writer.needs_hints
        self._has_text = not writer.only_counts
        self._batch: list[int] = []
        self._added = self._deleted = self._last_id = 0
        self._values: dict[int, int] = {}
        self._literals: list[int] = []
        self._hints: list[int] = []
        self._pieces: list[Piece] = []
        #: The fewest literals of a clause so far, up to two.
        self.narrowest = 2

    def prove(self, clause: Sequence[int], pieces: list[Piece]) -> int:
        if not self._added:
            self._last_id = self._writer.last_id
        self._assume(clause, pieces)
        return self._refute(0)

    def consequences(self, clause: Sequence[int], pieces: list[Piece]) -> dict[int, int] | None:
        """The values with the clause false and the pieces true, which must need no split."""
        self._assume(clause, pieces)
        trail: list[int] = []
        for piece in pieces:
            if self._propagate(piece, trail):
                return None
        return self._values

    def delete(self, id: int, clause: list[int]) -> None:
        # Checkers disagree on what deleting a unit means.
        if len(clause) > 1:
            self._deleted += 1
            if self._has_text:
                self._batch += (len(clause), -id)
                self._batch += clause

    def flush(self) -> None:
        """To be called before the writer is given anything else."""
        if self._has_text:
            self._writer.write_batch(array("q", self._batch))
        else:
            self._writer.skip(self._added, self._deleted)
        self._batch = []
        self._added = self._deleted = 0

    def _assume(self, clause: Sequence[int], pieces: list[Piece]) -> None:
        self._values = {}
        for literal in clause:
            self._values[abs(literal)] = int(literal < 0)
        self._literals, self._hints, self._pieces = list(clause), [], pieces

    def _refute(self, index: int) -> int:
        literals, hints, values = self._literals, self._hints, self._values
        inherited = len(hints)
        trail: list[int] = []
        cases = []
        while (split := self._propagate(self._pieces[index], trail)) >= 0:
            if not split:
                index += 1
                continue
            values[split] = 0
            literals.append(split)
            id = self._refute(index)
            cases.append((id, literals[:]))
            literals.pop()
            values[split] = 1
            trail.append(split)
            hints.append(id)
        self._added += 1
        self.narrowest = min(self.narrowest, len(literals))
        if self._has_text:
            self._batch += (len(literals), len(hints) if self._has_hints else 0)
            self._batch += literals
            if self._has_hints:
                self._batch += hints
        for id, case in cases if literals else ():
            self.delete(id, case)
        del hints[inherited:]
        for variable in trail:
            del values[variable]
        return self._last_id + self._added

    def _propagate(self, piece: Piece, trail: list[int]) -> int:
        """Returns a variable to split on, -1 if the piece is false, or 0 if it is now true."""
        assignment = unknown = unknown_bit = 0
        is_wrong, bit = piece.parity, 1
        for variable in piece.variables:
            value = self._values.get(variable)
            if value is None:
                if unknown:
                    return unknown
                unknown, unknown_bit = variable, bit
            elif value:
                assignment |= bit
                is_wrong ^= 1
            bit <<= 1
        if self._has_hints and (unknown or is_wrong):
            self._hints.append(
                piece.ids[(assignment if is_wrong else assignment | unknown_bit) >> 1]
            )
        if not unknown:
            return -is_wrong
        self._values[unknown] = is_wrong
        trail.append(unknown)
        return 0
