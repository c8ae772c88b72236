"""The formula that a proof is checked against."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import cast

from xortrans.errors import LimitError, XortransError, amount
from xortrans.limits import MAX_LOADED_CLAUSES, MAX_VARIABLE
from xortrans.literals import highest_variable, normal_xors
from xortrans.packed import PackedClauses
from xortrans.plain import PlainCnf
from xortrans.xor import Clause, Xor

#: With fewer clauses, packing them saves less memory than Python takes to start.
PACKED_FROM = 100_000


class Formula:
    """Clauses and XORs. Checkers see it as a plain CNF, which iteration yields.

    That CNF has the clauses in order and then the XORs in their direct encoding. A wide XOR is
    first cut into a chain of ternary ones, over variables above `variables`, unless `cut` is off.

    >>> list(Formula([(1, 2)], [Xor.of([1, 2], 0)]))
    [(1, 2), (-1, 2), (1, -2)]
    """

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] = (),
        xors: Iterable[Xor] = (),
        variables: int = 0,
        *,
        cut: bool = True,
        source: str = "",
    ) -> None:
        self.clauses: list[Clause] = list(map(tuple, clauses))
        self.source = source
        too_high = LimitError(f"the formula needs variables above {MAX_VARIABLE:,}", source)
        try:
            self.xors = normal_xors(xors)
            highest = [highest_variable(self.clauses), highest_variable([x[0] for x in self.xors])]
        except OverflowError:
            raise too_high from None
        if min(highest) < 0:
            raise XortransError("0 is not a literal", source)
        self.variables = max(variables, *highest)
        self.plain = PlainCnf(self.clauses, self.xors, self.variables, cut)
        if self.plain.top > MAX_VARIABLE:
            raise too_high

    def __iter__(self) -> Iterator[Clause]:
        return iter(self.plain)

    def clause(self, id: int) -> Clause:
        """The plain CNF's clause with this id, counted from 1."""
        return self.plain.clause(id)

    @property
    def cnf_variables(self) -> int:
        """The highest variable of the plain CNF."""
        return self.plain.top

    @property
    def cnf_clauses(self) -> int:
        """The length of the plain CNF."""
        return self.plain.size


def pack(formula: Formula) -> None:
    """Save memory on a long formula that no user holds, and whose clauses are mostly left alone."""
    if len(formula.clauses) >= PACKED_FROM:
        formula.clauses = cast(list[Clause], PackedClauses(formula.clauses))
        formula.plain = PlainCnf(formula.clauses, formula.xors, formula.variables, cut=True)


def require_loadable(formula: Formula, purpose: str, limit: int = MAX_LOADED_CLAUSES) -> None:
    """Refuse to spell out a formula whose XORs have too many clauses."""
    if formula.cnf_clauses > max(limit, len(formula.clauses)):
        raise LimitError(
            f"the formula has {amount(formula.cnf_clauses)} clauses, past the limit of "
            f"{limit:,} for {purpose} it",
            formula.source,
        )
