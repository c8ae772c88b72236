"""The XORs of a pseudo-Boolean problem, and their clauses.

Modulo 2, any equality is an XOR of its literals with odd coefficients. If its even terms are slack,
variables that occur nowhere else and can make up any even difference, then the XOR is all that it
says, and the search never sees them. An XOR that the problem states as clauses is turned into such
an equality, as the `pb` strategy does.

Then one `pol` line proves any clause that a sum of the XORs implies: `PbWriter.rounded`.
"""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

from xortrans.encoders.ledger import Ledger
from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Numbered, Term, weight
from xortrans.progress import track
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.writers.expression import cited, sum_of
from xortrans.writers.pb import Halves, PbWriter
from xortrans.xor import Clause, Xor

#: An XOR up to this width is encoded whole. A wider one is cut into pieces of the second width.
WHOLE_WIDTH = 7
PIECE_WIDTH = 4

#: Writes an equality if need be, and returns the ids of its halves.
EqualityProof = Callable[[PbWriter], Halves]


class Parities:
    """The XORs among some inequalities, each with a way to prove it as an equality of integers.

    The search and the elimination see only `xors`. What they conclude is a sum of these, which
    `prove` turns into one step. An equality is written when a step first needs it.
    """

    def __init__(
        self, inequalities: Sequence[Numbered], objective: Sequence[Term], variables: FreshVariables
    ) -> None:
        self.xors: list[Xor] = []
        #: The ids of the inequalities that say no more than their XORs.
        self.replaced: set[int] = set()
        self._variables = variables
        self._halves: list[EqualityProof] = []
        #: The XORs that the search needs as clauses.
        self._wanted: list[int] = []
        #: The equalities that were replaced, each with its slack, the heaviest first.
        self._slack: list[tuple[Inequality, list[Term]]] = []
        occurrences = Counter(abs(x) for _, (terms, _) in inequalities for _, x in terms)
        occurrences.update(abs(x) for _, x in objective)
        for lower, upper, equality in _equalities(inequalities):
            self._take(lower, upper, equality, occurrences)
        stated = set(self.xors)
        clauses = [[x for _, x in terms] for _, (terms, degree) in inequalities if degree == 1]
        #: Whether some XOR is meant as one, and does not merely follow from a count.
        self.are_stated = bool(self._wanted)
        for xor in find_xors(Formula(clauses)):
            if xor not in stated and xor.variables:
                self._add(xor, partial(self._from_clauses, xor))
                self.are_stated |= len(xor.variables) > 2

    def encode(self, ledger: Ledger) -> None:
        for index in track(self._wanted, "encoding the XORs"):
            variables, parity = self.xors[index]
            rest, summands = deque(variables), [self._halves[index]]
            while len(rest) > (PIECE_WIDTH if len(variables) > WHOLE_WIDTH else WHOLE_WIDTH):
                piece = [rest.popleft() for _ in range(PIECE_WIDTH - 1)]
                [link] = self._variables.take(1)
                rest.append(link)
                summands.append(cache(partial(self._define, piece, link)))
                _enter(ledger, Xor((*piece, link), 0), summands[-1:])
            _enter(ledger, Xor(tuple(rest), parity), summands)

    def prove(self, out: PbWriter, indices: Sequence[int], clause: Clause) -> int:
        """A clause over the very variables of the sum of these XORs."""
        return out.rounded(*self.halves(out, indices), clause, ())

    def halves(self, out: PbWriter, indices: Sequence[int]) -> tuple[list[int], list[int]]:
        return _halves(out, [self._halves[index] for index in indices])

    def with_slack(self, true: set[int]) -> set[int]:
        """The true variables, once the slack makes each replaced equality hold."""
        true = true - {abs(x) for _, slack in self._slack for _, x in slack}
        for (terms, degree), slack in self._slack:
            missing = degree - weight(terms, true) + weight(slack, ())
            for a, x in slack:
                if (a <= missing) == (x > 0):
                    true.add(abs(x))
                if a <= missing:
                    missing -= a
        return true

    def _add(self, xor: Xor, halves: EqualityProof) -> None:
        self.xors.append(xor)
        self._halves.append(cache(halves))

    def _take(self, lower: int, upper: int, stated: Inequality, occurrences: Counter[int]) -> None:
        divisor = math.gcd(stated.degree, *[a for a, _ in stated.terms])
        terms = tuple([(a // divisor, x) for a, x in stated.terms])
        equality = Inequality(terms, stated.degree // divisor)
        xor = Xor.of([x for a, x in terms if a & 1], equality.degree)
        self._add(xor, partial(_divided, Halves(lower, upper), divisor))
        slack = sorted([(a, x) for a, x in terms if not a & 1 and occurrences[abs(x)] == 2])
        if slack and _always_fits(equality, [a for a, _ in slack]):
            self.replaced |= {lower, upper}
            self._slack.append((equality, slack[::-1]))
        elif len(xor.variables) == len(terms) or len(xor.variables) > WHOLE_WIDTH:
            return
        self._wanted.append(len(self.xors) - 1)

    def _from_clauses(self, xor: Xor, out: PbWriter) -> Halves:
        return out.equality(xor, lambda: self._variables.take(1)[0])

    def _define(self, piece: list[int], link: int, out: PbWriter) -> Halves:
        higher = self._variables.take(len(piece).bit_length() - 1)
        return out.define_digits([(1, x) for x in piece], [link, *higher])


def _equalities(inequalities: Sequence[Numbered]) -> Iterator[tuple[int, int, Inequality]]:
    """Inequalities that are each other's reverse: their ids, and the first of them."""
    waiting: dict[tuple[frozenset[Term], int], Numbered] = {}
    for id, inequality in track(inequalities, "looking for XORs"):
        terms, degree = inequality
        if terms and degree >= 0 and inequality.slack >= 0:
            if other := waiting.pop((frozenset(terms), degree), None):
                yield other[0], id, other[1]
            else:
                terms, degree = inequality.reversed()
                waiting[frozenset(terms), degree] = (id, inequality)


def _divided(equality: Halves, divisor: int, out: PbWriter) -> Halves:
    if divisor == 1:
        return equality
    return Halves(*out.derive_all([cited(id) for id in equality], divisor))


def _always_fits(equality: Inequality, slack: list[int]) -> bool:
    """Whether the slack, which ascends, can make up for any other terms of the right parity."""
    reach = 0
    for a in slack:
        if a > reach + 2:
            return False
        reach += a
    others = sum([a for a, _ in equality.terms]) - reach
    return others <= equality.degree + 1 and equality.degree <= reach + 1


def _halves(out: PbWriter, summands: Sequence[EqualityProof]) -> tuple[list[int], list[int]]:
    pairs = [summand(out) for summand in summands]
    return [lower for lower, _ in pairs], [upper for _, upper in pairs]


def _enter(ledger: Ledger, xor: Xor, summands: Sequence[EqualityProof]) -> None:
    def prove(out: PbWriter) -> list[int]:
        lower, upper = _halves(out, summands)
        if len(summands) > 1:
            lower, upper = [out.derive(sum_of(lower))], [out.derive(sum_of(upper))]
        return [out.rounded(lower, upper, clause, ()) for clause in xor.clauses()]

    ledger.add(xor.clauses(), prove)
