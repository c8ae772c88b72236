import gzip
import json

import pytest
from hypothesis import given

from tests.support import codes
from tests.support.chance import chances
from xortrans import XortransError
from xortrans.files.reading import read_lines, split_lines
from xortrans.grammars.codes import read_code

BANNER = "%%MatrixMarket matrix coordinate integer general\n"


def read(text):
    return list(map(entries, read_code(split_lines(iter([text.encode()]), "a"), "a")))


def entries(matrix):
    return [[row >> column & 1 for column in range(matrix.columns)] for row in matrix.rows]


@given(chances)
def test_every_format_gives_the_same_matrix(chance):
    width = chance.randint(2, 12)
    rows = [[chance.getrandbits(1) for _ in range(width)] for _ in range(chance.randint(1, width))]
    array = [[len(rows), width], *[[x] for column in zip(*rows) for x in column]]
    for text in (
        *[codes.as_plain(rows, separator) for separator in ("", " ", "\t", ",", "; ")],
        codes.as_plain([[f"{x:.18e}" for x in row] for row in rows]),
        str(rows),
        json.dumps(rows, indent=1),
        codes.as_alist(rows),
        codes.as_alist(rows, is_padded=False),
        *[codes.as_matrix_market(rows, field) for field in ("integer", "real", "pattern")],
        BANNER.replace("coordinate", "array") + codes.as_plain(array),
    ):
        assert read(text) == [rows], text
    assert read(codes.as_json(rows, rows[:1])) == [rows, rows[:1]]


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n",
        "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n1\n0\n",
        '# H\n"1","1",,\n,,,\n1,0 # last\n',
        "[[1 1]\n [1 0]]\n",
        "[[1.\n  1.]\n [1.\n  0.]]\n",
        "[1\n 1]\n[1\n 0]\n",
        "[1 1\n 1 0]\n",
        "[\n1, 1;\n1, 0;\n];\n",
        "1,0;1,0\n1,0;0,0\n",
        "sep=;\n1;1\n1;0\n",
        "####\n#H, 1 of 2\n1\t1\t\n1\t0\t# last\n",
    ],
)
def test_other_spellings(text):
    assert read(text) == [[[1, 1], [1, 0]]]


def test_packed_rows_are_never_taken_for_one_number():
    assert read("100\n000\n") == [[[1, 0, 0], [0, 0, 0]]]


def test_a_file_as_windows_saves_it(write):
    text = codes.as_json([[1, 1]], [[0, 0]]).replace(", ", ",\r\n")
    path = write("a.json.gz", gzip.compress(text.encode("utf-16")))
    assert list(map(entries, read_code(read_lines(path), path))) == [[[1, 1]], [[0, 0]]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a: there is no matrix"),
        ("1 0 1\n1 2 0\n", "a:2: expected an entry 0 or 1, but found `2`"),
        ("1,,1\n", "a:1: expected an entry 0 or 1, but found an empty cell"),
        ("1\t\t1\n1\t1\t\n", "a:1: expected an entry 0 or 1, but found an empty cell"),
        ("1,1\n#DIV/0!,1\n", "a:2: expected an entry 0 or 1, but found `#DIV/0!`"),
        ("1,#N/A\n1,#N/A\n", "a:1: expected an entry 0 or 1, but found `#N/A`"),
        ("1;1\n###;1\n", "a:2: expected an entry 0 or 1, but found `###`"),
        ("[[1 1\n 0]\n\n [1 0\n 1 1]]\n", "a:4: the matrix is ragged: this row has 4"),
        ("[[1, 1],\n [1, 0],\n", "a:2: the brackets do not match"),
        ("2 1\n1 2\n1 1\n2\n1\n1\n1\n", "a:7: the alist ends early"),
        ("2 1\n1 1\n1 0\n1\n1\n0\n2\n", "a:7: row 1 disagrees"),
        ("2 1\n1 1\n1 0\n1\n2\n", "a:5: expected 1 distinct numbers up to 1"),
        ("2 1\n1 1\n1 0\n1\n1\n0\n1\n2\n", "a:8: there is more"),
        ("99999999999 3\n", "a:1: larger than the limit"),
        (BANNER + "2 2 2\n1 1 1\n", "a:3: it has 1 of 2 entries"),
        (BANNER + "2 2 0\n1 1 1\n", "a:3: there are more entries"),
        (BANNER + "2 2 1\n0 1 1\n", "a:3: the entry is outside"),
        (BANNER + "2 2 2\n1 1 1\n1 1 1\n", "a:4: the entry 1 1 is given twice"),
        (BANNER + "% Field: GF(3)\n1 1 0\n", "a:2: the field is GF(3)"),
        (BANNER.replace("integer", "complex"), "a:1: expected a real"),
        ('{\n\n"n": 2,,', "a:3: this is no valid JSON"),
        ('{"a": ' + "[" * 100_000, "a: the JSON nests too deeply"),
        ('{"code_type": "subsystem"}', "a: the code's type is `subsystem`"),
        ('// why\n{"n": "7"}', 'a: expected the number of qubits as "n", but found "7"'),
        ('{"n": 1' + "0" * 5000 + "}", "a: the JSON has a number of thousands"),
        ('{"n": 2, "checks": {"X": []}}', 'a: expected "checks" with the two keys'),
        ('{"n": 2, "checks": {"X": [], "X": []}}', 'a: the key "X" is given twice'),
        ('{"n": 2, "checks": {"X": [1], "Z": []}}', "a: expected the X checks as lists"),
        ('{"n": 2, "checks": {"X": [], "Z": [[2]]}}', "a: Z check 0 has 2, but the qubits are 0"),
        ('{"n": 2, "checks": {"X": [[1, 1]], "Z": []}}', "a: X check 0 lists qubit 1 twice"),
    ],
    ids=lambda text: text[:30],
)
def test_errors_name_the_line_and_the_cause(text, message):
    with pytest.raises(XortransError) as caught:
        read(text)
    assert str(caught.value).startswith(message)
