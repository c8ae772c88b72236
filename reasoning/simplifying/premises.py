"""Prove a record's premises from the XORs that the simplifier uncovers."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from xortrans import budgets
from xortrans.formula import Formula
from xortrans.reasoning.simplifying.classes import TRUE
from xortrans.reasoning.simplifying.journal import Refutation
from xortrans.reasoning.simplifying.simplifier import Simplifier
from xortrans.reasoning.xors.gauss import Echelon, OutOfBudget
from xortrans.step import Reference, Step
from xortrans.xor import Xor


class HiddenXors:
    """Those behind wires, conditions, tables and counters. Their new variables are `defined`."""

    def __init__(self, formula: Formula, top: int) -> None:
        self._simplifier = simplifier = Simplifier(formula, top, lambda _: None)
        self._journal = simplifier.journal
        self._xors: list[Xor] = []
        self._echelon = Echelon([])
        # A contradiction would prove any premise, also a mistaken one.
        with contextlib.suppress(Refutation, OutOfBudget):
            self._xors = simplifier.uncover_xors()
            self._echelon = Echelon(self._xors, work=budgets.SHORTCUT_ELIMINATION)
        self.defined = range(top + 1, self._journal.variables.top + 1)

    def summands(self, xor: Xor) -> list[Xor] | None:
        """Narrow XORs that sum to this one, each of which has a `cover`."""
        classes, links = self._simplifier.classes, []
        for variable in xor.variables:
            support: list[int] = []
            literal = classes.find(variable, support)
            if literal != variable:
                is_unit = abs(literal) == TRUE
                link = (
                    Xor.of((variable,), literal > 0) if is_unit else Xor.of((variable, literal), 0)
                )
                self._journal.derive_xor(link, support)
                links.append(link)
                xor ^= link
        indices = self._echelon.express(xor)
        return None if indices is None else links + [self._xors[index] for index in indices]

    def cover(self, xor: Xor, ids: Iterator[int]) -> tuple[list[Step], list[Reference]]:
        """The steps that are still needed for its clauses, and the references to those."""
        clauses = self._journal.derive_xor(xor, ())
        steps, references = self._journal.steps(clauses, ids)
        return steps, [references[id] for id in clauses]
