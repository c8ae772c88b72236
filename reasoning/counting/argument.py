"""Look for a counting argument: recover cardinality constraints, and sum them."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, filterfalse
from typing import NamedTuple

from xortrans.formula import Formula
from xortrans.problem import Inequality, Numbered, Term
from xortrans.reasoning.counting.cardinality import Count, Ladder, Recovery, Subsets, simplified
from xortrans.reasoning.counting.relaxation import Certificate, is_too_large, relax
from xortrans.reasoning.xors.gauss import OutOfBudget, small_contradiction
from xortrans.xor import Clause, Xor

#: A formula of more clauses is first judged by a sample of them.
SMALL_FORMULA = 3000
SAMPLE = range(8, 49)
#: Counts must hold a share of the clauses that grows with their number, to a quarter at this many.
LARGE_FORMULA = 250_000
#: Above this many clauses, an at-most-one counts only if other clauses seem to press on it.
STRAINED_FORMULA = 50_000
#: A sample cannot show hidden cliques, but only that this share of it are links of many chains.
CHAINED = 0.7
#: The part of the work that goes to the relaxation with every single clause and ladder.
DETAILED_WORK = 0.05


class Fact(NamedTuple):
    """The sum of some counts, a clause as `simplified` gives it, or an inequality with an id."""

    inequality: Inequality
    counts: Sequence[Count] = ()
    clause: Clause = ()
    id: int = 0


class Argument(NamedTuple):
    """The certificate's factors are by the places of `facts`.

    Without one, the facts are the halves of equalities in turn, whose sum is 0 = 1 modulo 2.
    """

    clauses: Mapping[Clause, int]
    facts: Sequence[Fact]
    certificate: Certificate | None


def is_promising(formula: Formula) -> bool:
    """Whether counts are worth looking for. It takes one fast pass over a large formula."""
    clauses = formula.clauses
    if len(clauses) <= SMALL_FORMULA:
        return True
    # With few variables, each clause of the sample has much of the formula beside it.
    spread = clauses[:: len(clauses) // (3 * SMALL_FORMULA) + 1]
    variables = len(set(map(abs, chain.from_iterable(spread))))
    size = min(max(variables // 50, SAMPLE[0]), SAMPLE[-1])
    sample = random.Random(0).sample(clauses, size)
    # Two literals of a clause lead to all others of its subsets, and three to its ladder.
    watched = {x for clause in sample for x in clause[: 2 + (len(clause) == 3)]}
    watched.update([-x for clause in sample if len(clause) == 2 for x in clause])
    near = [clause for clause in filterfalse(watched.isdisjoint, clauses) if len(clause) > 1]
    recovery = Recovery(simplified(enumerate(near)))
    if sum([len(c) == 2 and any(map(recovery.is_hub, c)) for c in sample]) > CHAINED * size:
        return True
    recovery.subsets()
    loose = set(recovery.uncovered())
    for ladder in recovery.ladders():
        # Two gates on the same inputs make a shorter one.
        if len(ladder.literals) > 4:
            loose.difference_update(ladder.plain, ladder.guarded)
    counted = [c for c in map(tuple, map(sorted, sample)) if c in recovery.clauses]
    counted = [clause for clause in counted if clause not in loose]
    if len(clauses) > STRAINED_FORMULA:
        narrowest = {x: len(c) for c in sorted(near, key=len, reverse=True) for x in c}
        counted = [c for c in counted if len(c) > 2 or _may_be_strained(recovery, narrowest, c)]
    return 4 * len(counted) > size * min(1, len(clauses) / LARGE_FORMULA)


def _may_be_strained(recovery: Recovery, narrowest: dict[int, int], pair: Clause) -> bool:
    """At most one of m literals leaves each 1/m. A narrower clause, or a counter, may want more."""
    size = recovery.clique_bound(*pair)
    return any(narrowest.get(-x, size) < size for x in pair)


def argue(
    numbered: Iterable[tuple[int, Clause]],
    work: float,
    stated: Sequence[Numbered] = (),
    cost: Sequence[Term] = (),
) -> Argument | None:
    """A contradiction among the clauses and the `stated` inequalities, or a bound on the cost."""
    recovery = Recovery(simplified(numbered))
    given = [Fact(inequality, id=id) for id, inequality in stated]
    for facts, share in _relaxations(recovery, given, [x for _, x in cost], work):
        if equalities := _odd_equalities(facts, work * share):
            return Argument(recovery.clauses, equalities, None)
        if certificate := relax([fact.inequality for fact in facts], cost, work * share):
            return Argument(recovery.clauses, facts, certificate)
    return None


def _relaxations(
    recovery: Recovery, given: list[Fact], priced: list[int], work: float
) -> Iterator[tuple[list[Fact], float]]:
    """The facts of each attempt, and its share of the work."""

    def with_clauses(facts: list[Fact], clauses: Sequence[Clause]) -> list[Fact]:
        literals = [x for fact in facts for _, x in fact.inequality.terms] + priced
        near = _constraining(clauses, set(map(abs, literals)))
        if is_too_large(len(facts) + len(near), work):
            return facts
        return facts + [Fact(Inequality(tuple([(1, x) for x in c]), 1), clause=c) for c in near]

    subsets, ladders = recovery.subsets(), recovery.ladders()
    clauses = recovery.uncovered()
    links: list[Count] = [*[s for s in subsets if _is_triangle(s)], *ladders]
    wide = given + [_fact([s]) for s in subsets if not _is_triangle(s)]
    counters = _counters(links)
    inside = {c for ladder in ladders for c in chain(ladder.plain, ladder.guarded)}
    outside = [clause for clause in clauses if clause not in inside]
    if len(outside) > LARGE_FORMULA:
        return
    yield with_clauses(wide + list(map(_fact, counters)), outside), 1
    wanted = {x for clause in outside if len(clause) > 2 for x in clause}
    binary = (pair for clause in outside if len(clause) == 2 for pair in (clause, clause[::-1]))
    chained = {-x for x, y in binary if -x in wanted and recovery.leads_on(y)}
    if hidden := recovery.hidden_cliques(chained):
        implied = {pair for clique in hidden for pair in combinations(clique.literals, 2)}
        variables = set(map(abs, wanted))
        among = [c for c in clauses if variables.issuperset(map(abs, c)) and c not in implied]
        yield with_clauses(given + [_fact([s]) for s in subsets + hidden], among), 1
    has_detail = ladders or len(counters) < len(links)
    if has_detail and not is_too_large(len(links) + len(inside), work * DETAILED_WORK):
        yield with_clauses(wide + [_fact([link]) for link in links], clauses), DETAILED_WORK


def _is_triangle(subsets: Subsets) -> bool:
    return len(subsets.literals) == 3


def _fact(counts: Sequence[Count]) -> Fact:
    terms = [(1, x) for count in counts for x in count.literals]
    return Fact(Inequality.of(terms, sum([count.degree for count in counts])), counts)


def _counters(links: Sequence[Count]) -> list[list[Count]]:
    """Join each link to the only one that can cancel a literal of it."""
    guards = [link.guard if isinstance(link, Ladder) else 0 for link in links]
    having = defaultdict(list)
    for place, link in enumerate(links):
        for x in link.literals:
            if x != guards[place]:
                having[x].append(place)
    neighbours: defaultdict[int, list[int]] = defaultdict(list)
    for x, places in having.items():
        if len(places) <= 2 and len(opposite := having.get(-x, ())) <= 2:
            for place in places:
                # A counter that is defined both ways has each ladder and its reverse.
                others = [p for p in opposite if not guards[p] or guards[p] != -guards[place]]
                if len(others) == 1 and len(places) == len(opposite):
                    neighbours[place] += others
    counters = []
    seen = set()
    for start in range(len(links)):
        members, waiting = [], [start]
        while waiting:
            if (place := waiting.pop()) not in seen:
                seen.add(place)
                members.append(links[place])
                waiting += neighbours[place]
        if members:
            counters.append(members)
    return counters


def _constraining(clauses: Sequence[Clause], reached: set[int]) -> list[Clause]:
    """All other clauses have two variables that nothing keeps from being one half."""
    if not reached:
        return []
    having = defaultdict(list)
    free = []
    for place, clause in enumerate(clauses):
        free.append(len(own := set(map(abs, clause)) - reached))
        for variable in own:
            having[variable].append(place)
    found = [place for place, count in enumerate(free) if count < min(2, len(clauses[place]))]
    for place in found:
        for x in clauses[place]:
            for other in having.pop(abs(x), ()):
                free[other] -= 1
                if free[other] == 1:
                    found.append(other)
    return [clauses[place] for place in found]


def _odd_equalities(facts: Sequence[Fact], work: float) -> list[Fact]:
    """A perfect matching of an odd number of points fails so, although its relaxation holds."""
    by_content = {
        (frozenset(fact.inequality.terms), fact.inequality.degree): fact for fact in facts
    }
    pairs = []
    for fact in facts:
        terms, degree = fact.inequality.reversed()
        other = by_content.get((frozenset(terms), degree))
        if (
            other
            and terms
            and min(terms) < min(fact.inequality.terms)
            and (fact.counts or other.counts)
        ):
            pairs.append((fact, other))
    halves = [fact.inequality for fact, _ in pairs]
    xors = [Xor.of([x for a, x in terms if a & 1], degree) for terms, degree in halves]
    try:
        return [fact for place in small_contradiction(xors, work) or () for fact in pairs[place]]
    except OutOfBudget:
        return []
