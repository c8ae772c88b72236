"""Clauses in the proof's database. They are deleted when their last holder lets go."""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.writers.base import LARGEST_ID, Recorder, Writer
from xortrans.writers.script import Script
from xortrans.xor import Clause, clause_count, encode

#: The most clauses that a script holds. Longer derivations are streamed.
SCRIPT_CLAUSES = 256
#: The widest piece that a script deletes.
SCRIPT_WIDTH = 8


class Lemma:
    """A single clause. Its id is 0 if it is a tautology, which is never written."""

    def __init__(self, id: int, clause: Clause) -> None:
        self.id = id
        self.clause = clause
        self.holders = 1

    def release(self, writer: Writer) -> None:
        self.holders -= 1
        # Checkers disagree on what deleting a unit means, so units stay.
        if not self.holders and self.id and len(self.clause) > 1:
            writer.delete([self.id], [self.clause])


class Piece:
    """An XOR in its direct encoding: `ids[k]` is clause k of `encode(variables, parity)`.

    A move writes the clauses at equal distances, so most pieces keep two numbers for their ids.
    """

    def __init__(
        self, variables: Sequence[int], parity: int, ids: Sequence[int] | None, owned: bool = True
    ) -> None:
        """Without `ids`, the caller must `number` the piece."""
        self.variables = tuple(variables)
        self.parity = parity
        self._listed = ids
        self._first = self._stride = 0
        self.holders = 1
        #: Whether the clauses are the piece's to delete. A premise's are not.
        self.owned = owned
        #: False if shorter clauses stand in for some of the encoding's.
        self.exact = True
        self.supports: Sequence[Lemma] = ()
        if isinstance(ids, range) and len(self.variables) <= SCRIPT_WIDTH:
            self.number(ids.start, ids.step)

    @property
    def ids(self) -> Sequence[int]:
        if self._listed is not None:
            return self._listed
        return [self._first + index * self._stride for index in range(self._count())]

    def id(self, index: int) -> int:
        """For a writer that needs hints, whose ids fit 64 bits."""
        if self._listed is None:
            return self._first + index * self._stride
        return self._listed[index]

    def number(self, first: int, stride: int) -> None:
        """For a piece that is narrow enough for a script."""
        if first < LARGEST_ID and stride <= SCRIPT_CLAUSES:
            self._first, self._stride, self._listed = first, stride, None
        else:
            self._listed = [first + index * stride for index in range(self._count())]

    def become(self, other: Piece) -> None:
        """Stand for the other's clauses from now on."""
        self.variables, self.parity, self._listed = other.variables, other.parity, other.ids

    def delete(self, writer: Writer) -> None:
        for lemma in self.supports:
            lemma.release(writer)
        width = len(self.variables)
        if not self.owned or width < 2:
            return
        if writer.only_counts:
            writer.skip(0, self._count() if width <= SCRIPT_WIDTH else clause_count(width))
        elif width > SCRIPT_WIDTH:
            for id, clause in zip(self.ids, encode(self.variables, self.parity)):
                writer.delete([id], [clause])
        elif self._listed is None:
            writer.room.size = 0
            for index in range(self._count()):
                writer.room.push(self.id(index))
            writer.play(_deletion(width, self.parity), self.variables, writer.room)
        else:
            writer.play(_deletion(width, self.parity), self.variables, self._listed)

    def _count(self) -> int:
        width = len(self.variables)
        return 1 << width - 1 if width else self.parity


def trivial() -> Piece:
    """The XOR 0 = 0, which has no clause."""
    return Piece((), 0, ())


_deletions: list[Script | None] = [None] * (2 * SCRIPT_WIDTH + 2)


def _deletion(width: int, parity: int) -> Script:
    kind = width << 1 | parity
    script = _deletions[kind]
    if script is None:
        out = Recorder(width, clause_count(width))
        out.delete(range(1, clause_count(width) + 1), list(encode(range(1, width + 1), parity)))
        script = out.script()
        _deletions[kind] = script
    return script
