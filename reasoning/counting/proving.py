"""Refute a formula by the cardinality constraints in its clauses, in cutting planes.

Each constraint is built up by one step. If some literals sum to at least d, and to d + 1 unless a
guard is true, then with the guard they sum to d + 1: add d times the first to the second, and
divide by d + 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, combinations

from xortrans import budgets
from xortrans.errors import warn
from xortrans.formula import Formula
from xortrans.problem import Numbered, Term
from xortrans.progress import track
from xortrans.proof import Reference
from xortrans.reasoning.counting.argument import Argument, Fact, argue, is_promising
from xortrans.reasoning.counting.cardinality import Count, Ladder
from xortrans.reasoning.counting.relaxation import Certificate
from xortrans.writers.base import Writer
from xortrans.writers.expression import Expression, axioms, cited, sum_of, unit_axioms
from xortrans.writers.opening import Ending
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause


def refute_by_counting(formula: Formula, may_write: bool) -> Ending | None:
    """Only VeriPB 3 `may_write` such a refutation. None leaves the formula to the search."""
    clauses = formula.clauses
    if not (may_write or len(clauses) <= budgets.CLAUSES_FOR_ADVICE) or not is_promising(formula):
        return None
    argument = argue(
        enumerate(clauses, 1), budgets.RELAXATION if may_write else budgets.RELAXATION_FOR_ADVICE
    )
    if argument is None:
        return None
    if not may_write:
        cause = "counting refutes this at once, with --to pb in version 3; the search may take long"
        warn(cause, formula.source)
        return None

    def write(out: Writer, clause_id: Callable[[Reference], int]) -> None:
        assert isinstance(out, PbWriter)
        write_argument(out, argument, lambda number: clause_id(-number))

    return write


def argue_about(inequalities: Sequence[Numbered], cost: Sequence[Term]) -> Argument | None:
    """The same for a pseudo-Boolean problem, where it may also bound the cost."""
    clauses, others = [], []
    for id, inequality in inequalities:
        if inequality.degree == 1 and all(a == 1 for a, _ in inequality.terms):
            clauses.append((id, tuple([x for _, x in inequality.terms])))
        elif inequality.degree > 0:
            others.append((id, inequality))
    return argue(clauses, budgets.RELAXATION, others, cost)


def write_argument(out: PbWriter, argument: Argument, id_of: Callable[[int], int] = int) -> int:
    """Returns the id of the rows' sum. `id_of` gives a clause's id by its number."""
    facts = _FactWriter(out, argument.clauses, id_of)
    certificate = argument.certificate
    if certificate is None:
        ids = list(map(facts.prove, argument.facts))
        return out.rounded(ids[::2], ids[1::2], (), ())
    return write_sum(out, certificate, lambda place: facts.prove(argument.facts[place]))


def write_sum(out: PbWriter, certificate: Certificate, prove: Callable[[int], int]) -> int:
    """`prove` gives the id of an inequality by its place."""
    out.expect_magnitude(certificate.magnitude)
    factors = track(certificate.factors.items(), "proving the counts")
    total = sum_of([cited(prove(place)) * factor for place, factor in factors])
    return out.derive(total) if total else out.propagated([], 0)


def write_bound(out: PbWriter, certificate: Certificate, total: int) -> int:
    """The bound on the cost, from the id of the rows' sum."""
    return out.derive((cited(total) + axioms(certificate.weakening)) // certificate.divisor)


class _FactWriter:
    """Proves a fact of an argument from the clauses, in one line however many counts it sums."""

    def __init__(
        self, out: PbWriter, clauses: Mapping[Clause, int], id_of: Callable[[int], int]
    ) -> None:
        self._out, self._clauses, self._id_of = out, clauses, id_of
        self._derived: dict[Clause, int] = {}

    def prove(self, fact: Fact) -> int:
        if fact.counts:
            return self._out.derive(sum_of(map(self._count, fact.counts)))
        return fact.id or self._clause(fact.clause)

    def _count(self, count: Count) -> Expression:
        if not isinstance(count, Ladder):
            return self._subsets(count.literals, count.width, ())
        lacking = set(count.literals).difference(chain(*count.plain, [count.guard]))
        plain = self._sum(count.plain) + unit_axioms(sorted(lacking))
        return _strengthened(plain, len(count.plain), self._sum(count.guarded))

    def _subsets(self, literals: Clause, width: int, guards: Clause) -> Expression:
        """That all but `width` - 1 of the literals are true, unless a guard is.

        The guards follow the literals in order, and each gets the degree as its coefficient.
        """
        if width == 1:
            return self._sum([(x, *guards) for x in literals])
        if len(literals) == width:
            return cited(self._clause(literals + guards))
        count = self._sum([c + guards for c in combinations(literals[: width + 1], width)]) // width
        for end in range(width + 1, len(literals)):
            guarded = self._subsets(literals[:end], width - 1, (literals[end], *guards))
            count = _strengthened(count, end - width + 1, guarded)
        return count

    def _sum(self, clauses: Iterable[Clause]) -> Expression:
        return sum_of(map(self._clause, clauses))

    def _clause(self, clause: Clause) -> int:
        if number := self._clauses.get(clause):
            return self._id_of(number)
        if clause not in self._derived:
            self._derived[clause] = self._out.add(clause)
        return self._derived[clause]


def _strengthened(plain: Expression, degree: int, guarded: Expression) -> Expression:
    return (plain * degree + guarded) // (degree + 1)
