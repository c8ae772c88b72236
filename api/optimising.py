"""Decide or optimise a pseudo-Boolean problem, with one proof against its OPB file."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import closing
from typing import IO, Any

from xortrans.api.answer import Answer
from xortrans.api.encoding import problem_summary
from xortrans.api.output import Settings, Summary, deliver
from xortrans.deadline import OutOfTime, time_limit
from xortrans.encoders.choosing import require_encoding
from xortrans.errors import LimitError, XortransError
from xortrans.files.writing import Target
from xortrans.limits import MAX_LOADED_CLAUSES
from xortrans.problem import Problem
from xortrans.solver.optimiser.optimising import Optimiser, Preamble
from xortrans.solver.optimiser.standing import BoundsListener, Standing
from xortrans.solver.outcome import UNUSED_VARIABLES
from xortrans.solver.pipeline import decide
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
    optimiser = Optimiser(
        problem, encoding, MAX_LOADED_CLAUSES, preamble=preamble, start=start, on_bounds=on_bounds
    )
    standing = optimiser.standing

    def write(stream: IO[bytes]) -> Summary:
        out = ProblemWriter(stream, problem)
        out.max_clauses = settings.max_clauses
        standing.write(out)
        return problem_summary(out, optimiser.variables, standing.is_infeasible)

    try:
        with closing(optimiser), time_limit(None):
            try:
                with time_limit(timeout):
                    decide(optimiser)
            except OutOfTime:
                if problem.objective is None:
                    return Answer("UNKNOWN")
            summary = deliver(problem, write, output, settings, **_claim(standing))
    except LimitError as error:
        raise LimitError(error.cause, error.source or problem.source) from None
    return _answer(standing, summary)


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


def _claim(standing: Standing) -> dict[str, Any]:
    """What a checker must find the proof to conclude, if it is no refutation."""
    if standing.problem.objective is None:
        return {"satisfiable": standing.best is not None}
    return {"bounds": standing.bounds()[1:]}


def _answer(standing: Standing, summary: Summary) -> Answer:
    problem, true = standing.problem, standing.best
    objective, lower, upper = standing.bounds()
    if true is None:
        status = "UNSATISFIABLE" if standing.is_infeasible else "UNKNOWN"
        return Answer(status, summary, lower=lower, upper=upper)
    used = problem.used_variables()
    true = true.intersection(used)
    is_dense = problem.variables <= len(used) + UNUSED_VARIABLES
    variables = range(1, problem.variables + 1) if is_dense else used
    model = tuple([v if v in true else -v for v in variables])
    names = {v: problem.given_name(v) for v in variables}
    status = "OPTIMUM FOUND" if problem.objective and standing.is_optimal else "SATISFIABLE"
    return Answer(status, summary, model, objective, lower, upper, names)
