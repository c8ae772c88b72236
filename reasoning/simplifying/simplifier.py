"""Simplify a circuit until it is refuted, or until a search can do the rest.

Bit-blasters hide XORs behind wires, conditions and lookup tables. The simplifier recovers the
gates, and then merges equal signals by ever dearer means. After each success it starts again with
the cheapest, which also has the shortest proofs.
"""

from __future__ import annotations

import contextlib
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from xortrans import budgets
from xortrans.formula import Formula
from xortrans.reasoning.simplifying.assertions import Assertions
from xortrans.reasoning.simplifying.classes import TRUE, Classes
from xortrans.reasoning.simplifying.forms import Forms
from xortrans.reasoning.simplifying.frontier import Frontier
from xortrans.reasoning.simplifying.journal import Journal, Support
from xortrans.reasoning.simplifying.node import ALL, XOR, Node, in_order, xor_node
from xortrans.reasoning.simplifying.products import Expansion, distribute_in_place
from xortrans.reasoning.simplifying.projection import Projection
from xortrans.reasoning.simplifying.recovery import Recovery
from xortrans.reasoning.simplifying.sweep import Sweep
from xortrans.reasoning.simplifying.triples import Triples
from xortrans.reasoning.xors.gauss import Echelon, OutOfBudget
from xortrans.xor import Clause, Xor

#: About the microseconds that a clause takes to be recovered, and a gate in one pass.
CLAUSE_WORK = 6
NODE_WORK = 8
GUESSES = 3
#: The findings that give elimination and the search something that they lacked.
NEW_XORS = ("XORs uncovered", "XORs by projection", "sums shortened")


