import copy
import io
import pickle
from dataclasses import astuple

import pytest
from hypothesis import given

import xortrans
from tests.support import judges, random_proofs
from tests.support.chance import chances
from xortrans import Proof, Xor
from xortrans.step import Rule, Step
from xortrans.table import StepTable
from xortrans.vector import SparseVector

#: Around the limits of shared objects, of codes and of C's integers.
SIZES = [1, 300, 4095, 4096, 10**6, 2**30 - 3, 2**30, 2**31, 2**63, 10**30]


def random_steps(chance):
    ids = list({chance.choice(SIZES) + chance.randrange(4): None for _ in range(12)})
    for place, id in enumerate(ids):
        literals = [chance.choice((-1, 1)) * chance.choice(SIZES[:7]) for _ in range(3)]
        by = tuple(chance.sample(ids[:place], min(place, 2)))
        first = chance.choice(SIZES)
        hints = chance.choice([None, [], [-first, *by], range(-first, -2 * first, -1)])
        resolvents = chance.choice([None, {-first: None}])
        xor = Xor.of(literals, chance.getrandbits(1))
        yield Step(id, chance.choice([*Rule]), xor, tuple(literals), by, first, hints, resolvents)


def fields(steps):
    return [astuple(step) for step in steps]


@given(chance=chances)
def test_steps_come_back_as_they_went_in(chance):
    steps = list(random_steps(chance))
    table = StepTable(steps)
    own = table.derived(shares_rows=False)
    own.take_all(table)
    for other in (table, own, pickle.loads(pickle.dumps(table)), copy.deepcopy(table)):
        assert fields(other) == fields(steps)
        assert other.last_id() == max(step.id for step in steps)
        assert [other.place(step.id) for step in steps] == list(range(len(steps)))
        assert other.place(2**40) == other.place(17) == other.place(0) == -1
    assert fields([table[-1], *table[:2]]) == fields([steps[-1], *steps[:2]])
    assert fields(table.having(Rule.RUP)) == fields(s for s in steps if s.rule is Rule.RUP)


@given(chance=chances)
def test_trimming_keeps_the_ancestors_in_the_graph(chance):
    import networkx as nx

    proof = random_proofs.random_proof(chance)
    goal = chance.choice(list(proof.steps))
    kept = {step.id for step in proof.table.trimmed([goal])}
    assert kept == {goal, *nx.ancestors(proof.graph, goal)}


@given(chance=chances)
def test_a_sparse_vector_is_a_dict(chance):
    vector, known = SparseVector(0), {}
    for number in range(1, 400):
        key = chance.choice((chance.randrange(4000), 2**31 - 1 - chance.randrange(3)))
        assert vector.get(key) == known.get(key, 0)
        known[key] = number
        vector.put(key, number)


def test_the_steps_of_a_proof_read_like_a_dict():
    proof = Proof(2)
    steps = proof.steps
    proof.add([proof.given(Xor.of([1, 2], 0), id=9), proof.given(Xor.of([2], 1), id=4)])
    assert (list(steps), list(reversed(steps)), len(steps)) == ([9, 4, 10], [10, 4, 9], 3)
    assert [step.by for step in reversed(steps.values())] == [(9, 4), (), ()]
    assert {id: step.id for id, step in steps.items()} == {9: 9, 4: 4, 10: 10}
    assert next(reversed(steps.items())) == (10, steps[10]) and steps == steps.copy()
    assert steps[4] in {steps[4]} and steps[4] != steps[9]
    assert 4 in steps and "4" not in steps and steps.get(5) is None
    with pytest.raises(KeyError):
        steps[-1]


def test_translating_leaves_the_proof_as_it_was():
    proof = Proof(3)
    rows = [proof.given(Xor.of(literals, 0)) for literals in ([1, 2], [2, 3])]
    proof.clause([1, -3], rows)
    before = fields(proof.steps.values())
    xortrans.translate(proof, io.BytesIO())
    assert fields(proof.steps.values()) == before
    assert proof.add(rows) == 4


def test_ids_of_eighteen_digits_translate(write):
    big = 10**18 - 9
    text = f"p xp 2\n{big} given 1 2 = 0\n5 given 2 = 0\n{big + 1} clause -1 by 5 {big}\n"
    assert judges.accepted(write("a.xp", text), outside=False, to="lrat").added == 1


def test_so_does_a_premise_that_rests_on_such_a_step():
    proof = Proof(3)
    unit = proof.rup([1], id=10**18)
    proof.add([proof.given(Xor.of([1], 1), [unit]), proof.given(Xor.of([1], 0))])
    formula = xortrans.Formula([(1, 2), (1, -2), (-1, 3), (-1, -3)])
    assert judges.accepted(proof, formula, outside=False, to="lrat").refutation
