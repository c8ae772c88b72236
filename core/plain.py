"""A formula as checkers see it: numbered clauses, with the XORs spelt out."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain
from operator import itemgetter
from typing import Any

from xortrans.literals import has_variables
from xortrans.xor import CONTRADICTION, Clause, Xor, clause_count, ruling_out, violation

#: An `x` line up to this width is encoded whole, and a wider one is cut.
UNCUT_WIDTH = 4
#: Tables over this many variables cost little, even if few are used.
FEW_VARIABLES = 50_000


class PlainCnf:
    """The model behind the public `Formula`.

    The encodings are never stored: one wide premise has millions of clauses. Its size is counted
    first, and XORs are cut only when asked for, so that a limit can be tested before that work.
    """

    def __init__(
        self, clauses: Sequence[Clause], xors: Sequence[Xor], variables: int, cut: bool
    ) -> None:
        self._clauses = clauses
        self._xors = xors
        self._cuts = cut
        #: The highest variable before the cutting, and after it.
        self.variables = self.top = variables
        self.size = len(clauses)
        #: The index of the clauses that a stage keeps here once it has looked for XORs.
        self.index: Any = None
        for width, count in Counter(map(len, map(itemgetter(0), xors))).items():
            if self._is_cut(width):
                self.top += count * (width - 3)
                self.size += count * (width - 2) * clause_count(3)
            else:
                self.size += count * clause_count(width) if width else xors.count(CONTRADICTION)

    def literals(self) -> Iterator[int]:
        """Those of the clauses and the XORs as they were given."""
        return chain.from_iterable(chain(self._clauses, [xor.variables for xor in self._xors]))

    @cached_property
    def used(self) -> set[int]:
        return set(map(abs, set(self.literals())))

    @cached_property
    def is_sparse(self) -> bool:
        """Whether a table over all numbers up to `top` would be mostly waste."""
        if self.variables <= FEW_VARIABLES:
            return False
        lists = [*self._clauses, *[xor.variables for xor in self._xors]]
        return not has_variables(lists, self.variables // 4, self.variables)

    def __iter__(self) -> Iterator[Clause]:
        return chain(self._clauses, chain.from_iterable(map(Xor.clauses, self._encoded)))

    def clause(self, id: int) -> Clause:
        if id <= len(self._clauses):
            return self._clauses[id - 1]
        place = bisect_right(self._starts, id) - 1
        variables, parity = self._encoded[place]
        return ruling_out(variables, violation(id - self._starts[place], parity))

    def ids_of(self, xor: Xor) -> range | None:
        """Where the clauses of `xor` are, if it is one of the formula's XORs or a link of one."""
        first = self._first_id.get(xor)
        if first is None:
            return None
        return range(first, first + clause_count(len(xor.variables), xor.parity))

    def links_of(self, xor: Xor) -> list[Xor] | None:
        """The short XORs that `xor` was cut into, if it was."""
        top = self._top_before.get(xor)
        return None if top is None else _links(xor, top)

    def _is_cut(self, width: int) -> bool:
        return self._cuts and width > UNCUT_WIDTH

    def _with_tops(self) -> Iterator[tuple[Xor, int | None]]:
        """Each XOR, and if it is cut, the highest variable before its links' own."""
        top = self.variables
        for xor in self._xors:
            if self._is_cut(len(xor.variables)):
                yield xor, top
                top += len(xor.variables) - 3
            else:
                yield xor, None

    @cached_property
    def _top_before(self) -> dict[Xor, int]:
        if self.top == self.variables:
            return {}
        return {xor: top for xor, top in reversed(list(self._with_tops())) if top is not None}

    @cached_property
    def _encoded(self) -> Sequence[Xor]:
        """The XORs whose clauses follow the given ones."""
        if self.top == self.variables:
            return self._xors
        parts = ([xor] if top is None else _links(xor, top) for xor, top in self._with_tops())
        return list(chain.from_iterable(parts))

    @cached_property
    def _starts(self) -> list[int]:
        counts = (clause_count(len(variables), parity) for variables, parity in self._encoded)
        return list(accumulate(counts, initial=len(self._clauses) + 1))[:-1]

    @cached_property
    def _first_id(self) -> dict[Xor, int]:
        return dict(zip(reversed(self._encoded), reversed(self._starts)))


def _links(xor: Xor, top: int) -> list[Xor]:
    """A chain of ternary XORs, joined by the variables after `top`."""
    carry, *middle, before_last, last = xor.variables
    links = []
    for fresh, variable in enumerate(middle, top + 1):
        links.append(Xor.of((carry, variable, fresh), 0))
        carry = fresh
    return [*links, Xor.of((carry, before_last, last), xor.parity)]
