"""A circuit's formula has the models that simulation finds, however its file is spelt."""

import gzip
import itertools
import lzma
import random
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver

import xortrans
from tests.support import data, fuzzing
from xortrans.api.circuits import read_subject
from xortrans.grammars.aiger import read_aiger
from xortrans.grammars.miters import miter_of

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
INPUTS = 4
ROWS = list(itertools.product((0, 1), repeat=INPUTS))
AND = "aag 3 2 0 1 1\n2\n4\n6\n6 2 5\ni0 a\ni1 b c\no0 y\nc\nanything\n"


def random_circuit(chance):
    gates = []
    for variable in range(INPUTS + 1, INPUTS + 1 + chance.randint(0, 8)):
        gates.append(sorted(chance.choices(range(2 * variable), k=2), reverse=True))
    top = 2 * (INPUTS + len(gates)) + 1
    return gates, [chance.randint(max(0, top - 9), top) for _ in range(2)]


def simulated(circuit, row):
    values = [0, *row]
    for left, right in circuit[0]:
        values.append((values[left // 2] ^ left % 2) & (values[right // 2] ^ right % 2))
    return [values[x // 2] ^ x % 2 for x in circuit[1]]


def as_binary(circuit):
    gates, outputs = circuit
    header = f"aig {INPUTS + len(gates)} {INPUTS} 0 1 {len(gates)} 1"
    own = range(2 * INPUTS + 2, 128, 2)
    packed = bytes(d for x, (left, right) in zip(own, gates) for d in (x - left, left - right))
    symbols = "".join(f"i{i} in[{i}]\n" for i in range(INPUTS)) + "o0 y0\nb0 y1\n"
    return f"{header}\n{outputs[0]}\n{outputs[1]}\n".encode() + packed + symbols.encode()


def as_text(circuit, chance):
    """With its variables renumbered, and its inputs, outputs and gates in another order."""
    gates, outputs = circuit
    new = [0, *chance.sample(range(1, 10**9), INPUTS + len(gates))]

    def line(*literals):
        return " ".join(str(2 * new[x // 2] + x % 2) for x in literals)

    inputs, ends = chance.sample(range(INPUTS), INPUTS), chance.sample(range(2), 2)
    body = [line(2 * v, *gate) for v, gate in enumerate(gates, INPUTS + 1)]
    lines = [
        f"aag {max(new)} {INPUTS} 0 2 {len(gates)}",
        *[line(2 * i + 2) for i in inputs],
        *[line(outputs[o]) for o in ends],
        *chance.sample(body, len(body)),
        *[f"i{place} in[{i}]" for place, i in enumerate(inputs)],
        *[f"o{place} y{o}" for place, o in enumerate(ends)],
    ]
    return "\n".join(lines).encode()


def true_rows(formula, names):
    variables = sorted(names, key=names.get)
    rows = itertools.product((0, 1), repeat=len(names))
    with Solver(name="minisat22") as solver:
        for clause in formula:
            solver.add_clause(clause)
        return [r for r in rows if solver.solve([v if b else -v for v, b in zip(variables, r)])]


@given(st.integers(0, 10**6))
def test_the_models_are_the_inputs_that_set_an_output_or_tell_two_circuits_apart(seed):
    chance = random.Random(seed)
    one, other = random_circuit(chance), random_circuit(chance)
    binary, text = read_aiger(as_binary(one), ""), read_aiger(as_text(one, chance), "")
    for circuit in (binary, text):
        assert true_rows(*miter_of(circuit)) == [row for row in ROWS if any(simulated(one, row))]
    assert not true_rows(*miter_of(text, binary))
    differing = [row for row in ROWS if simulated(one, row) != simulated(other, row)]
    assert true_rows(*miter_of(binary, read_aiger(as_text(other, chance), ""))) == differing


@given(st.integers(0, 10**6))
def test_a_damaged_file_is_read_or_gets_one_clean_error(seed):
    chance = random.Random(seed)
    circuit = random_circuit(chance)
    for content in (as_binary(circuit), as_text(circuit, chance)):
        try:
            formula, names = miter_of(read_aiger(fuzzing.damaged(chance, content), "f.aig"))
        except xortrans.XortransError as error:
            assert error.source == "f.aig" and str(error).isprintable()
        else:
            assert len(names) <= formula.variables


@pytest.mark.parametrize(
    "content",
    [
        AND,
        AND.replace("\n", "\r\n").encode("utf-16"),
        "\ufeff" + AND.replace("\n", " \n\n"),
        gzip.compress(AND.encode()),
        lzma.compress(b"aig 3 2 0 1 1\n6\n\x01\x03i0 a\ni1 b c\ncn\0\0\0\x02\xff"),
    ],
    ids=range(5),
)
def test_each_spelling_reads_alike(content, write):
    formula, names = read_subject(write("f", content))
    assert (true_rows(formula, names), names) == ([(1, 0)], {1: "a", 2: "b c"})


def test_constraints_are_assumed(write):
    assert true_rows(*read_subject(write("f", "aag 2 2 0 0 0 1 1\n2\n4\n2\n5\n"))) == [(1, 0)]


def test_a_long_chain_in_reverse_needs_no_recursion(write):
    gates = "".join(f"{2 * v} {2 * v - 1} 2\n" for v in range(5001, 2, -1))
    formula, _ = read_subject(write("f", f"aag 5001 2 0 1 4999\n2\n4\n10002\n{gates}"))
    assert formula.variables == 5001


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("aag 1 0 1 1 0\n2 3\n2\n", "f:1: the circuit has 1 latch"),
        ("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n", "f:1: justice"),
        ("aag 1 1 0 0 0\n2\n", "f: the circuit has no output"),
        ("aag 1 1 0\n", "f:1: expected AIGER's header"),
        ("aig 99999999999 99999999999 0 1 0\n2\n", "f:1: the circuit is past the limit"),
        ("aag 3 2 0 1 1\n2\n4\n6\n", "f:4: the file ends before a gate"),
        ("aag 3 2 0 1 1\n2\n2\n6\n6 2 2\n", "f:3: the literal 2 is defined twice"),
        ("aag 3 1 0 1 1\n2\n6\n6 2 4\n", "f:4: the literal 4 is not defined"),
        ("aag 3 1 0 1 2\n2\n6\n6 2 4\n4 7 2\n", "f:5: the gate 4 depends on itself"),
        ("aag 3 1 0 1 1\n2\n6\n6 2 2\n4 2 2\n", "f:5: expected a symbol"),
        ("aag 1 1 0 1 0\n2\n4\n", "f:3: the literal 4 is above"),
        ("aag 1 1 0 1 0\n2\n2\ni1 a\n", "f:4: the symbol `i1 a` names nothing"),
        (b"aig 3 2 0 1 1\n6\n\x01", "f: the file ends in gate 1"),
        (b"aig 3 2 0 1 1\n6\n\x01\x09", "f: gate 1 has no valid inputs"),
        (b"aig 3 2 0 1 1\r\n6\r\n\x01\x03", "f:1: a binary file with CRLF"),
    ],
)
def test_a_bad_file_gets_its_line_and_cause(content, message, write):
    with pytest.raises(xortrans.XortransError) as raised:
        read_subject(write("f", content))
    assert str(raised.value).startswith(message)


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (AND.replace("i0 a", "i0 z"), "its input `a` is not in g"),
        (AND.replace("o0 y", "o0 z"), "its output `y` is not in g"),
        (AND.replace("i1 b c", "i1 a"), "its input `b c` is not in g"),
        ("aag 1 1 0 1 0\n2\n2\n", "its number of inputs is 1, but that of f is 2"),
        ("aag 2 2 0 2 0\n2\n4\n2\n4\n", "its number of outputs is 2, but that of f is 1"),
        ("p cnf 1 1\n1 0\n", "must both be circuits"),
    ],
)
def test_circuits_that_do_not_match_are_refused(other, message, write):
    with pytest.raises(xortrans.XortransError, match=message):
        read_subject(write("f", AND), write("g", other))


def test_without_symbols_positions_match_and_the_other_files_names_are_shown(write):
    formula, names = read_subject(write("f", AND.partition("i0")[0]), write("g", AND))
    assert (true_rows(formula, names), names) == ([], {1: "a", 2: "b c"})


@pytest.mark.skipif(not shutil.which("yosys"), reason="yosys is not on PATH")
def test_what_yosys_writes(write):
    source = (SAMPLES / "crc4.v").read_text()
    faulty = source.replace("crc[0] = ", "crc[0] = (data == 8'b00000101) ^ ")
    for name, verilog, top, flags in (
        ("a", source, "serial", ""),
        ("b", source, "parallel", "-ascii"),
        ("c", faulty, "parallel", ""),
    ):
        steps = f"synth -flatten -noabc -top {top}; aigmap; write_aiger -symbols {flags} {name}"
        subprocess.run(["yosys", "-q", "-p", steps, write("f.v", verilog)], check=True, timeout=120)
    assert xortrans.prove(read_subject("a", "b")[0], "p", to="lrat", check=True).summary.refutation
    assert true_rows(*read_subject("a", "c")) == [(1, 0, 1, 0, 0, 0, 0, 0)]


@data.needs_data
def test_a_real_miter_is_read_whole():
    circuit = read_aiger((data.DATA / "hardware" / "crc-16.aig").read_bytes(), "")
    chance = random.Random(1)
    rows = [chance.choices((0, 1), k=circuit.inputs) for _ in range(5)]
    assert len(circuit.gates) > 1000
    assert [simulated((circuit.gates, circuit.outputs), row) for row in rows] == [[0]] * 5


def test_a_miters_proof_is_checked_against_the_circuit_itself(write):
    never = write("f.aag", "aag 4 2 0 1 2\n2\n4\n8\n6 2 4\n8 6 3\n")
    assert xortrans.prove(never, "proof", to="lrat").status == "UNSATISFIABLE"
    assert xortrans.check(never, "proof").status == "VERIFIED"
    assert not xortrans.check(write("g.aag", "aag 4 2 0 1 2\n2\n4\n8\n6 2 5\n8 6 2\n"), "proof")
