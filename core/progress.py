"""Lets long loops report progress without knowing whether anyone watches."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import Any, TypeVar

Item = TypeVar("Item")

#: Wraps (items, label, total) in something that shows a bar. The command sets it on a terminal.
display: ContextVar[Callable[[Iterable[Any], str, int | None], Iterable[Any]] | None] = ContextVar(
    "display", default=None
)


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    show = display.get()
    return items if show is None else show(items, label, total)
