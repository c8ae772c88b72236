"""Permutations of literals, and the choice of those that are worth breaking.

A graph library's generators are few and move much, and their lex-leader constraints cut little.
What cuts is the analogue of swapping two rows of a matrix or two vertices of a graph, for every
pair: an element that moves few variables, with all its conjugates.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence

from xortrans import budgets
from xortrans.deadline import heed_deadline

#: The image of each literal that moves, of both signs.
Permutation = dict[int, int]

RANDOM_ELEMENTS = 60
LARGEST_CLASS = 2000


def composed(first: Permutation, second: Permutation) -> Permutation:
    both = second | {x: second.get(y, y) for x, y in first.items()}
    return {x: y for x, y in both.items() if x != y}


def cycles(permutation: Permutation) -> Iterator[list[int]]:
    rest = dict(permutation)
    for start in permutation:
        if start in rest:
            cycle = [start]
            while (image := rest.pop(cycle[-1])) != start:
                cycle.append(image)
            yield cycle


def prime_powers(permutation: Permutation) -> Iterator[Permutation]:
    """Its powers of a small prime order. They fix the cycles of most lengths."""
    own = list(cycles(permutation))
    order = math.lcm(*map(len, own))
    for exponent in (order // prime for prime in (2, 3, 5, 7) if order % prime == 0):
        moved = [(cycle, shift) for cycle in own if (shift := exponent % len(cycle))]
        yield {x: y for cycle, s in moved for x, y in zip(cycle, cycle[s:] + cycle[:s])}


def transversal(literal: int, generators: Sequence[Permutation], most: int) -> list[Permutation]:
    """For each other literal of its orbit, up to `most`, an element that maps it there."""
    elements: dict[int, Permutation] = {literal: {}}
    reached = [literal]
    for x in reached:
        heed_deadline()
        for generator in generators:
            if (image := generator.get(x, x)) not in elements and len(elements) <= most:
                elements[image] = composed(elements[x], generator)
                reached.append(image)
    return list(elements.values())[1:]


def elements(generators: Sequence[Permutation], most: int) -> list[Permutation]:
    """Up to `most` of the group's elements but the identity, the shortest products first."""
    found: list[Permutation] = [{}]
    seen: set[frozenset[tuple[int, int]]] = {frozenset()}
    for known in found:
        for generator in generators:
            heed_deadline()
            if len(found) > most:
                return found[1:]
            product = composed(known, generator)
            if (key := frozenset(product.items())) not in seen:
                seen.add(key)
                found.append(product)
    return found[1:]


class Orbits:
    def __init__(self, permutations: Iterable[Permutation] = ()) -> None:
        self._parents: dict[int, int] = {}
        self.join(permutations)

    def of(self, literal: int) -> int:
        """The representative of its orbit."""
        parents = self._parents
        while literal in parents:
            above = parents[literal] = parents.get(parents[literal], parents[literal])
            literal = above
        return literal

    def join(self, permutations: Iterable[Permutation]) -> None:
        for permutation in permutations:
            for x, y in permutation.items():
                if (first := self.of(x)) != (second := self.of(y)):
                    self._parents[first] = second

    def would_grow(self, permutation: Permutation) -> bool:
        return any(self.of(x) != self.of(y) for x, y in permutation.items())


def sparse_elements(generators: Sequence[Permutation]) -> list[Permutation]:
    """Conjugacy classes of elements that move little, until they have the group's orbits."""
    return _Sifter(generators).run()


class _Sifter:
    def __init__(self, generators: Sequence[Permutation]) -> None:
        self._generators = generators
        self._left = budgets.PERMUTATIONS

    def run(self) -> list[Permutation]:
        chosen: list[Permutation] = []
        orbits = Orbits()
        pool = [*self._generators, *self._random_elements()]
        while self._left > 0:
            pool = [
                element for element in pool if self._spend(element) and orbits.would_grow(element)
            ]
            powers = [power for element in pool for power in prime_powers(element)]
            candidates = sorted(filter(orbits.would_grow, [*pool, *powers]), key=len)
            self._left -= 4 * sum(map(len, pool))
            if not candidates:
                break
            best = self._shrunk(candidates[0], candidates[1:])
            conjugates = self._conjugates(best if orbits.would_grow(best) else candidates[0])
            orbits.join(conjugates)
            chosen += conjugates
            # What swaps rows and columns at once is left swapping columns.
            pool = [self._shrunk(e, conjugates) for e in pool]
        return chosen

    def _spend(self, permutation: Permutation, times: int = 1) -> bool:
        heed_deadline()
        self._left -= times * len(permutation)
        return self._left > 0

    def _random_elements(self) -> Iterator[Permutation]:
        chance = random.Random(0)
        element: Permutation = {}
        for _ in range(RANDOM_ELEMENTS):
            for generator in chance.choices(self._generators, k=7):
                element = composed(element, generator)
            if not self._spend(element, 14) or self._left < budgets.PERMUTATIONS // 2:
                return
            yield element

    def _shrunk(self, element: Permutation, others: Sequence[Permutation]) -> Permutation:
        """Its product with those of the others that undo more than they move."""
        for other in others:
            x = next(iter(other))
            if element.get(other[x]) == x and self._spend(element, 2):
                element = min(element, composed(other, element) or element, key=len)
        return element

    def _conjugates(self, element: Permutation) -> list[Permutation]:
        found = [element]
        seen = {frozenset(element.items())}
        for known in found:
            for generator in self._generators:
                if len(found) >= LARGEST_CLASS or not self._spend(known):
                    return found
                image = generator.get
                key = frozenset([(image(x, x), image(y, y)) for x, y in known.items()])
                if key not in seen:
                    seen.add(key)
                    found.append(dict(sorted(key)))
        return found
