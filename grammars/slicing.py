"""Find the steps of a hinted proof that its empty clause needs, without reading the others.

The steps go to a temporary file in blocks, as they are, since the input may be a pipe. They come
back last first. Of most steps, only the id is then looked at.
"""

from __future__ import annotations

import marshal
import tempfile
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from xortrans.errors import XortransError
from xortrans.grammars.entry import Entry
from xortrans.progress import track

#: The number of a block's first step, and the steps in a form that `marshal` can store.
StepBlock = tuple[int, Any]


class Dialect(NamedTuple):
    """How to read the blocks of one form of a format."""

    split: Callable[[Any], list[Any]]
    #: What a step makes, at a glance: its `Entry.name`, 0 for nothing, or None if it cannot tell.
    name: Callable[[Any], int | None]
    #: From the step's number, the step and the file's name. A blank line has no entry.
    entry: Callable[[int, Any, str], Entry | None]


def entries(blocks: Iterable[StepBlock], dialect: Dialect, source: str) -> Iterator[Entry]:
    for first, block in blocks:
        for number, step in enumerate(dialect.split(block), first):
            if (entry := dialect.entry(number, step, source)) is not None:
                yield entry


class Spool:
    """Blocks that can be read again, in any order. The first stays in memory."""

    def __init__(self, blocks: Iterable[StepBlock]) -> None:
        self._remaining = iter(blocks)
        self._first = next(self._remaining)
        self._spans: list[tuple[int, int]] = []

    def __enter__(self) -> Spool:
        try:
            for block in self._remaining:
                if not self._spans:
                    self._file = tempfile.TemporaryFile()
                self._spans.append((self._file.tell(), self._file.write(marshal.dumps(block, 4))))
                self._file.flush()
        except OSError as error:
            cause = f"cannot write a temporary file: {error.strerror}; TMPDIR names another folder"
            raise XortransError(cause, tempfile.gettempdir()) from None
        return self

    def __exit__(self, *_: object) -> None:
        if self._spans:
            self._file.close()

    def __iter__(self) -> Iterator[StepBlock]:
        return map(self._block, range(len(self._spans) + 1))

    def needed(self, dialect: Dialect, source: str) -> Iterator[Entry]:
        """The last empty clause and the steps that it rests on, in their order."""
        core = _Core(dialect, source)
        for index in track(range(len(self._spans), -1, -1), "finding the needed steps"):
            first, block = self._block(index)
            core.take(first, dialect.split(block))
        while core.entries:
            yield core.entries.pop()

    def _block(self, index: int) -> StepBlock:
        if not index:
            return self._first
        start, size = self._spans[index - 1]
        self._file.seek(start)
        block: StepBlock = marshal.loads(self._file.read(size))
        return block


class _Core:
    """The needed steps so far, last first, and the ids that these cite but do not make."""

    def __init__(self, dialect: Dialect, source: str) -> None:
        self.entries: list[Entry] = []
        self._dialect, self._source = dialect, source
        self._clauses: set[int] = set()
        self._xors: set[int] = set()

    def take(self, first: int, steps: list[Any]) -> None:
        _, name_of, entry_of = self._dialect
        for place in range(len(steps) - 1, -1, -1):
            name = name_of(steps[place])
            if name is not None and (name == 0 or (self.entries and not self._is_wanted(name))):
                continue
            entry = entry_of(first + place, steps[place], self._source)
            if entry is None:
                continue
            name = entry.name()
            if self._is_wanted(name) if self.entries else entry.is_empty_clause():
                (self._clauses if name > 0 else self._xors).discard(abs(name))
                entry.add_needs(self._clauses, self._xors)
                self.entries.append(entry)

    def _is_wanted(self, name: int) -> bool:
        return name in self._clauses if name > 0 else -name in self._xors
