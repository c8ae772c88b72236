"""LRAT: every clause with its id and the clauses that propagate to prove it."""

from __future__ import annotations

from typing import IO

from xortrans.writers.base import FormatOptions, SpelledWriter, Writer
from xortrans.writers.batch import Syntax


def open_writer(stream: IO[bytes] | None, formula_clauses: int, options: FormatOptions) -> Writer:
    return (BinaryLratWriter if options.binary else LratWriter)(stream, formula_clauses)


class LratWriter(SpelledWriter):
    needs_hints = True
    syntax = Syntax((b"", b"0 ", b"0\n"), (b"d ", b"0\n"), has_ids=True, has_hints=True)


class BinaryLratWriter(SpelledWriter):
    needs_hints = True
    syntax = Syntax((b"a", b"\0", b"\0"), (b"d", b"\0"), has_ids=True, has_hints=True, binary=True)
