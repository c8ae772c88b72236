"""Which cycle to remove next. A cycle's length is the number of sides that leave it."""

from __future__ import annotations

from xortrans.progress import track
from xortrans.translators.cycle.polygons import PolygonGraph
from xortrans.vector import Vector

#: Of the cycles that one search closes, the shortest of this many is taken.
COMPARED_CYCLES = 100
#: As entries: of the search's root, and of a polygon that the search has not reached.
AT_ROOT = -1
UNREACHED = -2


class CycleSearch:
    """Searches from the newest polygon: it has many sides, so short cycles are near.

    Searching from 16 polygons and taking the best cycle saves 1%, for several times the work.
    """

    def __init__(self, graph: PolygonGraph) -> None:
        self._graph = graph
        self._roots = Vector()
        #: By polygon: the side by which the search entered it.
        self._entries = Vector()
        self._reached = Vector()
        #: The sides to leave by at this distance, and at the next two. ~p stands for all the sides
        #: of polygon p, since a search ends before it has come to most of them.
        self._now = Vector()
        self._soon = Vector()
        self._later = Vector()
        #: The edges at which branches meet, and the paths from both ends of one to the root.
        self._meetings = Vector()
        self._down = Vector()
        self._up = Vector()
        self._cycle = Vector()

    def remove_cycles(self, spared: int) -> None:
        """Remove cycles until at most `spared` are left."""
        graph = self._graph
        self._roots.size = 0
        for polygon in range(graph.start.size - 1, -1, -1):
            self._roots.push(polygon)
        # Crossing a hub can remove two cycles at once, so the count is renewed after a bold guess.
        while (excess := graph.cycle_rank() - spared) > 0:
            for _ in track(range(excess), "planning cycles", excess):
                self._find_cycle()
                excess -= 1 + graph.cycles_through_hubs(self._cycle)
                oldest_new = graph.start.size
                graph.remove(self._cycle)
                self._add_roots(oldest_new)
                if excess <= 0:
                    break

    def _add_roots(self, oldest_new: int) -> None:
        """The one of the highest degree last."""
        graph, ranked = self._graph, []
        count = graph.start.size
        for polygon in range(oldest_new, count):
            if graph.degree.data[polygon]:
                ranked.append(graph.degree.data[polygon] * count + polygon)
        ranked.sort()
        for rank in ranked:
            self._roots.push(rank % count)

    def _find_cycle(self) -> None:
        """Grow a tree of shortest paths until branches meet. The cycle need not touch the root."""
        graph = self._graph
        while not graph.degree.data[self._roots.data[self._roots.size - 1]]:
            self._roots.pop()
        while self._entries.size < graph.start.size:
            self._entries.push(UNREACHED)
        self._now.size = self._soon.size = self._later.size = self._meetings.size = 0
        self._enter(self._roots.data[self._roots.size - 1], AT_ROOT)
        while not self._meetings.size:
            self._advance()
            self._now.size = 0
            self._now, self._soon, self._later = self._soon, self._later, self._now
        best, least = 0, 0
        for index in range(min(self._meetings.size, COMPARED_CYCLES)):
            self._close(self._meetings.data[index])
            length = self._length()
            if not index or length < least:
                best, least = index, length
        self._close(self._meetings.data[best])
        while self._reached.size:
            self._entries.data[self._reached.pop()] = UNREACHED

    def _advance(self) -> None:
        """Leave by each side at this distance."""
        graph, turn = self._graph, 0
        while turn < self._now.size:
            way = self._now.data[turn]
            turn += 1
            if way >= 0:
                self._leave_by(way)
            else:
                start = graph.start.data[~way]
                for place in range(start, start + graph.size.data[~way]):
                    self._leave_by(graph.sides.data[place])

    def _leave_by(self, side: int) -> None:
        entry = self._graph.mate.data[side]
        if entry >= 0:
            polygon = self._graph.owner.data[entry]
            if self._entries.data[polygon] == UNREACHED:
                self._enter(polygon, entry)
            elif self._entries.data[polygon] != entry and self._entry_beside(side) != side:
                self._meetings.push(side)

    def _enter(self, polygon: int, entry: int) -> None:
        graph = self._graph
        self._entries.data[polygon] = entry
        self._reached.push(polygon)
        if entry == AT_ROOT or not graph.toll.data[polygon]:
            self._now.push(~polygon)
        elif graph.toll.data[polygon] == 1:
            self._soon.push(~polygon)
        else:
            # The entry's two neighbours cost a triangle only.
            place, size = graph.place.data[entry], graph.size.data[polygon]
            self._soon.push(graph.side(polygon, place - 1 if place else size - 1))
            self._soon.push(graph.side(polygon, place + 1 if place + 1 < size else 0))
            self._later.push(~polygon)

    def _close(self, side: int) -> None:
        """Make the cycle that the edge at `side` closes in the tree."""
        down, up, cycle = self._down, self._up, self._cycle
        self._climb(side, down)
        self._climb(self._graph.mate.data[side], up)
        while min(down.size, up.size) > 1 and down.data[down.size - 1] == up.data[up.size - 1]:
            down.size -= 1
            up.size -= 1
        cycle.size = 0
        cycle.push(up.pop())
        cycle.push(down.pop())
        while down.size:
            end = down.pop()
            cycle.push(self._entry_beside(end))
            cycle.push(end)
        for index in range(up.size):
            cycle.push(up.data[index])
            cycle.push(self._entry_beside(up.data[index]))

    def _climb(self, side: int, path: Vector) -> None:
        """The side, and those by which the search left each polygon on its way there."""
        path.size = 0
        path.push(side)
        while (entry := self._entry_beside(side)) != AT_ROOT:
            side = self._graph.mate.data[entry]
            path.push(side)

    def _entry_beside(self, side: int) -> int:
        return self._entries.data[self._graph.owner.data[side]]

    def _length(self) -> int:
        graph, cycle, length = self._graph, self._cycle, 0
        for step in range(0, cycle.size, 2):
            entry, exit = cycle.data[step], cycle.data[step + 1]
            polygon = graph.owner.data[entry]
            length += graph.toll.data[polygon]
            if graph.toll.data[polygon] == 2:
                gap = abs(graph.place.data[entry] - graph.place.data[exit])
                length -= gap == 1 or gap == graph.size.data[polygon] - 1
        return length
