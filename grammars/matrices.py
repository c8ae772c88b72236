"""Binary matrices: alist, Matrix Market and plain rows, told by the first line."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from xortrans import limits
from xortrans.errors import LimitError, XortransError, excerpt
from xortrans.files.reading import Line, integers
from xortrans.grammars.alist import ALIST_ORDERS as ALIST_ORDERS
from xortrans.grammars.alist import read_alist
from xortrans.progress import track
from xortrans.reasoning.codes.model import Matrix

#: As integers, or as the floats that numpy and spreadsheets write.
ENTRY = re.compile(r"\+?([01])(?:[.,]0*)?(?:[eE][-+]?0+)?")
ALIST_OPENING = re.compile(r"(?![01]\s+[01]$)\d+\s+\d+")
#: What stands around a matrix that was copied from a program: `H = np.array(` and `, dtype=int)`.
WRAPPING = re.compile(r"^(\w+\s*=\s*)?[\w.]*\(?(?=\[)|(?<=\])(,\s*dtype=[\w.]+)?\)(?=;?$)")
BANNER = "%%matrixmarket"
#: A spreadsheet's `#N/A`, `#REF!` or `####` is a cell. As a comment it would take its row away.
COMMENT = re.compile(r'%|//|(?<!#)#(?!(N/A|[A-Z/0]+[!?]|[#A-Z]*[,;\t]\s*[01])"?\s*([,;\t]|$))')


def read_matrix(lines: Iterable[Line], source: str, alist: str = "auto") -> Matrix:
    """`alist` is one of `ALIST_ORDERS`: what the file lists first, if it is an alist."""
    if alist not in ALIST_ORDERS:
        raise XortransError(f"an alist's order is one of {', '.join(ALIST_ORDERS)}")
    content = _uncommented(lines, source)
    if (first := next(content, None)) is None:
        raise XortransError("there is no matrix in it", source)
    if first[1].lower().startswith(BANNER):
        return _matrix_market(first, content, source)
    if ALIST_OPENING.fullmatch(first[1]):
        columns, rows = read_alist(chain([first], content), source, alist)
        require_size(len(rows), columns, source, first[0])
        return Matrix(columns, rows, source)
    return from_rows(_plain_rows(_unwrapped(chain([first], content), source)), source)


def require_size(rows: int, columns: int, source: str, line: int = 0) -> None:
    if rows < 0 or columns < 1:
        raise XortransError(f"a matrix cannot have {rows} rows and {columns} columns", source, line)
    if columns > limits.MAX_COLUMNS or rows > limits.MAX_ROWS:
        raise LimitError(limits.MATRIX_TOO_LARGE, source, line)


def from_rows(rows: Iterable[tuple[int, Sequence[str]]], source: str) -> Matrix:
    """Each row is its entries, after the number of its line."""
    words: list[int] = []
    columns = 0
    for line, entries in rows:
        require_size(len(words) + 1, len(entries), source, line)
        if not {"0", "1"}.issuperset(entries):
            entries = [str(_entry(entry, source, line)) for entry in entries]
        if words and len(entries) != columns:
            cause = f"this row has {len(entries)} entries, but the first has {columns}"
            raise XortransError(f"the matrix is ragged: {cause}", source, line)
        columns = len(entries)
        words.append(int("".join(entries)[::-1], 2))
    if not words:
        raise XortransError("there is no matrix in it", source)
    return Matrix(columns, words, source)


def _uncommented(lines: Iterable[Line], source: str) -> Iterator[Line]:
    for line, text in track(lines, "reading"):
        # QDistRnd's extension of Matrix Market names the field in a comment.
        if (field := re.match(r"%\s*field:\s*(\S+)", text, re.I)) and field[1].upper() != "GF(2)":
            raise XortransError(f"the field is {excerpt(field[1])}, and not GF(2)", source, line)
        if not text.lower().startswith(BANNER):
            text = COMMENT.split(text, maxsplit=1)[0].strip()
        # Excel's hint at the separator.
        if text and not re.fullmatch('"?sep=.?"?', text):
            yield line, text


def _entry(text: str, source: str, line: int) -> int:
    if not (match := ENTRY.fullmatch(text)):
        found = f"`{excerpt(text)}`" if text else "an empty cell"
        raise XortransError(f"expected an entry 0 or 1, but found {found}", source, line)
    return int(match[1])


def _unwrapped(lines: Iterator[Line], source: str) -> Iterator[Line]:
    """The text of each row. numpy and JSON spread a row in brackets over several lines."""
    for first in lines:
        if "[" in first[1]:
            break
        yield first
    else:
        return
    numbers, texts = zip(first, *lines)
    text = WRAPPING.sub("", "\n".join(texts))
    if text.count("[") != text.count("]"):
        raise XortransError("the brackets do not match: is it cut off?", source, numbers[-1])
    if text.count("[") > 1:
        rows = r"(?<=\[)[^][]+(?=\])|[^][\n]+"
    else:
        # One pair holds the whole matrix, as in MATLAB, where `;` ends a row as a line's end does.
        rows = r"[^][\n;]+" if re.search(r"\d[ \t]+\d|,", text) else r"[^][\n]+"
    place = start = 0
    for row in re.finditer(rows, text):
        place += text.count("\n", start, row.start())
        start = row.start()
        yield numbers[place], row[0].replace("\n", " ")


def _plain_rows(lines: Iterable[Line]) -> Iterator[tuple[int, Sequence[str]]]:
    for line, text in lines:
        # Some spreadsheets fill empty rows and columns with separators.
        if not (row := text.replace('"', "").rstrip(",; \t").lstrip()):
            continue
        # Between tabs too a cell may be empty, and leaving it out would shift the columns.
        marks = ";," if " " in row else ";,\t"
        separator = next((mark for mark in marks if mark in row), None)
        entries = [entry.strip() for entry in row.split(separator)]
        is_packed = len(entries) == 1 and not ENTRY.fullmatch(row) and not row.strip("01")
        yield line, row if is_packed else entries


def _matrix_market(banner: Line, lines: Iterator[Line], source: str) -> Matrix:
    match banner[1].lower().split()[1:]:
        case [
            "matrix",
            "coordinate" | "array" as layout,
            "integer" | "unsigned-integer" | "real" | "pattern" as field,
            "general" | "symmetric" as symmetry,
        ]:
            is_sparse, is_symmetric = layout == "coordinate", symmetry == "symmetric"
        case _:
            cause = "expected a real, integer or pattern matrix that is general or symmetric"
            raise XortransError(cause, source, banner[0])
    line, text = next(lines, (banner[0], ""))
    if len(size := integers(text, source, line)) != 2 + is_sparse:
        counts = "rows, columns and entries" if is_sparse else "rows and columns"
        raise XortransError(f"expected the numbers of {counts}", source, line)
    height, width = size[:2]
    require_size(height, width, source, line)
    if is_symmetric and height != width:
        raise XortransError("a symmetric matrix must be square", source, line)
    expected = (
        size[2] if is_sparse else height * (width + 1) // 2 if is_symmetric else height * width
    )
    places = ((i, j) for j in range(width) for i in range(j if is_symmetric else 0, height))
    rows, seen, count = [0] * height, [0] * height, 0
    for count, (line, text) in enumerate(lines, 1):
        if count > expected:
            raise XortransError(f"there are more entries than the stated {expected}", source, line)
        if is_sparse:
            i, j, text = _coordinates(text, field == "pattern", source, line)
            if not (0 <= i < height and 0 <= j < width):
                raise XortransError(f"the entry is outside {height} by {width}", source, line)
        else:
            i, j = next(places)
        for row, column in {(i, j), (j, i)} if is_symmetric else [(i, j)]:
            if seen[row] >> column & 1:
                raise XortransError(f"the entry {i + 1} {j + 1} is given twice", source, line)
            seen[row] |= 1 << column
            rows[row] |= _entry(text, source, line) << column
    if count != expected:
        raise XortransError(f"it has {count} of {expected} entries: is it cut off?", source, line)
    return Matrix(width, rows, source)


def _coordinates(text: str, is_pattern: bool, source: str, line: int) -> tuple[int, int, str]:
    words = [*text.split(), "1"] if is_pattern else text.split()
    if len(words) != 3:
        cause = "expected a row and a column" + ("" if is_pattern else ", and then a value")
        raise XortransError(cause, source, line)
    i, j = integers(" ".join(words[:2]), source, line)
    return i - 1, j - 1, words[2]
