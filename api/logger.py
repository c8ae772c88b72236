"""Proof logging for a solver that reasons with XORs, after Gocht and Nordström's library."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable
from dataclasses import replace
from types import TracebackType

from xortrans.api.inputs import as_formula
from xortrans.api.output import Settings
from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.files.writing import Target, draft, refuse_overwrite
from xortrans.formula import Formula
from xortrans.proof import Proof, Reference, Rule, Step, cited_steps, show
from xortrans.reasoning.grounding import Grounder
from xortrans.reasoning.hints.ordering import follow_hints
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.table import StepTable
from xortrans.translators.forms.live import LiveForms
from xortrans.translators.planning.task import Task
from xortrans.translators.predictor import strategy_type
from xortrans.translators.walk import Walk
from xortrans.xor import Clause, Xor, odd, total


class ProofLogger:
    """Streams a DRAT, LRAT or PB proof while a solver runs. Use it in a `with` block.

    XORs and clauses get ids from one sequence, and -n names the formula's n-th clause. Adding
    XORs writes nothing: a sum is proved from the registered XORs when a reason clause needs it.
    The empty clause completes the proof, and later calls write nothing.

    >>> xors = [xortrans.Xor.of([1, 2], 0), xortrans.Xor.of([1, 2], 1)]
    >>> with xortrans.ProofLogger(xortrans.Formula([], xors), "logged.lrat", to="lrat") as log:
    ...     _ = log.reason([], log.add(map(log.register, xors)))
    >>> log.refuted
    True
    """

    def __init__(
        self,
        cnf: Formula | Path,
        output: Target,
        *,
        to: str = "drat",
        binary: bool = False,
        pb_version: int = 3,
    ) -> None:
        if to == "xp":
            raise XortransError("the logger writes checkable proofs; build a `Proof` for a record")
        settings = Settings(to=to, binary=binary, pb_version=pb_version)
        refuse_overwrite([output], [getattr(cnf, "source", cnf)])
        self._formula = formula = as_formula(cnf)
        #: Whether the empty clause is written.
        self.refuted = False
        self._grounder = Grounder(Proof(formula.variables), formula)
        #: Each XOR, and the registered ones that it is the sum of.
        self._xors: dict[int, tuple[Xor, tuple[int, ...]]] = {}
        self._proved_sums: set[int] = set()
        self._clauses: dict[int, Clause] = {}
        self._propagator: Propagator | None = None
        self._closed = False
        self._stack = contextlib.ExitStack()
        self._writer = settings.open_writer(
            self._stack.enter_context(draft(output)).stream, formula
        )
        task = Task(
            steps=StepTable(),
            goals=frozenset(),
            refutation=False,
            formula=formula,
            source="",
            top=formula.cnf_variables,
        )
        strategy = strategy_type("pb") if to == "pb" else LiveForms
        self._walk = Walk(strategy(self._writer, task))

    def __enter__(self) -> ProofLogger:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if error is None:
            self.close()
        else:
            self._closed = True
            self._stack.__exit__(kind, error, traceback)

    def close(self) -> None:
        """End the proof. An output file appears only now."""
        if not self._closed:
            self._closed = True
            with self._stack:
                self._writer.finish(self.refuted)

    def register(self, xor: Xor) -> int:
        """An XOR that the formula encodes or states."""
        step = Step(next(self._grounder.ids), Rule.GIVEN, Xor.of(*xor))
        # The proof of a premise may define variables, and so does the strategy: they take turns.
        variables = self._walk.strategy.variables
        self._grounder.defined[:] = [variables.highest]
        self._grounder.take(step)
        variables.highest = max(self._grounder.defined)
        self._flush()
        self._xors[step.id] = (step.xor, (step.id,))
        return step.id

    def add(self, ids: Iterable[int]) -> int:
        """The sum of XORs."""
        operands = [self._xor(id) for id in ids]
        id = next(self._grounder.ids)
        premises = odd([premise for _, own in operands for premise in own])
        self._xors[id] = (total([xor for xor, _ in operands]), tuple(premises))
        return id

    def xor(self, id: int) -> Xor:
        """The XOR with this id."""
        return self._xor(id)[0]

    def reason(self, literals: Iterable[int], by: int) -> int:
        """A reason or conflict clause that the XOR `by` implies."""
        (xor, premises), clause = self._xor(by), self._checked(literals)
        if not xor.implies(clause):
            raise XortransError(f"the XOR {show(xor)} does not imply the clause {list(clause)}")
        step = Step(next(self._grounder.ids), Rule.CLAUSE, xor, clause, premises)
        if xor.variables and premises != (by,):
            step = replace(step, by=(by,))
            if by not in self._proved_sums:
                self._proved_sums.add(by)
                self._grounder.keep(Step(by, Rule.ADD, xor, by=premises))
        return self._log(step)

    def clause(self, literals: Iterable[int], hints: Iterable[int] = ()) -> int:
        """A clause of the solver's own, which follows by unit propagation.

        For DRAT and PB it is passed through unchecked. LRAT needs the ids of the clauses that
        propagate; if `hints` do not give them, in any order, they are searched for.
        """
        clause, references = self._checked(literals), list(hints)
        found: list[Reference] | None = []
        if self._writer.needs_hints and not self.refuted:
            found = follow_hints(clause, references, self._clause) or self._search(clause)
        if found is None:
            raise XortransError(f"the clause {list(clause)} does not follow by unit propagation")
        id = next(self._grounder.ids)
        return self._log(Step(id, Rule.RUP, clause=clause, by=cited_steps(found), hints=found))

    def delete(self, id: int) -> None:
        """Let go of an XOR or a clause. The formula's clauses and the registered XORs' stay."""
        is_written = id in self._clauses or id in self._proved_sums
        if id in self._xors:
            del self._xors[id]
            self._proved_sums.discard(id)
        else:
            self._clause(id)
            self._clauses.pop(id, None)
            if self._propagator and id > 0:
                self._propagator.remove(id)
        if is_written and self._is_writing():
            self._walk.forget(id)

    def _is_writing(self) -> bool:
        if self._closed:
            raise XortransError("the proof is closed")
        return not self.refuted

    def _flush(self) -> None:
        steps, self._grounder.steps = self._grounder.steps, []
        if self._is_writing():
            for step in steps:
                self._walk.take(step)

    def _log(self, step: Step) -> int:
        self._grounder.keep(step)
        self._flush()
        self._clauses[step.id] = step.clause
        if self._propagator:
            self._propagator.add(step.id, step.clause)
        self.refuted = self.refuted or not step.clause
        return step.id

    def _search(self, clause: Clause) -> list[Reference] | None:
        if self._propagator is None:
            self._propagator = Propagator.of(self._formula)
            for id, known in self._clauses.items():
                self._propagator.add(id, known)
        return self._propagator.refute(clause)

    def _checked(self, literals: Iterable[int]) -> Clause:
        clause = tuple(dict.fromkeys(literals))
        if not all(0 < abs(literal) <= self._formula.cnf_variables for literal in clause):
            raise XortransError(f"the clause {list(clause)} has a variable that the formula lacks")
        return clause

    def _xor(self, id: int) -> tuple[Xor, tuple[int, ...]]:
        if id not in self._xors:
            raise XortransError(f"{id} is not the id of a live XOR")
        return self._xors[id]

    def _clause(self, id: int) -> Clause:
        if 0 < -id <= self._formula.cnf_clauses:
            return self._formula.clause(-id)
        if id not in self._clauses:
            raise XortransError(f"{id} is not the id of a live clause")
        return self._clauses[id]
