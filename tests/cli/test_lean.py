"""`xortrans-lean` behaves as Lean expects of CaDiCaL."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import xortrans
from benchmarks.lean_goals import CRC_32, crc_value, goals
from tests.support import processes
from tests.support.formulas import pigeons
from tests.support.lean import SOLVER, assert_fit_for_lean, needs_lean, run_lean
from xortrans.cli.lean import main

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
PIGEONS = SAMPLES / "pigeons.cnf"
FLAGS = ("--lrat", "--quiet", "--shrink=0", "--unsat")


@pytest.fixture
def call(monkeypatch, capsys):
    """The exit status and standard output. Nothing may go to standard error."""

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["xortrans-lean", *map(str, words)])
        with pytest.raises(SystemExit) as exit:
            main()
        output, errors = capsys.readouterr()
        assert not errors
        return exit.value.code, output

    return call


def dimacs(clauses, variables):
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(lines)}", *lines, ""])


def test_a_refutation_is_one_line_and_a_proof_for_lean(call, tmp_path):
    proof = tmp_path / "proof"
    assert call(PIGEONS, proof, "--binary=false", *FLAGS) == (20, "s UNSATISFIABLE\n")
    assert_fit_for_lean(xortrans.read_formula(PIGEONS), proof.read_bytes())


def test_a_formula_without_a_free_number_is_refuted_without_new_variables(call, tmp_path):
    cnf, proof = SAMPLES / "tseitin-20-4.cnf", tmp_path / "proof"
    assert call(cnf, proof, *FLAGS)[0] == 20
    assert xortrans.check(cnf, proof, for_lean=True).status == "VERIFIED"


@pytest.mark.parametrize("flags", [["--binary=true"], ["-t", "5", "--unheard-of=3", "-q"]])
def test_the_proof_is_binary_unless_a_known_flag_says_otherwise(call, tmp_path, flags):
    proof = tmp_path / "proof"
    assert call(*flags, PIGEONS, proof)[0] == 20
    assert proof.read_bytes().startswith(b"a")
    assert xortrans.check(PIGEONS, proof).status == "VERIFIED"


@pytest.mark.parametrize("variables", [16, 40, 1_000_100])
def test_a_model_has_every_variable_in_its_place(call, write, variables):
    status, output = call(write("f.cnf", dimacs([(-2,), (2, variables)], variables)), "proof")
    assert status == 10
    assert re.fullmatch(r"s SATISFIABLE\n(v[-0-9 ]+\n)+", output)
    *model, end = [int(word) for word in output.split()[2:] if word != "v"]
    assert list(map(abs, model)) == list(range(1, variables + 1))
    assert (model[1], model[-1], end) == (-2, variables, 0)
    assert not os.path.exists("proof")


def test_a_warning_follows_the_answer(call, write):
    status, output = call(write("f.cnf", "p cnf 1 7\n1 0\n"), "proof")
    assert status == 10
    assert output.startswith("s SATISFIABLE\nv 1 0\nc warning: ")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.cnf", "proof"], "missing.cnf"),
        (["bad.cnf", "proof"], "bad.cnf:2"),
        (["good.cnf", "good.cnf"], "also an input"),
        (["good.cnf", "no/folder"], "no/folder"),
        (["--quiet"], "usage"),
    ],
)
def test_an_error_goes_to_standard_output_without_an_answer(call, write, words, message):
    write("bad.cnf", "p cnf 1 1\n1 x 0\n")
    write("good.cnf", "p cnf 1 2\n1 0\n-1 0\n")
    status, output = call(*words)
    assert status == 1
    assert message in output
    assert not output.startswith("s ")
    assert sorted(os.listdir()) == ["bad.cnf", "good.cnf"]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_nothing_stays_behind_after_a_kill(write, tmp_path):
    cnf = write("f.cnf", dimacs(pigeons(14), 15 * 14))
    environment = {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([SOLVER, cnf, "proof", *FLAGS], env=environment) as process:
        try:
            processes.wait_for(lambda: processes.workers(process.pid))
            children = processes.children(process.pid)
        finally:
            process.kill()
    processes.wait_for(lambda: not any(map(processes.is_running, children)))
    processes.wait_for(lambda: os.listdir(tmp_path) == ["f.cnf"])


def patient(text):
    """Lean's limit is on the clock, and the machine may be loaded."""
    return text.replace("bv_decide", "bv_decide (timeout := 200)")


@needs_lean
def test_lean_proves_the_sample(write):
    result = run_lean(write("goal.lean", patient((SAMPLES / "parity.lean").read_text())))
    assert (result.returncode, result.stdout) == (0, "")


@needs_lean
@pytest.mark.long
def test_lean_proves_the_example_of_the_manual(write):
    page = (SAMPLES.parent / "docs" / "lean.md").read_text("utf-8")
    result = run_lean(write("goal.lean", patient(page.split("```lean\n")[1].split("```")[0])))
    assert (result.returncode, result.stdout) == (0, "")


@needs_lean
@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("crc32-if-mask", ""),
        ("crc16-injective", "(binaryProofs := false)"),
        ("parity-scrambled-64", "(trimProofs := false)"),
        ("gf8-mask-comm", "(solverMode := .default)"),
        ("sum-carries-64", "(solverMode := .counterexample)"),
    ],
)
def test_lean_proves_true_goals_with_any_settings(write, name, settings):
    text = patient(goals()[name].text.replace("bv_decide", f"bv_decide {settings}"))
    result = run_lean(f"-Dweak.sat.solver={SOLVER}", write("goal.lean", text))
    assert (result.returncode, result.stdout) == (0, "")


@needs_lean
@pytest.mark.long
def test_lean_shows_the_one_counterexample(write):
    text = patient(goals()["false-crc32-preimage"].text)
    result = run_lean(f"-Dweak.sat.solver={SOLVER}", write("goal.lean", text))
    shown = re.search(r"counterexample.*\nx = (\d+)#32", result.stdout)
    assert crc_value(int(shown[1]), CRC_32, 32) == 0xDEADBEEF
