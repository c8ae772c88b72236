"""One reader a format. A record's format is told by its content.

A reader is a module here with `SIGNATURE`, a pattern that matches a line which only that format
has, and `read(lines, request) -> Proof`, or `read_blocks` if it splits the lines itself. If the
format has a binary form, it also has `TAGS`, the bytes that such a file may start with, and
`read_binary(chunks, request)`. `RECORD_FORMATS` lists the readers.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import chain, islice
from types import ModuleType
from typing import cast

from xortrans import log
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files.reading import Block, Line, Text, encoding_of, lines_of, peek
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
        blocks = _Rewindable(Text(chunks, request.source))
        first = list(islice(lines_of(blocks), strangers.SAMPLE))
        if content := [pair for pair in first if not is_comment(pair[1])]:
            stranger, line = strangers.name_text([text for _, text in content]), content[0][0]
        return _read_text(_reader_of(readers, blocks, request), blocks.finally_all(), request)
    except XortransError as error:
        if not stranger or isinstance(error, LimitError):
            raise
        raise XortransError(f"this is no record but {stranger}", request.source, line) from None


def _read_text(reader: ModuleType, blocks: Iterator[Block], request: Request) -> Proof:
    if hasattr(reader, "read_blocks"):
        return cast(Proof, reader.read_blocks(blocks, request))
    return cast(Proof, reader.read(track(lines_of(blocks), "reading the record"), request))


def _is_binary(head: bytes) -> bool:
    """A first step ends with a zero byte, before any line of text would have ended."""
    step, has_zero, _ = head.partition(b"\0")
    is_text = step[1:2].isspace() and b" 0" in step and step.isascii()
    return bool(has_zero) and not is_text and encoding_of(head) == "utf-8"


class _Rewindable:
    """A text that can be read from its start several times, until its format is known."""

    def __init__(self, blocks: Iterable[Block]) -> None:
        self._rest = iter(blocks)
        self._seen: list[Block] = []

    def __iter__(self) -> Iterator[Block]:
        yield from list(self._seen)
        for block in self._rest:
            self._seen.append(block)
            yield block

    def finally_all(self) -> Iterator[Block]:
        return chain(self._seen, self._rest)


def _reader_of(readers: list[ModuleType], blocks: Iterable[Block], request: Request) -> ModuleType:
    number = 0
    head: list[Line] = []
    for number, text in lines_of(blocks):
        lower = text.lower()
        for reader in readers:
            if reader.SIGNATURE.match(lower):
                return reader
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
