"""Any LRAT refutation is rewritten to one that Lean's rules and other checkers accept."""

import io
import random
from array import array
from pathlib import Path

import pytest
from hypothesis import given, settings

import xortrans
from tests.support.chance import chances
from tests.support.lean import (
    assert_fit_for_lean,
    needs_lean,
    objection,
    random_refutation,
    real_verdicts,
    rewritten,
)
from xortrans import Formula
from xortrans.writers.lean import LeanWriter, OutOfNumbers

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
SQUARE = [(1, 2), (1, -2), (-1, 2), (-1, -2)]
#: Defines 9 as the negation of 1, and refutes SQUARE through it. `{0}` is the first id.
THROUGH_NINE = "{0} 9 1 0 0\n{1} -9 -1 0 -{0} 0\n{2} -9 0 {1} 1 2 0\n{3} 0 {2} {0} 3 4 0\n"


def through_nine(formula):
    first = formula.cnf_clauses + 1
    return THROUGH_NINE.format(*range(first, first + 4)).encode()


def additions(lrat):
    return [line for line in lrat.decode().splitlines() if " d " not in line]


def hint_lists(lrat):
    return [list(map(int, line.partition(" 0 ")[2].split()[:-1])) for line in additions(lrat)]


@settings(max_examples=40)
@given(chances)
def test_random_refutations_become_fit(chance):
    formula, lrat = random_refutation(chance)
    assert_fit_for_lean(formula, rewritten(formula, lrat))


@needs_lean
@pytest.mark.long
def test_lean_accepts_random_refutations_in_text_and_binary(tmp_path):
    cases = [random_refutation(random.Random(seed)) for seed in range(100)]
    cases = [(f, rewritten(f, lrat, number % 2 == 0)) for number, (f, lrat) in enumerate(cases)]
    assert all(real_verdicts(tmp_path, cases))


def test_a_new_variable_takes_the_number_of_one_that_the_proof_never_uses():
    formula = Formula([*SQUARE, (3, 1)])
    assert "variable 9" in objection(formula, through_nine(formula))
    lrat = rewritten(formula, through_nine(formula))
    assert_fit_for_lean(formula, lrat)
    assert additions(lrat)[0] == "6 -1 -2 0 4 5 0"


def test_running_out_of_numbers_writes_nothing():
    stream = io.BytesIO()
    writer = LeanWriter(stream, Formula(SQUARE, variables=9))
    for clause, hints in [((9, 1), ()), ((-9, -1), (-5,)), ((-9,), (6, 1, 2)), ((), (7, 5, 3, 4))]:
        writer.add(clause, hints)
    with pytest.raises(OutOfNumbers, match="than the formula's 2"):
        writer.finish(True)
    assert not stream.getvalue()


def test_steps_and_hints_that_the_conflict_does_not_need_are_dropped():
    formula = Formula([*SQUARE, (1, 3)])
    lrat = b"6 2 0 1 3 0\n7 1 0 5 1 1 2 3 0\n8 0 7 3 4 0\n"
    assert additions(rewritten(formula, lrat)) == ["6 1 0 1 2 0", "7 0 6 3 4 0"]


def test_a_rat_step_that_a_live_unit_satisfies_is_written_as_rup():
    formula = Formula([(1,), (-1, 2), (-2, -1), (3, 2)])
    lrat = b"5 3 1 0 0\n6 3 0 5 2 3 0\n7 -3 0 1 2 3 0\n8 0 6 7 0\n"
    result = rewritten(formula, lrat)
    assert_fit_for_lean(formula, result)
    assert additions(result)[0] == "5 3 1 0 1 0"


def test_only_live_clauses_stay_candidates():
    formula = Formula([(-3, 1), (-3, 4), (3, 4), (-4, 1), (-1, 2), (-1, -2)])
    result = rewritten(formula, b"7 3 0 3 -1 4 -2 0\n8 0 7 1 5 6 0\n")
    assert_fit_for_lean(formula, result)
    assert "8 3 0 -1 3 4 0" in additions(result)


def test_only_definitions_stay_rat():
    formula, stream = xortrans.read_formula(SAMPLES / "tseitin-20-4.cnf"), io.BytesIO()
    formula = Formula([*formula, (500, 1)])
    xortrans.prove(formula, stream, to="lrat", strategy="cycle")
    before, after = hint_lists(stream.getvalue()), hint_lists(rewritten(formula, stream.getvalue()))
    definitions = sum(max(hints, default=0) <= 0 for hints in before)
    assert any(min(hints) < 0 < max(hints) for hints in before if hints)
    assert 0 < sum(min(hints) < 0 for hints in after) <= definitions


def test_batches_and_single_steps_share_their_ids():
    stream = io.BytesIO()
    writer = LeanWriter(stream, Formula(SQUARE))
    writer.write_batch(array("q", [1, 2, 1, 1, 2, 2, -1, 1, 2]))
    assert writer.add((), (5, 3, 4)) == 6
    writer.finish(True)
    assert additions(stream.getvalue()) == ["5 1 0 1 2 0", "6 0 5 3 4 0"]
    assert (writer.added, writer.deleted) == (2, 2)


@pytest.mark.parametrize(
    "clauses", [[()], [(1,), (), (2, -2)], [(1, 1), (-1, -1, 2), (1, -1), (-2, -2)]]
)
def test_empty_repeated_and_tautological_clauses_of_the_formula(clauses):
    formula, stream = Formula(clauses), io.BytesIO()
    xortrans.prove(formula, stream, to="lrat")
    assert objection(formula, rewritten(formula, stream.getvalue())) is None


def test_a_derivation_is_refused():
    writer = LeanWriter(None, Formula(SQUARE))
    writer.add((1,), (1, 2))
    with pytest.raises(xortrans.XortransError, match="only refutations"):
        writer.finish(False)
