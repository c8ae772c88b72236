"""Files that other tools have written, and the answers that they must get."""

import json
import os
import signal
import subprocess
import sys

import pytest

import xortrans
from tests.support import data, judges
from tests.support.commands import assert_one_error, invoke, spawn
from tests.support.inputs import SAMPLES
from tests.support.processes import capped, children, is_running, start, wait_for, workers

pytestmark = data.needs_data
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc, or Linux's limits")
REPORTS = data.DATA / "reports"


@pytest.mark.parametrize(
    ("name", "status"),
    [
        ("header-twice.cnf", "SATISFIABLE"),
        ("public/s1196a_3_2.cnf", "SATISFIABLE"),
        ("plain-x.xnf", "UNSATISFIABLE"),
        ("public/xor24.xnf", "SATISFIABLE"),
    ],
)
def test_a_formula_is_decided_without_a_warning(caplog, name, status):
    assert judges.proved(REPORTS / name).status == status and not caplog.records


@pytest.mark.parametrize(("name", "optimum"), [("star.opb", 3), ("public/garden9x9.opb", 20)])
def test_the_clean_copy_of_a_problem_is_what_its_proof_is_about(write, caplog, name, optimum):
    assert xortrans.prove(REPORTS / name, "proof", write_opb="clean.opb").objective == optimum
    assert "--write-opb" in caplog.text
    caplog.clear()
    assert xortrans.check("clean.opb", "proof").status == "VERIFIED" and not caplog.records


def test_no_constraint_is_dropped_in_silence(write, caplog):
    assert_one_error(invoke("prove", REPORTS / "two-semicolons.opb"), "+1 ~x1 >= 1")
    assert xortrans.prove(REPORTS / "bare-cr.opb").status == "UNSATISFIABLE"
    assert "carriage return" in caplog.text


@pytest.mark.parametrize(
    ("name", "length", "distance"),
    [
        ("sparse.npz", 9, 4),
        ("dense.npy", 9, 4),
        ("one-line.txt", 9, 4),
        ("public/hx_surface_3.npz", 13, 3),
    ],
)
def test_a_check_matrix_is_read(name, length, distance):
    result = xortrans.distance(REPORTS / name, symmetry=False)
    assert (result.length, result.distance) == (length, distance)


def test_an_alist_with_its_rows_first_needs_the_flag(write):
    command = ["distance", REPORTS / "rows-first.alist", "-o", "out", "--no-symmetry"]
    assert_one_error(invoke(*command), "ldpc", "--alist rows")
    assert "distance 4 (n = 9, k = 4)" in invoke(*command, "--alist", "rows").stdout


@on_linux
def test_high_numbers_of_variables_cost_no_memory(write):
    clauses = write("f.cnf", "1 9999990 0\n-1 3 0\n-9999990 -3 5 0\n")
    for path, answer in ((REPORTS / "sparse.opb", b"o 1\n"), (clauses, b"s SATISFIABLE")):
        assert answer in spawn("prove", path, "-o", "out", preexec_fn=capped(DATA=2**30)).stdout


@pytest.mark.long
def test_the_workers_warnings_are_those_of_one_process(write):
    command = [
        "distance",
        *[REPORTS / "jobs-warn.json"] * 2,
        "-o",
        "out",
        "--timeout",
        0.1,
        "--json",
    ]
    alone, together = (json.loads(spawn(*command, "--jobs", jobs).stdout) for jobs in (1, 2))
    assert [code["warnings"] for code in together] == [code["warnings"] for code in alone]


def test_the_workers_stages_are_shown():
    record = SAMPLES / "triangle.xp"
    ran = spawn("compare", record, record, "--strategy", "direct", "--jobs", 2, "-v")
    assert ran.stderr.count(b"c reading the record") == 2


@on_linux
@pytest.mark.parametrize("command", ["distance", "compare"])
def test_no_worker_stays_or_writes_after_a_kill(write, command):
    wide = " ".join(map(str, range(1, 27)))
    record = write("a.xp", f"p xp 26\n1 given {wide} = 0\n2 given {wide} = 1\n3 add by 1 2\n")
    arguments = {
        "distance": [REPORTS / "jobs-a.txt", REPORTS / "jobs-b.txt", "-o", "."],
        "compare": [record, record, "--strategy", "direct", "--max-clauses", 10**9],
    }
    with start(command, *arguments[command], "--jobs", 2, stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: len(workers(process.pid)) >= 2)
        started = children(process.pid)
        process.send_signal(signal.SIGKILL)
    wait_for(lambda: not any(map(is_running, started)))
    assert os.listdir() == [record]
