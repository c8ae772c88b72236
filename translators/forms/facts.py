"""Names for forms and the links between them, as a DAG of small XORs that are not yet written.

The name of a column is its variable, and that of a larger form a new variable. Its definition is
name(form) + name(lower half) + name(upper half) = 0. The link of u and v is
name(u) + name(v) + name(u ^ v) = 0, and follows from the definitions and the links of the halves.
Each is planned once, as a BDD package remembers its results.
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from xortrans.translators.forms.columns import CHAIN_LINK, TREE_LINK, Columns
from xortrans.xor import NOTHING, Xor


class Kind(Enum):
    #: A premise of the record.
    PREMISE = auto()
    #: `forms[0]` is named as the sum of the other two. The parts only bring in their names.
    DEFINITION = auto()
    #: The same, but the parts then give `forms[0]` its halves, which is the next fact.
    NAMING_LINK = auto()
    HALVES = auto()
    #: The sum of a few parts.
    SUM = auto()
    #: The sum of many parts, which leaves the names of `forms`.
    IMPORT = auto()


class Fact(NamedTuple):
    kind: Kind
    parts: tuple[int, ...] = ()
    forms: tuple[int, ...] = ()
    xor: Xor = NOTHING


class TooDear(Exception):
    """The plan has passed its budget."""


class Facts:
    """A fact is known by its place, which is after those of its parts."""

    def __init__(self, columns: Columns, budget: float) -> None:
        self.columns = columns
        self.all: list[Fact] = []
        #: For each fact, how many needed facts and rows are proved from it.
        self.uses: list[int] = []
        #: About how many clauses the facts take.
        self.clauses = 0
        self.budget = budget
        self._definitions: dict[int, int] = {}
        self._links: dict[tuple[int, int], int] = {}
        self._evaluations: dict[int, tuple[int, ...]] = {}

    def add(self, fact: Fact, clauses: int) -> int:
        self.spend(clauses)
        self.all.append(fact)
        self.uses.append(0)
        return len(self.all) - 1

    def spend(self, clauses: int) -> None:
        self.clauses += clauses
        if self.clauses > self.budget:
            raise TooDear

    def use(self, ids: Iterable[int]) -> None:
        uses, waiting = self.uses, list(ids)
        for id in waiting:
            uses[id] += 1
            if uses[id] == 1:
                waiting += self.all[id].parts

    def halves(self, form: int) -> tuple[int, int]:
        lower = form & self.columns.cut(form)[0]
        return lower, form ^ lower

    def definition(self, form: int) -> int:
        """Of a form with two columns or more."""
        if (id := self._definitions.get(form)) is None:
            halves = self.halves(form)
            named = tuple([self.definition(half) for half in halves if half & half - 1])
            id = self._definitions[form] = self.add(
                Fact(Kind.DEFINITION, named, (form, *halves)), 4
            )
        return id

    def evaluation(self, form: int) -> tuple[int, ...]:
        """The definitions that propagate from a form's columns to its name, in order."""
        if not form & form - 1:
            return ()
        if (ids := self._evaluations.get(form)) is None:
            lower, upper = map(self.evaluation, self.halves(form))
            ids = self._evaluations[form] = (*lower, *upper, self.definition(form))
        return ids

    def has_link(self, u: int, v: int) -> bool:
        first, second, _ = sorted((u, v, u ^ v))
        return (first, second) in self._links

    def link(self, u: int, v: int) -> tuple[int, ...]:
        """The link, or nothing if one of the three forms is empty."""
        first, second, third = sorted((u, v, u ^ v))
        if not first:
            return ()
        if (id := self._links.get((first, second))) is None:
            id = self._links[first, second] = self._new_link(first, second, third)
        return (id,)

    def _new_link(self, u: int, v: int, w: int) -> int:
        lower, _ = self.columns.cut(u | v)
        spanning = [form for form in (u, v, w) if 0 < form & lower < form]
        if len(spanning) == 1:
            return self.definition(spanning[0])
        parts = self.link(u & lower, v & lower) + self.link(u & ~lower, v & ~lower)
        clauses = CHAIN_LINK if len(spanning) == 2 else TREE_LINK
        new = next((form for form in spanning if form not in self._definitions), 0)
        parts += tuple([self.definition(form) for form in spanning if form != new])
        if not new:
            return self.add(Fact(Kind.SUM, parts), 2 * clauses - CHAIN_LINK)
        others = [form for form in (u, v, w) if form != new]
        id = self.add(Fact(Kind.NAMING_LINK, parts, (new, *others)), clauses)
        self._definitions[new] = self.add(Fact(Kind.HALVES, (id,)), 0)
        return id
