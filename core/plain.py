"""A formula as checkers see it: numbered clauses, with the XORs spelt out."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from xortrans.xor import Clause, Xor, clause_count, ruling_out, violation

if TYPE_CHECKING:
    from xortrans.reasoning.xors.extraction import ClauseIndex

#: An `x` line up to this width is encoded whole, and a wider one is cut.
UNCUT_WIDTH = 4


class PlainCnf:
    """The model behind the public `Formula`.

    The encodings are never stored: one wide premise has millions of clauses.
    """

    def __init__(
        self, clauses: Sequence[Clause], xors: Sequence[Xor], variables: int, cut: bool
    ) -> None:
        self._clauses = clauses
        self._given = [xor.variables for xor in xors]
        #: The highest variable before the cutting, and after it.
        self.variables = self.top = max(variables, max(map(abs, self.literals()), default=0))
        self.size = len(clauses)
        #: Made when a stage first looks for XORs.
        self.index: ClauseIndex | None = None
        self._encoded: list[Xor] = []
        self._starts: list[int] = []
        self._links: dict[Xor, list[Xor]] = {}
        self._first_id: dict[Xor, int] = {}
        for xor in xors:
            for link in self._cut(xor) if cut and len(xor.variables) > UNCUT_WIDTH else (xor,):
                self._encoded.append(link)
                self._starts.append(self.size + 1)
                self._first_id.setdefault(link, self.size + 1)
                self.size += clause_count(len(link.variables), link.parity)

    def literals(self) -> Iterator[int]:
        """Those of the clauses and the XORs as they were given."""
        return chain.from_iterable(chain(self._clauses, self._given))

    @cached_property
    def used(self) -> set[int]:
        return set(map(abs, set(self.literals())))

    def __iter__(self) -> Iterator[Clause]:
        yield from self._clauses
        for xor in self._encoded:
            yield from xor.clauses()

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
        return self._links.get(xor)

    def _cut(self, xor: Xor) -> list[Xor]:
        carry, *middle, before_last, last = xor.variables
        links = []
        for variable in middle:
            self.top += 1
            links.append(Xor.of((carry, variable, self.top), 0))
            carry = self.top
        links.append(Xor.of((carry, before_last, last), xor.parity))
        self._links.setdefault(xor, links)
        return links
