"""Which cycle to remove next. A cycle's length is the number of sides that leave it."""

from __future__ import annotations

from collections import deque

from xortrans.progress import track
from xortrans.translators.moves.polygons import NO_SIDE, Crossing, Kind, Polygon, PolygonGraph
import os

TRIES = int(os.environ.get("TRIES", 1))
EXTRA = int(os.environ.get("EXTRA", 0))
MODE = os.environ.get("MODE", "old")
NC = int(os.environ.get("NC", 99))


def remove_cycles(graph: PolygonGraph, spared: int) -> None:
    """Remove cycles until at most `spared` are left."""
    roots = deque(graph.polygons)
    while (excess := graph.cycle_rank() - spared) > 0:
        while excess > 0:
            best = None
            for _ in range(TRIES):
                while roots and not roots[0].degree:
                    roots.popleft()
                if not roots:
                    return
                root = roots.popleft()
                found = _nearest_cycle(graph, root)
                if MODE == "stay":
                    roots.appendleft(root)
                else:
                    roots.append(root)
                if best is None or found[0] < best[0]:
                    best = found
            cycle = best[1]
            excess -= 1 + sum(p.kind is Kind.HUB and p.degree > 2 for p, _, _ in cycle)
            graph.remove(cycle)
            if MODE == "new":
                roots.extendleft(sorted(graph.newest, key=lambda p: p.degree))
            else:
                roots.extend(graph.newest)


def _nearest_cycle(graph: PolygonGraph, root: Polygon) -> tuple[int, list[Crossing]]:
    """Grow a tree of shortest paths until branches meet. The cycle need not touch the root."""
    mate, owner = graph.mate, graph.owner
    entries = {root: NO_SIDE}
    meetings = []
    now, soon, later = list(root.sides), [], []
    extra = EXTRA
    while not meetings or (extra := extra - 1) >= 0:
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
    return min((_close(graph, entries, side) for side in meetings[:NC]), key=lambda found: found[0])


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
