"""Find the cardinality constraints that clauses spell out, in any order and with any signs.

**Subsets.** If every w of n literals form a clause, then at least n - w + 1 of them are true. For
w = 2 that is the pairwise at-most-one, a clique of binary clauses.

**Ladders.** A sequential counter takes in x by the clauses "x and a_j imply b_(j+1)" and "a_j
implies b_j". Those of one x form a path, which alternates between the two kinds:

    b_1 ----- ~a_1 ===== b_2 ----- ~a_2        ----- a clause
     =                              =          ===== a clause with ~x, and = one of width two

Two of these four literals are true by the plain clauses, and three if x is. So b_1 + b_2 is at
least a_1 + a_2 + x. In the sum of a counter's ladders its own variables cancel, and its constraint
is left. For at-most-one each ladder is a clique of three.

**Hidden cliques.** Other encodings of at-most-one have each pair only as a chain of implications.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, combinations
from typing import NamedTuple

from xortrans import budgets
from xortrans.progress import track
from xortrans.xor import Clause

#: It earns this much more for each clause that it finds a count for.
REWARD = 40


class Subsets(NamedTuple):
    """Any `width` of the literals, which ascend, are a clause or follow by unit propagation."""

    literals: Clause
    width: int

    @property
    def degree(self) -> int:
        return len(self.literals) - self.width + 1


class Ladder(NamedTuple):
    """No two of the `plain` clauses share a variable, nor two of the `guarded` but for the guard.

    The guarded ones have all the literals of the others, and are one more.
    """

    guard: int
    plain: tuple[Clause, ...]
    guarded: tuple[Clause, ...]

    @property
    def literals(self) -> Clause:
        return tuple(dict.fromkeys(chain.from_iterable(self.guarded)))

    @property
    def degree(self) -> int:
        return len(self.guarded)


#: At least `degree` of its `literals` are true.
Count = Subsets | Ladder
Graph = Mapping[int, set[int]]


def simplified(numbered: Iterable[tuple[int, Clause]]) -> dict[Clause, int]:
    """The units that propagation finds, and the clauses that it leaves, each sorted.

    Each has its number, or 0 if it has changed. Nothing is left if there is a conflict.
    """
    clauses = {}
    for number, clause in track(numbered, "sorting the clauses"):
        if len(set(map(abs, clause))) == len(clause):
            clauses[tuple(sorted(clause))] = number
        elif not any(-x in clause for x in clause):
            clauses.setdefault(tuple(sorted(set(clause))), 0)
    false = _false_literals(clauses)
    if false is None or () in clauses:
        return {}
    if false:
        true = {-x for x in false}
        set_aside = [clause for clause in clauses if not false.isdisjoint(clause)]
        shorter = (tuple([x for x in clause if x not in false]) for clause in set_aside)
        clauses = dict.fromkeys(shorter, 0) | clauses
        left = {c: n for c, n in clauses.items() if true.isdisjoint(c) and false.isdisjoint(c)}
        return left | {(x,): 0 for x in sorted(true)}
    return clauses


def _false_literals(clauses: Mapping[Clause, int]) -> set[int] | None:
    waiting = [-clause[0] for clause in clauses if len(clause) == 1]
    if not waiting:
        return set()
    occurrences = defaultdict(list)
    for place, clause in enumerate(clauses):
        for x in clause:
            occurrences[x].append(place)
    listed, left = list(clauses), list(map(len, clauses))
    false: set[int] = set()
    for x in waiting:
        if x not in false:
            false.add(x)
            for place in occurrences[x]:
                left[place] -= 1
                if left[place] == 1:
                    waiting += [-y for y in listed[place] if y not in false]
                elif not left[place]:
                    return None
    return false


class Recovery:
    """Finds the counts among clauses, which are as `simplified` gives them.

    Each search has a budget of work, and earns more for each count that it finds. So it gives up
    early on a formula that has none.
    """

    def __init__(self, clauses: Mapping[Clause, int]) -> None:
        self.clauses = clauses
        #: The clauses that some count implies.
        self._covered: set[Clause] = set()
        self._partners: defaultdict[int, set[int]] = defaultdict(set)
        for clause in clauses:
            if len(clause) == 2:
                x, y = clause
                self._partners[x].add(y)
                self._partners[y].add(x)
        self._work = 0

    def subsets(self) -> list[Subsets]:
        found = list(self._cliques(self._partners))
        for literals, _ in found:
            self._covered.update(combinations(literals, 2))
        return [*found, *self._wider_subsets()]

    def ladders(self) -> list[Ladder]:
        """A ternary clause also starts short paths under its other literals. The longest has it."""
        kept = []
        taken: set[Clause] = set()
        for ladder in sorted(self._paths(), key=lambda ladder: -len(ladder.literals)):
            if taken.isdisjoint(rungs := [c for c in ladder.guarded if len(c) == 3]):
                taken.update(rungs)
                kept.append(ladder)
        return kept

    def hidden_cliques(self, wanted: set[int]) -> list[Subsets]:
        """At-most-one constraints among these literals, that `subsets` does not find."""
        self._renew_work()
        self._work += REWARD * len(self.clauses)
        excluded = {}
        for x in track(wanted, "following implications"):
            excluded[-x] = {y for y in self._implied(x) if -y in wanted and abs(y) != abs(x)}
            if self._work < 0:
                self._note_if_spent()
                return []
        found = self._cliques(excluded)
        return [c for c in found if not self._covered.issuperset(combinations(c.literals, 2))]

    def leads_on(self, literal: int) -> bool:
        """Whether it implies something by a binary clause."""
        return bool(self._partners.get(-literal))

    def is_hub(self, literal: int) -> bool:
        """Whether many chains of implications pass through it."""
        return len(self._partners.get(literal, ())) * len(self._partners.get(-literal, ())) > 5

    def clique_bound(self, x: int, y: int) -> int:
        """No clique with these two literals is larger."""
        return 2 + len(self._partners[x] & self._partners[y])

    def uncovered(self) -> list[Clause]:
        """The clauses that none of `subsets` implies."""
        return [clause for clause in self.clauses if clause not in self._covered]

    def _paths(self) -> Iterator[Ladder]:
        if not self._partners:
            return
        self._renew_work()
        rungs: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for clause in self.uncovered():
            if len(clause) == 3:
                x, y, z = clause
                for guard, one, other in ((x, y, z), (y, x, z), (z, x, y)):
                    rungs[guard][one], rungs[guard][other] = other, one
        for guard, own in track(rungs.items(), "looking for counters"):
            ends = self._partners[guard].union(own)
            self._work -= len(ends)
            used = {abs(guard)}
            for x, y in own.items():
                if abs(x) in used or abs(y) in used or self._work < 0:
                    continue
                used |= {abs(x), abs(y)}
                plain: list[Clause] = []
                guarded: list[Clause] = [(guard, x, y)]
                for end in (x, y):
                    while end and (step := self._step(end, ends, own, used)):
                        plain.append((end, step[0]))
                        guarded.append((guard, *step))
                        end = step[1] if len(step) == 2 else 0
                if plain:
                    self._work += REWARD * len(plain)
                    yield Ladder(guard, _sorted_each(plain), _sorted_each(guarded))
        self._note_if_spent()

    def _note_if_spent(self) -> None:
        if self._work < 0:
            budgets.ran_out("CARDINALITY")

    def _renew_work(self) -> None:
        self._work = budgets.CARDINALITY + budgets.CARDINALITY_PER_CLAUSE * len(self.clauses)

    def _cliques(self, graph: Graph) -> Iterator[Subsets]:
        """Each edge that none has yet is grown into a maximal clique."""
        self._renew_work()
        left = {x: set(partners) for x, partners in graph.items()}
        for x, own in track(left.items(), "looking for at-most-one"):
            while own and self._work >= 0:
                y = own.pop()
                left[y].discard(x)
                common = graph[x] & graph[y]
                self._work -= min(len(graph[x]), len(graph[y])) + len(common) ** 2
                clique = {x, y}
                # A triangle across two cliques must not stand in the way of either.
                for _, z in sorted([(-len(graph[z] & common), z) for z in common]):
                    if z in common and -z not in clique:
                        clique.add(z)
                        common &= graph[z]
                if len(clique) > 2 and -x != y:
                    for z in clique:
                        self._work += REWARD * len(left[z] & clique) // 2 + REWARD // 2
                        left[z] -= clique
                    yield Subsets(tuple(sorted(clique)), 2)
        self._note_if_spent()

    def _wider_subsets(self) -> Iterator[Subsets]:
        """The first clauses of such a family agree in all but their last literal."""
        self._renew_work()
        lasts = defaultdict(list)
        for clause in self.clauses:
            if len(clause) > 2:
                lasts[clause[:-1]].append(clause[-1])
        seeds = sorted([start for start, own in lasts.items() if len(own) > 1])
        for start in track(seeds, "looking for at-least-k"):
            own = sorted(lasts[start])
            for place, first in enumerate(own):
                if (*start, first) not in self._covered and self._work >= 0:
                    literals = self._grown([*start, first], own[place + 1 :])
                    if len(literals) > len(start) + 1:
                        self._covered.update(combinations(literals, len(start) + 1))
                        yield Subsets(literals, len(start) + 1)
        self._note_if_spent()

    def _grown(self, literals: list[int], candidates: list[int]) -> Clause:
        others = len(literals) - 1
        for x in candidates:
            for subset in combinations(literals, others):
                self._work -= 2
                if (*subset, x) not in self.clauses:
                    break
            else:
                literals.append(x)
        return tuple(literals)

    def _step(self, end: int, ends: set[int], rungs: Mapping[int, int], used: set[int]) -> Clause:
        """Over a plain clause to the next guarded one, which is returned without its guard."""
        options = self._partners[end] & ends
        self._work -= len(options)
        for x in sorted(options, key=lambda x: x not in rungs):
            step = (x, rungs[x]) if x in rungs else (x,)
            if used.isdisjoint(map(abs, step)):
                used.update(map(abs, step))
                return step
        return ()

    def _implied(self, literal: int) -> set[int]:
        reached, newest = {literal}, {literal}
        while newest:
            steps = [self._partners.get(-x, ()) for x in newest]
            self._work -= 5 * len(steps) + sum(map(len, steps)) // 4
            newest = set().union(*steps) - reached
            reached |= newest
        return reached


def _sorted_each(clauses: Iterable[Clause]) -> tuple[Clause, ...]:
    return tuple([tuple(sorted(clause)) for clause in clauses])
