"""Lex-leader constraints as clauses, after Bogaerts, Gocht, McCreesh and Nordström, "Certified
Dominance and Symmetry Breaking for Combinatorial Optimisation".

`dom` gives, for a symmetry with the images y, that the sum of 2^(n-i) (y_i - x_i) is at least 0. A
new variable e_i says that the first i pairs are equal, and the clauses are

    e_(i-1) and x_i imply y_i        e_(i-1) and (x_i or not y_i) imply e_i.

The second kind defines e_i. The first follows by propagation, for one pair outweighs all later
ones, once the earlier pairs are cancelled from the sum: by adding 2^(n-i) times "e_i implies
x_i >= y_i". Adding "e_i implies e_(i-1)" as well leaves only the last e in the sum, so that the sum
is the one hint that a checker needs.
"""

from __future__ import annotations

from collections.abc import Callable

from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Numbered
from xortrans.progress import track
from xortrans.reasoning.symmetry.finding import Chain, Plan
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.writers.dominance import LexOrder
from xortrans.writers.expression import cited, sum_of
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause

#: Makes a witness of a permutation that is a symmetry only of part of the problem. It may define
#: new variables as images, and must derive the images of the other constraints. `dom` need not map
#: what it derives, and all that is deleted again.
Completion = Callable[[Permutation, PbWriter, FreshVariables], Permutation]


def break_symmetries(
    plan: Plan, out: PbWriter, variables: FreshVariables, completed: Completion | None = None
) -> list[Numbered]:
    """Write the proof, and return the clauses for the search."""
    if not plan.chains:
        return []
    order = LexOrder(out, plan.order)
    sums = []
    top = variables.top
    for chain in track(plan.chains, "breaking symmetries"):
        start, scratch = out.last_id + 1, FreshVariables(top)
        witness = completed(chain.symmetry, out, scratch) if completed else chain.symmetry
        variables.top = max(variables.top, scratch.top)
        scaffolding = range(start, out.last_id + 1)
        sums.append(order.at_most_image(witness))
        out.delete(scaffolding)
    order.unload()
    return [
        (id, Inequality(tuple([(1, x) for x in clause]), 1))
        for chain, total in zip(track(plan.chains, "breaking symmetries"), sums)
        for id, clause in _clauses(chain, total, order, out, variables)
    ]


def _clauses(
    chain: Chain, total: int, order: LexOrder, out: PbWriter, variables: FreshVariables
) -> list[tuple[int, Clause]]:
    symmetry, compared = chain.symmetry, dict(chain.pairs)
    kept: list[tuple[int, Clause]] = []
    scaffolding = [total]
    unless: Clause = ()
    #: The coefficient of `unless` in the sum.
    cancelled = 0
    for x in order.moved_by(symmetry):
        image, weight, links = symmetry[x], order.weights[x], []
        is_swap = symmetry[image] == x
        if x in compared:
            clause = tuple(dict.fromkeys((*unless, -x, image)))
            kept.append((order.implied(clause, total), clause))
            if x == chain.pairs[-1][0]:
                break
            [equal] = variables.take(1)
            links = [(cancelled, out.add((-equal, -earlier), rat=True)) for earlier in unless]
            at_least = out.add((-equal, x, -image), rat=True)
            for clause in ((equal, *unless, -x), (equal, *unless, image)):
                kept.append((out.add(clause, rat=True), clause))
            unless = (-equal,)
            if is_swap:
                # The sum has this pair a second time, at the place of the image.
                weight += order.weights.get(-image, 0) - order.weights.get(image, 0)
        elif is_swap:
            continue
        else:
            at_least = out.add((*unless, x, -image))
        multiples = [cited(id) * factor for factor, id in [(weight, at_least), *links]]
        total = out.derive(sum_of([total, *multiples]))
        cancelled += weight
        scaffolding += (at_least, total, *[id for _, id in links])
    out.delete(scaffolding)
    return kept
