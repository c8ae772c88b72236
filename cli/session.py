"""What surrounds every command: one clean message for any failure, and progress on a terminal."""

from __future__ import annotations

import contextlib
import gc
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from typing import Any

import click

from xortrans import progress
from xortrans.errors import XortransError

#: Work that ends sooner shows no bar.
BAR_DELAY_SECONDS = 0.5


@contextlib.contextmanager
def running() -> Iterator[None]:
    # A proof is millions of small objects without cycles, which collections would scan in vain.
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 50, 100)
    token = progress.display.set(_bar if sys.stderr.isatty() else None)
    if threading.current_thread() is threading.main_thread():
        # Unwinding removes an unfinished output.
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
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


def _bar(items: Iterable[Any], label: str, total: int | None) -> Iterable[Any]:
    from tqdm import tqdm

    # Small loops run thousands of times inside a large one, and a bar is dear to make.
    if isinstance(items, list) and len(items) < 100 and label != "comparing":
        return items
    return tqdm(items, label, total, leave=False, delay=BAR_DELAY_SECONDS, unit_scale=True)
