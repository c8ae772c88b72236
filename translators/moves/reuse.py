"""Moves without new variables, for the last sum of a refutation.

A move still asks for a new variable, and gets a name that stands for one of the formula's. That one
is spare: no clause has it any more. A flip frees a variable for each that it takes, and a
contraction frees two. If none is spare, the XORs that have some other variable are parked: one
is added to the rest, which eliminates the variable, and defines it again when they are needed.
Chew and Heule's swap in place is the case of two XORs.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from xortrans.formula import Formula
from xortrans.limits import MAX_VARIABLE
from xortrans.translators.moves.cases import Schedule
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import NoSpareVariable, Prover, Variables
from xortrans.writers.base import Ids, Writer
from xortrans.writers.script import Script
from xortrans.xor import Clause, clause_count

#: Parking doubles an XOR's clauses with each variable, so it must stop somewhere.
WIDEST_PARKED = 10
MOST_SPLITS = 20
TOO_FEW = "the formula has too few variables that the proof could reuse"


class _Parked(NamedTuple):
    name: int
    #: All that had the name. The first is the pivot, and `sums` are it plus each of the others.
    pieces: list[Piece]
    sums: list[Piece]


class _Renaming(Writer):
    """Passes clauses on, with each name replaced by the variable that it stands for."""

    def __init__(self, writer: Writer) -> None:
        super().__init__(None, writer.formula_clauses)
        self.writer = writer
        self.last_id = writer.last_id
        self.needs_hints, self.only_counts = writer.needs_hints, writer.only_counts
        self.variable_of: dict[int, int] = {}

    def _renamed(self, clause: Sequence[int]) -> Clause:
        return tuple([self.variable_of[x] if x > 0 else -self.variable_of[-x] for x in clause])

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        self.last_id = self.writer.add(self._renamed(clause), hints, rat)
        return self.last_id

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        self.writer.delete(ids, [self._renamed(clause) for clause in clauses])

    def play(self, script: Script, variables: Sequence[int], ids: Ids) -> None:
        self.writer.play(script, self._renamed(variables), ids)
        self.last_id = self.writer.last_id

    def expect(self, clauses: int) -> None:
        self.writer.expect(clauses)

    def skip(self, added: int, deleted: int) -> None:
        self.writer.skip(added, deleted)
        self.last_id = self.writer.last_id


class ReusingProver(Prover):
    """Takes over when `pieces` are all that a refutation still needs.

    `fixed` are the variables that unit propagation assigns at the top level. They are never
    reused: some checkers would remember their values.
    """

    def __init__(
        self, writer: Writer, formula: Formula, pieces: Sequence[Piece], fixed: Iterable[int]
    ) -> None:
        renaming = _Renaming(writer)
        super().__init__(renaming, Variables(0), stop_at_empty=True)
        self._variable_of = renaming.variable_of
        self._fixed = set(fixed)
        self._holders: dict[int, dict[Piece, None]] = {}
        self._parked: dict[Piece, _Parked] = {}
        self._busy: list[Piece] = []
        needed = {id for piece in pieces for id in piece.ids}
        for id, clause in enumerate(formula, 1):
            if id not in needed and len(set(clause)) > 1:
                writer.delete([id], [clause])
        for piece in pieces:
            piece.owned = True
            self._variable_of.update(zip(piece.variables, piece.variables))
            self._register(piece)
        used = set(self._variable_of)
        self._unused = (v for v in range(1, formula.cnf_variables + 1) if v not in used)
        self._spare: list[int] = []
        # Names are kept in 32 bits, as variables are, so past the highest they start again at 1.
        top = formula.cnf_variables
        numbers = chain(range(top + 1, MAX_VARIABLE + 1), range(1, top))
        self._names = (name for name in numbers if name not in used)

    def add(self, parts: list[Piece]) -> Piece:
        self._fetch(parts)
        return super().add(parts)

    def factor(self, parts: list[Piece], inputs: Sequence[int]) -> tuple[int, Piece, Piece]:
        self._fetch(parts)
        return super().factor(parts, inputs)

    def imply(self, parts: list[Piece], clause: Clause) -> int:
        self._fetch(parts)
        return super().imply(parts, clause)

    def refute_by_cases(self) -> int:
        """The way out when no variable can be freed, which takes a tiny and dense formula."""
        pieces = list({piece: None for holders in self._holders.values() for piece in holders})
        if len(Schedule(pieces, ()).splits) > MOST_SPLITS:
            raise NoSpareVariable(TOO_FEW)
        return super().imply(pieces, ())

    def _take(self, parts: Sequence[Piece]) -> int:
        name = next(self._names)
        self._bind(name, parts)
        return name

    def _bind(self, name: int, busy: Sequence[Piece]) -> None:
        while True:
            variable = self._spare.pop() if self._spare else next(self._unused, 0)
            if not variable:
                self._park({*busy, *self._busy})
            elif variable not in self._fixed:
                self._variable_of[name] = variable
                return

    def _park(self, busy: set[Piece]) -> None:
        best: tuple[int, int] | None = None
        for name, holders in self._holders.items():
            if busy.isdisjoint(holders) and (cost := self._parking_cost(name)):
                best = min(best or (cost, name), (cost, name))
                if cost <= clause_count(4):
                    break
        if best is None:
            raise NoSpareVariable(TOO_FEW)
        name = best[1]
        pivot, *rest = pieces = self._narrowest_first(name)
        sums = [super(ReusingProver, self).add(self.hold([pivot, other])) for other in rest]
        for piece in pieces:
            self._retire(piece)
        self._parked.update(dict.fromkeys(pieces, _Parked(name, pieces, sums)))

    def _parking_cost(self, name: int) -> int:
        """The clauses of the sums that stand in for the name's holders; 0 if they cannot."""
        pivot, *others = (set(piece.variables) for piece in self._narrowest_first(name))
        widths = [len(pivot ^ other) for other in others]
        # The pivot will define the name again, so its other names must stay in use till then.
        if pivot.intersection(*others) != {name} or self._variable_of[name] in self._fixed:
            return 0
        return sum(map(clause_count, widths)) if max(widths, default=0) <= WIDEST_PARKED else 0

    def _narrowest_first(self, name: int) -> list[Piece]:
        return sorted(self._holders[name], key=lambda piece: len(piece.variables))

    def _fetch(self, parts: Sequence[Piece]) -> None:
        """Bring back those of the parts that are parked."""
        depth = len(self._busy)
        self._busy += parts
        for piece in parts:
            if piece not in self._parked:
                continue
            name, pieces, sums = self._parked[piece]
            self._busy += sums
            self._fetch(sums)
            inputs = [other for other in pieces[0].variables if other != name]
            self._bind(name, ())
            pivot = self.define(inputs, name, pieces[0].parity)
            rest = [super(ReusingProver, self).add([*self.hold([pivot]), total]) for total in sums]
            for old, new in zip(pieces, [pivot, *rest]):
                del self._parked[old]
                old.become(new)
                for other in new.variables:
                    del self._holders[other][new]
                    self._holders[other][old] = None
        del self._busy[depth:]

    def _admit(self, piece: Piece) -> Piece:
        super()._admit(piece)
        self._register(piece)
        return piece

    def _register(self, piece: Piece) -> None:
        for name in piece.variables:
            self._holders.setdefault(name, {})[piece] = None
        waiting = [piece]
        while waiting:
            free = [n for n in waiting.pop().variables if self._variable_of[n] not in self._fixed]
            if len(free) == 1:
                self._fixed.add(self._variable_of[free[0]])
                waiting += self._holders[free[0]]

    def _retire(self, piece: Piece) -> None:
        self._fetch([piece])
        piece.delete(self.writer)
        for name in piece.variables:
            holders = self._holders[name]
            del holders[piece]
            if not holders:
                del self._holders[name]
                self._spare.append(self._variable_of.pop(name))
