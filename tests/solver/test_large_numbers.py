"""Numbers that VeriPB's integers may not hold, and variables of high numbers."""

import io

import pytest

import xortrans
from tests.support.problems import Drawn, conclusions
from xortrans.api.inputs import read_problem
from xortrans.checkers.constraints import Constraint
from xortrans.fresh import FreshVariables
from xortrans.reasoning.symmetry.finding import Chain, Plan
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.solver.optimiser import questions
from xortrans.writers.pb import ProblemWriter

WRAP = "VeriPB's integers can wrap"


def knapsack(unit):
    sizes = [(a * unit + v, v) for v, a in enumerate((3, 5, 7, 9), 1)]
    return Drawn(
        4, [(sizes, "<=", 14 * unit)], "max", [(a, v) for v, a in enumerate((4, 5, 6, 9), 1)]
    )


@pytest.mark.parametrize("command", [xortrans.prove, xortrans.encode])
def test_large_coefficients_are_warned_of_and_checked_exactly(write, caplog, command):
    summary = command(write("f.opb", knapsack(2**59).text()), check=True).summary
    assert caplog.text.count(WRAP) == 1 and summary.large_numbers and "built-in" in summary.checker


def test_small_ones_are_not(write, caplog):
    answer = xortrans.prove(write("f.opb", knapsack(2**20).text()), check=True)
    assert (answer.objective, answer.summary.large_numbers, caplog.text) == (13, False, "")


def test_large_factors_of_small_coefficients_are_too(write, caplog, monkeypatch):
    monkeypatch.setattr("xortrans.reasoning.counting.relaxation.PRECISIONS", (2**60,))
    opb = write("f.opb", "+100 x1 +101 x2 +102 x3 >= 200 ;\n-1 x1 -1 x2 -1 x3 >= -1 ;\n")
    summary = xortrans.prove(opb, check=True).summary
    assert WRAP in caplog.text and summary.large_numbers and "built-in" in summary.checker


@pytest.mark.parametrize("size", [62, 63, 64, 126, 127, 128])
def test_a_long_lexicographic_order_cannot_wrap(write, monkeypatch, size):
    """VeriPB widens its integers for sums and products. Only a negative degree escapes that."""
    absorb, degrees = Constraint.absorb, []

    def watched(self, terms, degree):
        total = absorb(self, terms, degree)
        if sum(total.weights.values()) > 2**40:
            degrees.append(total.degree)
        return total

    turn = {sign * v: sign * (v % size + 1) for v in range(1, size + 1) for sign in (1, -1)}
    order = list(range(1, size + 1))
    opb = write("f.opb", Drawn(size, [([(1, v), (1, turn[v])], ">=", 1) for v in order]).text())
    out = ProblemWriter(stream := io.BytesIO(), read_problem(opb))
    chain = Chain(turn, [(v, turn[v]) for v in order[:-1]])
    break_symmetries(Plan(order, [chain]), out, FreshVariables(size))
    out.conclude("NONE")
    monkeypatch.setattr(Constraint, "absorb", watched)
    assert conclusions(opb, stream.getvalue()) == {""}
    assert min(degrees) >= 0 and not out.has_large_numbers


def test_cadical_gets_small_numbers_for_a_few_high_variables(write, monkeypatch):
    searches, start = [], questions.Search
    monkeypatch.setattr(
        questions, "Search", lambda *a, **options: searches.append(options) or start(*a, **options)
    )
    opb = write("f.opb", "min: +1 x1 +1 x9999990 ;\n+1 x1 +1 x9999990 +1 x3 >= 2 ;\n")
    answer = xortrans.prove(opb, check=True)
    assert (answer.objective, len(answer.model), searches) == (1, 3, [{"is_sparse": True}])
