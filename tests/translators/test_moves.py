"""The moves at the edges of what a script holds, and lengths that compiling must not change."""

import io
import random

import pytest

import xortrans
from tests.support import judges
from xortrans import Formula, Proof, Xor
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover, Variables
from xortrans.writers.lrat import LratWriter


@pytest.mark.parametrize("inputs", [2, 6, 7, 8, 9])
def test_a_wide_xor_is_factored_and_all_of_that_deleted(inputs):
    xor = Xor.of(range(1, inputs + 3), 1)
    formula, stream = Formula(xor.clauses()), io.BytesIO()
    writer = LratWriter(stream, formula.cnf_clauses)
    prover = Prover(writer, Variables(inputs + 2), stop_at_empty=False)
    premise = Piece(*xor, range(1, formula.cnf_clauses + 1), owned=False)
    _, *pieces = prover.factor([premise], xor.variables[:inputs])
    prover.release([*pieces, prover.define(xor.variables[:inputs])])
    assert writer.added == writer.deleted == 2 * 2**inputs + 4
    assert judges.verdict_on(formula, stream.getvalue(), "built-in").status == "DERIVATION"


def random_record(chance):
    variables = chance.randint(6, 40)
    proof, values = Proof(variables), [chance.getrandbits(1) for _ in range(variables + 1)]
    ids = []
    for _ in range(chance.randint(4, 45)):
        own = chance.sample(range(1, variables + 1), chance.choice([1, 2, 3, 3, 3, 3, 4, 5, 6]))
        ids.append(proof.given(Xor.of(own, sum(values[variable] for variable in own))))
    for _ in range(chance.randint(1, 12)):
        row = proof.add(chance.sample(ids, chance.randint(2, len(ids))))
        xor = proof.steps[row].xor
        if chance.random() < 0.3:
            ids.append(row)
        if not xor.variables:
            continue
        for _ in range(chance.choice([1, 1, 2, 6])):
            clause = [variable * chance.choice((1, -1)) for variable in xor.variables]
            clause[0] *= 1 if xor.implies(clause) else -1
            proof.clause(clause, [row])
    return proof


@pytest.mark.parametrize(("seed", "clauses"), [(80, 1373), (103, 579), (116, 992)])
def test_leaves_that_a_rounding_would_change_keep_their_length(seed, clauses):
    record = random_record(random.Random(seed))
    assert xortrans.translate(record, strategy="forms", check=True).added <= clauses
