"""Decide or optimise a pseudo-Boolean problem, with one proof against its OPB file."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import closing
from dataclasses import replace

from xortrans.api.answer import Answer
from xortrans.api.output import Settings, Summary, accepting_checker
from xortrans.deadline import OutOfTime, time_limit
from xortrans.encoders.choosing import require_encoding
from xortrans.errors import LimitError, XortransError
from xortrans.files.writing import Target, draft
from xortrans.limits import MAX_LOADED_CLAUSES
from xortrans.problem import Problem
from xortrans.solver.optimiser.optimising import BoundsListener, Optimiser, Preamble
from xortrans.solver.outcome import UNUSED_VARIABLES
from xortrans.writers.pb import ProblemWriter


def prove_problem(
    problem: Problem,
    output: Target | None,
    settings: Settings,
    *,
    encoding: str = "auto",
    timeout: float | None = None,
    preamble: Preamble | None = None,
    start: Collection[int] | None = None,
    on_bounds: BoundsListener | None = None,
) -> Answer:
    """A proof is written unless the time runs out on a problem without an objective.

    `start` is the true variables of a known solution. It need not set the slack of XORs.
    """
    require_encoding(encoding)
    optimiser = Optimiser(problem, encoding, MAX_LOADED_CLAUSES, on_bounds)
    try:
        with closing(optimiser), time_limit(None), draft(output, held_back=settings.check) as out:
            try:
                with time_limit(timeout):
                    optimiser.run(preamble, start)
            except OutOfTime:
                if problem.objective is None:
                    raise
            writer = ProblemWriter(out.stream, problem)
            writer.max_clauses = settings.max_clauses
            optimiser.write(writer)
            out.stream.flush()
            new = optimiser.variables.top - problem.variables
            summary = Summary(
                writer.added, writer.deleted, writer.bytes, new, optimiser.is_infeasible, "", "pb"
            )
            if settings.check:
                is_final = optimiser.is_infeasible or bool(
                    problem.objective and optimiser.is_optimal
                )
                checker = accepting_checker(problem, out.path, settings.checker, is_final)
                summary = replace(summary, checker=checker)
    except OutOfTime:
        return Answer("UNKNOWN")
    except LimitError as error:
        raise LimitError(error.cause, error.source or problem.source) from None
    return _answer(optimiser, summary)


def require_fit(problem: Problem, to: str | None, settings: Settings, write_cnf: object) -> None:
    """Refuse the options that only a CNF can have."""
    for is_given, flag in (
        (to not in (None, "pb"), f"--to {to}"),
        (settings.pb_version != 3, f"--pb-version {settings.pb_version}"),
        (settings.strategy not in ("auto", "pb"), f"--strategy {settings.strategy}"),
        (settings.binary, "--binary"),
        (settings.no_new_variables, "--no-new-vars"),
        (write_cnf is not None, "--write-cnf"),
    ):
        if is_given:
            raise XortransError(
                f"{flag} needs a CNF, which `xortrans encode` makes; OPB gets a VeriPB 3 proof",
                problem.source,
            )


def _answer(optimiser: Optimiser, summary: Summary) -> Answer:
    problem, true = optimiser.problem, optimiser.best
    objective, lower, upper = optimiser.bounds()
    if true is None:
        status = "UNSATISFIABLE" if optimiser.is_infeasible else "UNKNOWN"
        return Answer(status, summary, lower=lower, upper=upper)
    used = problem.used_variables()
    true = true.intersection(used)
    is_dense = problem.variables <= len(used) + UNUSED_VARIABLES
    variables = range(1, problem.variables + 1) if is_dense else used
    model = tuple([v if v in true else -v for v in variables])
    names = {v: problem.name(v) for v in variables}
    status = "OPTIMUM FOUND" if problem.objective and optimiser.is_optimal else "SATISFIABLE"
    return Answer(status, summary, model, objective, lower, upper, names)
