"""Version 1 of VeriPB's format, labels, the rarer spellings, and files that are no proofs."""

import gzip
import io
import shutil
import zipfile

import pytest

import xortrans
from tests.support.commands import assert_one_error, invoke

UNSAT = "+1 x1 +1 x2 >= 2 ;\n+1 ~x1 +1 ~x2 >= 1 ;\n"
COVER = "min: +1 x1 +1 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"
CHOICE = COVER.partition("\n")[2]
ORDER = (
    "pre_order o\nvars\nleft u1\nright v1\naux\nqed\ndef\n-1 u1 1 v1 >= 0 ;\nqed\ntransitivity\n"
    "vars\nfresh_right w1\nqed\nproof\nproofgoal #1\np 1 2 + 3 +\nc -1\nqed\nqed\nqed\nqed\n"
)
HEAD = "pseudo-Boolean proof version 3.0\n"
FOOT = "\noutput NONE;\nconclusion UNSAT;\nend pseudo-Boolean proof;\n"


def version_one(write, opb, steps):
    proof = f"pseudo-Boolean proof version 1.2\n{steps}\n"
    return xortrans.check(write("f.opb", opb), write("proof", proof))


@pytest.mark.parametrize(
    ("opb", "steps", "conclusion"),
    [
        (UNSAT, "f 2 0\np 1 2 + 0\ne 3 >= 1 ;\nc 3 0", "unsatisfiable"),
        (UNSAT, "f\nj 1 1 x1 >= 1 ;\ni 3 1 x1 1 x2 >= 1 ;\nu >= 1 ;\nd 3 0\nc 4", "unsatisfiable"),
        (UNSAT, "l 2\nl 1\ne 2 1 x1 1 x2 >= 2 ;\np 1 2 +\nc 3", "unsatisfiable"),
        (UNSAT, "u >= 0 ;\nf 2\np 2 3 +\nc 4", "unsatisfiable"),
        (UNSAT, "f 2\n# 1\np 1 2 *\n# 0\nw 1\nis_deleted 2 x1 2 x2 >= 4 ;", ""),
        (CHOICE, f"{ORDER}f 1\nload_order o x1\ndom 1 ~x1 1 x2 >= 1 ; x1 \u2192 x2 , x2 x1", ""),
        (CHOICE, "f 1\nv x1 x2\nv ~x1\nv ~x2\nu >= 1 ;\nc 5", "satisfiable"),
        (COVER, "f 1\no x1 x2\no x1 ~x2\np 1 3 +\nc 4", "1 <= objective <= 1"),
        (COVER, "f 1\np 1\ndel id 1\no x1 ~x2\np 2 3 +\nc 4", "1 <= objective <= 1"),
    ],
)
def test_version_one_concludes_what_its_solutions_allow(opb, steps, conclusion, write):
    verdict = version_one(write, opb, steps)
    assert verdict and verdict.conclusion == conclusion


@pytest.mark.parametrize(
    ("opb", "steps"),
    [
        (COVER, "f 1\ndel id 1\nsoli ~x1 ~x2\nc 2"),
        (COVER, "f 1\nd 1\no ~x1 ~x2\nc 2"),
        (COVER, "f 1\nov ~x1 ~x2"),
        (UNSAT, "f 2\n# 1\np 1 2 +\nw 1\nc 3"),
        (UNSAT, "f 2\ne 1 >= 1 ;"),
        (UNSAT, "f 2\nc 1"),
    ],
)
def test_a_false_step_of_version_one_is_rejected(opb, steps, write):
    assert not version_one(write, opb, steps)


@pytest.mark.parametrize("step", ["p 1 2 r", "a >= 1 ;", "u w x1 ; 1 x1 >= 1 ;", "del 1"])
def test_what_we_cannot_read_of_version_one_gets_no_verdict(step, write):
    with pytest.raises(xortrans.XortransError, match="no verdict"):
        version_one(write, UNSAT, f"f 2\n{step}")


@pytest.mark.parametrize("checker", ["veripb", "built-in"])
class TestBothCheckers:
    @pytest.fixture
    def judged(self, checker, write):
        if checker == "veripb" and not shutil.which(checker):
            pytest.skip("veripb is not on PATH")
        return lambda opb, steps: xortrans.check(
            write("f.opb", opb), write("proof", HEAD + steps + FOOT), checker=checker
        )

    def test_the_labels_of_any_opb_file_can_be_cited(self, judged):
        opb = "* J\xf6rg\n+1 x3 = 1 ;\n@a +1 x1 +1 y2 >= 2 ;\n@b{1} +1 x1 +1 y2 <= 1 ;\n"
        for content in (opb.partition("\n")[2], opb, gzip.compress(opb.encode("utf-16"))):
            assert judged(content, "pol @a @b{1} +;").status == "VERIFIED"
            assert not judged(content, "pol @a @c +;")

    @pytest.mark.parametrize("step", ["delc 1 :;", "del id 1 : ;", "del spec 1 x1 1 x2 >= 2 :;"])
    def test_a_deletion_may_have_an_empty_witness(self, judged, step):
        assert judged(UNSAT, f"rup >= 1;\n{step}").status == "VERIFIED"

    def test_copies_go_once_each_is_deleted_in_either_way(self, judged):
        opb, by_content = "1 x1 >= 1 ;\n" * 3 + "1 ~x1 >= 1 ;\n", "del spec 1 x1 >= 1;\n"
        assert judged(opb, f"{by_content}del id 1;\npol 2 4 +;")
        assert not judged(opb, f"{by_content}del id 1 3;\npol 2 4 +;")
        assert not judged(opb, f"{by_content}del id 1;\n{by_content}pol 2 4 +;")


def test_dominance_after_the_short_deletion_of_version_two_refutes_nothing(write):
    steps = "pol 1 2 *\nd 1\ndom 1 ~x1 >= 1 ; x1 -> 0\nrup >= 1 ;\n"
    foot = "output NONE\nconclusion BOUNDS INF INF\nend pseudo-Boolean proof\n"
    proof = write("proof", f"pseudo-Boolean proof version 2.0\nf 1\n{steps}{foot}")
    assert not xortrans.check(write("f.opb", "min: 1 x1 ;\n1 x1 >= 1 ;\n"), proof)


def zipped():
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("proof"), "0\n")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"o\x01\x02\x00o\x02\x03\x00a\x03\x00l\x02\x04\x00", "binary FRAT"),
        (gzip.compress(b"o\x01\x02\x00"), "binary FRAT"),
        (zipped(), "ZIP"),
        (bytes(range(250, -1, -1)), "a binary file"),
    ],
    ids=range(4),
)
def test_a_binary_file_that_is_no_proof_is_named(content, name, write):
    result = invoke("check", write("f.cnf", "p cnf 2 1\n1 2 0\n"), write("proof", content))
    assert_one_error(result, name)
    assert result.stderr.isascii() and "?" not in result.stderr


def test_leans_rules_apply_on_top_of_the_usual_ones(write):
    cnf = write("f.cnf", "p cnf 1 2\n1 0\n-1 0\n")
    assert "Lean" in xortrans.check(cnf, write("proof", "3 0 1 2 0\n"), for_lean=True).checker
    assert xortrans.check(cnf, write("gap", "4 0 1 2 0\n"))
    assert_one_error(invoke("check", cnf, "gap", "--for", "lean"), "without a gap")
    assert_one_error(invoke("check", cnf, write("drat", "0\n"), "--for", "lean"), "takes LRAT")
