"""One reader a format. A record's format is told by its content.

A reader is a module here with `SIGNATURE`, a pattern that matches a line which only that format
has, and `read(lines, request) -> Proof`. If the format has a binary form, it also has `TAGS`, the
bytes that such a file may start with, and `read_binary(chunks, request)`. `RECORD_FORMATS`
lists the readers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import chain, islice
from types import ModuleType

from xortrans import log
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files.reading import Line, encoding_of, peek, split_lines
from xortrans.formula import Formula
from xortrans.grammars import strangers
from xortrans.progress import track
from xortrans.proof import Proof

RECORD_FORMATS = ("coprocessor", "frat", "xlrup", "xp")


@dataclass(frozen=True)
class Request:
    source: str
    formula: Formula | None = None
    keep_width: int = 3
    #: Whether the reader may leave out steps that no conclusion needs.
    trim: bool = True
    #: Whether a solver will continue a record that refutes nothing.
    finish: bool = False


def is_comment(text: str) -> bool:
    return text[0] in "cC" and text[:6].lower() != "clause"


def read_record(chunks: Iterator[bytes], request: Request) -> Proof:
    with log.stage("reading the record") as found:
        proof = _read_any(chunks, request)
        found.append(f"{len(proof.steps):,} steps")
    return proof


def _read_any(chunks: Iterator[bytes], request: Request) -> Proof:
    head, chunks = peek(chunks)
    readers = [import_module(f"{__name__}.{name}") for name in RECORD_FORMATS]
    binary = [reader for reader in readers if head[:1] in getattr(reader, "TAGS", ())]
    stranger, line = "", 0
    try:
        if binary and _is_binary(head):
            stranger = strangers.name_binary(head)
            proof: Proof = binary[0].read_binary(chunks, request)
            return proof
        lines = split_lines(chunks, request.source)
        first = list(islice(lines, strangers.SAMPLE))
        if content := [pair for pair in first if not is_comment(pair[1])]:
            stranger, line = strangers.name_text([text for _, text in content]), content[0][0]
        return _read_text(readers, chain(first, lines), request)
    except XortransError as error:
        if not stranger or isinstance(error, LimitError):
            raise
        raise XortransError(f"this is no record but {stranger}", request.source, line) from None


def _is_binary(head: bytes) -> bool:
    """A first step ends with a zero byte, before any line of text would have ended."""
    step, has_zero, _ = head.partition(b"\0")
    is_text = step[1:2].isspace() and b" 0" in step and step.isascii()
    return bool(has_zero) and not is_text and encoding_of(head) == "utf-8"


def _read_text(readers: list[ModuleType], lines: Iterator[Line], request: Request) -> Proof:
    number = 0
    head: list[Line] = []
    for number, text in lines:
        lower = text.lower()
        for reader in readers:
            if reader.SIGNATURE.match(lower):
                rest = chain(head, [(number, text)], lines)
                proof: Proof = reader.read(track(rest, "reading the record"), request)
                return proof
        if lower.split()[:2] == ["p", "cnf"] or lower.startswith(("* #variable", "min:", "max:")):
            cause = "this is a formula and no record; use `xortrans prove` for it"
            raise XortransError(cause, request.source, number)
        if not is_comment(text):
            head.append((number, text))
            # Some formats share their first lines, but no real file has this many of them.
            if len(head) > 100_000:
                break
    if head:
        number, text = head[0]
        cause = f"not .xp, a CoProcessor log, FRAT-XOR or XLRUP: cannot read `{excerpt(text)}`"
        raise XortransError(cause, request.source, number)
    raise XortransError("the file holds no XOR reasoning", request.source, max(number, 1))
