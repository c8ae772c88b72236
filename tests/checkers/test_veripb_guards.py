"""False claims that VeriPB 3.0.2 verifies, though all their numbers are small."""

import shutil

import pytest

import xortrans
from tests.support.commands import assert_one_error, invoke

#: Exactly one of x1 and x2 is true.
SAT = "1 x1 1 x2 >= 1 ;\n1 ~x1 1 ~x2 >= 1 ;\n"
VARIABLES = "vars\nleft u1\nright v1\naux\nend\ndef\n-1 u1 1 v1 >= 0 ;\nend\n"
TRANSITIVITY = "transitivity\nvars\nfresh_right w1\nend\nproof\nqed\nend\n"
#: Of 00, 01, 11 and 10, each is less than the next, in a circle.
CIRCLE = """def_order circle
vars left u1 u2; right v1 v2; end;
def 1 u1 1 u2 1 ~v1 >= 1; 1 u1 1 ~u2 1 v2 >= 1; 1 ~u1 1 ~u2 1 v1 >= 1; 1 ~u1 1 u2 1 ~v2 >= 1; end;
transitivity vars fresh_right v1 v2; end; proof qed; end;
end;"""
FALSE = {
    "a goal in `pbc`": (3, SAT, "pbc >= 1 : subproof\nproofgoal 1\npol 1 -1 +;\nqed : -1;\nqed;"),
    "a goal in `red`": (2, SAT, "red >= 1 ; ; begin\nproofgoal 1\npol 1 -1 +\nend -1\nend"),
    "an empty witness": (2, SAT, "red >= 1 ; -> ; begin\nproofgoal 1\npol 1 -1 +\nend -1\nend"),
    "a hidden subproof": (2, SAT, "red >= 1 ; ; begin it\nproofgoal 1\npol 1 -1 +\nend -1\nend"),
    "a solution in an order": (
        2,
        f"min: 1 x1 1 x2 ;\n{SAT}",
        f"def_order oo\nsol ~x1 ~x2\n{VARIABLES}{TRANSITIVITY}end\nrup 1 x1 1 x2 >= 0 ;",
    ),
}


def proof(version, steps, conclusion):
    foot = ["output NONE", f"conclusion {conclusion}", "end pseudo-Boolean proof", ""]
    end = ";\n" if version == 3 else "\n"
    return f"pseudo-Boolean proof version {version}.0\nf 2{end}{steps}\n{end.join(foot)}"


@pytest.mark.skipif(not shutil.which("veripb"), reason="veripb is not on PATH")
class TestWithVeriPB:
    @pytest.mark.parametrize("case", FALSE)
    def test_a_false_claim_is_not_verified(self, case, write):
        version, opb, steps = FALSE[case]
        text = proof(version, steps, "BOUNDS 0 0" if "min" in opb else "UNSAT")
        verdict = xortrans.check(write("f.opb", opb), write("proof", text), checker="veripb")
        assert not verdict and "veripb accepts" in verdict.cause

    def test_an_order_that_is_not_transitive_is_rejected(self, write):
        verdict = xortrans.check(write("f.opb", SAT), write("proof", proof(3, CIRCLE, "NONE")))
        assert not verdict and "veripb accepts" in verdict.cause

    def test_an_order_with_auxiliary_variables_is_left_to_it(self, write):
        order = """def_order oo
        vars left u1; right v1; aux $a1; end;
        spec red 1 ~$a1 1 ~u1 1 v1 >= 1 : $a1 -> 0; red 2 $a1 1 u1 1 ~v1 >= 2 : $a1 -> 1; end;
        def 1 $a1 >= 1; end;
        transitivity vars fresh_right w1; fresh_aux_1 $b1; fresh_aux_2 $c1; end; proof qed; end;
        reflexivity proof qed; end;
        end;
        rup >= 1;"""
        files = write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n"), write("proof", proof(3, order, "UNSAT"))
        assert xortrans.check(*files) == xortrans.Verdict(
            "VERIFIED", "veripb", conclusion="unsatisfiable"
        )


def test_a_fault_that_we_do_not_know_gives_no_verdict_on_a_short_proof(
    write, monkeypatch, tmp_path
):
    (tmp_path / write("veripb", "#!/bin/sh\necho s VERIFIED UNSATISFIABLE\n")).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    files = write("f.opb", SAT), write("proof", proof(3, "rup >= 1;", "UNSAT"))
    assert_one_error(invoke("check", *files), "proof:3: no verdict", "unit propagation")
    assert xortrans.check(*files, checker="veripb")
