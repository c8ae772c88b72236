"""Gaussian elimination along the circuit: each variable as a sum of those that are no sums.

A variable's form is one integer. Bit 0 is a constant, the next bits name the XORs whose sum shows
the form, and the highest bits are its leaves. Variables with the same leaves are equal or opposite.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from xortrans import budgets
from xortrans.progress import track
from xortrans.reasoning.gf2 import Basis, ones
from xortrans.reasoning.simplifying.classes import TRUE, Classes
from xortrans.reasoning.simplifying.journal import Journal
from xortrans.reasoning.simplifying.node import Node, in_order
from xortrans.reasoning.simplifying.triples import Triples
from xortrans.reasoning.xors.gauss import OutOfBudget
from xortrans.xor import CONTRADICTION, Xor


class Forms:
    """`sums` are XOR nodes. May raise `OutOfBudget`."""

    def __init__(self, journal: Journal, classes: Classes, sums: Sequence[Node]) -> None:
        self._journal, self._classes = journal, classes
        by_output: dict[int, Node] = {}
        self._constraints = [n for n in sums if by_output.setdefault(abs(n.output), n) is not n]
        self._definitions, closing = in_order(by_output, by_output)
        self._constraints += closing
        defined = {abs(node.output) for node in self._definitions}
        used = {abs(x) for node in sums for x in (node.output, *node.inputs)}
        self.leaves = sorted(used - defined, key=classes.place)
        #: The first bit that is a leaf. Each merge takes a bit too, as a premise of later sums.
        self.offset = 1 + 2 * len(sums)
        if len(used) * (self.offset + len(self.leaves)) > budgets.MATRIX_BITS:
            budgets.ran_out("MATRIX_BITS")
            raise OutOfBudget
        self.forms = {leaf: 1 << bit for bit, leaf in enumerate(self.leaves, self.offset)}
        #: The XORs that follow from the others.
        self.redundant: list[Node] = []
        self._premises = [CONTRADICTION]

    def merge_equal(self, wanted: Container[int], triples: Triples) -> None:
        """Among the `wanted` variables. May raise `Refutation`."""
        forms, offset = self.forms, self.offset
        forms[TRUE] = 1
        first = {forms[v] >> offset: v for v in (TRUE, *self.leaves) if v == TRUE or v in wanted}
        for node in track(self._definitions, "summing along the circuit"):
            variable, xor = abs(node.output), node.xor()
            forms[variable] = 0
            forms[variable] = self._row(xor)
            if variable in wanted:
                twin = first.setdefault(forms[variable] >> offset, variable)
                if twin != variable:
                    xor = self._merge(variable, twin, triples)
                    forms[variable] = 0
                    forms[variable] = self._row(xor)
        basis = Basis(offset=offset)
        for node in track(self._constraints, "eliminating"):
            row = basis.add(self._row(node.xor()))
            if row >> offset == 0 and row & 1:
                raise self._journal.refute(self._journal.sum(CONTRADICTION, self.premises(row)))
            if row >> offset == 0:
                self.redundant.append(node)
            if basis.additions * (1 + row.bit_length() // 64) > budgets.SHORTCUT_ELIMINATION:
                budgets.ran_out("SHORTCUT_ELIMINATION")
                raise OutOfBudget
        if basis:
            self._reduce(basis)
            # One wide sum often lets short ones do the rest, so the lightest come first.
            for _, variable, twin in sorted(self._twins(wanted)):
                self._merge(variable, twin, triples)
        del forms[TRUE]

    def premises(self, row: int) -> list[Xor]:
        return [self._premises[bit] for bit in ones(row & (1 << self.offset) - 2)]

    def weight(self, row: int) -> int:
        """How many XORs the row is the sum of."""
        return (row & (1 << self.offset) - 2).bit_count()

    def _row(self, xor: Xor) -> int:
        row = 1 << len(self._premises) | xor.parity
        self._premises.append(xor)
        for variable in xor.variables:
            row ^= self.forms[variable]
        return row

    def _merge(self, variable: int, twin: int, triples: Triples) -> Xor:
        """Returns the XOR of the two, which can be a premise."""
        classes, row = self._classes, self.forms[variable] ^ self.forms[twin]
        literal = -twin if row & 1 else twin
        xor = Xor((variable,), int(literal > 0)) if twin == TRUE else Xor.of((variable, literal), 0)
        support: list[int] = []
        if classes.find(variable, support) == classes.find(literal, support):
            self._journal.derive_xor(xor, support)
        else:
            classes.merge(variable, literal, self._journal.sum(xor, self.premises(row)))
            triples.substitute()
        return xor

    def _reduce(self, basis: Basis) -> None:
        """Take the pivots out of all forms, so that equal variables have equal leaves again."""
        pivots = sum([1 << length - 1 for length in basis.rows])
        work = budgets.SHORTCUT_ELIMINATION // (20 + pivots.bit_length() // 64)
        for variable, form in track(self.forms.items(), "eliminating"):
            while length := (form & pivots).bit_length():
                form ^= basis.rows[length]
                work -= 10
            self.forms[variable] = form
            if work < 0:
                budgets.ran_out("SHORTCUT_ELIMINATION")
                raise OutOfBudget

    def _twins(self, wanted: Container[int]) -> Iterator[tuple[int, int, int]]:
        first = {0: TRUE}
        for variable, form in self.forms.items():
            if (
                variable in wanted
                and (twin := first.setdefault(form >> self.offset, variable)) != variable
            ):
                yield self.weight(form ^ self.forms[twin]), variable, twin
