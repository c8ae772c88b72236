"""A file of the wrong kind is named, and a message quotes the user's text as it was typed."""

import random

import pytest

from tests.support import inputs
from tests.support.commands import assert_one_error, invoke

EITHER = [
    ("1 2 0\nd 1 3 0\n0\n", "a DRAT proof"),
    ("c by Bosphorus\nx1*x2 + x3 + 1\nx(2) + x(3)\n", "ANF"),
    ("p anf 3 1\nx 1 .2 2 3 T 0\n", "ANF"),
    ("p xnf 3 1\n1+2 -3 0\n", "XNF"),
    ("1+2 -3 0\n", "XNF"),
    ("p wcnf 2 2 9\n9 1 0\n1 -1 2 0\n", "WCNF"),
    ("c since 2022\n3 -1 0\nh 1 2 0\n", "WCNF"),
    ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "QDIMACS"),
    ("(set-logic QF_BV)\n", "SMT-LIB"),
    ("pseudo-Boolean proof version 3.0\n", "a VeriPB proof"),
]
BINARY_DRAT = b"a\x02\x04\x00d\x02\x06\x00a\x00"


@pytest.mark.parametrize(
    ("content", "name"), [*EITHER, ("2 0\n", "a list of clauses"), (BINARY_DRAT, "a DRAT proof")]
)
@pytest.mark.parametrize("flags", [[], ["--cnf", "f"]])
def test_what_is_no_record(write, content, name, flags):
    write("f", inputs.CNF)
    assert_one_error(invoke(write("a", content), *flags), f"this is no record but {name}")


@pytest.mark.parametrize(
    ("content", "name"),
    [*EITHER, (inputs.FRAT, "a record"), (inputs.XP, "a record")],
)
def test_what_is_no_formula(write, content, name):
    assert_one_error(invoke("prove", write("f", content)), f"this is no CNF but {name}")


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"\x7fELF\x02\x01\x01" + bytes(99), "a program"),
        (b"%PDF-1.7\n%\xe2\xe3\n", "a PDF document"),
        (b"PK\x03\x04\x14\0", "a ZIP archive"),
        (b"\x28\xb5\x2f\xfd\x04", "compressed with zstd"),
        (b"\x80\x04\x95", "a Python pickle"),
        (b"c" + random.Random(1).randbytes(999), "a binary file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("command", [["prove"], ["predict"], ["distance", "-o", "out"]])
def test_a_binary_file_is_named_and_not_quoted(write, command, content, name):
    result = invoke(*command, write("f", content))
    assert_one_error(result, f"f: expected text, but this is {name}")
    assert result.stderr.strip().isascii() and result.stderr.strip().isprintable()


def test_a_binary_proof_is_no_formula(write):
    assert_one_error(invoke("prove", write("f", BINARY_DRAT)), "this is a binary proof")


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("xp", "8 rup 1", "8 rup Oops"),
        ("xp", "keep 6 8", "Oops 6 8"),
        ("log", "found XOR 2 3", "found XOR 2 Oops"),
        ("log", "2 +  == 0", "2 +  == Oops"),
        ("frat", "a 7 -2", "a 7 Oops"),
        ("frat", "a 7 -2", "Xx Oops"),
        ("xlrup", "7 -2 0", "7 Oops 0"),
        ("xlrup", "7 -2 0", "Oops 0"),
        ("cnf", "5 3 1", "5 Oops 1"),
        ("cnf", "p cnf", "p Oops"),
    ],
)
def test_a_quotation_keeps_its_letter_case(write, kind, old, new):
    cnf = inputs.CNF.replace(old, new) if kind == "cnf" else inputs.CNF
    record = inputs.RECORDS.get(kind, inputs.XP).replace(old, new)
    assert_one_error(invoke(write("a", record), "--cnf", write("f", cnf), "--no-trim"), "Oops")
