"""Decide a formula, with a proof or a model."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from xortrans import limits, log
from xortrans.api.answer import Answer
from xortrans.api.circuits import read_subject
from xortrans.api.inputs import prepare, read_proof
from xortrans.api.output import Settings
from xortrans.api.refuting import allowed_by, write_refutation
from xortrans.deadline import OutOfTime, time_limit
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files import Path
from xortrans.files.writing import Target, draft, refuse_overwrite
from xortrans.formula import Formula
from xortrans.problem import Problem
from xortrans.record import refutes
from xortrans.solver.outcome import Outcome
from xortrans.solver.solving import solve
from xortrans.writers.lean import OutOfNumbers
from xortrans.xor import CONTRADICTION

if TYPE_CHECKING:
    from xortrans.solver.optimiser.optimising import Preamble

SOLVERS = ("cadical", "cryptominisat")


def prove(
    cnf: Formula | Path,
    output: Target | None = None,
    *,
    to: str | None = None,
    strategy: str = "auto",
    binary: bool = False,
    pb_version: int = 3,
    no_new_variables: bool = False,
    timeout: float | None = None,
    check: bool = False,
    checker: str = "auto",
    write_cnf: Target | None = None,
    max_clauses: int = limits.MAX_CLAUSES,
    encoding: str = "auto",
    symmetry: bool = False,
    solver: str = "cadical",
    on_bounds: Callable[[int | None, int | None, int | None], None] | None = None,
    write_opb: Target | None = None,
    other: Path | None = None,
    for_lean: bool = False,
) -> Answer:
    """Refute a formula or find a model. A model of a CNF comes without a proof.

    `timeout` bounds, in seconds, all that comes before the writing of the proof.

    `solver` is the built-in `cadical`, or `cryptominisat`, which runs `cryptominisat5` from PATH.

    `cnf` may be a circuit in AIGER: can an output be 1? With `other`, can the two circuits differ?
    `for_lean` writes LRAT that Lean accepts.

    `to` is `drat` by default. An OPB file always gets a VeriPB proof, also of a solution, of the
    optimum, or of the bounds at a timeout. `on_bounds(objective, lower, upper)` hears them move.

    >>> xortrans.prove("samples/tseitin-20-4.cnf", "tseitin.drat", check=True).status
    'UNSATISFIABLE'
    >>> xortrans.prove(xortrans.Formula([(1,)], [xortrans.Xor.of([1, 2], 1)])).model
    (1, -2)
    >>> answer = xortrans.prove("samples/hamming.opb", "hamming.pbp", check=True)
    >>> answer.status, answer.objective
    ('OPTIMUM FOUND', 3)
    """
    settings = Settings(
        to=to or ("lrat" if for_lean else "drat"),
        strategy=strategy,
        binary=binary,
        pb_version=pb_version,
        no_new_variables=no_new_variables,
        max_clauses=max_clauses,
        check=check,
        checker=checker,
        symmetry=symmetry,
        for_lean=for_lean,
    )
    refuse_overwrite([output, write_cnf, write_opb], [getattr(cnf, "source", cnf), other])
    program = _program(solver, symmetry)
    started = time.monotonic()

    def left() -> float | None:
        return None if timeout is None else timeout - (time.monotonic() - started)

    try:
        with time_limit(timeout):
            formula, names = read_subject(cnf, other)
            if isinstance(formula, Problem):
                from xortrans.api.optimising import prove_problem, require_fit

                if program:
                    raise XortransError(f"--solver {solver} needs DIMACS, not OPB", formula.source)
                require_fit(formula, settings.to if for_lean else to, settings, write_cnf)
                _save_problem(formula, write_opb)
                return prove_problem(
                    formula,
                    output,
                    settings,
                    encoding=encoding,
                    timeout=left(),
                    preamble=_symmetry_breaker(formula) if symmetry else None,
                    on_bounds=on_bounds,
                )
            _require_fit(formula, settings, write_opb)
            outcome = _by_cryptominisat(program, formula) if program else None
            outcome = outcome or solve(formula, allowed_by(settings))
    except OutOfTime:
        return Answer("UNKNOWN")
    if outcome.proof is None:
        return Answer("SATISFIABLE", model=outcome.model, names=names)
    try:
        summary = write_refutation(outcome, formula, output, settings, write_cnf)
    except OutOfNumbers:
        log.note("Lean leaves the proof too few variables; starting again without new ones")
        settings = replace(settings, no_new_variables=True)
        try:
            with time_limit(left()):
                outcome = solve(formula, allowed_by(settings))
        except OutOfTime:
            return Answer("UNKNOWN")
        summary = write_refutation(outcome, formula, output, settings, write_cnf)
    return Answer("UNSATISFIABLE", summary)


def _require_fit(formula: Formula, settings: Settings, write_opb: Target | None) -> None:
    if write_opb is not None:
        raise XortransError("--write-opb needs OPB, and this is not", formula.source)
    if settings.symmetry:
        from xortrans.reasoning.symmetry.automorphisms import require_igraph

        if (settings.to, settings.pb_version) != ("pb", 3):
            raise XortransError("--symmetry needs --to pb, in version 3")
        require_igraph()


def _save_problem(problem: Problem, target: Target | None) -> None:
    from xortrans.writers.opb import write_opb

    if target is not None:
        with draft(target) as out:
            write_opb(problem, out.stream)


def _symmetry_breaker(problem: Problem) -> Preamble:
    from xortrans.reasoning.symmetry.automorphisms import require_igraph
    from xortrans.reasoning.symmetry.breaking import break_problem

    require_igraph()
    return partial(break_problem, problem)


def _program(solver: str, symmetry: bool) -> str:
    """The outside program to run, if any."""
    if solver not in SOLVERS:
        raise XortransError(f"unknown solver `{excerpt(solver)}`; choose from {', '.join(SOLVERS)}")
    if solver == "cadical":
        return ""
    if symmetry:
        raise XortransError("--symmetry needs --solver cadical")
    from xortrans.solver.cryptominisat import find_program

    return find_program()


def _by_cryptominisat(program: str, formula: Formula) -> Outcome | None:
    from xortrans.solver.cryptominisat import solved

    if () in formula.clauses or CONTRADICTION in formula.xors:
        return None  # There is nothing to solve, and its proof would be empty.
    with solved(program, formula) as result:
        if result.proof is None:
            return Outcome(model=result.model)
        try:
            prepared = prepare(read_proof(result.proof, formula), formula)
        except LimitError as error:
            raise LimitError(f"its proof is too large: {error.cause}", program) from None
        except XortransError as error:
            place = f" at line {error.line}" if error.line else ""
            cause = f"it says UNSATISFIABLE, but its proof fails{place}: {error.cause}"
            raise XortransError(cause, program) from None
    if not refutes(prepared):
        raise XortransError("it says UNSATISFIABLE, but its proof refutes nothing", program)
    prepared.source = formula.source
    return Outcome(prepared)
