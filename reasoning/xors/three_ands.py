"""The XOR of an and-inverter graph: o = -p & -q, where p = a & b and q = -a & -b.

Cuts would find it too, and propagation would find its hints. But most XORs in gates have this
shape, and knowing it is five times as fast.
"""

from __future__ import annotations

from typing import NamedTuple

from xortrans.reasoning.xors.gates import Gate
from xortrans.step import Reference
from xortrans.xor import Clause, Xor


class ThreeAnds(NamedTuple):
    """The gates of o, p and q."""

    top: Gate
    both: Gate
    neither: Gate

    @property
    def xor(self) -> Xor:
        o, (a, b) = self.top.output, self.both.inputs
        return Xor(tuple(sorted((abs(o), abs(a), abs(b)))), int(o * a * b < 0))

    def lemmas(self) -> list[tuple[Clause, list[Reference]]]:
        """The XOR's clauses in the order of its encoding, each with its hints."""
        o, (a, b) = self.top.output, self.both.inputs
        o_rises, not_p, not_q = self.top.clauses
        p_rises, p_needs_a, p_needs_b = self.both.clauses
        q_rises, q_bars_a, q_bars_b = self.neither.clauses
        if self.neither.inputs[0] != -a:
            q_bars_a, q_bars_b = q_bars_b, q_bars_a
        lemmas: list[tuple[Clause, list[Reference]]] = [
            ((-o, -a, -b), [p_rises, not_p]),
            ((-o, a, b), [q_rises, not_q]),
            ((o, -a, b), [p_needs_b, q_bars_a, o_rises]),
            ((o, a, -b), [p_needs_a, q_bars_b, o_rises]),
        ]
        _, middle, last = self.xor.variables
        return sorted(lemmas, key=lambda lemma: (-last in lemma[0], -middle in lemma[0]))


def three_ands(top: Gate, gates: dict[int, Gate]) -> ThreeAnds | None:
    """Only conjunctions have two inputs."""
    if len(top.inputs) != 2:
        return None
    not_p, not_q = top.inputs
    both, neither = gates.get(abs(not_p)), gates.get(abs(not_q))
    if not (both and neither and both.output == -not_p and neither.output == -not_q):
        return None
    if not len(both.inputs) == len(neither.inputs) == 2:
        return None
    a, b = both.inputs
    return ThreeAnds(top, both, neither) if -a in neither.inputs and -b in neither.inputs else None
