"""A formula and its LRAT proof in one flat array."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from xortrans.errors import LimitError
from xortrans.formula import Formula

#: Lean allocates up to the highest variable, and so do we.
MAX_VARIABLE = 50_000_000


def zeros(size: int) -> array[int]:
    return array("q", [0]) * size


class Steps:
    """Clause `id` stands at `numbers[starts[id]]`: width, number of hints, literals, hints.

    That is an addition of `Writer.write_batch`, so a batch is stored by one copy. Its deletions
    stay in the array, where nothing points to them. The arrays can be read after `close`.
    """

    def __init__(self, formula: Formula) -> None:
        self._numbers = array("q")
        self.size = 0
        for clause in formula:
            self.add(clause, ())
        #: The number of the formula's clauses, and their highest variable.
        self.given, self.top = self.size, 0
        #: The highest variable of all, and the proof's first empty clause.
        self.highest = self.empty_id = 0
        #: For a literal, the ids of its unit clauses.
        self.units: dict[int, list[int]] = {}

    def add(self, clause: Sequence[int], hints: Sequence[int]) -> None:
        self._numbers.fromlist([len(clause), len(hints), *clause, *hints])
        self.size += 1

    def add_batch(self, batch: array[int]) -> int:
        """Returns the number of its additions."""
        numbers = batch
        added = start = 0
        while start < len(numbers):
            hints = numbers[start + 1]
            added += hints >= 0
            start += 2 + numbers[start] + max(hints, 0)
        self._numbers.extend(batch)
        self.size += added
        return added

    def close(self) -> None:
        self.numbers = self._numbers
        self.starts = zeros(self.size + 1)
        id = start = 0
        while start < len(self.numbers) and not self.empty_id:
            hints = self.numbers[start + 1]
            if hints >= 0:
                id += 1
                self.starts[id] = start
                self._index(id)
            start += 2 + self.numbers[start] + max(hints, 0)
        if self.highest > MAX_VARIABLE:
            raise LimitError(f"a proof for Lean cannot have variables above {MAX_VARIABLE:,}")

    def _index(self, id: int) -> None:
        first, end = self.first_literal(id), self.first_hint(id)
        is_unit = end > first
        for place in range(first, end):
            literal = self.numbers[place]
            self.highest = max(self.highest, abs(literal))
            is_unit = is_unit and literal == self.numbers[first]
        if is_unit:
            self.units.setdefault(self.numbers[first], []).append(id)
        if id <= self.given:
            self.top = self.highest
        elif end == first:
            self.empty_id = id

    def first_literal(self, id: int) -> int:
        return self.starts[id] + 2

    def first_hint(self, id: int) -> int:
        """Also the end of the literals."""
        return self.starts[id] + 2 + self.numbers[self.starts[id]]

    def end(self, id: int) -> int:
        return self.first_hint(id) + self.numbers[self.starts[id] + 1]

    def set_hint_count(self, id: int, count: int) -> None:
        self.numbers[self.starts[id] + 1] = count

    def literals(self, id: int) -> list[int]:
        literals: list[int] = self._numbers[self.first_literal(id) : self.first_hint(id)].tolist()
        return literals
