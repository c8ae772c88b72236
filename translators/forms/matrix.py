"""A solved matrix, and for each of its rows a recipe: the facts that propagate to its clauses.

With a clause false, the row's basic variables give values to the names of two forms u and v, and
its free variables are u ^ v. The link of u and v would end the proof. Most rows have too few
clauses to repay it, so it is proved for the one assignment only: a guarded lemma says that two
names are equal or opposite, as long as the free variables below their node keep their values.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain

from xortrans.intmap import IntMap
from xortrans.translators.forms.bitsets import FormTable
from xortrans.translators.forms.columns import GUARDED_LINK, leaf_widths
from xortrans.translators.forms.covers import SAMPLED_ROWS, Covers
from xortrans.translators.forms.elimination import Elimination, Roles, assign_roles
from xortrans.translators.forms.facts import Facts
from xortrans.vector import Vector
from xortrans.xor import Xor

#: A row with this many clauses gets its last link in full.
LINKED_CLAUSES = 5
#: A further case split doubles a clause's lines, and a guarded lemma adds four.
CLAUSE_SPLITS = 2
#: A row needs about one link for this many of its basic variables.
BASICS_PER_LINK = 12


class Guarded:
    """The names of u and v differ by the sum of the form `guard`, by a stretch of `orders`."""

    def __init__(self, u: int, v: int, guard: int, start: int, end: int) -> None:
        self.u, self.v, self.guard = u, v, guard
        self.start, self.end = start, end


class Recipe:
    """A stretch of `orders`: from `start` on the lemmas' own, and from `main` on the clause's."""

    def __init__(self, start: int, main: int, end: int, lemmas: list[Guarded]) -> None:
        self.start, self.main, self.end = start, main, end
        self.lemmas = lemmas


class Matrix:
    """Plans the proofs of many sums of the same premises, so that they share their lemmas.

    Elimination makes each basic variable equal to the name of a form of free ones. A sum is then
    determined by its basic variables. Sets of those that many sums have in common get a name too,
    so each sum comes down to two names, and to the relation between these. Nothing is written here.
    """

    def __init__(
        self, premises: Sequence[Xor], rows: Mapping[Xor, int], budget: float, growth: int = 1
    ) -> None:
        """`rows` are sums of the premises, each with the number of clauses that it must give.

        In all, `growth` times as many are expected.
        """
        usage = Counter(chain.from_iterable([row.variables for row in rows]))
        roles = assign_roles(premises, usage)
        #: The variables that a row may have.
        self.used = {*roles.free, *roles.basic}
        #: By column.
        self.variables = [*roles.free, *roles.basic, *roles.hidden]
        self._columns = {variable: column for column, variable in enumerate(self.variables)}
        self._free = len(roles.free)
        self._forms = FormTable(_leaves(roles, usage, rows, growth))
        self.facts = Facts(self._forms, budget)
        self._elimination = Elimination(self.facts, roles, self._columns)
        #: Facts in the order of propagation, for all recipes. ~k stands for a recipe's lemma k.
        self.orders = Vector()
        #: What propagates from the clause alone, and what leads from the name of u to that of v.
        self._evaluated, self._between = Vector(), Vector()
        #: By a set of basic columns: its first part; and if it is a known set, the form that it
        #: equals and the last fact that says so.
        self._splits: dict[int, int] = {}
        self._equals, self._last_facts = IntMap(), IntMap()
        basics = [self._basic_columns(row.variables) for row in rows]
        sample = basics[:: 1 + len(rows) // SAMPLED_ROWS]
        self._covers = Covers(self._forms, self._free, len(roles.basic), sample)
        self._split_all(basics, list(rows.values()))

    @property
    def imported(self) -> list[Xor]:
        """The premises that the recipes so far rest on."""
        return self.facts.used_premises()

    def recipe(self, row: Xor, clauses: int, may_guard: bool = True) -> Recipe:
        basic, orders = self._basic_columns(row.variables), self.orders
        first = self._split(basic, not may_guard)
        second = self._forms.sum(basic, first)
        u, v = self._equal_form(first), self._equal_form(second)
        start = orders.size
        lemmas: list[Guarded] = []
        splits = CLAUSE_SPLITS - self._relate(u, v, self._forms.sum(u, v), CLAUSE_SPLITS, lemmas)
        self.facts.spend(clauses * ((1 << splits) + GUARDED_LINK * len(lemmas)))
        main = orders.size
        self._list_chain(first)
        self._list_chain(second)
        self._list_path(0, 0)
        for index in range(start, orders.size):
            if orders.data[index] >= 0:
                self.facts.use(orders.data[index])
        return Recipe(start, main, orders.size, lemmas)

    def _basic_columns(self, variables: tuple[int, ...]) -> int:
        for variable in variables:
            column = self._columns[variable]
            if column >= self._free:
                self._forms.draft(column)
        return self._forms.drafted()

    def _split_all(self, basics: list[int], clauses: list[int]) -> None:
        """First the rows that get their link in full, and within each kind the widest."""
        ranked = [
            (clauses[index] < LINKED_CLAUSES, -self._forms.count.data[basic], index)
            for index, basic in enumerate(basics)
        ]
        for is_guarded, _, index in sorted(ranked):
            self._split(basics[index], not is_guarded)

    def _split(self, basic: int, in_full: bool) -> int:
        """The first of two known sets that make it up."""
        if basic not in self._splits:
            self._splits[basic] = self._covers.split(basic)
        first = self._splits[basic]
        if in_full or self._covers.part(basic):
            return self._covers.join(first, self._forms.sum(basic, first))
        return first

    def _equal_form(self, basic: int) -> int:
        """The form of free columns that a known set equals."""
        if not basic:
            return 0
        form = self._equals.get(basic)
        if form < 0:
            if part := self._covers.part(basic):
                u, v = self._equal_form(part), self._equal_form(self._forms.sum(basic, part))
                form = self._forms.sum(u, v)
                fact = self.facts.link(u, v, form)
            else:
                row = self._elimination.solved(basic)
                form, fact = row.free, row.fact
            self._equals.put(basic, form)
            self._last_facts.put(basic, fact)
        return form

    def _list_chain(self, basic: int) -> None:
        """The facts that propagate from a known set to the name of its form."""
        if part := self._covers.part(basic):
            self._list_chain(part)
            self._list_chain(self._forms.sum(basic, part))
        if (fact := self._last_facts.get(basic)) >= 0:
            self.orders.push(fact)

    def _list_path(self, evaluated: int, between: int) -> None:
        """Move what was found since these marks to the orders."""
        for index in range(evaluated, self._evaluated.size):
            self.orders.push(self._evaluated.data[index])
        for index in range(between, self._between.size):
            self.orders.push(self._between.data[index])
        self._evaluated.size, self._between.size = evaluated, between

    def _relate(self, u: int, v: int, w: int, spare: int, lemmas: list[Guarded]) -> int:
        """Lead from the name of u to that of v, given their sum. Returns the splits still spare."""
        if u == v:
            return spare
        forms, facts = self._forms, self.facts
        if not (u and v) or forms.share_leaf(u, v) or facts.has_link(u, v, w):
            if (link := facts.link(u, v, w)) >= 0:
                self._between.push(link)
            facts.evaluate(w, self._evaluated)
            return spare
        cut = forms.cut(u, v)
        u_spans, v_spans = forms.spans(u, cut), forms.spans(v, cut)
        if u_spans and v_spans and not spare:
            self._guard(u, v, w, lemmas)
            return spare
        spare -= u_spans and v_spans
        if u_spans:
            self._between.push(facts.definition(u))
        lower = forms.below(w, cut)
        spare = self._relate(forms.below(u, cut), forms.below(v, cut), lower, spare, lemmas)
        upper = forms.above(w, cut)
        spare = self._relate(forms.above(u, cut), forms.above(v, cut), upper, spare, lemmas)
        if v_spans:
            self._between.push(facts.definition(v))
        return spare

    def _guard(self, u: int, v: int, w: int, lemmas: list[Guarded]) -> None:
        evaluated, between = self._evaluated.size, self._between.size
        self._relate(u, v, w, 1, lemmas)
        start = self.orders.size
        self._list_path(evaluated, between)
        self._between.push(~len(lemmas))
        lemmas.append(Guarded(u, v, w, start, self.orders.size))


def _leaves(roles: Roles, usage: Counter[int], rows: Mapping[Xor, int], growth: int) -> list[int]:
    additions = len(roles.equations) ** 2 / 8.0  # Compiled, a length divided by 8 is rounded.
    links = sum([usage[variable] for variable in roles.basic]) / BASICS_PER_LINK
    guarded = sum([min(clauses, LINKED_CLAUSES) for clauses in rows.values()])
    leaves = leaf_widths(len(roles.free), additions + growth * links, growth * guarded)
    others = leaf_widths(len(roles.basic) + len(roles.hidden), additions)
    # Empty leaves put the other columns into a subtree of their own.
    padded = 1 << max(map(len, (leaves, others))).bit_length()
    return leaves + [0] * (padded - len(leaves)) + others
