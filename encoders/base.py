"""The interface of an encoding."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from xortrans.fresh import FreshVariables
from xortrans.problem import Term
from xortrans.writers.pb import PbWriter
from xortrans.xor import Clause


class TooLarge(Exception):
    """An encoding would have more clauses than it may."""


class Sum(ABC):
    """A weighted sum of literals, known to be at most `high`, as clauses.

    `build` computes the sum, and `at_most` compares it with any bound from `low` to `high`: once
    for a constraint, and again and again for an objective. Each has a twin that proves the same
    clauses in the same order, and returns their ids.
    """

    name: ClassVar[str]
    #: How many clauses of a counter one of this encoding is worth to `auto`.
    cost: ClassVar[int] = 1
    #: Whether it has `reversed`.
    is_reversible: ClassVar[bool] = False
    #: The predicted number of clauses, of `build` and one `at_most`.
    size: int

    @abstractmethod
    def __init__(self, terms: Sequence[Term], low: int, high: int, limit: float) -> None:
        """Only plan. Raises `TooLarge` as soon as the size is seen to pass `limit`."""

    @abstractmethod
    def build(self, variables: FreshVariables) -> list[Clause]: ...

    @abstractmethod
    def at_most(self, bound: int) -> list[Clause]: ...

    @abstractmethod
    def prove(self, out: PbWriter, variables: FreshVariables, premise: int) -> Sequence[int]:
        """The constraint `premise` says that the terms sum to at most `high`."""

    @abstractmethod
    def prove_at_most(
        self, out: PbWriter, bound: int, premise: int, unless: Clause = ()
    ) -> Sequence[int]:
        """`premise` says that they sum to at most `bound`, or else that `unless` is true.

        Each clause is proved with `unless` added to it.
        """

    def reversed(self) -> Sum:
        """The sum of the negated literals, which shares all that `build` has made."""
        raise NotImplementedError
