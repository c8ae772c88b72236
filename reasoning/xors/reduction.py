"""The formula as elimination sees it: XORs in place of the gates that compute them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.xors.circuit import Circuit
from xortrans.reasoning.xors.gates import Gate
from xortrans.xor import Xor


class Reduction:
    """A model of `formula` and `xors` gives one of the original, once it is `completed`."""

    def __init__(self, formula: Formula, xors: Sequence[Xor], circuit: Circuit | None) -> None:
        cyclic = on_cycles(xors)
        #: If not, unit propagation finds all that elimination would.
        self.has_cycles = bool(cyclic)
        self.xors = list(dict.fromkeys([*formula.xors, *cyclic]))
        self.formula = formula
        #: The XORs that stand for gates.
        self.sums: list[Xor] = []
        self._idle: list[Gate] = []
        if circuit and cyclic:
            self._replace_gates(circuit)

    def completed(self, true: set[int]) -> set[int]:
        """The true variables, with those of the gates that were left out."""
        values: dict[int, int] = {}
        for gate in track(self._idle, "evaluating the gates"):
            values.update((v, -(v in true)) for v in map(abs, gate.inputs) if v not in values)
            values[abs(gate.output)] = gate.value(values)
        return true.difference(values).union(v for v, value in values.items() if value)

    def _replace_gates(self, circuit: Circuit) -> None:
        formula, gates, kept = self.formula, circuit.gates, set(self.xors)
        replaced = {variable: xor for variable, xor in circuit.sums.items() if xor in kept}
        if not replaced:
            return
        self.sums = list(replaced.values())
        owned = {~reference for gate in gates.values() for reference in gate.clauses}
        rest = (clause for place, clause in enumerate(formula.clauses) if place not in owned)
        used = set(map(abs, chain(*rest, *[xor.variables for xor in (*formula.xors, *self.sums)])))
        self._idle = circuit.idle_gates(used, replaced)
        gone = chain(self._idle, map(gates.__getitem__, replaced))
        dropped = {~reference for gate in gone for reference in gate.clauses}
        self.formula = Formula(c for place, c in enumerate(formula.clauses) if place not in dropped)


def on_cycles(xors: Sequence[Xor]) -> list[Xor]:
    """Those in a component, of the graph of XORs and their variables, that is no tree."""
    parents: dict[int, int] = {}

    def root(variable: int) -> int:
        while (parent := parents.get(variable, variable)) != variable:
            parents[variable] = parents.get(parent, parent)
            variable = parent
        return variable

    closing = []
    for variables, _ in track(xors, "connecting the XORs"):
        for variable in variables[1:]:
            if (own := root(variable)) == (first := root(variables[0])):
                closing.append(own)
            else:
                parents[own] = first
    cyclic = set(map(root, closing))
    return [xor for xor in xors if cyclic and xor.variables and root(xor.variables[0]) in cyclic]
