"""What `-v` shows: each stage with its time and what it found.

The lines go to the `xortrans` logger at the level INFO, where a program finds them too.
"""

from __future__ import annotations

import contextlib
import logging
import time
from collections.abc import Iterator

_logger = logging.getLogger("xortrans")


def note(text: str) -> None:
    _logger.info("%s", text)


@contextlib.contextmanager
def stage(name: str) -> Iterator[list[str]]:
    """Times the block. The phrases that it appends to the list say what it found."""
    findings: list[str] = []
    started = time.monotonic()
    try:
        yield findings
    except BaseException:
        findings.append("stopped")
        raise
    finally:
        note(f"{name}: " + ", ".join([f"{time.monotonic() - started:.2f} s", *findings]))
