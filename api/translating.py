"""The main job: a record of XOR reasoning in, a checkable proof out."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from xortrans import limits
from xortrans.api.inputs import load, prepare
from xortrans.api.output import Settings, Summary, write_proof
from xortrans.api.record_output import write_record
from xortrans.deadline import OutOfTime, time_limit
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.files.reading import name_of
from xortrans.files.writing import Target, refuse_overwrite
from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.record import refutes
from xortrans.translators.planning.task import make_task
from xortrans.translators.predictor import Predictor

if TYPE_CHECKING:
    from xortrans.solver.outcome import Outcome


def translate(
    proof: Proof | Path,
    output: Target | None = None,
    *,
    cnf: Formula | Path | None = None,
    to: str = "drat",
    strategy: str = "auto",
    binary: bool = False,
    pb_version: int = 3,
    trim: bool = True,
    no_new_variables: bool = False,
    keep_width: int = 3,
    finish: bool = False,
    timeout: float | None = None,
    check: bool = False,
    checker: str = "auto",
    write_cnf: Target | None = None,
    max_clauses: int = limits.MAX_CLAUSES,
) -> Summary:
    """Translate a record. The arguments are the command's flags.

    `output` is a path, which is written whole or not at all, or a binary stream. Without it the
    proof is only measured.

    >>> summary = xortrans.translate("samples/triangle.xp", "triangle.lrat", to="lrat", check=True)
    >>> summary.refutation, summary.added
    (True, 4)
    """
    settings = Settings(
        to=to,
        strategy=strategy,
        binary=binary,
        pb_version=pb_version,
        no_new_variables=no_new_variables,
        max_clauses=max_clauses,
        check=check,
        checker=checker,
    )
    refuse_overwrite(
        [output, write_cnf], [getattr(given, "source", given) for given in (proof, cnf)]
    )
    if finish:
        outcome, formula = _finished(proof, cnf, keep_width, trim, timeout, settings)
        from xortrans.api.refuting import write_refutation

        return write_refutation(outcome, formula, output, settings, write_cnf, trim)
    record, formula = load(proof, cnf, keep_width, trim)
    note = _why_empty(record)
    if to == "xp":
        return replace(write_record(record, formula, output, settings, trim, write_cnf), note=note)
    as_logged = record.as_logged
    record = prepare(record, formula)
    predictor = _predictor(record, formula, settings, trim)
    del record
    if as_logged and _is_out_of_reach(predictor, settings):
        note = _why_empty(as_logged)
        predictor = _predictor(prepare(as_logged, formula), formula, settings, trim)
    return replace(write_proof(predictor, output, settings, write_cnf), note=note)


def _why_empty(record: Proof) -> str:
    return "" if record.conclusions() else record.nothing_because or "the record derives nothing"


def _predictor(record: Proof, formula: Formula, settings: Settings, trim: bool) -> Predictor:
    no_new = settings.no_new_variables
    return Predictor(make_task(record, formula, exhaustive=not trim, no_new_variables=no_new))


def _is_out_of_reach(predictor: Predictor, settings: Settings) -> bool:
    """A sum that the reader added must not make the log's own steps untranslatable."""
    try:
        predictor.choose(settings.strategy, settings.to, settings.max_clauses)
    except XortransError as error:
        cause = "this is only the log's derivation, though its XORs contradict each other"
        warn(f"{cause}: to refute them, {error.cause}", predictor.task.source)
        return True
    return False


def _finished(
    proof: Proof | Path,
    cnf: Formula | Path | None,
    keep_width: int,
    trim: bool,
    timeout: float | None,
    settings: Settings,
) -> tuple[Outcome, Formula]:
    from xortrans.api.refuting import allowed_by
    from xortrans.solver.outcome import Outcome
    from xortrans.solver.solving import solve

    try:
        with time_limit(timeout):
            record, formula = load(proof, cnf, keep_width, trim, finish=True)
            derivation = prepare(record, formula)
            if refutes(derivation):
                return Outcome(derivation), formula
            outcome = solve(formula, allowed_by(settings), derivation)
    except OutOfTime:
        source = proof.source if isinstance(proof, Proof) else name_of(proof)
        raise XortransError(f"--finish found no refutation in {timeout:g} s", source) from None
    if outcome.proof is None:
        cause = (
            "--finish cannot refute the formula: it is satisfiable; `xortrans prove` gives a model"
        )
        raise XortransError(cause, formula.source)
    return outcome, formula
