import random

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks import netlists
from tests.support import blasting, judges
from tests.support.chance import chances
from xortrans import Formula, Proof, Xor
from xortrans.xor import total


def wired_sum(chance, width):
    """As Yosys writes it, with the variables that the sum is of, and its output."""
    net = netlists.Netlist("and", chance)
    inputs = net.inputs(width)
    out = inputs[0]
    for x in inputs[1:]:
        driver, out = net.xor(out, x), net.new()
        net.clauses.append((-net.xor(out, driver),))
    return Formula(net.clauses), Xor.of([*inputs, out], 0)


def record_of(formula, xor):
    proof = Proof(formula.variables)
    proof.clause(next(xor.clauses()), [proof.given(xor)])
    return proof


@pytest.mark.parametrize("format", ["lrat", "drat", "pb"])
def test_a_premise_may_lie_behind_wires(format):
    formula, xor = wired_sum(random.Random(0), 20)
    assert judges.accepted(record_of(formula, xor), formula, to=format).added
    with pytest.raises(xortrans.XortransError, match="does not follow"):
        xortrans.translate(record_of(formula, Xor(xor.variables, xor.parity ^ 1)), cnf=formula)


@settings(max_examples=10)
@given(chances)
def test_or_be_a_sum_of_counters(chance):
    xors = [Xor.of(range(start, start + 4), chance.randint(0, 1)) for start in range(1, 30, 3)]
    formula = blasting.counted(xors, chance, is_scrambled=False)
    record = record_of(formula, total(xors))
    assert judges.accepted(record, formula, outside=False, to="lrat").added
