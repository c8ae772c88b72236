"""The graph on which the cycle strategy plans. Nothing is written here.

Removing a cycle replaces its nodes with a tree over the edges that left it. Any tree that keeps
their order round the cycle costs the same, so the choice is put off: the cycle becomes a polygon
with those edges as its sides. A later cycle crosses the polygon in one triangle if it enters and
leaves by neighbouring sides, and otherwise in one quadrangle. That cuts these faces out, and leaves
smaller polygons. So each tree ends up shaped for the cycles that come after it.

docs/strategies.md draws an example. Sides are half-edges, numbered from 0.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence
from enum import Enum

from xortrans.translators.moves.piece import Piece

NO_SIDE = -1


def twin(side: int) -> int:
    """The other half of a chord. Chords are numbered in pairs, from an even number."""
    return side ^ 1


class Kind(Enum):
    #: What a cycle left: only chords that do not cross can cut it.
    RING = 0
    #: A premise: any two sides can meet in a triangle.
    PREMISE = 1
    #: A variable of more than two XORs: any two of its occurrences can cancel.
    HUB = 2


class Face:
    """A node of the final plan: the XOR of its sides."""

    __slots__ = ("pieces", "region", "sides")

    def __init__(self, sides: Sequence[int], region: Region) -> None:
        self.sides = sides
        self.region = region
        self.pieces: Sequence[Piece] = ()
        region.faces.append(self)


class Region:
    """A premise or a cycle, and the faces that it is cut into."""

    __slots__ = ("crossed", "faces", "pieces")

    def __init__(self, pieces: Sequence[Piece] = ()) -> None:
        self.faces: list[Face] = []
        #: A premise's clauses, until they are handed to its faces.
        self.pieces = pieces
        #: A cycle's nodes in order, each with those of its sides that leave the cycle.
        self.crossed: Sequence[tuple[Face, Sequence[int]]] = ()

    def let_go(self) -> None:
        """Its faces point back to it, so the plan would wait for the garbage collector."""
        self.faces.clear()
        self.crossed = ()


class Polygon:
    __slots__ = ("degree", "kind", "region", "sides", "toll")

    def __init__(self, sides: list[int], kind: Kind, region: Region) -> None:
        self.sides = sides
        self.kind = kind
        self.region = region
        #: How many sides may lie on a cycle. It is 0 once the polygon is crossed or on none.
        self.degree = 0
        #: How many sides a cycle gains by crossing, at most.
        self.toll = 0 if kind is Kind.HUB or len(sides) < 3 else 1
        if kind is Kind.RING and len(sides) > 3:
            self.toll = 2


#: A polygon, the side that a cycle enters by, and the side that it leaves by.
Crossing = tuple[Polygon, int, int]


class PolygonGraph:
    def __init__(
        self, nodes: Sequence[tuple[list[Piece], list[int]]], known: Container[int]
    ) -> None:
        """`known` variables will have values, so they join nothing."""
        #: By side: the other half of its edge while that may lie on a cycle, and its polygon.
        self.mate: list[int] = []
        self.owner: list[Polygon] = []
        #: By side: its variable. A chord's is 0 until it is written.
        self.variable: list[int] = []
        self.rings: list[Region] = []
        #: The polygons that no cycle has crossed, oldest first.
        self.polygons: dict[Polygon, None] = {}
        #: The polygons that the last `remove` made.
        self.newest: list[Polygon] = []
        occurrences = defaultdict(list)
        for pieces, variables in nodes:
            sides = self._new_polygon(variables, Kind.PREMISE, Region(pieces))
            for side, variable in zip(sides, variables):
                if variable not in known:
                    occurrences[variable].append(side)
        mate = self.mate
        for variable, sides in occurrences.items():
            if len(sides) == 2:
                mate[sides[0]], mate[sides[1]] = sides[1], sides[0]
            elif len(sides) > 2:
                spokes = self._new_polygon([variable] * len(sides), Kind.HUB, Region())
                for side, spoke in zip(sides, spokes):
                    mate[side], mate[spoke] = spoke, side
        self._prune(list(self.polygons))
        if len(mate) % 2:  # A filler, for `twin`.
            self._new_polygon([0], Kind.HUB, Region())

    def cycle_rank(self) -> int:
        """How many independent cycles there are."""
        seen: set[Polygon] = set()
        twice_rank = 0
        for start in self.polygons:
            if start.degree and start not in seen:
                seen.add(start)
                twice_rank += 2
                component = [start]
                for polygon in component:
                    twice_rank += polygon.degree - 2
                    for side in polygon.sides:
                        if (
                            self.mate[side] >= 0
                            and (other := self.owner[self.mate[side]]) not in seen
                        ):
                            seen.add(other)
                            component.append(other)
        return twice_rank // 2

    def remove(self, cycle: Sequence[Crossing]) -> None:
        ring = Region()
        self.rings.append(ring)
        self.newest = []
        sides: list[int] = []
        crossed = []
        for polygon, entry, exit in cycle:
            del self.polygons[polygon]
            polygon.degree = 0
            if polygon.toll == 2:
                first, second = self._arcs(polygon, entry, exit)
                leaving = [self._cut_off(arc, polygon) for arc in (first, second) if arc]
            else:
                leaving = [side for side in polygon.sides if side != entry and side != exit]
                if polygon.kind is Kind.HUB:
                    self._place(leaving, Kind.HUB, polygon.region)
                    continue
                if len(leaving) > 1:
                    leaving = [self._cut_off(leaving, polygon)]
            crossed.append((Face((entry, exit, *leaving), polygon.region), tuple(leaving)))
            sides += leaving
        ring.crossed = crossed
        self._place(sides, Kind.RING, ring)
        for _, entry, exit in cycle:
            # No search comes here again, and this lets go of the crossed polygons.
            self.owner[entry] = self.owner[exit] = self.newest[-1]
        self._prune(self.newest)

    def finish(self) -> list[Face]:
        """Cut what is left into faces. Their sum is that of the premises."""
        faces = []
        for polygon in self.polygons:
            sides = polygon.sides
            if polygon.kind is Kind.HUB:
                continue
            # Quadrangles are the cheapest faces for what they cover.
            while polygon.kind is Kind.RING and len(sides) > 4:
                inner, outer = self.new_chord()
                faces.append(Face((*sides[-3:], inner), polygon.region))
                sides[-3:] = [outer]
            faces.append(Face(sides, polygon.region))
        return faces

    def new_chord(self) -> tuple[int, int]:
        side = len(self.mate)
        self.mate += (side + 1, side)
        self.owner += self.owner[:1] * 2  # Placeholders, until the halves are placed.
        self.variable += (0, 0)
        return side, side + 1

    def _arcs(self, polygon: Polygon, entry: int, exit: int) -> tuple[list[int], list[int]]:
        start = polygon.sides.index(entry)
        others = polygon.sides[start + 1 :] + polygon.sides[:start]
        middle = others.index(exit)
        return others[:middle], others[middle + 1 :]

    def _cut_off(self, arc: list[int], polygon: Polygon) -> int:
        """The one side that stands for the arc, behind which it becomes a polygon of its own."""
        if len(arc) == 1:
            return arc[0]
        near, far = self.new_chord()
        self._place([*arc, far], polygon.kind, polygon.region)
        return near

    def _new_polygon(self, variables: list[int], kind: Kind, region: Region) -> list[int]:
        sides = list(range(len(self.mate), len(self.mate) + len(variables)))
        polygon = Polygon(sides, kind, region)
        self.mate += [NO_SIDE] * len(sides)
        self.owner += [polygon] * len(sides)
        self.variable += variables
        self.polygons[polygon] = None
        return sides

    def _place(self, sides: list[int], kind: Kind, region: Region) -> None:
        polygon = Polygon(sides, kind, region)
        for side in sides:
            self.owner[side] = polygon
        self.polygons[polygon] = None
        self.newest.append(polygon)

    def _prune(self, changed: list[Polygon]) -> None:
        """Take away the edges of dangling trees, so that a search never enters one."""
        mate = self.mate
        leaves = []
        for polygon in changed:
            polygon.degree = len([side for side in polygon.sides if mate[side] >= 0])
            if polygon.degree == 1:
                leaves.append(polygon)
        for leaf in leaves:
            for side in leaf.sides:
                if (other := mate[side]) >= 0:
                    mate[side] = mate[other] = NO_SIDE
                    leaf.degree = 0
                    neighbour = self.owner[other]
                    neighbour.degree -= 1
                    if neighbour.degree == 1:
                        leaves.append(neighbour)
