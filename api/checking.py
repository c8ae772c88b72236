"""Check a DRAT, LRAT or PB proof against a formula or a pseudo-Boolean problem."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Collection
from dataclasses import dataclass, replace
from importlib import import_module

from xortrans.api.inputs import as_formula_or_problem
from xortrans.checkers import NoVerdict, Rejected
from xortrans.checkers.outside import CHECKERS, Outside
from xortrans.checkers.problem_file import is_plain_opb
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

    def __bool__(self) -> bool:
        return self.status != "NOT VERIFIED"


def check(
    cnf: Formula | Path, proof: Path, *, checker: str = "auto", refutation: bool = False
) -> Verdict:
    """Judge a proof against DIMACS or OPB. The formats are told by their content.

    `checker` is `auto`, which prefers an outside checker on PATH, `built-in`, or a checker's name.
    With `refutation`, a mere derivation is `NOT VERIFIED`. No verdict is an error.

    >>> _ = xortrans.translate("samples/triangle.xp", "triangle.drat", write_cnf="triangle.cnf")
    >>> xortrans.check("triangle.cnf", "triangle.drat", refutation=True).status
    'VERIFIED'
    """
    if cnf == proof == "-":
        raise XortransError("standard input cannot be both the formula and the proof")
    verdict = judge(as_formula_or_problem(cnf), proof, checker)
    if refutation and verdict.status == "DERIVATION":
        return replace(
            verdict, status="NOT VERIFIED", cause="its steps hold, but it is no refutation"
        )
    return verdict


def confirm(
    formula: Formula | Problem,
    path: Path,
    checker: str,
    *,
    refutation: bool = False,
    satisfiable: bool = False,
    bounds: tuple[int | None, int | None] | None = None,
    large_numbers: bool = False,
    unfit: Collection[str] = (),
    source: str = "",
) -> str:
    """Judge a proof that we wrote. Returns the checker's name, if it concludes just what we claim.

    `bounds` are the lower and the upper one as the user sees them, and None is infinite. With no
    claim, the steps must hold. `large_numbers` says that VeriPB's integers may wrap.
    """
    verdict = judge(formula, path, checker, unfit)
    claim = "unsatisfiable" if refutation else "satisfiable" if satisfiable else ""
    if bounds is not None and not refutation:
        lower, upper = bounds
        claim = _interval("-INF" if lower is None else lower, "INF" if upper is None else upper)
    if not verdict:
        place = f" at its line {verdict.line}" if verdict.line else ""
        cause = f"rejects the translation{place}: {verdict.cause}"
    elif claim and verdict.conclusion != claim:
        cause = f"rejects the claim `{claim}`: the proof shows `{verdict.conclusion or 'nothing'}`"
    else:
        return verdict.checker
    raise XortransError(f"{verdict.checker} {cause}", source or formula.source)


def _interval(lower: object, upper: object) -> str:
    return f"{lower} <= objective <= {upper}"


def require_checker(name: str) -> None:
    names = ["auto", "built-in", *(outside.name for outside in CHECKERS)]
    if name not in names:
        raise XortransError(f"unknown checker `{name}`; choose from {', '.join(names)}")


def judge(
    formula: Formula | Problem, path: Path, checker: str, unfit: Collection[str] = ()
) -> Verdict:
    """`auto` passes over the outside checkers that are named `unfit`."""
    require_checker(checker)
    if isinstance(formula, Formula):
        require_loadable(formula, "checking")
    size = formula.cnf_clauses if isinstance(formula, Formula) else len(formula.inequalities)
    try:
        with tempfile.TemporaryDirectory(prefix="xortrans-") as folder:
            proof = stage(path, folder, size)
            if isinstance(formula, Problem) and proof.format != "pb":
                raise Rejected("a proof for an OPB file starts with `pseudo-Boolean proof version`")
            return _first_verdict(formula, proof, checker, unfit)
    except Rejected as failure:
        return Verdict("NOT VERIFIED", "xortrans", failure.cause, failure.line)
    except OSError as error:
        raise XortransError(
            f"cannot write the checker's temporary files: {error.strerror}"
        ) from None


def _first_verdict(
    formula: Formula | Problem, proof: ProofFile, name: str, unfit: Collection[str]
) -> Verdict:
    for outside in _candidates(formula, proof, name, unfit):
        try:
            return _outside(outside, formula, proof)
        except NoVerdict as failure:
            cause = f"{outside.name} gives no verdict: {failure.cause}"
            if name != "auto":
                raise XortransError(cause, proof.source) from None
            warn(f"{cause}; the next checker takes over")
    verdict = _built_in(formula, proof)
    if name not in ("auto", "built-in") and (verdict or proof.plain):
        raise XortransError(f"the checker {name} cannot read this kind of proof", proof.source)
    return verdict


def _candidates(
    formula: Formula | Problem, proof: ProofFile, name: str, unfit: Collection[str]
) -> list[Outside]:
    variables = 0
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
    if any(outside.format == proof.format or name != "auto" for outside in installed):
        proof.make_plain(variables)
    return [outside for outside in installed if outside.reads(proof)]


def _outside(outside: Outside, formula: Formula | Problem, proof: ProofFile) -> Verdict:
    ours = _built_in(formula, proof) if outside.is_unreliable else None
    if ours is not None and not ours:
        return ours
    has_objective = isinstance(formula, Problem) and formula.objective is not None
    try:
        conclusion = outside.conclusion(_formula_file(formula, proof.folder), proof, has_objective)
    except Rejected as failure:
        if ours is None:
            return _rejection(outside, failure, formula, proof)
        warn(f"{outside.name} says `{failure.cause}`, but it does that of some valid proofs too")
        return ours
    return _accepted(formula, conclusion, outside.name + (f" and {ours.checker}" if ours else ""))


def _rejection(
    outside: Outside, failure: Rejected, formula: Formula | Problem, proof: ProofFile
) -> Verdict:
    """Each outside checker names the failing step in its own way, or not at all. So ask ours."""
    cause, line = f"{outside.name} says `{failure.cause}`", failure.line
    try:
        if os.path.getsize(proof.raw) <= EXPLAINED_BYTES:
            if ours := _built_in(formula, proof):
                cause += f", though {ours.checker} accepts it"
            else:
                cause, line = f"{ours.cause}; {cause}", ours.line
    except XortransError:
        pass
    return Verdict("NOT VERIFIED", outside.name, cause, line)


def _formula_file(formula: Formula | Problem, folder: str) -> str:
    # VeriPB tells the format by the name.
    path = os.path.join(folder, "formula.cnf" if isinstance(formula, Formula) else "formula.opb")
    if isinstance(formula, Problem) and formula.source != name_of("-"):
        own = os.path.realpath(formula.source)
        if not own.endswith((".cnf", ".wcnf")) and is_plain_opb(own):
            return own
    with open(path, "wb") as stream:
        if isinstance(formula, Formula):
            write_dimacs(formula, stream)
        else:
            write_opb(formula, stream)
    return path


def _built_in(formula: Formula | Problem, proof: ProofFile) -> Verdict:
    module = import_module(f"xortrans.checkers.{proof.format}")
    try:
        conclusion = module.check(formula, track(proof.lines(), "checking"))
    except Rejected as failure:
        return Verdict("NOT VERIFIED", module.NAME, failure.cause, failure.line)
    except NoVerdict as failure:
        cause = f"no verdict from {module.NAME}: {failure.cause}, so it needs veripb"
        raise XortransError(cause, proof.source, failure.line) from None
    return _accepted(formula, conclusion, module.NAME)


def _accepted(formula: Formula | Problem, conclusion: str, checker: str) -> Verdict:
    kind, *bounds = conclusion.split()
    if kind == "UNSAT" or bounds[:1] == ["INF"]:
        return Verdict("VERIFIED", checker, conclusion="unsatisfiable")
    if not bounds:
        return Verdict("DERIVATION", checker, conclusion="satisfiable" * (kind == "SAT"))
    if isinstance(formula, Problem) and formula.objective and formula.objective.negated:
        bounds = [b[1:] if b[0] == "-" else b if b == "0" else f"-{b}" for b in reversed(bounds)]
    status = "VERIFIED" if bounds[0] == bounds[1] else "DERIVATION"
    return Verdict(status, checker, conclusion=_interval(*bounds))
