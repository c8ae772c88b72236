"""Encode a pseudo-Boolean problem as CNF, with a proof of each clause."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import IO

from xortrans import limits, log
from xortrans.api.inputs import read_problem
from xortrans.api.output import Settings, Summary, deliver
from xortrans.encoders.choosing import require_encoding
from xortrans.encoders.constraints import Encoder
from xortrans.errors import LimitError, warn
from xortrans.files import Path
from xortrans.files.writing import Target, draft, refuse_overwrite
from xortrans.formula import Formula
from xortrans.fresh import FreshVariables
from xortrans.problem import Problem
from xortrans.writers.dimacs import write_dimacs
from xortrans.writers.pb import ProblemWriter


@dataclass(frozen=True)
class Encoding:
    """The size of the CNF, how many inequalities each encoding took, and the proof if any.

    >>> xortrans.encode("samples/two-of-four.opb", encoding="adder").encodings
    {'adder': 1}
    """

    variables: int
    clauses: int
    encodings: dict[str, int]
    summary: Summary | None = None


def encode(
    opb: Path,
    output: Target | None = None,
    *,
    proof: Target | None = None,
    encoding: str = "auto",
    check: bool = False,
    checker: str = "auto",
    max_clauses: int = limits.MAX_LOADED_CLAUSES,
) -> Encoding:
    """Write a CNF whose models are the problem's solutions, with values for new variables.

    The VeriPB `proof` derives each clause from the OPB file. An objective is left out.

    >>> done = xortrans.encode("samples/two-of-four.opb", "two.cnf", proof="two.pbp", check=True)
    >>> done.variables, done.clauses
    (8, 8)
    """
    require_encoding(encoding)
    settings = Settings(to="pb", check=check, checker=checker)
    refuse_overwrite([output, proof], [opb])
    problem = read_problem(opb)
    if problem.objective is not None:
        warn("CNF has no objective, so only the constraints are encoded", problem.source)
    encoder = Encoder(encoding, FreshVariables(problem.variables), max_clauses)
    try:
        with log.stage("encode") as found:
            encoder.encode(list(enumerate(problem.inequalities, 1)))
            formula = Formula(encoder.ledger.clauses, variables=encoder.variables.top)
            found.append(f"{len(formula.clauses):,} clauses")
        result = Encoding(formula.variables, len(formula.clauses), dict(encoder.encodings))
        # The CNF appears only together with its proof.
        with draft(output, held_back=check) as cnf:
            names = [f"c variable {v} is {problem.given_name(v)}\n" for v in problem.names]
            cnf.stream.write("".join(names).encode())
            write_dimacs(formula, cnf.stream)
            cnf.stream.flush()
            if proof is None and not check:
                return result
            write = partial(_write_proof, problem, encoder)
            return replace(result, summary=deliver(problem, write, proof, settings))
    except LimitError as error:
        raise LimitError(error.cause, error.source or problem.source) from None


def _write_proof(problem: Problem, encoder: Encoder, stream: IO[bytes]) -> Summary:
    out = ProblemWriter(stream, problem)
    # The clauses have their limit, and the proof has a few lines for each.
    out.max_clauses = float("inf")
    out.restate(encoder.ledger.clauses, encoder.ledger.prove_all(out))
    out.conclude("NONE")
    return problem_summary(out, encoder.variables, False)


def problem_summary(out: ProblemWriter, variables: FreshVariables, refutation: bool) -> Summary:
    new, is_large = variables.top - out.problem.variables, out.has_large_numbers
    return Summary(
        out.added, out.deleted, out.bytes, new, refutation, "", "pb", large_numbers=is_large
    )
