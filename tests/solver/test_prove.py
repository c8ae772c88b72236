import io
import logging
import math

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks import generators
from tests.support import data, inputs, judges, properties, random_proofs
from tests.support.chance import chances
from tests.support.formulas import pigeons
from xortrans import Formula, Xor
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.reasoning.xors.gauss import Echelon, small_contradiction
from xortrans.solver import elimination, solving
from xortrans.xor import total

FORMATS = ["drat", "lrat", "pb"]
#: Each example starts a process or two, so only one format is quick.
SEARCHED_FORMATS = ["lrat", *[pytest.param(f, marks=pytest.mark.long) for f in ("drat", "pb")]]


@pytest.mark.parametrize("format", SEARCHED_FORMATS)
@pytest.mark.parametrize("has_propagator", [True, data.case(False, is_long=True)])
@given(chance=chances)
def test_the_answer_agrees_with_a_plain_solver(format, has_propagator, chance):
    with pytest.MonkeyPatch.context() as patch:
        # The plain search would win every race over formulas this small.
        patch.setattr("xortrans.solver.searches.race", lambda *searches: searches[has_propagator])
        properties.answer_agrees_with_a_plain_solver(chance, {"to": format}, format == "pb")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("", "SATISFIABLE"),
        ("p cnf 3 0", "SATISFIABLE"),
        ("p cnf 1 2\n1 0\n0", "UNSATISFIABLE"),
        ("x 0", "UNSATISFIABLE"),
        ("x 1 1 0", "UNSATISFIABLE"),
        ("x 1 -1 0", "SATISFIABLE"),
        ("1 2 3 0\n-1 2 0\n-2 3 0", "SATISFIABLE"),
        ("1 2 0\n-1 3 0\n-2 3 0\n-3 4 0\n-3 -4 0", "UNSATISFIABLE"),
        ("x1 2 3 4 5 6 7 0\nx-1 2 3 4 5 6 7 0", "UNSATISFIABLE"),
        ("2000000000 1 0\n-1 0", "SATISFIABLE"),
    ],
)
def test_corner_cases(write, text, status, format):
    assert judges.proved(write("f", text), to=format).status == status


@given(chances)
def test_xors_are_found_among_shuffled_and_subsuming_clauses(chance):
    xor = Xor.of(chance.sample(range(1, 12), chance.randint(3, 6)), chance.randint(0, 1))
    kept, shortened, *clauses = chance.sample(list(xor.clauses()), 2 ** (len(xor.variables) - 1))
    clauses += [kept, shortened[1:], (1, 5, -12)]
    assert xor in find_xors(Formula(chance.sample(clause, len(clause)) for clause in clauses))
    assert xor not in find_xors(Formula(clause for clause in xor.clauses() if clause != kept))


@given(chances)
def test_elimination_finds_a_subset_that_sums_to_a_contradiction(chance):
    xors, _ = random_proofs.random_contradiction(chance)
    assert total(xors[index] for index in small_contradiction(xors)) == Xor((), 1)
    assert small_contradiction([Xor(xor.variables, 0) for xor in xors]) is None


def test_a_small_contradiction_is_preferred():
    large, small = generators.regular_tseitin(40, 3, 1), generators.regular_tseitin(4, 3, 1)
    moved = [Xor.of([v + 100 for v in xor.variables], xor.parity) for xor in small]
    assert small_contradiction(large + moved) == [40, 41, 42, 43]


def test_time_running_out_gives_unknown_and_no_file(write, tmp_path):
    assert xortrans.prove(pigeons(14), "out", timeout=0.05).status == "UNKNOWN"
    assert not list(tmp_path.iterdir())


def test_a_large_easy_formula_is_not_searched_for_xors(monkeypatch):
    monkeypatch.setattr("xortrans.solver.race.FREE_BYTES", 0)
    monkeypatch.setattr(solving, "EASY_SECONDS", float("inf"))
    monkeypatch.setattr(elimination, "find_xors", lambda _: pytest.fail("it looked for XORs"))
    chain = Formula([(1,), *[(-v, v + 1) for v in range(1, 3000)], (-3000,)])
    assert judges.proved(chain, to="lrat").status == "UNSATISFIABLE"


def test_a_formula_that_only_looks_like_yosys_is_still_eliminated(caplog, monkeypatch):
    monkeypatch.setattr(solving, "QUICK_BYTES", -math.inf)
    padding = [(v,) for v in range(1001, 1100)] + [(v, v + 1) for v in range(2001, 3000)]
    with caplog.at_level(logging.INFO, "xortrans"):
        xortrans.prove(Formula([*pigeons(5), *padding]))
    assert "left to the simplifier" in caplog.text
    assert "XORs spelt out" in caplog.text


def test_a_wrong_model_is_never_returned(monkeypatch):
    monkeypatch.setattr(Echelon, "solution", lambda *_: set())
    with pytest.raises(AssertionError, match="falsifies"):
        xortrans.prove(Formula([(1, 2, 3)]))


def test_the_record_of_a_search_translates_again(write):
    assert xortrans.prove(pigeons(4), "record.xp", to="xp").summary.format == "xp"
    assert judges.accepted("record.xp", pigeons(4), to="lrat").refutation


@pytest.mark.parametrize("format", SEARCHED_FORMATS)
@settings(max_examples=25)
@given(chance=chances)
def test_finish_continues_a_derivation(format, chance):
    proof = random_proofs.random_proof(chance)
    top = proof.variables
    hard = [[x + 20 if x > 0 else x - 20 for x in clause] for clause in pigeons(3)]
    if any(step.rule.value == "def" for step in proof.steps.values()):
        hard = [[x, y] for x in (1, -1) for y in (top, -top)]
    formula = Formula(hard, random_proofs.premises_of(proof), top)
    options = {"to": format, "finish": True, "trim": chance.random() < 0.5}
    assert judges.accepted(proof, formula, outside=format == "pb", **options).refutation


def test_finish_says_when_there_is_a_model():
    with pytest.raises(xortrans.XortransError, match="it is satisfiable"):
        xortrans.translate(inputs.SAMPLES / "reason.xp", finish=True)


@data.needs_data
@pytest.mark.parametrize("format", FORMATS)
def test_finish_refutes_urquhart(format):
    record = data.DATA / "coprocessor" / "Urquhart-s5-b1.shuffled.log"
    assert judges.accepted(record, data.formula(record.name), to=format, finish=True).refutation


@data.needs_data
@pytest.mark.parametrize(
    ("name", "format", "status"),
    [
        ("planted-40", "drat", "SATISFIABLE"),
        ("mdp-28-10-sat", "drat", "SATISFIABLE"),
        data.case("mixed-80", "drat", "UNSATISFIABLE", is_long=True),
        ("mixed-80", "lrat", "UNSATISFIABLE"),
        data.case("hashed-60", "pb", "UNSATISFIABLE", is_long=True),
    ],
)
def test_formulas_that_parity_does_not_decide(name, format, status):
    assert judges.proved(data.formula(name), to=format).status == status


def test_a_stream_gets_nothing_for_a_model():
    stream = io.BytesIO()
    assert xortrans.prove(Formula([(1,)]), stream, to="pb").model == (1,)
    assert not stream.getvalue()
