"""The graph on which the cycle strategy plans. Nothing is written here.

Removing a cycle replaces its nodes with a tree over the edges that left it. Any tree that keeps
their order round the cycle costs the same, so the choice is put off: the cycle becomes a polygon
with those edges as its sides. A later cycle crosses the polygon in one triangle if it enters and
leaves by neighbouring sides, and otherwise in one quadrangle. That cuts these faces out, and leaves
smaller polygons. So each tree ends up shaped for the cycles that come after it.

docs/strategies.md draws an example. Sides are half-edges. Sides and polygons are numbers from 0,
and each of their properties is a vector.
"""

from __future__ import annotations

from collections.abc import Container, Sequence

from xortrans.intmap import IntMap
from xortrans.translators.cycle.faces import Faces
from xortrans.vector import Vector

NO_SIDE = -1

#: What a cycle left: only chords that do not cross can cut it.
RING = 0
#: A premise: any two sides can meet in a triangle.
PREMISE = 1
#: A variable of more than two XORs: any two of its occurrences can cancel.
HUB = 2
#: A cycle has crossed it, and it is gone.
CROSSED = 3


class PolygonGraph:
    """The nodes of a sum, joined by the variables that cancel. One graph serves sum after sum."""

    def __init__(self) -> None:
        #: By side: the other half of its edge while that may lie on a cycle, its polygon, and its
        #: place there.
        self.mate = Vector()
        self.owner = Vector()
        self.place = Vector()
        #: By side: its variable. A chord's is 0 until it is written.
        self.variable = Vector()
        #: By polygon: where its sides start among `sides`, and how many they are.
        self.start = Vector()
        self.size = Vector()
        self.sides = Vector()
        self.kind = Vector()
        #: By polygon: the premise or cycle that it is a part of.
        self.region = Vector()
        #: By polygon: how many sides may lie on a cycle. It is 0 once it is crossed or on none.
        self.degree = Vector()
        #: By polygon: how many sides a cycle gains by crossing, at most.
        self.toll = Vector()
        self.faces = Faces()
        #: The sides of the polygon at hand but the cycle's own two, and those that leave the cycle.
        self._others = Vector()
        self._leaving = Vector()
        self._waiting = Vector()
        #: Until `join`: the last side of each variable, and the variables as they came. A side's
        #: mate is then the side before it that has its variable.
        self._last = IntMap()
        self._joining = Vector()

    def clear(self) -> None:
        self.mate.size = self.owner.size = self.place.size = self.variable.size = 0
        self.start.size = self.size.size = self.sides.size = self.kind.size = 0
        self.region.size = self.degree.size = self.toll.size = 0
        self.faces.clear()

    def add_premise(self, variables: Sequence[int], known: Container[int]) -> None:
        """`known` variables will have values, so they join nothing."""
        start = self.sides.size
        for variable in variables:
            side = self._new_side(variable, NO_SIDE)
            self.sides.push(side)
            if variable not in known:
                self.mate.data[side] = self._last.get(variable)
                self._last.put(variable, side)
                if self.mate.data[side] == NO_SIDE:
                    self._joining.push(variable)
        self._new_polygon(start, self.sides.size - start, PREMISE, self.faces.new_region())

    def join(self) -> None:
        """Make the edges, when all premises are in."""
        for index in range(self._joining.size):
            last = self._last.get(self._joining.data[index])
            self._last.remove(self._joining.data[index])
            before = self.mate.data[last]
            if before == NO_SIDE:
                continue
            if self.mate.data[before] == NO_SIDE:
                self.mate.data[before] = last
            else:
                self._new_hub(last)
        self._joining.size = 0
        self._prune(0)
        if self.mate.size % 2:  # The halves of a chord differ in their lowest bit.
            self._new_side(0, NO_SIDE)

    def side(self, polygon: int, place: int) -> int:
        return self.sides.data[self.start.data[polygon] + place]

    def cycle_rank(self) -> int:
        """How many independent cycles there are."""
        is_seen = bytearray(self.start.size)
        waiting, twice_rank = self._waiting, 0
        waiting.size = 0
        for start in range(self.start.size):
            if self.degree.data[start] and not is_seen[start]:
                is_seen[start] = True
                twice_rank += 2
                waiting.push(start)
            while waiting.size:
                polygon = waiting.pop()
                twice_rank += self.degree.data[polygon] - 2
                for place in range(self.size.data[polygon]):
                    mate = self.mate.data[self.side(polygon, place)]
                    if mate != NO_SIDE and not is_seen[self.owner.data[mate]]:
                        is_seen[self.owner.data[mate]] = True
                        waiting.push(self.owner.data[mate])
        return twice_rank // 2

    def cycles_through_hubs(self, cycle: Vector) -> int:
        """At most so many other cycles go away with this one."""
        count = 0
        for step in range(0, cycle.size, 2):
            polygon = self.owner.data[cycle.data[step]]
            count += self.kind.data[polygon] == HUB and self.degree.data[polygon] > 2
        return count

    def remove(self, cycle: Vector) -> None:
        """`cycle` has, for each of its polygons in turn, the sides that it enters and leaves by."""
        oldest_new, ring = self.start.size, self.faces.new_ring()
        self._leaving.size = 0
        for step in range(0, cycle.size, 2):
            self._cross(cycle.data[step], cycle.data[step + 1])
        start = self.sides.size
        for place in range(self._leaving.size):
            self.sides.push(self._leaving.data[place])
        self._new_polygon(start, self._leaving.size, RING, ring)
        self._prune(oldest_new)

    def finish(self) -> list[int]:
        """Cut what is left into faces. Their sum is that of the premises."""
        faces, remaining = self.faces, []
        for polygon in range(self.start.size):
            kind, region = self.kind.data[polygon], self.region.data[polygon]
            if kind in (HUB, CROSSED):
                continue
            size = self.size.data[polygon]
            # Quadrangles are the cheapest faces for what they cover.
            while kind == RING and size > 4:
                remaining.append(faces.begin(region))
                for place in range(size - 3, size):
                    faces.extend(self.side(polygon, place))
                inner = self.new_chord()
                faces.extend(inner)
                size -= 2
                self.sides.data[self.start.data[polygon] + size - 1] = inner + 1
            remaining.append(faces.begin(region))
            for place in range(size):
                faces.extend(self.side(polygon, place))
        return remaining

    def new_chord(self) -> int:
        """Its first half, an even number. The other half is the next."""
        near = self._new_side(0, self.mate.size + 1)
        self._new_side(0, near)
        return near

    def _cross(self, entry: int, exit: int) -> None:
        """What is left of the polygon takes over its room among `sides`."""
        polygon, others = self.owner.data[entry], self._others
        start, size = self.start.data[polygon], self.size.data[polygon]
        # A ring falls into two arcs, one on either hand. Another polygon keeps its order.
        is_parted = self.toll.data[polygon] == 2
        first = self.place.data[entry] if is_parted else 0
        others.size = middle = 0
        for place in range(first, first + size):
            side = self.side(polygon, place if place < size else place - size)
            if side == exit and is_parted:
                middle = others.size
            elif side != entry and side != exit:
                others.push(side)
        if self.kind.data[polygon] == HUB:
            for place in range(others.size):
                self.sides.data[start + place] = others.data[place]
            self._new_polygon(start, others.size, HUB, 0)
        else:
            self.faces.begin_crossed(self.region.data[polygon], entry, exit)
            self._leave(polygon, 0, middle, start)
            self._leave(polygon, middle, others.size, start + middle + 1)
        self.kind.data[polygon] = CROSSED
        self.degree.data[polygon] = 0

    def _leave(self, polygon: int, first: int, end: int, room: int) -> None:
        """Let one side stand for an arc of the others, behind which that becomes a polygon."""
        if first == end:
            return
        side = self._others.data[first]
        if end - first > 1:
            side = self.new_chord()
            for place in range(end - first):
                self.sides.data[room + place] = self._others.data[first + place]
            self.sides.data[room + end - first] = side + 1
            kind, region = self.kind.data[polygon], self.region.data[polygon]
            self._new_polygon(room, end - first + 1, kind, region)
        self.faces.extend(side)
        self._leaving.push(side)

    def _new_side(self, variable: int, mate: int) -> int:
        self.mate.push(mate)
        self.owner.push(0)
        self.place.push(0)
        self.variable.push(variable)
        return self.mate.size - 1

    def _new_hub(self, last: int) -> None:
        ends, start = self._waiting, self.sides.size
        ends.size = 0
        while last != NO_SIDE:
            ends.push(last)
            last = self.mate.data[last]
        while ends.size:
            side = ends.pop()
            spoke = self._new_side(self.variable.data[side], side)
            self.mate.data[side] = spoke
            self.sides.push(spoke)
        self._new_polygon(start, self.sides.size - start, HUB, 0)

    def _new_polygon(self, start: int, size: int, kind: int, region: int) -> None:
        for place in range(size):
            side = self.sides.data[start + place]
            self.owner.data[side] = self.start.size
            self.place.data[side] = place
        self.start.push(start)
        self.size.push(size)
        self.kind.push(kind)
        self.region.push(region)
        self.degree.push(0)
        self.toll.push(0 if kind == HUB or size < 3 else 2 if kind == RING and size > 3 else 1)

    def _prune(self, oldest_new: int) -> None:
        """Take away the edges of dangling trees, so that a search never enters one."""
        leaves = self._waiting
        leaves.size = 0
        for polygon in range(oldest_new, self.start.size):
            for place in range(self.size.data[polygon]):
                self.degree.data[polygon] += self.mate.data[self.side(polygon, place)] != NO_SIDE
            if self.degree.data[polygon] == 1:
                leaves.push(polygon)
        while leaves.size:
            leaf = leaves.pop()
            self.degree.data[leaf] = 0
            for place in range(self.size.data[leaf]):
                side = self.side(leaf, place)
                mate = self.mate.data[side]
                if mate != NO_SIDE:
                    self.mate.data[side] = self.mate.data[mate] = NO_SIDE
                    neighbour = self.owner.data[mate]
                    self.degree.data[neighbour] -= 1
                    if self.degree.data[neighbour] == 1:
                        leaves.push(neighbour)
