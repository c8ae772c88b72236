"""Find the XORs that gates compute, by cuts and truth tables.

A cut of a gate is a set of variables that every path from the circuit's inputs to the gate passes.
The gates in between are its cone. If the gate's truth table over a cut of two or three variables is
their sum, the cone implies that XOR. Each clause of the XOR gives all of the cut a value, so it
follows by unit propagation through the cone.

A conjunction can be an XOR only if each of its inputs depends on the whole cut. So only the cuts
that all its inputs have in common are simulated, and most gates have none.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from xortrans.progress import track
from xortrans.reasoning.xors.gates import Gate, conjunction
from xortrans.reasoning.xors.three_ands import ThreeAnds, three_ands
from xortrans.step import Reference
from xortrans.xor import Clause, Xor

#: The truth tables of a cut's variables, and those of the sums of the first ones.
COLUMNS = (0b10101010, 0b11001100, 0b11110000)
SUMS = (0, COLUMNS[0], COLUMNS[0] ^ COLUMNS[1], COLUMNS[0] ^ COLUMNS[1] ^ COLUMNS[2])
TRUE = 0b11111111
CUTS_PER_GATE = 16
LARGEST_CONE = 48

Cut = frozenset[int]


#: Each clause of an XOR follows from these clauses or gates by unit propagation.
Support = list[Reference] | ThreeAnds


class Finding(NamedTuple):
    xor: Xor
    support: Support


class _LargeCone(Exception):
    pass


class _Cuts(dict[int, set[Cut]]):
    def __missing__(self, variable: int) -> set[Cut]:
        cuts = self[variable] = {frozenset((variable,))}
        return cuts


def _smallest(cuts: Iterable[Cut]) -> list[Cut]:
    return sorted(cuts, key=lambda cut: (len(cut), sorted(cut)))[:CUTS_PER_GATE]


class Cones:
    """The small cuts of each gate, from the inputs up, and the gates that are sums over one.

    `gates` are as `find_gates` gives them.
    """

    def __init__(self, gates: dict[int, Gate]) -> None:
        self._gates = gates
        self._cuts = _Cuts()
        #: By their outputs, the gates that are XORs.
        self.sums: dict[int, Finding] = {}
        # A gate that serves only such an XOR needs no cuts.
        inner: set[int] = set()
        for variable, gate in track(gates.items(), "finding XORs in gates", len(gates)):
            if known := three_ands(gate, gates):
                self.sums[variable] = Finding(known.xor, known)
                inner.update(map(abs, gate.inputs))
        others = [gate for variable, gate in gates.items() if variable not in self.sums]
        inner.difference_update(map(abs, chain.from_iterable([gate.inputs for gate in others])))
        for variable, gate in track(gates.items(), "enumerating cuts", len(gates)):
            if finding := self.sums.get(variable):
                own = frozenset((variable,))
                self._cuts[variable] = {own, frozenset(finding.xor.variables) - own}
            elif variable not in inner:
                self._cuts[variable] = self._enumerate(variable, gate)

    def asserted(self, clauses: Iterable[tuple[Reference, Clause]]) -> Iterator[Finding]:
        """The XORs that have clauses in place of a last gate, whose output was true."""
        allowed: dict[Cut, tuple[int, list[Reference]]] = {}
        for reference, clause in clauses:
            if not clause or not all(abs(x) in self._gates for x in clause):
                continue
            for cut in _smallest(set.intersection(*[self._cuts[abs(x)] for x in clause])):
                table, support = allowed.get(cut, (TRUE, []))
                if len(cut) < 2 or not table or not (cone := self._simulate(clause, cut)):
                    continue
                values, inner = cone
                rest = table & ~conjunction([~values[x] if x > 0 else values[-x] for x in clause])
                if rest != table:
                    allowed[cut] = rest, (support := [*support, *inner, reference])
                    if rest ^ SUMS[len(cut)] in (0, TRUE):
                        yield Finding(Xor.of(cut, ~rest), support)
                        break

    def _enumerate(self, variable: int, gate: Gate) -> set[Cut]:
        first, *others = [self._cuts[abs(x)] for x in gate.inputs]
        if not others:
            return first
        is_conjunction = gate.function is conjunction
        if is_conjunction and (cut := self._as_sum(variable, first.intersection(*others))):
            return {frozenset((variable,)), cut}
        cuts = first
        for other in others:
            cuts = {both for a in cuts for b in other if len(both := a | b) <= len(COLUMNS)}
        if not is_conjunction and (cut := self._as_sum(variable, cuts)):
            return {frozenset((variable,)), cut}
        if len(cuts) > CUTS_PER_GATE:
            cuts = set(_smallest(cuts))
        cuts.add(frozenset((variable,)))
        return cuts

    def _as_sum(self, variable: int, cuts: set[Cut]) -> Cut | None:
        if not cuts:
            return None
        for cut in _smallest(cuts):
            if cone := self._simulate((variable,), cut):
                values, clauses = cone
                difference = (values[variable] ^ SUMS[len(cut)]) & TRUE
                if difference in (0, TRUE):
                    xor = Xor(tuple(sorted((variable, *cut))), difference & 1)
                    self.sums[variable] = Finding(xor, clauses)
                    return cut
        return None

    def _simulate(
        self, literals: Clause, cut: Cut
    ) -> tuple[dict[int, int], list[Reference]] | None:
        """The truth tables in the cone, and its clauses from the cut upwards."""
        values = dict(zip(cut, COLUMNS))
        cone: list[Gate] = []
        try:
            self._evaluate(literals, values, cone, 0)
        except _LargeCone:
            return None
        return values, list(chain.from_iterable([gate.clauses for gate in cone]))

    def _evaluate(
        self, literals: Clause, values: dict[int, int], cone: list[Gate], depth: int
    ) -> None:
        for variable in map(abs, literals):
            if variable not in values:
                if depth + len(cone) > LARGEST_CONE:
                    raise _LargeCone
                gate = self._gates[variable]
                self._evaluate(gate.inputs, values, cone, depth + 1)
                values[variable] = gate.value(values)
                cone.append(gate)