class Simplifier:
    """New variables lie above `top`. `on_work` hears of the work, in about microseconds."""

    def __init__(self, formula: Formula, top: int, on_work: Callable[[float], None]) -> None:
        self.journal = Journal(formula, top)
        #: What was found, by the words for `-v`.
        self.findings: Counter[str] = Counter()
        self._on_work = on_work
        self.classes = Classes(self.journal)
        self._triples = Triples(self.journal, self.classes)
        self._nodes: list[Node] = []
        self._keeps_all = False
        #: The gates as they were first found, which give all variables a value from the inputs'.
        self._circuit: list[Node] = []

    def run(self) -> None:
        """Raises `Refutation` if it finds one."""
        self._recover()
        self._sweep(is_thorough=True)
        means: dict[str, Callable[[], object]] = {
            "short relations": self._saturate,
            "products": self._distribute,
            "elimination": self._eliminate,
            "windows": lambda: self._sweep(is_thorough=True),
            "expanded products": lambda: self._expand(2),
            "cubic products": lambda: self._expand(3),
            "projection": self._project,
        }
        for _ in range(budgets.SIMPLIFYING_ROUNDS):
            if not any(self._helps(name, step) for name, step in means.items()):
                break
            self._sweep(is_thorough=False)
        else:
            budgets.ran_out("SIMPLIFYING_ROUNDS")
        if self._is_circuit():
            with contextlib.suppress(OutOfBudget):
                self._shorten_sums()

    def uncover_xors(self) -> list[Xor]:
        """In place of `run`: the XORs of all gates, used or not. May raise `Refutation`."""
        self._keeps_all = True
        self._recover()
        self._sweep(is_thorough=True)
        self._project()
        return [node.xor() for node in self._sums()]

    def has_helped(self) -> bool:
        """Whether a search gains more from the simplified formula than a solver finds itself."""
        findings, size = self.findings, len(self._nodes)
        if 20 * self._linear_merges() >= size or any(findings[what] for what in NEW_XORS):
            return True
        return 20 * findings["wires and selections"] > size and bool(self._sums())

    def clauses(self) -> Iterator[tuple[Clause, Support]]:
        """The simplified formula, and what each of its clauses follows from."""
        return _clauses_of(self._nodes)

    def guesses(self) -> Iterator[set[int]]:
        """Random solutions of the XORs. Where these are hard, such as a collision, one may do."""
        sums = self._sums()
        if len({abs(node.output) for node in sums}) == len(sums) and self._is_circuit():
            return  # They only compute, so a search satisfies them by propagation.
        chance = random.Random(0)
        with contextlib.suppress(OutOfBudget):
            echelon = Echelon([node.xor() for node in sums], work=budgets.SHORTCUT_ELIMINATION)
            for _ in range(GUESSES):
                yield echelon.solution({v for v in echelon.variables if chance.getrandbits(1)})

    def completed(self, true: set[int]) -> set[int]:
        """From a model of the simplified formula, one of the original."""
        literals = {v: self.classes.find(v, []) for v in self.classes.merged}
        values = defaultdict(int, dict.fromkeys((*true, TRUE), ALL))
        values.update({v: values[x] if x > 0 else ALL ^ values[-x] for v, x in literals.items()})
        for node in self._circuit:
            values[abs(node.output)] = node.value(values)
        return {variable for variable, value in values.items() if value and variable != TRUE}

    def _is_circuit(self) -> bool:
        return 2 * sum([abs(node.output) == TRUE for node in self._nodes]) < self.findings["gates"]

    def _linear_merges(self) -> int:
        merges = {what: n for what, n in self.findings.items() if what.startswith("merged")}
        return sum(merges.values()) - merges.get("merged by windows", 0)

    def _recover(self) -> None:
        self._on_work(CLAUSE_WORK * len(self.journal.clauses))
        recovery = Recovery(self.journal.clauses)
        definitions = recovery.definitions
        self.findings["gates"] = len(definitions)
        assertions = Assertions(self.journal, definitions, recovery.constraints)
        self.findings["wires and selections"] = len(definitions) - self.findings["gates"]
        # A cycle is best cut at an asserted equation, so the search starts below those.
        self._circuit, closing = in_order(definitions, [*assertions.drivers, *definitions])
        constraints = [*closing, *assertions.constraints]
        for node in closing:
            del definitions[abs(node.output)]
        gates, _ = in_order(
            definitions, definitions if self._keeps_all else _variables(constraints)
        )
        places = self.classes.places
        places.update({abs(node.output): place for place, node in enumerate(gates, 1)})
        self._nodes = [*gates, *constraints]
        for literal, support in assertions.units.items():
            if abs(literal) in places:
                self.classes.merge(literal, TRUE, support)

    def _helps(self, name: str, step: Callable[[], object]) -> bool:
        merged, size = len(self.classes.merged), len(self._sums())
        self._on_work(NODE_WORK * len(self._nodes))
        try:
            with contextlib.suppress(OutOfBudget):
                step()
        finally:
            self.findings[f"merged by {name}"] += len(self.classes.merged) - merged
        return len(self.classes.merged) > merged or len(self._sums()) > size

    def _sweep(self, is_thorough: bool) -> None:
        """Again and again, while a merge reaches back to gates that were passed."""
        for _ in range(budgets.SIMPLIFYING_ROUNDS):
            self._on_work(NODE_WORK * len(self._nodes) * (3 if is_thorough else 1))
            sweep = Sweep(self.journal, self.classes, is_thorough)
            sweep.run(self._nodes)
            self.findings["XORs uncovered"] += sweep.uncovered
            self._nodes = sweep.nodes if self._keeps_all else self._alive(sweep.nodes)
            is_thorough = False
            if self.classes.parents.keys().isdisjoint(_variables(self._nodes)):
                return

    def _alive(self, nodes: Sequence[Node]) -> list[Node]:
        """Without the gates whose output nothing uses."""
        parents, places = self.classes.parents, self.classes.places
        uses = Counter(
            [abs(self.classes.find(v, [])) if v in parents else v for v in _variables(nodes)]
        )
        alive = []
        for node in reversed(nodes):
            variable = abs(node.output)
            if uses[variable] == 1 and places.get(variable, 0) > 0 and variable not in parents:
                for x in node.inputs:
                    uses[abs(self.classes.find(x, []))] -= 1
            else:
                alive.append(node)
        return alive[::-1]

    def _sums(self) -> list[Node]:
        return [node for node in self._nodes if node.kind == XOR]

    def _saturate(self) -> None:
        triples, before = self._triples, self._triples.work
        triples.substitute()
        for node in self._sums():
            triples.state(node.xor(), node.support)
        triples.saturate()
        self._on_work(triples.work - before)

    def _distribute(self) -> None:
        distribute_in_place(self._nodes, self._triples)
        self._saturate()

    def _eliminate(self, more: Sequence[Node] = ()) -> Forms:
        forms = Forms(self.journal, self.classes, [*self._sums(), *more])
        forms.merge_equal(set(_variables(self._nodes)) - {TRUE}, self._triples)
        return forms

    def _expand(self, degree: int) -> None:
        if sums := Expansion(self.journal, self._nodes, degree).sums:
            self._on_work(5 * NODE_WORK * len(sums))
            self._eliminate(sums)

    def _project(self) -> None:
        others = [node for node in self._nodes if node.kind != XOR]
        # What gates alone compute, their windows have shown.
        constraints = [node for node in others if abs(node.output) == TRUE]
        if len(others) > min(budgets.PROJECTED_GATES, 10 * len(constraints)):
            return
        # An input that only one counter has can satisfy it. But a premise may need that counter.
        inputs = set(_variables(others)).difference(self.classes.places)
        kept = inputs if self._keeps_all and self._is_circuit() else ()
        projection = Projection(_clauses_of(others), kept)
        known = {node.xor() for node in self._sums()}
        for xor, support in projection.xors():
            if xor not in known:
                proved = self.journal.derive_xor(xor, list(dict.fromkeys(support)))
                self._nodes.append(xor_node(xor, xor.variables[-1], proved))
                self.findings["XORs by projection"] += 1
        self._on_work(projection.work)

    def _shorten_sums(self) -> None:
        forms = self._eliminate()
        frontier = Frontier(self.journal, self.classes, forms, self._nodes)
        self.findings["sums shortened"] = len(frontier.replaced)
        gone = frontier.replaced.union([node.xor() for node in forms.redundant])
        kept = [node for node in self._nodes if node.kind != XOR or node.xor() not in gone]
        self._nodes = sorted([*kept, *frontier.added], key=lambda n: self.classes.place(n.output))
        self._sweep(is_thorough=False)


def _variables(nodes: Iterable[Node]) -> list[int]:
    return [abs(x) for node in nodes for x in (node.output, *node.inputs)]


def _clauses_of(nodes: Iterable[Node]) -> Iterator[tuple[Clause, Support]]:
    return ((clause, node.support) for node in nodes for clause in node.clauses())
