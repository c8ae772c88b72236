"""Write a matrix's facts when a row first needs them, and delete each after its last use."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from xortrans.translators.forms.facts import Fact, Kind
from xortrans.translators.forms.matrix import Matrix, Recipe
from xortrans.translators.forms.splitting import Splitter
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.xor import Clause, Xor

#: Proves an XOR as one piece, from lent pieces that sum to it.
Summing = Callable[[list[Piece], Xor], Piece]


class MatrixWriter:
    def __init__(
        self, matrix: Matrix, prover: Prover, summing: Summing, is_planned: bool = True
    ) -> None:
        """Unless the matrix `is_planned` to its last row, every fact stays."""
        self._facts = matrix.facts.all
        self._uses = list(matrix.facts.uses) if is_planned else None
        self._prover = prover
        self._summing = summing
        self._splitter = Splitter(prover.writer)
        self._names = {bit: variable for variable, bit in matrix.columns.bits.items()}
        self._pieces: dict[int, Piece] = {}
        self._premises: dict[Xor, Piece] = {}

    def take_premise(self, xor: Xor, piece: Piece) -> None:
        [self._premises[xor]] = self._prover.hold([piece])

    def prepare(self, recipe: Recipe) -> None:
        pieces, facts = self._pieces, self._facts
        missing = recipe.facts().difference(pieces)
        waiting = list(missing)
        for id in waiting:
            for part in facts[id].parts:
                if part not in pieces and part not in missing:
                    missing.add(part)
                    waiting.append(part)
        for id in sorted(missing):
            if facts[id].kind is not Kind.HALVES:
                self._write(id, facts[id])

    def prove(self, recipe: Recipe, late: list[Piece], clause: Clause) -> int:
        """A clause of the sum of a prepared row and the `late` premises, which propagate first."""
        splitter, pieces = self._splitter, self._pieces
        values = splitter.consequences(clause, late) if recipe.lemmas else {}
        guarded = []
        for index, (u, v, guard, order) in enumerate(recipe.lemmas if values else ()):
            assert values
            literals = [-variable if values[variable] else variable for variable in guard]
            parity = sum(map(values.__getitem__, guard)) & 1
            first, second = self._names[u], self._names[v]
            own, ids = [pieces[id] for id in order], []
            for sign in (1, -1):
                lemma = [first * (sign if parity else -sign), second * sign, *literals]
                ids.append(splitter.prove(lemma, own))
                guarded.append((ids[-1], lemma))
            pieces[~index] = Piece((first, second), parity, ids)
        rest = [] if values is None else [pieces[id] for id in recipe.order]
        result = splitter.prove(clause, late + rest)
        for id, lemma in guarded if clause else ():
            splitter.delete(id, lemma)
        splitter.flush()
        self._prover.note_clause(splitter.narrowest)
        return result

    def release(self, ids: Iterable[int]) -> None:
        if (uses := self._uses) is not None:
            for id in ids:
                uses[id] -= 1
                if not uses[id]:
                    self._prover.release([self._pieces.pop(id)])

    def close(self) -> None:
        """Delete all that a matrix which is not planned has kept."""
        self._prover.release([piece for id, piece in self._pieces.items() if id >= 0])
        self._prover.release(self._premises.values())

    def _write(self, id: int, fact: Fact) -> None:
        prover, pieces, names = self._prover, self._pieces, self._names
        parts = [pieces[part] for part in fact.parts]
        inputs = [names[form] for form in fact.forms[1:]]
        if fact.kind is Kind.NAMING_LINK:
            names[fact.forms[0]], pieces[id], pieces[id + 1] = prover.factor(
                prover.hold(parts), inputs
            )
            if self._uses is not None and self._uses[id + 1]:
                self.release([id])
            elif self._uses is not None:
                prover.release([pieces.pop(id + 1)])
        elif fact.kind is Kind.SUM:
            pieces[id] = prover.add(prover.hold(parts))
        elif fact.kind is Kind.DEFINITION:
            pieces[id] = prover.define(inputs)
            names[fact.forms[0]] = pieces[id].variables[0]
        elif fact.kind is Kind.IMPORT:
            sides = [names[form] for form in fact.forms]
            pieces[id] = self._summing(parts, Xor.of(sides, fact.xor.parity))
        else:
            pieces[id] = self._premises.pop(fact.xor)
        self.release(fact.parts)
