"""Check matrices in either order of alist, on one line, and as NumPy and SciPy save them."""

import io
import pickle

import numpy as np
import pytest
from hypothesis import given

from tests.support import codes
from tests.support.chance import chances
from xortrans import XortransError
from xortrans.files.reading import split_lines
from xortrans.grammars.arrays import is_array, read_arrays
from xortrans.grammars.matrices import read_matrix

#: Six checks of rank 5, so that its transpose is a code too.
GRID = [[int(bit // 3 == i) for bit in range(9)] for i in range(3)]
GRID += [[int(bit % 3 == i) for bit in range(9)] for i in range(3)]


def entries(matrix):
    return [[row >> column & 1 for column in range(matrix.columns)] for row in matrix.rows]


def read(text, *order):
    return entries(read_matrix(split_lines(iter([text.encode()]), "a"), "a", *order))


def transposed(rows):
    return list(map(list, zip(*rows)))


def random_rows(chance, height, width):
    return [[chance.getrandbits(1) for _ in range(width)] for _ in range(height)]


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


def loaded(data):
    assert is_array(data)
    return list(map(entries, read_arrays([data], "a")))


@given(chances)
def test_an_alist_in_a_stated_order_with_or_without_its_second_half(chance):
    rows = random_rows(chance, chance.randint(2, 7), chance.randint(2, 7))
    rows[0][0] = 1
    for order, listed in (("columns", rows), ("rows", transposed(rows))):
        lines = codes.as_alist(listed).splitlines()
        for kept in (lines, lines[: -len(listed)]):
            assert read("\n".join(kept), order) == rows


def test_an_alist_may_leave_out_the_weights_of_its_rows_too():
    lines = codes.as_alist(GRID).splitlines()
    assert read("\n".join(lines[:3] + lines[4:-6])) == GRID


def test_an_alist_that_is_cut_off_within_a_half_is_refused():
    lines = codes.as_alist(GRID).splitlines()
    for end in {*range(1, len(lines))} - {len(lines) - len(GRID)}:
        with pytest.raises(XortransError):
            read("\n".join(lines[:end]))


def test_the_order_is_told_where_the_transpose_has_no_word(caplog):
    for rows in (GRID[:5], transposed(GRID[:5])):
        assert read(codes.as_alist(rows)) == GRID[:5]
    assert not caplog.records


def test_an_order_that_cannot_be_told_is_asked_for(caplog):
    with pytest.raises(XortransError, match=r"6 rows and 9 columns if .* `--alist rows`"):
        read(codes.as_alist(transposed(GRID)))
    assert read(codes.as_alist(GRID)) == GRID and not caplog.records
    square = [[1, 1, 0], [1, 1, 0], [0, 1, 1]]
    assert read(codes.as_alist(square)) == square and "`--alist rows`" in caplog.text


@pytest.mark.parametrize(
    "text",
    [
        "[1 1 0; 0 1 1]",
        "[1,1,0;0,1,1];",
        "H = [1 1 0;\n     0 1 1];",
        "Int8[1 1 0; 0 1 1]",
        "H = np.array([[1, 1, 0],\n [0, 1, 1]], dtype=np.uint8)",
    ],
)
def test_a_matrix_that_was_copied_from_a_program(text):
    assert read(text) == [[1, 1, 0], [0, 1, 1]]


@pytest.mark.parametrize("kind", [bool, np.uint8, ">i4", float])
def test_dense_arrays(kind):
    array = np.array(GRID, dtype=kind)
    assert loaded(saved(np.save, array)) == loaded(saved(np.savez_compressed, array)) == [GRID]
    assert loaded(saved(np.save, np.asfortranarray(array))) == [GRID]
    assert loaded(saved(np.savez, H_Z=array[:2], lx=array, H_X=array[2:])) == [GRID[2:], GRID[:2]]


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@given(chance=chances)
def test_sparse_arrays_as_scipy_saves_them(layout, chance):
    sparse = pytest.importorskip("scipy.sparse")
    rows = random_rows(chance, 2 * chance.randint(1, 3), 3 * chance.randint(1, 3))
    matrix = chance.choice((sparse.csr_matrix, sparse.csr_array))(np.array(rows))
    matrix = matrix.tobsr((2, 3)) if layout == "bsr" else matrix.asformat(layout)
    assert loaded(saved(sparse.save_npz, matrix)) == [rows]


def coordinates(**changes):
    parts = {"format": b"coo", "shape": (2, 2), "row": [0, 1], "col": [1, 1], "data": [1, 1]}
    return saved(np.savez, **parts | changes)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.save, np.array([[1, 2]])), "expected an entry 0 or 1, but found `2`"),
        (saved(np.save, np.array([[np.nan]])), "expected an entry 0 or 1, but found `nan`"),
        (saved(np.save, np.array([["1"]])), "expected numbers"),
        (saved(np.save, np.array([1, 0])), "expected 2 dimensions"),
        (saved(np.save, np.eye(9))[:-9], "the array is damaged"),
        (saved(np.savez, np.eye(9))[:-9], "the archive is damaged"),
        (saved(np.savez, a=np.eye(2), b=np.eye(2)), "expected one array, or `hx` and `hz`"),
        (saved(np.savez_compressed, np.zeros((5000, 7000), bool)), "expands past the limit"),
        (coordinates(row=[1, 1]), "the entry [1, 1] is given twice"),
        (coordinates(row=[0, -1]), "an entry is outside 2 by 2"),
        (coordinates(shape=(2, 10**9)), "larger than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_array_is_one_error(data, cause):
    with pytest.raises(XortransError) as caught:
        loaded(data)
    assert str(caught.value).startswith(f"a: {cause}")


@pytest.mark.parametrize("save", [np.save, np.savez])
def test_nothing_is_unpickled(save, monkeypatch):
    data = saved(save, np.array([[1, None]], dtype=object))
    monkeypatch.delattr(pickle, "load")
    with pytest.raises(XortransError, match="pickled Python objects, which are never loaded"):
        loaded(data)
