"""Decide a formula, with a proof or a model."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field

from xortrans import limits
from xortrans.api.inputs import as_formula_or_problem, prepare, read_proof
from xortrans.api.output import Settings, Summary, write_proof
from xortrans.api.record_output import write_record
from xortrans.deadline import OutOfTime, time_limit
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files import Path
from xortrans.files.writing import Target, refuse_overwrite
from xortrans.formula import Formula
from xortrans.problem import Problem
from xortrans.reasoning.xors.grounding import ground
from xortrans.solver.solving import Outcome, solve
from xortrans.translators.planning.task import make_task
from xortrans.xor import CONTRADICTION

SOLVERS = ("cadical", "cryptominisat")


@dataclass(frozen=True)
class Answer:
    """`status` is `UNSATISFIABLE`, with a summary; `SATISFIABLE`, with a model; or `UNKNOWN`.

    For an OPB file it may also be `OPTIMUM FOUND`, and any status may have a summary.

    >>> answer = xortrans.prove(xortrans.Formula([(1,), (-1,)]))
    >>> answer.status, answer.summary.added, answer.model
    ('UNSATISFIABLE', 1, None)
    """

    status: str
    summary: Summary | None = None
    #: True literals. It has been checked against every clause and XOR.
    model: tuple[int, ...] | None = None
    #: The model's value, and the proved bounds on the optimum.
    objective: int | None = None
    lower: int | None = None
    upper: int | None = None
    #: What an OPB file calls the model's variables.
    names: dict[int, str] = field(default_factory=dict, repr=False, hash=False)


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
) -> Answer:
    """Refute a formula or find a model. Files are written only for a refutation.

    `timeout` bounds, in seconds, all that comes before the writing of the proof.

    `solver` is the built-in `cadical`, or `cryptominisat`, which runs `cryptominisat5` from PATH.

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
        to=to or "drat",
        strategy=strategy,
        binary=binary,
        pb_version=pb_version,
        no_new_variables=no_new_variables,
        max_clauses=max_clauses,
        check=check,
        checker=checker,
    )
    is_veripb_3 = to == "pb" and pb_version == 3
    refuse_overwrite([output, write_cnf], [getattr(cnf, "source", cnf)])
    program = _program(solver, symmetry)
    started = time.monotonic()
    try:
        with time_limit(timeout):
            formula = as_formula_or_problem(cnf)
            left = None if timeout is None else timeout - (time.monotonic() - started)
            if isinstance(formula, Problem):
                from xortrans.api.optimising import prove_problem, require_fit

                if program:
                    raise XortransError(f"--solver {solver} needs DIMACS, not OPB", formula.source)
                require_fit(formula, to, settings, write_cnf)
            elif symmetry and not is_veripb_3:
                raise XortransError("--symmetry needs --to pb, in version 3")
            if symmetry:
                from xortrans.api.symmetry import prove_symmetric

                return prove_symmetric(
                    formula,
                    output,
                    settings,
                    encoding=encoding,
                    timeout=left,
                    on_bounds=on_bounds,
                    write_cnf=write_cnf,
                )
            if isinstance(formula, Problem):
                return prove_problem(
                    formula, output, settings, encoding=encoding, timeout=left, on_bounds=on_bounds
                )
            outcome = _by_cryptominisat(program, formula) if program else None
            outcome = outcome or solve(
                formula,
                may_count=is_veripb_3,
                is_clausal=to != "pb" or strategy not in ("auto", "pb"),
                no_new_variables=no_new_variables,
            )
            if outcome.proof is None:
                return Answer("SATISFIABLE", model=outcome.model)
            if to != "xp":
                record = ground(outcome.proof, formula)
                task = make_task(record, formula, no_new_variables=no_new_variables)
                task.minimal = outcome.by_parity
                if outcome.tail:
                    # Each reason is a sum of premises already, and no other order is lighter.
                    task.plans.regrouped[False] = task
    except OutOfTime:
        return Answer("UNKNOWN")
    if to == "xp":
        summary = write_record(outcome.record(formula), formula, output, settings, True, write_cnf)
    else:
        summary = write_proof(task, output, settings, write_cnf, outcome.tail or outcome.counted)
    return Answer("UNSATISFIABLE", summary)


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
    if not any(prepared.steps[id].is_contradiction for id in prepared.conclusions()):
        raise XortransError("it says UNSATISFIABLE, but its proof refutes nothing", program)
    prepared.source = formula.source
    return Outcome(prepared)
