"""Write the plan of a polygon graph: the faces of each cycle, and of each premise that it cuts.

A cycle's faces form a tree. From the leaves up, each face defines a variable as the sum of its
lower sides (4 clauses for a triangle, 8 for a quadrangle), and proves that this equals the sum of
the two cycle edges at the ends of its arc (4). The root closes the cycle with one case split (8).
The other half of a chord is its side `^ 1`.
"""

from __future__ import annotations

from collections.abc import Container

from xortrans.progress import track
from xortrans.translators.cycle.faces import Faces
from xortrans.translators.cycle.polygons import PolygonGraph
from xortrans.translators.moves.forest import absorb_units
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.vector import Vector

#: Pieces by a number. Each entry is taken once, and is None before and after. A lone piece may
#: stand without a list, which would take as much memory again.
Shelf = list[list[Piece] | Piece | None]


class RingWriter:
    """Keeps the pieces that the numbers of a graph stand for."""

    def __init__(self, graph: PolygonGraph) -> None:
        self._graph = graph
        self._faces: Faces = self._graph.faces
        #: By premise, until they are handed to its faces; by face; and by the ring's sides.
        self._premises: Shelf = []
        self._of_face: Shelf = []
        self._behind: Shelf = []
        #: By side: the face that has it, in the ring at hand.
        self._face_of = Vector()
        #: By crossed face: its second triangle if it was split, and otherwise 0.
        self._halves = Vector()
        #: The sides that leave the ring at hand; and for each face, its side towards the root.
        self._leaving = Vector()
        self._upward = Vector()

    def load(self, pieces: list[Piece], known: Container[int]) -> None:
        """Make the graph that of these pieces."""
        self._graph.clear()
        self._premises = []
        for group, variables in absorb_units(pieces, known):
            self._premises.append(group if len(group) > 1 else group[0])
            self._graph.add_premise(variables, known)
        self._graph.join()

    def write(self, prover: Prover) -> list[Piece]:
        """Returns the pieces that are left when the cycles are gone."""
        faces = self._faces
        remaining = self._graph.finish()
        rings = faces.crossed_from.size
        faces.crossed_from.push(faces.crossed.size)
        self._halves.grow_to(faces.crossed.size)
        # Whether a quadrangle may stay whole depends on the cycle that crosses it, a later one.
        for ring in range(rings - 1, -1, -1):
            self._split_quadrangles(ring)
        self._of_face = [None] * faces.start.size
        self._behind = [None] * self._graph.mate.size
        for ring in track(range(rings), "writing cycles", rings):
            self._write_ring(prover, ring)
        pieces: list[Piece] = []
        for face in remaining:
            pieces += self._pieces(prover, face)
        self._premises, self._of_face, self._behind = [], [], []
        return pieces

    def _index_faces(self, ring: int) -> int:
        """Note the face of each side of a ring. Returns its root, the first of the smallest."""
        faces = self._faces
        self._face_of.grow_to(self._graph.mate.size)
        root = face = faces.first.data[len(self._premises) + ring]
        while face >= 0:
            for place in range(faces.size.data[face]):
                self._face_of.data[faces.side(face, place)] = face
            if faces.size.data[face] < faces.size.data[root]:
                root = face
            face = faces.following.data[face]
        return root

    def _split_quadrangles(self, ring: int) -> None:
        """A crossed quadrangle saves 4 clauses if both of its leaving sides go into one face."""
        faces, face_of = self._faces, self._face_of
        self._index_faces(ring)
        for turn in range(faces.crossed_from.data[ring], faces.crossed_from.data[ring + 1]):
            face, half = faces.crossed.data[turn], 0
            if (
                faces.size.data[face] == 4
                and face_of.data[faces.side(face, 2)] != face_of.data[faces.side(face, 3)]
            ):
                half = faces.split(face, self._graph.new_chord())
            self._halves.data[turn] = half

    def _gather(self, prover: Prover, ring: int) -> list[Piece]:
        """Put the pieces behind each leaving side. A node that none leaves joins the one before.

        Returns the last node's pieces.
        """
        faces = self._faces
        latest: list[Piece] = []
        self._leaving.size = 0
        for turn in range(faces.crossed_from.data[ring], faces.crossed_from.data[ring + 1]):
            face, half = faces.crossed.data[turn], self._halves.data[turn]
            if half:
                latest = self._visit(prover, face, 1, 2, latest)
                latest = self._visit(prover, half, 1, 2, latest)
            else:
                latest = self._visit(prover, face, 2, faces.size.data[face], latest)
        return latest

    def _visit(
        self, prover: Prover, face: int, first: int, end: int, latest: list[Piece]
    ) -> list[Piece]:
        """The face's sides from `first` to `end` leave the ring."""
        if first < end and self._leaving.size:
            latest = self._pieces(prover, face)
        else:
            latest += self._pieces(prover, face)
        for place in range(first, end):
            side = self._faces.side(face, place)
            self._leaving.push(side)
            self._behind[side] = latest if place == first else []
        return latest

    def _write_ring(self, prover: Prover, ring: int) -> None:
        faces, upward = self._faces, self._upward
        latest = self._gather(prover, ring)
        root = self._index_faces(ring)
        upward.size = turn = 0
        self._descend(root, -1)
        while turn < upward.size:
            self._descend(self._face_of.data[upward.data[turn]], upward.data[turn])
            turn += 1
        if upward.size:
            for turn in range(upward.size - 1, 0, -1):
                self._write_face(prover, upward.data[turn], -1)
            # The last face takes the whole cycle, and what remains of that is the root.
            self._write_face(prover, upward.data[0], root)
            self._of_face[root] = _taken(self._behind, upward.data[0] ^ 1)
            return
        parts = self._collect(root, []) or latest
        if faces.size.data[root] < 4:
            self._of_face[root] = prover.add(parts)
        else:
            inputs = (self._variable(self._leaving.data[0]), self._variable(self._leaving.data[1]))
            self._of_face[root] = list(prover.factor(parts, inputs)[1:])

    def _descend(self, face: int, up: int) -> None:
        for place in range(self._faces.size.data[face]):
            side = self._faces.side(face, place)
            if side != up and self._behind[side] is None:
                self._upward.push(side ^ 1)

    def _write_face(self, prover: Prover, up: int, root: int) -> None:
        face, inputs = self._face_of.data[up], []
        for place in range(self._faces.size.data[face]):
            side = self._faces.side(face, place)
            if side != up:
                inputs.append(self._variable(side))
        parts = self._collect(face, [])
        if root >= 0:
            self._collect(root, parts)
        variable, definition, rest = prover.factor(parts, inputs)
        self._name(up, variable)
        self._of_face[face], self._behind[up ^ 1] = definition, rest

    def _collect(self, face: int, parts: list[Piece]) -> list[Piece]:
        """Append what is behind the face's sides."""
        for place in range(self._faces.size.data[face]):
            side = self._faces.side(face, place)
            if self._behind[side] is not None:
                parts += _taken(self._behind, side)
        return parts

    def _variable(self, side: int) -> int:
        return self._graph.variable.data[side]

    def _name(self, chord: int, variable: int) -> None:
        self._graph.variable.data[chord] = self._graph.variable.data[chord ^ 1] = variable

    def _pieces(self, prover: Prover, face: int) -> list[Piece]:
        faces = self._faces
        region = faces.region.data[face]
        if region < len(self._premises) and self._premises[region] is not None:
            triangles, last = [], faces.first.data[region]
            while faces.following.data[last] >= 0:
                triangles.append(last)
                last = faces.following.data[last]
            self._halve(prover, _taken(self._premises, region), triangles, last)
        return _taken(self._of_face, face)

    def _halve(self, prover: Prover, pieces: list[Piece], triangles: list[int], last: int) -> None:
        """Cut a premise along its most even chord first: the cost is exponential in each half.

        Each triangle joins two sides into its third, and comes after those that it builds on.
        """
        if not triangles:
            self._of_face[last] = pieces
            return
        width = len(triangles) + self._faces.size.data[last]
        # For each chord, the premise's sides and the faces below it.
        below: dict[int, tuple[list[int], list[int]]] = {}
        chord, least = 0, 2 * width
        for face in triangles:
            sides, faces = [], []
            for place in range(2):
                side = self._faces.side(face, place)
                own_sides, own_faces = below.get(side, ([side], []))
                sides += own_sides
                faces += own_faces
            side = self._faces.side(face, 2) ^ 1
            below[side] = sides, [*faces, face]
            if abs(2 * len(sides) - width) < least:
                chord, least = side, abs(2 * len(sides) - width)
        sides, faces = below[chord]
        variable, definition, rest = prover.factor(pieces, [self._variable(s) for s in sides])
        self._name(chord, variable)
        others = [face for face in triangles if face not in faces]
        top = faces.pop()
        self._halve(prover, [definition], faces, top)
        self._halve(prover, [rest], others, last)


def _taken(shelf: Shelf, index: int) -> list[Piece]:
    pieces, shelf[index] = shelf[index], None
    assert pieces is not None
    return [pieces] if isinstance(pieces, Piece) else pieces
