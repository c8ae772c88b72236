"""Find the gates that clauses define, whatever their order and the signs of their variables.

    AND        (o -a -b) (-o a) (-o b)              also OR, NAND, NOR; with one input, NOT
    MUX        (-s -t o) (-s t -o) (s -e o) (s e -o)
    MAJORITY   (-a -b o) (a b -o), for each two of three inputs

Once its inputs have values, a gate's clauses propagate its output.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.xors.extraction import index_of
from xortrans.step import Reference
from xortrans.xor import Clause, ruling_out

#: An XOR of three is an OR of four terms. A wider gate is in no small cone.
WIDEST_AND = 4
#: Of the pairs that agree with one output, so many are searched for a majority gate.
TRIED_PAIRS = 8

#: For each literal, those that a binary clause makes true with it, and that clause.
Implications = dict[int, dict[int, Reference]]


def conjunction(values: Sequence[int]) -> int:
    result = -1
    for value in values:
        result &= value
    return result


def multiplexer(values: Sequence[int]) -> int:
    select, then, otherwise = values
    return select & then | ~select & otherwise


def majority(values: Sequence[int]) -> int:
    a, b, c = values
    return a & b | c & (a | b)


class Gate(NamedTuple):
    """The literal `output` is a function of the literals `inputs`."""

    output: int
    #: It works on all bits of its integers at once.
    function: Callable[[Sequence[int]], int]
    inputs: Clause
    #: A conjunction has its long clause first, and then one for each input.
    clauses: Sequence[Reference]

    def value(self, values: dict[int, int]) -> int:
        """That of the output's variable, from those of the inputs' variables."""
        result = self.function([values[x] if x > 0 else ~values[-x] for x in self.inputs])
        return result if self.output > 0 else ~result


def implications_of(formula: Formula) -> Implications:
    implications: defaultdict[int, dict[int, Reference]] = defaultdict(dict)
    for number, clause in enumerate(track(formula.clauses, "finding implications"), 1):
        if len(clause) == 2:
            a, b = clause
            if a != b != -a:
                implications[-a][b] = implications[-b][a] = -number
    return dict(implications)


def find_gates(formula: Formula, implications: Implications) -> dict[int, Gate]:
    """At most one for each variable. Each comes after those of its inputs."""
    gates: dict[int, Gate] = {}
    ambiguous = []
    for candidates in _conjunctions(formula, implications):
        if len(candidates) == 1:
            gates.setdefault(abs(candidates[0].output), candidates[0])
        else:
            ambiguous.append(candidates)
    for gate in _ternary_gates(formula):
        gates.setdefault(abs(gate.output), gate)
    for candidates in track(ambiguous, "finding gates"):
        _add_one_of(candidates, gates)
    if gates:
        _add_copies(gates, implications)
    return _without_cycles(gates)


def _conjunctions(formula: Formula, implications: Implications) -> Iterator[list[Gate]]:
    """For each clause, the gates that it could be the long clause of."""
    nothing: dict[int, Reference] = {}
    if not implications:
        return
    for number, clause in enumerate(track(formula.clauses, "finding gates"), 1):
        found = []
        if len(clause) == 3:  # Most are, and this is three times as fast.
            a, b, c = clause
            for output, x, y in ((a, -b, -c), (b, -a, -c), (c, -a, -b)):
                implied = implications.get(output, nothing)
                if x in implied and y in implied and x != y != -x:
                    found.append(
                        Gate(output, conjunction, (x, y), (-number, implied[x], implied[y]))
                    )
        elif 3 < len(clause) <= WIDEST_AND + 1 and len(set(map(abs, clause))) == len(clause):
            for output in filter(implications.__contains__, clause):
                inputs = tuple([-x for x in clause if x != output])
                if all(map((implied := implications[output]).__contains__, inputs)):
                    clauses = (-number, *map(implied.__getitem__, inputs))
                    found.append(Gate(output, conjunction, inputs, clauses))
        if found:
            yield found


def _add_one_of(candidates: list[Gate], gates: dict[int, Gate]) -> None:
    """In an exactly-one constraint any literal could be the output.

    But p = a & -m, where m = a & b, is such a constraint too. There a and m come before p.
    """
    outputs = [abs(gate.output) for gate in candidates]
    known = [gates[variable] for variable in outputs if variable in gates]
    earlier = {abs(x) for gate in known for x in (gate.output, *gate.inputs)}
    if len(left := [gate for gate in candidates if abs(gate.output) not in earlier]) == 1:
        gates[abs(left[0].output)] = left[0]


def _ternary_gates(formula: Formula) -> Iterator[Gate]:
    """Both kinds are made of pairs of clauses over the same three variables."""
    # If the first literal holds, the variable equals the other literal.
    selected: dict[tuple[int, int], tuple[int, Iterable[Reference]]] = {}
    # If the two literals agree, so does the variable.
    agreeing: defaultdict[int, dict[frozenset[int], Iterable[Reference]]] = defaultdict(dict)
    for variables, own in track(index_of(formula).groups.items(), "finding gates"):
        if len(own) != 2 or len(variables) != 3:
            continue
        first, second = (ruling_out(variables, assignment) for assignment in own)
        flipped = [x for x in first if x not in second]
        for x in flipped:
            others = [-y if x > 0 else y for y in flipped if y != x]
            if len(others) == 1:
                [condition] = set(first).intersection(second)
                selected.setdefault((-condition, abs(x)), (others[0], own.values()))
            elif others:
                agreeing[abs(x)][frozenset(others)] = own.values()
    for (select, output), (then, clauses) in track(selected.items(), "finding gates"):
        if select > 0 and (other := selected.get((-select, output))):
            yield Gate(output, multiplexer, (select, then, other[0]), (*clauses, *other[1]))
    for output, pairs in track(agreeing.items(), "finding gates"):
        for a, b in combinations(islice(pairs, TRIED_PAIRS), 2):
            if a ^ b in pairs and len(set(map(abs, a | b))) == 3:
                clauses = (*pairs[a], *pairs[b], *pairs[a ^ b])
                yield Gate(output, majority, tuple(sorted(a | b)), clauses)
                break


def _add_copies(gates: dict[int, Gate], implications: Implications) -> None:
    """Equivalences have no direction. They are made to lead away from the other gates."""
    equal = {
        variable: literals
        for variable, implied in track(implications.items(), "finding gates")
        if variable > 0
        and (back := implications.get(-variable))
        and (literals := [x for x in implied if -x in back])
    }
    reached = {variable for variable in equal if variable in gates}
    waiting = deque(sorted(reached))
    for source in track([0, *sorted(equal)], "finding gates"):
        if source and source not in reached:
            reached.add(source)
            waiting.append(source)
        while waiting:
            variable = waiting.popleft()
            for copy in equal[variable]:
                if abs(copy) not in reached:
                    reached.add(abs(copy))
                    waiting.append(abs(copy))
                    clauses = implications[variable][copy], implications[-variable][-copy]
                    gates[abs(copy)] = Gate(copy, conjunction, (variable,), clauses)


def _without_cycles(gates: dict[int, Gate]) -> dict[int, Gate]:
    """A depth-first search, which leaves out each gate that would close a cycle."""
    ordered: dict[int, Gate] = {}
    unseen = dict(gates)
    for root in track(gates, "ordering the gates"):
        if unseen.pop(root, None) is None:
            continue
        path = {root: gates[root]}
        while path:
            variable, gate = path.popitem()
            for other in map(abs, gate.inputs):
                if other in unseen:
                    path[variable], path[other] = gate, unseen.pop(other)
                    break
                if other in path:
                    break
            else:
                ordered[variable] = gate
    return ordered
