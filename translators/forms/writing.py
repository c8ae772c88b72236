"""Write a matrix's facts when a row first needs them, and delete each after its last use."""

from __future__ import annotations

from collections.abc import Callable

from xortrans.translators.forms import facts as kinds
from xortrans.translators.forms.facts import Facts
from xortrans.translators.forms.matrix import Guarded, Matrix, Recipe
from xortrans.translators.forms.splitting import Splitter
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.vector import Vector
from xortrans.writers.batch import Batch
from xortrans.xor import Clause, Xor

#: Proves an XOR as one piece, from lent pieces that sum to it.
Summing = Callable[[list[Piece], Xor], Piece]

NAMING_LINK, HALVES, SUM = kinds.NAMING_LINK, kinds.HALVES, kinds.SUM
DEFINITION, IMPORT = kinds.DEFINITION, kinds.IMPORT


class MatrixWriter:
    """Carries out a matrix's plan: it knows each fact's clauses, and each form's variable."""

    def __init__(
        self, matrix: Matrix, prover: Prover, summing: Summing, is_planned: bool = True
    ) -> None:
        """Unless the matrix `is_planned` to its last row, every fact stays."""
        self._matrix = matrix
        self._facts: Facts = self._matrix.facts
        self._prover = prover
        self._summing = summing
        self._is_planned = is_planned
        #: By fact: how many of its uses have come, its clauses, and whether it was ever due.
        self._served = Vector()
        self._pieces: list[Piece | None] = []
        self._is_due = Vector()
        self._names = [0, *matrix.variables]
        self._premises: dict[Xor, Piece] = {}
        self._splitter = Splitter(prover.writer)
        #: The second has only the row's clause, so that it can tell the values of a guard.
        self._row = Splitter(prover.writer)
        self._columns = Vector()
        self._deletions = Batch()

    def take_premise(self, xor: Xor, piece: Piece) -> None:
        [self._premises[xor]] = self._prover.hold([piece])

    def prepare(self, recipe: Recipe) -> None:
        facts = self._facts
        self._make_room()
        missing: list[int] = []
        for index in range(recipe.start, recipe.end):
            self._require(self._matrix.orders.data[index], missing)
        for fact in missing:
            for index in range(facts.parts_from.data[fact], facts.parts_from.data[fact + 1]):
                self._require(facts.parts.data[index], missing)
        missing.sort()
        for fact in missing:
            if facts.kind.data[fact] != HALVES:
                self._write(fact)

    def prove(self, recipe: Recipe, late: list[Piece], clause: Clause) -> int:
        """A clause of the sum of a prepared row and the `late` premises, which propagate first."""
        splitter, needs_row = self._splitter, True
        lemmas: list[Piece] = []
        self._deletions.size = 0
        if recipe.lemmas:
            for literal in clause:
                self._row.assume(literal)
            needs_row = self._row.follows(late)
            if needs_row:
                for guarded in recipe.lemmas:
                    lemmas.append(self._prove_guarded(guarded, lemmas))
            self._row.forget()
        for literal in clause:
            splitter.assume(literal)
        splitter.prove(late + self._listed(recipe.main, recipe.end, lemmas) if needs_row else late)
        splitter.forget()
        if clause:
            splitter.delete(2 * len(lemmas), self._deletions)
        splitter.flush()
        self._prover.note_clause(splitter.narrowest)
        return self._prover.writer.last_id

    def release(self, recipe: Recipe) -> None:
        """To be called after its last clause."""
        for index in range(recipe.start, recipe.end):
            if self._matrix.orders.data[index] >= 0:
                self._serve(self._matrix.orders.data[index])

    def close(self) -> None:
        """Delete all that a matrix which is not planned has kept."""
        self._prover.release([piece for piece in self._pieces if piece is not None])
        self._prover.release(self._premises.values())

    def _make_room(self) -> None:
        """A matrix that is not planned gains facts and forms with each row."""
        count = self._facts.kind.size
        if count > len(self._pieces):
            self._served.grow_to(count)
            self._is_due.grow_to(count)
            self._pieces += [None] * (count - len(self._pieces))
            self._names += [0] * (self._facts.forms.count.size - len(self._names))

    def _require(self, fact: int, missing: list[int]) -> None:
        if fact >= 0 and not self._is_due.data[fact]:
            self._is_due.data[fact] = True
            missing.append(fact)

    def _piece(self, fact: int) -> Piece:
        piece = self._pieces[fact]
        assert piece is not None
        return piece

    def _listed(self, start: int, end: int, lemmas: list[Piece]) -> list[Piece]:
        pieces = []
        for index in range(start, end):
            fact = self._matrix.orders.data[index]
            pieces.append(self._piece(fact) if fact >= 0 else lemmas[~fact])
        return pieces

    def _prove_guarded(self, guarded: Guarded, lemmas: list[Piece]) -> Piece:
        splitter, columns, parity = self._splitter, self._columns, 0
        self._facts.forms.list_columns(guarded.guard, columns)
        for place in range(columns.size):
            variable = self._matrix.variables[columns.data[place]]
            value = self._row.value(variable)
            parity ^= value
            columns.data[place] = -variable if value else variable
        first, second = self._names[guarded.u], self._names[guarded.v]
        own, ids = self._listed(guarded.start, guarded.end, lemmas), []
        for sign in (1, -1):
            splitter.assume(first * (sign if parity else -sign))
            splitter.assume(second * sign)
            for place in range(columns.size):
                splitter.assume(columns.data[place])
            id = splitter.prove(own)
            splitter.note_deletion(id, self._deletions)
            splitter.forget()
            ids.append(id)
        return Piece((first, second), parity, ids)

    def _serve(self, fact: int) -> None:
        if self._is_planned:
            self._served.data[fact] += 1
            if self._served.data[fact] == self._facts.uses.data[fact]:
                self._drop(fact)

    def _drop(self, fact: int) -> None:
        piece, self._pieces[fact] = self._piece(fact), None
        self._prover.let_go(piece)

    def _write(self, fact: int) -> None:
        facts, prover, pieces, names = self._facts, self._prover, self._pieces, self._names
        start, end = facts.parts_from.data[fact], facts.parts_from.data[fact + 1]
        parts = [self._piece(facts.parts.data[index]) for index in range(start, end)]
        kind, u = facts.kind.data[fact], facts.named.data[3 * fact]
        inputs = names[facts.named.data[3 * fact + 1]], names[facts.named.data[3 * fact + 2]]
        if kind == NAMING_LINK:
            names[u], pieces[fact], pieces[fact + 1] = prover.factor(prover.hold(parts), inputs)
            self._is_due.data[fact + 1] = True
            if facts.uses.data[fact + 1]:
                self._serve(fact)
            elif self._is_planned:
                self._drop(fact + 1)
        elif kind == SUM:
            pieces[fact] = prover.add(prover.hold(parts))
        elif kind == DEFINITION:
            pieces[fact] = prover.define(inputs)
            names[u] = self._piece(fact).variables[0]
        elif kind == IMPORT:
            sides = [name for name in (names[u], inputs[0]) if name]
            pieces[fact] = self._summing(parts, Xor.of(sides, facts.xors[fact].parity))
        else:
            pieces[fact] = self._premises.pop(facts.xors[fact])
        for index in range(start, end):
            self._serve(facts.parts.data[index])
