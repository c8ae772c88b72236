"""Proves a RAT step by RUP steps alone, where the definition of its pivot implies it."""

from __future__ import annotations

from xortrans.writers.lean.steps import Steps
from xortrans.writers.lean.trail import Trail

#: A case's literals, which extend the step's clause, and its hints. The hint -k names case k.
Case = tuple[list[int], list[int]]
#: A split that takes more cases than this for each candidate is given up.
CASES_PER_CANDIDATE = 4


class Splitter:
    """For Lean a RAT step costs a scan of all clauses so far, and a RUP step next to nothing.

    The strategies write a clause as RAT on a variable that they have just defined, because that
    saves a case split on the definition's inputs. Here the split is put back. With the pivot false,
    each assignment of the inputs falsifies a clause of the definition, or all of a candidate but
    its pivot. In the second case the candidate's own hints lead to a conflict.
    """

    def __init__(self, steps: Steps, trail: Trail) -> None:
        self._steps, self._trail = steps, trail

    def split(self, id: int, groups: dict[int, tuple[int, int]]) -> dict[int, Case]:
        """The cases by their numbers, the step itself last. None at all, if it is not implied.

        `groups` says for each candidate where its hints are.
        """
        self._id, self._pivot = id, self._steps.numbers[self._steps.first_literal(id)]
        self._groups = [(other, *span) for other, span in groups.items() if span[0] < span[1]]
        self._definition = self._steps.definition(self._pivot, id)
        self._cases: list[Case] = []
        if not (self._groups and self._prove([], [])):
            return {}
        # Lean drops a case that nothing names, and would then delete its hints earlier than we do.
        named = {len(self._cases)}
        for number in range(len(self._cases), 0, -1):
            if number in named:
                named.update([-hint for hint in self._cases[number - 1][1] if hint < 0])
        return {number: self._cases[number - 1] for number in sorted(named)}

    def _prove(self, literals: list[int], known: list[tuple[int, int]]) -> bool:
        """Add the case with these literals. `known` has what earlier cases imply, with them."""
        trail = self._trail
        while len(self._cases) + len(literals) < CASES_PER_CANDIDATE * len(self._groups):
            trail.assume_false(self._id, 0)
            for literal in literals:
                trail.assign(-literal, 0)
            for literal, number in known:
                trail.assign(literal, -number)
            conflict = self._conflict()
            hints = trail.hints(conflict)
            if conflict:
                self._cases.append((literals, hints))
                return True
            literal = self._choice
            if not (literal and self._prove([*literals, literal], known)):
                break
            known = [*known, (literal, len(self._cases))]
        return False

    def _conflict(self) -> int:
        """A false clause. If there is none, `_choice` is a literal to split on, or 0."""
        steps, trail = self._steps, self._trail
        if conflict := trail.follow(steps.first_hint(self._id), steps.end(self._id)):
            return conflict
        size = -1
        while size != trail.size:
            size = trail.size
            for id in self._definition:
                if trail.propagate(id):
                    return id
        self._choice = 0
        for id, start, end in self._groups:
            free, is_satisfied = 0, False
            for place in range(steps.first_literal(id), steps.first_hint(id)):
                literal = steps.numbers[place]
                if literal != -self._pivot and not trail.is_true(-literal):
                    free = literal
                    is_satisfied = is_satisfied or trail.is_true(literal)
            if not free:
                self._choice = 0
                return trail.follow(start, end)
            if not (is_satisfied or self._choice):
                self._choice = free
        return 0
