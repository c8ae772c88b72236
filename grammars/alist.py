"""MacKay's alist: the size, the largest weights, all weights, and each column's and row's ones.

Some tools, such as the `ldpc` package, put the rows first everywhere. Such a file is also a valid
alist of the transpose, so only what a check matrix is like can tell the two orders apart.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable
from itertools import islice

from xortrans import limits, log
from xortrans.errors import LimitError, XortransError, warn
from xortrans.files.reading import Line, integers
from xortrans.reasoning.gf2 import Basis

#: What a file lists first.
ALIST_ORDERS = ("auto", "columns", "rows")


def read_alist(lines: Iterable[Line], source: str, order: str) -> tuple[int, list[int]]:
    """The number of columns, and the rows."""
    numbers = _Numbers(lines, source)
    first, second = _both_lists(numbers)
    if order == "auto":
        order = _told_order(first, second, source)
    return (len(first), second) if order == "columns" else (len(second), first)


class _Numbers:
    """Tools break the lines in different places, so only the numbers count."""

    def __init__(self, lines: Iterable[Line], source: str) -> None:
        self.left = deque((line, n) for line, text in lines for n in integers(text, source, line))
        self.source, self.line = source, 0

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.source, self.line)

    def take(self, count: int, skips_padding: bool = False) -> list[int]:
        taken: list[int] = []
        while len(taken) < count:
            if not self.left:
                raise self.error("the alist ends early: is it cut off?")
            self.line, number = self.left.popleft()
            if number or not skips_padding:
                taken.append(number)
        return taken

    def ones(self, weight: int, most: int) -> list[int]:
        ones = self.take(weight, skips_padding=True)
        if len({one for one in ones if 1 <= one <= most}) != weight:
            raise self.error(f"expected {weight} distinct numbers up to {most}")
        return [one - 1 for one in ones]

    def rest(self) -> list[int]:
        return [number for _, number in self.left]


def _both_lists(numbers: _Numbers) -> tuple[list[int], list[int]]:
    """The columns and the rows as words, if the columns come first. The rows may be left out."""
    width, height = numbers.take(2)
    if min(width, height) > limits.MAX_COLUMNS or max(width, height) > limits.MAX_ROWS:
        raise LimitError(limits.MATRIX_TOO_LARGE, numbers.source, numbers.line)
    numbers.take(2)
    column_weights = numbers.take(width)
    rest, total = numbers.rest(), sum(column_weights)
    lines = {line for line, _ in islice(numbers.left, height)}
    seem_weights = len(lines) == 1 and sum(rest[:height]) == total
    has_only_columns = len(rest) - rest.count(0) == total and not seem_weights
    row_weights = None if has_only_columns else numbers.take(height)
    columns, rows = [0] * width, [0] * height
    for column, weight in enumerate(column_weights):
        for row in numbers.ones(weight, height):
            columns[column] |= 1 << row
            rows[row] |= 1 << column
    lists_rows = any(numbers.rest())
    for row, weight in enumerate(row_weights or ()):
        if weight != rows[row].bit_count() or (
            lists_rows and sum([1 << one for one in numbers.ones(weight, width)]) != rows[row]
        ):
            raise numbers.error(f"row {row + 1} disagrees with the alist's columns")
    if any(numbers.rest()):
        numbers.take(1, skips_padding=True)
        raise numbers.error("there is more after the alist's last row")
    return columns, rows


def _told_order(first: list[int], second: list[int], source: str) -> str:
    """MacKay's order stands unless it gives at least as many checks as bits."""
    if len(first) > len(second) or first == second:
        return "columns"
    are_independent = len(Basis(first)) == len(first)
    cure = "say which it lists first, with `--alist rows` or `--alist columns`"
    if len(first) == len(second):
        if not are_independent:
            warn(f"this square alist is read as listing its columns first; {cure}", source)
        return "columns"
    if are_independent:
        log.note(f"{source}: the alist lists its rows first, as its transpose has no code word")
        return "rows"
    raise XortransError(
        f"this alist has {len(first)} rows and {len(second)} columns if it lists its rows first, "
        f"as the ldpc package does, and the transpose in MacKay's order; {cure}",
        source,
    )
