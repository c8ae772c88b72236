"""The one place that opens input: decompression, decoding and size limits."""

from __future__ import annotations

import codecs
import contextlib
import io
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO

from xortrans import limits
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files import Path
from xortrans.files.kinds import name_binary_file

#: A line's number and its text: stripped and never empty.
Line = tuple[int, str]
#: Whole lines as they stand, each with its newline, after the number of the first.
Block = tuple[int, str]

CHUNK = 1 << 18
#: A log that was captured from a terminal has these.
COLOUR = re.compile(r"\x1b\[[0-9;]{0,20}m")
BARE_RETURN = re.compile(r"\r[^\r\n]")
NOT_UTF_8 = re.compile("[\ufeff\ufffd]")
COMPRESSED = (b"\x1f\x8b", b"\xfd7zXZ", b"BZh")
# UTF-32 stands first, because its little-endian mark begins like that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_read_json = json.JSONDecoder().raw_decode


def name_of(path: Path) -> str:
    name = os.fspath(path)
    return "<stdin>" if name == "-" else name


def read_chunks(path: Path) -> Iterator[bytes]:
    """The bytes of a file, or of standard input for `-`, decompressed if need be."""
    source, size = name_of(path), 0
    try:
        with contextlib.ExitStack() as stack:
            file = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            for chunk in _content(file, source, stack):
                size += len(chunk)
                _require_size(size, source)
                yield chunk
    except OSError as error:
        raise XortransError(f"cannot read it: {error.strerror or error}", source) from None


def peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first chunk, and all chunks again."""
    head = next(chunks, b"")
    return head, chain([head] if head else [], chunks)


def _content(file: IO[bytes], source: str, stack: contextlib.ExitStack) -> Iterator[bytes]:
    with contextlib.suppress(OSError):
        _require_size(os.fstat(file.fileno()).st_size, source)
    head, chunks = peek(iter(partial(file.read, CHUNK), b""))
    if not head.startswith(COMPRESSED):
        return chunks
    from xortrans.files.compression import decompressed

    if file.seekable():
        file.seek(-len(head), os.SEEK_CUR)
    else:
        import tempfile

        file = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115 (the stack closes it)
        for chunk in chunks:
            file.write(chunk)
            _require_size(file.tell(), source)
        file.seek(0)
    return decompressed(file, CHUNK, source)


def _require_size(size: int, source: str) -> None:
    if size > limits.MAX_INPUT_BYTES:
        raise LimitError(f"larger than the limit of {limits.MAX_INPUT_BYTES:,} bytes", source)


def encoding_of(head: bytes) -> str:
    for mark, encoding in MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each ASCII character.
    even, uneven = head[0:16:2], head[1:16:2]
    if even and uneven and all(even) and not any(uneven):
        return "utf-16-le"
    if even and uneven and all(uneven) and not any(even):
        return "utf-16-be"
    return "utf-8"


def read_lines(path: Path) -> Iterator[Line]:
    return split_lines(read_chunks(path), name_of(path))


def split_lines(chunks: Iterator[bytes], source: str) -> Iterator[Line]:
    return lines_of(Text(chunks, source))


def lines_of(blocks: Iterable[Block]) -> Iterator[Line]:
    for number, text in blocks:
        if not text.isspace():
            lines = enumerate(map(str.strip, text.split("\n")), number)
            yield from [pair for pair in lines if pair[1]]


class Text:
    """A file's blocks of lines, whatever its encoding and its line ends. It can be read once.

    Other tools are less lenient, and a proof is checked against what they read. So it notes where
    they would differ.
    """

    def __init__(self, chunks: Iterator[bytes], source: str) -> None:
        self._chunks = chunks
        self._source = source
        #: The first line that ends with a carriage return alone, and the first that is not
        #: plain UTF-8. Each is 0 if there has been none.
        self.bare_return = self.foreign_bytes = 0

    def __iter__(self) -> Iterator[Block]:
        number = 1
        unfinished = last = ""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for raw, is_final in self._decoded():
            self._note_oddities(last + raw, number)
            last = "\r" if raw.endswith("\r") else ""
            # A mark also stands inside files that were joined, and DOS ends a file with Ctrl-Z.
            text = newlines.decode(raw, is_final).replace("\ufeff", "").replace("\x1a", "")
            if len(unfinished) + (text + "\n").index("\n") > limits.MAX_LINE_LENGTH:
                limit = f"the limit of {limits.MAX_LINE_LENGTH:,} characters"
                raise LimitError(f"the line is longer than {limit}", self._source, number)
            whole, newline, rest = (text + "\n" if is_final else text).rpartition("\n")
            if newline:
                block, unfinished = f"{unfinished}{whole}\n", ""
                yield number, COLOUR.sub("", block) if "\x1b" in block else block
                number += block.count("\n")
            unfinished += rest

    def _decoded(self) -> Iterator[tuple[str, bool]]:
        head, chunks = peek(self._chunks)
        if (encoding := encoding_of(head)) != "utf-8":
            self.foreign_bytes = 1
        elif name := name_binary_file(head):
            raise XortransError(f"expected text, but this is {name}", self._source)
        # Only comments may hold more than ASCII, so their code page does not matter.
        decoder = codecs.getincrementaldecoder(encoding)("replace")
        for chunk in chunks:
            yield decoder.decode(chunk), False
        yield decoder.decode(b"", final=True), True

    def _note_oddities(self, raw: str, number: int) -> None:
        if not self.bare_return and "\r" in raw and (found := BARE_RETURN.search(raw)):
            self.bare_return = number + raw.count("\n", 0, found.start())
        if not self.foreign_bytes and not raw.isascii() and (found := NOT_UTF_8.search(raw)):
            self.foreign_bytes = number + raw.count("\n", 0, found.start())


def plain_integers(text: str) -> list[int] | None:
    """Numbers as a program writes them, between single spaces. Twice as fast as `integers`."""
    if not text.isascii() or text.encode().translate(None, b"-0123456789 "):
        return None
    try:
        numbers: list[int] = _read_json(f"[{text.replace(' ', ',')}]")[0]
    except ValueError:
        return None
    return numbers


def integers(text: str, source: str, line: int) -> list[int]:
    try:
        # Python would read 1_0 as ten.
        return list(map(int, text.replace("_", "?").split()))
    except ValueError:
        word = next((w for w in text.split() if not re.fullmatch(r"[-+]?\d+", w)), "")
        found = f"'{excerpt(word)}'" if word else "too many digits"
        raise XortransError(f"expected a number, but found {found}", source, line) from None


def check_literals(literals: list[int], source: str, line: int) -> None:
    if len(literals) > limits.MAX_WIDTH:
        raise LimitError(f"wider than the limit of {limits.MAX_WIDTH:,} variables", source, line)
    if literals and (max(literals) > limits.MAX_VARIABLE or min(literals) < -limits.MAX_VARIABLE):
        raise LimitError(f"a variable is above the limit of {limits.MAX_VARIABLE:,}", source, line)
