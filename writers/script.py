"""A few proof lines over numbered slots, to be written many times with different variables."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from xortrans.writers.batch import Batch
from xortrans.xor import Clause


class Addition(NamedTuple):
    id: int
    clause: Clause
    hints: Sequence[int]
    rat: bool


class Deletion(NamedTuple):
    ids: Sequence[int]
    clauses: Sequence[Clause]


class Script:
    """Variables count from 1. Ids up to `cited` are existing clauses; the added ones follow."""

    def __init__(self, variables: int, cited: int, lines: Sequence[Addition | Deletion]) -> None:
        self.variables = variables
        self.cited = cited
        self.lines = lines
        self.added = self.deleted = 0
        slots: list[int] = []
        for line in lines:
            if isinstance(line, Addition):
                self.added += 1
                slots += (len(line.clause), len(line.hints), *line.clause, *line.hints)
            else:
                self.deleted += len(line.ids)
                for id, clause in zip(line.ids, line.clauses):
                    slots += (len(clause), -id, *clause)
        #: The lines as a batch.
        self._slots = array("q", slots)

    def fill(self, batch: Batch, values: Batch) -> None:
        """Put the lines into an empty batch. `values` are the variables, and then all the ids."""
        batch.reserve(len(self._slots))
        start = 0
        while start < len(self._slots):
            width, hints = self._slots[start], self._slots[start + 1]
            middle = start + 2 + width
            end = middle + max(hints, 0)
            batch.numbers[start] = width
            batch.numbers[start + 1] = (
                hints if hints >= 0 else _value(values, self.variables, hints)
            )
            for place in range(start + 2, middle):
                batch.numbers[place] = _value(values, 0, self._slots[place])
            for place in range(middle, end):
                batch.numbers[place] = _value(values, self.variables, self._slots[place])
            start = end
        batch.size = start


def _value(values: Batch, offset: int, slot: int) -> int:
    return values.numbers[offset + slot - 1] if slot > 0 else -values.numbers[offset - slot - 1]
