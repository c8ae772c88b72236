"""How long each strategy's proof is, and which one `auto` takes.

A length is exact when the strategy has run against a writer that only counts. That skips every
exponential case split, so it is quick even where the proof could never be written. Estimates come
from the u and d of each addition; they say which strategies are worth counting. Counting a long
proof takes nearly as long as writing it, so a clear lead, in estimates or in a sample, decides.
"""

from __future__ import annotations

import math
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from xortrans import log
from xortrans.errors import LimitError, XortransError, amount
from xortrans.step import XOR_RULES, Rule
from xortrans.translators import STRATEGIES, strategy_names
from xortrans.translators.moves.prover import NoSpareVariable
from xortrans.translators.planning.measures import additions
from xortrans.translators.planning.sampling import Interval, sampled_length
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


def _count(strategy: StrategyType, plan: Task, budget: float = math.inf) -> int:
    writer = strategy.counter(plan)
    writer.max_clauses = budget
    try:
        Walk(strategy(writer, plan)).run()
    except LimitError as error:
        raise type(error)(error.cause, error.source or plan.source, error.line) from None
    return writer.added


class Predictor:
    """Answers for one task, and counts or estimates no strategy twice."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._counts: dict[StrategyType, int] = {}
        self._estimates: dict[StrategyType, int] = {}
        self._samples: dict[StrategyType, Interval] = {}

    def count(self, strategy: StrategyType, budget: float = math.inf) -> int:
        """The exact length. May raise `TooLong` as soon as it passes the budget."""
        if strategy not in self._counts:
            if strategy.has_closed_form(self.task):
                self._counts[strategy] = self.estimate(strategy)
            else:
                self._counts[strategy] = _count(strategy, strategy.plan(self.task), budget)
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
        with log.stage("predicting") as found:
            is_auto = name == "auto"
            strategy = self.shortest(format, max_clauses) if is_auto else strategy_type(name)
            self._require_within(strategy, max_clauses)
            found += [f"{own.name} {self._known(own)}" for own in self._estimates | self._counts]
            found.append(f"taking {strategy.name}")
        return strategy

    def _known(self, strategy: StrategyType) -> str:
        if strategy in self._counts:
            return amount(self._counts[strategy])
        if sampled := self._samples.get(strategy):
            return f"{sampled.low:,.0f} to {sampled.high:,.0f}"
        return "about " + amount(self._estimates[strategy]).removeprefix("about ")

    def _require_within(self, strategy: StrategyType, max_clauses: int) -> None:
        if self.task.no_new_variables or self.estimate(strategy) * MARGIN > max_clauses:
            length = self.length(strategy)
            if length.refusal:
                cause = f"--no-new-vars cannot be met with strategy {strategy.name}"
                raise XortransError(f"{cause}: {length.refusal}", self.task.source)
            if length.clauses > max_clauses:
                raise self._too_long(strategy, length, max_clauses)

    def shortest(self, format: str, max_clauses: int) -> StrategyType:
        best, *others = candidates = self._after_sampling(self._candidates(format))
        if not others:
            return best
        if not self.task.no_new_variables and best not in self._counts:
            # Far ahead of all others, a long proof is not worth counting.
            bound = MARGIN * self.estimate(best)
            if bound > SHORT_PROOF and not any(self._is_rival(other, bound) for other in others):
                return best
        least = math.inf
        for strategy in candidates:
            if not self._is_rival(strategy, least):
                continue
            length = self._length_within(strategy, min(least, max_clauses))
            if length < min(least, max_clauses + 1):
                best = strategy
            least = min(least, length)
        return best

    def _after_sampling(self, candidates: list[StrategyType]) -> list[StrategyType]:
        """If the first has only a rough estimate, a sample may show that it wins, or loses."""
        rough, *others = candidates
        if not others or rough.estimates_well or rough in self._counts:
            return candidates
        if self.task.no_new_variables or self.task.exhaustive:
            return candidates
        sampled = sampled_length(rough.plan(self.task), partial(_count, rough))
        if sampled is None:
            return candidates
        self._samples[rough] = sampled
        self._estimates[rough] = int(sampled.high)
        rivals = [other for other in others if self._is_rival(other, sampled.low)]
        if any(MARGIN * self.estimate(rival) < sampled.low for rival in rivals):
            return others
        least = min((self._length_within(r, sampled.high) for r in rivals), default=math.inf)
        return [rough] if least > sampled.high else others if least < sampled.low else candidates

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
        if format in strategy_names() and not self.task.no_new_variables:
            return [strategy_type(format)]  # A format's own strategy has the format's name.
        if not self.task.steps.count_of(*XOR_RULES, Rule.CLAUSE):
            return [strategy_type("cycle")]  # All would write the same.
        strategies = [s for s in map(strategy_type, strategy_names()) if not s.only_format]
        if ahead := [strategy for strategy in strategies if strategy.is_far_ahead(self.task)]:
            return ahead[:1]
        if self._needs_one_clause():
            return [strategy_type("cycle")]
        strategies = [strategy for strategy in strategies if strategy.is_distinct(self.task)]

        def promise(strategy: StrategyType) -> tuple[bool, bool, int]:
            # A strategy with a rough estimate must be counted anyway, and sets the others' budget.
            is_ranked = strategy.estimates_well and not strategy.rarely_shortest
            return strategy.rarely_shortest, is_ranked, self.estimate(strategy) if is_ranked else 0

        return sorted(strategies, key=promise)

    def _needs_one_clause(self) -> bool:
        """Whether planning has left nothing but the empty clause, which no strategy can spare."""
        if not self.task.refutation:
            return False
        return len(strategy_type("cycle").plan(self.task).steps) == 1 < len(self.task.steps)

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
