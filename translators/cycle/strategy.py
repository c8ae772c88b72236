"""Prove a sum by removing the cycles of its graph, the shortest first.

A Gaussian record is a poor plan: its rows grow wide, and each addition pays for the whole width.
Here the XORs of a sum are the nodes of a graph, joined by the variables that cancel. On a forest
unit propagation is complete, so only cycles stand in the way. A cycle that L edges leave becomes a
tree over these edges for at most 8L - 20 clauses. A graph of n nodes has a cycle of length
O(log n), so a sum costs O(n log n), whatever order its solver eliminated in.

The whole sum is planned before a clause is written, and the shape of each tree is left open until
later cycles have crossed it (polygons.py). That makes those cycles shorter.
"""

from __future__ import annotations

from collections.abc import Container

from xortrans.proof import Rule
from xortrans.translators.clausal import WHOLE_WIDTH, Regrouping
from xortrans.translators.cycle.polygons import PolygonGraph
from xortrans.translators.cycle.rings import RingWriter
from xortrans.translators.cycle.search import CycleSearch
from xortrans.translators.moves.piece import Piece
from xortrans.translators.planning.measures import kept_widths, widths
from xortrans.translators.planning.regrouping import sum_weight
from xortrans.translators.planning.task import Task
from xortrans.translators.strategy import whole_length
from xortrans.writers.base import Writer


class Cycle(Regrouping):
    """Loads a sum into the polygon graph, searches that until it is a forest, and writes it."""

    name = "cycle"

    def __init__(self, writer: Writer, task: Task) -> None:
        super().__init__(writer, task)
        graph = PolygonGraph()
        self._search = CycleSearch(graph)
        self._rings = RingWriter(graph)

    @classmethod
    def estimate(cls, task: Task) -> int:
        narrow = [width for width in widths(task, Rule.ADD) if width <= WHOLE_WIDTH]
        return int(sum_weight(task)) + 2 * whole_length(narrow) + whole_length(kept_widths(task))

    def remove_cycles(self, pieces: list[Piece], known: Container[int], spared: int) -> list[Piece]:
        self._rings.load(pieces, known)
        self._search.remove_cycles(spared)
        return self._rings.write(self.prover)


STRATEGY = Cycle
