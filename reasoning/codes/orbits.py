"""One root for each orbit of the columns, derived with one `dom` for each generator.

A breadth-first search from each root sorts its orbit into levels, and the orbits follow each other.
A new variable for each level says that the word has a column in it or in an earlier one. The order
of `dom` prefers words with more such variables true. A column that is no root has a parent in the
level before, and some generator moves it there. So a preferred word begins with a root.

The order only counts, so its coefficients are 1, however long the code is.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from xortrans.fresh import FreshVariables
from xortrans.progress import track
from xortrans.reasoning.codes.witnesses import Witnesses
from xortrans.reasoning.symmetry.permutations import Orbits, Permutation
from xortrans.writers.dominance import LexOrder
from xortrans.writers.pb import PbWriter

#: Its levels, of which the first is the root alone. They hold variables, and not columns.
Orbit = list[list[int]]


def joining(generators: Iterable[Permutation], most: int) -> list[Permutation]:
    """Up to `most` that have the orbits of all."""
    orbits = Orbits()
    kept: list[Permutation] = []
    for generator in sorted(generators, key=len, reverse=True):
        if len(kept) < most and orbits.would_grow(generator):
            orbits.join([generator])
            kept.append(generator)
    return kept


def orbits_of(variables: Iterable[int], generators: Sequence[Permutation]) -> list[Orbit]:
    """Those that have one of the variables, the largest first."""
    orbits: list[Orbit] = []
    seen: set[int] = set()
    for root in variables:
        levels, level = [], [] if root in seen else [root]
        while level:
            seen.update(level)
            levels.append(level)
            images = dict.fromkeys([own.get(v, v) for v in level for own in generators])
            level = [v for v in images if v not in seen]
        if levels:
            orbits.append(levels)
    return sorted(orbits, key=lambda levels: -sum(map(len, levels)))


def prefer_roots(
    orbits: Sequence[Orbit],
    generators: Sequence[Permutation],
    witnesses: Witnesses,
    out: PbWriter,
    variables: FreshVariables,
) -> None:
    """Afterwards, once all earlier levels are false, propagation makes the next one false."""
    levels = [level for orbit in orbits if len(orbit) > 1 for level in orbit]
    if not levels:
        return
    reached = _define_reached(levels, out, variables)
    order = LexOrder(out, [-v for v in reached], base=1)
    for generator in track(generators, "breaking symmetries"):
        moved = [[generator.get(v, v) for v in level] for level in levels]
        images = _define_reached(moved, out, variables)
        start = out.last_id + 1
        witness = witnesses.permuting(generator, out, variables)
        scaffolding = range(start, out.last_id + 1)
        witness.update([(sign * v, sign * w) for v, w in zip(reached, images) for sign in (1, -1)])
        order.at_most_image(witness)
        out.delete(scaffolding)
    order.unload()


def _define_reached(
    levels: Sequence[list[int]], out: PbWriter, variables: FreshVariables
) -> list[int]:
    reached: list[int] = []
    for level, variable in zip(levels, variables.take(len(levels))):
        out.reify([(1, v) for v in [*reached[-1:], *level]], [(1, variable)])
        reached.append(variable)
    return reached
