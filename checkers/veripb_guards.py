"""What must hold besides, before VeriPB's word on someone else's proof counts."""

from __future__ import annotations

import os

from xortrans.checkers import NoVerdict
from xortrans.checkers.magnitudes import Ledger, Magnitudes, traced_magnitude
from xortrans.checkers.outside import QUIET
from xortrans.checkers.pb_input import input_constraints, input_solution
from xortrans.checkers.pb_syntax import Literals, fields
from xortrans.checkers.proof_file import ProofFile
from xortrans.formula import Formula
from xortrans.problem import Problem
from xortrans.processes import workplace
from xortrans.progress import track

MAY_WRAP = "its integers may have wrapped on this proof"


def doubt(formula: Formula | Problem, formula_file: str, proof: ProofFile) -> str:
    """Why VeriPB may have been misled, if it may. Raises `Rejected` for a false solution."""
    try:
        return "" if _stays_exact(formula, formula_file, proof) else MAY_WRAP
    except NoVerdict as failure:
        return failure.cause


def _stays_exact(formula: Formula | Problem, formula_file: str, proof: ProofFile) -> bool:
    def passes(scan: Magnitudes) -> bool:
        return scan.stay_small(track(proof.lines(), "bounding the numbers"))

    variables = formula.cnf_variables if isinstance(formula, Formula) else formula.variables
    # Each variable that the proof adds takes some of its bytes.
    scan: Magnitudes = Ledger(formula, variables + os.path.getsize(proof.raw))
    if not passes(scan):
        # A trace takes several times as long as checking, so see first whether it could help.
        ceiling = _traced(formula_file, proof) if passes(Magnitudes(formula)) else None
        if ceiling is None or not passes(scan := Magnitudes(formula, ceiling)):
            return False
    _require_solution(formula, scan.conclusion)
    return True


def _traced(formula_file: str, proof: ProofFile) -> int | None:
    """A bound on each constraint that VeriPB holds at any time."""
    with workplace() as place:
        status = place.run(["veripb", "--trace", formula_file, proof.plain], environment=QUIET)
        with place.output.open(errors="replace") as trace:
            return traced_magnitude(trace) if status in (0, 1) else None


def _require_solution(formula: Formula | Problem, conclusion: list[str]) -> None:
    """For a variable that a conclusion's solution leaves out, VeriPB reads arbitrary memory."""
    match fields(conclusion):
        case [["SAT"], model] | [["BOUNDS", _, _], model] | [["BOUNDS", _], [_, _], model]:
            if "INF" not in conclusion:
                literals = Literals(formula.names if isinstance(formula, Problem) else {})
                input_solution(input_constraints(formula), [literals[word] for word in model])
