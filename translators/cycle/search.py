"""Which cycle to remove next. A cycle's length is the number of sides that leave it."""

from __future__ import annotations

from collections.abc import Iterator

from xortrans.progress import track
from xortrans.translators.cycle.polygons import NO_SIDE, Crossing, Kind, Polygon, PolygonGraph

#: Of the cycles that one search closes, the shortest of this many is taken.
COMPARED_CYCLES = 100


def remove_cycles(graph: PolygonGraph, spared: int) -> None:
    """Remove cycles until at most `spared` are left."""
    roots = list(graph.polygons)[::-1]
    # Crossing a hub can remove two cycles at once, so the count is renewed after a bold guess.
    while (excess := graph.cycle_rank() - spared) > 0:
        for cycle in track(_cycles(graph, roots), "planning cycles", excess):
            excess -= 1 + sum(p.kind is Kind.HUB and p.degree > 2 for p, _, _ in cycle)
            graph.remove(cycle)
            roots += sorted(graph.newest, key=lambda polygon: polygon.degree)
            if excess <= 0:
                break


def _cycles(graph: PolygonGraph, roots: list[Polygon]) -> Iterator[list[Crossing]]:
    """Search from the newest polygon: it has many sides, so short cycles are near.

    Searching from 16 polygons and taking the best cycle saves 1%, for several times the work.
    """
    while roots:
        if roots[-1].degree:
            yield _nearest_cycle(graph, roots[-1])
        else:
            roots.pop()


def _nearest_cycle(graph: PolygonGraph, root: Polygon) -> list[Crossing]:
    """Grow a tree of shortest paths until branches meet. The cycle need not touch the root."""
    mate, owner = graph.mate, graph.owner
    entries = {root: NO_SIDE}
    meetings: list[int] = []
    # The sides to leave by at this distance, and at the next two.
    now = list(root.sides)
    soon: list[int] = []
    later: list[int] = []
    while not meetings:
        for side in now:
            entry = mate[side]
            if entry < 0:
                continue
            polygon = owner[entry]
            if polygon in entries:
                if entries[polygon] != entry and entries[owner[side]] != side:
                    meetings.append(side)
                continue
            entries[polygon] = entry
            sides = polygon.sides
            if polygon.toll == 1:
                soon += sides
            elif polygon.toll:
                place = sides.index(entry)
                soon += (sides[place - 1], sides[place + 1 - len(sides)])
                later += sides
            else:
                now += sides
        now, soon, later = soon, later, []
    closed = (_close(graph, entries, side) for side in meetings[:COMPARED_CYCLES])
    return min(closed, key=lambda found: found[0])[1]


def _close(
    graph: PolygonGraph, entries: dict[Polygon, int], side: int
) -> tuple[int, list[Crossing]]:
    """The cycle that the edge at `side` closes in the tree, and its length."""
    mate, owner = graph.mate, graph.owner
    paths = []
    for end in (side, mate[side]):
        path = [end]
        while (entry := entries[owner[end]]) >= 0:
            end = mate[entry]
            path.append(end)
        paths.append(path)
    down, up = paths
    while len(down) > 1 and len(up) > 1 and down[-1] == up[-1]:
        down.pop()
        up.pop()
    top = down.pop()
    cycle = [(owner[top], up.pop(), top)]
    cycle += [(owner[end], entries[owner[end]], end) for end in reversed(down)]
    cycle += [(owner[end], end, entries[owner[end]]) for end in up]
    length = 0
    for polygon, entry, exit in cycle:
        length += polygon.toll
        if polygon.toll == 2:
            sides = polygon.sides
            length -= abs(sides.index(entry) - sides.index(exit)) in (1, len(sides) - 1)
    return length, cycle
