"""Solve a matrix with links, until each basic variable equals the name of a form of free ones.

The free variables are those that the reasons use most, so that a reason has few basic ones.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from xortrans.reasoning.gf2 import Basis
from xortrans.translators.forms.facts import Facts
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


class Roles(NamedTuple):
    """Independent equations, and what their variables are to the elimination."""

    equations: list[Equation]
    free: list[int]
    basic: list[int]
    #: No reason has them.
    hidden: list[int]


class NamedRow(NamedTuple):
    """Its fact equates the names of two forms: that of its free columns and that of its others."""

    #: All its columns, as a vector.
    bits: int
    fact: int
    free: int
    others: int


def assign_roles(premises: Sequence[Xor], usage: Mapping[int, int]) -> Roles:
    equations = _uncut(premises, usage)
    variables = {variable for equation in equations for variable in equation.xor.variables}
    ranked = sorted(variables, key=lambda variable: (-usage.get(variable, 0), variable))
    bits = {variable: 2 << place for place, variable in enumerate(ranked)}
    basis, roles = Basis(offset=1), Roles([], [], [], [])
    for equation in sorted(equations, key=lambda equation: len(equation.xor.variables)):
        row = basis.add(sum([bits[v] for v in equation.xor.variables]) | equation.xor.parity)
        if row == 1:
            raise Inconsistent
        if row:
            roles.equations.append(equation)
    for variable in sorted(variables):
        is_pivot = bits[variable].bit_length() in basis.rows
        role = roles.hidden if variable not in usage else roles.basic if is_pivot else roles.free
        role.append(variable)
    return roles


def _uncut(premises: Sequence[Xor], usage: Mapping[int, int]) -> list[Equation]:
    """Join the parts of each XOR that an encoder has cut: no reason has one without the others."""
    holders = defaultdict(list)
    for index, premise in enumerate(premises):
        for variable in premise.variables:
            if variable not in usage:
                holders[variable].append(index)
    equations = []
    seen: set[int] = set()
    for start in range(len(premises)):
        if start in seen:
            continue
        seen.add(start)
        members = [start]
        for index in members:
            for variable in premises[index].variables:
                if len(holders[variable]) == 2:
                    members += [other for other in holders[variable] if other not in seen]
                    seen.update(holders[variable])
        group = [premises[index] for index in sorted(members)]
        equations.append(Equation(total(group), group))
    return equations


class Elimination:
    """Gauss-Jordan in which each addition of rows becomes a fact.

    The columns are the free variables, then the basic ones, then the hidden ones.
    """

    def __init__(self, facts: Facts, roles: Roles, columns: Mapping[int, int]) -> None:
        self._facts = facts
        self._forms = forms = facts.forms
        self._columns = columns
        self._free = len(roles.free)
        self._solved: dict[int, NamedRow] = {}
        leading = self._triangular(map(self._imported, roles.equations))
        for variable in roles.basic:
            row, alone = leading[columns[variable] + 1], forms.of([columns[variable]])
            while row.others != alone:
                row = self._sum(row, self.solved(forms.lower(row.others)))
            self._solved[alone] = row

    def solved(self, basic: int) -> NamedRow:
        """The row that has just the basic columns of this form."""
        if basic not in self._solved:
            lower, upper = self._forms.lower(basic), self._forms.upper(basic)
            self._solved[basic] = self._sum(self.solved(lower), self.solved(upper))
        return self._solved[basic]

    def _imported(self, equation: Equation) -> NamedRow:
        columns = [self._columns[variable] for variable in equation.xor.variables]
        free = self._forms.of([column for column in columns if column < self._free])
        others = self._forms.of([column for column in columns if column >= self._free])
        premises = [self._facts.premise(premise) for premise in equation.premises]
        clauses = IMPORT_CLAUSES * len(columns)
        fact = self._facts.imported(equation.xor, premises, free, others, clauses)
        return NamedRow(sum([1 << column for column in columns]), fact, free, others)

    def _triangular(self, rows: Iterable[NamedRow]) -> dict[int, NamedRow]:
        """Add the two rows that start most alike, so that one sum clears several columns."""
        waiting: defaultdict[int, list[NamedRow]] = defaultdict(list)
        for row in rows:
            waiting[row.bits.bit_length()].append(row)
        leading = {}
        while waiting:
            alike = sorted(waiting.pop(max(waiting)))
            gaps = [left.bits ^ right.bits for left, right in pairwise(alike)]
            while gaps:
                place = gaps.index(min(gaps))
                left, right = alike[place : place + 2]
                row = self._sum(left, right)
                waiting[row.bits.bit_length()].append(row)
                # The wider of the two goes, and the gaps beside it become one.
                place += right.bits.bit_count() > left.bits.bit_count()
                del alike[place]
                if 0 < place < len(gaps):
                    gaps[place - 1] ^= gaps[place]
                del gaps[min(place, len(gaps) - 1)]
            leading[alike[0].bits.bit_length()] = alike[0]
        return leading

    def _sum(self, left: NamedRow, right: NamedRow) -> NamedRow:
        facts, forms = self._facts, self._forms
        free, others = forms.sum(left.free, right.free), forms.sum(left.others, right.others)
        links = (
            facts.link(left.free, right.free, free),
            facts.link(left.others, right.others, others),
        )
        fact = facts.sum((left.fact, right.fact, *links), ADDITION_CLAUSES)
        return NamedRow(left.bits ^ right.bits, fact, free, others)
