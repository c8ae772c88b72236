"""An XOR proof: a DAG of steps, each validated as it is added."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import count
from typing import TYPE_CHECKING

from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.limits import MAX_VARIABLE, MAX_WIDTH
from xortrans.xor import CONTRADICTION, NOTHING, Clause, Xor, total

if TYPE_CHECKING:
    import networkx as nx

    from xortrans.formula import Formula


class Rule(Enum):
    GIVEN = "given"
    ADD = "add"
    DEF = "def"
    CLAUSE = "clause"
    RUP = "rup"
    RAT = "rat"


XOR_RULES = (Rule.GIVEN, Rule.ADD, Rule.DEF)

#: Names a clause: a step by its id, or the formula's n-th clause as -n.
Reference = int


@dataclass(slots=True, eq=False)
class Step:
    """One line of a proof. `by` holds the ids of the steps that it needs."""

    id: int
    rule: Rule
    #: What the step concludes; for a `clause` step, the sum that implies the clause.
    xor: Xor = NOTHING
    #: What the step concludes; for a `def` step, the new variable alone.
    clause: Clause = ()
    by: tuple[int, ...] = ()
    line: int = 0
    #: `given`: for each clause of the direct encoding, one that subsumes it.
    #: `rup`: the clauses that propagate, in order.
    hints: Sequence[Reference] | None = None
    #: `rat`: the hints for each clause with the negated pivot; None where that must be deleted.
    resolvents: dict[Reference, Sequence[Reference] | None] | None = None

    @property
    def is_xor(self) -> bool:
        return self.rule in XOR_RULES

    @property
    def is_contradiction(self) -> bool:
        return self.xor == CONTRADICTION if self.rule in XOR_RULES else not self.clause


class Proof:
    """A record of XOR reasoning over the input variables 1 to `variables`.

    Each method adds the `.xp` line of its name and returns the step's id.

    >>> proof = Proof(3)
    >>> first, second = proof.given(Xor.of([1, 2, 3], 0)), proof.given(Xor.of([1, 2], 1))
    >>> print(proof.steps[proof.add([first, second])].xor)
    3 = 1
    """

    def __init__(self, variables: int, source: str = "") -> None:
        if not 0 <= variables <= MAX_VARIABLE:
            raise LimitError(f"variables are numbered up to {MAX_VARIABLE:,}", source)
        self.variables = variables
        self.source = source
        self.steps: dict[int, Step] = {}
        self.kept: list[int] = []
        #: The formula that the record itself states, as FRAT does.
        self.formula: Formula | None = None
        #: Why the record has no conclusion, if a reader found that it has none.
        self.nothing_because = ""
        self._only_kept = False
        self._introduced: set[int] = set()
        self._last_id = 0

    def given(self, xor: Xor, by: Iterable[int] = (), *, id: int = 0, line: int = 0) -> int:
        """A premise: the formula implies it, with the help of the clause steps `by`."""
        step, xor = self._step(id, Rule.GIVEN, by, line), Xor.of(*xor)
        self._require_known(xor.variables, step)
        for other in step.by:
            if self.steps[other].is_xor:
                raise self._error(step, f"cites the XOR {other}; use `add` for a sum of XORs")
        step.xor = xor
        return self._append(step)

    def add(
        self, by: Iterable[int], stated: Xor | None = None, *, id: int = 0, line: int = 0
    ) -> int:
        """The sum of earlier XORs. A stated result is checked."""
        step = self._step(id, Rule.ADD, by, line)
        step.xor = self._sum(step)
        if stated is not None and stated != step.xor and Xor.of(*stated) != step.xor:
            raise self._error(step, f"states {show(stated)}, but {self._describe_sum(step)}")
        return self._append(step)

    def define(self, variable: int, xor: Xor, *, id: int = 0, line: int = 0) -> int:
        """Define a new variable by `variable + xor.variables = xor.parity`."""
        step = self._step(id, Rule.DEF, (), line)
        name = abs(variable)
        if name <= self.variables or name in self._introduced or name in xor.variables:
            raise self._error(
                step, f"defines variable {name}, which is already in use; take a new one"
            )
        self._require_known(xor.variables, step)
        self._introduce([name], step)
        step.xor = Xor.of((variable, *xor.variables), xor.parity)
        step.clause = (name,)
        return self._append(step)

    def clause(
        self, literals: Iterable[int], by: Iterable[int], *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that the sum of earlier XORs implies."""
        step = self._step(id, Rule.CLAUSE, by, line, literals)
        self._require_known(step.clause, step)
        step.xor = self._sum(step)
        if not step.xor.implies(step.clause):
            raise self._error(
                step, f"states a clause that does not follow: {self._describe_sum(step)}"
            )
        return self._append(step)

    def rup(
        self, literals: Iterable[int], by: Iterable[int] = (), *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that follows by unit propagation. It is checked once the formula is known."""
        step = self._step(id, Rule.RUP, by, line, literals)
        self._introduce(step.clause, step)
        return self._append(step)

    def rat(
        self, literals: Iterable[int], by: Iterable[int] = (), *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that is RAT on its first literal. It is checked once the formula is known."""
        step = self._step(id, Rule.RAT, by, line, literals)
        if not step.clause:
            raise self._error(step, "has no literal to pivot on")
        self._introduce(step.clause, step)
        return self._append(step)

    def keep(self, ids: Iterable[int], *, line: int = 0) -> None:
        """Make steps conclusions."""
        for id in ids:
            if id not in self.steps:
                raise XortransError(f"keep names the unknown step {id}", self.source, line)
            self.kept.append(id)

    @property
    def graph(self) -> nx.DiGraph[int]:
        """The inference DAG over step ids: an edge leads from a step to one that uses it."""
        import networkx as nx

        dag: nx.DiGraph[int] = nx.DiGraph()
        dag.add_nodes_from(self.steps)
        dag.add_edges_from((other, step.id) for step in self.steps.values() for other in step.by)
        return dag

    def conclusions(self) -> list[int]:
        """The steps that a translation must reach. A contradiction stands alone."""
        if self._only_kept or self.nothing_because:
            return list(self.kept)
        steps = self.steps.values()
        named = self.kept + [
            step.id
            for step in steps
            if step.rule is Rule.CLAUSE or (step.rule is Rule.RUP and not step.clause)
        ]
        for id in named or self.steps:
            if self.steps[id].is_contradiction:
                return [id]
        if named:
            return list(dict.fromkeys(named))
        used = {other for step in steps for other in step.by}
        return [step.id for step in steps if step.rule is not Rule.GIVEN and step.id not in used]

    def trimmed(self) -> Proof:
        """The proof without the steps that no conclusion needs."""
        conclusions = self.conclusions()
        used = {other for step in self.steps.values() for other in step.by}
        if len(used.union(conclusions)) == len(self.steps):
            # Every path ends in a conclusion, so the graph need not be built.
            return with_steps(self, self.steps.values(), conclusions)
        import networkx as nx

        dag = self.graph
        end = 0  # No step has this id.
        dag.add_node(end)
        dag.add_edges_from((id, end) for id in conclusions)
        needed = nx.ancestors(dag, end)
        dag.clear()  # Its cached views form cycles, so it would outlive this call.
        return with_steps(self, (s for s in self.steps.values() if s.id in needed), conclusions)

    def _step(
        self, id: int, rule: Rule, by: Iterable[int], line: int, literals: Iterable[int] = ()
    ) -> Step:
        clause = tuple(dict.fromkeys(literals)) if literals else ()
        cited = tuple(by)  # First, since a generator may add steps.
        step = Step(id or self._last_id + 1, rule, NOTHING, clause, cited, line)
        if step.id < 0:
            raise self._error(step, "needs a positive id")
        if step.id in self.steps:
            raise self._error(step, f"repeats the id of line {self.steps[step.id].line}")
        for other in step.by:
            if other == step.id:
                raise self._error(step, "uses itself: the ids are cyclic")
            if other not in self.steps:
                raise self._error(
                    step, f"uses the unknown step {other}; a step may cite earlier lines only"
                )
        return step

    def _append(self, step: Step) -> int:
        if len(step.xor.variables) > MAX_WIDTH or len(step.clause) > MAX_WIDTH:
            raise LimitError(
                f"step {step.id} is wider than the limit of {MAX_WIDTH:,} variables",
                self.source,
                step.line,
            )
        self.steps[step.id] = step
        if step.id > self._last_id:
            self._last_id = step.id
        return step.id

    def _sum(self, step: Step) -> Xor:
        if not step.by:
            raise self._error(step, "names no XOR to sum")
        operands = [self.steps[other] for other in step.by]
        for operand in operands:
            if operand.rule not in XOR_RULES:
                raise self._error(step, f"sums step {operand.id}, which is a clause and no XOR")
        return total([operand.xor for operand in operands])

    def _describe_sum(self, step: Step) -> str:
        *others, last = map(str, step.by)
        if not others:
            return f"step {last} is {show(step.xor)}"
        return f"steps {excerpt(', '.join(others))} and {last} sum to {show(step.xor)}"

    def _require_known(self, literals: Iterable[int], step: Step) -> None:
        for variable in map(abs, literals):
            if not 0 < variable <= self.variables and variable not in self._introduced:
                raise self._error(
                    step,
                    f"uses variable {variable}, which is not among the {self.variables} "
                    "input variables and has no definition",
                )

    def _introduce(self, literals: Iterable[int], step: Step) -> None:
        for variable in map(abs, literals):
            if not 0 < variable <= MAX_VARIABLE:
                raise self._error(step, f"uses variable {variable}, outside 1 to {MAX_VARIABLE:,}")
            if variable > self.variables:
                self._introduced.add(variable)

    def _error(self, step: Step, cause: str) -> XortransError:
        return XortransError(f"step {step.id} {cause}", self.source, step.line)


def with_steps(proof: Proof, steps: Iterable[Step], kept: Iterable[int]) -> Proof:
    """A proof like `proof`, of steps that are known to be valid, that concludes `kept` alone."""
    result = Proof(proof.variables, proof.source)
    result.steps = {step.id: step for step in steps}
    result.kept = list(kept)
    result.formula = proof.formula
    result.nothing_because = proof.nothing_because
    result._only_kept = True
    result._introduced = set(proof._introduced)
    result._last_id = max(proof._last_id, max(result.steps, default=0))
    return result


def new_variables(proof: Proof) -> set[int]:
    """The variables that `def`, `rup` and `rat` steps bring in."""
    return proof._introduced


def free_ids(steps: Iterable[Step]) -> Iterator[int]:
    return count(max((step.id for step in steps), default=0) + 1)


def cited_steps(hints: Iterable[Reference]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(hint for hint in hints if hint > 0))


def show(xor: Xor) -> str:
    """An XOR for a message."""
    return f"{excerpt(' '.join(map(str, xor.variables[:40]))) or 0} = {xor.parity}"
