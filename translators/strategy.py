"""The interface of a strategy. walk.py takes one through a task."""

from __future__ import annotations

import collections
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, TypeVar

from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Variables
from xortrans.translators.planning.task import Task
from xortrans.writers.base import Writer
from xortrans.writers.counter import Counter
from xortrans.xor import Clause, Xor, clause_count

#: How a strategy holds a proved XOR.
Value = TypeVar("Value")


class Strategy(ABC, Generic[Value]):
    """Proves the XOR steps of a task. Operands are lent to a method, and its result is given.

    An XOR that is asked for `whole` must be present in its direct encoding until it is released.
    """

    name: ClassVar[str]
    #: The one format that the strategy can write, if it is bound to one.
    only_format: ClassVar[str] = ""
    #: Whether `estimate` is within a quarter of the length, and not just of its order.
    estimates_well: ClassVar[bool] = True
    #: If so, `auto` spends time on counting the strategy only for short proofs.
    rarely_shortest: ClassVar[bool] = False

    def __init__(self, writer: Writer, task: Task) -> None:
        self.writer = writer
        self.task = task
        self.variables = Variables(task.top)
        if task.no_new_variables:
            self.variables.refusal = (
                "only the last sum of a refutation can reuse the formula's variables: "
                "that deletes the input clauses"
            )

    @classmethod
    def plan(cls, task: Task) -> Task:
        """The steps that the strategy would rather prove, to the same conclusions."""
        return task

    @classmethod
    @abstractmethod
    def estimate(cls, task: Task) -> int:
        """About how many clauses the planned task takes, found quickly."""

    @classmethod
    def has_closed_form(cls, task: Task) -> bool:
        """Whether the estimate is the exact length, so that nobody need count."""
        return False

    @classmethod
    def is_quick_to_count(cls, task: Task) -> bool:
        return True

    @classmethod
    def is_distinct(cls, task: Task) -> bool:
        """False if it would only repeat another strategy, so that `auto` can pass it over."""
        return True

    @classmethod
    def is_far_ahead(cls, task: Task) -> bool:
        """Whether it is so plainly the shortest that `auto` need not measure the others."""
        return False

    @classmethod
    def counter(cls, task: Task) -> Writer:
        """A writer that the strategy can run against to learn its length."""
        return Counter(None, task.formula.cnf_clauses)

    @abstractmethod
    def premise(self, xor: Xor, piece: Piece, whole: bool) -> Value:
        """Take over a premise's clauses."""

    @abstractmethod
    def define(self, xor: Xor, variable: int, whole: bool) -> Value: ...

    @abstractmethod
    def add(self, operands: Sequence[Value], xor: Xor, whole: bool) -> Value: ...

    @abstractmethod
    def imply(self, operands: Sequence[Value], xor: Xor, clause: Clause) -> int:
        """Write a clause that `xor`, the sum of the operands, implies. Returns its id."""

    @abstractmethod
    def release(self, value: Value) -> None: ...

    @abstractmethod
    def pin(self, value: Value) -> None:
        """Let the direct encoding of a whole XOR outlast its release: it is a conclusion."""

    def note_clause(self, width: int) -> None:
        """Hears of each clause that the walk writes, which may be a unit."""


def whole_length(widths: Sequence[int]) -> int:
    return sum(clause_count(width) * count for width, count in collections.Counter(widths).items())
