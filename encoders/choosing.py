"""Choose the encoding of a sum, by predicted size."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import NamedTuple

from xortrans.encoders import ENCODINGS
from xortrans.encoders.base import Sum, TooLarge
from xortrans.errors import LimitError, XortransError
from xortrans.problem import Term

#: A counter of more clauses is a burden to a solver, however well it propagates.
LARGEST_COUNTER = 1_000_000


def require_encoding(name: str) -> None:
    if name not in (names := ("auto", *ENCODINGS)):
        raise XortransError(f"unknown encoding `{name}`; choose from {', '.join(names)}")


def _type(name: str) -> type[Sum]:
    encoding: type[Sum] = import_module(f"xortrans.encoders.{name.replace('-', '_')}").ENCODING
    return encoding


class Choice(NamedTuple):
    encoding: type[Sum]
    make: Callable[[], Sum]


class Chooser:
    """Chooses the encodings of sums, all of which together may have `limit` clauses."""

    def __init__(self, name: str, limit: int) -> None:
        self._name, self._limit, self._left = name, limit, limit
        #: By a sum's bounds and coefficients, its encoding and size.
        self._chosen: dict[tuple[int, ...], tuple[type[Sum], int]] = {}

    def choose(self, terms: Sequence[Term], low: int, high: int) -> Choice:
        """Sets the clauses aside. A shape that recurs costs no work until the sum is made."""
        shape = (low, high, *[a for a, _ in terms])
        if shape in self._chosen and self._chosen[shape][1] <= self._left:
            encoding, size = self._chosen[shape]
            self._left -= size
            return Choice(encoding, lambda: encoding(terms, low, high, math.inf))
        try:
            if self._name == "auto":
                plan = self._cheapest(terms, low, high)
            else:
                plan = _type(self._name)(terms, low, high, self._left)
        except TooLarge:
            advice = "" if self._name in ("auto", "adder") else "; --encoding adder is smaller"
            name = "" if self._name == "auto" else f"{self._name} "
            raise LimitError(
                f"the {name}encoding of {len(terms):,} terms passes the limit of "
                f"{self._limit:,} clauses{advice}"
            ) from None
        self._left -= plan.size
        self._chosen[shape] = type(plan), plan.size
        return Choice(type(plan), lambda: plan)

    def _cheapest(self, terms: Sequence[Term], low: int, high: int) -> Sum:
        best = _type("adder")(terms, low, high, math.inf)
        has_weights = any(a > 1 for a, _ in terms)
        for name in ("generalized-totalizer" if has_weights else "totalizer", "sequential"):
            encoding = _type(name)
            limit = min((best.size * best.cost - 1) // encoding.cost, LARGEST_COUNTER, self._left)
            with contextlib.suppress(TooLarge):
                best = encoding(terms, low, high, limit)
        if best.size > self._left:
            raise TooLarge
        return best
