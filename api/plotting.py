"""The pictures of Philipp and Rebola-Pardo, from the rows of a comparison."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from itertools import cycle
from typing import TYPE_CHECKING

from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.files.writing import draft

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

    from xortrans.api.comparing import Row

KINDS = ("png", "svg", "pdf")
#: The direct translation may have 2^1000 clauses. Longer proofs are drawn at this length.
LONGEST = 10**9
#: Up to this many records are named beside their points.
NAMED_RECORDS = 6
#: An axis whose ends differ by less than this factor gets labels between the powers of ten.
SHORT_SPAN = 200

#: For each record, its row for each strategy.
Lengths = dict[str, dict[str, "Row"]]


def require_plotting(path: Path) -> str:
    """The kind of picture that the path asks for, if we can draw it."""
    kind = os.path.splitext(path)[1][1:].lower()
    if kind not in KINDS:
        raise XortransError(f"a plot's name must end in one of {', '.join(KINDS)}", os.fspath(path))
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise XortransError("plots need matplotlib: pip install 'xortrans[plot]'") from None
    return kind


def plot(rows: Iterable[Row], path: Path) -> None:
    """Draw length against length, and length against u, as PNG, SVG or PDF. Needs matplotlib.

    >>> xortrans.plot(xortrans.compare(["samples/triangle.xp"]), "lengths.png")
    """
    kind = require_plotting(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    lengths: Lengths = {}
    for row in rows:
        if row.clauses:
            lengths.setdefault(row.record, {}).setdefault(row.strategy, row)
    with rc_context({"svg.hashsalt": "xortrans", "font.size": 9}), draft(path) as out:
        figure = Figure(figsize=(11, 4.6), layout="constrained")
        _draw(figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2), lengths)
        dateless = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
        figure.savefig(out.stream, format=kind, dpi=110, metadata=dateless.get(kind))


def _draw(left: Axes, right: Axes, lengths: Lengths) -> None:
    strategies = list(dict.fromkeys(name for rows in lengths.values() for name in rows))
    base = "split" if "split" in strategies or not strategies else strategies[0]
    for name, marker in zip(strategies, cycle("osD^vP*x")):
        own = [rows for rows in lengths.values() if name in rows]
        paired = [rows for rows in own if base in rows]
        widths, heights = [rows[name].max_u or 1 for rows in own], [_length(r[name]) for r in own]
        drawn = right.plot(widths, heights, marker, label=name, alpha=0.7, markersize=5)
        if name != base:
            points = [_length(rows[base]) for rows in paired], [_length(r[name]) for r in paired]
            left.plot(*points, marker, color=drawn[0].get_color(), alpha=0.7, markersize=5)
    named = lengths if len(lengths) <= NAMED_RECORDS else {}
    for record, rows in named.items():
        first = next(iter(rows.values()))
        top = (first.max_u or 1, max(map(_length, rows.values())))
        # A file's name is text: it must not be read as a formula.
        label = os.path.basename(record).encode("ascii", "replace").decode()
        right.annotate(
            label, top, xytext=(0, 6), textcoords="offset points", ha="center", parse_math=False
        )
    every = [_length(row) for rows in lengths.values() for row in rows.values()] or [1]
    span = (min(every) / 2, max(every) * 4)
    bases = [_length(rows[base]) for rows in lengths.values() if base in rows] or [1]
    left.plot(span, span, color="grey", linewidth=0.8, zorder=0)
    left.set(title="Length against length; the line is equality", xlabel=f"clauses with {base}")
    left.set(xscale="log", xlim=(min(bases) / 2, max(bases) * 2))
    _label_lengths(left.xaxis)
    right.set(title="Length against u", xlabel="largest u of the record")
    right.set_xscale("log", base=2)
    right.xaxis.set_major_formatter("{x:,.0f}")
    right.axvline(15, color="grey", linewidth=0.8, linestyle="--", label="u = 15", zorder=0)
    right.margins(x=0.15)
    right.legend(loc="upper left", bbox_to_anchor=(1, 1))
    capped = f" (at most $10^{{{round(math.log10(LONGEST))}}}$ shown)" if LONGEST in every else ""
    for axes in (left, right):
        axes.set(yscale="log", ylim=span, ylabel=f"clauses{capped}")
        axes.grid(alpha=0.2)
        _label_lengths(axes.yaxis)


def _label_lengths(axis: Axis) -> None:
    """Over a short span matplotlib labels every minor tick, and those labels overlap."""
    from matplotlib.ticker import EngFormatter, LogLocator, NullFormatter

    low, high = axis.get_view_interval()
    if high / low < SHORT_SPAN:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(EngFormatter(sep="") if low >= 1 else "{x:g}")
    axis.set_minor_formatter(NullFormatter())


def _length(row: Row) -> int:
    return min(row.clauses or 1, LONGEST)
