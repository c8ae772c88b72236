"""Make products distribute, so that multipliers over GF(2) become linear.

u & (v + w) is the XOR of the gates u & v and u & w. Where those are missing they are defined. In
the end each product is a sum of monomials, which are ANDs of variables that are no sums.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence

from xortrans import budgets
from xortrans.progress import track
from xortrans.reasoning.simplifying.classes import TRUE
from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.reasoning.simplifying.node import (
    ALL,
    AND,
    COLUMNS,
    COVER,
    TABLE_WIDTH,
    XOR,
    Node,
    in_order,
    monomials,
)
from xortrans.reasoning.simplifying.triples import Triples
from xortrans.xor import Clause

#: No degree is counted beyond this.
HIGH_DEGREE = 99
#: A gate with more monomials would be an XOR of too many clauses.
MOST_TERMS = 8


def _is_product(node: Node) -> bool:
    return node.kind == AND and len(node.inputs) == 2 and abs(node.output) != TRUE


def distribute_in_place(nodes: Sequence[Node], triples: Triples) -> None:
    """Add the triples of products that the circuit has itself."""
    by_factor: defaultdict[int, dict[int, Node]] = defaultdict(dict)
    for node in nodes:
        if _is_product(node):
            a, b = node.inputs
            by_factor[a][b] = by_factor[b][a] = node
    found = []
    for products in track([p for p in by_factor.values() if len(p) > 2], "distributing"):
        for u, whole in products.items():
            for v, w in triples.thirds.get(abs(u), {}).items():
                if not abs(u) < v < abs(w):
                    continue
                w = w if u > 0 else -w
                for x, y in ((v, w), (-v, -w)):
                    if x in products and y in products:
                        parts = whole, products[x], products[y]
                        support = [id for part in parts for id in part.support]
                        found.append((parts, [*triples.support(abs(u), v), *support]))
    for parts, support in found:
        triples.add([part.output for part in parts], support)


class Expansion:
    """Finds `sums`: for each product of up to this degree, the XOR that breaks it down.

    All literals here are false when the circuit's inputs are, so that no sum has a constant.
    """

    def __init__(self, journal: Journal, nodes: Sequence[Node], degree: int) -> None:
        self.sums: list[Node] = []
        self._journal = journal
        self._at_zero: defaultdict[int, int] = defaultdict(int)
        self._degrees: dict[int, int] = {}
        self._terms: dict[int, tuple[list[int], Support]] = {}
        self._products: dict[frozenset[int], Node] = {}
        self._monomials: dict[int, tuple[frozenset[int], Support]] = {}
        self._by_factors: dict[frozenset[int], int] = {}
        self._waiting: list[Node] = []
        self._expanded: set[int] = set()
        by_output = {abs(node.output): node for node in reversed(nodes)}
        by_output.pop(TRUE, None)
        definitions, _ = in_order(by_output, reversed(by_output))
        self._definitions = {abs(node.output): node for node in definitions}
        for node in track(definitions, "expanding the products"):
            self._survey(node)
        others = [node for node in nodes if self._definitions.get(abs(node.output)) is not node]
        roots, violated = self._suspects(definitions, others, degree)
        cones = in_order(self._definitions, roots)[0] + violated
        most = budgets.PRODUCTS + budgets.PRODUCTS_PER_GATE * len(cones)
        for node in track([node for node in cones if node.kind != XOR], "expanding the products"):
            self._take(node)
            while self._waiting:
                self._expand(self._waiting.pop())
                if len(self.sums) > most:
                    budgets.ran_out("PRODUCTS")
                    self.sums = []
                    return

    def _suspects(
        self, definitions: Sequence[Node], others: Sequence[Node], degree: int
    ) -> tuple[list[int], list[Node]]:
        """Variables that equal another on random inputs, and constraints that fail on all of them.

        At a low degree that is no chance. Nothing else is worth expanding.
        """
        chance = random.Random(0)
        tables: defaultdict[int, int] = defaultdict(lambda: chance.getrandbits(ALL.bit_length()))
        tables[TRUE] = ALL
        for node in track(definitions, "simulating"):
            tables[abs(node.output)] = node.value(tables)
        violated = [
            node
            for node in others
            if node.value(tables) ^ tables[abs(node.output)] == ALL
            and max(map(self._degree, (node.output, *node.inputs))) <= degree
        ]
        classes: defaultdict[int, list[int]] = defaultdict(list)
        for variable, table in tables.items():
            if self._degree(variable) <= degree:
                classes[min(table, ALL ^ table)].append(variable)
        twins = [variable for twins in classes.values() if len(twins) > 1 for variable in twins]
        return twins + [abs(x) for n in violated for x in (n.output, *n.inputs)], violated

    def _degree(self, literal: int) -> int:
        return self._degrees.get(abs(literal), 1)

    def _plain(self, literal: int) -> int:
        return -abs(literal) if self._at_zero[abs(literal)] == ALL else abs(literal)

    def _survey(self, node: Node) -> None:
        variable = abs(node.output)
        self._at_zero[variable] = node.value(self._at_zero)
        degrees = list(map(self._degree, node.inputs))
        if node.kind == COVER:
            degrees = [sum(map(self._degree, factors)) for factors in self._polynomial(node)]
        self._degrees[variable] = min(
            HIGH_DEGREE, sum(degrees) if node.kind == AND else max(degrees)
        )
        if node.kind == XOR:
            self._terms[self._plain(variable)] = list(map(self._plain, node.inputs)), node.support
        elif _is_product(node) and all(x == self._plain(x) for x in node.inputs):
            self._products[frozenset(node.inputs)] = node

    def _polynomial(self, node: Node) -> list[Clause]:
        """That of the output's variable, in plain literals."""
        if len(node.inputs) > TABLE_WIDTH:
            return [node.inputs]
        factors = list(map(self._plain, node.inputs))
        tables = {abs(x): column if x > 0 else ALL ^ column for x, column in zip(factors, COLUMNS)}
        return monomials(node.value(tables), factors)

    def _take(self, node: Node) -> None:
        if self._products.get(frozenset(node.inputs)) is node:
            self._product(*node.inputs)
            return
        polynomial, variable = self._polynomial(node), abs(node.output)
        if variable == TRUE or len(polynomial) > MOST_TERMS or any(len(m) > 3 for m in polynomial):
            return
        terms, support = [], list(node.support)
        for first, *others in filter(None, polynomial):
            for factor in others:
                product = self._product(first, factor)
                first = product.output
                support += product.support
            terms.append(first)
        is_definition = self._definitions.get(variable) is node
        state = self._break_down if is_definition else self._state
        state(-variable if () in polynomial else variable, terms, support)

    def _product(self, u: int, v: int) -> Node:
        if u == v:
            return Node(AND, u, (u,), ())
        node = self._products.get(key := frozenset((u, v)))
        if node is None:
            [variable] = self._journal.variables.take(1)
            node = Node(AND, variable, (u, v), ())
            node = self._products[key] = node._replace(support=self._journal.define(node.clauses()))
        if node.output not in self._expanded:
            self._expanded.add(node.output)
            self._waiting.append(node)
        return node

    def _missing(self, u: int, v: int) -> float:
        """How many products would have to be defined to break down u."""
        if u not in self._terms:
            return float("inf")
        return sum([x != v and frozenset((x, v)) not in self._products for x in self._terms[u][0]])

    def _expand(self, node: Node) -> None:
        u, v = node.inputs
        if self._missing(v, u) < self._missing(u, v):
            u, v = v, u
        if u not in self._terms:
            self._as_monomial(node)
            return
        terms, support = self._terms[u][0], [*self._terms[u][1], *node.support]
        pairs = [(x, v) for x in terms]
        is_flat = v in self._terms and len(terms) == len(self._terms[v][0]) == 2
        if is_flat and self._missing(u, v) and not any(self._missing(v, x) for x in terms):
            # As in Karatsuba's (a + b) & (c + d), the products one level further down are there.
            pairs = [(x, y) for x in terms for y in self._terms[v][0]]
            support += self._terms[v][1]
        parts = [self._product(x, y) for x, y in pairs]
        support += [id for part in parts for id in part.support]
        self._break_down(node.output, [part.output for part in parts], support)

    def _as_monomial(self, node: Node) -> None:
        """(a & b) & c is a & (b & c)."""
        (first, one), (second, other) = (
            self._monomials.get(x, (frozenset((x,)), ())) for x in node.inputs
        )
        factors, support = first | second, [*one, *other, *node.support]
        twin = self._by_factors.setdefault(factors, node.output)
        if twin == node.output:
            self._monomials[twin] = factors, support
        else:
            self._break_down(node.output, [twin], [*support, *self._monomials[twin][1]])

    def _state(self, output: int, terms: list[int], support: Support) -> None:
        node = Node(XOR, output, tuple(terms), support)
        node = node._replace(support=self._journal.derive_xor(node.xor(), support))
        self.sums.append(node)

    def _break_down(self, output: int, terms: list[int], support: Support) -> None:
        """Products with this factor will be broken down by these terms in turn."""
        self._state(output, terms, support)
        self._terms[output] = terms, self.sums[-1].support
