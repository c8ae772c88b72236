"""A DRAT, LRAT or PB proof as a user gives it, and a file of it that an outside checker can read.

Most proofs are plain already. One pass of a regular expression shows that, and the checker then
gets the user's own file. Only the others are copied line by line.
"""

from __future__ import annotations

import codecs
import io
import os
import re
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from xortrans import limits
from xortrans.checkers import Rejected, binary
from xortrans.checkers.plain_steps import Scan, scan
from xortrans.errors import LimitError
from xortrans.files import Path
from xortrans.files.kinds import name_binary_file
from xortrans.files.reading import CHUNK, COLOUR, Line, encoding_of, name_of, read_chunks

PB_HEADER = re.compile(r"pseudo-boolean\s+proof\s+version\s+(\d)", re.IGNORECASE | re.ASCII)
#: The words of VeriPB that are not in lower case.
PB_SPELLING = {w.lower(): w for w in ("pseudo-Boolean", "NONE", "UNSAT", "SAT", "BOUNDS", "INF")}
RECORD = re.compile(r"[oaifr] (x )?[0-9]|p xp")
TRANSLATE_IT = "which no checker reads; `xortrans RECORD --cnf F.cnf` translates it"
#: A checker allocates for every variable and id up to the highest.
SPARSE_NUMBERS = 9_999_999


@dataclass
class ProofFile:
    """A proof that can be read more than once, and what its first bytes tell of its format."""

    source: str
    #: The proof as it came, but decompressed.
    raw: str
    folder: str
    format: str = "drat"
    binary: bool = False
    pb_version: int = 0
    #: A file that outside checkers read as we do, in bounded memory, if there is one.
    plain: str = ""
    has_empty_clause: bool = False

    def lines(self) -> Iterator[Line]:
        """Without comment lines. A binary proof reads as its text would."""
        if self.binary:
            return binary.decoded(read_chunks(self.raw), self.format)
        lines = _text_lines(self.raw, self.source)
        if self.format == "pb":
            return _pb_lines(lines, self.pb_version)
        return ((number, text.lower()) for number, text in lines if text[0] not in "cC")

    def as_text(self) -> str:
        """A clean copy. A PB proof keeps its line numbers, which VeriPB's messages cite."""
        path, written = os.path.join(self.folder, "text"), 0
        with open(path, "w", encoding="ascii", errors="replace", newline="\n") as copy:
            for number, text in self.lines():
                gap = number - written - 1 if written and self.pb_version == 3 else 0
                copy.write("\n" * gap + " ".join(text.split()) + "\n")
                written += gap + 1
        return path

    def make_plain(self, formula_size: int) -> None:
        if self.format == "pb":
            self.plain = self.raw if _is_plain_pb(self.raw, self.pb_version) else self.as_text()
            return
        highest = max(SPARSE_NUMBERS, formula_size + os.path.getsize(self.raw))
        path = self.raw
        found: Scan | None = scan(path, self.format, self.binary, highest)
        if found is None and not self.binary:
            path = self.as_text()
            found = scan(path, self.format, False, highest)
        if found is None:
            return
        self.plain, self.has_empty_clause = path, found.has_empty_clause
        if found.size < os.path.getsize(path):
            # What follows the empty clause counts for nothing, and may be anything.
            self.plain = shutil.copyfile(path, os.path.join(self.folder, "cut"))
            os.truncate(self.plain, found.size)


def stage(path: Path, folder: str, formula_clauses: int) -> ProofFile:
    """Tell the proof's format. One that cannot be read twice as it is goes into the folder."""
    proof = ProofFile(name_of(path), os.path.realpath(path), folder)
    chunks = read_chunks(path)
    head = next(chunks, b"")
    if not is_stored_as(path, head):
        proof.raw = os.path.join(folder, "raw")
        with open(proof.raw, "wb") as raw:
            raw.writelines(chain([head], chunks))
    if binary.is_record(head):
        raise Rejected(f"this is a binary FRAT or XLRUP record, {TRANSLATE_IT}")
    if binary.is_binary(head):
        proof.binary, proof.format = True, binary.tell_format(head, formula_clauses)
    elif encoding_of(head) == "utf-8" and (name := name_binary_file(head)):
        # What only starts like a binary proof is none.
        name = "a binary file" if "xortrans check" in name else name
        raise Rejected(f"expected a DRAT, LRAT or PB proof, but this is {name}")
    else:
        _tell_format(proof, formula_clauses)
    return proof


def is_stored_as(path: Path, head: bytes) -> bool:
    """Whether this is a regular file, and not compressed."""
    if path == "-" or not os.path.isfile(os.path.realpath(path)):
        return False
    with open(path, "rb") as file:
        return file.read(len(head) or 1) == head


def _tell_format(proof: ProofFile, formula_clauses: int) -> None:
    line, text = next((pair for pair in proof.lines() if pair[1][0] not in "*%"), (0, "0"))
    words = text.split()
    if words[0] == "pseudo-boolean":
        header = PB_HEADER.match(" ".join(words))
        proof.format, proof.pb_version = "pb", int(header[1]) if header else 0
    elif RECORD.match(" ".join(words[:3])):
        raise Rejected(f"this is a FRAT, XLRUP or .xp record, {TRANSLATE_IT}", line)
    elif re.fullmatch(r"[0-9]{1,18}", words[0]):
        # Two DRAT clauses on a line look like LRAT too, but for the id.
        is_addition = words.count("0") == 2 and int(words[0]) > formula_clauses
        if is_addition or words[1:2] == ["d"]:
            proof.format = "lrat"


def _text_lines(path: str, source: str) -> Iterator[Line]:
    """In their own letter case."""
    with open(path, "rb") as file:
        encoding = codecs.lookup(encoding_of(file.peek(16))).name
        text = io.TextIOWrapper(file, encoding, "replace")
        for number, line in enumerate(iter(lambda: text.readline(limits.MAX_LINE_LENGTH), ""), 1):
            if len(line) == limits.MAX_LINE_LENGTH:
                limit = f"{limits.MAX_LINE_LENGTH:,} characters"
                raise LimitError(f"the line is longer than the limit of {limit}", source, number)
            if not line.isascii() or "\x1a" in line or "\x1b" in line:
                line = COLOUR.sub("", line).replace("\ufeff", "").replace("\x1a", "")
            if line := line.strip():
                yield number, line


def _pb_lines(lines: Iterable[Line], version: int) -> Iterator[Line]:
    is_folded, previous = False, ""
    for number, text in lines:
        # From version 3 on, a line that starts with `*` may also continue a `pol`.
        if text[0] == "%" or (text[0] == "*" and (version < 3 or previous[-1:] in ";")):
            continue
        # A file that was put into one letter case as a whole has lost no distinction since.
        is_folded = is_folded if previous else not text.startswith("pseudo-Boolean")
        if is_folded:
            text = re.sub(r"[-\w]+", lambda word: PB_SPELLING.get(word[0], word[0]), text.lower())
        previous = text.partition("%")[0].rstrip() if previous else ";"
        yield number, text


def _is_plain_pb(path: str, version: int) -> bool:
    comment = b"\n*" if version == 3 else b"%"
    with open(path, "rb") as file:
        if file.readline(64) != b"pseudo-Boolean proof version %d.0\n" % version:
            return False
        last = b"\n"
        while chunk := file.read(CHUNK):
            marks = (b"\r", b"\x1a", b"\x1b", b"\x1f", comment)
            if not chunk.isascii() or any(mark in last + chunk for mark in marks):
                return False
            last = chunk[-1:]
    return last == b"\n"
