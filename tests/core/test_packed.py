import io
import pickle

import pytest
from hypothesis import assume, given

import xortrans
from tests.support import inputs, random_proofs
from tests.support.chance import chances
from xortrans import formula as formulas
from xortrans.api.inputs import load
from xortrans.packed import PackedClauses


def test_packed_clauses_read_like_their_list():
    clauses = [(1, -2), (), (2**31 - 1, -5000, 3)]
    packed = pickle.loads(pickle.dumps(PackedClauses(clauses)))
    assert (list(packed), len(packed), packed[-1], () in packed) == (clauses, 3, clauses[2], True)
    with pytest.raises(IndexError):
        packed[3]


def translation(record, cnf):
    stream = io.BytesIO()
    xortrans.translate(record, stream, cnf=cnf, to="lrat", check=True, checker="built-in")
    return stream.getvalue()


@given(chance=chances)
def test_packing_changes_no_translation(write, chance):
    proof = random_proofs.random_proof(chance)
    formula = random_proofs.disguised(chance, random_proofs.premises_of(proof), proof.variables)
    # In the saved CNF, the variables that cut a wide XOR would be taken, and no longer step aside.
    assume(formula.cnf_variables == formula.variables or not proof.new_variables)
    xortrans.translate(proof, cnf=formula, write_cnf="f.cnf")
    usual = translation(proof, "f.cnf")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(formulas, "PACKED_FROM", 0)
        assert isinstance(load(proof, "f.cnf", 3, True)[1].clauses, PackedClauses)
        assert translation(proof, "f.cnf") == usual


@pytest.mark.parametrize("kind", ["frat", "xlrup"])
def test_only_a_formula_of_our_own_is_packed(write, monkeypatch, kind):
    record, cnf = write("a", inputs.RECORDS[kind]), write("f", inputs.CNF)
    monkeypatch.setattr(formulas, "PACKED_FROM", 0)
    formula = xortrans.read_formula(cnf)
    assert translation(record, cnf) == translation(record, formula)
    assert isinstance(formula.clauses, list)
