"""Clauses in the proof's database. They are deleted when their last holder lets go."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from xortrans.writers.base import Recorder, Writer
from xortrans.writers.script import Script
from xortrans.xor import Clause, clause_count, encode

#: The most clauses that a script holds. Longer derivations are streamed.
SCRIPT_CLAUSES = 256


class Lemma:
    """A single clause. Its id is 0 if it is a tautology, which is never written."""

    __slots__ = ("clause", "holders", "id")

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
    """An XOR in its direct encoding: `ids[k]` is clause k of `encode(variables, parity)`."""

    __slots__ = ("exact", "holders", "ids", "owned", "parity", "supports", "variables")

    def __init__(
        self, variables: Sequence[int], parity: int, ids: Sequence[int], owned: bool = True
    ) -> None:
        self.variables = variables
        self.parity = parity
        self.ids = ids
        self.holders = 1
        #: Whether the clauses are the piece's to delete. A premise's are not.
        self.owned = owned
        #: False if shorter clauses stand in for some of the encoding's.
        self.exact = True
        self.supports: Sequence[Lemma] = ()

    def delete(self, writer: Writer) -> None:
        for lemma in self.supports:
            lemma.release(writer)
        width = len(self.variables)
        if not self.owned or width < 2:
            return
        if 1 << width <= SCRIPT_CLAUSES:
            writer.play(_deletion(width, self.parity), self.variables, self.ids)
        elif writer.only_counts:
            writer.skip(0, clause_count(width))
        else:
            for id, clause in zip(self.ids, encode(self.variables, self.parity)):
                writer.delete([id], [clause])


def trivial() -> Piece:
    """The XOR 0 = 0, which has no clause."""
    return Piece((), 0, ())


@lru_cache
def _deletion(width: int, parity: int) -> Script:
    recorder = Recorder(width, clause_count(width))
    recorder.delete(range(1, clause_count(width) + 1), list(encode(range(1, width + 1), parity)))
    return recorder.script
