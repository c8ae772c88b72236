"""Check a proof against a formula or a pseudo-Boolean problem, or a folder against a code."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from xortrans.api.circuits import read_subject
from xortrans.api.judging import Verdict, interval, judge, require_checker
from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.formula import Formula
from xortrans.problem import Problem

if TYPE_CHECKING:
    from xortrans.api.code_inputs import Checks

__all__ = ["Verdict", "check", "confirm", "judge", "require_checker"]

#: From here on, a proof of ours may multiply a problem's numbers past what VeriPB holds.
LARGE_INPUT = 2**40


def check(
    cnf: Formula | Path | None,
    proof: Path,
    *,
    checker: str = "auto",
    refutation: bool = False,
    for_lean: bool = False,
    checks: Path | Sequence[Checks] = (),
    alist: str = "auto",
) -> Verdict:
    """Judge a proof against DIMACS, OPB or AIGER. The formats are told by their content.

    `checker` is `auto`, which prefers an outside checker on PATH, `built-in`, or a checker's name.
    With `refutation`, a mere derivation is `NOT VERIFIED`. With `for_lean`, so is a proof that Lean
    would not take. No verdict is an error.

    >>> _ = xortrans.translate("samples/triangle.xp", "triangle.drat", write_cnf="triangle.cnf")
    >>> xortrans.check("triangle.cnf", "triangle.drat", refutation=True).status
    'VERIFIED'

    If `proof` is a folder that `distance` wrote, `cnf` is the code. Or it is None, and `checks`
    lists the matrices; `alist` is as for `distance`. The verdict has the bounds on the distance.

    >>> _ = xortrans.distance("samples/steane.json", "proofs")
    >>> xortrans.check("samples/steane.json", "proofs").conclusion
    '3 <= distance <= 3'
    """
    require_checker(checker)
    if cnf is None or checks or (proof != "-" and os.path.isdir(proof)):
        if for_lean or isinstance(cnf, Formula):
            raise XortransError("only a code is checked against a folder", os.fspath(proof))
        from xortrans.api.code_checking import check_folder

        verdict = check_folder(cnf, checks, proof, checker, alist)
        if refutation and verdict.lower != verdict.upper:
            return replace(verdict, status="NOT VERIFIED", cause="its bounds hold, but do not meet")
    elif cnf == proof == "-":
        raise XortransError("standard input cannot be both the formula and the proof")
    else:
        if proof != "-" and not os.path.exists(proof):
            # Say this first. If a folder was meant, the code would be taken for a bad formula.
            raise XortransError("cannot read it: No such file or directory", os.fspath(proof))
        verdict = judge(read_subject(cnf)[0], proof, checker, for_lean=for_lean)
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
    for_lean: bool = False,
    unfit: Collection[str] = (),
    source: str = "",
) -> str:
    """Judge a proof that we wrote. Returns the checker's name, if it concludes just what we claim.

    `bounds` are the lower and the upper one as the user sees them, and None is infinite. With no
    claim, the steps must hold. `large_numbers` says that VeriPB's integers may wrap.
    """
    if isinstance(formula, Problem):
        from xortrans.checkers.magnitudes import input_magnitude

        large_numbers = large_numbers or input_magnitude(formula) >= LARGE_INPUT
    verdict = judge(formula, path, checker, unfit, is_ours=not large_numbers, for_lean=for_lean)
    claim = "satisfiable" if satisfiable else ""
    if refutation:
        claim = "unsatisfiable"
    elif bounds is not None:
        claim = interval(*bounds)
    if not verdict:
        place = f" at its line {verdict.line}" if verdict.line else ""
        cause = f"rejects the translation{place}: {verdict.cause}"
    elif claim and verdict.conclusion != claim:
        cause = f"rejects the claim `{claim}`: the proof shows `{verdict.conclusion or 'nothing'}`"
    else:
        return verdict.checker
    raise XortransError(f"{verdict.checker} {cause}", source or formula.source)
