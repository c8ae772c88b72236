"""What surrounds every command: one clean message for any failure, and progress on a terminal."""

from __future__ import annotations

import contextlib
import gc
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import click

from xortrans import progress
from xortrans.errors import XortransError

#: A command that ends sooner shows no bar, and neither does a shorter part of its work.
BAR_DELAY_SECONDS = 0.5
BAR_FLICKER_SECONDS = 0.1


class _Messages(logging.Handler):
    """Prints the lines of `-v`, and each distinct warning once, which it keeps for `--json`."""

    def __init__(self) -> None:
        super().__init__(logging.INFO)
        self.given: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno < logging.WARNING:
            click.echo(f"c {message}", err=True)
        elif message not in self.given:
            self.given.append(message)
            click.echo(f"c warning: {message}", err=True)


@contextlib.contextmanager
def running() -> Iterator[list[str]]:
    """Yields the warnings, a list that grows as they are given."""
    warnings, logger = _Messages(), logging.getLogger("xortrans")
    logger.addHandler(warnings)
    context, level = click.get_current_context(silent=True), logger.level
    logger.setLevel(logging.INFO if context and context.meta.get("verbose") else logging.WARNING)
    # A proof is millions of small objects without cycles, which collections would scan in vain.
    thresholds = gc.get_threshold()
    gc.set_threshold(2_000_000, 50, 100)
    token = progress.display.set(
        partial(_bar, time.monotonic() + BAR_DELAY_SECONDS) if sys.stderr.isatty() else None
    )
    if threading.current_thread() is threading.main_thread():
        # Unwinding removes an unfinished output.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield warnings.given
        sys.stdout.flush()
    except XortransError as error:
        _stop(str(error), 1)
    except MemoryError:
        _stop("out of memory", 1)
    except KeyboardInterrupt:
        _stop("interrupted", 128 + signal.SIGINT)
    except BrokenPipeError:
        _stop("", 141)  # As if SIGPIPE had ended us: the reader wants no more.
    except OSError as error:
        _stop(f"{error.filename or '<stdout>'}: {error.strerror or error}", 1)
    finally:
        logger.removeHandler(warnings)
        logger.setLevel(level)
        progress.display.reset(token)
        gc.set_threshold(*thresholds)


def _stop(message: str, status: int) -> None:
    try:
        sys.stdout.flush()
    except OSError:
        # Python would try again at exit, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if message:
        click.echo(message, err=True)
    sys.exit(status)


def _bar(shown_from: float, items: Iterable[Any], label: str, total: int | None) -> Iterable[Any]:
    from tqdm import tqdm

    # A terminal may report no size, and tqdm would then draw nothing.
    columns, lines = os.get_terminal_size(sys.stderr.fileno())
    size: dict[str, Any] = {"ncols": (columns or 80) - 1, "nrows": lines or 24}
    delay = max(BAR_FLICKER_SECONDS, shown_from - time.monotonic())
    return tqdm(items, label, total, leave=False, delay=delay, unit_scale=True, **size)
