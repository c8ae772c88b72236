"""The errors and warnings that users see: one message with file, line and cause."""

from __future__ import annotations


class XortransError(Exception):
    """Bad input, a limit passed or a rejected proof.

    >>> print(XortransError("step 5 is used twice", "proof.xp", 7))
    proof.xp:7: step 5 is used twice
    """

    def __init__(self, cause: str, source: str = "", line: int = 0) -> None:
        super().__init__(cause, source, line)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        if not self.source:
            return self.cause
        place = f"{self.source}:{self.line}" if self.line else self.source
        return f"{place}: {self.cause}"


class LimitError(XortransError):
    """The input or the proof is larger than a stated limit."""


def warn(cause: str, source: str = "", line: int = 0) -> None:
    """Say something and go on. Programs find it in the `xortrans` logger."""
    import logging

    logging.getLogger("xortrans").warning("%s", XortransError(cause, source, line))


def excerpt(text: str, length: int = 60) -> str:
    """Shorten a user's text for a message, and keep control characters off the terminal."""
    shown = text if len(text) <= length else text[: length - 3] + "..."
    shown = shown.replace("\t", " ").replace("\N{REPLACEMENT CHARACTER}", "?")
    return "".join(letter if letter.isprintable() else "?" for letter in shown)


def amount(count: int) -> str:
    """A clause count for people. It may have thousands of digits."""
    return f"{count:,}" if count < 10**18 else f"about 2^{count.bit_length() - 1}"
