"""The two ends of a proof: lines that are written ahead of it, and what carries it to its end."""

from __future__ import annotations

import io
from collections.abc import Callable

from xortrans.step import Reference
from xortrans.writers.base import Writer
from xortrans.writers.pb import PbWriter

#: Continues a derivation to the empty clause, given the ids that its clauses have in the proof.
Ending = Callable[[Writer, Callable[[Reference], int]], None]


class Opening:
    """VeriPB lines that are written before the search, when no proof is open yet.

    Write them to `writer`, whose ids continue from `last_id`. They keep those ids in the proof.
    """

    def __init__(self, last_id: int) -> None:
        #: The highest variable that the lines define, if it is known.
        self.top = 0
        self._text = io.BytesIO()
        self.writer = PbWriter(self._text, last_id)
        self._header = self.writer.bytes

    def copy_to(self, out: Writer) -> None:
        assert out.last_id == self.writer.formula_clauses, "the opening's ids would move"
        lines = self._text.getvalue()[self._header :]
        out._write(lines, self.writer.added, self.writer.deleted)
