"""The gates of the simplifier's circuit, and their truth tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xortrans.reasoning.gf2 import ones
from xortrans.reasoning.simplifying.classes import TRUE
from xortrans.reasoning.simplifying.journal import Support
from xortrans.xor import Clause, Xor

AND, XOR, COVER = "and", "xor", "cover"

#: A truth table is an integer with a bit for each assignment of this many variables.
TABLE_WIDTH = 8
ALL = (1 << (1 << TABLE_WIDTH)) - 1
COLUMNS = [ALL // ((1 << (1 << i)) + 1) << (1 << i) for i in range(TABLE_WIDTH)]


class Node(NamedTuple):
    """The literal `output` is a function of the literals `inputs`, as the support implies.

    The output may be a constant, or that of another node. Then the node is a constraint: a clause
    is the AND of its negated literals with the output -TRUE.
    """

    kind: str
    output: int
    inputs: Clause
    support: Support
    #: A COVER is the OR of these ANDs.
    cubes: tuple[Clause, ...] = ()

    def value(self, tables: Mapping[int, int]) -> int:
        """The table of the output's variable, from those of the inputs' variables."""
        result = 0
        if self.kind == XOR:
            for x in self.inputs:
                result ^= tables[x] if x > 0 else ALL ^ tables[-x]
        else:
            for cube in self.cubes if self.kind == COVER else [self.inputs]:
                product = ALL
                for x in cube:
                    product &= tables[x] if x > 0 else ~tables[-x]
                result |= product
        return result if self.output > 0 else ALL ^ result

    def xor(self) -> Xor:
        return Xor.of((self.output, *self.inputs), 0)

    def clauses(self) -> list[Clause]:
        """Each starts with the output, unless that is a constant."""
        output = self.output
        if self.kind == XOR:
            odd = Xor.of(self.inputs, 1).clauses()
            even = Xor.of(self.inputs, 0).clauses()
            clauses = [(-output, *c) for c in odd] + [(output, *c) for c in even]
        elif self.kind == AND:
            clauses = [(-output, x) for x in self.inputs] + [(output, *[-x for x in self.inputs])]
        else:
            off = self._replace(output=-1).value(dict(zip(self.inputs, COLUMNS)))
            clauses = [(output, *[-x for x in cube]) for cube in self.cubes]
            clauses += [(-output, *[-x for x in cube]) for cube in cover(off, self.inputs)]
        if abs(output) == TRUE:
            return [clause[1:] for clause in clauses if clause[0] != TRUE]
        return [tuple(dict.fromkeys(c)) for c in clauses if -c[0] not in c]


def clause_node(clause: Clause, support: Support) -> Node:
    return Node(AND, -TRUE, tuple([-x for x in clause]), support)


def xor_node(xor: Xor, output: int, support: Support) -> Node:
    """The XOR, solved for one of its variables."""
    inputs = tuple([v for v in xor.variables if v != output])
    return Node(XOR, -output if xor.parity else output, inputs, support)


def node_of(output: int, table: int, variables: Sequence[int], support: Support) -> Node:
    """An AND if one fits, and otherwise a COVER."""
    cubes = cover(table, variables)
    if len(cubes) == 1:
        return Node(AND, output, cubes[0], support)
    if len(zeros := cover(ALL ^ table, variables)) == 1:
        return Node(AND, -output, zeros[0], support)
    inputs = tuple(sorted({abs(x) for cube in cubes for x in cube}))
    return Node(COVER, output, inputs, support, tuple(cubes))


def cofactors(table: int, place: int) -> tuple[int, int]:
    """The tables with that variable false, and with it true."""
    low, high = table & ~COLUMNS[place], table & COLUMNS[place]
    return low | low << (1 << place), high | high >> (1 << place)


def linear_part(table: int, variables: Sequence[int]) -> tuple[list[int], int]:
    """The variables that always flip the function, and the table that is left without them."""
    linear = []
    for place, variable in enumerate(variables):
        if (table ^ table >> (1 << place)) | COLUMNS[place] == ALL:
            linear.append(variable)
            table ^= COLUMNS[place]
    return linear, table


def monomials(table: int, variables: Sequence[int]) -> list[Clause]:
    """The ANDs of variables whose XOR the function is. The empty one is the constant 1."""
    for place in range(len(variables)):
        table ^= (table & ~COLUMNS[place]) << (1 << place)
    subsets = ones(table & (1 << (1 << len(variables))) - 1)
    return [tuple([variables[place] for place in ones(subset)]) for subset in subsets]


def cover(table: int, variables: Sequence[int]) -> list[Clause]:
    """An irredundant OR of ANDs, by the method of Minato and Morreale."""

    def between(least: int, most: int, place: int) -> tuple[list[Clause], int]:
        if not least:
            return [], 0
        if most == ALL:
            return [()], ALL
        (least_0, least_1), (most_0, most_1) = cofactors(least, place), cofactors(most, place)
        low, low_table = between(least_0 & ~most_1, most_0, place + 1)
        high, high_table = between(least_1 & ~most_0, most_1, place + 1)
        rest = least_0 & ~low_table | least_1 & ~high_table
        both, table = between(rest, most_0 & most_1, place + 1)
        x, column = variables[place], COLUMNS[place]
        cubes = [(-x, *cube) for cube in low] + [(x, *cube) for cube in high] + both
        return cubes, table | low_table & ~column | high_table & column

    return between(table, table, 0)[0]


def in_order(
    definitions: Mapping[int, Node], roots: Iterable[int]
) -> tuple[list[Node], list[Node]]:
    """The nodes that the roots depend on, each after its inputs; and those that close a cycle."""
    ordered: list[Node] = []
    closing: list[Node] = []
    is_open: dict[int, bool] = {}
    waiting = list(roots)[::-1]
    while waiting:
        variable = waiting.pop()
        if variable < 0:
            is_open[-variable] = False
            ordered.append(definitions[-variable])
        elif variable in definitions and variable not in is_open:
            inputs = [abs(x) for x in definitions[variable].inputs]
            is_open[variable] = True
            if any(map(is_open.get, inputs)):
                is_open[variable] = False
                closing.append(definitions[variable])
                waiting[:0] = inputs
            else:
                waiting.append(-variable)
                waiting += reversed(inputs)
    return ordered, closing
