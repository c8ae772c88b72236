"""Names for forms and the links between them, as a DAG of small XORs that are not yet written.

The name of a column is its variable, and that of a larger form a new variable. Its definition is
name(form) + name(lower half) + name(upper half) = 0. The link of u and v is
name(u) + name(v) + name(u ^ v) = 0, and follows from the definitions and the links of the halves.
Each is planned once, as a BDD package remembers its results.
"""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.intmap import IntMap
from xortrans.translators.forms import columns
from xortrans.translators.forms.bitsets import FormTable
from xortrans.vector import Vector
from xortrans.xor import Xor

NO_FACT = -1

# The kinds of facts. Each fact has three forms, of which those that it does not need are empty.

#: A premise of the record.
PREMISE = 0
#: The first form is named as the sum of the other two. The parts only bring in their names.
DEFINITION = 1
#: The same, but the parts then give the first form its halves, which is the next fact.
NAMING_LINK = 2
HALVES = 3
#: The sum of a few parts.
SUM = 4
#: The sum of many parts, which leaves the names of the forms.
IMPORT = 5

DEFINITION_CLAUSES = 4
CHAIN_LINK, TREE_LINK = columns.CHAIN_LINK, columns.TREE_LINK


class TooDear(Exception):
    """The plan has passed its budget."""


class Facts:
    """A fact is known by its place, which is after those of its parts."""

    def __init__(self, forms: FormTable, budget: float) -> None:
        self.forms = forms
        #: By fact: its kind, its three forms, and where its parts start. They end at the next's.
        self.kind = Vector()
        self.named = Vector()
        self.parts_from = Vector(1)
        self.parts = Vector()
        #: By fact: how many needed facts and rows are proved from it.
        self.uses = Vector()
        #: What the premises and the imports state.
        self.xors: dict[int, Xor] = {}
        #: About how many clauses the facts take.
        self.clauses = 0
        self.budget = budget
        #: By form: 1 plus its definition, or 0.
        self._definitions = Vector()
        self._links = IntMap()
        self._waiting = Vector()

    def premise(self, xor: Xor) -> int:
        self.xors[self.kind.size] = xor
        return self._add(PREMISE, 0, 0, 0, 0)

    def imported(self, xor: Xor, premises: Iterable[int], u: int, v: int, clauses: int) -> int:
        """That the names of u and v sum to the parity of `xor`, the sum of the premises."""
        parts = Vector()
        for premise in premises:
            parts.push(premise)
        self.evaluate(u, parts)
        self.evaluate(v, parts)
        for index in range(parts.size):
            self._cite(parts.data[index])
        self.xors[self.kind.size] = xor
        return self._add(IMPORT, clauses, u, v, 0)

    def sum(self, parts: Iterable[int], clauses: int) -> int:
        for part in parts:
            self._cite(part)
        return self._add(SUM, clauses, 0, 0, 0)

    def used_premises(self) -> list[Xor]:
        return [
            xor
            for fact, xor in self.xors.items()
            if self.uses.data[fact] and self.kind.data[fact] == PREMISE
        ]

    def spend(self, clauses: int) -> None:
        self.clauses += clauses
        if self.clauses > self.budget:
            raise TooDear

    def use(self, fact: int) -> None:
        self._waiting.push(fact)
        while self._waiting.size:
            fact = self._waiting.pop()
            self.uses.data[fact] += 1
            if self.uses.data[fact] == 1:
                for index in range(self.parts_from.data[fact], self.parts_from.data[fact + 1]):
                    self._waiting.push(self.parts.data[index])

    def definition(self, form: int) -> int:
        """A single column has none."""
        if form <= self.forms.width:
            return NO_FACT
        if not self._is_named(form):
            lower, upper = self.forms.lower(form), self.forms.upper(form)
            first, second = self.definition(lower), self.definition(upper)
            self._cite(first)
            self._cite(second)
            self._name(form, self._add(DEFINITION, DEFINITION_CLAUSES, form, lower, upper))
        return self._definitions.data[form] - 1

    def evaluate(self, form: int, order: Vector) -> None:
        """Append the definitions that propagate from a form's columns to its name."""
        if form > self.forms.width:
            self.evaluate(self.forms.lower(form), order)
            self.evaluate(self.forms.upper(form), order)
            order.push(self.definition(form))

    def has_link(self, u: int, v: int, w: int) -> bool:
        return self._links.get(_key(u, v, w)) != NO_FACT

    def link(self, u: int, v: int, w: int) -> int:
        """Of three forms whose sum is empty. There is none if one of them is."""
        if not (u and v and w):
            return NO_FACT
        fact = self._links.get(_key(u, v, w))
        if fact == NO_FACT:
            # In the order of their values as binary numbers, which does not depend on the caller.
            highest = self.forms.highest
            if highest.data[v] < highest.data[u]:
                u, v = v, u
            elif highest.data[w] < highest.data[u]:
                u, w = w, u
            if self.forms.has(v, highest.data[u]):
                v, w = w, v
            fact = self._new_link(u, v, w)
            self._links.put(_key(u, v, w), fact)
        return fact

    def _new_link(self, u: int, v: int, w: int) -> int:
        forms = self.forms
        cut = forms.cut(u, v)
        spanning = forms.spans(u, cut) + forms.spans(v, cut) + forms.spans(w, cut)
        if spanning == 1:
            return self.definition(u if forms.spans(u, cut) else v if forms.spans(v, cut) else w)
        lower = self.link(forms.below(u, cut), forms.below(v, cut), forms.below(w, cut))
        upper = self.link(forms.above(u, cut), forms.above(v, cut), forms.above(w, cut))
        # The link can name one form that has no name yet. That comes first.
        if not self._lacks_name(u, cut):
            if self._lacks_name(v, cut):
                u, v = v, u
            elif self._lacks_name(w, cut):
                u, v, w = w, u, v
        is_naming = self._lacks_name(u, cut)
        of_u = self.definition(u) if forms.spans(u, cut) and not is_naming else NO_FACT
        of_v = self.definition(v) if forms.spans(v, cut) else NO_FACT
        of_w = self.definition(w) if forms.spans(w, cut) else NO_FACT
        for part in (lower, upper, of_u, of_v, of_w):
            self._cite(part)
        clauses = CHAIN_LINK if spanning == 2 else TREE_LINK
        if not is_naming:
            return self._add(SUM, 2 * clauses - CHAIN_LINK, 0, 0, 0)
        fact = self._add(NAMING_LINK, clauses, u, v, w)
        self._cite(fact)
        self._name(u, self._add(HALVES, 0, 0, 0, 0))
        return fact

    def _lacks_name(self, form: int, cut: int) -> bool:
        return self.forms.spans(form, cut) and not self._is_named(form)

    def _is_named(self, form: int) -> bool:
        return form < self._definitions.size and self._definitions.data[form] != 0

    def _name(self, form: int, definition: int) -> None:
        self._definitions.grow_to(self.forms.count.size)
        self._definitions.data[form] = definition + 1

    def _cite(self, part: int) -> None:
        """Make it a part of the next fact."""
        if part != NO_FACT:
            self.parts.push(part)

    def _add(self, kind: int, clauses: int, u: int, v: int, w: int) -> int:
        self.spend(clauses)
        self.kind.push(kind)
        self.named.push(u)
        self.named.push(v)
        self.named.push(w)
        self.parts_from.push(self.parts.size)
        self.uses.push(0)
        return self.kind.size - 1


def _key(u: int, v: int, w: int) -> int:
    """Any two of the forms determine the third."""
    return min(u, v, w) << 31 | max(u, v, w)
