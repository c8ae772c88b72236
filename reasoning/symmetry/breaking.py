"""Break the symmetries of a formula or a problem, in the opening of its proof."""

from __future__ import annotations

from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.problem import Numbered, Problem
from xortrans.reasoning.symmetry.finding import Symmetries
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.reasoning.symmetry.wide_xors import WideXors
from xortrans.writers.pb import PbWriter


def break_formula(formula: Formula, out: PbWriter, variables: FreshVariables) -> list[Numbered]:
    wide = WideXors(formula)
    symmetries = Symmetries(wide.other_clauses(), xors=wide.xors)
    if not symmetries.generators:
        return []
    return break_symmetries(symmetries.plan(), out, variables, wide.completed)


def break_problem(problem: Problem, out: PbWriter, variables: FreshVariables) -> list[Numbered]:
    terms = problem.objective.terms if problem.objective else ()
    return break_symmetries(Symmetries(problem.inequalities, terms).plan(), out, variables)
