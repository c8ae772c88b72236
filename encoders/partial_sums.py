"""The definitions of a counter's outputs.

An output is defined as "the terms below this node sum to at least my value". Written out, that
would make the proof of a long constraint many times longer than its clauses. So a sum that has
grown long is set equal to its binary digits, new variables that only the proof has, and these
stand for it from there on.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xortrans.fresh import FreshVariables
from xortrans.problem import Term
from xortrans.writers.expression import EMPTY, Expression, axioms, cited
from xortrans.writers.pb import PbWriter, Spelling

#: A sum of up to this many terms is never replaced by its digits.
SHORT_SUM = 12


@dataclass(slots=True)
class PartialSum:
    """The terms below a node of a counter, and the facts about them that a step can add."""

    terms: list[Term]
    spelling: Spelling
    #: The terms sum to at least 0.
    floor: Expression
    #: The terms sum to at most the weight of the leaves. Digits could spell more.
    ceiling: Expression
    #: By value: its output implies that the terms reach it.
    implied: dict[int, Expression] = field(default_factory=dict)
    #: By value: if they reach it, its output is true.
    converse: dict[int, Expression] = field(default_factory=dict)
    #: The two halves of the equality with the children's terms, if `terms` are their digits.
    #: They turn an upper bound on those into one on these, and back.
    to_digits: Expression = EMPTY
    from_digits: Expression = EMPTY

    @classmethod
    def leaf(cls, terms: list[Term], values: Sequence[int]) -> PartialSum:
        """A literal is its own output: a clause keeps it, unless an axiom cancels it."""
        floor, ceiling = axioms(terms), axioms([(a, -x) for a, x in terms])
        implied = {value: EMPTY if value else floor for value in values}
        return cls(terms, Spelling.of(terms), floor, ceiling, implied)

    @classmethod
    def of(
        cls,
        out: PbWriter,
        variables: FreshVariables,
        parts: Sequence[PartialSum],
        total: int,
        outputs: Mapping[int, int],
    ) -> PartialSum:
        """Define the outputs, which are given by value, of the sum of two parts."""
        left, right = parts
        whole = cls(
            left.terms + right.terms,
            left.spelling.plus(right.spelling),
            left.floor + right.floor,
            left.ceiling + right.ceiling,
        )
        places = total.bit_length()
        # Digits take two lines a place, once, and shorten two lines an output, at every node.
        saved = len(whole.terms) - places
        if (
            len(whole.terms) > SHORT_SUM
            and saved * abs(saved) * len(outputs or [0]) > 4 * places**2
        ):
            whole._shorten(out, variables.take(places), total)
        for value, definition in zip(outputs, out.reify(whole.spelling, outputs.items())):
            whole.implied[value] = cited(definition.implication)
            whole.converse[value] = cited(definition.converse)
        return whole

    def add_zero(self, out: PbWriter) -> None:
        """The value 0 has no output: the terms always reach it."""
        self.implied[0] = cited(out.derive(self.floor))

    def _shorten(self, out: PbWriter, digits: range, total: int) -> None:
        most = 2 ** len(digits) - 1
        if self.spelling.total > most:
            # The definition of the top digit needs this very bound. x + ~x >= 0 loosens by one.
            x = self.terms[0][1]
            loosening = axioms([(1, x), (1, -x)]) * (most - total) if most > total else EMPTY
            out.derive(self.ceiling + loosening)
        self.to_digits, self.from_digits = map(cited, out.define_digits(self.terms, digits))
        self.terms = [(1 << place, digit) for place, digit in enumerate(digits)]
        self.spelling, self.floor = Spelling.of(self.terms), axioms(self.terms)
        self.ceiling = cited(out.derive(self.to_digits + self.ceiling))
