"""One pass over the circuit, from its inputs up: substitute, simplify, and merge equal gates."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from xortrans.progress import track
from xortrans.reasoning.simplifying.classes import TRUE, Classes
from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.reasoning.simplifying.node import (
    ALL,
    AND,
    COLUMNS,
    XOR,
    Node,
    linear_part,
    node_of,
    xor_node,
)
from xortrans.reasoning.simplifying.windows import NEAR_LEAVES, Leaves, Windows
from xortrans.xor import is_tautology


class Sweep:
    """`nodes` becomes the new circuit. A `thorough` sweep also looks into each gate's windows."""

    def __init__(self, journal: Journal, classes: Classes, is_thorough: bool) -> None:
        self.nodes: list[Node] = []
        #: How many gates turned out to be XORs, or to have an XOR in them.
        self.uncovered = 0
        self._journal, self._classes, self._is_thorough = journal, classes, is_thorough
        self._definitions: dict[int, Node] = {}
        self._windows = Windows(self._definitions)
        self._by_inputs: dict[Hashable, Node] = {}
        self._by_table: dict[tuple[Leaves, int], Node] = {}

    def run(self, nodes: Sequence[Node]) -> None:
        for node in track(nodes, "merging equal gates"):
            if node.kind == AND:
                self._conjunction(node)
            elif node.kind == XOR:
                self._sum(node.output, node.inputs, node.support)
            else:
                self._cover(node)

    def _conjunction(self, node: Node) -> None:
        classes, support = self._classes, list(node.support)
        output = classes.find(node.output, support)
        inputs = {classes.find(x, support) for x in node.inputs}
        inputs.discard(TRUE)
        if -TRUE in inputs or is_tautology(inputs):
            classes.merge(output, -TRUE, support)
        elif len(inputs) < 2:
            classes.merge(output, inputs.pop() if inputs else TRUE, support)
        elif output == TRUE:
            for literal in inputs:
                classes.merge(literal, TRUE, support)
        else:
            node = Node(AND, output, tuple(sorted(inputs)), support)
            if not self._has_twin(node) and not self._is_uncovered(node):
                self._keep(node)

    def _sum(self, output: int, inputs: Sequence[int], support: Support) -> None:
        classes, support = self._classes, list(support)
        xor = classes.sum_of((output, *inputs), support)
        if len(xor.variables) <= 2:
            classes.settle(xor, support)
            return
        node = xor_node(xor, max(xor.variables, key=classes.place), support)
        if not self._has_twin(node):
            # Later proofs then go through the XOR's few clauses, and not through its cone.
            self._keep(Node(XOR, node.output, node.inputs, self._journal.derive_xor(xor, support)))

    def _cover(self, node: Node) -> None:
        support = list(node.support)
        literals = [self._classes.find(variable, support) for variable in node.inputs]
        leaves = tuple(sorted(set(map(abs, literals)) - {TRUE}))
        columns = {TRUE: ALL, **dict(zip(leaves, COLUMNS))}
        tables = {
            v: columns[x] if x > 0 else ALL ^ columns[-x] for v, x in zip(node.inputs, literals)
        }
        table, output = node.value({TRUE: ALL, **tables}), abs(node.output)
        if self._splits_off_sum(output, table, leaves, support):
            return
        node = node_of(self._classes.find(output, support), table, leaves, support)
        if node.kind == AND:
            self._conjunction(node)
        elif not self._has_twin(node) and not self._is_uncovered(node):
            self._keep(node)

    def _has_twin(self, node: Node) -> bool:
        twin = self._by_inputs.get((node.kind, node.inputs, node.cubes))
        if twin is not None:
            self._classes.merge(node.output, twin.output, [*twin.support, *node.support])
        return twin is not None

    def _keep(self, node: Node) -> None:
        self.nodes.append(node)
        self._by_inputs[node.kind, node.inputs, node.cubes] = node
        if self._is_thorough and self._is_definition(node):
            self._definitions[abs(node.output)] = node

    def _is_definition(self, node: Node) -> bool:
        places, variable = self._classes.places, abs(node.output)
        last = max([places.get(abs(x), 0) for x in node.inputs])
        return places.get(variable, 0) > last and variable not in self._definitions

    def _is_uncovered(self, node: Node) -> bool:
        """Whether a window shows it to be an XOR or another gate, which then takes its place."""
        if not self._is_thorough or len(node.inputs) > NEAR_LEAVES or not self._is_definition(node):
            return False
        windows, output = self._windows, abs(node.output)
        far = windows.far(node)
        if far and (table := windows.table(node, far)) is not None:
            if linear_part(table, far)[1] in (0, ALL):
                return self._splits_off_sum(output, table, far, windows.support(node, far))
            if self._has_equal(node, table, far):
                return True
        for leaves in windows.near(node):
            table = windows.table(node, leaves)
            if table is None:
                continue
            linear, rest = linear_part(table, leaves)
            if linear or rest in (0, ALL):
                return self._splits_off_sum(output, table, leaves, windows.support(node, leaves))
        return False

    def _has_equal(self, node: Node, table: int, leaves: Leaves) -> bool:
        literal = -abs(node.output) if table & 1 else abs(node.output)
        twin = self._by_table.setdefault((leaves, ALL ^ table if table & 1 else table), node)
        if twin is node or (other := self._windows.table(twin, leaves)) is None:
            return False
        support = [*self._windows.support(twin, leaves), *self._windows.support(node, leaves)]
        twin_literal = -abs(twin.output) if other & 1 else abs(twin.output)
        self._classes.merge(literal, twin_literal, list(dict.fromkeys(support)), leaves)
        return True

    def _splits_off_sum(self, output: int, table: int, leaves: Leaves, support: Support) -> bool:
        """Write a function such as a + b + (c & d) as the XOR that it is, with one more gate."""
        linear, rest = linear_part(table, leaves)
        if rest in (0, ALL):
            linear.append(TRUE if rest else -TRUE)
        elif linear:
            part = self._node_for(rest, leaves, output)
            linear.append(part.output)
            support = [*support, *part.support]
        else:
            return False
        support = list(support)
        xor = self._classes.sum_of((output, *linear), support)
        self.uncovered += len(xor.variables) > 2
        if len(xor.variables) <= 2:
            self._classes.settle(xor, support, leaves)
        else:
            first, *others = xor.variables
            proved = self._journal.derive_xor(xor, support, leaves)
            self._sum(-first if xor.parity else first, others, proved)
        return True

    def _node_for(self, table: int, leaves: Leaves, user: int) -> Node:
        """A node whose `output` has this table: one that is there, or a new definition."""
        shape = node_of(1, table, leaves, ())
        inputs = tuple(sorted(shape.inputs))
        node = self._by_inputs.get((shape.kind, inputs, shape.cubes))
        if node is None:
            [variable] = self._journal.variables.take(1)
            self._classes.places[variable] = self._classes.places.get(user, 0) - 0.5
            node = Node(shape.kind, variable, inputs, (), shape.cubes)
            node = node._replace(support=self._journal.define(node.clauses()))
            self._keep(node)
        return node._replace(output=node.output * shape.output)
