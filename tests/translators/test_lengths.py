"""What each strategy promises beyond a valid proof."""

import gc
import math
import sys

import pytest

import xortrans
from benchmarks import generators, papers, tbuddy
from tests.support import data, judges, properties
from tests.support.inputs import SAMPLES
from xortrans import Formula, Proof, Xor
from xortrans.translators.moves.piece import Piece


@data.needs_data
@pytest.mark.parametrize(
    "name", [data.case(name, is_long=n > 100_000) for name, n in tbuddy.RECORDED_CLAUSES.items()]
)
def test_prove_takes_a_tenth_of_tbuddys_clauses(name):
    added = judges.proved(data.formula(name), to="lrat", outside=False).summary.added
    assert added <= tbuddy.RECORDED_CLAUSES[name] / 10


@pytest.mark.parametrize("strategy", ["cycle", data.case("sort", is_long=True)])
@pytest.mark.parametrize("family", generators.families(60, 2))
def test_generated_formulas_are_refuted_with_and_without_new_variables(family, strategy):
    formula = generators.encoded(generators.families(60, 2)[family])
    assert judges.proved(formula, strategy=strategy).status == "UNSATISFIABLE"
    assert (
        judges.proved(formula, strategy=strategy, no_new_variables=True).summary.new_variables == 0
    )


@pytest.mark.parametrize("strategy", ["cycle", "sort"])
def test_a_formula_in_which_every_variable_is_in_four_xors_needs_no_new_one(strategy):
    xors = [[v % 45 + 1 for v in (i, i + 1, i + 7)] for i in range(45)]
    xors += [[i + 1, i + 16, i + 31] for i in range(15)]
    proof = Proof(45)
    proof.add([proof.given(Xor.of(xor, int(not place))) for place, xor in enumerate(xors)])
    summary = judges.accepted(proof, strategy=strategy, no_new_variables=True, trim=False)
    assert summary.new_variables == 0 and summary.added < 10_000


@data.needs_data
@pytest.mark.parametrize("size", [50, data.case(1000, is_long=True)])
def test_sort_in_place_is_shorter_than_its_authors_tool(size):
    cnf = data.formula(f"chew-heule-{size:04}")
    summary = judges.proved(cnf, outside=size < 100, strategy="sort", no_new_variables=True).summary
    assert summary.added <= papers.SORT_LENGTHS[size] and summary.new_variables == 0


@pytest.mark.long
def test_sort_grows_as_n_log_n():
    def scaled(n):
        formula = generators.encoded(generators.parity(n, 1))
        summary = xortrans.prove(formula, strategy="sort", no_new_variables=True).summary
        return summary.added / (n * math.log2(n))

    assert scaled(1600) < 1.3 * scaled(200)


@pytest.mark.parametrize("strategy", ["split", "bdd", "sort"])
def test_no_new_vars_says_why_it_cannot_be_met(strategy):
    proof = Proof(12)
    proof.add([proof.given(Xor.of([*range(1, 9), last], 0)) for last in (9, 10)])
    with pytest.raises(xortrans.XortransError, match=r"--no-new-vars cannot be met.*refutation"):
        xortrans.translate(proof, strategy=strategy, no_new_variables=True)
    assert judges.accepted(proof, no_new_variables=True).new_variables == 0


def test_no_new_vars_refuses_a_definition():
    with pytest.raises(xortrans.XortransError, match=r"definition\.xp: .*line 6 .*variable 4"):
        xortrans.translate(SAMPLES / "definition.xp", no_new_variables=True, trim=False)


@data.needs_data
@pytest.mark.parametrize("name", papers.PB_SIZES)
def test_pb_is_at_most_three_fifths_of_the_papers(name):
    summary = judges.proved(data.formula(f"Urquhart-s5-{name}.shuffled"), to="pb").summary
    assert summary.bytes <= 0.6 * 1024 * papers.PB_SIZES[name]


def test_a_wide_premise_costs_pb_about_its_own_clauses():
    formula = generators.encoded([Xor.of(range(1, 10), parity) for parity in (0, 1)])
    assert judges.proved(formula, to="pb").summary.added <= 1.1 * formula.cnf_clauses


def test_bdd_shares_the_nodes_that_exist():
    def new_variables(copies):
        proof = Proof(6)
        proof.keep([proof.given(Xor.of(range(1, 7), 0)) for _ in range(copies)])
        return judges.accepted(proof, strategy="bdd", to="lrat").new_variables

    assert new_variables(1) == 5 and new_variables(3) <= 15


@pytest.mark.parametrize("strategy", [*properties.CLAUSAL, "pb"])
def test_depth_meets_no_recursion_limit(tmp_path, strategy):
    xors = generators.chain(2 * sys.getrecursionlimit())
    path = generators.write_running_sum(xors, tmp_path / "chain.xp")
    format = "pb" if strategy == "pb" else "lrat"
    assert judges.accepted(path, outside=False, strategy=strategy, to=format).refutation


@pytest.mark.parametrize("strategy", [data.case("sort", is_long=True), "cycle", "pb"])
def test_width_meets_no_recursion_limit(strategy):
    variables = range(1, sys.getrecursionlimit() + 200)
    formula = Formula([], [Xor.of(variables, parity) for parity in (0, 1)])
    proof = Proof(formula.variables)
    proof.add(map(proof.given, formula.xors))
    format = "pb" if strategy == "pb" else "lrat"
    assert judges.accepted(proof, formula, strategy=strategy, to=format).refutation


def test_wide_x_lines_need_no_variable_beyond_their_plain_cnf():
    formula = Formula([], generators.regular_tseitin(12, 7, seed=1))
    assert judges.proved(formula, no_new_variables=True).summary.new_variables == 0


def test_a_written_plan_does_not_wait_for_the_garbage_collector():
    gc.collect()
    gc.disable()
    try:
        xortrans.translate(SAMPLES / "torus.xp", strategy="cycle")
        pieces = [thing for thing in gc.get_objects() if isinstance(thing, Piece)]
    finally:
        gc.enable()
    assert len(pieces) < 5


def test_the_highest_variable_leaves_room_for_the_names_of_reused_ones():
    xors = generators.regular_tseitin(14, 3, seed=1)
    shift = 2**31 - 1 - max(variable for xor in xors for variable in xor.variables)
    moved = [Xor(tuple(v + shift for v in xor.variables), xor.parity) for xor in xors]
    low, high = (xortrans.prove(Formula([], own), no_new_variables=True) for own in (xors, moved))
    assert high.summary.refutation and high.summary.new_variables == 0
    assert high.summary.added <= 2 * low.summary.added
