"""FRAT-XOR and XLRUP."""

import pytest
from hypothesis import given

import xortrans
from tests.support import data, fuzzing, inputs, judges
from tests.support.chance import chances

FORMATS = ["drat", "lrat", "pb"]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("trim", [True, False])
@pytest.mark.parametrize("kind", ["frat", "xlrup"])
def test_every_kind_of_line_translates(write, kind, trim, format):
    record, cnf = write("a", inputs.RECORDS[kind]), write("f", inputs.CNF)
    assert judges.accepted(record, cnf, to=format, trim=trim).refutation


def test_frat_states_its_own_formula(write):
    xortrans.translate(write("a", inputs.FRAT), "out", write_cnf="plain.cnf")
    assert not xortrans.read_formula("plain.cnf").xors
    assert xortrans.check("plain.cnf", "out").status == "VERIFIED"


def test_xlrup_needs_the_formula(write):
    with pytest.raises(xortrans.XortransError, match="--cnf"):
        xortrans.read_proof(write("a", inputs.XLRUP))


def test_unneeded_lines_are_dropped_while_reading(write):
    padded = inputs.FRAT.replace("a 7 -2 0\n", "a 7 -2 0\na 9 1 4 0\n")
    lines = {step.line for step in xortrans.read_proof(write("a", padded)).steps.values()}
    assert 12 in lines and 13 not in lines


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ("i 8 0 l 6 0\nf 8 0\n", "", "15: .*cut off"),
        ("l 6 0\nf 8 0\n", "l 6", "16: .*cut off"),
        (" l 6 0\nf 8 0\n", "", "16: .*cut off"),
        ("o 3 -5 -3 0", "o 3 -5 3 0", "4: the original clause `-5 3` is not in f"),
        ("o x 3 -5 6", "o x 3 5 6", "7: the original XOR 5 6 = 1 is not in f"),
        ("a x 4 -1 2", "a x 4 1 2", "8: XOR 4 states 1 2 = 1, but its parts sum to 1 2 = 0"),
        ("i 5 1 -2", "i 5 1 2", "9: clause 5 does not follow"),
        ("a 7 -2 0", "a 7 -2 0 l 5 0", "12: uses clause 5, which is deleted"),
        ("i 8 0 l 6", "i 8 0 l 4", "16: uses XOR 4, which is deleted"),
        ("u 6 0", "u 1 0", "14: a clause after `u` is no unit"),
        ("c a proof", "o b 1 1 2 0 k 1 3 0", "1: BNN"),
        ("a 7 -2 0", "i 7 -2 0 b l 1 0", "12: BNN"),
        ("o x 1", "a 9 0\no x 1", "5: the empty clause does not follow"),
    ],
)
def test_an_error_has_file_line_and_cause(write, old, new, error):
    assert old in inputs.FRAT
    with pytest.raises(xortrans.XortransError, match=f"^a:{error}"):
        xortrans.translate(write("a", inputs.FRAT.replace(old, new)), cnf=write("f", inputs.CNF))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("trim", [True, False])
def test_rat_steps_and_the_solvers_variables_do_not_clash_with_ours(write, trim, format):
    pigeons = [(1, 2), (3, 4), (5, 6), (-1, -3), (-1, -5), (-3, -5), (-2, -4), (-2, -6), (-4, -6)]
    formula = xortrans.Formula([*pigeons, (-7, 8)], [xortrans.Xor.of(range(9, 15), 1)])
    lines = [f"o {id} {' '.join(map(str, c))} 0" for id, c in enumerate(formula.clauses, 1)]
    # 15 is the solver's name for 1, and also the first variable that cuts the x line.
    lines += ["a 11 15 -1 0", "a 12 -15 1 0", "d 10 -7 8 0", "a 13 7 0", "a 14 -7 -15 0"]
    lines += ["r 14 24 0", "a 15 -1 0 l 13 24 11 0", "a 16 0"]
    summary = judges.accepted(write("a", "\n".join(lines)), formula, to=format, trim=trim)
    assert summary.refutation and summary.new_variables == 1


@pytest.mark.parametrize("kind", ["frat", "xlrup"])
def test_the_record_as_xp_translates_again(write, kind):
    cnf = write("f", inputs.CNF)
    xortrans.translate(write("a", inputs.RECORDS[kind]), "a.xp", cnf=cnf, to="xp")
    assert judges.accepted("a.xp", cnf, to="lrat", trim=False).refutation


@pytest.mark.parametrize("kind", ["frat", "xlrup"])
@given(chance=chances)
def test_a_damaged_proof_is_refused_or_harmless(kind, chance):
    for _ in range(8):
        fuzzing.damage_is_refused_or_harmless(chance, kind)


@data.needs_data
@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("trim", [True, False])
@pytest.mark.parametrize("record", data.records("public/xlrup/*.x[fl]*"))
def test_the_examples_of_frat_xor_are_accepted(record, trim, format):
    assert judges.accepted(record, data.formula(record.name), to=format, trim=trim).refutation


@data.needs_data
@pytest.mark.parametrize("record", data.records("cryptominisat/*"))
def test_real_proofs_are_accepted_and_short(record):
    formula = xortrans.read_formula(data.formula(record.name))
    proof = xortrans.read_proof(record, formula)
    assert judges.accepted(proof, formula, to="pb").refutation
    # The clausal proofs of these two take minutes to check, so benchmarks/ does that.
    if not record.name.startswith(("hashed-60", "mixed-80")):
        for format in ("drat", "lrat"):
            added = judges.accepted(proof, formula, to=format).added
            assert added <= 2 * xortrans.prove(formula).summary.added
