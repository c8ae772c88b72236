"""Decide a formula or a problem with its symmetries broken."""

from __future__ import annotations

import contextlib
import io
from dataclasses import asdict, dataclass, replace
from itertools import chain
from typing import IO

from xortrans import budgets
from xortrans.api.optimising import prove_problem
from xortrans.api.output import Settings, accepting_checker, save_formula, write_proof
from xortrans.api.proving import Answer
from xortrans.deadline import time_limit
from xortrans.files.writing import Target, draft
from xortrans.formula import Formula, require_loadable
from xortrans.fresh import FreshVariables
from xortrans.problem import Inequality, Numbered, Problem
from xortrans.reasoning.counting.proving import refute_by_counting
from xortrans.reasoning.symmetry.automorphisms import require_igraph
from xortrans.reasoning.symmetry.finding import Symmetries
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.reasoning.symmetry.wide_xors import WideXors
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.reasoning.xors.gauss import OutOfBudget, small_contradiction
from xortrans.reasoning.xors.grounding import ground
from xortrans.solver.optimiser.optimising import BoundsListener
from xortrans.solver.solving import solve, verified
from xortrans.translators.planning.task import make_task
from xortrans.writers.base import Writer
from xortrans.writers.dominance import ContinuingWriter
from xortrans.writers.pb import PbWriter


def prove_symmetric(
    formula: Formula | Problem,
    output: Target | None,
    settings: Settings,
    *,
    encoding: str = "auto",
    timeout: float | None = None,
    on_bounds: BoundsListener | None = None,
    write_cnf: Target | None = None,
) -> Answer:
    require_igraph()
    if isinstance(formula, Formula):
        return _prove_formula(formula, output, settings, write_cnf)
    terms = formula.objective.terms if formula.objective else ()

    def preamble(out: PbWriter, variables: FreshVariables) -> list[Numbered]:
        return break_symmetries(Symmetries(formula.inequalities, terms).plan(), out, variables)

    return prove_problem(
        formula,
        output,
        settings,
        encoding=encoding,
        timeout=timeout,
        preamble=preamble,
        on_bounds=on_bounds,
    )


def _prove_formula(
    formula: Formula, output: Target | None, settings: Settings, write_cnf: Target | None
) -> Answer:
    """The usual solver gets the formula with the new clauses, and its proof follows theirs."""
    require_loadable(formula, "solving")
    text = io.BytesIO()
    out = PbWriter(text, formula.cnf_clauses)
    header, variables = out.bytes, FreshVariables(formula.cnf_variables)
    derived = dict(_break(formula, out, variables))
    extended = _extended(formula, derived, out.last_id, variables.top) if derived else formula
    outcome = solve(extended, may_count=True, is_clausal=settings.strategy not in ("auto", "pb"))
    if outcome.proof is None:
        restricted = verified(formula, {x for x in outcome.model or () if x > 0})
        assert restricted, "the solver's model falsifies the formula"
        return Answer("SATISFIABLE", model=restricted.model)
    continuing = _Continuing(
        **asdict(replace(settings, check=False)),
        formula=formula,
        preamble=(text.getvalue()[header:], out.added, out.deleted),
    )
    with time_limit(None), contextlib.ExitStack() as stack:
        task = make_task(ground(outcome.proof, extended), extended)
        task.minimal = outcome.by_parity
        save_formula(stack, formula, write_cnf, settings.max_clauses)
        proof = stack.enter_context(draft(output, held_back=settings.check))
        summary = write_proof(task, proof.stream, continuing, None, outcome.tail or outcome.counted)
        new = summary.new_variables + variables.top - formula.cnf_variables
        summary = replace(summary, new_variables=new)
        if settings.check:
            checker = accepting_checker(formula, proof.path, settings.checker, True)
            summary = replace(summary, checker=checker)
    return Answer("UNSATISFIABLE", summary)


def _break(formula: Formula, out: PbWriter, variables: FreshVariables) -> list[Numbered]:
    wide = WideXors(formula)
    symmetries = Symmetries(wide.other_clauses(), xors=wide.xors)
    if not symmetries.generators or _needs_no_search(formula):
        return []
    return break_symmetries(symmetries.plan(), out, variables, wide.completed)


def _needs_no_search(formula: Formula) -> bool:
    """What parity or counting refutes tends to have a huge group, and gains nothing from it."""
    with contextlib.suppress(OutOfBudget):
        if small_contradiction(find_xors(formula), budgets.ELIMINATION) is not None:
            return True
    return refute_by_counting(formula, True) is not None


def _extended(formula: Formula, derived: dict[int, Inequality], last_id: int, top: int) -> Formula:
    """Each clause stands at its id in the proof. Tautologies fill the ids of other constraints."""
    added = [
        [x for _, x in derived[id].terms] if id in derived else [top, -top]
        for id in range(formula.cnf_clauses + 1, last_id + 1)
    ]
    return Formula(chain(formula, added), (), top, source=formula.source)


@dataclass(frozen=True, kw_only=True)
class _Continuing(Settings):
    """Its writers start with the preamble: lines that add and delete so many constraints."""

    formula: Formula
    preamble: tuple[bytes, int, int]

    def open_writer(self, stream: IO[bytes] | None, formula: Formula) -> Writer:
        writer = ContinuingWriter(stream, self.formula.cnf_clauses)
        writer.max_clauses = self.max_clauses
        writer.append(*self.preamble)
        return writer
