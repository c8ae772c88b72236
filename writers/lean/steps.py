"""A formula and its LRAT proof in one flat array."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Sequence

from xortrans.errors import LimitError
from xortrans.formula import Formula

#: Lean allocates up to the highest variable, and so do we.
MAX_VARIABLE = 50_000_000


def zeros(size: int) -> array[int]:
    return array("q", [0]) * size


class Steps:
    """Clause `id` stands at `numbers[starts[id]]`: width, number of hints, literals, hints.

    That is the layout of `Writer.write_batch`, so a batch is stored by one copy, with its
    deletions. The arrays can be read after `close`.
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
        #: For a pivot, the ids of the clauses that were added without a proof, as definitions are.
        self._blocked: dict[int, list[int]] = {}

    def add(self, clause: Sequence[int], hints: Sequence[int]) -> None:
        self._numbers.fromlist([len(clause), len(hints), *clause, *hints])
        self.size += 1

    def delete(self, ids: Sequence[int]) -> None:
        for id in ids:
            self._numbers.fromlist([0, -id])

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
        #: For each clause, the first step that comes after its deletion, or 0.
        self._gone_at = zeros(self.size + 1)
        id = start = 0
        while start < len(self.numbers) and not self.empty_id:
            hints = self.numbers[start + 1]
            if hints >= 0:
                id += 1
                self.starts[id] = start
                self._index(id)
            else:
                self._gone_at[-hints] = id + 1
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
        elif self._is_blocked(id):
            self._blocked.setdefault(self.numbers[first], []).append(id)

    def _is_blocked(self, id: int) -> bool:
        place, end = self.first_hint(id), self.end(id)
        while place < end and self.numbers[place] < 0:
            place += 1
        return place == end

    def definition(self, pivot: int, step: int) -> list[int]:
        """The clauses with this pivot that its latest definition before a step has left."""
        ids = self._blocked.get(pivot, [])
        start = end = bisect_left(ids, step)
        while start:
            id = ids[start - 1]
            if 0 < self._gone_at[id] <= step:
                break
            start -= 1
        return ids[start:end]

    def groups(self, id: int) -> dict[int, tuple[int, int]]:
        """For each RAT candidate of a step, where its hints start and end."""
        groups = {}
        end = self.end(id)
        for place in range(end - 1, self.first_hint(id) - 1, -1):
            if self.numbers[place] < 0:
                groups[-self.numbers[place]] = (place + 1, end)
                end = place
        return groups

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
