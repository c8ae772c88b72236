"""Find XORs by their meaning, however their clauses are written.

Variables are eliminated, those with the fewest neighbours first, by joining the tables of
assignments that the clauses around them allow. A unary counter that forbids the even counts shrinks
in this way to a table over its inputs alone, and that table is a parity.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xortrans import budgets
from xortrans.progress import heed
from xortrans.reasoning.gf2 import Basis, ones
from xortrans.reasoning.simplifying.journal import Support
from xortrans.xor import Clause, Xor

#: Of a table, while a variable is eliminated; and of the XORs that are taken from one.
MOST_VARIABLES = 14
WIDEST_XOR = 7
MOST_ROWS = 600


class _Table(NamedTuple):
    variables: frozenset[int]
    #: The true variables of each assignment that is allowed.
    rows: list[frozenset[int]]
    support: list[int]


class Projection:
    """The variables `kept` are not eliminated."""

    def __init__(self, clauses: Iterable[tuple[Clause, Support]], kept: Iterable[int]) -> None:
        self.work = 0
        self._tables: list[_Table] = []
        self._holders: defaultdict[int, set[int]] = defaultdict(set)
        self._kept = set(kept)
        for clause, support in clauses:
            variables = frozenset(map(abs, clause))
            if len(variables) > WIDEST_XOR:
                self._kept.update(variables)
                continue
            rows: list[frozenset[int]] = [frozenset()]
            for variable in variables:
                rows += [row | {variable} for row in rows]
            rows.remove(frozenset([-x for x in clause if x < 0]))
            self._add(_Table(variables, rows, list(support)))

    def xors(self) -> Iterator[tuple[Xor, Support]]:
        queue = sorted((len(self._around(v)), v) for v in self._holders)
        while queue:
            heed()
            width, variable = heapq.heappop(queue)
            if width > MOST_VARIABLES:
                return
            if self.work > budgets.PROJECTION:
                budgets.ran_out("PROJECTION")
                return
            if variable in self._kept or width != len(self._around(variable)):
                continue
            self._kept.add(variable)
            if (table := self._without(variable)) is None:
                continue
            found = [xor for xor in _parities(table) if 2 < len(xor.variables) <= WIDEST_XOR]
            for xor in found:
                yield xor, table.support
                self._kept.update(xor.variables)
            for other in table.variables:
                heapq.heappush(queue, (len(self._around(other)), other))

    def _add(self, table: _Table) -> None:
        for variable in table.variables:
            self._holders[variable].add(len(self._tables))
        self._tables.append(table)

    def _around(self, variable: int) -> frozenset[int]:
        self.work += len(self._holders[variable])
        return frozenset().union(*[self._tables[i].variables for i in self._holders[variable]])

    def _without(self, variable: int) -> _Table | None:
        """Join its tables, and those that have no other variables than they, and leave it out."""
        around = self._around(variable)
        nearby = set().union(*[self._holders[other] for other in around])
        inside = [i for i in sorted(nearby) if self._tables[i].variables <= around]
        inside.sort(
            key=lambda i: (variable not in self._tables[i].variables, -len(self._tables[i].support))
        )
        joined = _Table(frozenset(), [frozenset()], [])
        for index in inside:
            joined = _join(joined, self._tables[index])
            self.work += len(joined.rows)
            if len(joined.rows) > MOST_ROWS:
                return None
        for index in inside:
            for other in self._tables[index].variables:
                self._holders[other].discard(index)
        rows = list(dict.fromkeys([row - {variable} for row in joined.rows]))
        self._add(_Table(around - {variable}, rows, joined.support))
        return self._tables[-1]


def _join(first: _Table, second: _Table) -> _Table:
    shared = first.variables & second.variables
    matching = defaultdict(list)
    for row in second.rows:
        matching[row & shared].append(row)
    rows = [row | other for row in first.rows for other in matching[row & shared]]
    return _Table(first.variables | second.variables, rows, first.support + second.support)


def _parities(table: _Table) -> Iterator[Xor]:
    """The XORs that hold in every row: the dependencies of the columns, and of one of all ones."""
    if not table.rows or 2 * len(table.rows) > 1 << len(table.variables):
        return
    variables = sorted(table.variables)
    offset = len(variables) + 1
    basis = Basis([(1 << len(table.rows)) - 1 << offset | 1], offset)
    for place, variable in enumerate(variables, 1):
        column = sum([1 << i for i, row in enumerate(table.rows) if variable in row])
        if not (row := basis.add(column << offset | 1 << place)) >> offset:
            yield Xor(tuple([variables[bit] for bit in ones(row >> 1)]), row & 1)
