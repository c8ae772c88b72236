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
from xortrans.translators import strategy_names
from xortrans.translators.moves.prover import NoSpareVariable
from xortrans.translators.planning.measures import additions
from xortrans.translators.planning.task import Task
from xortrans.translators.strategy import Strategy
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
    found: StrategyType = import_module(f"{__package__}.{name}").STRATEGY
    return found


def count(strategy: StrategyType, task: Task, budget: float = math.inf) -> int:
    """The exact length. Raises `TooLong` as soon as it passes the budget."""
    if (count, strategy) not in task.cache:
        plan = strategy.plan(task)
        writer = strategy.counter(plan)
        writer.max_clauses = budget
        strategy(writer, plan).run()
        task.cache[count, strategy] = writer.added
    length: int = task.cache[count, strategy]
    return length


def estimate(strategy: StrategyType, task: Task) -> int:
    if (estimate, strategy) not in task.cache:
        task.cache[estimate, strategy] = strategy.estimate(strategy.plan(task))
    length: int = task.cache[estimate, strategy]
    return length


def predict_length(strategy: StrategyType, task: Task) -> Length:
    try:
        if strategy.is_quick_to_count(task):
            return Length(count(strategy, task), True)
    except NoSpareVariable as error:
        return Length(0, False, error.cause)
    return Length(estimate(strategy, task), False)


def choose(task: Task, name: str, format: str, max_clauses: int) -> StrategyType:
    """The strategy of this name, or for `auto` the shortest. Refuses a proof that is too long."""
    strategy = shortest(task, format, max_clauses) if name == "auto" else strategy_type(name)
    if task.no_new_variables or estimate(strategy, task) * MARGIN > max_clauses:
        length = predict_length(strategy, task)
        if length.refusal:
            cause = f"--no-new-vars cannot be met with strategy {strategy.name}: {length.refusal}"
            raise XortransError(cause, task.source)
        if length.clauses > max_clauses:
            raise _too_long(strategy, task, length, max_clauses)
    return strategy


def favourite(task: Task, format: str) -> StrategyType:
    """The strategy that `auto` most likely takes."""
    return _candidates(task, format)[0]


def note_length(strategy: StrategyType, task: Task, length: int) -> None:
    """Spare `count` its work for a proof that has been written."""
    task.cache[count, strategy] = length


def shortest(task: Task, format: str, max_clauses: int) -> StrategyType:
    best, *others = candidates = _candidates(task, format)
    if not task.no_new_variables and (count, best) not in task.cache:
        # Far ahead of all others, a long proof is not worth counting.
        bound = MARGIN * estimate(best, task)
        if bound > SHORT_PROOF and not any(_is_rival(other, task, bound) for other in others):
            return best
    least = math.inf
    for strategy in candidates if others else ():
        if not _is_rival(strategy, task, least):
            continue
        length = _length_within(strategy, task, min(least, max_clauses))
        if length < min(least, max_clauses + 1):
            best = strategy
        least = min(least, length)
    return best


def _length_within(strategy: StrategyType, task: Task, budget: float) -> float:
    """The length, or some number above the budget."""
    try:
        if strategy.is_quick_to_count(task) or task.no_new_variables:
            return count(strategy, task, budget)
        return estimate(strategy, task)
    except TooLong:
        return budget + 1
    except NoSpareVariable:
        return math.inf


def _candidates(task: Task, format: str) -> list[StrategyType]:
    """The most promising first."""
    strategies = list(map(strategy_type, strategy_names()))
    native = [strategy for strategy in strategies if strategy.only_format == format]
    if native and not task.no_new_variables:
        return native[:1]

    def promise(strategy: StrategyType) -> tuple[bool, bool, int]:
        # A strategy with a rough estimate must be counted anyway, and sets the others' budget.
        is_ranked = strategy.estimates_well and not strategy.rarely_shortest
        return strategy.rarely_shortest, is_ranked, estimate(strategy, task) if is_ranked else 0

    return sorted((strategy for strategy in strategies if not strategy.only_format), key=promise)


def _is_rival(strategy: StrategyType, task: Task, length: float) -> bool:
    """Whether the strategy might beat a proof of this length."""
    if strategy.rarely_shortest and SHORT_PROOF < length + len(task.steps) < math.inf:
        return False
    slack = 0 if strategy.rarely_shortest else SLACK
    return not strategy.estimates_well or estimate(strategy, task) <= MARGIN * length + slack


def _too_long(strategy: StrategyType, task: Task, length: Length, max_clauses: int) -> LimitError:
    size = amount(length.clauses).removeprefix("about ")
    cause = (
        f"strategy {strategy.name} would write {'' if length.exact else 'about '}{size} clauses, "
        f"past the limit of {max_clauses:,}"
    )
    line = 0
    if widest := max(additions(task), key=lambda addition: addition.u, default=None):
        cause += f" (its widest step has u = {widest.u})"
        line = widest.step.line
    others = [other for other in map(strategy_type, ("split", "cycle")) if other is not strategy]
    other = min(others, key=lambda other: estimate(other, task))
    if estimate(other, task) < max_clauses and not task.no_new_variables:
        advice = f"use --strategy {other.name} (about {estimate(other, task):,}) or auto, or raise"
    else:
        advice = "raise"
    return LimitError(f"{cause}; {advice} --max-clauses", task.source, line)
