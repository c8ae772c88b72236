"""The adder network of Warners, and of Eén and Sörensson: the sum in binary, and a comparison.

A literal joins the column of each 1 in its coefficient. An adder takes three literals of a column,
or its last two, and gives their low digit back to it and their carry to the next. At the end each
column has one digit. In the proof an adder is the equality x + y + z = 2 carry + low, and the
equalities, weighted by column, sum to "the terms equal the digits".

That is at most 14 clauses and 2 variables for each 1 in the coefficients, so it fits any
constraint. But propagation is weak: it may see nothing until most literals are set.
"""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from xortrans.deadline import heed_deadline
from xortrans.encoders.base import Sum, TooLarge
from xortrans.fresh import FreshVariables
from xortrans.problem import Term
from xortrans.writers.expression import cited, sum_of
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause, encode

#: By the number of inputs.
GATE_CLAUSES = {2: 7, 3: 14}


class Gate(NamedTuple):
    place: int
    inputs: tuple[int, ...]
    low: int
    carry: int

    def clauses(self) -> list[Clause]:
        inputs, carry = self.inputs, self.carry
        return [
            *[(-x, -y, carry) for x, y in combinations(inputs, 2)],
            *[(*all_but_one, -carry) for all_but_one in combinations(inputs, len(inputs) - 1)],
            *encode((*inputs, self.low), 0),
        ]


class Adder(Sum):
    """Gates that turn the terms into binary digits, which a few clauses compare with a bound."""

    name = "adder"
    is_reversible = True
    cost = 50

    def __init__(self, terms: Sequence[Term], low: int, high: int, limit: float) -> None:
        self._terms = terms
        self._gates: list[Gate] = []
        self._digits: list[Term] = []
        #: The digits sum to this much more than the terms.
        self._excess = 0
        #: The ids of "the digits are at most the terms", and "at least".
        self._equality: list[int] = []
        self._half = 0
        self.size = carries = 0
        places = max([a for a, _ in terms], default=0).bit_length()
        binary = [f"{a:0{places}b}" for a, _ in terms]
        heights = [column.count("1") for column in zip(*binary)]
        while heights or carries:
            height = carries + (heights.pop() if heights else 0)
            carries = height // 2
            if height:
                full, half = divmod(height - 1, 2)
                self.size += 1 + full * GATE_CLAUSES[3] + half * GATE_CLAUSES[2]
        if self.size > limit:
            raise TooLarge

    def build(self, variables: FreshVariables) -> list[Clause]:
        columns = self._columns()
        clauses: list[Clause] = []
        for place, column in enumerate(columns):
            if place + 1 == len(columns) and len(column) > 1:
                columns.append(deque())
            while len(column) > 1:
                heed_deadline()
                inputs = tuple([column.popleft() for _ in range(min(3, len(column)))])
                low, carry = variables.take(2)
                self._gates.append(Gate(place, inputs, low, carry))
                column.append(low)
                columns[place + 1].append(carry)
                clauses += self._gates[-1].clauses()
            self._digits += [(1 << place, digit) for digit in column]
        return clauses

    def at_most(self, bound: int) -> list[Clause]:
        """From the top down: no digit is 1 if it does not fit beside the higher ones that do."""
        room = bound + self._excess
        fitting: list[int] = []
        clauses = []
        for weight, digit in reversed(self._digits):
            if weight > room:
                clauses.append(tuple(dict.fromkeys([*fitting, -digit])))
            else:
                room -= weight
                fitting.append(-digit)
        return clauses

    def prove(self, out: PbWriter, variables: FreshVariables, premise: int) -> Sequence[int]:
        ids: list[int] = []
        lowers, uppers = [], []
        for gate in self._gates:
            first = out.last_id + 1
            lower, upper = out.define_digits([(1, x) for x in gate.inputs], (gate.low, gate.carry))
            ids += out.implied(gate.clauses(), range(first, upper + 1))
            lowers.append(cited(lower) * (1 << gate.place))
            uppers.append(cited(upper) * (1 << gate.place))
        if self._gates:
            self._equality += out.derive_all([sum_of(lowers), sum_of(uppers)])
        return ids

    def prove_at_most(
        self, out: PbWriter, bound: int, premise: int, unless: Clause = ()
    ) -> Sequence[int]:
        if self._equality:
            premise = out.derive(cited(premise) + self._equality[self._half])
        return out.implied([clause + unless for clause in self.at_most(bound)], [premise])

    def reversed(self) -> Adder:
        other = copy.copy(self)
        other._digits = [(weight, -digit) for weight, digit in self._digits]
        other._excess = sum([a for a, _ in self._digits]) - sum([a for a, _ in self._terms])
        other._half = 1
        return other

    def _columns(self) -> list[deque[int]]:
        places = max([a for a, _ in self._terms], default=0).bit_length()
        return [deque([x for a, x in self._terms if a >> place & 1]) for place in range(places)]


ENCODING = Adder
