"""A search that is interrupted, runs out of time or space, or lacks its solver."""

import os
import random
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import xortrans
from benchmarks import netlists
from benchmarks.solving import random_clauses
from tests.support.commands import spawn
from tests.support.formulas import pigeons
from tests.support.processes import capped, children, is_running, start, wait_for, workers
from xortrans.solver.cadical.library import Cadical

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are found in /proc")


@pytest.fixture
def endless(write):
    """Hours of search, for both CaDiCaL and the propagator."""
    chance = random.Random(1)
    xors = [xortrans.Xor.of(chance.sample(range(1, 2001), 9), 1) for _ in range(200)]
    formula = xortrans.Formula(random_clauses(chance, 2000, 8400).clauses, xors)
    return netlists.write(formula, "endless.cnf")


@pytest.mark.parametrize("format", ["drat", "lrat", "pb"])
def test_a_proof_that_the_solver_could_not_write_is_an_error(write, format, monkeypatch):
    # Under the cap Python would cache half of a module, and every later import of it would fail.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")

    def without_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        capped(FSIZE=20_000)()

    cnf = netlists.write(random_clauses(random.Random(1), 150, 750), "f.cnf")
    result = spawn("prove", cnf, "--to", format, preexec_fn=without_room)
    assert (result.returncode, result.stdout) == (1, b"")
    [message] = result.stderr.splitlines()
    assert b"could not write its proof" in message


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_ends_the_searches_and_leaves_no_file(endless, number):
    with start("prove", endless, "-o", "out", stderr=subprocess.PIPE) as process:
        wait_for(lambda: len(workers(process.pid)) == 2)
        searches = workers(process.pid)
        wait_for(lambda: all(Path(f"/proc/{id}/fd/7").exists() for id in searches))
        process.send_signal(number)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode in (128 + number, -number)
    wait_for(lambda: not any(map(is_running, searches)))
    assert os.listdir() == [endless]


def test_a_search_that_is_killed_is_one_error(write):
    cnf = netlists.write(pigeons(20), "f.cnf")
    with start("prove", cnf, "-o", "out", stderr=subprocess.PIPE) as process:
        wait_for(lambda: workers(process.pid))
        os.kill(workers(process.pid)[0], signal.SIGKILL)
        assert b"the solver was killed" in process.communicate(timeout=60)[1]
    assert process.returncode == 1 and os.listdir() == [cnf]


def test_a_timeout_ends_both_searches(endless):
    before = children(os.getpid())
    assert xortrans.prove(endless, "out", timeout=0.5).status == "UNKNOWN"
    assert children(os.getpid()) == before and os.listdir() == [endless]


def test_a_timeout_covers_the_reading(write):
    assert xortrans.prove(write("f", "1 0\n-1 0\n"), timeout=0).status == "UNKNOWN"


def test_a_python_sat_without_its_private_parts_is_named(monkeypatch):
    monkeypatch.delattr("pysolvers.cadical300_tracepr")
    with tempfile.TemporaryFile() as file, pytest.raises(xortrans.XortransError) as error:
        Cadical(file, {})
    assert "python-sat lacks" in str(error.value) and "tracepr" in str(error.value)


def test_one_file_knows_python_sat():
    root = Path(__file__).resolve().parents[2]
    folders = [package.parent for package in root.glob("*/__init__.py")]
    sources = [p for folder in folders if folder.name != "benchmarks" for p in folder.rglob("*.py")]
    users = [p for p in sources if any(n in p.read_text("utf-8") for n in ("pysat", "pysolvers"))]
    assert users == [root / "solver" / "cadical" / "library.py"]
