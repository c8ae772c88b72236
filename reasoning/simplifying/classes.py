"""Classes of equivalent literals, each with one representative, and the reasons for them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.xor import Clause, Xor

#: The literal that is always true. It is in no clause: its class is that of the units.
TRUE = 1 << 40
#: A longer chain of equivalences becomes a lemma of its own.
LONGEST_REASON = 8


class Classes:
    """A union-find. The representative is the variable that comes first in the circuit."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        #: Where each gate's output stands in the circuit. An input stands at 0.
        self.places: dict[int, float] = {TRUE: -math.inf}
        #: The variables that are no longer representatives, in the order of their merging.
        self.merged: list[int] = []
        #: For each of them, a literal that it equals.
        self.parents: dict[int, int] = {}
        self._reasons: dict[int, Support] = {}

    def find(self, literal: int, support: list[int]) -> int:
        """Its representative. The clauses that show their equivalence are added to `support`."""
        variable = abs(literal)
        if variable not in self.parents:
            return literal
        if abs(self.parents[variable]) in self.parents:
            self._shorten(variable)
        support += self._reasons[variable]
        return self.parents[variable] if literal > 0 else -self.parents[variable]

    def are_equal(self, first: int, second: int) -> bool:
        return self.find(first, []) == self.find(second, [])

    def merge(self, first: int, second: int, support: Support, splits: Sequence[int] = ()) -> None:
        """The support implies that the literals are equal. May raise `Refutation`."""
        support = list(support)
        first, second = self.find(first, support), self.find(second, support)
        if first == second:
            return
        if first == -second:
            raise self._journal.refute(support)
        if self.place(first) < self.place(second):
            first, second = second, first
        variable, parent = abs(first), second if first > 0 else -second
        self.parents[variable] = parent
        self._reasons[variable] = self._journal.derive(_equal(variable, parent), support, splits)
        self.merged.append(variable)

    def settle(self, xor: Xor, support: Support, splits: Sequence[int] = ()) -> None:
        """Likewise for an XOR of at most two variables."""
        first, second, *_ = *xor.variables, -TRUE, -TRUE
        self.merge(first, -second if xor.parity else second, support, splits)

    def sum_of(self, literals: Sequence[int], support: list[int]) -> Xor:
        """That the literals sum to 0, over their representatives."""
        xor = Xor.of([self.find(literal, support) for literal in literals], 0)
        if xor.variables and xor.variables[-1] == TRUE:
            return Xor(xor.variables[:-1], xor.parity ^ 1)
        return xor

    def place(self, literal: int) -> tuple[float, int]:
        return self.places.get(abs(literal), 0), abs(literal)

    def _shorten(self, variable: int) -> None:
        path = [variable]
        while abs(self.parents[path[-1]]) in self.parents:
            path.append(abs(self.parents[path[-1]]))
        for own in reversed(path[:-1]):
            parent = self.parents[own]
            root = self.parents[parent] if parent > 0 else -self.parents[-parent]
            reason: Support = [*self._reasons[own], *self._reasons[abs(parent)]]
            if len(reason) > LONGEST_REASON:
                reason = self._journal.derive(_equal(own, root), reason)
            self.parents[own], self._reasons[own] = root, reason


def _equal(variable: int, literal: int) -> list[Clause]:
    if abs(literal) == TRUE:
        return [(variable if literal > 0 else -variable,)]
    return [(-variable, literal), (variable, -literal)]
