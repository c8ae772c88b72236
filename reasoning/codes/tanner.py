"""What a search for clusters gets and gives back. All of it can be sent to another process."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from xortrans.reasoning.gf2 import ones

#: The weight that a free column may carry in a sum of clauses. Small numbers divide it.
CAPACITY = 60


class SparseRows:
    """Rows of a binary matrix, listed by row and by column. Each row has an id in the proof."""

    def __init__(self, rows: Sequence[int], ids: Sequence[int], length: int) -> None:
        self.ids = array("i", ids)
        #: The entries of row r are those from `starts[r]` up to the next start.
        self.starts = array("i", accumulate(map(int.bit_count, rows), initial=0))
        self.columns = array("i")
        by_column: list[list[tuple[int, int]]] = [[] for _ in range(length)]
        for place, row in enumerate(rows):
            for column in ones(row):
                by_column[column].append((place, len(self.columns)))
                self.columns.append(column)
        self.column_starts = array("i", accumulate(map(len, by_column), initial=0))
        #: Column after column: the row of each entry, and its place in `columns`.
        self.rows = array("i", [place for own in by_column for place, _ in own])
        self.entries = array("i", [entry for own in by_column for _, entry in own])

    def of_row(self, place: int) -> Sequence[int]:
        return self.columns[self.starts[place] : self.starts[place + 1]]

    def of_column(self, column: int) -> Sequence[int]:
        return self.rows[self.column_starts[column] : self.column_starts[column + 1]]


class Tanner(NamedTuple):
    """A side's sparse rows, with the ids of what the proof knows of them."""

    length: int
    #: An id is that of the half `>=` of an equality, and the other half follows it.
    checks: SparseRows
    #: Entry e of `checks` has the clause "not this column alone", with this id plus e.
    first_clause: int
    #: Stabilisers, of which a lightest word has at most half the columns.
    limits: SparseRows
    #: For each column, a bit for each logical row that has it. A classical code has none.
    parities: list[int]
    #: Each word has one of these columns, as the constraints with these ids show.
    logical_columns: list[int]
    logical_ids: list[int]
    nontrivial: int
    #: The columns in the order in which they are ruled out at the top of the tree.
    order: list[int]

    def is_word(self, columns: Sequence[int]) -> bool:
        """Of columns that pass the checks."""
        if not self.parities:
            return bool(columns)
        odd = 0
        for column in columns:
            odd ^= self.parities[column]
        return odd != 0


class Step(NamedTuple):
    """The question whether there is a word of at most this weight."""

    weight: int
    #: The variable that says so, and the id of that implication times `CAPACITY`.
    guard: int
    bound: int


class Cube(NamedTuple):
    """A subtree. Its proof labels its last clause with the last column that it has chosen.

    It cites the clauses that forbid a column by that column's label.
    """

    step: Step
    #: So many columns of the order are forbidden too.
    excluded: int
    chosen: list[int]
    forbidden: list[int]


class Searched(NamedTuple):
    text: bytes
    added: int
    deleted: int
    nodes: int
    #: The columns of a word, if one was found.
    word: list[int]
    #: What is left of the cube, in the order in which the proofs must follow this text.
    rest: list[Cube]
