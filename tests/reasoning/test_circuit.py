"""XORs that a formula has only as gates or as exactly-one constraints."""

import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from pysat.solvers import Minisat22

import xortrans
from benchmarks import netlists
from benchmarks.netlists import Netlist, scrambled
from tests.support import data, judges, random_proofs
from tests.support.chance import chances
from xortrans import Formula, Proof, Xor
from xortrans.reasoning.xors.circuit import Circuit
from xortrans.reasoning.xors.extraction import find_xors
from xortrans.solver.solving import Allowed, solve

FORMATS = ["drat", "lrat", "pb"]


def made(circuit, style, *arguments):
    chance = random.Random(1)
    return scrambled(circuit(Netlist(style, chance), *arguments), chance)


def assert_refuted_by_parity(formula, format="lrat"):
    outcome = solve(formula, Allowed())
    assert outcome.is_minimal and outcome.ending is None
    assert judges.proved(formula, to=format).status == "UNSATISFIABLE"


@settings(max_examples=200)
@given(chances)
def test_every_xor_that_is_found_follows_from_the_formula(chance):
    net = Netlist("any", chance)
    signals = net.inputs(chance.randint(3, 7))
    random_proofs.random_gates(chance, net, signals, chance.randint(1, 12))
    net.exactly_one(net.inputs(chance.randint(3, 6)), chance.choice(netlists.EXACTLY_ONES))
    for _ in range(chance.randint(0, 3)):
        place = chance.randrange(len(net.clauses))
        first, *rest = net.clauses[place]
        net.clauses[place] = (chance.choice((-first, chance.choice(signals))), *rest)
    formula = scrambled(Formula(net.clauses), chance)
    with Minisat22(bootstrap_with=map(list, formula)) as solver:
        for xor in Circuit(formula).xors:
            assert not any(solver.solve([-x for x in clause]) for clause in xor.clauses())


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("style", [*netlists.STYLES, "any"])
def test_a_parity_miter_needs_no_search(style, format):
    assert_refuted_by_parity(made(netlists.parity, style, 30), format)


@pytest.mark.parametrize("kind", netlists.ADDERS)
def test_the_sum_of_a_full_adder_is_found(kind):
    assert_refuted_by_parity(made(netlists.counters, "and", 21, kind))


@pytest.mark.long
@pytest.mark.parametrize(
    ("circuit", "size"),
    [(netlists.crc, 24), (netlists.mix_columns, 1), (netlists.field_multiplier, 8)],
)
def test_and_gates_take_a_small_multiple_of_the_clauses_of_xor_gates(circuit, size):
    few, many = (judges.proved(made(circuit, s, size), to="lrat").summary for s in ("xor", "and"))
    assert many.added <= 2.5 * few.added


def test_a_miter_of_circuits_that_differ_has_a_model():
    net = Netlist("any", random.Random(1))
    bits = net.inputs(40)
    assert judges.proved(net.miter([net.sum(bits)], [net.sum(bits[1:])])).model


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("encoding", netlists.EXACTLY_ONES)
def test_an_odd_graph_has_no_matching_by_parity(encoding, format):
    assert_refuted_by_parity(made(netlists.matching, "xor", 11, encoding), format)


def test_an_even_graph_has_a_matching():
    assert judges.proved(made(netlists.matching, "xor", 12)).model


@data.needs_data
def test_matching_17_is_a_parity_argument():
    assert_refuted_by_parity(xortrans.read_formula(data.formula("matching-17")))


@pytest.mark.parametrize("width", [24, 26, 200])
def test_the_encoding_of_a_wide_exactly_one_is_never_enumerated(width):
    literals = range(1, width + 1)
    formula = Formula([literals, *[(-a, -b) for a, b in combinations(literals, 2)]])
    assert find_xors(formula) == []
    assert Circuit(formula).xors == [Xor.of(literals, 1)]
    assert sum(x > 0 for x in xortrans.prove(formula, timeout=60).model) == 1


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("style", netlists.STYLES)
def test_gates_and_exactly_ones_prove_the_premises_of_a_record(style, format):
    net = Netlist(style, random.Random(1))
    a, b, *others = net.inputs(7)
    out = net.xor(a, b)
    net.exactly_one([a, b, *others])
    proof = Proof(net.top)
    premises = Xor.of([a, b, out], 0), Xor.of([a, b, *others], 1)
    proof.keep([proof.add(map(proof.given, premises))])
    assert judges.accepted(proof, Formula(net.clauses), to=format).added
