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
from xortrans.translators.moves.piece import Piece, trivial
from xortrans.translators.moves.shapes import Matcher, Shape, definition_script
from xortrans.writers.base import Writer
from xortrans.xor import Clause, odd

#: A definition by up to this many inputs is written from a script.
SCRIPTED_INPUTS = 8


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
        self._needs_hints = writer.needs_hints
        self._matcher = Matcher()
        self._recycles = writer.recycles_variables
        #: How many pieces have each new variable, as long as variables are recycled.
        self._users: dict[int, int] = {}

    def note_clause(self, width: int) -> None:
        """To be told of every clause that may be a unit or empty."""
        if width == 0 and self.stop_at_empty:
            raise Refuted
        if width < 2:
            # From now on a variable may get a value at the top level. Some checkers keep
            # that value when its reasons are deleted, and would reject a new definition.
            self._recycles = False

    def hold(self, pieces: Iterable[Piece]) -> list[Piece]:
        held = list(pieces)
        for piece in held:
            piece.holders += 1
        return held

    def release(self, pieces: Iterable[Piece]) -> None:
        for piece in pieces:
            self.let_go(piece)

    def let_go(self, piece: Piece) -> None:
        piece.holders -= 1
        if not piece.holders:
            self._retire(piece)

    def define(self, inputs: Sequence[int], variable: int = 0, parity: int = 0) -> Piece:
        """The XOR of a new variable, which stands first, and the inputs."""
        variables = (variable or self._take(()), *inputs)
        if len(inputs) > SCRIPTED_INPUTS:
            return self._admit(write_definition(self.writer, variables, parity))
        piece = Piece(variables, parity, None)
        piece.number(self.writer.last_id + 1, 1)
        self.writer.play(definition_script(len(variables), parity), variables, ())
        return self._admit(piece)

    def add(self, parts: list[Piece]) -> Piece:
        """The sum of the parts, with all its own clauses."""
        if not parts:
            return trivial()
        result = parts[0]
        if len(parts) == 1 and result.exact:
            return result
        shape = self._matcher.match(parts, ())
        if shape is None:
            rest = _remaining(parts, ())
            result = write_xor(self.writer, rest, _parity(parts), Schedule(parts, rest))
        else:
            result = self._play(shape, self._matcher.variables())
        self._admit(result)
        self.release(parts)
        return result

    def factor(self, parts: list[Piece], inputs: Sequence[int]) -> tuple[int, Piece, Piece]:
        """Regroup a sum into `z + inputs` and the rest, which has z in place of the inputs.

        Returns z and both pieces. Where a variable or a constant already equals the inputs' sum,
        z is that variable or 0, and nothing is defined. An input 0 stands for a constant.
        """
        distinct = _distinct(tuple(inputs))
        if len(distinct) < 2:
            return distinct[0] if distinct else 0, trivial(), self.add(parts)
        shape = self._matcher.match(parts, distinct)
        if shape is None:
            return self._factor_by_cases(parts, distinct)
        variable = self._take(parts)
        if self._matcher.parts is not parts:  # Other moves have freed the variable.
            self._matcher.match(parts, distinct)
        variables = self._matcher.variables()
        variables.append(variable)
        definition = Piece(_picked(variables, shape.definition), 0, None)
        definition.number(self.writer.last_id + 1, 1)
        result = self._play(shape, variables)
        self._admit(definition)
        self._admit(result)
        self.release(parts)
        return variable, definition, result

    def imply(self, parts: list[Piece], clause: Clause) -> int:
        """Write a clause that the parts' sum implies, and return its id."""
        id = write_clause(self.writer, clause, Schedule(parts, map(abs, clause)))
        self.note_clause(len(clause))
        self.release(parts)
        return id

    def _factor_by_cases(
        self, parts: list[Piece], inputs: tuple[int, ...]
    ) -> tuple[int, Piece, Piece]:
        rest = _remaining(parts, inputs)
        if len(rest) < 2:
            return rest[0] if rest else 0, self.add(parts), trivial()
        variable = self._take(parts)
        schedule = Schedule(parts, [*inputs, *rest])
        definition = write_definition(self.writer, (variable, *inputs), 0)
        result = write_xor(self.writer, (variable, *rest), _parity(parts), schedule, definition)
        self._admit(definition)
        self._admit(result)
        self.release(parts)
        return variable, definition, result

    def _play(self, shape: Shape, variables: list[int]) -> Piece:
        self.writer.room.size = 0
        if self._needs_hints:
            self._matcher.list_ids(self.writer.room)
        result = Piece(_picked(variables, shape.result), shape.parity, None)
        result.number(self.writer.last_id + shape.first, shape.stride)
        self.writer.play(shape.script, variables, self.writer.room)
        return result

    def _take(self, parts: Sequence[Piece]) -> int:
        return self.variables.take()

    def _admit(self, piece: Piece) -> Piece:
        width = len(piece.variables)
        if width == 1 or (width == 0 and piece.parity):
            self.note_clause(width)
        if self._recycles:
            for variable in piece.variables:
                if variable > self.variables.top:
                    self._users[variable] = self._users.get(variable, 0) + 1
        return piece

    def _retire(self, piece: Piece) -> None:
        piece.delete(self.writer)
        if self._recycles:
            for variable in piece.variables:
                users = self._users.get(variable, 0)
                if users > 1:
                    self._users[variable] = users - 1
                elif users:
                    del self._users[variable]
                    self.variables.free.append(variable)


def _distinct(inputs: tuple[int, ...]) -> tuple[int, ...]:
    """Without constants, and with equal inputs cancelled."""
    if len(inputs) == 2:  # Most are, and need no set.
        is_clean = inputs[0] and inputs[1] and inputs[0] != inputs[1]
    else:
        is_clean = 0 not in inputs and len(set(inputs)) == len(inputs)
    return inputs if is_clean else tuple(odd(filter(None, inputs)))


def _picked(variables: list[int], places: list[int]) -> tuple[int, ...]:
    return tuple([variables[place] for place in places])


def _remaining(parts: list[Piece], inputs: tuple[int, ...]) -> list[int]:
    return odd([*inputs, *[variable for part in parts for variable in part.variables]])


def _parity(parts: list[Piece]) -> int:
    return sum([part.parity for part in parts]) & 1
