"""The XORs that a formula implies without spelling them out: in gates, adders and exactly-ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from itertools import chain, combinations
from weakref import WeakKeyDictionary

from xortrans.formula import Formula
from xortrans.progress import track
from xortrans.reasoning.hints.ordering import follow_hints
from xortrans.reasoning.xors.cuts import Cones, Finding, Support
from xortrans.reasoning.xors.exactly_one import ExactlyOne, find_exactly_ones
from xortrans.reasoning.xors.extraction import index_of
from xortrans.reasoning.xors.gates import Gate, conjunction, find_gates, implications_of, majority
from xortrans.step import Reference
from xortrans.xor import Clause, Xor

#: The XOR of an exactly-one constraint up to this width is proved clause by clause.
NARROW = 4
#: A clause that stands for an XOR's last gate is no wider.
WIDEST_ASSERTION = 4


class Circuit:
    """A formula read as gates, and the XORs that follow from a few gates or clauses each.

    Elimination may treat these XORs as premises: for each, the circuit knows the clauses whose
    unit propagation proves it.
    """

    def __init__(self, formula: Formula) -> None:
        self.implications = implications_of(formula)
        self.gates = find_gates(formula, self.implications)
        cones = Cones(self.gates)
        #: By their outputs, the XORs that can take the place of gates.
        self.sums = {variable: finding.xor for variable, finding in cones.sums.items()}
        owned = set(chain.from_iterable([gate.clauses for gate in self.gates.values()]))
        numbered = zip(range(-1, -len(formula.clauses) - 1, -1), formula.clauses)
        rest = [pair for pair in numbered if pair[0] not in owned]
        short = (pair for pair in track(rest, "finding XORs") if len(pair[1]) <= WIDEST_ASSERTION)
        self.supports: dict[Xor, Support] = dict(cones.sums.values())
        if self.gates:
            self.supports.update(cones.asserted(short))
            self.supports.update(_adders(formula, self.gates.values()))
            self.supports.update(self._twins(clause for _, clause in rest))
        #: The constraints that are too wide to be proved clause by clause.
        self.exactly_ones: dict[Xor, ExactlyOne] = {}
        size = len(formula.clauses)
        for one in find_exactly_ones(track(rest, "finding XORs"), self.implications, size):
            if len(one.literals) > NARROW:
                self.exactly_ones[one.xor] = one
            else:
                self.supports[one.xor] = [one.reference, *chain(*one.exclusions(self.implications))]

    @property
    def xors(self) -> list[Xor]:
        return [*self.supports, *self.exactly_ones]

    def lemmas(self, xor: Xor, formula: Formula) -> list[tuple[Clause, list[Reference]]]:
        """The clauses of one of the `supports`, in the order of its encoding, with their hints."""
        support = self.supports[xor]
        if not isinstance(support, list):
            return support.lemmas()
        lookup = {reference: formula.clauses[~reference] for reference in support}.__getitem__
        lemmas = []
        for clause in xor.clauses():
            hints = follow_hints(clause, support, lookup)
            assert hints, "a circuit's XOR does not follow from its gates"
            lemmas.append((clause, hints))
        return lemmas

    def idle_gates(self, used: set[int], replaced: Container[int]) -> list[Gate]:
        """The gates that no `used` variable depends on, once XORs stand for those `replaced`."""
        live = set(used)
        idle = []
        for variable, gate in track(reversed(self.gates.items()), "finding idle gates"):
            if variable not in live:
                idle.append(gate)
            elif variable not in replaced:
                live.update(map(abs, gate.inputs))
        return idle[::-1]

    def _twins(self, constraints: Iterable[Clause]) -> Iterator[Finding]:
        """Conjunctions of the same inputs are equal, as are the products of two multipliers."""
        summed = set(chain.from_iterable([xor.variables for xor in self.sums.values()]))
        summed.update(map(abs, chain.from_iterable(constraints)))
        idle = {gate.output for gate in self.idle_gates(summed, self.sums)}
        first: dict[frozenset[int], Gate] = {}
        for variable, gate in self.gates.items():
            if gate.function is conjunction and gate.output not in idle:
                twin = first.setdefault(frozenset(gate.inputs), gate)
                if twin is not gate and len(gate.inputs) > 1 and variable not in self.sums:
                    xor = Xor.of((twin.output, gate.output), 0)
                    yield Finding(xor, [*twin.clauses, *gate.clauses])


def _adders(formula: Formula, gates: Iterable[Gate]) -> Iterator[Finding]:
    """A full adder in 14 clauses has two of its sum's eight. The others go through the carry."""
    carries = {tuple(sorted(map(abs, g.inputs))): g for g in gates if g.function is majority}
    if not carries:
        return
    groups = index_of(formula).groups
    candidates: defaultdict[tuple[Clause, Gate], list[int]] = defaultdict(list)
    for variables, own in track(groups.items(), "finding adders"):
        if len(variables) == 4 and len(own) < 8:
            for inputs in combinations(variables, 3):
                if inputs in carries:
                    candidates[variables, carries[inputs]].extend(own)
    for (variables, carry), assignments in track(candidates.items(), "finding adders"):
        window = sorted({*variables, abs(carry.output)})
        parts = (part for width in (3, 4) for part in combinations(window, width))
        clauses = [reference for part in parts for reference in groups.get(part).values()]
        xor = Xor(variables, ~assignments[0].bit_count() & 1)
        if all(follow_hints(c, clauses, lambda r: formula.clauses[~r]) for c in xor.clauses()):
            yield Finding(xor, clauses)


_circuits: WeakKeyDictionary[Formula, Circuit] = WeakKeyDictionary()


def circuit_of(formula: Formula) -> Circuit:
    if formula not in _circuits:
        _circuits[formula] = Circuit(formula)
    return _circuits[formula]
