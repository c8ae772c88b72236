"""The permutations of columns that map a code to itself, and the optimiser's plan to break them.

They are the automorphisms of the graph that joins each check to its columns. A file often leaves
out dependent checks, and with them the graph's symmetry. So the light sums of checks are tried too.

The order starts with one column of the largest orbit, prefers a one there, and goes on through that
column's checks. So a word may be taken to have that column, or else none of its orbit. Each of the
checks then needs a second one, and passing over a neighbour rules out that pair in all its shifts.
"""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from xortrans import budgets
from xortrans.deadline import deadline
from xortrans.reasoning.codes.light_words import light_checks
from xortrans.reasoning.codes.model import Side
from xortrans.reasoning.codes.refinement import joining_automorphisms
from xortrans.reasoning.gf2 import ones
from xortrans.reasoning.symmetry.automorphisms import automorphisms, has_igraph
from xortrans.reasoning.symmetry.finding import Plan, chain_of
from xortrans.reasoning.symmetry.permutations import Orbits, Permutation, elements, transversal

#: In less time, bliss's process might not even start.
SECONDS_FOR_BLISS = 2
NEIGHBOURS = 10
MOST_ORBITS = 10
ELEMENTS_PER_COLUMN = 3


class Symmetries:
    """Generators, which are found when they are first asked for. Column i is the variable i + 1.

    Both sides of a code have the same ones.
    """

    def __init__(self, side: Side) -> None:
        self._length = side.length
        matrices = (side.checks, side.stabilisers or side.observables)
        self._given = [sorted(set(rows) - {0}) for rows in matrices]

    @cached_property
    def evident(self) -> list[Permutation]:
        """Those that keep the checks as they are given."""
        return _automorphisms(self._given, self._length)

    @cached_property
    def hidden(self) -> list[Permutation]:
        """Those that keep the light sums of checks, if these differ. They take longer."""
        light = [light_checks(rows, self._length) for rows in self._given]
        return [] if light == self._given else _automorphisms(light, self._length)


def _automorphisms(matrices: Sequence[Sequence[int]], length: int) -> list[Permutation]:
    colours = [0] * length
    ends: list[int] = []
    for kind, rows in enumerate(matrices, 1):
        for row in rows:
            ends += [end for column in ones(row) for end in (len(colours), column)]
            colours.append(kind)
    has_bliss = has_igraph() and deadline() - time.monotonic() > SECONDS_FOR_BLISS
    find = automorphisms if has_bliss else joining_automorphisms
    return [
        {sign * (v + 1): sign * (w + 1) for v, w in moves.items() for sign in (1, -1)}
        for moves in find(colours, ends, length)
    ]


def code_plan(side: Side, generators: Sequence[Permutation], work: int) -> Plan:
    """The proof for one element holds about `work` numbers."""
    if not generators:
        return Plan([], [])
    orbits = Orbits(generators)
    sizes = Counter(map(orbits.of, range(1, side.length + 1)))
    roots = [root for root, size in sizes.most_common(MOST_ORBITS) if size > 1]
    near = _neighbours(side, roots[0])
    firsts = {orbits.of(v): v for v in reversed([*near, *roots])}
    variables = list(dict.fromkeys([*near, *[firsts[root] for root in roots]]))
    most = min(
        ELEMENTS_PER_COLUMN * side.length, budgets.CODE_SYMMETRY_PROOF // max(side.length, work)
    )
    chosen: list[Permutation] = []
    for root in roots:
        chosen += transversal(firsts[root], generators, most)
        if len(chosen) >= 2 * most:
            break
    chosen += elements(generators, most)
    order, place = [-v for v in variables], {v: i for i, v in enumerate(variables)}
    chains = [chain_of(element, order, place, len(order)) for element in chosen]
    distinct = {tuple(chain.pairs): chain for chain in chains if chain.pairs}
    return Plan(order, list(distinct.values())[:most])


def _neighbours(side: Side, start: int) -> list[int]:
    """A breadth-first search from this variable, through the lightest checks first."""
    checks = sorted(side.checks, key=int.bit_count)
    found = [start]
    for variable in found:
        for check in checks:
            if check >> variable - 1 & 1:
                found += [column + 1 for column in ones(check) if column + 1 not in found]
                if len(found) > NEIGHBOURS:
                    return found[: NEIGHBOURS + 1]
    return found
