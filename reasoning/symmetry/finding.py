"""Find the symmetries of a formula or a problem, and plan how to break them.

A symmetry is a permutation of the literals that maps the constraints to themselves and leaves the
objective as it is. Among the assignments that symmetries map to each other, one is least in a
lexicographic order. It is enough to search for that one: the lex-leader.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from xortrans import budgets
from xortrans.deadline import heed_deadline
from xortrans.errors import warn
from xortrans.problem import Inequality, Term
from xortrans.progress import track
from xortrans.reasoning.symmetry.automorphisms import automorphisms
from xortrans.reasoning.symmetry.lex_order import lex_order
from xortrans.reasoning.symmetry.permutations import (
    Orbits,
    Permutation,
    sparse_elements,
    transversal,
)
from xortrans.xor import Xor

#: Of literals in all constraints. A larger graph would take longer than most searches.
LARGEST_GRAPH = 3_000_000
#: The order's coefficients double with each variable.
LONGEST_ORDER = 2000
LONGEST_CHAIN = 50
LARGEST_TRANSVERSAL = 500
#: Proving the image of a wide XOR is as dear as so many constraints for each of its variables.
LINK_WORK = 200


class Chain(NamedTuple):
    """An assignment is at most its image, as far as these pairs of a literal and its image show."""

    symmetry: Permutation
    pairs: list[tuple[int, int]]


class Plan(NamedTuple):
    #: The most significant literal first. False is less than true.
    order: list[int]
    chains: list[Chain]


class Symmetries:
    """Those of some constraints. `xors` are more constraints, whose variables are never flipped."""

    def __init__(
        self,
        inequalities: Iterable[Inequality],
        objective: Sequence[Term] = (),
        xors: Sequence[Xor] = (),
    ) -> None:
        self._objective, self._xors = objective, xors
        self._constraints: list[Inequality] = []
        self.generators: list[Permutation] = []
        distinct: dict[Hashable, Inequality] = {}
        size = sum([len(xor.variables) for xor in xors])
        for inequality in track(inequalities, "looking for symmetries"):
            if inequality.degree > 0:
                distinct[frozenset(inequality.terms), inequality.degree] = inequality
            if (size := size + len(inequality.terms)) > LARGEST_GRAPH:
                warn(f"symmetries are looked for only up to {LARGEST_GRAPH:,} literals")
                return
        self._constraints = list(distinct.values())
        self.generators = _generators(self._constraints, objective, xors)

    def plan(self) -> Plan:
        if not self.generators:
            return Plan([], [])
        costs = {x: a for a, x in self._objective}
        terms = [term for inequality in self._constraints for term in inequality.terms]
        terms += [(1, v) for xor in self._xors for v in xor.variables]
        counts = Counter([x for _, x in terms])
        odd = {abs(x) for a, x in terms if a & 1}
        orbits = Orbits(self.generators)
        sizes = Counter(map(orbits.of, {x for generator in self.generators for x in generator}))

        def rank(x: int) -> Any:
            # A costly literal is seldom true, so it tells most to make the first one true.
            cost = 2 * costs.get(-x, 0) + costs.get(x, 0)
            return -cost, -sizes[orbits.of(x)], counts[x] - counts[-x], x

        def is_slack(x: int) -> bool:
            """The slack of an XOR is left out of the search, which a comparison would prevent."""
            return abs(x) not in odd and counts[x] == counts[-x] == 1

        links = sum([len(xor.variables) for xor in self._xors])
        return _plan(self.generators, rank, is_slack, len(self._constraints) + LINK_WORK * links)


def _generators(
    constraints: Sequence[Inequality], objective: Sequence[Term], xors: Sequence[Xor]
) -> list[Permutation]:
    """The graph has a vertex for each literal, each constraint and each of its coefficients."""
    variables = {abs(x) for terms, _ in constraints for _, x in terms}
    variables.update(*[xor.variables for xor in xors])
    literals = [x for v in sorted(variables) for x in (v, -v)]
    vertex = {x: place for place, x in enumerate(literals)}
    costs = {x: a for a, x in objective}
    colours: list[Hashable] = [costs.get(x, 0) for x in literals]
    ends = list(range(len(literals)))
    for terms, degree in track(constraints, "looking for symmetries"):
        own = len(colours)
        colours.append(("at least", degree))
        holders = {1: own}
        for a, x in terms:
            if a not in holders:
                holders[a] = len(colours)
                ends += (own, len(colours))
                colours.append(("times", a))
            ends += (holders[a], vertex[x])
    for xor in xors:
        ends += [end for v in xor.variables for end in (len(colours), vertex[v])]
        colours.append(("parity", xor.parity))
    found = automorphisms(colours, ends, len(literals)) if literals else []
    return [{literals[v]: literals[w] for v, w in moves.items()} for moves in found]


def _plan(
    generators: Sequence[Permutation],
    rank: Callable[[int], Any],
    is_left_out: Callable[[int], bool],
    constraints: int,
) -> Plan:
    """Choose elements of the group, an order, and how far to follow each element along it."""
    sparse = sparse_elements(generators)
    visible = [{x: y for x, y in p.items() if not is_left_out(x)} for p in sparse or generators]
    order = lex_order(visible, rank, LONGEST_ORDER)
    if not order:
        return Plan([], [])
    place = {abs(x): position for position, x in enumerate(order)}
    chains = [chain_of(element, order, place, LONGEST_CHAIN) for element in sparse]
    # Swaps of neighbours in the order imply most of the others.
    chains.sort(key=lambda c: [place.get(abs(y), len(order)) - place[abs(x)] for x, y in c.pairs])
    moved = len({x for generator in generators for x in generator})
    reached = {element.get(order[0]) for element in sparse}
    most = min(LARGEST_TRANSVERSAL, budgets.SYMMETRY_PROOF // (20 * moved))
    others = [e for e in transversal(order[0], generators, most) if e[order[0]] not in reached]
    chains += [chain_of(element, order, place, 1) for element in others]
    kept = _affordable([chain for chain in chains if chain.pairs], len(order), constraints / moved)
    last = max([place[abs(chain.pairs[-1][0])] for chain in kept], default=-1)
    return Plan(order[: last + 1], kept)


def chain_of(symmetry: Permutation, order: list[int], place: dict[int, int], length: int) -> Chain:
    """Up to `length` pairs. `place` has the position of each variable in the order."""
    heed_deadline()
    pairs: list[tuple[int, int]] = []
    # The literals that are equal if all earlier pairs are. Comparing them again would say nothing.
    equal = Orbits()
    for position in sorted([place[v] for v in place.keys() & symmetry.keys()]):
        x, image = order[position], symmetry[order[position]]
        if equal.of(x) != equal.of(image):
            pairs.append((x, image))
            if len(pairs) == length or equal.of(x) == equal.of(-image):
                break
            equal.join([{x: image, -x: -image}])
    return Chain(symmetry, pairs)


def _affordable(chains: list[Chain], order: int, constraints_per_literal: float) -> list[Chain]:
    comparisons = work = 0.0
    for count, (symmetry, pairs) in enumerate(chains):
        comparisons += len(pairs)
        work += len(symmetry) * (order / 6 + 10 * constraints_per_literal) + 10 * order
        if comparisons > budgets.LEX_COMPARISONS or work > budgets.SYMMETRY_PROOF:
            return chains[:count]
    return chains
