"""From inequalities to clauses, and to their proof."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from xortrans.encoders.base import Sum
from xortrans.encoders.choosing import Chooser
from xortrans.encoders.ledger import Ledger, Premise
from xortrans.errors import LimitError
from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Numbered, Term
from xortrans.progress import track
from xortrans.writers.expression import cited
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause


class Built(NamedTuple):
    """A sum whose clauses are this block of the ledger."""

    sum: Sum
    block: int


class Encoder:
    """Enters clauses in its ledger. Together they may number `limit`."""

    def __init__(self, encoding: str, variables: FreshVariables, limit: int) -> None:
        self.ledger = Ledger()
        self.variables = variables
        #: How many sums each encoding took.
        self.encodings: Counter[str] = Counter()
        self._chooser = Chooser(encoding, limit)
        self._last: tuple[Inequality, Built] | None = None

    def encode(self, inequalities: Iterable[Numbered]) -> None:
        for id, inequality in track(inequalities, "encoding"):
            try:
                self._encode(id, inequality)
            except LimitError as error:
                raise LimitError(f"at constraint {id}, {error.cause}") from None

    def build(self, terms: Sequence[Term], low: int, high: int, premise: Premise) -> Built:
        """`premise` says that the terms sum to at most `high`."""
        total = self._chooser.plan(terms, low, high)
        self.encodings[total.name] += 1
        clauses = total.build(self.variables)
        return Built(
            total,
            self.ledger.add(clauses, lambda out: total.prove(out, self.variables, premise(out))),
        )

    def bound(self, built: Built, bound: int, premise: Premise, unless: Clause = ()) -> None:
        """`premise` says that the sum is at most `bound`, or else that `unless` is true."""

        def prove(out: PbWriter) -> Sequence[int]:
            self.ledger.prove(out, built.block)
            return built.sum.prove_at_most(out, bound, premise(out), unless)

        self.ledger.add([clause + unless for clause in built.sum.at_most(bound)], prove)

    def _encode(self, id: int, stated: Inequality) -> None:
        if stated.degree <= 0:
            return
        if stated.slack < 0:
            self.ledger.add([()], lambda out: [out.add((), [id])])
            return
        last, self._last = self._last, None
        if last and last[0] == stated.reversed() and (shared := last[1].sum.reversed()):
            # The second half of an equality.
            self.bound(Built(shared, last[1].block), stated.slack, lambda _: id)
            return
        inequality, premise = _simplified(id, stated)
        if inequality.degree == 1:
            self.ledger.add([tuple([x for _, x in inequality.terms])], lambda out: [premise(out)])
            return
        # An inequality bounds the weight of its false literals.
        terms, bound = inequality.reversed()
        built = self.build(terms, bound, bound, premise)
        self.bound(built, bound, premise)
        self._last = (inequality, built)


def _simplified(id: int, inequality: Inequality) -> tuple[Inequality, Premise]:
    """The same solutions with smaller numbers."""
    terms, degree = inequality
    is_saturated = all(a <= degree for a, _ in terms)
    if not is_saturated:
        terms = tuple([(min(a, degree), x) for a, x in terms])
    if (divisor := math.gcd(*[a for a, _ in terms])) > 1:
        terms, degree = tuple([(a // divisor, x) for a, x in terms]), -(-degree // divisor)
    elif is_saturated:
        return inequality, lambda _: id
    steps = (cited(id) if is_saturated else cited(id).saturated()) // divisor
    return Inequality(terms, degree), cache(lambda out: out.derive(steps))
