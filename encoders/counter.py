"""What the three unary encodings share: a tree whose nodes count the weight below them.

A node has an output for each value that its sum can take, and for the outputs u and v of its
children the clause "u and v imply u + v". Only values that matter get an output. One above the
bound is forbidden at once. One that all the other terms together cannot lift above the bound is
left out, so "at least 2 of n" is as small as "at most 2 of n". The root has no outputs.
"""

from __future__ import annotations

from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from xortrans.deadline import heed_deadline
from xortrans.encoders.base import Sum, TooLarge
from xortrans.encoders.partial_sums import PartialSum
from xortrans.encoders.values import (
    Values,
    count_least_above,
    count_within,
    least_pairs_above,
    pairs_within,
    sums_within,
)
from xortrans.fresh import FreshVariables
from xortrans.problem import Term
from xortrans.writers.expression import Expression, cited, sum_of
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause


@dataclass(eq=False, slots=True)
class Node:
    total: int
    #: Ascending. The value 0 is among them if it matters, but has no output.
    values: Values
    #: A leaf has a term, and any other node two children.
    term: Term | None = None
    children: tuple[Node, ...] = ()
    #: By value, the negated output, as a part of a clause.
    below: dict[int, Clause] = field(default_factory=dict)


class Counter(Sum):
    """A tree of nodes, each of which sums its two children. An encoding says how it is shaped."""

    def __init__(self, terms: Sequence[Term], low: int, high: int, limit: float) -> None:
        self.high, self.limit, self.size = high, limit, 0
        self.total = sum([a for a, _ in terms])
        self._room = self.total - low
        #: Children before their parents.
        self.nodes: list[Node] = []
        leaves = [self._leaf(term) for term in terms]
        padding = [Node(0, range(1), below={0: ()}) for _ in range(2 - len(leaves))]
        self.root = self.halves(leaves + padding)
        self._grow(count_least_above(*_values(self.root), high))

    @abstractmethod
    def halves(self, leaves: list[Node]) -> tuple[Node, Node]:
        """Merge two or more leaves into the root's two children."""

    def leaf_values(self, weight: int) -> Sequence[int]:
        return range(2) if weight == 1 else (0, weight)

    def merge(self, left: Node, right: Node) -> Node:
        node = Node(left.total + right.total, (), children=(left, right))
        low, high = self._least(node), self.high
        pairs = count_within(left.values, right.values, low, high)
        # Two zeros need no clause.
        has_zeros = pairs > 0 and low <= 0 == left.values[0] == right.values[0]
        self._grow(pairs - has_zeros + count_least_above(left.values, right.values, high))
        node.values = sums_within(left.values, right.values, low, high, pairs)
        if not isinstance(node.values, range):
            self._grow(len(node.values) - has_zeros - 1 if len(node.values) > 1 else 0)
        self.nodes.append(node)
        return node

    def balanced(self, leaves: list[Node]) -> tuple[Node, Node]:
        def whole(part: list[Node]) -> Node:
            return part[0] if len(part) == 1 else self.merge(*self.balanced(part))

        middle = (len(leaves) + 1) // 2
        return whole(leaves[:middle]), whole(leaves[middle:])

    def build(self, variables: FreshVariables) -> list[Clause]:
        clauses: list[Clause] = []
        for node in self.nodes:
            values = [value for value in node.values if value]
            if node.term:
                node.below = {0: (), **dict.fromkeys(values, (-node.term[1],))}
                if node.total > self.high:
                    clauses.append((-node.term[1],))
                continue
            outputs = variables.take(len(values))
            node.below = {0: (), **{value: (-y,) for value, y in zip(values, outputs)}}
            reached = {value: (y,) for value, y in zip(values, outputs)}
            left, right = (child.below for child in node.children)
            for v, us in self._pairs(node):
                heed_deadline()
                clauses += [left[u] + right[v] + reached[u + v] for u in us if u or v]
            clauses += [left[u] + right[v] for u, v in _too_much(node.children, self.high)]
            clauses += [node.below[more] + reached[less] for less, more in _steps(node)]
        return clauses

    def at_most(self, bound: int) -> list[Clause]:
        left, right = self.root
        return [left.below[u] + right.below[v] for u, v in _too_much(self.root, bound)]

    def prove(self, out: PbWriter, variables: FreshVariables, premise: int) -> Sequence[int]:
        """Each clause is the sum of two or three definitions, divided down to a clause."""
        self._sums = sums = {child: PartialSum.leaf([], [0]) for child in self.root}
        for node in self.nodes:
            if node.term:
                sums[node] = PartialSum.leaf([node.term], node.values)
            else:
                outputs = {value: -part[0] for value, part in node.below.items() if value}
                parts = [sums[child] for child in node.children]
                sums[node] = PartialSum.of(out, variables, parts, node.total, outputs)
                if 0 in node.values[:1]:
                    sums[node].add_zero(out)
        self._rewriting = sum_of([sums[node].to_digits for node in self.nodes])
        bounds = self._bounds(out, premise)
        steps: list[Expression] = []
        for node in self.nodes:
            own = sums[node]
            if node.term:
                if node in bounds:
                    steps.append(bounds[node])
                continue
            left, right = (sums[child].implied for child in node.children)
            converse = own.converse
            for v, us in self._pairs(node):
                rest = right[v] + own.from_digits
                steps += [converse[u + v] + left[u] + rest for u in us if u or v]
            pairs = _too_much(node.children, self.high)
            steps += [bounds[node] + left[u] + right[v] for u, v in pairs]
            steps += [converse[less] + own.implied[more] for less, more in _steps(node)]
        return out.derive_all(steps, self._divisor())

    def prove_at_most(
        self, out: PbWriter, bound: int, premise: int, unless: Clause = ()
    ) -> Sequence[int]:
        left, right = (self._sums[child].implied for child in self.root)
        at_most = self._rewritten(out, premise)
        pairs = _too_much(self.root, bound)
        return out.derive_all([at_most + left[u] + right[v] for u, v in pairs], self._divisor())

    def _leaf(self, term: Term) -> Node:
        weight = term[0]
        self._grow(weight > self.high)
        values = self.leaf_values(weight) if weight <= self.high else range(1)
        if values[-1] > self.limit and isinstance(values, range):
            raise TooLarge
        self.nodes.append(Node(weight, values[bisect_right(values, weight - self._room) :], term))
        return self.nodes[-1]

    def _least(self, node: Node) -> int:
        """The least value that matters."""
        return node.total - self._room + 1

    def _pairs(self, node: Node) -> Iterator[tuple[int, Values]]:
        """Each value of the right child, and those of the left that lift it to an output."""
        return pairs_within(*_values(node.children), self._least(node), self.high)

    def _grow(self, clauses: int) -> None:
        heed_deadline()
        self.size += clauses
        if self.size > self.limit:
            raise TooLarge

    def _divisor(self) -> int:
        """No coefficient reaches it, not even where digits stand for terms."""
        return 2 * self.total + 1

    def _rewritten(self, out: PbWriter, premise: int) -> Expression:
        """A bound on the terms as one on the root's children."""
        return cited(out.derive(cited(premise) + self._rewriting) if self._rewriting else premise)

    def _bounds(self, out: PbWriter, premise: int) -> dict[Node, Expression]:
        """For each node that could pass `high`, that its children or its term do not."""
        bounds: dict[Node, Expression] = {}

        def hand_down(bound: Expression, children: tuple[Node, ...]) -> None:
            for child, other in zip(children, reversed(children)):
                if child.total > self.high:
                    weakening = self._sums[other].floor + self._sums[child].from_digits
                    bounds[child] = cited(out.derive(bound + weakening))

        hand_down(self._rewritten(out, premise), self.root)
        for node in reversed(self.nodes):
            if node in bounds:
                hand_down(bounds[node], node.children)
        return bounds


def _values(children: Sequence[Node]) -> tuple[Values, Values]:
    left, right = children
    return left.values, right.values


def _too_much(children: Sequence[Node], bound: int) -> list[tuple[int, int]]:
    """`_steps` makes clauses for the other pairs that pass the bound needless."""
    return least_pairs_above(*_values(children), bound)


def _steps(node: Node) -> list[tuple[int, int]]:
    """Neighbouring outputs, of which the higher must imply the lower.

    Where the values have no gaps, the other clauses already force every output up to the sum.
    """
    if isinstance(node.values, range):
        return []
    return [(less, more) for less, more in pairwise(node.values) if less]
