import json
import random
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import given, settings

import xortrans
from benchmarks.harness import DATA
from tests.support import codes, symmetric
from tests.support.chance import chances
from tests.support.commands import assert_one_error, invoke, spawn
from tests.support.data import needs_data
from tests.support.processes import start
from xortrans import budgets
from xortrans.api import code_proving, code_sides
from xortrans.api.inputs import read_problem
from xortrans.reasoning.codes import ladder
from xortrans.reasoning.codes.model import Side, independent, kernel
from xortrans.reasoning.symmetry import automorphisms

STEANE = [codes.hamming(3)] * 2
#: A [[254,28]] code of Panteleev and Kalachev, whose distance no test waits for.
HARD = codes.bicycle({0, 15, 20, 28, 66}, {0, 58, 59, 100, 121}, 127)


def assert_proved(result):
    for side in result.sides:
        shown = symmetric.conclusion(read_problem(side.problem), Path(side.proof).read_bytes())
        assert shown == f"{side.lower} <= objective <= {side.upper}"
        assert len(side.word) == side.upper


@pytest.mark.parametrize(
    ("matrices", "dimension", "distances"),
    [
        ([codes.hamming(3)], 4, [3]),
        ([codes.extended(codes.hamming(4))], 11, [4]),
        pytest.param([codes.golay()], 12, [7]),
        pytest.param([codes.extended(codes.golay())], 12, [8], marks=pytest.mark.long),
        (STEANE, 1, [3, 3]),
        (codes.surface(3, 4), 1, [4, 3]),
        pytest.param(codes.surface(5, 5), 1, [5, 5], marks=pytest.mark.long),
        (codes.toric(3), 2, [3, 3]),
        pytest.param([codes.golay()] * 2, 1, [7, 7], marks=pytest.mark.long),
        ([[[0, 0]]], 2, [1]),
    ],
)
def test_known_codes(tmp_path, matrices, dimension, distances):
    result = xortrans.distance(checks=matrices, output=tmp_path)
    assert [side.distance for side in result.sides] == distances
    assert (result.dimension, result.distance) == (dimension, min(distances))
    assert_proved(result)


def agrees_with_brute_force(chance, folder):
    """By the optimiser. test_clusters.py does the same for the other search."""
    matrices = codes.random_code(chance)
    words = codes.nontrivial_words(matrices)
    if not all(words.values()):
        with pytest.raises(xortrans.XortransError, match=r"no word but 0|no logical qubit"):
            xortrans.distance(checks=matrices)
        return

    def any_basis(side, patience=0):
        """The heaviest word first, so that the solver has to find the lightest."""
        basis = sorted(kernel(side.checks, side.length), key=int.bit_count, reverse=True)
        return independent(basis, side.stabilisers)

    with pytest.MonkeyPatch.context() as patch:
        if chance.getrandbits(1):
            patch.setattr(code_proving, "light_logicals", any_basis)
            patch.setattr(ladder, "light_logicals", any_basis)
        patch.setattr(budgets, "PLAIN_CLUSTERS", 0)
        patch.setattr(code_sides, "suits_clusters", lambda *_: False)
        patch.setattr(code_sides, "has_few_words", lambda _: False)
        result = xortrans.distance(checks=matrices, output=folder, symmetry=chance.random() < 0.9)
    for side in result.sides:
        assert side.distance == min(map(sum, words[side.side]))
        assert tuple(int(i in side.word) for i in range(result.length)) in words[side.side]
    assert result.distance == len(result.word) == min(side.distance for side in result.sides)
    assert_proved(result)


@settings(max_examples=3)
@given(chances)
def test_random_codes(tmp_path, chance):
    agrees_with_brute_force(chance, tmp_path)


@pytest.mark.long
def test_many_random_codes(tmp_path):
    for seed in range(80):
        agrees_with_brute_force(random.Random(seed), tmp_path)


@pytest.mark.long
@needs_data
@pytest.mark.parametrize("name", ["17-1-5", "72-12-6", "90-8-10"])
def test_codes_of_the_board(tmp_path, name):
    result = xortrans.distance(DATA / "codes" / f"{name}.json", tmp_path, check=True)
    assert f"{result.length}-{result.dimension}-{result.distance}" == name


def test_a_stated_distance_is_not_believed(write):
    claim = {"d": 1, "X": {"value": 1, "confidence": "exact", "witness": [0]}}
    write("a.json", codes.as_json(*STEANE, k=5, distance=claim))
    result = invoke("distance", "a.json", "-o", "out", "--json", "--check", "--no-symmetry")
    shown = json.loads(result.stdout)
    assert [shown[key] for key in ("distance", "lower", "upper", "dimension")] == [3, 3, 3, 1]
    assert sorted(p.name for p in Path("out").iterdir()) == [
        "a-X.opb",
        "a-X.pbp",
        "a-Z.opb",
        "a-Z.pbp",
    ]
    assert "c a-X: distance 3" in result.stderr


