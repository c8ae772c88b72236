"""How long each strategy's proof is, and which one `auto` takes.

A length is exact when the strategy has run against a writer that only counts. That skips every
exponential case split, so it is quick even where the proof could never be written. Estimates come
from the u and d of each addition; they say which strategies are worth counting.
"""

from __future__ import annotations

import math
from importlib import import_module
from typing import Any, NamedTuple

from xortrans.errors import LimitError, XortransError, amount
from xortrans.step import XOR_RULES, Rule
from xortrans.translators import STRATEGIES, strategy_names
from xortrans.translators.moves.prover import NoSpareVariable
from xortrans.translators.planning.measures import additions
from xortrans.translators.planning.task import Task
from xortrans.translators.strategy import Strategy
from xortrans.translators.walk import Walk
from xortrans.writers.base import TooLong

#: How far above the best length a good estimate may lie and still be counted.
MARGIN = 2
#: Estimates ignore the savings at the ends of a chain, which decide among short proofs.
SLACK = 200
#: A strategy that is rarely the shortest is counted only against a proof of up to this length.
SHORT_PROOF = 20_000

StrategyType = type[Strategy[Any]]


class Length(NamedTuple):
    """A strategy's added clauses; or, if `refusal` is set, why it cannot do the task."""

    clauses: int
    exact: bool
    refusal: str = ""


def strategy_type(name: str) -> StrategyType:
    if name not in strategy_names():
        raise XortransError(f"unknown strategy `{name}`; choose from {', '.join(strategy_names())}")
    found: StrategyType = import_module(f"{__package__}.{STRATEGIES[name]}").STRATEGY
    return found


class Predictor:
    """Answers for one task, and counts or estimates no strategy twice."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._counts: dict[StrategyType, int] = {}
        self._estimates: dict[StrategyType, int] = {}

    def count(self, strategy: StrategyType, budget: float = math.inf) -> int:
        """The exact length. Raises `TooLong` as soon as it passes the budget."""
        if strategy not in self._counts:
            plan = strategy.plan(self.task)
            writer = strategy.counter(plan)
            writer.max_clauses = budget
            Walk(strategy(writer, plan)).run()
            self._counts[strategy] = writer.added
        return self._counts[strategy]

    def estimate(self, strategy: StrategyType) -> int:
        if strategy not in self._estimates:
            self._estimates[strategy] = strategy.estimate(strategy.plan(self.task))
        return self._estimates[strategy]

    def length(self, strategy: StrategyType) -> Length:
        try:
            if strategy.is_quick_to_count(self.task):
                return Length(self.count(strategy), True)
        except NoSpareVariable as error:
            return Length(0, False, error.cause)
        return Length(self.estimate(strategy), False)

    def exceeds(self, strategy: StrategyType, clauses: int) -> bool:
        """Whether the proof is longer than that. An estimate just above it is not believed."""
        doubt = 1.25 if strategy.estimates_well else 2 * MARGIN
        if not clauses < self.estimate(strategy) < clauses * doubt:
            return self.estimate(strategy) > clauses
        return self._length_within(strategy, clauses) > clauses

    def choose(self, name: str, format: str, max_clauses: int) -> StrategyType:
        """The strategy of this name, or for `auto` the shortest. Refuses too long a proof."""
        strategy = self.shortest(format, max_clauses) if name == "auto" else strategy_type(name)
        if self.task.no_new_variables or self.estimate(strategy) * MARGIN > max_clauses:
            length = self.length(strategy)
            if length.refusal:
                cause = f"--no-new-vars cannot be met with strategy {strategy.name}"
                raise XortransError(f"{cause}: {length.refusal}", self.task.source)
            if length.clauses > max_clauses:
                raise self._too_long(strategy, length, max_clauses)
        return strategy

    def shortest(self, format: str, max_clauses: int) -> StrategyType:
        best, *others = candidates = self._candidates(format)
        if others and not self.task.no_new_variables and best not in self._counts:
            # Far ahead of all others, a long proof is not worth counting.
            bound = MARGIN * self.estimate(best)
            if bound > SHORT_PROOF and not any(self._is_rival(other, bound) for other in others):
                return best
        least = math.inf
        for strategy in candidates if others else ():
            if not self._is_rival(strategy, least):
                continue
            length = self._length_within(strategy, min(least, max_clauses))
            if length < min(least, max_clauses + 1):
                best = strategy
            least = min(least, length)
        return best

    def _length_within(self, strategy: StrategyType, budget: float) -> float:
        """The length, or some number above the budget."""
        try:
            if strategy.is_quick_to_count(self.task) or self.task.no_new_variables:
                return self.count(strategy, budget)
            return self.estimate(strategy)
        except TooLong:
            return budget + 1
        except NoSpareVariable:
            return math.inf

    def _candidates(self, format: str) -> list[StrategyType]:
        """The most promising first."""
        strategies = list(map(strategy_type, strategy_names()))
        native = [strategy for strategy in strategies if strategy.only_format == format]
        if native and not self.task.no_new_variables:
            return native[:1]
        strategies = [s for s in strategies if not s.only_format and s.is_distinct(self.task)]
        if not self.task.steps.count_of(*XOR_RULES, Rule.CLAUSE):
            return [strategy_type("cycle")]  # All would write the same.
        if ahead := [strategy for strategy in strategies if strategy.is_far_ahead(self.task)]:
            return ahead[:1]

        def promise(strategy: StrategyType) -> tuple[bool, bool, int]:
            # A strategy with a rough estimate must be counted anyway, and sets the others' budget.
            is_ranked = strategy.estimates_well and not strategy.rarely_shortest
            return strategy.rarely_shortest, is_ranked, self.estimate(strategy) if is_ranked else 0

        return sorted(strategies, key=promise)

    def _is_rival(self, strategy: StrategyType, length: float) -> bool:
        """Whether the strategy might beat a proof of this length."""
        if strategy.rarely_shortest and SHORT_PROOF < length + len(self.task.steps) < math.inf:
            return False
        slack = 0 if strategy.rarely_shortest else SLACK
        return not strategy.estimates_well or self.estimate(strategy) <= MARGIN * length + slack

    def _too_long(self, strategy: StrategyType, length: Length, max_clauses: int) -> LimitError:
        size = ("" if length.exact else "about ") + amount(length.clauses).removeprefix("about ")
        cause = (
            f"strategy {strategy.name} would write {size} clauses, "
            f"past the limit of {max_clauses:,}"
        )
        measured = additions(self.task)
        if measured.count:
            cause += f" (its widest step has u = {measured.max_u})"
        others = [s for s in map(strategy_type, ("split", "cycle")) if s is not strategy]
        other = min(others, key=self.estimate)
        advice = "raise"
        if self.estimate(other) < max_clauses and not self.task.no_new_variables:
            about = f"about {self.estimate(other):,}"
            advice = f"use --strategy {other.name} ({about}) or auto, or raise"
        return LimitError(
            f"{cause}; {advice} --max-clauses", self.task.source, measured.widest_line
        )
