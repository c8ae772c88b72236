"""Writes the steps of a trimmed proof so that Lean and other checkers hold the same clauses."""

from __future__ import annotations

from xortrans.writers.base import Writer
from xortrans.writers.lean.numbers import Numbers
from xortrans.writers.lean.steps import Steps, zeros
from xortrans.writers.lean.trimming import Trimmer

BATCH_NUMBERS = 1 << 16


class Rewriter:
    """Deletes each clause after its last use, as Lean will, and adds two kinds of step.

    Lean never deletes a clause that no hint names, and it ignores hints after a conflict. So an
    *opening* step copies one clause of the formula, and then names all those that are not needed.

    Lean reads a RAT step without candidates as RUP. Such a step gets a *decoy*: a live clause, the
    *anchor*, weakened by the negated pivot. The anchor proves both the decoy and its resolvent.
    """

    def __init__(self, steps: Steps, trimmer: Trimmer) -> None:
        self._steps = steps
        self._rat_hints, self._cases = trimmer.rat_hints, trimmer.cases
        self._schedule_deletions(trimmer)
        self._given = [id for id in range(1, steps.given + 1) if self._last_use[id]]
        self._renames = steps.highest > steps.top
        self._numbers = Numbers(steps, self._given)
        self._new_ids = zeros(steps.empty_id + 1)
        self._last_id = steps.given
        self._anchor = self._decoy_id = self._decoy_pivot = self._size = 0
        self._batch = self._array = zeros(BATCH_NUMBERS)

    def _schedule_deletions(self, trimmer: Trimmer) -> None:
        """For each step, link the clauses that go after it."""
        self._last_use = trimmer.last_use
        self._first_dying = zeros(len(self._last_use))
        self._next_dying = zeros(len(self._last_use))
        for id in range(self._steps.empty_id - 1, 0, -1):
            if last_use := self._last_use[id]:
                self._next_dying[id] = self._first_dying[last_use]
                self._first_dying[last_use] = id

    def require_numbers(self) -> None:
        """Raise `OutOfNumbers` now, if `write` would raise it half way."""
        if not self._renames:
            return
        numbers = Numbers(self._steps, self._given)
        for id in range(self._steps.given + 1, self._steps.empty_id):
            if self._last_use[id]:
                numbers.enter(id)
                dying = self._first_dying[id]
                while dying:
                    numbers.leave(dying)
                    dying = self._next_dying[dying]

    def write(self, out: Writer) -> None:
        self._out = out
        for id in self._given:
            self._new_ids[id] = id
        if (self._rat_hints or self._renames) and len(self._given) < self._steps.given:
            self._open()
        for id in range(self._steps.given + 1, self._steps.empty_id + 1):
            if self._last_use[id]:
                self._write_step(id)
        self._flush()

    def _open(self) -> None:
        """The copy replaces the last clause that is needed, so candidates keep their order."""
        copied = self._given[len(self._given) - 1]
        named = [copied] + [id for id in range(1, self._steps.given + 1) if not self._last_use[id]]
        self._new_ids[copied] = self._add(self._steps.literals(copied), named)
        for id in named:
            self._delete(id)

    def _write_step(self, id: int) -> None:
        if self._renames:
            self._numbers.enter(id)
        rat_hints = self._rat_hints.get(id)
        if rat_hints == []:
            self._new_ids[id] = self._add_with_decoy(id)
            return
        self._drop_decoy()
        if rat_hints:
            hints = [self._new_ids[x] if x > 0 else -self._new_ids[-x] for x in rat_hints]
            self._new_ids[id] = self._add(self._clause(id), hints, True)
        elif id in self._cases:
            self._new_ids[id] = self._add_cases(id)
        else:
            self._new_ids[id] = self._add_rup(id)
        dying = self._first_dying[id]
        while dying and id < self._steps.empty_id:
            self._delete(self._new_ids[dying])
            if self._renames:
                self._numbers.leave(dying)
            dying = self._next_dying[dying]

    def _add_cases(self, id: int) -> int:
        clause = self._clause(id)
        first_id = self._last_id + 1
        case_ids: dict[int, int] = {}
        for number, (literals, hints) in self._cases[id].items():
            self._begin(len(clause) + len(literals), len(hints))
            for literal in clause:
                self._put(literal)
            for literal in literals:
                self._put(self._numbers.renamed(literal))
            for hint in hints:
                self._put(self._new_ids[hint] if hint > 0 else case_ids[-hint])
            case_ids[number] = self._last_id
        for case_id in range(first_id, self._last_id):
            self._delete(case_id)
        return self._last_id

    def _add_with_decoy(self, id: int) -> int:
        """A row of such steps with one pivot shares its decoy: none of them deletes a clause."""
        clause = self._clause(id)
        if clause[0] != self._decoy_pivot:
            self._drop_decoy()
            self._choose_anchor(id)
            decoy = [-clause[0], *self._clause(self._anchor)]
            self._decoy_id = self._add(decoy, [self._new_ids[self._anchor]])
            self._decoy_pivot = clause[0]
        return self._add(clause, [-self._decoy_id, self._new_ids[self._anchor]], True)

    def _drop_decoy(self) -> None:
        if self._decoy_id:
            self._delete(self._decoy_id)
            self._decoy_id = self._decoy_pivot = 0

    def _choose_anchor(self, id: int) -> None:
        """The live clause without the pivot that stays longest.

        There is one, or else the pivot would satisfy all that the refutation has left to use.
        """
        pivot = self._steps.literals(id)[0]
        if self._last_use[self._anchor] > id and pivot not in self._steps.literals(self._anchor):
            return
        latest = id
        for other in range(1, id):
            if self._last_use[other] > latest and pivot not in self._steps.literals(other):
                self._anchor, latest = other, self._last_use[other]

    def _clause(self, id: int) -> list[int]:
        return [self._numbers.renamed(literal) for literal in self._steps.literals(id)]

    def _add(self, clause: list[int], hints: list[int], rat: bool = False) -> int:
        self._flush()
        self._last_id = self._out.add(clause, hints, rat)
        return self._last_id

    def _add_rup(self, id: int) -> int:
        steps = self._steps
        first, middle, end = steps.first_literal(id), steps.first_hint(id), steps.end(id)
        self._begin(middle - first, end - middle)
        for place in range(first, middle):
            self._put(self._numbers.renamed(steps.numbers[place]))
        for place in range(middle, end):
            self._put(self._new_ids[steps.numbers[place]])
        return self._last_id

    def _begin(self, width: int, hints: int) -> None:
        """A RUP step in the batch. Its literals and hints must follow."""
        self._reserve(2 + width + hints)
        self._put(width)
        self._put(hints)
        self._last_id += 1

    def _delete(self, new_id: int) -> None:
        self._reserve(2)
        self._put(0)
        self._put(-new_id)

    def _reserve(self, numbers: int) -> None:
        if self._size + numbers > len(self._batch):
            self._flush()
        if numbers > len(self._batch):
            self._batch = self._array = zeros(numbers)

    def _put(self, number: int) -> None:
        self._batch[self._size] = number
        self._size += 1

    def _flush(self) -> None:
        if self._size:
            self._out.write_batch(self._array[: self._size])
            self._size = 0
