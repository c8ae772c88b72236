"""The interface between strategies and proof formats."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO, cast

from xortrans import limits
from xortrans.errors import LimitError, amount
from xortrans.writers.batch import Batch, Speller, Syntax
from xortrans.writers.script import Addition, Deletion, Script
from xortrans.xor import Clause

#: Ids are spelled from 64 bits, and in binary doubled first.
LARGEST_ID = 2**61

#: The ids that fill a script. They are lent, and may change when the call has returned.
Ids = Sequence[int] | Batch


@dataclass(frozen=True)
class FormatOptions:
    binary: bool = False
    pb_version: int = 3


class TooLong(LimitError):
    """The proof has passed the number of clauses that it may have."""


class Writer:
    """Takes clauses and numbers them on from the formula's. A format defines `add` and `delete`.

    Nothing is held back: each call has reached the stream when it returns. Ids and counts are
    unbounded integers, since a writer that only counts may skip more than could ever be written.
    """

    #: Whether `add` reads its hints. Strategies skip the work if not.
    needs_hints = False
    #: Whether a variable may be defined anew once its clauses are deleted.
    recycles_variables = False
    #: Whether `skip` may stand in for the clauses themselves.
    only_counts = False
    #: How the format spells a batch. Without it, a batch goes through `add` and `delete`.
    syntax = cast("Syntax | None", None)

    def __init__(self, stream: IO[bytes] | None, formula_clauses: int) -> None:
        """Without a stream, the bytes are counted and dropped."""
        self.formula_clauses = self.last_id = formula_clauses
        self.deleted = self.bytes = 0
        self.max_clauses: float = limits.MAX_CLAUSES
        self._send = len if stream is None else stream.write
        self._speller: Speller | None = None
        #: Room for the ids of the next `play`, which spares making an object of each.
        self.room = Batch()

    @property
    def added(self) -> int:
        return self.last_id - self.formula_clauses

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        """Write a clause and return its id. Hints are as in LRAT; a RAT pivot stands first."""
        raise NotImplementedError

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        raise NotImplementedError

    def write_batch(self, batch: array[int]) -> None:
        """Write many RUP clauses and deletions, laid out as batch.py says."""
        if self.syntax is not None:
            if self._speller is None:
                self._speller = Speller(self.syntax)
            speller = self._speller
            text = speller.spell(batch, self.last_id if speller.has_ids else 0)
            self._write(text, speller.added, speller.deleted)
            return
        start = 0
        while start < len(batch):
            middle = start + 2 + batch[start]
            hints, clause = batch[start + 1], tuple(batch[start + 2 : middle])
            start = middle + max(hints, 0)
            if hints < 0:
                self.delete([-hints], [clause])
            else:
                self.add(clause, batch[middle:start])

    def play(self, script: Script, variables: Sequence[int], ids: Ids) -> None:
        """Write a script with its slots filled.

        A writer that needs no hints gets the cited ids only if the script deletes them.
        """
        own = range(self.last_id + 1, self.last_id + script.added + 1)
        all_ids = (*(ids or [0] * script.cited), *own)
        for line in script.lines:
            if isinstance(line, Addition):
                hints = _filled(line.hints, all_ids) if self.needs_hints else ()
                self.add(_filled(line.clause, variables), hints, line.rat)
            else:
                clauses = [_filled(clause, variables) for clause in line.clauses]
                self.delete(_filled(line.ids, all_ids), clauses)

    def skip(self, added: int, deleted: int) -> None:
        """Count lines without writing them."""
        if deleted:
            self.deleted += deleted
        if added:
            self.last_id += added
            if self.last_id - self.formula_clauses > self.max_clauses:
                self.expect(0)

    def expect(self, clauses: int) -> None:
        """Refuse now what would pass the limit only after minutes of writing."""
        if self.added + clauses > self.max_clauses:
            raise TooLong(
                f"the proof needs at least {amount(self.added + clauses)} clauses, past the "
                f"limit of {self.max_clauses:,}; --max-clauses raises it"
            )

    def finish(self, refuted: bool) -> None:
        """Write what follows the last clause."""

    def _write(self, data: bytes, added: int = 0, deleted: int = 0) -> int:
        self.skip(added, deleted)
        self.bytes += len(data)
        if self.bytes > limits.MAX_OUTPUT_BYTES:
            raise LimitError(f"the proof passed the limit of {limits.MAX_OUTPUT_BYTES:,} bytes")
        self._send(data)
        return self.last_id


def _filled(slots: Sequence[int], values: Sequence[int]) -> Clause:
    return tuple([values[slot - 1] if slot > 0 else -values[-slot - 1] for slot in slots])


class SpelledWriter(Writer):
    """A format whose `syntax` says all about it, because RAT looks the same as RUP."""

    def __init__(self, stream: IO[bytes] | None, formula_clauses: int) -> None:
        super().__init__(stream, formula_clauses)
        assert self.syntax is not None
        self._own = self._speller = Speller(self.syntax)
        self._batch = Batch()
        self._values = Batch()
        if self._own.has_ids and formula_clauses > LARGEST_ID:
            raise LimitError(f"the formula has {amount(formula_clauses)} clauses: too many for ids")

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        batch = self._batch
        batch.size = 0
        batch.push(len(clause))
        batch.push(len(hints) if self._own.has_hints else 0)
        batch.extend(clause)
        if self._own.has_hints:
            batch.extend(hints)
        return self._write_own()

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        batch = self._batch
        batch.size = 0
        if self._own.deletes_by_id:
            for id in ids:
                batch.push(0)
                batch.push(-id)
        else:
            for clause in clauses:
                batch.push(len(clause))
                batch.push(-1)
                batch.extend(clause)
        self._write_own()

    def play(self, script: Script, variables: Sequence[int], ids: Ids) -> None:
        values = self._values
        values.size = self._batch.size = 0
        values.extend(variables)
        if self._own.has_ids:
            values.extend(ids)
            first, count = self.last_id + 1, script.added
        else:
            first, count = 1, script.cited + script.added
        for id in range(first, first + count):
            values.push(id)
        script.fill(self._batch, values)
        self._write_own()

    def _write_own(self) -> int:
        speller = self._own
        text = speller.take(self._batch, self.last_id if speller.has_ids else 0)
        return self._write(text, speller.added, speller.deleted)


class Recorder(Writer):
    """Makes a script of what it is given."""

    needs_hints = True

    def __init__(self, variables: int, cited: int) -> None:
        super().__init__(None, cited)
        self._variables = variables
        self._lines: list[Addition | Deletion] = []

    def script(self) -> Script:
        return Script(self._variables, self.formula_clauses, self._lines)

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        self.last_id += 1
        self._lines.append(Addition(self.last_id, tuple(clause), tuple(hints), rat))
        return self.last_id

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        self._lines.append(Deletion(tuple(ids), tuple(clauses)))
