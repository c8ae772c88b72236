"""On a satisfiable formula no step holds just because everything does."""

import io
import random

import pytest
from hypothesis import given, settings
from pysat.solvers import Cadical300

from tests.support import symmetric
from tests.support.chance import chances
from xortrans.fresh import FreshVariables
from xortrans.reasoning.symmetry.finding import Symmetries
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.reasoning.symmetry.wide_xors import WideXors
from xortrans.writers.pb import PbWriter

pytest.importorskip("igraph", reason="igraph is not installed")


def clauses_are_proved_and_keep_a_model(chance):
    """Returns how many there are."""
    formula, stream = symmetric.formula(chance, chance.randint(1, 3)), io.BytesIO()
    wide, out = WideXors(formula), PbWriter(stream, formula.cnf_clauses)
    plan = Symmetries(wide.other_clauses(), xors=wide.xors).plan()
    derived = break_symmetries(plan, out, FreshVariables(formula.cnf_variables), wide.completed)
    added = [tuple(x for _, x in inequality.terms) for _, inequality in derived]
    out.restate(added, [id for id, _ in derived])
    out.finish(False)
    assert symmetric.conclusion(formula, stream.getvalue()) == ""
    with Cadical300(bootstrap_with=[[1, -1], *map(list, [*formula, *added])]) as solver:
        assert solver.solve() == symmetric.has_model(formula)
    return len(added)


@settings(max_examples=12)
@given(chances)
def test_clauses_are_proved_and_keep_a_model(chance):
    clauses_are_proved_and_keep_a_model(chance)


@pytest.mark.long
def test_many_formulas():
    counts = [clauses_are_proved_and_keep_a_model(random.Random(seed)) for seed in range(120)]
    assert sum(map(bool, counts)) > 100
