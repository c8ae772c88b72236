"""Chew and Heule, "Sorting Parity Encodings by Reusing Variables", for any sum.

A spanning tree of the sum's ternary XORs is a parity tree, and every other shared variable is a
pair of twin leaves. Their swap regroups (a + b) + c as a + (b + c); it is one flip. Swaps first
rebalance the tree to logarithmic depth, in O(n). Then they sort it: each leaf rises to its twin,
past O(log n) nodes, and the two cancel. That is O(n log n) in all. With --no-new-vars each swap
takes the variable that the one before it freed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container

from xortrans.progress import track
from xortrans.translators.clausal import Regrouping
from xortrans.translators.cycle.strategy import Cycle
from xortrans.translators.moves.chain import halve
from xortrans.translators.moves.forest import contract_thin
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.task import Task


class Node:
    """`variable` is the sum of the children, by `pieces`. A constant is the variable 0."""

    __slots__ = ("children", "parent", "pieces", "variable", "weight")

    def __init__(self, variable: int, parent: Node | None) -> None:
        self.variable = variable
        self.parent = parent
        self.children: list[Node] = []
        self.pieces: list[Piece] = []
        self.weight = 1
        if parent:
            parent.children.append(self)

    def adopt(self, children: list[Node]) -> None:
        self.children = children
        for child in children:
            child.parent = self

    def upward(self) -> list[Node]:
        path = [self]
        while parent := path[-1].parent:
            path.append(parent)
        return path

    def downward(self) -> list[Node]:
        nodes = [self]
        for node in nodes:
            nodes += node.children
        return nodes


class Sort(Regrouping):
    """Removes each cycle of a sum by moving a pair of twin leaves together in a parity tree."""

    name = "sort"
    rarely_shortest = True

    @classmethod
    def estimate(cls, task: Task) -> int:
        return 2 * Cycle.estimate(task)

    def remove_cycles(self, pieces: list[Piece], known: Container[int], spared: int) -> list[Piece]:
        ternary = [link for piece in pieces for link in halve(self.prover, piece, piece.variables)]
        roots, twins = _spanning_forest(contract_thin(self.prover, ternary), known)
        del twins[:spared]
        if len(twins) > 2:
            for root in roots:
                self._rebalance(root)
        # The search met these last, so they lie deepest; cancelling them shortens other paths.
        for first, second in track(twins[::-1], "sorting"):
            self._cancel(first, second)
        return [piece for root in roots for node in root.downward() for piece in node.pieces]

    def _swap(self, rising: Node) -> None:
        """Exchange a node with its parent's sibling."""
        lower = rising.parent
        assert lower and lower.parent
        upper = lower.parent
        others = [node for node in lower.children + upper.children if node not in (rising, lower)]
        parts = lower.pieces + upper.pieces
        lower.variable, definition, rest = self.prover.factor(parts, [n.variable for n in others])
        lower.pieces, upper.pieces = [definition], [rest]
        lower.weight = sum(node.weight for node in others)
        lower.adopt(others)
        upper.adopt([rising, lower])

    def _rebalance(self, root: Node) -> None:
        """Along each heavy path, pair up the subtrees that hang from it, the lightest first."""
        for node in reversed(root.downward()):
            node.weight = sum(child.weight for child in node.children) or 1
        tops = [root]
        for top in tops:
            path = [top]
            while path[-1].children:
                heavy, *light = sorted(path[-1].children, key=lambda node: -node.weight)
                path.append(heavy)
                tops += light
            bound = 2
            while len(path) > 2 * top.weight.bit_length():
                path = self._lap(path, bound)
                bound *= 2

    def _lap(self, path: list[Node], bound: int) -> list[Node]:
        shorter, place = [], 0
        while place < len(path):
            shorter.append(path[place])
            if place + 2 < len(path) and path[place].weight - path[place + 2].weight <= bound:
                self._swap(path[place + 2])
                place += 1
            place += 1
        return shorter

    def _cancel(self, first: Node, second: Node) -> None:
        above_first = set(first.upward())
        top = next(node for node in second.upward() if node in above_first)
        for leaf in (first, second):
            while leaf.parent and top not in (leaf.parent, leaf.parent.parent):
                self._swap(leaf)
        merged = list(dict.fromkeys([top, first.parent or top, second.parent or top]))
        gone = {first, second, *merged}
        parts = [piece for node in merged for piece in node.pieces]
        top.adopt([child for node in merged for child in node.children if child not in gone])
        top.pieces = [self.prover.add(parts)]
        # A node with fewer than two children would only lengthen paths.
        while len(top.children) < 2 and (parent := top.parent):
            parent.pieces = [self.prover.add(parent.pieces + top.pieces)]
            parent.adopt([node for node in parent.children if node is not top] + top.children)
            top = parent


def _spanning_forest(
    pieces: list[Piece], known: Container[int]
) -> tuple[list[Node], list[tuple[Node, Node]]]:
    """The roots of a breadth-first forest, and its twin leaves."""
    holders = defaultdict(list)
    for index, piece in enumerate(pieces):
        for variable in piece.variables:
            if variable not in known:
                holders[variable].append(index)
    # Occurrences cancel in pairs.
    partner = {}
    for variable, indices in holders.items():
        for one, other in zip(indices[::2], indices[1::2]):
            partner[variable, one], partner[variable, other] = other, one
    roots, twins = [], []
    seen: set[int] = set()
    unmatched: dict[tuple[int, int], Node] = {}
    for start in range(len(pieces)):
        if start in seen:
            continue
        seen.add(start)
        # The root is the XOR 0 = 0 on an edge: both of its children have that edge's variable.
        roots.append(root := Node(0, None))
        edge = pieces[start].variables[:1]
        top = Node(edge[0] if edge else 0, root)
        queue = [(top, start)]
        ends = [(root, start, variable) for variable in edge]
        for node, index in queue:
            node.pieces = [pieces[index]]
            ends += [(node, index, v) for v in pieces[index].variables if v != node.variable]
            for parent, holder, variable in ends:
                child = Node(variable, parent)
                other = partner.get((variable, holder), -1)
                if (variable, holder) in unmatched:
                    twins.append((unmatched.pop((variable, holder)), child))
                elif other in seen:
                    unmatched[variable, other] = child
                elif other >= 0:
                    seen.add(other)
                    queue.append((child, other))
            ends = []
    return roots, twins


STRATEGY = Sort
