"""A gate's function over variables further down, where it may turn out to be an XOR.

A window of a gate is a set of variables, its leaves, that every path from the circuit's inputs to
the gate passes. The gates in between are its cone.
"""

from __future__ import annotations

from collections.abc import Container, Iterator

from xortrans.reasoning.simplifying.node import COLUMNS, TABLE_WIDTH, Node

#: A near window grows by so many gates, and to so many leaves.
NEAR_GATES = 7
NEAR_LEAVES = 5

Leaves = tuple[int, ...]


class Windows:
    """`definitions` are the gates so far, by their outputs. The caller adds to them."""

    def __init__(self, definitions: dict[int, Node]) -> None:
        self._definitions = definitions
        self._far: dict[int, Leaves] = {}
        self._tables: dict[Leaves, dict[int, int]] = {}

    def near(self, node: Node) -> Iterator[Leaves]:
        """Small windows in which paths meet again. Without that, a cone hides nothing."""
        definitions = self._definitions
        leaves = set(map(abs, node.inputs))
        seen = set(leaves)
        for _ in range(NEAR_GATES):
            best, fewest = 0, NEAR_LEAVES - len(leaves) + 2
            for leaf in leaves:
                if leaf in definitions:
                    new = 0
                    for x in definitions[leaf].inputs:
                        new += abs(x) not in seen
                    if new < fewest or (new == fewest and best and leaf > best):
                        best, fewest = leaf, new
            if not best:
                return
            inputs = definitions[best].inputs
            leaves.remove(best)
            leaves.update([abs(x) for x in inputs if abs(x) not in seen])
            seen.update(leaves)
            if fewest < len(inputs):
                yield tuple(sorted(leaves))

    def far(self, node: Node) -> Leaves:
        """The window that reaches down to inputs and XORs, if it is narrow: a table's index."""
        leaves: set[int] = set()
        for variable in map(abs, node.inputs):
            leaves.update(self._far.get(variable, (variable,)))
        if len(leaves) > TABLE_WIDTH:
            return ()
        far = self._far[abs(node.output)] = tuple(sorted(leaves))
        return far

    def table(self, node: Node, leaves: Leaves) -> int | None:
        """That of the output's variable, unless a path gets past the leaves."""
        if leaves not in self._tables:
            self._tables[leaves] = dict(zip(leaves, COLUMNS))
        tables = self._tables[leaves]
        cone = self._cone(node, tables)
        if cone is None:
            return None
        for inner in cone[:-1]:
            tables[abs(inner.output)] = inner.value(tables)
        return node.value(tables)

    def support(self, node: Node, leaves: Leaves) -> list[int]:
        """The clauses of the cone, from the leaves upwards."""
        cone = self._cone(node, leaves) or []
        return [id for inner in cone for id in inner.support]

    def _cone(self, node: Node, known: Container[int]) -> list[Node] | None:
        cone, done = [], set()
        waiting = [node]
        while waiting:
            for variable in map(abs, waiting[-1].inputs):
                if variable not in known and variable not in done:
                    if variable not in self._definitions:
                        return None
                    waiting.append(self._definitions[variable])
                    break
            else:
                cone.append(waiting.pop())
                done.add(abs(cone[-1].output))
        return cone
