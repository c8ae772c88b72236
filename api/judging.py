"""Which checker judges a proof, and when its word counts."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Collection
from dataclasses import dataclass, replace
from importlib import import_module

from xortrans import log
from xortrans.checkers import NoVerdict, Rejected, Unreadable
from xortrans.checkers.outside import CHECKERS, Outside
from xortrans.checkers.problem_file import is_plain_opb, write_labelled
from xortrans.checkers.proof_file import SPARSE_NUMBERS, ProofFile, stage
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.files.reading import name_of
from xortrans.formula import Formula, require_loadable
from xortrans.problem import Problem
from xortrans.progress import track
from xortrans.writers.dimacs import write_dimacs
from xortrans.writers.opb import write_opb
from xortrans.xor import CONTRADICTION

#: Our checkers are slow. They add their view of a rejected proof only up to this many bytes.
EXPLAINED_BYTES = 16 * 2**20
#: Up to this size they also repeat what VeriPB has accepted. A constraint of the input counts too.
SECOND_OPINION_BYTES, CONSTRAINT_BYTES = 2**18, 8
#: Python converts no longer numbers to text.
LONGEST_BOUND = 4000


@dataclass(frozen=True)
class Verdict:
    """`status` is `VERIFIED`, `DERIVATION` or `NOT VERIFIED`.

    The first is for a refutation or a proof of the optimum, and the second for any other proof
    whose steps all hold. For the last, `cause` says what fails, and `line` where; in a binary proof
    it counts steps.

    >>> _ = xortrans.translate("samples/triangle.xp", "triangle.drat")
    >>> verdict = xortrans.check(xortrans.Formula([(-1,), (-2,)]), "triangle.drat")
    >>> bool(verdict), verdict.line
    (False, 1)
    """

    status: str
    checker: str
    cause: str = ""
    line: int = 0
    #: `unsatisfiable`, `satisfiable`, bounds such as `3 <= objective <= 5`, or nothing.
    conclusion: str = ""
    #: The bounds of `conclusion`, where it has finite ones.
    lower: int | None = None
    upper: int | None = None
    #: The file that `cause` is about, if a folder was checked.
    source: str = ""

    def __bool__(self) -> bool:
        return self.status != "NOT VERIFIED"


def interval(lower: int | None, upper: int | None, name: str = "objective") -> str:
    return f"{'-INF' if lower is None else lower} <= {name} <= {'INF' if upper is None else upper}"


def require_checker(name: str) -> None:
    names = ["auto", "built-in", *(outside.name for outside in CHECKERS)]
    if name not in names:
        raise XortransError(f"unknown checker `{name}`; choose from {', '.join(names)}")


def judge(
    formula: Formula | Problem,
    path: Path,
    checker: str,
    unfit: Collection[str] = (),
    *,
    is_ours: bool = False,
    for_lean: bool = False,
) -> Verdict:
    """`auto` passes over the outside checkers that are named `unfit`.

    `is_ours` says that we wrote the proof, and that VeriPB's integers hold its numbers.
    """
    require_checker(checker)
    if isinstance(formula, Formula):
        require_loadable(formula, "checking")
    try:
        with tempfile.TemporaryDirectory(prefix="xortrans-") as folder:
            proof = stage(path, folder, _constraints(formula))
            if isinstance(formula, Problem) and proof.format != "pb":
                raise Rejected("a proof for an OPB file starts with `pseudo-Boolean proof version`")
            case = _Case(formula, proof, is_ours, is_named=checker != "auto")
            return case.for_lean(checker) if for_lean else case.first_verdict(checker, unfit)
    except Rejected as failure:
        return Verdict("NOT VERIFIED", "xortrans", failure.cause, failure.line)
    except OSError as error:
        raise XortransError(
            f"cannot write the checker's temporary files: {error.strerror}"
        ) from None


@dataclass(frozen=True)
class _Case:
    """One proof for one formula, which the checkers are asked about in turn."""

    formula: Formula | Problem
    proof: ProofFile
    is_ours: bool
    #: Whether the user has chosen the checker.
    is_named: bool

    def for_lean(self, name: str) -> Verdict:
        if self.proof.format != "lrat":
            raise Rejected(f"Lean takes LRAT, but this is {self.proof.format.upper()}")
        # lrat-check rejects a variable that is used again, and proofs for Lean do that.
        usual = self.first_verdict(name, ["lrat-check"])
        return _together(usual.checker, self._built_in("lean")) if usual else usual

    def first_verdict(self, name: str, unfit: Collection[str]) -> Verdict:
        source = self.proof.source
        for outside in self._candidates(name, unfit):
            try:
                return self._outside(outside)
            except NoVerdict as failure:
                cause = f"{outside.name} gives no verdict: {failure.cause}"
                if name != "auto":
                    raise XortransError(cause, source) from None
                warn(f"{cause}; the next checker takes over")
        verdict = self._built_in()
        if name not in ("auto", "built-in") and (verdict or self.proof.plain):
            raise XortransError(f"the checker {name} cannot read this kind of proof", source)
        return verdict

    def _candidates(self, name: str, unfit: Collection[str]) -> list[Outside]:
        formula, variables = self.formula, 0
        if isinstance(formula, Formula):
            variables = formula.cnf_variables + formula.cnf_clauses
            if name == "auto" and formula.cnf_variables > SPARSE_NUMBERS + 10 * formula.cnf_clauses:
                return []
            if () in formula.clauses or CONTRADICTION in formula.xors:
                unfit = [*unfit, "rate"]  # It crashes on an empty clause beside a unit.
        wanted = [c for c in CHECKERS if c.name == name or (name == "auto" and c.name not in unfit)]
        installed = [outside for outside in wanted if outside.is_installed()]
        if name != "auto" and wanted != installed:
            raise XortransError(f"the checker {name} is not on PATH")
        if any(outside.format == self.proof.format or name != "auto" for outside in installed):
            self.proof.make_plain(variables)
        return [outside for outside in installed if outside.reads(self.proof)]

    def _outside(self, outside: Outside) -> Verdict:
        ours = self._built_in() if outside.is_unreliable else None
        if ours is not None and not ours:
            return ours
        has_objective = isinstance(self.formula, Problem) and self.formula.objective is not None
        formula_file = self._formula_file()
        try:
            with log.stage(f"checking with {outside.name}"):
                conclusion = outside.conclusion(formula_file, self.proof, has_objective)
        except Rejected as failure:
            if ours is None:
                return self._rejection(outside, failure, formula_file)
            warn(
                f"{outside.name} says `{failure.cause}`, but it does that of some valid proofs too"
            )
            return ours
        if ours is not None:
            return _together(outside.name, self._accepted(conclusion, ours.checker))
        if doubt := self._doubt(outside, formula_file):
            accepts = f"{outside.name} accepts, but {doubt}"
            if exact := self._built_in(otherwise=f"and {accepts}"):
                return _together(outside.name, exact)
            return replace(exact, cause=f"{exact.cause}; {accepts}")
        if outside.format == "pb" and not self.is_ours:
            self._require_agreement()
        return self._accepted(conclusion, outside.name)

    def _doubt(self, outside: Outside, formula_file: str) -> str:
        if outside.format != "pb" or self.is_ours:
            return ""
        from xortrans.checkers.veripb_guards import doubt

        with log.stage("bounding the proof's numbers"):
            return doubt(self.formula, formula_file, self.proof)

    def _require_agreement(self) -> None:
        """VeriPB may have faults that we do not know, so a short proof gets a second opinion."""
        from xortrans.checkers import pb

        size = os.path.getsize(self.proof.raw) + CONSTRAINT_BYTES * _constraints(self.formula)
        if self.is_named or size > SECOND_OPINION_BYTES:
            return
        try:
            pb.check(self.formula, self.proof.lines())
        except (NoVerdict, Unreadable):
            return
        except Rejected as failure:
            raise XortransError(
                f"no verdict: veripb accepts, but {pb.NAME} finds that {failure.cause}; "
                "`--checker veripb` takes its word",
                self.proof.source,
                failure.line,
            ) from None

    def _rejection(self, outside: Outside, failure: Rejected, formula_file: str) -> Verdict:
        """Each outside checker names the failing step in its own way, or not at all. Ask ours."""
        cause, line = f"{outside.name} says `{failure.cause}`", failure.line
        try:
            if os.path.getsize(self.proof.raw) <= EXPLAINED_BYTES:
                if not (ours := self._built_in()):
                    cause, line = f"{ours.cause}; {cause}", ours.line
                elif doubt := self._doubt(outside, formula_file):
                    warn(f"{cause}, but {doubt}")
                    return ours
                else:
                    cause += f", though {ours.checker} accepts it"
        except XortransError:
            pass
        return Verdict("NOT VERIFIED", outside.name, cause, line)

    def _formula_file(self) -> str:
        formula = self.formula
        if isinstance(formula, Problem) and formula.source != name_of("-"):
            own = os.path.realpath(formula.source)
            # VeriPB tells the format by the name.
            if not own.endswith((".cnf", ".wcnf")) and is_plain_opb(own):
                return own
        name = "formula.cnf" if isinstance(formula, Formula) else "formula.opb"
        with open(path := os.path.join(self.proof.folder, name), "wb") as stream:
            if isinstance(formula, Formula):
                write_dimacs(formula, stream)
            elif formula.labels:
                write_opb(replace(formula, inequalities=[]), stream)
                write_labelled(formula, stream)
            else:
                write_opb(formula, stream)
        return path

    def _built_in(self, kind: str = "", otherwise: str = "") -> Verdict:
        """`otherwise` ends the error, if it has no verdict."""
        module = import_module(f"xortrans.checkers.{kind or self.proof.format}")
        try:
            with log.stage(f"checking with {module.NAME}"):
                conclusion = module.check(self.formula, track(self.proof.lines(), "checking"))
        except Rejected as failure:
            return Verdict("NOT VERIFIED", module.NAME, failure.cause, failure.line)
        except NoVerdict as failure:
            other = "VeriPB 1" if self.proof.pb_version == 1 else "veripb"
            cause = f"no verdict from {module.NAME}: {failure.cause}, "
            cause += otherwise or f"so it needs {other}"
            raise XortransError(cause, self.proof.source, failure.line) from None
        return self._accepted(conclusion, module.NAME)

    def _accepted(self, conclusion: str, checker: str) -> Verdict:
        kind, *words = conclusion.split()
        if kind == "UNSAT" or words[:1] == ["INF"]:
            return Verdict("VERIFIED", checker, conclusion="unsatisfiable")
        if not words:
            return Verdict("DERIVATION", checker, conclusion="satisfiable" if kind == "SAT" else "")
        if max(map(len, words)) > LONGEST_BOUND:
            raise XortransError(f"a bound has over {LONGEST_BOUND:,} digits", self.proof.source)
        lower, upper = [None if word == "INF" else int(word) for word in words]
        objective = self.formula.objective if isinstance(self.formula, Problem) else None
        if objective and objective.negated:
            lower, upper = upper and -upper, lower and -lower
        status = "VERIFIED" if lower == upper else "DERIVATION"
        return Verdict(status, checker, "", 0, interval(lower, upper), lower, upper)


def _constraints(formula: Formula | Problem) -> int:
    return formula.cnf_clauses if isinstance(formula, Formula) else len(formula.inequalities)


def _together(first: str, second: Verdict) -> Verdict:
    """The verdict of a second checker, on a proof that the first has accepted."""
    return replace(second, checker=f"{first} and {second.checker}") if second else second
