"""Proof checkers. They share the formula and the file reading with the rest, and no reasoning.

Those of other people are run by outside.py, and veripb_guards.py watches over VeriPB. codes.py
audits the problem that stands for a code's distance.

A built-in checker is a module here with `NAME` and `check(formula, lines)`, which returns the
proof's conclusion and raises `Rejected` at the first step that fails. A conclusion is spelled as in
VeriPB: `UNSAT`, `SAT`, `BOUNDS lower upper` or `NONE`.
"""

from __future__ import annotations


class Failure(Exception):
    """Why a proof is not accepted. `line` counts steps in a binary proof."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line


class Rejected(Failure):
    """A step does not hold."""


class Unreadable(Rejected):
    """A step is not even well formed."""


class NoVerdict(Failure):
    """The checker cannot tell whether the proof holds."""


def numbers(words: list[str], line: int) -> list[int]:
    # Python would read 1_0 as ten, and the digits of other scripts.
    if (text := "".join(words)).isascii() and "_" not in text:
        try:
            return list(map(int, words))
        except ValueError:
            pass
    raise Rejected("expected numbers", line)
