"""The question about one or two circuits as a formula, by Tseitin's encoding.

With one circuit, a model makes an output 1. With two, it makes two matching outputs differ. The
inputs are the first variables, in the first circuit's order, and each gate follows what it uses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xortrans.errors import XortransError, excerpt, warn
from xortrans.formula import Formula
from xortrans.grammars.aiger import Aig


class Miter(NamedTuple):
    formula: Formula
    #: By variable. An input without a symbol is called `i` and its position, counted from 0.
    input_names: dict[int, str]


def miter_of(first: Aig, second: Aig | None = None) -> Miter:
    for circuit in filter(None, (first, second)):
        if not circuit.outputs:
            raise XortransError("the circuit has no output", circuit.source)
    encoder = _Encoder(first.inputs)
    inputs = range(first.inputs)
    names = first.input_names
    outputs = encoder.add(first, inputs)
    if second is not None:
        sources = first.source, second.source
        counts = first.inputs, second.inputs
        places = _matching("input", counts, (names, second.input_names), sources)
        names = {places[place]: name for place, name in second.input_names.items()} | names
        counts = len(first.outputs), len(second.outputs)
        partners = _matching("output", counts, (first.output_names, second.output_names), sources)
        others = encoder.add(second, places)
        outputs = [encoder.differ(outputs[place], x) for place, x in zip(partners, others)]
    encoder.require_any(outputs)
    formula = Formula(encoder.clauses, variables=encoder.top, source=first.source)
    shown = {place + 1: excerpt(names.get(place, f"i{place}"), 1000) for place in inputs}
    return Miter(formula, shown)


def _matching(
    kind: str,
    counts: tuple[int, int],
    names: tuple[dict[int, str], dict[int, str]],
    sources: tuple[str, str],
) -> Sequence[int]:
    """For each input or output of the second circuit, its position in the first."""
    if not all(len(own) == count > 0 for own, count in zip(names, counts)):
        if counts[0] != counts[1]:
            cause = f"its number of {kind}s is {counts[1]:,}, but that of {sources[0]} is"
            raise XortransError(f"{cause} {counts[0]:,}", sources[1])
        if any(names[0].get(place, name) != name for place, name in names[1].items()):
            warn(f"only some {kind}s have names, so all are matched by position", sources[1])
        return range(counts[0])
    if names[0] == names[1]:
        return range(counts[0])
    for own, other, source, other_source in zip(names, names[::-1], sources, sources[::-1]):
        [(name, uses)] = Counter(own.values()).most_common(1)
        if uses > 1:
            raise XortransError(f"several {kind}s have the name `{excerpt(name)}`", source)
        known = set(other.values())
        if missing := [name for name in own.values() if name not in known]:
            raise XortransError(
                f"its {kind} `{excerpt(missing[0])}` is not in {other_source}; "
                "to match by position, write one file without symbols",
                source,
            )
    places = {name: place for place, name in names[0].items()}
    return [places[names[1][place]] for place in range(counts[1])]


class _Encoder:
    """Takes literals as AIGER spells them. Constants are folded, and equal gates are shared."""

    def __init__(self, inputs: int) -> None:
        self.top = inputs
        self.clauses: list[tuple[int, ...]] = []
        self._gates: dict[tuple[int, int], int] = {}

    def add(self, circuit: Aig, input_places: Iterable[int]) -> list[int]:
        """Returns its outputs. Gates that nothing uses are left out."""
        used = {literal // 2 for literal in (*circuit.outputs, *circuit.constraints)}
        numbered = list(enumerate(circuit.gates, circuit.inputs + 1))
        for variable, (left, right) in reversed(numbered):
            if variable in used:
                used.update((left // 2, right // 2))
        images = [0, *[2 * place + 2 for place in input_places]]

        def image(literal: int) -> int:
            return images[literal // 2] ^ literal % 2

        for variable, (left, right) in numbered:
            images.append(self._both(image(left), image(right)) if variable in used else 0)
        for literal in circuit.constraints:
            self.require_any([image(literal)])
        return list(map(image, circuit.outputs))

    def require_any(self, literals: Sequence[int]) -> None:
        distinct = dict.fromkeys(literal for literal in literals if literal)
        if 1 not in distinct and not any(literal ^ 1 in distinct for literal in distinct):
            self.clauses.append(tuple(map(_signed, distinct)))

    def differ(self, left: int, right: int) -> int:
        if min(left, right) < 2 or left // 2 == right // 2:
            return left ^ right
        self.top += 1
        a, b, gate = _signed(left), _signed(right), self.top
        self.clauses += (-gate, a, b), (-gate, -a, -b), (gate, -a, b), (gate, a, -b)
        return 2 * gate

    def _both(self, left: int, right: int) -> int:
        low, high = sorted((left, right))
        if low == 0 or low ^ 1 == high:
            return 0
        if low in (1, high):
            return high
        if (low, high) not in self._gates:
            self.top += 1
            a, b, gate = _signed(low), _signed(high), self.top
            self.clauses += (-gate, a), (-gate, b), (gate, -a, -b)
            self._gates[low, high] = 2 * gate
        return self._gates[low, high]


def _signed(literal: int) -> int:
    return -(literal // 2) if literal % 2 else literal // 2
