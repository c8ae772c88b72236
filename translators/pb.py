"""Gocht and Nordström, "Certifying Parity Reasoning Efficiently Using Pseudo-Boolean Proofs".

An XOR is an equality over the integers: its literals sum to 1 + 2B, where B is any sum of other
variables. Then adding XORs is adding equalities, two `pol` lines whatever the width. A clause is
one more: literal axioms make all coefficients even, so that division rounds the bound up.

For a premise, B is the binary digits of the sum, each defined by two `red` lines. A case tree over
the premise's clauses shows that the lowest digit is 0, in as many lines as it has clauses.
"""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.proof import Rule
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.translators.planning.measures import clause_steps, kept_widths, widths
from xortrans.translators.planning.regrouping import regroup
from xortrans.translators.planning.task import Task, inlined
from xortrans.translators.strategy import Strategy, whole_length
from xortrans.writers.base import Writer
from xortrans.writers.expression import EMPTY, Expression, cited, sum_of
from xortrans.writers.pb import Halves, PbWriter
from xortrans.xor import NOTHING, Clause, Xor, clause_count


class Equality:
    """The ids of the two halves, and their spelling, since most are cited often.

    The XOR 0 = 0 has no halves.
    """

    def __init__(self, lower: int = 0, upper: int = 0, premise: Piece | None = None) -> None:
        self.ids = (lower, upper) if lower else ()
        self.lower, self.upper = (cited(lower), cited(upper)) if lower else (EMPTY, EMPTY)
        self.premise = premise


class Pb(Strategy[Equality]):
    name = "pb"
    only_format = "pb"

    def __init__(self, writer: Writer, task: Task) -> None:
        super().__init__(writer, task)
        assert isinstance(writer, PbWriter)
        self.out = writer
        # A premise comes as clauses, which stay until it is released.
        self._premises = Prover(writer, self.variables, task.refutation)
        if task.no_new_variables:
            self.variables.refusal = "cutting planes need new variables for the digits of a sum"

    @classmethod
    def plan(cls, task: Task) -> Task:
        # A reused sum saves little here, and makes the coefficients grow.
        return regroup(task, share=False)

    @classmethod
    def estimate(cls, task: Task) -> int:
        premises = [width for width in widths(task, Rule.GIVEN) if width > 2]
        return (
            whole_length(premises + kept_widths(task))
            + sum(2 * width.bit_length() + 1 for width in premises + widths(task, Rule.DEF))
            + 2 * inlined(task).count_of(Rule.ADD)
            + clause_steps(task)
        )

    @classmethod
    def is_quick_to_count(cls, task: Task) -> bool:
        return cls.estimate(cls.plan(task)) <= 1_000_000

    @classmethod
    def counter(cls, task: Task) -> Writer:
        return PbWriter(None, task.formula.cnf_clauses)

    def premise(self, xor: Xor, piece: Piece, whole: bool) -> Equality:
        piece = self._premises.add([piece]) if whole else piece
        if xor == NOTHING:
            return Equality()
        lower, upper = self.out.equality(xor, self.variables.take)
        return Equality(lower, upper, piece)

    def define(self, xor: Xor, variable: int, whole: bool) -> Equality:
        """The defined variable is the lowest digit of the others' sum."""
        first = self.out.last_id + 1
        inputs = [other for other in xor.variables if other != variable]
        lower, upper = self._digits(inputs, -variable if xor.parity else variable)
        self.out.delete(range(first, lower))
        return self._finished(Equality(lower, upper), xor, whole)

    def add(self, operands: Sequence[Equality], xor: Xor, whole: bool) -> Equality:
        if xor == NOTHING:
            return Equality()
        lower, upper = [self.out.derive(sum_of(half)) for half in _halves(operands)]
        return self._finished(Equality(lower, upper), xor, whole)

    def imply(self, operands: Sequence[Equality], xor: Xor, clause: Clause) -> int:
        lower, upper = _halves(operands)
        if len(clause) == len(xor.variables):
            return self.out.rounded(lower, upper, clause, ())
        variables = set(xor.variables)
        evening = tuple(literal for literal in clause if abs(literal) in variables)
        weakening = tuple(literal for literal in clause if abs(literal) not in variables)
        return self.out.rounded(lower, upper, evening, weakening)

    def release(self, value: Equality) -> None:
        self.out.delete(value.ids)
        if value.premise:
            self._premises.release([value.premise])

    def pin(self, value: Equality) -> None:
        if value.premise:
            self._premises.hold([value.premise])

    def _digits(self, literals: Sequence[int], lowest: int) -> Halves:
        """Define the binary digits of the literals' sum."""
        higher = [self.variables.take() for _ in range(len(literals).bit_length() - 1)]
        return self.out.define_digits([(1, x) for x in literals], [lowest, *reversed(higher)])

    def _finished(self, equality: Equality, xor: Xor, whole: bool) -> Equality:
        if whole:
            self.out.expect(clause_count(len(xor.variables)))
            for clause in xor.clauses():
                self.imply([equality], xor, clause)
        return equality


def _halves(operands: Sequence[Equality]) -> tuple[list[Expression], list[Expression]]:
    lower, upper = [], []
    for operand in operands:
        lower.append(operand.lower)
        upper.append(operand.upper)
    return lower, upper


STRATEGY = Pb
