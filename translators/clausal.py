"""What the clausal strategies have in common: an XOR is held as a tree of pieces.

The pieces sum to the XOR and share their other variables without a cycle. So unit propagation over
them is complete, and each clause that the XOR implies is one RUP step.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Container, Sequence
from dataclasses import dataclass
from operator import attrgetter

from xortrans.formula import Formula
from xortrans.proof import Rule
from xortrans.reasoning.hints.propagation import Propagator
from xortrans.translators.moves.chain import define_chain, define_whole, halving_cost
from xortrans.translators.moves.forest import affordable_cycles, contract_thin
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import NoSpareVariable, Prover
from xortrans.translators.moves.reuse import ReusingProver
from xortrans.translators.planning.measures import kept_widths, widths
from xortrans.translators.planning.regrouping import regroup
from xortrans.translators.planning.task import Task
from xortrans.translators.strategy import Strategy, Value, whole_length
from xortrans.writers.base import Writer
from xortrans.xor import NOTHING, Clause, Xor, clause_count, odd

#: A sum of up to about this many variables is cheaper to use as itself than as a tree.
WHOLE_WIDTH = 4
_HOLDERS = attrgetter("holders")


@dataclass(slots=True)
class Tree:
    """An XOR that is proved: pieces that sum to it, and that the tree holds."""

    xor: Xor
    pieces: list[Piece]


class Resolving(Strategy[Value]):
    """A strategy that writes clauses, by the moves of a `Prover`."""

    def __init__(self, writer: Writer, task: Task) -> None:
        super().__init__(writer, task)
        self.prover = Prover(writer, self.variables, task.refutation)
        if writer.recycles_variables and _has_unit(task.formula):
            self.note_clause(1)

    def note_clause(self, width: int) -> None:
        self.prover.note_clause(width)


class Clausal(Resolving[Tree]):
    """A strategy that holds each XOR as a tree. Its kinds differ in how they `combine` trees."""

    @abstractmethod
    def combine(self, operands: Sequence[Tree], xor: Xor, clauses: int) -> list[Piece]:
        """Pieces that sum to `xor`, the sum of the operands.

        If `clauses` is 0 they must form a tree. Otherwise that many clauses will be drawn from them
        by cases, and they may have cycles where that is cheaper.
        """

    def premise(self, xor: Xor, piece: Piece, whole: bool) -> Tree:
        return Tree(xor, [self.prover.add([piece]) if whole else piece])

    def define(self, xor: Xor, variable: int, whole: bool) -> Tree:
        if whole:
            return Tree(xor, [define_whole(self.prover, xor, variable)])
        return Tree(xor, define_chain(self.prover, xor, variable))

    def add(self, operands: Sequence[Tree], xor: Xor, whole: bool) -> Tree:
        if xor == NOTHING:
            return Tree(xor, [])
        if not whole:
            return Tree(xor, self.combine(operands, xor, 0))
        pieces = self.combine(operands, xor, clause_count(len(xor.variables)))
        return Tree(xor, [self.prover.add(pieces)])

    def imply(self, operands: Sequence[Tree], xor: Xor, clause: Clause) -> int:
        pieces = self.combine(operands, xor, 1)
        return self.prover.imply(pieces, clause)

    def release(self, value: Tree) -> None:
        self.prover.release(value.pieces)

    def pin(self, value: Tree) -> None:
        self.prover.hold(value.pieces)


class Regrouping(Clausal):
    """A strategy that takes a sum as one graph, in whatever order the record added it."""

    estimates_well = False

    @classmethod
    def plan(cls, task: Task) -> Task:
        return regroup(task, share=True)

    @abstractmethod
    def remove_cycles(self, pieces: list[Piece], known: Container[int], spared: int) -> list[Piece]:
        """Pieces with the same sum, and at most `spared` cycles that avoid `known` variables."""

    def add(self, operands: Sequence[Tree], xor: Xor, whole: bool) -> Tree:
        narrow = WHOLE_WIDTH if self.task.exhaustive else WHOLE_WIDTH - 1
        return super().add(operands, xor, whole or len(xor.variables) <= narrow)

    def imply(self, operands: Sequence[Tree], xor: Xor, clause: Clause) -> int:
        if not clause and self.task.no_new_variables and self._only_premises_came_before():
            return self._refute_in_place(operands)
        return super().imply(operands, xor, clause)

    def combine(self, operands: Sequence[Tree], xor: Xor, clauses: int) -> list[Piece]:
        pieces = [piece for tree in operands for piece in tree.pieces]
        # Only a piece with several holders can be in several trees, and so cancel.
        is_shared = max(map(_HOLDERS, pieces), default=0) > 1
        pieces = self.prover.hold(odd(pieces) if is_shared else pieces)
        spared = affordable_cycles(clauses)
        if len(pieces) == 2:
            has_too_many = len({*pieces[0].variables} & {*pieces[1].variables}) > spared + 1
        else:
            has_too_many = len(operands) > 1 and len(pieces) > 1
        if has_too_many:
            pieces = self.remove_cycles(pieces, set(xor.variables) if clauses else (), spared)
        if not clauses and len(pieces) > len(xor.variables):
            return contract_thin(self.prover, pieces)
        return pieces

    def _only_premises_came_before(self) -> bool:
        before = self.task.steps[:-1]
        return self.task.refutation and all(s.rule in (Rule.GIVEN, Rule.RUP) for s in before)

    def _refute_in_place(self, operands: Sequence[Tree]) -> int:
        propagator = Propagator.of(self.task.formula)
        for step in self.task.steps[:-1]:
            if step.rule is Rule.RUP:
                propagator.add(step.id, step.clause)
        # Equal premises share their clauses, and cancel.
        trees = {tree.xor: tree for tree in operands}
        pieces = [self.prover.add(trees[xor].pieces) for xor in odd(t.xor for t in operands)]
        fixed = map(abs, propagator.consequences())
        self.prover = prover = ReusingProver(self.writer, self.task.formula, pieces, fixed)
        try:
            return prover.imply(self.remove_cycles(pieces, (), affordable_cycles(1)), ())
        except NoSpareVariable:
            return prover.refute_by_cases()


def _has_unit(formula: Formula) -> bool:
    """Or an empty clause. A clause may have its one literal several times."""
    return any(len(xor.variables) < 2 for xor in formula.xors) or any(
        len(clause) < 2 or (clause[0] == clause[1] and len(set(clause)) < 2)
        for clause in formula.clauses
    )


def conversion_length(task: Task) -> int:
    """About what it costs to split the premises and definitions, and to encode the conclusions."""
    return (
        sum(map(halving_cost, widths(task, Rule.GIVEN)))
        + sum(4 * max(1, width - 2) for width in widths(task, Rule.DEF))
        + whole_length([width for width in kept_widths(task) if width > 3])
    )
