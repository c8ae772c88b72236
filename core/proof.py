"""An XOR proof as users and readers build it: each step is validated as it is added."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.limits import MAX_VARIABLE, MAX_WIDTH
from xortrans.record import Record
from xortrans.step import (
    ADD,
    CLAUSE,
    DEF,
    GIVEN,
    RAT,
    RUP,
    Reference,
    Rule,
    Step,
    cited_steps,
    free_ids,
)
from xortrans.table import StepTable
from xortrans.xor import NOTHING, Clause, Xor, total

__all__ = [
    "Proof",
    "Reference",
    "Rule",
    "Step",
    "cited_steps",
    "free_ids",
    "show",
]


class Proof(Record):
    """A record of XOR reasoning over the input variables 1 to `variables`.

    Each method adds the `.xp` line of its name and returns the step's id.

    >>> proof = Proof(3)
    >>> first, second = proof.given(Xor.of([1, 2, 3], 0)), proof.given(Xor.of([1, 2], 1))
    >>> print(proof.steps[proof.add([first, second])].xor)
    3 = 1
    """

    def given(self, xor: Xor, by: Iterable[int] = (), *, id: int = 0, line: int = 0) -> int:
        """A premise: the formula implies it, with the help of the clause steps `by`."""
        draft = _Draft(self, id, by, line)
        draft.xor = Xor.of(*xor)
        draft.require_known(draft.xor.variables)
        for other in draft.by:
            if self.table.is_xor(self.table.place(other)):
                raise draft.error(f"cites the XOR {other}; use `add` for a sum of XORs")
        return draft.enter(GIVEN)

    def add(
        self, by: Iterable[int], stated: Xor | None = None, *, id: int = 0, line: int = 0
    ) -> int:
        """The sum of earlier XORs. A stated result is checked."""
        draft = _Draft(self, id, by, line)
        draft.sum()
        if stated is not None and stated != draft.xor and Xor.of(*stated) != draft.xor:
            raise draft.error(f"states {show(stated)}, but {draft.describe_sum()}")
        return draft.enter(ADD)

    def define(self, variable: int, xor: Xor, *, id: int = 0, line: int = 0) -> int:
        """Define a new variable by `variable + xor.variables = xor.parity`."""
        draft = _Draft(self, id, (), line)
        name = abs(variable)
        if name <= self.variables or name in self.new_variables or name in xor.variables:
            raise draft.error(f"defines variable {name}, which is already in use; take a new one")
        draft.require_known(xor.variables)
        draft.xor, draft.clause = Xor.of((variable, *xor.variables), xor.parity), (name,)
        draft.introduce()
        return draft.enter(DEF)

    def clause(
        self, literals: Iterable[int], by: Iterable[int], *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that the sum of earlier XORs implies."""
        draft = _Draft(self, id, by, line, literals)
        draft.require_known(draft.clause)
        draft.sum()
        if not draft.xor.implies(draft.clause):
            raise draft.error(f"states a clause that does not follow: {draft.describe_sum()}")
        return draft.enter(CLAUSE)

    def rup(
        self, literals: Iterable[int], by: Iterable[int] = (), *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that follows by unit propagation. It is checked once the formula is known."""
        draft = _Draft(self, id, by, line, literals)
        draft.introduce()
        return draft.enter(RUP)

    def rat(
        self, literals: Iterable[int], by: Iterable[int] = (), *, id: int = 0, line: int = 0
    ) -> int:
        """A clause that is RAT on its first literal. It is checked once the formula is known."""
        draft = _Draft(self, id, by, line, literals)
        if not draft.clause:
            raise draft.error("has no literal to pivot on")
        draft.introduce()
        return draft.enter(RAT)

    def keep(self, ids: Iterable[int], *, line: int = 0) -> None:
        """Make steps conclusions."""
        for id in ids:
            if self.table.place(id) < 0:
                raise XortransError(f"keep names the unknown step {id}", self.source, line)
            self.kept.append(id)


class _Draft:
    """A step on its way into a proof, which it enters only if all checks pass."""

    def __init__(
        self, proof: Proof, id: int, by: Iterable[int], line: int, literals: Iterable[int] = ()
    ) -> None:
        self.proof, self.line, self.xor = proof, line, NOTHING
        self.clause: Clause = tuple(dict.fromkeys(literals)) if literals else ()
        self.by = tuple(by)  # Before the id, since a generator may add steps.
        self.id = id or proof._last_id + 1
        self.table: StepTable = proof.table
        if self.id < 0:
            raise self.error("needs a positive id")
        if self.table.place(self.id) >= 0:
            raise self.error(f"repeats the id of line {proof.steps[self.id].line}")
        for other in self.by:
            if other == self.id:
                raise self.error("uses itself: the ids are cyclic")
            if self.table.place(other) < 0:
                raise self.error(
                    f"uses the unknown step {other}; a step may cite earlier lines only"
                )

    def enter(self, rule: Rule) -> int:
        if len(self.xor[0]) > MAX_WIDTH or len(self.clause) > MAX_WIDTH:
            cause = f"step {self.id} is wider than the limit of {MAX_WIDTH:,} variables"
            raise LimitError(cause, self.proof.source, self.line)
        self.table.add(self.id, rule, self.xor, self.clause, self.by, self.line, None)
        if self.id > self.proof._last_id:
            self.proof._last_id = self.id
        return self.id

    def sum(self) -> None:
        if not self.by:
            raise self.error("names no XOR to sum")
        operands = []
        for other in self.by:
            place = self.table.place(other)
            if not self.table.is_xor(place):
                raise self.error(f"sums step {other}, which is a clause and no XOR")
            operands.append(self.table.xor(place))
        self.xor = total(operands)

    def describe_sum(self) -> str:
        *others, last = map(str, self.by)
        if not others:
            return f"step {last} is {show(self.xor)}"
        return f"steps {excerpt(', '.join(others))} and {last} sum to {show(self.xor)}"

    def require_known(self, literals: Iterable[int]) -> None:
        inputs = self.proof.variables
        for literal in literals:
            if not 0 < abs(literal) <= inputs and abs(literal) not in self.proof.new_variables:
                raise self.error(
                    f"uses variable {abs(literal)}, which is not among the {inputs} "
                    "input variables and has no definition",
                )

    def introduce(self) -> None:
        for variable in map(abs, self.clause):
            if not 0 < variable <= MAX_VARIABLE:
                raise self.error(f"uses variable {variable}, outside 1 to {MAX_VARIABLE:,}")
            if variable > self.proof.variables:
                self.proof.new_variables.add(variable)

    def error(self, cause: str) -> XortransError:
        return XortransError(f"step {self.id} {cause}", self.proof.source, self.line)


def show(xor: Xor) -> str:
    """An XOR for a message."""
    return f"{excerpt(' '.join(map(str, xor.variables[:40]))) or 0} = {xor.parity}"
