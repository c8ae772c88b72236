"""Turn asserted equations into the gates that they stand for.

Yosys gives each wire a variable, and asserts that it equals its driver. Lean writes
`if c then a else b` as a new word t, and asserts that c implies t = a and that -c implies t = b.
Neither defines the variable by a gate. So we follow each assertion down through its ANDs, and
probe each condition both ways.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from xortrans.progress import track
from xortrans.reasoning.simplifying.classes import TRUE
from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.reasoning.simplifying.node import AND, COVER, XOR, Node, clause_node
from xortrans.xor import Clause

#: A condition is not probed if it implies more literals. Nested ones would take quadratic time.
MOST_IMPLIED = 5000


class _Equation(NamedTuple):
    """Two literals are equal, of which the second may be TRUE."""

    first: int
    second: int
    support: Support

    def solved_for(self, variable: int) -> int:
        own, other = self[:2] if abs(self.first) == variable else (self.second, self.first)
        return other if own > 0 else -other


class _Implication(NamedTuple):
    """A condition, and the equations that follow from it. They are all that `source` says."""

    source: Node
    equations: list[_Equation]


class Assertions:
    """Adds to the `definitions`, and leaves in `constraints` what these do not say."""

    def __init__(
        self, journal: Journal, definitions: dict[int, Node], constraints: list[Node]
    ) -> None:
        self._journal, self._definitions = journal, definitions
        self.constraints: list[Node] = []
        #: The asserted outputs of gates, with their unit clauses.
        self.units: dict[int, Support] = {}
        #: The variables that an asserted equation has made another a copy of.
        self.drivers: list[int] = []
        self._copies: list[_Equation] = []
        self._pairs: list[Node] = []
        for node in track(constraints, "following the assertions"):
            if node.kind == AND and len(node.inputs) == 1:
                self._assert(-node.inputs[0], node.support)
            elif node.kind == AND and len(node.inputs) == 2:
                self._pairs.append(node)
            elif node.kind == XOR and len(node.inputs) == 1:
                self._copies.append(_Equation(node.output, node.inputs[0], node.support))
            else:
                self.constraints.append(node)
        self._define_selections()
        self._define_copies()

    def _assert(self, literal: int, support: Support) -> None:
        for own, reason in self._implied(literal, support, ()):
            node = self._definitions.get(abs(own))
            if node is not None:
                self.units[own] = reason
            if self._is_conjunction(own):
                continue
            if node and node.kind == AND and len(node.inputs) == 2:
                self._pairs.append(Node(AND, -TRUE, node.inputs, [*reason, *node.support]))
            elif (equation := self._equation(own, reason)).second != TRUE:
                self._copies.append(equation)
            else:
                self.constraints.append(clause_node((equation.first,), equation.support))

    def _is_conjunction(self, literal: int) -> bool:
        node = self._definitions.get(abs(literal))
        return node is not None and node.kind == AND and node.output == literal

    def _implied(
        self, literal: int, support: Support, unless: Clause
    ) -> Iterator[tuple[int, Support]]:
        """The literal and all below it in its tree of ANDs, each with a clause that implies it."""
        waiting, seen = [(literal, support)], {literal}
        while waiting:
            literal, support = waiting.pop()
            yield literal, support
            if self._is_conjunction(literal):
                node = self._definitions[abs(literal)]
                support = [*support, *node.support]
                for x in node.inputs:
                    if x not in seen and -x not in unless:
                        seen.add(x)
                        clause = (x,) if x in unless else (*unless, x)
                        waiting.append((x, self._journal.derive([clause], support)))

    def _equation(self, literal: int, support: Support) -> _Equation:
        support = list(support)
        literal = self._original(literal, support)
        node = self._definitions.get(abs(literal))
        if node is None or node.kind != XOR or len(node.inputs) != 2:
            return _Equation(literal, TRUE, support)
        support += node.support
        a, b = [self._original(x, support) for x in node.inputs]
        return _Equation(a, -b if node.output == literal else b, support)

    def _original(self, literal: int, support: list[int]) -> int:
        """What the literal is a copy of."""
        while (node := self._definitions.get(abs(literal))) and len(node.inputs) == 1:
            support += node.support
            literal = node.inputs[0] if node.output == literal else -node.inputs[0]
        return literal

    def _define_selections(self) -> None:
        sides: defaultdict[int, list[tuple[Node, int]]] = defaultdict(list)
        for pair in self._pairs:
            a, b = pair.inputs
            sides[a].append((pair, -b))
            sides[b].append((pair, -a))
        explained: set[int] = set()
        selections: dict[int, Node] = {}
        conditions = track([x for x in sides if x > 0 and -x in sides], "probing")
        probes = [(x, self._probe(x, sides[x]), self._probe(-x, sides[-x])) for x in conditions]
        # For a word of one bit either literal could be the condition, so wider words choose first.
        probes.sort(key=lambda probe: -sum([len(case.equations) for case in probe[1]]))
        for condition, then, otherwise in probes:
            used = self._select(condition, then, otherwise, selections)
            for source, equations in then + otherwise:
                if equations and used.issuperset(map(id, equations)):
                    explained.add(id(source))
        self._definitions.update(selections)
        self.constraints += [pair for pair in self._pairs if id(pair) not in explained]

    def _probe(self, condition: int, sides: list[tuple[Node, int]]) -> list[_Implication]:
        implications = []
        for source, literal in sides:
            equations = []
            for count, (x, why) in enumerate(self._implied(literal, source.support, (-condition,))):
                if count > MOST_IMPLIED:
                    break
                if not self._is_conjunction(x):
                    equations.append(self._equation(x, why))
            else:
                implications.append(_Implication(source, equations))
        return implications

    def _select(
        self,
        condition: int,
        then: list[_Implication],
        otherwise: list[_Implication],
        selections: dict[int, Node],
    ) -> set[int]:
        """Define variables that have an equation in both cases. Returns the ids of the equations.

        In `if c then x << 1 else x`, a bit of x has both as well. But no equation can define two
        variables, so the choice is made first where an equation has only one candidate.
        """
        cases = self._by_variable(then), self._by_variable(otherwise)
        open_ = {v for v in cases[0] if v in cases[1] and v not in selections} - {abs(condition)}
        used: set[int] = set()

        def is_forced(variable: int) -> bool:
            equations = [e for case in cases for e in case[variable] if id(e) not in used]
            return any(abs(e.solved_for(variable)) not in open_ for e in equations)

        waiting = deque(sorted(open_, key=lambda v: (not is_forced(v), -v)))
        while waiting:
            if (variable := waiting.popleft()) not in open_:
                continue
            open_.remove(variable)
            free = [[e for e in case[variable] if id(e) not in used] for case in cases]
            if not all(free):
                continue
            (first, *_), (second, *_) = free
            used.update((id(first), id(second)))
            a, b = first.solved_for(variable), second.solved_for(variable)
            support = [*first.support, *second.support]
            cubes = ((condition, a), (-condition, b))
            inputs = tuple({abs(x) for x in (condition, a, b)} - {TRUE})
            selections[variable] = Node(COVER, variable, inputs, support, cubes)
            # What it selects from is no such variable, so that one's other equations are forced.
            for source in open_.intersection(map(abs, (a, b))):
                if not all(any(id(e) not in used for e in case[source]) for case in cases):
                    open_.remove(source)
                    others = [e.solved_for(source) for case in cases for e in case[source]]
                    waiting.extendleft(map(abs, others))
        return used

    def _by_variable(self, implications: list[_Implication]) -> dict[int, list[_Equation]]:
        equations = defaultdict(list)
        for implication in implications:
            for equation in implication.equations:
                for variable in (abs(equation.first), abs(equation.second)):
                    if variable != TRUE and variable not in self._definitions:
                        equations[variable].append(equation)
        return equations

    def _define_copies(self) -> None:
        """Equations have no direction. They are made to lead away from the gates."""
        equations: defaultdict[int, list[_Equation]] = defaultdict(list)
        for equation in self._copies:
            equations[abs(equation.first)].append(equation)
            equations[abs(equation.second)].append(equation)
        reached = {variable for variable in equations if variable in self._definitions}
        used: set[int] = set()
        for start in track([*sorted(reached), *sorted(equations)], "following the wires"):
            reached.add(start)
            waiting = [start]
            while waiting:
                variable = waiting.pop()
                for equation in equations.pop(variable, ()):
                    copy = equation.solved_for(variable)
                    if abs(copy) not in reached:
                        reached.add(abs(copy))
                        used.add(id(equation))
                        self.drivers.append(variable)
                        waiting.append(abs(copy))
                        self._definitions[abs(copy)] = Node(
                            AND, copy, (variable,), equation.support
                        )
        left = [equation for equation in self._copies if id(equation) not in used]
        self.constraints += [Node(AND, a, (b,), support) for a, b, support in left]
