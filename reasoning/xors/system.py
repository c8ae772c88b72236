"""A formula's XORs, seen from the rest of the formula."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import chain

from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.xors.gauss import Echelon, OnWork
from xortrans.xor import Clause, Xor


def _beyond(xors: Sequence[Xor], clauses: Sequence[Clause]) -> Iterator[Clause]:
    """The clauses that are not those of the XORs. Without XORs, nobody needs them."""
    if not xors:
        return
    encoded = {xor.variables: xor for xor in xors}
    for clause in track(clauses, "sorting the clauses"):
        xor = encoded.get(tuple(sorted(set(map(abs, clause)))))
        if not (xor and xor.implies(clause)):
            yield clause


class System:
    """The XORs in echelon form, with the variables that no other clause has eliminated first."""

    def __init__(
        self,
        formula: Formula,
        xors: Sequence[Xor],
        work: float = math.inf,
        also: Clause = (),
        on_work: OnWork = None,
    ) -> None:
        """The variables of `also` count as those of another clause."""
        self.xors = xors
        others = _beyond(xors, formula.clauses)
        self.shared = frozenset(map(abs, chain(also, chain.from_iterable(others))))
        self.echelon = Echelon(xors, last=self.shared, work=work, on_work=on_work)
        self.columns = [variable for variable in self.echelon.variables if variable in self.shared]

    def is_shared(self, clause: Clause) -> bool:
        return self.shared.issuperset(map(abs, clause))

    def count_shared_rows(self) -> int:
        return len(self._shared_rows())

    def shared_rows(self) -> list[Xor]:
        """The rows over shared variables alone, each with its basic variable last.

        The others can be satisfied afterwards.
        """
        return [Xor(self.echelon.variables_of(row)[::-1], row & 1) for row in self._shared_rows()]

    def _shared_rows(self) -> list[int]:
        limit = self.echelon.offset + len(self.columns)
        return [row for length, row in sorted(self.echelon.rows.items()) if length <= limit]

    def short_clauses(self) -> list[Clause]:
        """The units and equivalences in the fully reduced rows, as clauses."""
        offset = self.echelon.offset
        short = []
        first: dict[int, int] = {}
        for length, row in sorted(self.echelon.rows.items()):
            # Two basic variables are equivalent if their rows agree on all the others.
            rest = (row ^ 1 << length - 1) >> offset
            if rest.bit_count() <= 1:
                short.append(row)
            elif first.setdefault(rest, row) != row:
                short.append(row ^ first[rest])
        stated = set(self.xors)
        derived = (xor for xor in map(self.echelon.xor, short) if xor not in stated)
        return [clause for xor in derived for clause in xor.clauses()]
