"""Results as text, CSV and JSON."""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Any

import click

from xortrans.errors import amount, excerpt

if TYPE_CHECKING:
    from xortrans import Summary

#: JSON readers and spreadsheets take no number much larger than this.
LARGEST_NUMBER = 10**300


def destination(output: str | None) -> str | IO[bytes]:
    return sys.stdout.buffer if output is None or output == "-" else output


def takes_stdout(output: str | None) -> bool:
    """Whether the proof goes to standard output, so that nothing else may."""
    if output is None or output == "-":
        return True
    try:
        return output != os.devnull and os.path.samestat(os.stat(output), os.fstat(1))
    except OSError:
        return False


def describe(summary: Summary) -> list[str]:
    kind = "refutation" if summary.refutation else "derivation"
    strategy = f" by {summary.strategy}" if summary.strategy else ""
    lines = [
        f"c {summary.format} {kind}{strategy}: {summary.added:,} added, "
        f"{summary.deleted:,} deleted, {summary.new_variables:,} new variables, "
        f"{summary.bytes:,} bytes"
    ]
    if summary.note:
        lines.append(f"c nothing to conclude: {summary.note}")
    if summary.checker:
        lines.append(f"c accepted by {summary.checker}")
    return lines


def portable(value: Any) -> Any:
    """The value, with each number that other programs could not read as text, such as `2^4000`."""
    if isinstance(value, dict):
        return {key: portable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [portable(item) for item in value]
    return amount(value) if isinstance(value, int) and value > LARGEST_NUMBER else value


def echo_json(value: object, err: bool = False) -> None:
    import json

    click.echo(json.dumps(portable(value)), err=err)


def echo_csv(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    import csv
    import io

    def inert(cell: object) -> object:
        """A spreadsheet would run a file name such as `=1+1.xp` as a formula."""
        is_formula = isinstance(cell, str) and (
            cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))
        )
        return f"'{cell}" if is_formula else cell

    text = io.StringIO()
    csv.writer(text).writerows([header, *[map(inert, portable(row)) for row in rows]])
    click.echo(text.getvalue().encode("utf-8", "backslashreplace"), nl=False)


def echo_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    def shown(cell: object) -> str:
        if isinstance(cell, float):
            return f"{cell:.3f}"
        return amount(cell) if isinstance(cell, int) else excerpt(str(cell or ""), 400)

    cells = [header, *[list(map(shown, row)) for row in rows]]
    widths = [max(map(len, column)) for column in zip(*cells)]
    numeric = [any(isinstance(c, int | float) for c in column) for column in zip(header, *rows)]
    for line in cells:
        padded = (c.rjust(w) if right else c.ljust(w) for c, w, right in zip(line, widths, numeric))
        click.echo("  ".join(padded).rstrip())
