"""XLRUP, as text or binary. It numbers the formula's clauses, and each step names what it needs.

So only the steps that lead to the empty clause are read; slicing.py finds them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Block, integers
from xortrans.grammars import Request
from xortrans.grammars.binary import lists, unpacked
from xortrans.grammars.entry import BNN_REFUSAL, Entry, spaced_numbers, zero_ended
from xortrans.grammars.slicing import Dialect, Spool, StepBlock, entries
from xortrans.grammars.xor_trace import XorTrace
from xortrans.progress import track
from xortrans.proof import Proof

SIGNATURE = re.compile(
    r"(\d+|[xb])\s+d\s|\d+\s+c(\s|$)|i\s+c[xb]|(i\s+x\s+|x\s+)?\d+\s+(-?[1-9]\d*\s+)*+0\s+[-\du]"
)
TAGS = (b"a", b"d", b"x")
COMMENT = re.compile(r"c|\d+\s+c(\s|$)", re.IGNORECASE)
START = re.compile(r"o\s*x|i\s*cx|i\s*x|x\s*d|x|\d+\s+d|(?=\d)", re.IGNORECASE)
#: FRAT's name for each kind of step.
TEXT_KINDS = {"": "a", "d": "d", "xd": "dx", "ox": "ox", "x": "ax", "icx": "i", "ix": "ix"}
#: For each tag of the binary form, the kind and how many lists it has.
BINARY_KINDS = {
    b"a": ("a", 2),
    b"d": ("d", 1),
    b"xd": ("dx", 1),
    b"xo": ("ox", 1),
    b"xa": ("ax", 3),
    b"xc": ("i", 2),
    b"xi": ("ix", 2),
}

BINARY_BLOCK = 2000

#: A step's kind and its lists.
BinaryStep = tuple[str, list[bytes]]


def read_blocks(blocks: Iterable[Block], request: Request) -> Proof:
    return _read(blocks, Dialect(_lines, _text_name, _text_entry), request)


def read_binary(chunks: Iterator[bytes], request: Request) -> Proof:
    blocks = _binary_blocks(_binary_steps(chunks, request.source))
    return _read(blocks, Dialect(list, _binary_name, _binary_entry), request)


def _read(blocks: Iterable[StepBlock], dialect: Dialect, request: Request) -> Proof:
    source, blocks = request.source, track(blocks, "reading the record")
    if request.formula is None:
        cause = "an XLRUP proof does not state its clauses; give them with --cnf"
        lines = (entry.line for entry in entries(blocks, dialect, source) if entry.kind != "t")
        raise XortransError(cause, source, next(lines, 1))
    if not request.trim:
        return _replay(entries(blocks, dialect, source), request)
    with Spool(blocks) as spool:
        try:
            return _replay(spool.needed(dialect, source), request)
        except XortransError:
            # Hints may be incomplete. If not, this finds the first line that is at fault.
            return _replay(entries(spool, dialect, source), request)


def _replay(entries: Iterable[Entry], request: Request) -> Proof:
    assert request.formula
    trace = XorTrace(request, request.formula)
    for number in range(1, len(request.formula.clauses) + 1):
        trace.hold_input(number, -number)
    for entry in entries:
        trace.take(entry)
    return trace.finish(is_whole=None)


def _lines(block: str) -> list[str]:
    return block.split("\n")


def _usual_start(text: str) -> tuple[str, int]:
    """The kind of a step and where its id starts, if the line opens as a solver writes it."""
    if text.startswith("x "):
        return ("dx", 4) if text.startswith("x d ") else ("ax", 2)
    if text.startswith("i cx "):
        return "i", 5
    return ("ix", 4) if text.startswith("i x ") else ("a", 0)


def _text_name(text: str) -> int | None:
    kind, start = _usual_start(text)
    if kind == "dx":
        return 0
    id, end = 0, start
    while end < len(text) and end < start + 18 and "0" <= text[end] <= "9":
        id = 10 * id + ord(text[end]) - ord("0")
        end += 1
    if end == start or end + 1 >= len(text) or text[end] != " ":
        return None
    if kind == "a" and text.startswith(" d ", end):
        return 0
    if text[end + 1] != "-" and not "0" <= text[end + 1] <= "9":
        return None
    return id if kind in ("a", "i") else -id


def _text_entry(line: int, text: str, source: str) -> Entry | None:
    text = text.strip()
    kind, start = _usual_start(text)
    numbers = None if kind == "dx" else spaced_numbers(text, start)
    if numbers and not numbers.pop() and numbers and numbers[0] > 0 and not all(numbers):
        end = numbers.index(0)
        hints = numbers[end + 1 :]
        if all(hints):
            return Entry(line, kind, numbers[0], numbers[1:end], hints)
    return _unusual_entry(line, text, source) if text else None


def _unusual_entry(line: int, text: str, source: str) -> Entry:
    if COMMENT.match(text):
        return Entry(line, "t", 0, [], [])
    if "b" in text or "B" in text:
        raise XortransError(BNN_REFUSAL, source, line)
    start = START.match(text)
    if start is None:
        raise XortransError(f"not an XLRUP line: `{excerpt(text)}`", source, line)
    kind = TEXT_KINDS["".join(filter(str.isalpha, start[0].lower()))]
    rest, has_units, after_u = text[start.end() :].partition("U" if "U" in text else "u")
    if kind in ("d", "dx"):
        return Entry(line, kind, 0, [], zero_ended(rest, source, line))
    numbers = integers(rest, source, line)
    if has_units or kind == "ox":
        numbers.append(0)
    if numbers.count(0) > 2:
        raise XortransError("the line goes on after its final 0", source, line)
    if numbers.count(0) < 2 or numbers.pop():
        raise XortransError("the line has no final 0: is the file cut off?", source, line)
    end = numbers.index(0)
    units = zero_ended(after_u, source, line) if has_units else []
    return Entry(line, kind, numbers[0], numbers[1:end], numbers[end + 1 :], units)


def _binary_blocks(steps: Iterator[BinaryStep]) -> Iterator[StepBlock]:
    first, block = 1, list(islice(steps, BINARY_BLOCK))
    yield first, block
    while block := list(islice(steps, BINARY_BLOCK)):
        first += BINARY_BLOCK
        yield first, block


def _binary_steps(chunks: Iterator[bytes], source: str) -> Iterator[BinaryStep]:
    remaining = lists(chunks, source)
    for number, first in enumerate(remaining, 1):
        tag = first[: 2 if first[:1] == b"x" else 1]
        if tag not in BINARY_KINDS:
            raise XortransError("this is no step of binary XLRUP", source, number)
        kind, count = BINARY_KINDS[tag]
        own = [first[len(tag) :]]
        while len(own) < count:
            if (data := next(remaining, None)) is None:
                raise XortransError("the step has no final 0: is the file cut off?", source, number)
            own.append(data)
        yield kind, own


def _binary_name(step: BinaryStep) -> int | None:
    kind, own = step
    if kind[0] == "d":
        return 0
    end = 1
    while own[0][end - 1 : end] >= b"\x80":
        end += 1
    try:
        [id] = unpacked(own[0][:end])
    except ValueError:
        return None
    return -id if kind[1:] == "x" else id


def _binary_entry(number: int, step: BinaryStep, source: str) -> Entry:
    kind, own = step
    try:
        first, hints, units = map(unpacked, [*own, b"", b""][:3])
        if kind[0] == "d":
            return Entry(number, kind, 0, [], first)
        id, *literals = first
    except ValueError:
        raise XortransError("the step has a damaged number", source, number) from None
    return Entry(number, kind, id, literals, hints, units)
