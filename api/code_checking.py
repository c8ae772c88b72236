"""Confirm a code's distance from a folder of problems and proofs, trusting neither."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from xortrans import log
from xortrans.api.code_inputs import Checks, code_inputs
from xortrans.api.inputs import read_problem
from xortrans.api.judging import Verdict, interval, judge
from xortrans.checkers import Rejected, codes
from xortrans.checkers.codes import OtherCode, Question
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.problem import Problem
from xortrans.reasoning.codes.model import Code, ErrorModel, Paulis, source_of

COMPRESSIONS = ("", ".gz", ".xz", ".bz2")
PROBLEM_NAME = re.compile(r"(?P<stem>(?P<code>.+?)(?P<side>-[XZ])?)\.opb(\.(gz|xz|bz2))?", re.S)


class _Audited(NamedTuple):
    """An OPB file, with the sides whose distance it states, or else why it states none."""

    path: str
    stem: str
    problem: Problem | None
    sides: list[str]
    failure: Rejected | None


def audit(code: Code, side: str, path: Path) -> None:
    """Raises unless the OPB file that we wrote states this side's distance."""
    [question] = [question for question in _questions(code) if question.side == side]
    try:
        with log.stage("auditing the problem"):
            codes.require_stated(question, read_problem(path))
    except Rejected as failure:
        cause = f"the audit rejects the problem that was written: {failure.cause}"
        raise XortransError(cause, source_of(code)) from None


def check_folder(
    code: Path | None, checks: Path | Sequence[Checks], folder: Path, checker: str, alist: str
) -> Verdict:
    [given] = code_inputs(code, checks, alist)
    folder = os.fspath(folder)
    questions = _questions(given.read())
    with log.stage("auditing the problems") as found:
        files = _own_files(folder, questions)
        found.append(f"{len(files)} of this code")
    for file in files:
        if file.failure:
            cause = f"it does not state this code's distance: {file.failure.cause}"
            return _not_verified(cause, file.path, file.failure.line)
    for question in questions:
        if not any(question.side in file.sides for file in files):
            name = f"{question.side} distance".strip()
            return _not_verified(f"no OPB file here states this code's {name}", folder)
    verdicts = []
    for file in files:
        verdicts.append(_bounds(file, checker))
        if not verdicts[-1]:
            return verdicts[-1]
    # A code's distance is the least of its sides'.
    by_side = [[v for v, f in zip(verdicts, files) if q.side in f.sides] for q in questions]
    lower = min([max([verdict.lower or 0 for verdict in own]) for own in by_side])
    upper = min([verdict.upper for verdict in verdicts if verdict.upper is not None], default=None)
    checkers = " and ".join(dict.fromkeys(verdict.checker for verdict in verdicts))
    return Verdict("VERIFIED", checkers, "", 0, interval(lower, upper, "distance"), lower, upper)


def _questions(code: Code) -> list[Question]:
    try:
        if isinstance(code, Paulis):
            return codes.stabiliser(code.qubits, code.generators)
        if isinstance(code, ErrorModel):
            return codes.error_model(code.columns, code.detectors, code.observables)
        if len(code) == 1:
            return codes.classical(code[0].columns, code[0].rows)
        x, z = code
        if x.columns != z.columns:
            raise Rejected(f"the X checks have {x.columns} columns, the Z checks {z.columns}")
        return codes.css(x.columns, x.rows, z.rows)
    except Rejected as failure:
        raise XortransError(failure.cause, source_of(code)) from None


def _own_files(folder: str, questions: list[Question]) -> list[_Audited]:
    """A folder may hold several codes. The files of one share their name, but for the side.

    If none is of this code, those come back that are nearest to it.
    """
    groups: defaultdict[tuple[str, bool], list[_Audited]] = defaultdict(list)
    try:
        names = sorted(os.listdir(folder))
    except OSError as error:
        raise XortransError(f"cannot read this folder: {error.strerror}", folder) from None
    for name in filter(None, map(PROBLEM_NAME.fullmatch, names)):
        path, stem = os.path.join(folder, name[0]), os.path.join(folder, name["stem"])
        groups[name["code"], bool(name["side"])].append(_audited(path, stem, questions))
    own = [file for group in groups.values() if any(f.sides for f in group) for file in group]
    paths = {file.path for file in own}
    others = [file for group in groups.values() for file in group if file.path not in paths]
    if not own:
        return sorted(others, key=lambda file: isinstance(file.failure, OtherCode))
    if others:
        more = f" and {len(others) - 1:,} more" if others[1:] else ""
        warn(f"{os.path.basename(others[0].path)}{more}: not of this code, so unchecked", folder)
    return own


def _audited(path: str, stem: str, questions: list[Question]) -> _Audited:
    try:
        problem = read_problem(path)
    except XortransError as error:
        return _Audited(path, stem, None, [], OtherCode(error.cause, error.line))
    sides, failures = [], []
    for question in questions:
        try:
            codes.require_stated(question, problem)
            sides.append(question.side)
        except Rejected as failure:
            failures.append(failure)
    failures.sort(key=lambda failure: isinstance(failure, OtherCode))
    return _Audited(path, stem, problem, sides, None if sides else failures[0])


def _bounds(file: _Audited, checker: str) -> Verdict:
    assert file.problem
    paths = [f"{file.stem}.pbp{ending}" for ending in COMPRESSIONS]
    proof = next(filter(os.path.exists, paths), None)
    if proof is None:
        return _not_verified("this proof is missing", paths[0])
    verdict = judge(file.problem, proof, checker)
    if verdict and verdict.lower is None:
        shown = "that the code has no logical operator" if verdict.conclusion else "no bounds"
        return _not_verified(f"its steps hold, but it shows {shown}", proof)
    return replace(verdict, source=proof)


def _not_verified(cause: str, source: str, line: int = 0) -> Verdict:
    return Verdict("NOT VERIFIED", "xortrans", cause, line, source=source)
