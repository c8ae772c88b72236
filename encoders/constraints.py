"""From inequalities to clauses, and to their proof."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from xortrans.encoders.base import Sum
from xortrans.encoders.choosing import Choice, Chooser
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


class _Planned(NamedTuple):
    inequality: Inequality
    premise: Premise
    #: None for a clause.
    choice: Choice | None = None
    #: Of an equality, whose first half has the same sum.
    is_second_half: bool = False


class Encoder:
    """Turns inequalities and sums into clauses, and enters each in its ledger with its proof.

    Together the sums may have `limit` clauses.
    """

    def __init__(self, encoding: str, variables: FreshVariables, limit: int) -> None:
        self.ledger = Ledger()
        self.variables = variables
        #: How many sums each encoding took.
        self.encodings: Counter[str] = Counter()
        self._chooser = Chooser(encoding, limit)

    def encode(self, inequalities: Iterable[Numbered]) -> None:
        """All are planned first, so that too many clauses are refused before any is made."""
        plans: list[_Planned] = []
        for id, inequality in track(inequalities, "planning the encoding"):
            try:
                if inequality.degree > 0:
                    plans.append(self._plan(id, inequality, plans[-1] if plans else None))
            except LimitError as error:
                raise LimitError(f"at constraint {id}, {error.cause}") from None
        built: Built | None = None
        for inequality, premise, choice, is_second_half in track(plans, "encoding"):
            if choice is None:
                self._enter_clause(inequality, premise)
            elif built and is_second_half:
                self.bound(Built(built.sum.reversed(), built.block), inequality.slack, premise)
            else:
                built = self._build(choice, premise)
                self.bound(built, inequality.slack, premise)

    def build(self, terms: Sequence[Term], low: int, high: int, premise: Premise) -> Built:
        """`premise` says that the terms sum to at most `high`."""
        return self._build(self._chooser.choose(terms, low, high), premise)

    def bound(self, built: Built, bound: int, premise: Premise, unless: Clause = ()) -> None:
        """`premise` says that the sum is at most `bound`, or else that `unless` is true."""

        def prove(out: PbWriter) -> Sequence[int]:
            self.ledger.prove(out, built.block)
            return built.sum.prove_at_most(out, bound, premise(out), unless)

        self.ledger.add([clause + unless for clause in built.sum.at_most(bound)], prove)

    def _plan(self, id: int, stated: Inequality, last: _Planned | None) -> _Planned:
        if stated.slack < 0:
            return _Planned(Inequality((), 1), lambda out: out.add((), [id]))
        first = last.choice if last and not last.is_second_half else None
        if last and first and first.encoding.is_reversible and last.inequality == stated.reversed():
            return _Planned(stated, lambda _: id, first, True)
        inequality, premise = simplified(id, stated)
        if inequality.degree == 1:
            return _Planned(inequality, premise)
        # An inequality bounds the weight of its false literals.
        terms, bound = inequality.reversed()
        return _Planned(inequality, premise, self._chooser.choose(terms, bound, bound))

    def _enter_clause(self, inequality: Inequality, premise: Premise) -> None:
        self.ledger.add([tuple([x for _, x in inequality.terms])], lambda out: [premise(out)])

    def _build(self, choice: Choice, premise: Premise) -> Built:
        total = choice.make()
        self.encodings[total.name] += 1
        clauses = total.build(self.variables)
        block = self.ledger.add(clauses, lambda out: total.prove(out, self.variables, premise(out)))
        return Built(total, block)


def simplified(id: int, inequality: Inequality) -> tuple[Inequality, Premise]:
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
