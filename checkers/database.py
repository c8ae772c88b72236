"""A set of pseudo-Boolean constraints, and what follows from it without a hint."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from xortrans.checkers.constraints import TRUE, Constraint, Witness, making_true


class Database:
    """Propagation keeps what holds without assumptions, and undoes the rest after each question."""

    def __init__(self) -> None:
        self.constraints: dict[int, Constraint] = {}
        #: A proof with hints asks few questions, so a constraint is indexed only for one.
        self._unindexed: dict[int, Constraint] = {}
        self._holders: defaultdict[int, dict[int, Constraint]] = defaultdict(dict)
        self._by_hash: defaultdict[int, dict[int, Constraint]] = defaultdict(dict)
        #: The ids to visit when a literal turns false. A clause needs only two such literals.
        self._watchers: defaultdict[int, set[int]] = defaultdict(set)
        #: The literals of each clause, the two watched ones first.
        self._clauses: dict[int, list[int]] = {}
        #: The constraints that propagate when nothing is assigned.
        self._eager: dict[int, Constraint] = {}
        #: What they propagate, with the id of each reason; the key 0 marks a conflict.
        self._root: dict[int, int] = {}
        self._unpropagated: dict[int, Constraint] = {}

    def insert(self, id: int, constraint: Constraint) -> None:
        self.constraints[id] = self._unindexed[id] = constraint

    def remove(self, id: int) -> None:
        constraint = self.constraints.pop(id)
        if self._unindexed.pop(id, None):
            return
        for literal in constraint.weights:
            del self._holders[literal][id]
            self._watchers[literal].discard(id)
        key = _hash(constraint)
        del self._by_hash[key][id]
        if not self._by_hash[key]:
            del self._by_hash[key]
        self._clauses.pop(id, None)
        self._eager.pop(id, None)
        self._unpropagated.pop(id, None)
        if 0 in self._root or any(self._root.get(x) == id for x in constraint.weights):
            self._root, self._unpropagated = {}, dict(self._eager)

    def find(self, wanted: Constraint) -> list[int]:
        self._index()
        return [id for id, found in self._by_hash.get(_hash(wanted), {}).items() if found == wanted]

    def touched(self, witness: Witness) -> dict[int, Constraint]:
        """The constraints that may lose something under the witness."""
        self._index()
        touched: dict[int, Constraint] = {}
        for literal, image in witness.items():
            if image != TRUE:
                touched.update(self._holders[literal])
        return touched

    def refutes(self, *assumed: Constraint) -> bool:
        """Whether unit propagation reaches a conflict with these constraints."""
        return self._consequences(assumed) is None

    def propagated(self, *assumed: Constraint) -> set[int] | None:
        """The literals that unit propagation makes true, unless it reaches a conflict."""
        found = self._consequences(assumed)
        return None if found is None else {*self._root, *found}

    def entails(self, premise: Constraint, goal: Constraint) -> bool:
        """Whether the goal follows with the premise in one of the ways that VeriPB tries."""
        if goal.degree <= 0 or self.find(goal) or premise.implies(goal):
            return True
        if self.refutes(premise, goal.negated()):
            return True
        values = making_true(self.propagated(premise) or ())
        goal = goal.under(values)
        sharing = {id: c for x in goal.weights for id, c in self._holders[x].items()}
        return any(other.under(values).implies(goal) for other in (premise, *sharing.values()))

    def _index(self) -> None:
        for id, constraint in self._unindexed.items():
            self._unpropagated[id] = self._by_hash[_hash(constraint)][id] = constraint
            for literal in constraint.weights:
                self._holders[literal][id] = constraint
            watched = list(constraint.weights)
            if constraint.degree == 1 and len(watched) > 2:
                self._clauses[id] = sorted(watched, key=lambda literal: -literal in self._root)
                watched = self._clauses[id][:2]
            for literal in watched:
                self._watchers[literal].add(id)
            if constraint.slack < max(constraint.weights.values(), default=0):
                self._eager[id] = constraint
        self._unindexed = {}

    def _consequences(self, assumed: tuple[Constraint, ...]) -> list[int] | None:
        self._index()
        true = self._root
        if 0 in true or self._propagate(self._unpropagated, {}):
            true[0] = 0
            return None
        self._unpropagated = {}
        size = len(true)
        extra = dict(enumerate(assumed, -len(assumed)))
        conflict = self._propagate(extra, extra)
        found = [true.popitem()[0] for _ in range(len(true) - size)]
        return None if conflict else found

    def _propagate(self, first: Mapping[int, Constraint], extra: Mapping[int, Constraint]) -> bool:
        true = self._root
        waiting: list[Iterable[tuple[int, Constraint]]] = [first.items()]
        for group in waiting:
            size = len(true)
            for id, (weights, degree) in group:
                slack = sum([w for x, w in weights.items() if -x not in true]) - degree
                if slack < 0:
                    return True
                for literal, weight in weights.items():
                    if weight > slack and literal not in true and -literal not in true:
                        true[literal] = id
                        waiting.append(self._woken(-literal))
            if len(true) > size:
                waiting.append(extra.items())
        return False

    def _woken(self, false: int) -> Iterator[tuple[int, Constraint]]:
        """The watchers of a false literal, but for the clauses that cannot propagate yet."""
        for id in list(self._watchers[false]):
            if id not in self._clauses or not self._rewatch(id, false):
                yield id, self.constraints[id]

    def _rewatch(self, id: int, false: int) -> bool:
        """Whether the clause is satisfied, or now watches a literal that is not false."""
        literals, true = self._clauses[id], self._root
        if literals[0] == false:
            literals[0], literals[1] = literals[1], false
        if literals[0] in true:
            return True
        for place in range(2, len(literals)):
            if -literals[place] not in true:
                literals[1], literals[place] = literals[place], false
                self._watchers[false].remove(id)
                self._watchers[literals[1]].add(id)
                return True
        return False


def _hash(constraint: Constraint) -> int:
    return hash((frozenset(constraint.weights), constraint.degree))
