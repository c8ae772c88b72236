"""Lets a caller end long work from outside, without each function handing a flag on."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_hooks: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("hooks", default=())


@contextlib.contextmanager
def watching(hook: Callable[[], None]) -> Iterator[None]:
    """Inside, `poll` and each loop over `progress.track` call the hook, which raises to cancel."""
    token = _hooks.set((*_hooks.get(), hook))
    try:
        yield
    finally:
        _hooks.reset(token)


def is_watched() -> bool:
    return bool(_hooks.get())


def poll() -> None:
    for hook in _hooks.get():
        hook()
