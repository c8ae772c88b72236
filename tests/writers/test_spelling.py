"""The compiled speller against the formats as their definitions put them."""

import io
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xortrans.errors import LimitError
from xortrans.writers.base import Recorder, Writer
from xortrans.writers.drat import BinaryDratWriter, DratWriter
from xortrans.writers.lrat import BinaryLratWriter, LratWriter

#: The numbers at which a digit or a byte is gained, and their neighbours.
EDGES = [base**power + step for base in (2, 10) for power in range(1, 19) for step in (-1, 0, 1)]
numbers = st.sampled_from(EDGES) | st.integers(1, 2**60)
signed = st.lists(st.builds(int.__mul__, numbers, st.sampled_from((1, -1))), max_size=40)


def text(*values):
    return " ".join(map(str, values)).encode() + b"\n"


def binary(letter, *values):
    data = bytearray(letter)
    for value in values:
        rest = 2 * abs(value) + (value < 0)
        while rest > 127:
            rest, low = divmod(rest, 128)
            data.append(low + 128)
        data.append(rest)
    return bytes(data)


@given(clause=signed, hints=signed, last=numbers)
def test_a_clause_and_its_deletion_are_spelled_as_the_formats_define(clause, hints, last):
    id = last + 1
    expected = {
        DratWriter: text(*clause, 0) + text("d", *clause, 0),
        LratWriter: text(id, *clause, 0, *hints, 0) + text(id, "d", id, 0),
        BinaryDratWriter: binary(b"a", *clause, 0) + binary(b"d", *clause, 0),
        BinaryLratWriter: binary(b"a", id, *clause, 0, *hints, 0) + binary(b"d", id, 0),
    }
    batch = array("q", [len(clause), len(hints), *clause, *hints, len(clause), -id, *clause])
    for kind, data in expected.items():
        singly, at_once = io.BytesIO(), io.BytesIO()
        writer = kind(singly, last)
        writer.delete([writer.add(clause, hints)], [clause])
        kind(at_once, last).write_batch(batch)
        assert singly.getvalue() == at_once.getvalue() == data
        assert (writer.added, writer.deleted, writer.bytes) == (1, 1, len(data))


@pytest.mark.parametrize("kind", [DratWriter, LratWriter, BinaryDratWriter, BinaryLratWriter])
def test_a_script_gives_the_bytes_of_its_lines(kind):
    recorder = Recorder(variables=2, cited=2)
    case = recorder.add((-1, 2), [2, 1])
    recorder.add((-1,), [case, -1, 2], rat=True)
    recorder.delete([case, 1], [(-1, 2), (1, 2)])
    played, by_lines = io.BytesIO(), io.BytesIO()
    kind(played, 98).play(recorder.script(), [1000, 7], [30, 9])
    Writer.play(kind(by_lines, 98), recorder.script(), [1000, 7], [30, 9])
    assert played.getvalue() == by_lines.getvalue() != b""


def test_only_a_format_with_ids_refuses_a_formula_too_large_for_them():
    assert DratWriter(None, 2**99).add([1]) == 2**99 + 1
    with pytest.raises(LimitError, match="too many for ids"):
        LratWriter(None, 2**99)
