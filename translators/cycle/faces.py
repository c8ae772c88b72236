"""The plan that the cycle strategy makes on its polygons."""

from __future__ import annotations

from xortrans.vector import Vector

NO_FACE = -1


class Faces:
    """A face is the XOR of its sides. A region is a premise or a cycle, and is cut into faces.

    Both are numbers from 0. The premises come first, and then the cycles, which are called rings.
    """

    def __init__(self) -> None:
        #: By face: where its sides start among `sides`, and how many they are.
        self.start = Vector()
        self.size = Vector()
        self.sides = Vector()
        #: By face: its region, and the next face of that.
        self.region = Vector()
        self.following = Vector()
        #: By region.
        self.first = Vector()
        self._last = Vector()
        #: The faces that the rings cross, in order, and by ring where its own start among them.
        self.crossed = Vector()
        self.crossed_from = Vector()

    def clear(self) -> None:
        self.start.size = self.size.size = self.sides.size = self.region.size = 0
        self.following.size = self.first.size = self._last.size = 0
        self.crossed.size = self.crossed_from.size = 0

    def new_region(self) -> int:
        self.first.push(NO_FACE)
        self._last.push(NO_FACE)
        return self.first.size - 1

    def new_ring(self) -> int:
        self.crossed_from.push(self.crossed.size)
        return self.new_region()

    def begin(self, region: int) -> int:
        """A face that has no side yet."""
        face = self.start.size
        self.start.push(self.sides.size)
        self.size.push(0)
        self.region.push(region)
        self.following.push(NO_FACE)
        if self.first.data[region] == NO_FACE:
            self.first.data[region] = face
        else:
            self.following.data[self._last.data[region]] = face
        self._last.data[region] = face
        return face

    def begin_crossed(self, region: int, entry: int, exit: int) -> None:
        """A face that the newest ring crosses. Its further sides leave the ring."""
        self.crossed.push(self.begin(region))
        self.extend(entry)
        self.extend(exit)

    def extend(self, side: int) -> None:
        """Give the newest face another side."""
        self.sides.push(side)
        self.size.data[self.size.size - 1] += 1

    def side(self, face: int, place: int) -> int:
        return self.sides.data[self.start.data[face] + place]

    def split(self, face: int, chord: int) -> int:
        """Make two triangles of a crossed quadrangle, and return the second.

        Each has its leaving side in the middle.
        """
        exit, first, second = self.side(face, 1), self.side(face, 2), self.side(face, 3)
        self.sides.data[self.start.data[face] + 1] = first
        self.sides.data[self.start.data[face] + 2] = chord
        self.size.data[face] = 3
        other = self.begin(self.region.data[face])
        self.extend(chord + 1)
        self.extend(second)
        self.extend(exit)
        return other
