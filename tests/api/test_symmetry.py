import io
import random
from itertools import combinations

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks.symmetry import clique_colouring, ramsey, random_clauses, shuffled
from tests.support import judges, symmetric
from tests.support.chance import chances
from tests.support.commands import assert_one_error, invoke
from xortrans import Formula, Xor
from xortrans.reasoning.symmetry import automorphisms

pytest.importorskip("igraph", reason="igraph is not installed")


def proved(formula, **more):
    stream = io.BytesIO()
    return xortrans.prove(formula, stream, to="pb", symmetry=True, **more), stream.getvalue()


def formula_agrees_with_brute_force(chance):
    formula = symmetric.formula(chance, chance.randint(4, 20))
    answer = judges.proved(formula, to="pb", symmetry=True)
    assert answer.status == ("SATISFIABLE" if symmetric.has_model(formula) else "UNSATISFIABLE")
    assert answer.model is None or len(answer.model) == formula.variables


def problem_agrees_with_brute_force(chance):
    problem = symmetric.problem(chance)
    solutions = [
        true
        for true in symmetric.assignments(problem.variables)
        if all(inequality.holds(true) for inequality in problem.inequalities)
    ]
    answer, data = proved(problem)
    expected = "satisfiable" if solutions else "unsatisfiable"
    if solutions and problem.objective:
        assert answer.objective == min(map(problem.objective.value, solutions))
        expected = f"{answer.objective} <= objective <= {answer.objective}"
    assert symmetric.conclusion(problem, data) == expected
    assert {x for x in answer.model if x > 0} in solutions if solutions else not answer.model


PROPERTIES = [formula_agrees_with_brute_force, problem_agrees_with_brute_force]


@pytest.mark.parametrize("holds", PROPERTIES)
@settings(max_examples=6)
@given(chances)
def test_answers_are_right(holds, chance):
    holds(chance)


@pytest.mark.long
@pytest.mark.parametrize("holds", PROPERTIES)
def test_many_answers_are_right(holds):
    for seed in range(80):
        holds(random.Random(seed))


@pytest.mark.parametrize("clauses", [ramsey(3, 4, 9), clique_colouring(5, 4, 3)])
def test_a_shuffled_formula_is_refuted_with_dominance(clauses):
    formula = Formula(shuffled(clauses, random.Random(1)))
    answer, data = proved(formula)
    assert b"\ndom " in data and answer.summary.bytes == len(data)
    assert symmetric.conclusion(formula, data) == "unsatisfiable"


@pytest.mark.long
@pytest.mark.parametrize(
    "clauses", [ramsey(3, 5, 14), ramsey(4, 4, 18), clique_colouring(12, 7, 6)]
)
def test_formulas_out_of_a_plain_searchs_reach(clauses):
    answer, _ = proved(Formula(shuffled(clauses, random.Random(2))), check=True, timeout=200)
    assert answer.status == "UNSATISFIABLE" and answer.summary.checker


def test_a_wide_xor_keeps_its_symmetry_and_the_saved_cnf_is_the_formula(write):
    formula = Formula(ramsey(3, 3, 6), [Xor.of(range(1, 16), 1)])
    answer, data = proved(formula, write_cnf="plain.cnf", check=True)
    assert answer.summary.checker and data.count(b"\ndom ") >= 15
    assert list(xortrans.read_formula("plain.cnf")) == list(formula)
    assert xortrans.check("plain.cnf", write("a.pbp", data), refutation=True)


def test_an_objective_a_parity_and_counting_share_one_proof(write):
    """Each of two groups of nine may leave one out, but the first must keep an odd number."""
    groups = range(1, 10), range(10, 19)
    lines = [f"min: {' '.join(f'+1 x{v}' for v in range(1, 19))} ;"]
    lines += [f"+1 x{a} +1 x{b} >= 1 ;" for group in groups for a, b in combinations(group, 2)]
    lines += [f"{' '.join(f'+1 x{v}' for v in groups[0])} -2 x19 -4 x20 -8 x21 = 1 ;", ""]
    answer, data = proved(write("a.opb", "\n".join(lines)), check=True)
    assert (answer.status, answer.objective) == ("OPTIMUM FOUND", 17) and answer.summary.checker
    assert b"\ndom " in data


def test_names_of_an_opb_file_may_be_those_of_the_order(write):
    names = ["u1", "v1", "w1", "u2", "v2"]
    pairs = [f"+1 {a} +1 {b} >= 1 ;" for a, b in zip(names, names[1:] + names[:1])]
    write("a.opb", "\n".join([f"min: +1 {' +1 '.join(names)} ;", *pairs, ""]))
    result = invoke("prove", "a.opb", "--symmetry", "-o", "a.pbp", "--check")
    assert result.exit_code == 30 and "o 3\n" in result.stdout


@pytest.mark.parametrize(
    "formula",
    [
        Formula(random_clauses(30, random.Random(0)) + random_clauses(30, random.Random(1))),
        Formula([], [Xor.of([v, v % 5 + 1], 1) for v in range(1, 6)]),
    ],
    ids=["no symmetry", "parity"],
)
def test_the_proof_is_the_usual_one_where_nothing_is_gained(formula):
    usual = io.BytesIO()
    assert xortrans.prove(formula, usual, to="pb").status == "UNSATISFIABLE"
    assert proved(formula)[1] == usual.getvalue()


def test_the_search_goes_on_if_bliss_takes_too_long(monkeypatch, caplog):
    monkeypatch.setattr("xortrans.budgets.AUTOMORPHISM_SECONDS", 0)
    answer, data = proved(Formula(ramsey(3, 3, 6)))
    assert answer.status == "UNSATISFIABLE" and b"dom" not in data
    assert "ran out of time, so none is used" in caplog.text


def test_a_timeout_leaves_no_file(write, tmp_path):
    answer = xortrans.prove(Formula(ramsey(4, 4, 17)), "a", to="pb", symmetry=True, timeout=0.05)
    assert answer.status == "UNKNOWN" and not list(tmp_path.iterdir())


def test_what_is_missing_is_named(write, monkeypatch):
    write("a.cnf", "p cnf 1 1\n1 0\n")
    result = invoke("prove", "a.cnf", "--symmetry")
    assert result.exit_code and "--to pb" in result.stderr
    monkeypatch.setattr(automorphisms, "find_spec", lambda _: None)
    assert_one_error(invoke("prove", "a.cnf", "--symmetry", "--to", "pb"), "xortrans[symmetry]")
