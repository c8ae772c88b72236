import io
import itertools
import random

import pytest
from hypothesis import given, settings
from pysat.solvers import Minisat22

import xortrans
from benchmarks import generators, netlists
from tests.support import blasting, data, judges
from tests.support.chance import chances
from xortrans import Formula, Proof
from xortrans.api.output import Settings
from xortrans.api.refuting import write_refutation
from xortrans.reasoning.simplifying.journal import Journal, Refutation
from xortrans.reasoning.simplifying.node import ALL, COLUMNS, Node, cover
from xortrans.reasoning.simplifying.simplifier import Simplifier
from xortrans.solver.outcome import checked_model
from xortrans.solver.simplified import Simplified


def model_of(clauses):
    with Minisat22(bootstrap_with=map(list, clauses)) as solver:
        return {x for x in solver.get_model() if x > 0} if solver.solve() else None


def assert_refuted(formula, format="lrat", outside=False):
    outcome = Simplified(formula, Proof(formula.variables), lambda _: None, []).outcome
    assert outcome
    stream = io.BytesIO()
    summary = write_refutation(outcome, formula, stream, Settings(to=format), None)
    assert summary.refutation
    judges.assert_accepted(formula, stream.getvalue(), summary, outside)
    return summary


def assert_keeps_the_answer(formula):
    simplifier = Simplifier(formula, formula.variables, lambda _: None)
    try:
        simplifier.run()
    except Refutation:
        assert_refuted(formula)
        return
    true = model_of(clause for clause, _ in simplifier.clauses())
    if true is None:
        assert model_of(formula) is None
    else:
        assert checked_model(formula, simplifier.completed(true))


@pytest.mark.parametrize("style", blasting.STYLES)
@settings(max_examples=25)
@given(chance=chances)
def test_a_simplified_miter_has_the_same_answer(style, chance):
    circuit, pairs = blasting.random_miter(chance, is_faulty=chance.random() < 0.5)
    assert_keeps_the_answer(blasting.blasted(circuit, pairs, style, chance))


@settings(max_examples=150)
@given(chances)
def test_so_has_a_circuit_with_any_clauses_added_or_lost(chance):
    circuit, pairs = blasting.random_miter(chance, is_faulty=True)
    formula = blasting.blasted(circuit, pairs, chance.choice(blasting.STYLES), chance)
    literals = [x for v in range(1, formula.variables + 1) for x in (v, -v)]
    kept = chance.sample(formula.clauses, len(formula.clauses))[chance.randint(0, 2) :]
    added = [chance.choices(literals, k=chance.randint(1, 3)) for _ in range(chance.randint(0, 5))]
    assert_keeps_the_answer(Formula([*kept, *added]))


@pytest.mark.parametrize("style", ["lean", "yosys"])
@pytest.mark.parametrize("format", ["lrat", "drat", "pb"])
@pytest.mark.parametrize("seed", range(3))
def test_quadratic_circuits_are_refuted_without_a_search(style, format, seed):
    # About one such circuit in a hundred is left to the search, so the seeds are fixed.
    chance = random.Random(seed)
    formula = blasting.blasted(*blasting.random_miter(chance, inputs=12), style, chance)
    assert_refuted(formula, format, outside=True)


@settings(max_examples=10)
@given(chances)
def test_xors_that_are_written_as_counters_are_found(chance):
    assert_refuted(
        blasting.counted(generators.regular_tseitin(12, 4, chance.randrange(99)), chance)
    )


@settings(max_examples=3)
@given(chances)
def test_a_collision_of_a_dense_linear_hash_needs_no_search(chance):
    net = netlists.Netlist("and", chance)
    a, b = net.inputs(40), net.inputs(40)
    for _ in range(25):
        bits = chance.sample(range(40), 20)
        net.clauses.append((-net.xor(*[net.sum([w[i] for i in bits]) for w in (a, b)]),))
    net.miter(a, b)
    formula = Formula(net.clauses)
    model = set(Simplified(formula, Proof(formula.variables), lambda _: None, []).outcome.model)
    assert all(map(model.intersection, formula.clauses))


def test_the_search_gets_a_clean_copy_of_a_clause_that_repeats_a_literal():
    journal = Journal(Formula([(1, 1, 2)]), 2)
    [id] = journal.derive([(1, 2)], [1])
    [step], references = journal.steps([id], itertools.count(1))
    assert (step.clause, references[id]) == ((1, 2), step.id)


@given(chances)
def test_a_cover_has_the_table_that_it_was_made_from(chance):
    table = chance.getrandbits(256) & chance.getrandbits(256)
    variables = tuple(range(1, 9))
    node = Node("cover", 9, variables, (), tuple(cover(table, variables)))
    assert node.value(dict(zip(variables, COLUMNS))) == table & ALL


@pytest.mark.long
@pytest.mark.parametrize("format", ["drat", "lrat", "pb"])
@settings(max_examples=15)
@given(chance=chances)
def test_prove_agrees_with_a_plain_solver_on_any_encoding(format, chance):
    circuit, pairs = blasting.random_miter(chance, chance.random() < 0.3, inputs=10)
    formula = blasting.blasted(circuit, pairs, chance.choice(blasting.STYLES), chance)
    is_satisfiable = model_of(formula) is not None
    assert (judges.proved(formula, to=format).status == "SATISFIABLE") == is_satisfiable


@data.needs_data
@pytest.mark.parametrize(
    "name",
    [
        "lean/clmul-comm-8",
        "lean/gf256-comm",
        "lean/sigma-32",
        "lean/xorshift-32",
        *[
            data.case(name, is_long=True)
            for name in ("lean/crc-linear-8", "lean/gf256-assoc", "hardware/crc-16.yosys")
        ],
    ],
)
def test_what_lean_and_yosys_write_needs_no_search(name):
    assert_refuted(xortrans.read_formula(data.DATA / f"{name}.cnf.xz"), outside=True)


@data.needs_data
def test_a_linear_law_is_proved_without_a_new_variable():
    formula = xortrans.read_formula(data.DATA / "lean" / "gray-32.cnf.xz")
    assert assert_refuted(formula).new_variables == 0


@data.needs_data
@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("hardware/hamming-64.abc.cnf.xz", "lrat"),
        ("reports/counter-parity.cnf", "drat"),
        data.case("hardware/secded-detect.opt.cnf.xz", "pb", is_long=True),
        data.case("hardware/secded-correct.yosys.cnf.xz", "drat", is_long=True),
    ],
)
def test_the_search_continues_a_simplified_formula(name, format):
    assert judges.proved(data.DATA / name, to=format, timeout=100).status == "UNSATISFIABLE"


@data.needs_data
def test_the_record_of_a_simplified_formula_translates_again(write):
    formula = data.DATA / "lean" / "gf256-comm.cnf.xz"
    xortrans.prove(formula, "record.xp", to="xp")
    assert judges.accepted("record.xp", formula, to="lrat").refutation
