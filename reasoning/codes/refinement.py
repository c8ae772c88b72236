"""Automorphisms that join a graph's orbits, for those who do not have bliss.

Give one vertex a colour of its own, and refine: recolour each vertex by its neighbours' colours,
until no class splits. Two vertices of one orbit end with the same colours. Single out further
vertices on both sides until all colours differ, and these match the vertices up. There is little
backtracking, so a symmetry may be missed. What is returned has been tested.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from xortrans import budgets
from xortrans.deadline import heed_deadline
from xortrans.reasoning.symmetry.permutations import Orbits


def joining_automorphisms(
    kinds: Sequence[int], ends: list[int], wanted: int
) -> list[dict[int, int]]:
    """The arguments and the result are those of `automorphisms`."""
    graph = _Graph(len(kinds), ends)
    colours = graph.refined([hash((kind,)) for kind in kinds])
    sizes, orbits = Counter(colours), Orbits()
    roots: dict[int, list[int]] = {}
    tried: list[int] = []
    generators = []
    for vertex in range(wanted):
        if sizes[colours[vertex]] == 1 or orbits.of(vertex) in map(orbits.of, tried):
            continue
        if graph.work > budgets.REFINEMENT:
            budgets.ran_out("REFINEMENT")
            break
        tried.append(vertex)
        own = graph.singled_out(colours, vertex)
        root = roots.setdefault(sum(own), own)
        images = None if root is own else graph.matched(root, own)
        if images and [kinds[image] for image in images] == list(kinds):
            generators.append({v: w for v, w in enumerate(images[:wanted]) if v != w})
            orbits.join(generators[-1:])
    return generators


class _Graph:
    def __init__(self, vertices: int, ends: list[int]) -> None:
        self._neighbours: list[list[int]] = [[] for _ in range(vertices)]
        for first, second in zip(ends[::2], ends[1::2]):
            self._neighbours[first].append(second)
            self._neighbours[second].append(first)
        self._size, self.work = vertices + len(ends), 0

    def refined(self, colours: list[int]) -> list[int]:
        """A colour is a hash, so that it means the same in every numbering of the vertices."""
        classes = 0
        while classes < (classes := len(set(colours))):
            heed_deadline()
            self.work += self._size
            of = colours.__getitem__
            colours = [hash((c, sum(map(of, near)))) for c, near in zip(colours, self._neighbours)]
        return colours

    def singled_out(self, colours: list[int], vertex: int) -> list[int]:
        return self.refined([hash((c, v == vertex)) for v, c in enumerate(colours)])

    def matched(self, first: list[int], second: list[int]) -> list[int] | None:
        """The images of an automorphism that maps one colouring to the other."""
        while shared := [(size, c) for c, size in Counter(first).items() if size > 1]:
            colour = min(shared)[1]
            first = self.singled_out(first, first.index(colour))
            candidates = (self.singled_out(second, v) for v, c in enumerate(second) if c == colour)
            alike = next((own for own in candidates if sum(own) == sum(first)), None)
            if alike is None or self.work > budgets.REFINEMENT:
                return None
            second = alike
        if set(first) != set(second):
            return None
        places = {colour: vertex for vertex, colour in enumerate(second)}
        images = [places[colour] for colour in first]
        for near, image in zip(self._neighbours, images):
            if {images[v] for v in near} != set(self._neighbours[image]):
                return None
        return images
