"""Solve a matrix with links, until each basic variable equals the name of a form of free ones.

The free variables are those that the reasons use most, so that a reason has few basic ones.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xortrans.translators.forms.facts import Fact, Facts, Kind
from xortrans.xor import Xor, total

#: About what it costs to bring a premise into the order of the columns, for each variable.
IMPORT_CLAUSES = 8
#: Clauses for the sum of two rows, beside its links.
ADDITION_CLAUSES = 4


class Inconsistent(Exception):
    """The premises contradict each other, so they have no solved form."""


class Equation(NamedTuple):
    xor: Xor
    premises: list[Xor]


class Basis(NamedTuple):
    equations: list[Equation]
    free: list[int]
    basic: list[int]
    #: No reason has them.
    hidden: list[int]


class Row(NamedTuple):
    """Its fact equates the names of its free columns and of its others."""

    form: int
    fact: int


def choose_basis(premises: Sequence[Xor], usage: Mapping[int, int]) -> Basis:
    equations = _uncut(premises, usage)
    variables = {variable for equation in equations for variable in equation.xor.variables}
    ranked = sorted(variables, key=lambda variable: (-usage.get(variable, 0), variable))
    bits = {variable: 2 << place for place, variable in enumerate(ranked)}
    pivots: dict[int, int] = {}
    independent = []
    for equation in sorted(equations, key=lambda equation: len(equation.xor.variables)):
        row = sum([bits[variable] for variable in equation.xor.variables]) | equation.xor.parity
        while row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        if row == 1:
            raise Inconsistent
        if row:
            pivots[row.bit_length()] = row
            independent.append(equation)
    basis = Basis(independent, [], [], [])
    for variable in sorted(variables):
        is_pivot = bits[variable].bit_length() in pivots
        kind = basis.hidden if variable not in usage else basis.basic if is_pivot else basis.free
        kind.append(variable)
    return basis


def _uncut(premises: Sequence[Xor], usage: Mapping[int, int]) -> list[Equation]:
    """Join the parts of each XOR that an encoder has cut: no reason has one without the others."""
    from networkx.utils import UnionFind

    degrees = Counter(variable for premise in premises for variable in premise.variables)
    groups: UnionFind[int] = UnionFind()
    first: dict[int, int] = {}
    for index, premise in enumerate(premises):
        for variable in premise.variables:
            if degrees[variable] == 2 and variable not in usage:
                groups.union(index, first.setdefault(variable, index))
    members: defaultdict[int, list[Xor]] = defaultdict(list)
    for index, premise in enumerate(premises):
        members[groups[index]].append(premise)
    return [Equation(total(group), group) for group in members.values()]


class Elimination:
    """The columns are the free variables, then the basic ones, then the hidden ones."""

    def __init__(self, facts: Facts, basis: Basis) -> None:
        self._facts = facts
        self.free = (1 << len(basis.free)) - 1
        self._solved: dict[int, Row] = {}
        leading = self._triangular(map(self._imported, basis.equations))
        for column in (facts.columns.bits[variable] for variable in basis.basic):
            row = leading[column.bit_length()]
            while (rest := row.form & ~self.free) != column:
                row = self._sum(row, self.solved(facts.halves(rest)[0]))
            self._solved[column] = row

    def solved(self, basic: int) -> Row:
        """The row that has just these basic columns."""
        if basic not in self._solved:
            self._solved[basic] = self._sum(*map(self.solved, self._facts.halves(basic)))
        return self._solved[basic]

    def _imported(self, equation: Equation) -> Row:
        facts, form = self._facts, self._facts.columns.form(equation.xor.variables)
        sides = tuple(filter(None, (form & self.free, form & ~self.free)))
        parts = [facts.add(Fact(Kind.PREMISE, xor=premise), 0) for premise in equation.premises]
        parts += [id for side in sides for id in facts.evaluation(side)]
        fact = Fact(Kind.IMPORT, tuple(parts), sides, equation.xor)
        return Row(form, facts.add(fact, IMPORT_CLAUSES * form.bit_count()))

    def _triangular(self, rows: Iterable[Row]) -> dict[int, Row]:
        """Add the two rows that start most alike, so that one sum clears several columns."""
        waiting: defaultdict[int, list[Row]] = defaultdict(list)
        for row in rows:
            waiting[row.form.bit_length()].append(row)
        leading = {}
        while waiting:
            alike = sorted(waiting.pop(max(waiting)))
            while len(alike) > 1:
                place = min(range(len(alike) - 1), key=lambda i: alike[i].form ^ alike[i + 1].form)
                pair = alike[place : place + 2]
                row = self._sum(*pair)
                waiting[row.form.bit_length()].append(row)
                alike.remove(max(pair, key=lambda row: row.form.bit_count()))
            leading[alike[0].form.bit_length()] = alike[0]
        return leading

    def _sum(self, left: Row, right: Row) -> Row:
        u, v, facts = left.form, right.form, self._facts
        links = facts.link(u & self.free, v & self.free)
        links += facts.link(u & ~self.free, v & ~self.free)
        fact = Fact(Kind.SUM, (left.fact, right.fact, *links))
        return Row(u ^ v, facts.add(fact, ADDITION_CLAUSES))
