"""Holds a proof until it is complete, and then writes it for Lean."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import IO

from xortrans import log
from xortrans.errors import XortransError
from xortrans.formula import Formula, require_loadable
from xortrans.writers import lrat
from xortrans.writers.base import FormatOptions, Writer
from xortrans.writers.lean.rewriting import Rewriter
from xortrans.writers.lean.steps import Steps
from xortrans.writers.lean.trimming import Trimmer
from xortrans.xor import Clause


class LeanWriter(Writer):
    """Nothing is written before `finish`. After it, the counts are those of what was written.

    `finish` raises `OutOfNumbers`, with the stream untouched, if the proof needs more variables at
    one time than the formula has.
    """

    needs_hints = True

    def __init__(self, stream: IO[bytes] | None, formula: Formula, binary: bool = False) -> None:
        require_loadable(formula, "rewriting a proof of")
        super().__init__(None, formula.cnf_clauses)
        self._out = lrat.open_writer(stream, formula.cnf_clauses, FormatOptions(binary))
        self._steps = Steps(formula)

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        self._steps.add(clause, hints)
        self.skip(1, 0)
        return self.last_id

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        self._steps.delete(ids)

    def write_batch(self, batch: array[int]) -> None:
        self.skip(self._steps.add_batch(batch), 0)

    def finish(self, refuted: bool) -> None:
        steps, out = self._steps, self._out
        with log.stage("rewriting for Lean") as found:
            steps.close()
            if not steps.empty_id:
                raise XortransError("Lean takes only refutations, and this proof is a derivation")
            trimmer = Trimmer(steps)
            trimmer.trim()
            rewriter = Rewriter(steps, trimmer)
            rewriter.require_numbers()
            out.max_clauses = self.max_clauses
            rewriter.write(out)
            out.finish(refuted)
            found += [f"{out.added:,} steps of {self.added:,}", f"{len(trimmer.rat_hints):,} RAT"]
        self.last_id, self.deleted, self.bytes = out.last_id, out.deleted, out.bytes
