"""The messages between a `processes.Worker` and its parent, and the worker's end of them.

A message is a tuple of plain values, marshalled. Requests come on the worker's standard input, and
answers go to its standard output. Each worker imports this module, so it imports little itself.
"""

from __future__ import annotations

import marshal
import os
import sys
from importlib import import_module
from typing import IO, Any

from xortrans.errors import XortransError


def send(stream: IO[bytes], message: tuple[Any, ...]) -> None:
    data = marshal.dumps(message, 2)  # Later versions spend time on finding shared objects.
    stream.write(len(data).to_bytes(8) + data)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Raises `EOFError` once the other side is gone."""
    return marshal.loads(stream.read(int.from_bytes(stream.read(8))))


class Parent:
    """The parent, as its worker sees it."""

    def __init__(self) -> None:
        self._requests = os.fdopen(os.dup(0), "rb")
        self._answers = os.fdopen(os.dup(1), "wb")
        # A library that reads or prints must not meet the messages.
        for descriptor in (0, 1):
            os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)

    def request(self) -> Any:
        return receive(self._requests)

    def answer(self, kind: str, *content: Any) -> None:
        send(self._answers, (kind, *content))


def main() -> None:
    """Run `serve(parent)` of the module that the first argument names."""
    parent = Parent()
    try:
        import_module(sys.argv[1]).serve(parent)
    except XortransError as error:
        parent.answer("error", str(error))
    except MemoryError:
        parent.answer("out of memory")
    finally:
        os._exit(0)  # Nothing is left to save, and CaDiCaL would first list all of its clauses.
