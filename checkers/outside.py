"""Other people's checkers, run when they are on PATH.

One has accepted a proof only if its verdict line, its exit status and its warnings all say so, and
rejected it only if it says that. Anything else, such as a crash, is no verdict.
"""

from __future__ import annotations

import re
import shutil
import signal
from itertools import dropwhile
from typing import NamedTuple

from xortrans.checkers import NoVerdict, Rejected
from xortrans.checkers.proof_file import ProofFile
from xortrans.errors import excerpt
from xortrans.processes import workplace

QUIET = {"RUST_BACKTRACE": "0", "RUST_LIB_BACKTRACE": "0", "NO_COLOR": "1"}
OUT_OF_MEMORY = re.compile(r"MEMOUT|MEMORY ALLOC|space exhausted|memory allocation|out of memory")
#: Lines that tell nothing about the proof.
CHATTER = re.compile(
    r"Running VeriPB|Info:|Caused by:|\^+$|s (NOT )?VERIFIED|c [-\w ()]+: +[\d.]+$"
    r"|c (mode:|start|finished|verification time|pars|turning on|allocated|Added clauses"
    r"|binary proof|removed duplicate|deleted clause is not)"
)
DELETION = re.compile(rb"del|wiplvl|^\s*[dw](?![a-z])")
LINE = re.compile(r"(?:error at .*:|at line )(\d+)")


class Accepting(NamedTuple):
    """A verdict line, the exit statuses that go with it, and what it concludes."""

    line: str
    statuses: tuple[int, ...]
    conclusion: str


class Outside(NamedTuple):
    """How one program is called, and how it spells its verdicts."""

    name: str
    format: str
    #: Flags and files, with {formula} and {proof}.
    arguments: str
    accepting: tuple[Accepting, ...]
    rejecting: str
    #: The warnings that leave a verdict standing.
    harmless: str = "(?!)"
    #: Whether it accepts invalid proofs or rejects valid ones, so that ours must judge too.
    is_unreliable: bool = False

    def reads(self, proof: ProofFile) -> bool:
        if self.format == "pb" and proof.pb_version < 2:
            return False
        if self.name == "lrat-check" and not proof.has_empty_clause:
            return False
        return self.format == proof.format and bool(proof.plain)

    def is_installed(self) -> bool:
        return shutil.which(self.name) is not None

    def conclusion(self, formula: str, proof: ProofFile, has_objective: bool = False) -> str:
        """What it finds the proof to conclude. Raises `Rejected` or `NoVerdict`."""
        try:
            with workplace() as place:
                status = place.run(self._command(formula, proof), environment=QUIET)
                output = place.output.read_text(errors="replace").replace(proof.plain, "the proof")
        except OSError as error:
            raise NoVerdict(f"it does not run ({error.strerror})") from None
        assert status is not None
        conclusion = self._read(output, status)
        # VeriPB 3.0.2 then lets `dom` on the objective refute a satisfiable problem.
        if has_objective and "to unchecked deletion" in output and _dominates_after_deleting(proof):
            raise NoVerdict("it has stopped checking deletions, and `dom` is then not sound")
        return conclusion

    def _command(self, formula: str, proof: ProofFile) -> list[str]:
        needs_text = proof.binary and self.name == "lrat-check"
        files = {"{formula}": formula, "{proof}": proof.as_text() if needs_text else proof.plain}
        command = [self.name, *[files.get(word, word) for word in self.arguments.split()]]
        if self.name == "drat-trim":
            command.append("-i" if proof.binary else "-I")
        if self.name == "cake_lpr" and not proof.has_empty_clause:
            # A derivation is checked as a transformation into the formula without clauses.
            command.append(f"{proof.folder}/empty.cnf")
            with open(command[-1], "w") as empty:
                empty.write("p cnf 0 0\n")
        return command

    def _read(self, output: str, status: int) -> str:
        lines = [line.strip() for line in output.splitlines() if line.strip()]
        telling = [line for line in lines if not CHATTER.match(line)]
        said = excerpt(" / ".join(telling[-3:] or lines[-1:]), 240)
        if status < 0:
            raise NoVerdict(f"it was ended by a signal ({signal.strsignal(-status)})")
        if OUT_OF_MEMORY.search(output):
            raise NoVerdict("it ran out of memory")
        if any(re.match(self.rejecting, line) for line in lines) and status < 100:
            place = LINE.search(output) if self.format == "pb" else None
            raise Rejected(said, int(place[1]) if place else 0)
        for line in lines:
            if "warning" in line.lower() and not re.search(self.harmless, line):
                raise NoVerdict(f"it warns `{excerpt(line, 240)}`")
        for pattern, statuses, conclusion in self.accepting:
            for line in lines:
                if status in statuses and (match := re.fullmatch(pattern, line)):
                    return match.expand(conclusion)
        raise NoVerdict(f"it exits with status {status}" + (f" after `{said}`" if said else ""))


def _dominates_after_deleting(proof: ProofFile) -> bool:
    with open(proof.plain, "rb") as file:
        lines = dropwhile(lambda line: not DELETION.search(line), file)
        return any(b"dom" in line for line in lines)


# In order of preference. Forward checking judges every step, and not only the needed ones.
CHECKERS = (
    Outside(
        "drat-trim",
        "drat",
        "{formula} {proof} -f -w",
        (
            Accepting("s VERIFIED", (0,), "UNSAT"),
            Accepting("c trivial UNSAT", (0, 1), "UNSAT"),
            Accepting("s DERIVATION", (0, 1), "NONE"),
        ),
        "s NOT VERIFIED",
        "no empty clause detected|found a tautological clause|RAT check on proof pivot failed",
    ),
    Outside(
        "rate",
        "drat",
        "-f {formula} {proof}",
        (Accepting("s VERIFIED", (0,), "UNSAT"), Accepting("c no conflict", (1,), "NONE")),
        "c .*(check failed|conflict claimed but not detected)",
    ),
    Outside(
        "cake_lpr",
        "lrat",
        "{formula} {proof}",
        (
            Accepting("s VERIFIED UNSAT", (0,), "UNSAT"),
            Accepting("s VERIFIED TRANSFORMATION", (0,), "NONE"),
        ),
        "c Checking failed|c empty clause not derived",
    ),
    Outside(
        "lrat-check",
        "lrat",
        "{formula} {proof}",
        (Accepting("c VERIFIED", (0,), "UNSAT"),),
        "c (NOT VERIFIED|FAILED|failed|ERROR)",
        is_unreliable=True,
    ),
    Outside(
        "veripb",
        "pb",
        "{formula} {proof}",
        (
            Accepting("s VERIFIED UNSATISFIABLE", (0,), "UNSAT"),
            Accepting("s VERIFIED SATISFIABLE", (0,), "SAT"),
            Accepting(r"s VERIFIED BOUNDS (\S+) <= obj <= (\S+)", (0,), r"BOUNDS \1 \2"),
            Accepting("s VERIFIED NO CONCLUSION", (0,), "NONE"),
        ),
        "Error:|Warning: The proof used unchecked assumptions",
        "Switching from checked to unchecked|witness must be specified|which was already",
    ),
)
