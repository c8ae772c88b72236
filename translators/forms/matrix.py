"""A solved matrix, and for each of its rows a recipe: the facts that propagate to its clauses.

With a clause false, the row's basic variables give values to the names of two forms u and v, and
its free variables are u ^ v. The link of u and v would end the proof. Most rows have too few
clauses to repay it, so it is proved for the one assignment only: a guarded lemma says that two
names are equal or opposite, as long as the free variables below their node keep their values.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xortrans.translators.forms.columns import GUARDED_LINK, Columns, leaf_widths
from xortrans.translators.forms.covers import Covers
from xortrans.translators.forms.elimination import Elimination, choose_basis
from xortrans.translators.forms.facts import Facts, Kind
from xortrans.xor import Xor

#: A row with this many clauses gets its last link in full.
LINKED_CLAUSES = 5
#: A further case split doubles a clause's lines, and a guarded lemma adds four.
CLAUSE_SPLITS = 2
#: A row needs about one link for this many of its basic variables.
BASICS_PER_LINK = 12


class Guarded(NamedTuple):
    u: int
    v: int
    guard: list[int]
    order: list[int]


class Recipe(NamedTuple):
    #: Facts in the order of propagation. ~k stands for lemma k.
    order: list[int]
    lemmas: list[Guarded]

    def facts(self) -> set[int]:
        orders = (self.order, *(lemma.order for lemma in self.lemmas))
        return {id for order in orders for id in order if id >= 0}


@dataclass(slots=True)
class _Path:
    spare_splits: int
    #: What propagates from the clause alone, and what leads from the name of u to that of v.
    evaluated: list[int] = field(default_factory=list)
    between: list[int] = field(default_factory=list)


class Matrix:
    def __init__(
        self, premises: Sequence[Xor], rows: Mapping[Xor, int], budget: float, growth: int = 1
    ) -> None:
        """`rows` are sums of the premises, each with the number of clauses that it must give.

        In all, `growth` times as many are expected.
        """
        usage = Counter(variable for row in rows for variable in row.variables)
        basis = choose_basis(premises, usage)
        #: The variables that a row may have.
        self.used = {*basis.free, *basis.basic}
        additions = len(basis.equations) ** 2 / 8
        links = sum(usage[variable] for variable in basis.basic) / BASICS_PER_LINK
        guarded = sum(min(clauses, LINKED_CLAUSES) for clauses in rows.values())
        leaves = leaf_widths(len(basis.free), additions + growth * links, growth * guarded)
        # Empty leaves put the other columns into a subtree of their own.
        others = leaf_widths(len(basis.basic) + len(basis.hidden), additions)
        leaves += [0] * ((1 << max(len(leaves), len(others)).bit_length()) - len(leaves))
        self.columns = Columns([*basis.free, *basis.basic, *basis.hidden], leaves + others)
        self.facts = Facts(self.columns, budget)
        self._elimination = Elimination(self.facts, basis)
        self._chains: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
        basics = {row: self._basic_columns(row) for row in rows}
        self._covers = Covers([*basics.values()][:: 1 + len(rows) // 8192])
        self._splits: dict[int, tuple[int, int]] = {}
        for row in sorted(rows, key=lambda r: (rows[r] < LINKED_CLAUSES, -basics[r].bit_count())):
            self._split(basics[row], rows[row] >= LINKED_CLAUSES)

    @property
    def imported(self) -> list[Xor]:
        """The premises that the recipes so far rest on."""
        used = zip(self.facts.all, self.facts.uses)
        return [fact.xor for fact, uses in used if uses and fact.kind is Kind.PREMISE]

    def recipe(self, row: Xor, clauses: int, may_guard: bool = True) -> Recipe:
        first, second = self._split(self._basic_columns(row), not may_guard)
        (u, to_u), (v, to_v) = self._chain(first), self._chain(second)
        path, lemmas = _Path(CLAUSE_SPLITS), list[Guarded]()
        self._relate(u, v, path, lemmas)
        lines = (1 << CLAUSE_SPLITS - path.spare_splits) + GUARDED_LINK * len(lemmas)
        self.facts.spend(clauses * lines)
        recipe = Recipe([*to_u, *to_v, *path.evaluated, *path.between], lemmas)
        self.facts.use(recipe.facts())
        return recipe

    def _basic_columns(self, row: Xor) -> int:
        return self.columns.form(row.variables) & ~self._elimination.free

    def _split(self, basic: int, in_full: bool) -> tuple[int, int]:
        if basic not in self._splits:
            self._splits[basic] = self._covers.split(basic)
        if in_full or basic in self._covers.parts:
            return self._covers.join(*self._splits[basic]), 0
        return self._splits[basic]

    def _chain(self, basic: int) -> tuple[int, tuple[int, ...]]:
        """The form that a known set equals, and the facts that propagate to its name."""
        if basic not in self._chains:
            if basic in self._covers.parts:
                (u, to_u), (v, to_v) = map(self._chain, self._covers.parts[basic])
                self._chains[basic] = u ^ v, to_u + to_v + self.facts.link(u, v)
            else:
                row = self._elimination.solved(basic)
                self._chains[basic] = row.form ^ basic, (row.fact,)
        return self._chains[basic]

    def _relate(self, u: int, v: int, path: _Path, lemmas: list[Guarded]) -> None:
        if u == v:
            return
        facts = self.facts
        lower, is_in_leaf = self.columns.cut(u | v)
        if is_in_leaf or not (u and v) or facts.has_link(u, v):
            path.between += facts.link(u, v)
            path.evaluated += facts.evaluation(u ^ v)
            return
        u_spans, v_spans = 0 < u & lower < u, 0 < v & lower < v
        if u_spans and v_spans and not path.spare_splits:
            inner = _Path(1)
            self._relate(u, v, inner, lemmas)
            path.between.append(~len(lemmas))
            guard = self.columns.variables_of(u ^ v)
            lemmas.append(Guarded(u, v, guard, inner.evaluated + inner.between))
            return
        path.spare_splits -= u_spans and v_spans
        if u_spans:
            path.between.append(facts.definition(u))
        self._relate(u & lower, v & lower, path, lemmas)
        self._relate(u & ~lower, v & ~lower, path, lemmas)
        if v_spans:
            path.between.append(facts.definition(v))
