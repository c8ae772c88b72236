"""Write the plan of a polygon graph: the faces of each cycle, and of each premise that it cuts.

A cycle's faces form a tree. From the leaves up, each face defines a variable as the sum of its
lower sides (4 clauses for a triangle, 8 for a quadrangle), and proves that this equals the sum of
the two cycle edges at the ends of its arc (4). The root closes the cycle with one case split (8).
"""

from __future__ import annotations

from xortrans.progress import track
from xortrans.translators.cycle.polygons import Face, PolygonGraph, Region, twin
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover


def write_plan(prover: Prover, graph: PolygonGraph) -> list[Piece]:
    """Returns the pieces that are left when the cycles are gone."""
    remaining = graph.finish()
    # Whether a quadrangle may stay whole depends on the cycle that crosses it, a later one.
    for ring in reversed(graph.rings):
        _split_quadrangles(graph, ring)
    writer = _PlanWriter(prover, graph)
    for ring in track(graph.rings, "writing cycles"):
        writer.ring(ring)
        ring.let_go()
    return [piece for face in remaining for piece in writer.pieces(face)]


def _split_quadrangles(graph: PolygonGraph, ring: Region) -> None:
    """A crossed quadrangle saves 4 clauses if both of its leaving sides go into one face."""
    face_of = {side: face for face in ring.faces for side in face.sides}
    crossed = []
    for face, leaving in ring.crossed:
        if len(leaving) == 2 and face_of[leaving[0]] is not face_of[leaving[1]]:
            entry, exit, first, second = face.sides
            near, far = graph.new_chord()
            face.sides = (entry, first, near)
            crossed += [(face, leaving[:1]), (Face((far, second, exit), face.region), leaving[1:])]
        else:
            crossed.append((face, leaving))
    ring.crossed = crossed


class _PlanWriter:
    def __init__(self, prover: Prover, graph: PolygonGraph) -> None:
        self.prover = prover
        self.variable = graph.variable

    def pieces(self, face: Face) -> list[Piece]:
        region = face.region
        if region.pieces:
            pieces, region.pieces = list(region.pieces), ()
            self._halve(pieces, region.faces[:-1], region.faces[-1])
            region.let_go()
        pieces, face.pieces = list(face.pieces), ()
        return pieces

    def ring(self, ring: Region) -> None:
        variable = self.variable
        # The pieces behind each leaving side. A node that no side leaves joins the one before.
        behind: dict[int, list[Piece]] = {}
        latest: list[Piece] = []
        for face, leaving in ring.crossed:
            if leaving and behind:
                latest = []
            latest += self.pieces(face)
            for side in leaving:
                behind[side] = latest if side == leaving[0] else []
        root = min(ring.faces, key=lambda face: len(face.sides))
        if len(ring.faces) == 1:
            parts = [piece for side in root.sides for piece in behind[side]] or latest
            if len(root.sides) < 4:
                root.pieces = [self.prover.add(parts)]
            else:
                first, second = list(behind)[:2]
                root.pieces = list(
                    self.prover.factor(parts, (variable[first], variable[second]))[1:]
                )
            return
        face_of = {side: face for face in ring.faces for side in face.sides}
        upward = [twin(side) for side in root.sides if side not in behind]
        for up in upward:
            upward += [
                twin(side) for side in face_of[up].sides if side != up and side not in behind
            ]
        for up in reversed(upward):
            face = face_of[up]
            inputs, parts = [], []
            for side in face.sides:
                if side != up:
                    inputs.append(variable[side])
                    parts += behind[side]
            if up == upward[0]:
                # The last face takes the whole cycle, and what remains of that is the root.
                parts += [piece for side in root.sides for piece in behind.get(side, ())]
            variable[up], definition, rest = self.prover.factor(parts, inputs)
            variable[twin(up)] = variable[up]
            face.pieces, behind[twin(up)] = [definition], [rest]
        root.pieces = behind[twin(upward[0])]

    def _halve(self, pieces: list[Piece], triangles: list[Face], last: Face) -> None:
        """Cut a premise along its most even chord first: the cost is exponential in each half.

        Each triangle joins two sides into its third, and comes after those that it builds on.
        """
        if not triangles:
            last.pieces = pieces
            return
        below: dict[int, tuple[list[int], list[Face]]] = {}
        for face in triangles:
            (left, lower), (right, more) = (below.get(s, ([s], [])) for s in face.sides[:2])
            below[twin(face.sides[2])] = (left + right, [*lower, *more, face])
        width = len(triangles) + len(last.sides)
        chord = min(below, key=lambda side: abs(2 * len(below[side][0]) - width))
        sides, faces = below[chord]
        new, definition, rest = self.prover.factor(pieces, [self.variable[side] for side in sides])
        self.variable[chord] = self.variable[twin(chord)] = new
        self._halve([definition], faces[:-1], faces[-1])
        self._halve([rest], [face for face in triangles if face not in faces], last)
