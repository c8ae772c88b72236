"""Clauses that are made now and proved later, if at all: a search needs only some of them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence

from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause

#: Derives a constraint, unless that is done, and returns its id.
Premise = Callable[[PbWriter], int]
#: Writes the proof of some clauses, and returns their ids.
BlockProof = Callable[[PbWriter], Sequence[int]]


class Ledger:
    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        self._starts: list[int] = []
        self._proofs: list[BlockProof] = []
        self._ids: dict[int, Sequence[int]] = {}

    def add(self, clauses: Iterable[Clause], proof: BlockProof) -> int:
        """Enter a block of clauses, and return its number."""
        self._starts.append(len(self.clauses))
        self.clauses += clauses
        self._proofs.append(proof)
        return len(self._proofs) - 1

    def prove(self, out: PbWriter, block: int) -> Sequence[int]:
        """Write a block's proof, unless that is done."""
        if block not in self._ids:
            self._ids[block] = self._proofs[block](out)
        return self._ids[block]

    def id_of(self, out: PbWriter, place: int) -> int:
        """The id of `clauses[place]`, whose block is proved if need be."""
        block = bisect_right(self._starts, place) - 1
        return self.prove(out, block)[place - self._starts[block]]

    def prove_all(self, out: PbWriter) -> list[int]:
        return [id for block in range(len(self._proofs)) for id in self.prove(out, block)]
