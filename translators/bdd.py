"""XORs as BDDs, after Sinz and Biere as Philipp and Rebola-Pardo adapt them.

Each node has an extension variable, defined as "if v then high else low". With complemented edges
a parity has one node a level, whose two branches are each other's negation, so that definition is
a ternary XOR. An addition follows the apply recursion: each pair of nodes (a, b) with its result c
gets the lemma a + b + c = constant, from the lemma of their cofactors, for at most 12 clauses. The
recursion ends at a terminal or at equal nodes, and nodes that exist are shared.

Variables that cancel early stand at the top of the order, so most recursions end early.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xortrans.proof import Rule
from xortrans.translators.clausal import Resolving, conversion_length
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.measures import (
    Additions,
    clause_steps,
    total_u,
    widths,
)
from xortrans.translators.planning.task import Task, inlined
from xortrans.translators.strategy import whole_length
from xortrans.writers.base import Writer
from xortrans.xor import NOTHING, Clause, Xor, odd

#: How many nodes are made between two garbage collections of the BDD manager.
COLLECTION_INTERVAL = 100_000


@dataclass(slots=True, eq=False)
class Node:
    #: The `dd` node, which is canonical.
    function: Any
    top: int
    #: The cofactor; None is the terminal.
    low: Node | None
    #: The extension variable. A node above the terminal is its own variable.
    variable: int
    #: The piece `variable + top + low.variable`, unless `low` is the terminal.
    definition: list[Piece]
    holders: int = 0


@dataclass(slots=True)
class Diagram:
    """`assertion` says that the root is true. It has the root's definition filled in, because a
    unit on the root's variable could never be deleted."""

    root: Node | None
    assertion: list[Piece]
    #: The direct encoding, if the XOR is a conclusion.
    whole: Sequence[Piece] = ()


def variable_order(task: Task) -> dict[int, int]:
    """Defined variables, the latest first; then the others by when they first cancel."""
    steps = task.steps
    order = [step.defined for step in steps.having(Rule.DEF)][::-1]
    for place in steps.places_of((Rule.ADD,)):
        seen: set[int] = set()
        for index in range(steps.citations(place)):
            variables = steps.variables(steps.cited(place, index))
            order += [variable for variable in variables if variable in seen]
            seen.update(variables)
    order += [variable for place in range(len(steps)) for variable in steps.variables(place)]
    return {variable: level for level, variable in enumerate(dict.fromkeys(order))}


