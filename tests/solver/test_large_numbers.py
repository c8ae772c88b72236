"""Numbers that VeriPB's integers may not hold, and variables of high numbers."""

import io
import warnings

import pytest

import xortrans
from tests.support.problems import Drawn, conclusions
from xortrans.api import checking
from xortrans.checkers.constraints import Constraint
from xortrans.solver.optimiser import questions

WRAP = "VeriPB's integers can wrap"


@pytest.fixture
def trusted(monkeypatch):
    """For each check, whether VeriPB's word would have been enough."""
    heard, judge = [], checking.judge

    def listening(*arguments, small_numbers, **options):
        heard.append(small_numbers)
        return judge(*arguments, small_numbers=small_numbers, **options)

    monkeypatch.setattr(checking, "judge", listening)
    return heard


def knapsack(unit):
    sizes = [(a * unit + v, v) for v, a in enumerate((3, 5, 7, 9), 1)]
    return Drawn(
        4, [(sizes, "<=", 14 * unit)], "max", [(a, v) for v, a in enumerate((4, 5, 6, 9), 1)]
    )


@pytest.mark.parametrize("command", [xortrans.prove, xortrans.encode])
def test_large_coefficients_are_warned_of_and_checked_exactly(write, trusted, command):
    with pytest.warns(Warning) as heard:
        command(write("f.opb", knapsack(2**59).text()), check=True)
    assert [WRAP in str(warning.message) for warning in heard].count(True) == 1
    assert trusted == [False]


def test_small_ones_are_not(write, trusted):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert xortrans.prove(write("f.opb", knapsack(2**20).text()), check=True).objective == 13
    assert trusted == [True]


def test_large_factors_of_small_coefficients_are_too(write, trusted, monkeypatch):
    monkeypatch.setattr("xortrans.reasoning.counting.relaxation.PRECISIONS", (2**60,))
    opb = write("f.opb", "+100 x1 +101 x2 +102 x3 >= 200 ;\n-1 x1 -1 x2 -1 x3 >= -1 ;\n")
    with pytest.warns(Warning, match=WRAP):
        assert xortrans.prove(opb, check=True).status == "UNSATISFIABLE"
    assert trusted == [False]


@pytest.mark.parametrize("size", [62, 63, 64, 126, 127, 128])
def test_a_long_lexicographic_order_cannot_wrap(write, monkeypatch, size):
    """VeriPB widens its integers for sums and products. Only a negative degree escapes that."""
    absorb, degrees = Constraint.absorb, []

    def watched(self, terms, degree):
        total = absorb(self, terms, degree)
        if sum(total.weights.values()) > 2**40:
            degrees.append(total.degree)
        return total

    ring = [([(1, v), (1, v % size + 1)], ">=", 1) for v in range(1, size + 1)]
    opb = write("f.opb", Drawn(size, ring, "min", [(1, v) for v in range(1, size + 1)]).text())
    optimum = xortrans.prove(opb, stream := io.BytesIO(), symmetry=True).objective
    assert f" {2 ** (size - 1)} v{size} ".encode() in stream.getvalue().replace(b"\n", b" ")
    monkeypatch.setattr(Constraint, "absorb", watched)
    assert conclusions(opb, stream.getvalue()) == {f"{optimum} <= objective <= {optimum}"}
    assert optimum == (size + 1) // 2 and min(degrees) >= 0


def test_cadical_gets_small_numbers_for_a_few_high_variables(write, monkeypatch):
    searches, start = [], questions.Search
    monkeypatch.setattr(
        questions, "Search", lambda *a, **options: searches.append(options) or start(*a, **options)
    )
    opb = write("f.opb", "min: +1 x1 +1 x9999990 ;\n+1 x1 +1 x9999990 +1 x3 >= 2 ;\n")
    answer = xortrans.prove(opb, check=True)
    assert (answer.objective, len(answer.model), searches) == (1, 3, [{"is_sparse": True}])
