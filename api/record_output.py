"""Write a proof as a record, in the `.xp` format."""

from __future__ import annotations

import contextlib
from dataclasses import replace

from xortrans.api.inputs import prepare
from xortrans.api.output import Settings, Summary, save_formula, write_proof
from xortrans.files.writing import Target, draft
from xortrans.formula import Formula
from xortrans.proof import Proof
from xortrans.record import refutes
from xortrans.translators.planning.task import make_task
from xortrans.translators.predictor import Predictor
from xortrans.writers.xp import xp_lines


def write_record(
    proof: Proof,
    formula: Formula,
    output: Target | None,
    settings: Settings,
    trim: bool,
    write_cnf: Target | None,
) -> Summary:
    """The record's own steps are written, without those that proving them brought in."""
    prepared = prepare(proof, formula)
    checker = ""
    if settings.check:
        # No checker reads a record, so its translation is checked.
        predictor = Predictor(make_task(prepared, formula, exhaustive=not trim))
        checker = write_proof(
            predictor, None, replace(settings, to="drat", strategy="auto")
        ).checker
    wanted = _readable_core(prepared) if trim else prepared.steps
    steps = (step for step in proof.table if step.id in wanted)
    record = proof.with_steps(steps, prepared.conclusions())
    size = 0
    with contextlib.ExitStack() as stack:
        save_formula(stack, formula, write_cnf, settings.max_clauses)
        stream = stack.enter_context(draft(output)).stream
        for line in xp_lines(record):
            size += len(line)
            stream.write(line.encode())
    new = len(record.new_variables)
    return Summary(len(record.steps), 0, size, new, refutes(record), "", "xp", checker)


def _readable_core(proof: Proof) -> set[int]:
    """The steps that the conclusions need, and those that bring in their new variables."""
    new = proof.new_variables
    sources: dict[int, int] = {}
    if new:
        for step in proof.table:
            for variable in new.intersection(map(abs, step.clause)):
                sources.setdefault(variable, step.id)
    wanted = set(proof.conclusions())
    for step in reversed(proof.table):
        if step.id in wanted:
            wanted.update(step.by)
            variables = map(abs, step.clause + step.xor.variables)
            wanted.update(sources[variable] for variable in variables if variable in sources)
    return wanted
