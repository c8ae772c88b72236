"""Bounds on the cost, which is the objective less its constant, as clauses for the search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from xortrans.encoders.constraints import Built, Encoder
from xortrans.encoders.ledger import Premise
from xortrans.problem import Term
from xortrans.reasoning.counting.relaxation import Certificate
from xortrans.reasoning.xors.gauss import Echelon
from xortrans.solver.optimiser.parities import Parities
from xortrans.writers.expression import cited
from xortrans.writers.pb import Definition, PbWriter
from xortrans.xor import Clause, Xor


class Costs:
    """`improving` is the id of "the cost is below that of the best solution".

    The proof logs only that last solution, before all else. Its bound implies the earlier ones.
    """

    def __init__(
        self,
        terms: Sequence[Term],
        encoder: Encoder,
        parities: Parities,
        echelon: Echelon,
        improving: int,
    ) -> None:
        self._terms, self._encoder, self._parities = terms, encoder, parities
        self._built: Built | None = None
        self._built_for = self._high = -1
        self._guards: dict[int, tuple[int, Callable[[PbWriter], Definition]]] = {}
        self._relaxation: tuple[Certificate, Premise] | None = None
        self._fixed: set[Clause] = set()
        #: Every solution's cost is `least` plus a multiple of `step`. The XORs may fix its parity,
        #: as in a code whose words all have even weight. That spares the search its hardest bound.
        self.least, self.step = 0, 1
        self._parity: list[int] = []
        for parity in (0, 1):
            xor = Xor.of([x for a, x in terms if a & 1], parity)
            if (indices := echelon.express(xor)) is not None:
                self.least, self.step, self._parity = parity, 2, indices
        self._below_best = cache(lambda out: self.rounded(out, improving))

    def aligned(self, cost: int) -> int:
        """The least cost from this one on that a solution can have."""
        return cost + (self.least - cost) % self.step

    def rounded(self, out: PbWriter, bound: int) -> int:
        """Tighten a bound, upper or lower, that has the wrong parity."""
        if self.step == 1:
            return bound
        lower, upper = self._parities.halves(out, self._parity)
        return out.rounded([bound, *lower], upper, (), ())

    def price(self, certificate: Certificate, total: Premise) -> None:
        """Take the relaxation's optimum. `total` is the sum of its rows."""
        self._relaxation = certificate, total

    def limit(self, low: int, high: int) -> None:
        """From now on the cost is at most `high`, and no bound below `low` is asked for."""
        # A sum that was too large for a counter at first may fit one now.
        if self._built is None or (self._built.sum.name == "adder" and 4 * high < self._built_for):
            self._built = self._encoder.build(self._terms, low, high, self._below_best)
            self._built_for = high
        if high != self._high:
            self._encoder.bound(self._built, high, self._below_best)
            self._high = high
        self._fix(high, self._below_best)

    def guard(self, bound: int) -> int:
        """A variable that is true if the cost passes `bound`."""
        if bound not in self._guards:
            assert self._built
            [guard] = self._encoder.variables.take(1)
            defined = cache(lambda out: out.reify(self._terms, [(bound + 1, guard)])[0])
            self._guards[bound] = guard, defined
            self._encoder.bound(self._built, bound, lambda out: defined(out).converse, (guard,))
        guard, definition = self._guards[bound]
        self._fix(bound, lambda out: definition(out).converse, (guard,))
        return guard

    def above(self, out: PbWriter, bound: int, unit: int) -> int:
        """That the cost passes `bound`, from the unit clause of its guard."""
        _, definition = self._guards[bound]
        return out.derive(cited(definition(out).implication) + cited(unit) * (bound + 1))

    def _fix(self, bound: int, premise: Premise, unless: Clause = ()) -> None:
        """Rule out each literal whose reduced cost alone lifts the relaxation past `bound`."""
        if self._relaxation is None:
            return
        certificate, total = self._relaxation
        room = certificate.divisor * bound - certificate.base
        dear = [-x for a, x in certificate.weakening if a > room and (-x,) not in self._fixed]
        clauses = [(x, *unless) for x in dear if (x, *unless) not in self._fixed]
        self._fixed.update(clauses)

        def prove(out: PbWriter) -> Sequence[int]:
            reduced = out.derive(cited(total(out)) + cited(premise(out)) * certificate.divisor)
            return out.implied(clauses, [reduced])

        if clauses:
            self._encoder.ledger.add(clauses, prove)
