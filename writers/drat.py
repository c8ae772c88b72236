"""DRAT, as text and in its binary form."""

from __future__ import annotations

from typing import IO

from xortrans.writers.base import FormatOptions, SpelledWriter, Writer
from xortrans.writers.batch import Syntax


def open_writer(stream: IO[bytes] | None, formula_clauses: int, options: FormatOptions) -> Writer:
    return (BinaryDratWriter if options.binary else DratWriter)(stream, formula_clauses)


class DratWriter(SpelledWriter):
    recycles_variables = True
    syntax = Syntax(addition=(b"", b"0\n", b""), deletion=(b"d ", b"0\n"), deletes_by_id=False)


class BinaryDratWriter(DratWriter):
    syntax = Syntax((b"a", b"\0", b""), (b"d", b"\0"), deletes_by_id=False, binary=True)