@pytest.mark.skipif(not find_spec("igraph"), reason="igraph is not installed")
def test_symmetry_is_in_the_proof_and_not_in_the_problem(write, monkeypatch, caplog):
    monkeypatch.setattr(budgets, "PLAIN_CLUSTERS", 0)
    monkeypatch.setattr(code_sides, "suits_clusters", lambda *_: True)
    xortrans.distance(write("h.txt", codes.as_plain(codes.hamming(3))), "with")
    assert xortrans.distance("h.txt", "without", symmetry=False).distance == 3
    monkeypatch.setattr(automorphisms, "find_spec", lambda _: None)
    assert_proved(xortrans.distance("h.txt", "without igraph"))
    assert "xortrans[symmetry]" in caplog.text
    assert "\ndom " in Path("without igraph/h.pbp").read_text()
    assert Path("with/h.opb").read_bytes() == Path("without/h.opb").read_bytes()
    assert "\ndom " in Path("with/h.pbp").read_text()
    assert "\ndom " not in Path("without/h.pbp").read_text()


def test_a_timeout_proves_the_bounds(tmp_path):
    heard = []
    result = xortrans.distance(
        checks=HARD, output=tmp_path, timeout=2, check=True, on_bounds=lambda *b: heard.append(b)
    )
    assert result.distance is None and result.lower < result.upper == len(result.word)
    masks = [[sum(1 << c for c in row) for row in codes.supports(rows)] for rows in HARD]
    side = Side("", 254, *(masks[::-1] if result.side == "X" else masks))
    assert side.has(sum(1 << column for column in result.word))
    assert (f"code-{result.side}", result.upper) in [(name, upper) for name, _, upper in heard]


@pytest.mark.parametrize(
    ("matrices", "cause"),
    [
        (["110\n", "110\n100\n"], "X check 0 and Z check 1, counted from 0, do not commute"),
        (["11\n", "11\n"], "no logical qubit"),
        (["11\n", "1100\n"], "the X checks have 2 columns, the Z checks 4"),
        (["10\n01\n11\n"], "no word but 0"),
        (["110\n\n10\n"], "h0:3: the matrix is ragged"),
        ([codes.as_json(*STEANE), "11\n"], "a whole code"),
    ],
)
def test_a_bad_code_gets_one_error_and_no_file(write, matrices, cause):
    flags = [f"--checks={write(f'h{place}', text)}" for place, text in enumerate(matrices)]
    assert_one_error(invoke("distance", *flags, "-o", "out"), cause)
    assert not Path("out").exists()


def test_no_input_is_overwritten(write):
    write("h.opb", "110\n")
    assert_one_error(invoke("distance", write("h", "11\n"), "h.opb", "-o", "."), "also an input")
    assert_one_error(invoke("distance", "h", "-o", "h.opb"), "cannot make this folder")
    assert Path("h.opb").read_text() == "110\n"


def test_a_proof_past_the_limit_leaves_neither_file(write):
    write("h", codes.as_plain(codes.hamming(3)))
    result = invoke("distance", "h", "-o", "out", "--max-clauses", 2, "--no-symmetry")
    assert result.exit_code == 1 and result.stderr.splitlines()[-1].startswith("h: the proof")
    assert not list(Path("out").iterdir())


def test_many_codes_with_any_executor(write):
    paths = [write("h.txt", "110\n011\n"), "gone", write("H.csv", "1,1,0\n")]
    with ThreadPoolExecutor(2) as executor:
        results = xortrans.distance(paths, "out", executor=executor, symmetry=False)
    assert [(r.name, r.distance) for r in results] == [("h", 3), ("gone", None), ("H-2", 1)]
    assert "cannot read it" in results[1].error
    ran = spawn("distance", *paths, "-o", "out", "--jobs", 2, "--json", "--no-symmetry")
    assert ran.returncode == 1 and [r["distance"] for r in json.loads(ran.stdout)] == [3, None, 1]


@pytest.mark.long
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_an_interrupt_leaves_no_unfinished_file(write, jobs):
    paths = [write(name, codes.as_json(*HARD)) for name in "abc"]
    command = ["distance", *paths, "-o", "out", "--jobs", jobs, "--timeout", "40"]
    with start(*command, stderr=subprocess.PIPE) as process:
        assert b"distance" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=15)[1]
    assert process.returncode == 130 and b"Traceback" not in errors
    assert not list(Path("out").iterdir())
