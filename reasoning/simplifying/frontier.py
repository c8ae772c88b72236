"""What the XORs say about the variables that the rest of the circuit uses.

A decoder's syndrome sums the data twice, so it depends on the errors alone. A search cannot see
that. Here it gets the short sum as new gates, and the long way round is left for dead.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from xortrans.progress import track
from xortrans.reasoning.gf2 import Basis, ones
from xortrans.reasoning.simplifying.classes import Classes
from xortrans.reasoning.simplifying.forms import Forms
from xortrans.reasoning.simplifying.journal import Journal
from xortrans.reasoning.simplifying.node import XOR, Node, xor_node
from xortrans.xor import Xor

#: A relation is of use if it stands for this many XORs for each of its variables.
GAIN = 1.5
#: Among more variables than this, relations of three and four are not looked for.
PAIRED_VARIABLES = 400
#: A relation of more sums is no accident of the circuit's form. The propagator does better there.
MOST_SUMS = 3
#: A wider relation gets new variables for its partial sums.
UNCUT_WIDTH = 4


class Frontier:
    """`forms` are those of the `nodes`, and have merged all that they can."""

    def __init__(
        self, journal: Journal, classes: Classes, forms: Forms, nodes: Sequence[Node]
    ) -> None:
        self._journal, self._classes, self._forms = journal, classes, forms
        others = [node for node in nodes if node.kind != XOR]
        self._outputs = {abs(node.output) for node in others}
        used = {abs(x) for node in others for x in node.inputs}.intersection(forms.forms)
        self._used = sorted(used, key=classes.place)
        #: The new gates, and the XORs that they make redundant.
        self.added: list[Node] = []
        self.replaced: set[Xor] = set()
        self._sums = Basis(offset=1)
        for variables in self._short_relations():
            self._add(variables)
        for variables in self._long_relations():
            self._add(variables)

    def _short_relations(self) -> Iterator[list[int]]:
        forms, offset = self._forms.forms, self._forms.offset
        leaves = {v: form for v in self._used if (form := forms[v] >> offset).bit_count() > 1}
        if len(leaves) > PAIRED_VARIABLES:
            return
        first = {forms[v] >> offset: [v] for v in self._used}
        found = []
        for a, b in track(combinations(leaves, 2), "looking for short relations"):
            other = first.setdefault(leaves[a] ^ leaves[b], [a, b])
            if a not in other:
                found.append([*other, a, b])
        yield from sorted(found, key=len)[: 10 * PAIRED_VARIABLES]

    def _long_relations(self) -> Iterator[list[int]]:
        """Sums in which the circuit's inputs cancel, and outputs of other gates are left."""
        forms, leaves, offset = self._forms.forms, self._forms.leaves, self._forms.offset
        inputs = sum([1 << bit for bit, leaf in enumerate(leaves) if leaf not in self._outputs])
        sums = [variable for variable in self._used if (forms[variable] >> offset).bit_count() > 1]
        basis = Basis(offset=len(sums))
        for place, variable in enumerate(track(sums, "looking for long relations")):
            row = basis.add((forms[variable] >> offset & inputs) << len(sums) | 1 << place)
            if not row >> len(sums) and row.bit_count() <= MOST_SUMS:
                variables = [sums[bit] for bit in ones(row)]
                yield variables + [leaves[bit] for bit in ones(self._row(variables) >> offset)]

    def _row(self, variables: list[int]) -> int:
        row = 0
        for variable in variables:
            row ^= self._forms.forms[variable]
        return row

    def _add(self, variables: list[int]) -> None:
        row = self._row(variables)
        if self._forms.weight(row) < GAIN * len(variables):
            return
        if not (new := self._sums.add(row)) >> 1:
            return
        # The relation and the other XORs give back the last one that no earlier relation took.
        self.replaced.update(self._forms.premises(1 << new.bit_length() - 1))
        premises = self._forms.premises(row)
        *rest, last = sorted(variables, key=self._classes.place)
        while len(rest) >= UNCUT_WIDTH:
            rest = [self._define(rest[i : i + 2], premises) for i in range(0, len(rest), 2)]
        xor = Xor.of([*rest, last], row & 1)
        self.added.append(xor_node(xor, last, self._journal.sum(xor, premises)))

    def _define(self, inputs: list[int], premises: list[Xor]) -> int:
        if len(inputs) == 1:
            return inputs[0]
        [variable] = self._journal.variables.take(1)
        self._classes.places[variable] = max(map(self._classes.place, inputs))[0] + 0.01
        node = Node(XOR, variable, tuple(inputs), ())
        support = self._journal.derive_xor(node.xor(), self._journal.define(node.clauses()))
        self.added.append(node._replace(support=support))
        premises.append(node.xor())
        return variable
