"""FRAT-XOR, as CryptoMiniSat writes it. Plain FRAT is a part of it, and may be binary."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line, check_literals
from xortrans.formula import Formula
from xortrans.grammars import Request
from xortrans.grammars.binary import lists, unpacked
from xortrans.grammars.entry import BNN_REFUSAL, Entry, zero_ended
from xortrans.grammars.xor_trace import Unstated, XorTrace
from xortrans.progress import track
from xortrans.proof import Proof
from xortrans.xor import Xor

SIGNATURE = re.compile(r"[oi]\s+\d|[adf]\s+[\dxb]|o\s+b|i\s+x[^l]*l")
TAGS = (b"o",)
START = re.compile(r"([oadfirt])\s*(x?)", re.IGNORECASE)
NEXT_STEP = re.compile(r"(?<=\s0)\s+(?=[oadfirtc]\s)", re.IGNORECASE)
#: A line that starts so goes on with the step before it.
CONTINUATION = frozenset("-0123456789luLU")
OLD_SOLVER = (
    "CryptoMiniSat 5.11.4 does that on formulas with `x` lines; "
    "their proofs need version 5.11.22 or later"
)


def read(lines: Iterable[Line], request: Request) -> Proof:
    return _replay((_entry(*step, request.source) for step in _steps(lines)), request)


def read_binary(chunks: Iterator[bytes], request: Request) -> Proof:
    return _replay(track(_binary_entries(chunks, request.source), "reading the record"), request)


def _replay(entries: Iterable[Entry], request: Request) -> Proof:
    formula = request.formula
    if formula is None:
        entries = list(entries)
        formula = _stated_formula(entries, request.source)
    trace = XorTrace(request, formula)
    kind = ""
    try:
        for entry in entries:
            kind = entry.kind
            trace.take(entry)
    except Unstated as error:
        if trace.has_xors or not (formula.xors or request.formula is None):
            raise
        raise trace.error(f"{error.cause}: {OLD_SOLVER}") from None
    return trace.finish(is_whole=kind[:1] == "f")


def _stated_formula(entries: list[Entry], source: str) -> Formula:
    stated = [entry for entry in entries if entry.kind in ("o", "ox")]
    for entry in stated:
        check_literals(entry.literals, source, entry.line)
    clauses = [entry.literals for entry in stated if entry.kind == "o"]
    xors = [Xor.of(entry.literals, 1) for entry in stated if entry.kind == "ox"]
    return Formula(clauses, xors, source=source)


def _steps(lines: Iterable[Line]) -> Iterator[Line]:
    """A step may span lines, and a line may hold several."""
    start = 0
    parts: list[str] = []
    for line, text in lines:
        if text[0] in "cC":
            continue
        if parts and text[0] not in CONTINUATION:
            yield from _within(start, parts)
            parts = []
        if not parts:
            start = line
        parts.append(text)
    yield from _within(start, parts)


def _within(line: int, parts: list[str]) -> Iterator[Line]:
    if not parts:
        return
    for text in NEXT_STEP.split(" ".join(parts)):
        if text[0] in "cC":
            return
        yield line, text


def _entry(line: int, text: str, source: str) -> Entry:
    start = START.match(text)
    kind = (start[1] + start[2]).lower() if start else ""
    if start is None or kind in ("rx", "tx"):
        raise XortransError(f"not a FRAT-XOR line: `{excerpt(text)}`", source, line)
    rest = text[start.end() :]
    if "b" in rest or "B" in rest:
        raise XortransError(BNN_REFUSAL, source, line)
    if kind[0] in "dft":
        # These repeat what their id stands for, and are most of a file: only the id is read.
        words = rest.split()
        if words[1:][-1:] != ["0"]:
            raise XortransError("the line has no final 0: is the file cut off?", source, line)
        ids = zero_ended(f"{words[0]} 0", source, line) if kind[0] == "d" else []
        return Entry(line, kind, 0, [], ids)
    rest, has_units, after_u = rest.partition("U" if "U" in rest else "u")
    rest, has_hints, after_l = rest.partition("L" if "L" in rest else "l")
    numbers = zero_ended(rest, source, line)
    hints = zero_ended(after_l, source, line) if has_hints else []
    units = zero_ended(after_u, source, line) if has_units else []
    if not numbers:
        raise XortransError("the line has no id", source, line)
    if not has_hints and kind in ("ax", "i", "ix"):
        cause = "the line does not list what it follows from: is the file cut off?"
        raise XortransError(cause, source, line)
    if kind == "r":
        return Entry(line, kind, 0, [], numbers)
    return Entry(line, kind, numbers[0], numbers[1:], hints, units)


def _binary_entries(chunks: Iterator[bytes], source: str) -> Iterator[Entry]:
    """A step's number stands for its line. Its id has no sign, unlike literals and hints."""
    latest = Entry(0, "t", 0, [], [])
    for data in lists(chunks, source):
        kind, step = data[:1].decode("latin-1"), latest.line + 1
        try:
            if kind == "l" and latest.kind == "a":
                latest.hints.extend(unpacked(data[1:]))
                continue
            if kind in ("o", "a", "d"):
                id, *literals = unpacked(data[1:], 1)
                entry = Entry(step, kind, id, literals, [id] if kind == "d" else [])
            elif kind == "r":
                entry = Entry(step, kind, 0, [], unpacked(data[1:], len(data)))
            elif kind in ("f", "t", "c"):
                entry = Entry(step, "f" if kind == "f" else "t", 0, [], [])
            else:
                raise ValueError
        except ValueError:
            raise XortransError("this is no step of binary FRAT", source, step) from None
        yield latest
        latest = entry
    yield latest
