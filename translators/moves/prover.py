"""The two moves that every clausal strategy is a schedule of.

`add` sums XORs. On two neighbours or a triangle of ternary XORs this is the contraction.
`factor` takes a new variable for some of a sum's variables. On two ternary XORs this is the flip,
for 8 clauses; on one wide XOR it halves it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from xortrans.errors import LimitError, XortransError
from xortrans.limits import MAX_VARIABLE
from xortrans.translators.moves.cases import Schedule, write_clause, write_definition, write_xor
from xortrans.translators.moves.piece import SCRIPT_CLAUSES, Piece, trivial
from xortrans.translators.moves.shapes import SHAPE_OCCURRENCES, Move, definition_script, move_for
from xortrans.writers.base import Writer
from xortrans.xor import Clause, clause_count, odd


class Refuted(Exception):
    """The empty clause is written, so a refutation is complete."""


class NoSpareVariable(XortransError):
    """A move needs a variable, and --no-new-vars leaves it none."""


class Variables:
    """Hands out the variables above `top`, and takes back those that are free again."""

    def __init__(self, top: int) -> None:
        self.top = self.highest = top
        self.free: list[int] = []
        #: If set, why there are none to be had.
        self.refusal = ""

    def take(self) -> int:
        if self.free:
            return self.free.pop()
        if self.refusal:
            raise NoSpareVariable(self.refusal)
        if self.highest >= MAX_VARIABLE:
            raise LimitError(f"the proof needs variables above the limit of {MAX_VARIABLE:,}")
        self.highest += 1
        return self.highest


class Prover:
    """Writes moves. Each takes over its caller's hold on the parts, and returns held pieces."""

    def __init__(self, writer: Writer, variables: Variables, stop_at_empty: bool) -> None:
        self.writer = writer
        self.variables = variables
        self.stop_at_empty = stop_at_empty
        # How many pieces have each new variable; None once variables are not recycled.
        self._users: dict[int, int] | None = {} if writer.recycles_variables else None

    def note_clause(self, width: int) -> None:
        """To be told of every clause that may be a unit or empty."""
        if width == 0 and self.stop_at_empty:
            raise Refuted
        if width < 2:
            # From now on a variable may get a value at the top level. Some checkers keep
            # that value when its reasons are deleted, and would reject a new definition.
            self._users = None

    def hold(self, pieces: Iterable[Piece]) -> list[Piece]:
        held = list(pieces)
        for piece in held:
            piece.holders += 1
        return held

    def release(self, pieces: Iterable[Piece]) -> None:
        for piece in pieces:
            piece.holders -= 1
            if not piece.holders:
                self._retire(piece)

    def define(self, inputs: Sequence[int], variable: int = 0, parity: int = 0) -> Piece:
        """The XOR of a new variable, which stands first, and the inputs."""
        variables = (variable or self._take(()), *inputs)
        if 1 << len(inputs) > SCRIPT_CLAUSES:
            return self._admit(write_definition(self.writer, variables, parity))
        first = self.writer.last_id + 1
        self.writer.play(definition_script(len(variables), parity), variables, ())
        return self._admit(Piece(variables, parity, range(first, self.writer.last_id + 1)))

    def add(self, parts: Sequence[Piece]) -> Piece:
        """The sum of the parts, with all its own clauses."""
        if len(parts) == 1 and parts[0].exact:
            return parts[0]
        if not parts:
            return trivial()
        occurrences, move = self._shape(parts, ())
        if move:
            result = self._play(move, parts, move.variables(occurrences))
        else:
            rest = odd(occurrences)
            result = write_xor(self.writer, rest, _parity(parts), Schedule(parts, rest))
        self._admit(result)
        self.release(parts)
        return result

    def factor(self, parts: Sequence[Piece], inputs: Sequence[int]) -> tuple[int, Piece, Piece]:
        """Regroup a sum into `z + inputs` and the rest, which has z in place of the inputs.

        Returns z and both pieces. Where a variable or a constant already equals the inputs' sum,
        z is that variable or 0, and nothing is defined. An input 0 stands for a constant.
        """
        if 0 in inputs or len(set(inputs)) < len(inputs):
            inputs = odd(filter(None, inputs))
        if len(inputs) < 2:
            return inputs[0] if inputs else 0, trivial(), self.add(parts)
        occurrences, move = self._shape(parts, inputs)
        if move is None and len(rest := odd(occurrences)) < 2:
            return rest[0] if rest else 0, self.add(parts), trivial()
        variable = self._take(parts)
        return variable, *self._factor(parts, inputs, variable, occurrences, move)

    def imply(self, parts: Sequence[Piece], clause: Clause) -> int:
        """Write a clause that the parts' sum implies, and return its id."""
        id = write_clause(self.writer, clause, Schedule(parts, map(abs, clause)))
        self.note_clause(len(clause))
        self.release(parts)
        return id

    def _factor(
        self,
        parts: Sequence[Piece],
        inputs: Sequence[int],
        variable: int,
        occurrences: list[int],
        move: Move | None,
    ) -> tuple[Piece, Piece]:
        if move:
            first = self.writer.last_id + 1
            variables = move.variables((*occurrences, variable))
            result = self._play(move, parts, variables)
            ids = range(first, first + (1 << len(inputs)))
            definition = Piece(move.compiled.definition(variables), 0, ids)
        else:
            rest = odd(occurrences)
            schedule = Schedule(parts, [*inputs, *rest])
            definition = write_definition(self.writer, (variable, *inputs), 0)
            result = write_xor(self.writer, (variable, *rest), _parity(parts), schedule, definition)
        self._admit(definition)
        self._admit(result)
        self.release(parts)
        return definition, result

    def _shape(
        self, parts: Sequence[Piece], inputs: Sequence[int]
    ) -> tuple[list[int], Move | None]:
        occurrences = list(inputs)
        kinds = []
        for part in parts:
            occurrences += part.variables
            kinds.append(len(part.variables) << 1 | part.parity)
        if len(occurrences) > SHAPE_OCCURRENCES or len(parts) > SHAPE_OCCURRENCES:
            return occurrences, None
        pattern = tuple(map(occurrences.index, occurrences))
        return occurrences, move_for(pattern, len(inputs), tuple(kinds))

    def _play(self, move: Move, parts: Sequence[Piece], variables: Sequence[int]) -> Piece:
        writer = self.writer
        script, _, result, parity, first, stride = move.compiled
        ids: list[int] = []
        if writer.needs_hints:
            for pick, part in zip(move.ids, parts):
                ids += pick(part.ids)
        base = writer.last_id
        writer.play(script, variables, ids)
        return Piece(result(variables), parity, range(base + first, writer.last_id + 1, stride))

    def _take(self, parts: Sequence[Piece]) -> int:
        return self.variables.take()

    def _admit(self, piece: Piece) -> Piece:
        width = len(piece.variables)
        if width < 2 and clause_count(width, piece.parity):
            self.note_clause(width)
        if (users := self._users) is not None:
            top = self.variables.top
            for variable in piece.variables:
                if variable > top:
                    users[variable] = users.get(variable, 0) + 1
        return piece

    def _retire(self, piece: Piece) -> None:
        piece.delete(self.writer)
        if users := self._users:
            for variable in piece.variables:
                if variable in users:
                    users[variable] -= 1
                    if not users[variable]:
                        del users[variable]
                        self.variables.free.append(variable)


def _parity(parts: Sequence[Piece]) -> int:
    return sum([part.parity for part in parts]) & 1
