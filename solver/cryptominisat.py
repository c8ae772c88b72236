"""The `cryptominisat5` on PATH. Nothing that it says is believed before it is checked."""

from __future__ import annotations

import contextlib
import re
import shutil
import signal
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xortrans.errors import XortransError, excerpt, warn
from xortrans.files.space import why_unwritable
from xortrans.formula import Formula
from xortrans.processes import Workplace, workplace
from xortrans.progress import track
from xortrans.solver.outcome import checked_model

PROGRAM = "cryptominisat5"
#: The first versions that we know to write FRAT, XORs in FRAT, and XLRUP.
FRAT, FRAT_XOR, XLRUP = (5, 11, 4), (5, 11, 22), (5, 17, 0)
VERSION = re.compile(rb"CryptoMiniSat version (\d{1,9})\.(\d{1,9})(?:\.(\d{1,9}))?", re.IGNORECASE)
VERSION_SECONDS = 10
TRUE_LITERAL = re.compile(rb"(?<=\s)[1-9]\d{0,9}\b")
EXIT_STATUS = {b"SATISFIABLE": 10, b"UNSATISFIABLE": 20}


class Result(NamedTuple):
    """A verified model, or the file of a proof that is yet to be read."""

    model: tuple[int, ...] | None = None
    proof: Path | None = None


def find_program() -> str:
    if program := shutil.which(PROGRAM):
        return program
    raise XortransError(
        f"--solver cryptominisat needs `{PROGRAM}` on PATH; install CryptoMiniSat "
        f"{_shown(FRAT_XOR)} or later, or leave the flag out for the built-in solver"
    )


@contextlib.contextmanager
def solved(program: str, formula: Formula) -> Iterator[Result]:
    """The proof's file lasts as long as the context. May raise `OutOfTime`."""
    with workplace() as place:
        cnf, proof = place.folder / "formula.cnf", place.folder / "proof"
        try:
            flags = _flags(_version(program, place), formula, program)
            _write(formula, cnf)
            status = place.run([program, *flags, str(cnf), str(proof)])
        except OSError as error:
            raise XortransError(f"cannot run it: {error.strerror}", program) from None
        yield _result(program, formula, place.output, status or 0, proof)


def _version(program: str, place: Workplace) -> tuple[int, ...]:
    status = place.run([program, "--version"], VERSION_SECONDS)
    with place.output.open("rb") as output:
        if found := VERSION.search(output.read(1 << 16)):
            return tuple([int(part or 0) for part in found.groups()])
    how = f"no answer in {VERSION_SECONDS} s" if status is None else _ending(status, place.output)
    raise XortransError(f"`--version` names no version of CryptoMiniSat: {how}", program)


def _flags(version: tuple[int, ...], formula: Formula, program: str) -> list[str]:
    this, needed = f"version {_shown(version)}", f"{_shown(FRAT_XOR)} or later"
    if version < FRAT or (version < FRAT_XOR and formula.xors):
        what = "its proofs" if version < FRAT else "proofs of formulas with `x` lines"
        raise XortransError(f"{this} is too old for {what}; install {needed}", program)
    if version < FRAT_XOR:
        warn(f"{this} logs no XOR reasoning and may be slow; {needed} does", program)
    # Its authors call the binary form tentative.
    return ["--xlrup", "1"] if version >= XLRUP else []


def _write(formula: Formula, path: Path) -> None:
    """The user's file may be compressed, or a pipe, or have what only our reader accepts."""
    xors = [xor for xor in formula.xors if xor.variables]
    with path.open("wb") as file:
        file.write(b"p cnf %d %d\n" % (formula.variables, len(formula.clauses) + len(xors)))
        for clause in track(formula.clauses, "writing the formula"):
            file.write((b"%d " * len(clause) + b"0\n") % clause)
        for (first, *rest), parity in xors:
            literals = (first if parity else -first, *rest)
            file.write((b"x" + b"%d " * len(literals) + b"0\n") % literals)


def _result(program: str, formula: Formula, output: Path, status: int, proof: Path) -> Result:
    verdicts, has_model = [], False
    true: set[int] = set()
    with output.open("rb") as lines:
        for line in track(lines, "reading the solver's answer"):
            if line.startswith(b"s "):
                verdicts.append(line[2:].strip())
            elif line.startswith(b"v "):
                has_model = True
                true.update(map(int, TRUE_LITERAL.findall(line)))
    is_answered = [EXIT_STATUS.get(verdict) for verdict in verdicts] == [status]
    if is_answered and status == EXIT_STATUS[b"SATISFIABLE"]:
        if outcome := checked_model(formula, true):
            return Result(model=outcome.model)
        fault = "its model falsifies the formula" if has_model else "prints no model"
        raise XortransError(f"it says SATISFIABLE, but {fault}", program)
    size = proof.stat().st_size if proof.exists() else 0
    if why := why_unwritable(size):
        raise XortransError(f"it could not write its proof in {proof.parents[1]}: {why}", program)
    if not is_answered:
        raise XortransError(f"it gave no answer: {_ending(status, output)}", program)
    if not size:
        raise XortransError("it says UNSATISFIABLE, but wrote no proof", program)
    return Result(proof=proof)


def _ending(status: int, output: Path) -> str:
    """How a run ended, and its last words."""
    how = f"exit status {status}"
    if status < 0:
        how = f"killed by signal {-status} ({signal.strsignal(-status)})"
    with output.open("rb") as file:
        file.seek(max(0, output.stat().st_size - 4096))
        lines = file.read().decode(errors="replace").strip().splitlines()
    errors = [line for line in lines if "error" in line.lower()]
    return f"{how}, after `{excerpt((errors or lines)[-1].strip(), 120)}`" if lines else how


def _shown(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
