"""From the user's settings to the solver's stages, and from their outcome to a proof."""

from __future__ import annotations

from xortrans.api.output import Settings, Summary, write_proof
from xortrans.api.record_output import write_record
from xortrans.files.writing import Target
from xortrans.formula import Formula
from xortrans.reasoning.grounding import ground
from xortrans.solver.outcome import Outcome
from xortrans.solver.solving import Allowed
from xortrans.translators.planning.task import make_task
from xortrans.translators.predictor import Predictor


def allowed_by(settings: Settings) -> Allowed:
    return Allowed(
        cutting_planes=settings.to == "pb" and settings.strategy in ("auto", "pb"),
        counting=settings.to == "pb" and settings.pb_version == 3,
        symmetry=settings.symmetry,
        for_lean=settings.for_lean,
        new_variables=not settings.no_new_variables,
    )


def write_refutation(
    outcome: Outcome,
    formula: Formula,
    output: Target | None,
    settings: Settings,
    write_cnf: Target | None,
    trim: bool = True,
) -> Summary:
    assert outcome.proof
    if settings.to == "xp":
        return write_record(outcome.record(formula), formula, output, settings, trim, write_cnf)
    record = ground(outcome.proof, formula)
    no_new = settings.no_new_variables
    task = make_task(record, formula, exhaustive=not trim, no_new_variables=no_new)
    task.minimal = outcome.is_minimal
    if outcome.is_flat:
        task.plans.regrouped[False] = task
    predictor = Predictor(task)
    return write_proof(predictor, output, settings, write_cnf, outcome.opening, outcome.ending)
