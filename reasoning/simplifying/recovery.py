"""Recover a circuit from its clauses, whatever its gates are.

The last gate of a circuit has an output that no other clause mentions, and the clauses that do
mention it give it exactly one value for each assignment of their other variables. So gates are
peeled off from the outputs down. This finds ABC's four-input functions as it finds ANDs and XORs,
and needs neither names nor an order.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from xortrans.formula import Formula
from xortrans.progress import heed, track
from xortrans.reasoning.simplifying.node import (
    ALL,
    AND,
    COLUMNS,
    XOR,
    Node,
    clause_node,
    linear_part,
    node_of,
    xor_node,
)
from xortrans.reasoning.xors.extraction import ClauseIndex
from xortrans.reasoning.xors.gates import conjunction, find_gates, implications_of
from xortrans.xor import Clause, is_tautology

#: Of a gate that is no AND.
MOST_INPUTS = 6
#: Peeling below one assertion may bring the next to the top.
ASSERTION_PASSES = 8


class Recovery:
    """`clauses` are by their ids, from 1."""

    def __init__(self, clauses: list[Clause]) -> None:
        #: By their outputs.
        self.definitions: dict[int, Node] = {}
        #: The clauses and XORs that define nothing.
        self.constraints: list[Node] = []
        self._clauses = clauses
        self._holders: defaultdict[int, set[int]] = defaultdict(set)
        units = []
        for id in track(range(1, len(clauses)), "recovering the gates"):
            if len(clause := clauses[id]) < 2:
                units.append(id)
            elif not is_tautology(set(clause)):
                for literal in clause:
                    self._holders[literal].add(id)
        self.constraints += [clause_node(clauses[id], [id]) for id in units]
        self._peel([abs(x) for id in units for x in clauses[id]])
        self._peel_everywhere()
        self._peel_past_single_clauses()
        self._take_conjunctions()
        self._peel_everywhere()
        self._take_constraints()
        self._join_three_ands()

    def _left(self) -> list[int]:
        return sorted(set().union(*self._holders.values()))

    def _peel_everywhere(self) -> None:
        self._peel(sorted([x for x, ids in self._holders.items() if x > 0 and ids], reverse=True))

    def _peel(self, variables: Iterable[int]) -> None:
        holders, definitions = self._holders, self.definitions
        waiting = list(variables)
        while waiting:
            inputs: list[int] = []
            heed()
            for variable in dict.fromkeys(waiting):
                if variable in definitions:
                    continue
                if node := self._definition(variable, holders[variable], holders[-variable]):
                    definitions[variable] = node
                    self._remove(node.support)
                    inputs += map(abs, node.inputs)
            waiting = inputs

    def _remove(self, ids: Iterable[int]) -> None:
        for id in ids:
            for literal in self._clauses[id]:
                self._holders[literal].discard(id)

    def _definition(self, variable: int, positive: set[int], negative: set[int]) -> Node | None:
        """The gate that these clauses of the variable are, if they are one."""
        if not positive or not negative:
            return None
        if len(positive) == 1 and (node := self._conjunction(variable, positive, negative)):
            return node
        if len(negative) == 1 and (node := self._conjunction(-variable, negative, positive)):
            return node
        if not 3 < len(positive) + len(negative) <= 1 << MOST_INPUTS:
            return None
        ids = sorted(positive | negative)
        inputs = sorted({abs(x) for id in ids for x in self._clauses[id]} - {variable})
        if len(inputs) > MOST_INPUTS:
            return None
        tables = dict(zip(inputs, COLUMNS))
        ones = zeros = 0
        for id in ids:
            forced = ALL
            for x in self._clauses[id]:
                if abs(x) != variable:
                    forced &= ~tables[x] if x > 0 else tables[-x]
            if id in positive:
                ones |= forced
            else:
                zeros |= forced
        if ones ^ zeros != ALL:
            return None
        linear, rest = linear_part(ones, inputs)
        if rest in (0, ALL):
            return Node(XOR, -variable if rest else variable, tuple(linear), ids)
        return node_of(variable, ones, inputs, ids)

    def _conjunction(self, output: int, long: set[int], short: set[int]) -> Node | None:
        [id] = long
        clause = self._clauses[id]
        if len(clause) != len(short) + 1:
            return None
        inputs = [-x for x in clause if x != output]
        implied = set()
        for other in short:
            if len(pair := self._clauses[other]) != 2:
                return None
            implied.add(pair[0] + pair[1] + output)
        if not implied.issuperset(inputs):
            return None
        return Node(AND, output, tuple(inputs), [id, *sorted(short)])

    def _peel_past_single_clauses(self) -> None:
        """A gate has each input in two clauses or more, so one clause on top is an assertion."""
        for _ in range(ASSERTION_PASSES):
            before = len(self.definitions)
            for id in track(self._left(), "looking for assertions"):
                clause = self._clauses[id]
                if id in self._holders[clause[0]] and any(self._is_on_top(id, x) for x in clause):
                    self.constraints.append(clause_node(clause, [id]))
                    self._remove([id])
                    self._peel(map(abs, clause))
            if len(self.definitions) == before:
                return

    def _is_on_top(self, id: int, literal: int) -> bool:
        variable = abs(literal)
        positive, negative = self._holders[variable], self._holders[-variable]
        if len(positive) + len(negative) > 1 << MOST_INPUTS:
            return False
        return self._definition(variable, positive - {id}, negative - {id}) is not None

    def _take_conjunctions(self) -> None:
        """Where constraints stop the peeling, an AND is still known by its clauses."""
        ids = self._left()
        rest = Formula([self._clauses[id] for id in ids])
        for variable, gate in find_gates(rest, implications_of(rest)).items():
            if gate.function is conjunction and len(gate.inputs) > 1:
                support = [ids[~reference] for reference in gate.clauses]
                self.definitions[variable] = Node(AND, gate.output, gate.inputs, support)
                self._remove(support)

    def _take_constraints(self) -> None:
        index = ClauseIndex([(id, self._clauses[id]) for id in self._left()])
        for xor in index.xors():
            if len(xor.variables) <= MOST_INPUTS + 1:
                support = index.cover(xor)
                self.constraints.append(xor_node(xor, xor.variables[-1], support))
                self._remove([i for i in support if len(self._clauses[i]) == len(xor.variables)])
        self.constraints += [clause_node(self._clauses[id], [id]) for id in self._left()]

    def _join_three_ands(self) -> None:
        """Neither a & b nor -a & -b is how an and-inverter graph writes the XOR of a and b."""
        pairs = {
            node.output: node
            for node in self.definitions.values()
            if node.kind == AND and len(node.inputs) == 2
        }
        for output, top in pairs.items():
            first, second = pairs.get(-top.inputs[0]), pairs.get(-top.inputs[1])
            if first and second:
                a, b = first.inputs
                if -a in second.inputs and -b in second.inputs:
                    support = [*first.support, *second.support, *top.support]
                    self.definitions[abs(output)] = Node(XOR, output, (a, b), support)
