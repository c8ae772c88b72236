"""One reader a format. A record's format is told by its content.

A reader is a module here with `SIGNATURE`, a pattern that matches a line which only that format
has, and `read(lines, request) -> Proof`. It needs no entry anywhere else.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import chain
from types import ModuleType

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.proof import Proof


@dataclass(frozen=True)
class Request:
    source: str
    formula: Formula | None = None
    keep_width: int = 3
    #: Whether the reader may leave out steps that no conclusion needs.
    trim: bool = True


def is_comment(text: str) -> bool:
    return text[0] == "c" and not text.startswith("clause")


def read_record(lines: Iterator[Line], request: Request) -> Proof:
    modules = (import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__))
    readers: list[ModuleType] = [module for module in modules if hasattr(module, "SIGNATURE")]
    number = 0
    head: list[Line] = []
    for number, text in lines:
        for reader in readers:
            if reader.SIGNATURE.match(text):
                rest = chain(head, [(number, text)], lines)
                proof: Proof = reader.read(track(rest, "reading the record"), request)
                return proof
        if text.split()[:2] == ["p", "cnf"]:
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
