"""Lets long loops report progress, heed a time limit and be cancelled, without knowing how."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from itertools import islice
from typing import Any, TypeVar

from xortrans import cancelling
from xortrans.deadline import deadline, heed_deadline

Item = TypeVar("Item")

POLLED_ITEMS = 500

#: Wraps (items, label, total) in something that shows a bar. The command sets it on a terminal.
display: ContextVar[Callable[[Iterable[Any], str, int | None], Iterable[Any]] | None] = ContextVar(
    "display", default=None
)


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    show = display.get()
    shown = items if show is None else show(items, label, total)
    if cancelling.is_watched():
        shown = _polled(iter(shown))
    return shown if deadline() == math.inf else _timed(shown)


def heed() -> None:
    """For a long loop that has no items to track."""
    heed_deadline()
    cancelling.poll()


def _polled(items: Iterator[Item]) -> Iterator[Item]:
    for first in items:
        cancelling.poll()
        yield first
        yield from islice(items, POLLED_ITEMS)


def _timed(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        heed_deadline()
        yield item
