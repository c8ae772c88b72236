import json
import sys

import pytest

import xortrans
from tests.support.commands import invoke
from xortrans.errors import XortransError
from xortrans.files.reading import split_lines
from xortrans.grammars.codes import read_code
from xortrans.reasoning.codes.model import ErrorModel, Matrix, Paulis, sides_of

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def read(text):
    return read_code(split_lines(iter([text.encode()]), "a"), "a")


@pytest.fixture
def stim():
    return pytest.importorskip("stim", reason="stim is not installed")


@pytest.mark.parametrize(
    "text",
    [
        "XZY\nIYX\n",
        "# A code\n+XZY  # the first\n-_YX",
        "#A code\nx z y\ni y x\n",
        "X,Z,Y\r\nI,Y,X\r\n",
        '["XZY", "IYX"]',
        json.dumps(["XZY", "IYX"], indent=1),
        json.dumps(
            {"n": 3, "checks": {"S": [{"X": [0, 2], "Z": [1, 2]}, {"X": [1, 2], "Z": [1]}]}}
        ),
    ],
)
def test_spellings_of_generators(text):
    assert read(text) == Paulis(3, [(0b101, 0b110), (0b110, 0b010)], "a")


def test_unmixed_generators_are_a_css_code():
    assert read("XXI\nZZZ\nIII\n") == [Matrix(3, [0b011], "a"), Matrix(3, [0b111], "a")]


def test_the_five_qubit_code(write):
    shown = invoke("distance", write("five.txt", "\n".join(FIVE)), "-o", "out", "--check").stdout
    assert "five: distance 3 (n = 5, k = 1)" in shown and "out/five.pbp" in shown


def test_loops_parts_and_impossible_errors(stim):
    text = "error(0) D0 L0\nrepeat 2 {\nerror(0.1) D0 D1 ^ D1 L1 # é\nshift_detectors 1\n}\n"
    assert read(text) == ErrorModel(2, [0b01, 0b10, 0], [0b11], "a")


@pytest.mark.parametrize(
    ("task", "distance"), [("surface_code:rotated_memory_x", 3), ("color_code:memory_xyz", 2)]
)
def test_circuits_as_stim_writes_them(write, stim, task, distance):
    circuit = stim.Circuit.generated(task, distance=3, rounds=3, after_clifford_depolarization=0.01)
    model = circuit.detector_error_model(decompose_errors=True)
    for path in (write("a.stim", str(circuit)), write("b.dem", str(model))):
        assert xortrans.distance(path, check=True).distance == distance


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("XZZ\nXQZ\n", "a:2: expected I, X, Y, Z or _, but found `Q`"),
        ("XZZ\nXZ\n", "a:2: this generator has 2 letters, but the first has 3"),
        (" ".join(FIVE), "a:1: is this one generator or several?"),
        ("XYZ\nZII\n", "a: generators 0 and 1, counted from 0, do not commute"),
        ("XZ\nZX\n", "a: the code has no logical qubit"),
        ('{"n": 2, "checks": {"S": [{"Y": [0]}]}}', 'a: expected "S" as a list of objects'),
        ('{"n": 2, "checks": {"S": [{"Z": [2]}]}}', "a: Z part 0 has 2, but the qubits are 0 to 1"),
        ("error(0.1) D0\n\nerror(0.1) Q1\n", "a:3: Stim cannot read it"),
        ("error(0.1) D0\n", "a: no error flips an observable"),
        ("error(0.1) D0 L0\n", "a: no set of errors flips an observable and no detector"),
        ("repeat 999999999999 {\nshift_detectors 1\n}\n", "a: unrolled, the error model passes"),
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n", "a: there is no error in it"),
        ("H 0\nM 0\nDETECTOR rec[-1]\n", "a: Stim finds no error model"),
    ],
    ids=lambda text: text[:25],
)
def test_errors_name_the_cause(stim, text, message):
    with pytest.raises(XortransError) as caught:
        sides_of(read(text))
    assert str(caught.value).startswith(message)


def test_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "stim", None)
    with pytest.raises(XortransError, match=r"xortrans\[stim\]"):
        read("error(0.1) L0\n")