class Bdd(Resolving[Diagram]):
    name = "bdd"
    rarely_shortest = True

    def __init__(self, writer: Writer, task: Task) -> None:
        from dd.autoref import BDD

        super().__init__(writer, task)
        self.level = variable_order(task)
        self.manager = BDD()
        self.manager.declare(*map(str, self.level))
        self.nodes: dict[int, Node] = {}
        self.made = 0

    @classmethod
    def estimate(cls, task: Task) -> int:
        peeling = whole_length([w + 1 for w in widths(task, Rule.GIVEN) if w > 2])
        ranked = Additions(inlined(task), variable_order(task))
        lemmas = ranked.total(lambda a: 8 * (a.u - a.tail) - (a.u - a.d) + 4)
        return conversion_length(task) + peeling + lemmas + clause_steps(task)

    @classmethod
    def is_quick_to_count(cls, task: Task) -> bool:
        return total_u(task) <= 500_000

    def premise(self, xor: Xor, piece: Piece, whole: bool) -> Diagram:
        """Peel the variables off the direct encoding, from the bottom of the order."""
        piece = self.prover.add([piece]) if whole else piece
        encoding = self.prover.hold([piece])
        *lower, top = self._bottom_up(xor) or [0]
        node, lemma = None, [piece]
        for variable in lower:
            node, lemma = self._extend(variable, node, lemma)
        return Diagram(self._root(top, node) if top else None, lemma, encoding)

    def define(self, xor: Xor, variable: int, whole: bool) -> Diagram:
        node = None
        for other in self._bottom_up(xor)[:-1]:
            node = self._root(other, node)
        inputs = [node.variable] if node else []
        diagram = Diagram(None, [self.prover.define(inputs, variable, xor.parity)])
        diagram.root = self._root(variable, node)
        return self._with_encoding(diagram) if whole else diagram

    def add(self, operands: Sequence[Diagram], xor: Xor, whole: bool) -> Diagram:
        if xor == NOTHING:
            return Diagram(None, [])
        result = Diagram(self._hold(operands[0].root), self.prover.hold(operands[0].assertion))
        for operand in operands[1:]:
            previous, result = result, self._apply(result, operand)
            self.release(previous)
        return self._with_encoding(result) if whole else result

    def imply(self, operands: Sequence[Diagram], xor: Xor, clause: Clause) -> int:
        diagram = self.add(operands, xor, whole=False)
        id = self.prover.imply(self._tree(diagram), clause)
        self.release(diagram)
        return id

    def release(self, value: Diagram) -> None:
        self.prover.release([*value.assertion, *value.whole])
        self._drop(value.root)

    def pin(self, value: Diagram) -> None:
        self.prover.hold(value.whole)

    def _apply(self, left: Diagram, right: Diagram) -> Diagram:
        # Down the recursion, as a list, because a BDD may be deeper than Python's stack.
        a, b = left.root, right.root
        calls: list[list[Node]] = []
        while a and b and a is not b:
            level = min(a.function.level, b.function.level)
            calls.append([node for node in (a, b) if node.function.level == level])
            a, b = (node.low if node in calls[-1] else node for node in (a, b))
        result = self._hold(None if a is b else a or b)
        lemma: list[Piece] = []
        for nodes in reversed(calls):
            lemma += self.prover.hold(piece for node in nodes for piece in node.definition)
            if len(nodes) == 1:
                result, lemma = self._extend(nodes[0].top, result, lemma)
            else:
                lemma = [self._sum(lemma)]
        roots = (node for node in (left.root, right.root, result) if node)
        others = left.assertion + right.assertion + [p for node in roots for p in node.definition]
        return Diagram(result, [self._sum(lemma + self.prover.hold(others))])

    def _extend(self, top: int, low: Node | None, lemma: list[Piece]) -> tuple[Node, list[Piece]]:
        """The node for `top + low`, and the lemma with that node's variable in their place."""
        # With few variables left, a flip would take one of them for the node's own.
        is_thin = len(odd([variable for piece in lemma for variable in piece.variables])) < 4
        if low is None or is_thin or int(self._function(top, low)) in self.nodes:
            node = self._root(top, low)
            return node, [self._sum(lemma + self.prover.hold(node.definition))]
        variable, definition, rest = self.prover.factor(lemma, (top, low.variable))
        return self._register(top, low, variable, [definition]), [rest]

    def _root(self, top: int, low: Node | None) -> Node:
        """Find or define the node for `top + low`. It takes over the hold on `low`."""
        if node := self._hold(self.nodes.get(int(self._function(top, low)))):
            self._drop(low)
            return node
        if low is None:
            return self._register(top, None, top, [])
        definition = self.prover.define((top, low.variable))
        return self._register(top, low, definition.variables[0], [definition])

    def _function(self, top: int, low: Node | None) -> Any:
        cofactor = low.function if low else self.manager.false
        return self.manager.find_or_add(str(top), cofactor, ~cofactor)

    def _register(self, top: int, low: Node | None, variable: int, definition: list[Piece]) -> Node:
        node = Node(self._function(top, low), top, low, variable, definition, holders=1)
        self.nodes[int(node.function)] = node
        self.made += 1
        if self.made % COLLECTION_INTERVAL == 0:
            self.manager.collect_garbage()
        return node

    def _hold(self, node: Node | None) -> Node | None:
        if node:
            node.holders += 1
        return node

    def _drop(self, node: Node | None) -> None:
        while node:
            node.holders -= 1
            if node.holders:
                return
            del self.nodes[int(node.function)]
            self.prover.release(node.definition)
            node = node.low

    def _sum(self, parts: list[Piece]) -> Piece:
        """A piece that stands twice cancels without a clause."""
        result = self.prover.add(self.prover.hold(odd(parts)))
        self.prover.release(parts)
        return result

    def _bottom_up(self, xor: Xor) -> list[int]:
        return sorted(xor.variables, key=self.level.__getitem__, reverse=True)

    def _tree(self, diagram: Diagram) -> list[Piece]:
        pieces = list(diagram.assertion)
        node = diagram.root
        while node and (node := node.low):
            pieces += node.definition
        return self.prover.hold(pieces)

    def _with_encoding(self, diagram: Diagram) -> Diagram:
        diagram.whole = [self.prover.add(self._tree(diagram))]
        return diagram


STRATEGY = Bdd
