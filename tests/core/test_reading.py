"""A file as people save it reads like a clean one, and one past a limit is refused."""

import bz2
import gzip
import lzma
import random

import pytest

import xortrans
from tests.support import inputs, judges
from tests.support.commands import spawn
from xortrans import limits
from xortrans.files.reading import read_chunks

SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    # `split` and `strip` take this for a space, and `int` does not.
    "unit separators": lambda text: text.replace(" ", "\x1f").encode(),
    "padded": lambda text: text.replace(" ", "   ").replace("\n", " \n  ").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "upper case": lambda text: text.upper().encode(),
    "latin-1": lambda text: text.replace("c a ", "c Krüger's \x85 ").encode("latin-1"),
    "colours": lambda text: text.replace("\n", "\x1b[0m\n\x1b[1;32m").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("kind", inputs.RECORDS)
def test_a_record_and_its_formula_give_the_same_proof(write, kind, saved):
    text = inputs.RECORDS[kind]
    formula, clean, summary = judges.translated(write("a", text), write("f", inputs.CNF), to="lrat")
    judges.assert_accepted(formula, clean, summary, outside=False)
    assert summary.added
    record, cnf = write("b", SAVED[saved](text)), write("g", SAVED[saved](inputs.CNF))
    assert judges.translated(record, cnf, to="lrat")[1] == clean


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("format", ["drat", "lrat", "pb"])
def test_a_proof_checks_all_the_same(format, saved):
    formula, data, _ = judges.translated(inputs.SAMPLES / "triangle.xp", to=format)
    for checker in ("auto", "built-in"):
        assert judges.verdict_on(formula, SAVED[saved](data.decode()), checker).status == "VERIFIED"


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress, bz2.compress])
def test_a_damaged_archive_is_named(write, compress):
    data = compress(inputs.XP.encode())
    for damaged in (data[:-12], data[:20] + bytes(30) + data[50:]):
        with pytest.raises(xortrans.XortransError, match=r"^a: "):
            xortrans.read_proof(write("a", damaged))


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("MAX_LINE_LENGTH", 1000, "a:2: the line is longer"),
        ("MAX_INPUT_BYTES", 1000, "larger than the limit"),
        ("FREE_EXPANSION_BYTES", 1000, "expands past the limit"),
        ("MAX_WIDTH", 1000, "a:2: wider than the limit"),
    ],
)
def test_a_file_past_a_limit_is_refused(write, monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(xortrans.XortransError, match=cause):
        xortrans.read_formula(write("a", gzip.compress(b"c\n" + b"1 " * 500_000 + b"0\n")))


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress])
def test_the_expansion_is_tested_before_the_reader_gets_anything(write, compress):
    chunks = read_chunks(write("a", compress(b"1 0\n" * 9_000_000)))
    with pytest.raises(xortrans.XortransError, match="expands past the limit"):
        next(chunks)


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress, bz2.compress])
def test_a_file_that_passes_that_test_is_read_whole(write, compress):
    data = bytes(5_000_000) + random.Random(1).randbytes(200_000)
    assert b"".join(read_chunks(write("a", compress(data)))) == data


def test_a_pipe_may_be_compressed():
    assert spawn("prove", "-", input=gzip.compress(b"1 0\n")).stdout == b"s SATISFIABLE\nv 1 0\n"


def test_output_past_its_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_OUTPUT_BYTES", 1000)
    with pytest.raises(xortrans.XortransError, match=r"widening\.xp: .* limit of 1,000 bytes"):
        xortrans.translate(inputs.SAMPLES / "widening.xp")
