"""VeriPB proofs of versions 1 to 3, in exact integers."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.checkers.pb_checker import Checker
from xortrans.checkers.pb_syntax import Statements
from xortrans.checkers.pb_version_one import VersionOneChecker
from xortrans.files.reading import Line
from xortrans.formula import Formula
from xortrans.problem import Problem

NAME = "the built-in PB checker"


def check(formula: Formula | Problem, lines: Iterable[Line]) -> str:
    return checker_for(formula, lines).run()


def checker_for(formula: Formula | Problem, lines: Iterable[Line]) -> Checker:
    statements = Statements(lines)
    return (VersionOneChecker if statements.version == 1 else Checker)(formula, statements)
