"""VeriPB's integers wrap. No false proof may gain by that, and no true one lose."""

import random
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xortrans
from tests.support import data, forgeries
from xortrans.api.checking import confirm
from xortrans.api.inputs import read_problem
from xortrans.checkers import Failure, pb, veripb_guards
from xortrans.checkers.magnitudes import Ledger

needs_veripb = pytest.mark.skipif(not shutil.which("veripb"), reason="veripb is not on PATH")
SAT = "p cnf 2 1\n1 2 0\n"
UNSAT = "p cnf 1 2\n1 0\n-1 0\n"
OPTIMUM = "min: +1 x1 +1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
#: It ends in a trivial constraint, whose coefficient and degree each just fit in 64 bits.
DOUBLINGS = "ia 3 x1 >= -3;\n" + "pol -1 -1 +;\n" * 61
WRAPPING = {
    "stated": "ia 2 x1 >= -9223372036854775807;\npol -1 x1 w;",
    "128 bits": f"ia 2 x1 >= -{2**127 - 1};\npol -1 x1 w;",
    "multiplied": "pol x1 1 - 2200 * 1000 * 1000 * 2200 * 1000 * 1000 * x1 w;",
    "across lines": "pol x1 1 - 2200 * 1000 *\n1000 * % ;\n2200 * 1000 * 1000 * x1 w;",
    "added": f"{DOUBLINGS}pol -1 x1 w;",
    "by labels": "@a ia 3 x1 >= -3;\n" + "@a pol @a 2 *;\n" * 61 + "pol @a x1 w;",
    "in a subproof": f"pbc >= 1 : subproof\n{DOUBLINGS}pol -1 x1 w;\nqed : -1;",
    "past a subproof": "pbc 3 x1 >= -3 : subproof\nqed;\n"
    + "".join(f"pol {id} {id} +;\n" for id in range(3, 64))
    + "pol -1 x1 w;",
}


def proof(steps, conclusion="UNSAT"):
    return (
        f"pseudo-Boolean proof version 3.0\n{steps}\n"
        f"output NONE;\nconclusion {conclusion};\nend pseudo-Boolean proof;\n"
    )


@needs_veripb
@pytest.mark.parametrize("case", WRAPPING)
def test_veripb_is_misled_and_we_are_not(case, write):
    verdict = xortrans.check(write("f.cnf", SAT), write("proof", proof(WRAPPING[case])))
    assert verdict.status == "NOT VERIFIED" and "veripb accepts" in verdict.cause


@needs_veripb
def test_a_rule_that_we_do_not_know_hides_no_wrapping(write):
    steps = f"strengthening_to_core on;\n{WRAPPING['added']}"
    with pytest.raises(xortrans.XortransError, match=r"no verdict.*may have wrapped"):
        xortrans.check(write("f.cnf", SAT), write("proof", proof(steps)), checker="veripb")


@needs_veripb
@pytest.mark.parametrize(
    ("steps", "checker"),
    [
        ("setlvl 1;\npol 1 2 +;", "veripb"),
        ("strengthening_to_core on;\npol 1;\n" + "pol -1 -1 + 2 d;\n" * 80 + "rup >= 1;", "veripb"),
        (f"pol 1 {2**70} * 2 {2**70} * +;", "veripb and the built-in PB checker"),
    ],
    ids=["bounded", "traced", "exact"],
)
def test_an_honest_proof_is_verified(steps, checker, write):
    verdict = xortrans.check(write("f.cnf", UNSAT), write("proof", proof(steps)))
    assert (verdict.status, verdict.checker) == ("VERIFIED", checker)


@needs_veripb
def test_a_valid_proof_that_wrapping_spoils_is_still_accepted(write):
    steps = "ia 2 x1 >= -9223372036854775807;\npol -1 x1 w;\ne >= -9223372036854775809;\nrup >= 1;"
    assert xortrans.check(write("f.cnf", UNSAT), write("proof", proof(steps))).status == "VERIFIED"


@given(st.integers(0, 10**6))
def test_the_ledger_bounds_every_constraint_under_its_id(seed):
    chance = random.Random(seed)
    problem = forgeries.satisfiable_problem(chance)
    lines = list(enumerate(forgeries.forged_pb(chance, problem).splitlines(), 1))
    checker, sizes = pb.checker_for(problem, lines), []
    insert = checker.insert

    def measured(constraint):
        sizes.append(sum(constraint.weights.values()) + abs(constraint.degree))
        return insert(constraint)

    checker.insert = measured
    try:
        checker.run()
    except Failure:
        return
    ledger = Ledger(problem, most_terms=6)
    assert ledger.stay_small(lines)
    assert all(size <= bound for size, bound in zip(sizes, ledger.sizes, strict=True))


@pytest.mark.parametrize("checker", ["auto", "built-in"])
def test_a_conclusions_solution_must_be_one(checker, write):
    opb = "min: 1 x1 ;\n" + "".join(f"1 x1 1 x{v} >= 1 ;\n" for v in range(2, 4))
    files = write("f.opb", opb), write("proof", proof("rup 1 x1 >= 0;", "BOUNDS 0 0 : ~x1"))
    assert not xortrans.check(*files, checker=checker)


@data.needs_data
@pytest.mark.parametrize("checker", ["auto", "built-in"])
def test_the_reported_files_get_their_right_verdicts(checker):
    wrong = "overflow-any overflow-small overflow-opb overflow-optimum overflow-golay v1-soli"
    for status, names in (
        ("NOT VERIFIED", f"{wrong} delspec"),
        ("VERIFIED", "label label-utf8 empty-colon v1-syntax"),
    ):
        for name in names.split():
            formula, steps = sorted((data.DATA / "reports").glob(f"{name}.*"))
            assert xortrans.check(formula, steps, checker=checker).status == status, name


class TestOurOwnProofs:
    def test_their_numbers_are_not_scanned(self, monkeypatch, write):
        monkeypatch.delattr(veripb_guards, "doubt")
        assert xortrans.prove(write("f.cnf", UNSAT), "proof", to="pb", check=True).summary.checker

    def test_large_numbers_of_the_input_are_not_left_to_veripb(self, write):
        opb = f"+{5 * 10**18} x1 +{4 * 10**18} ~x1 >= -{6 * 10**18} ;\n"
        files = read_problem(write("f.opb", opb)), write("proof", proof("rup >= 1;"))
        with pytest.raises(xortrans.XortransError, match="rejects"):
            confirm(*files, "auto", refutation=True)

    @pytest.mark.parametrize(
        "claim", [{"bounds": (2, 2)}, {"bounds": (1, 1)}, {"bounds": (1, None)}, {"refutation": 1}]
    )
    def test_they_must_show_what_we_print(self, claim, write):
        problem = read_problem(write("f.opb", OPTIMUM))
        path = write("proof", proof("soli x1 x2;", "BOUNDS 1 2"))
        assert confirm(problem, path, "auto", bounds=(1, 2))
        with pytest.raises(xortrans.XortransError, match="shows `1 <= objective <= 2`"):
            confirm(problem, path, "auto", **claim)

    def test_the_bounds_of_a_maximum_are_the_users(self, write):
        problem = read_problem(write("f.opb", "max: -1 x1 -1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"))
        assert confirm(problem, write("p", proof("", "BOUNDS 1 INF")), "auto", bounds=(None, -1))
