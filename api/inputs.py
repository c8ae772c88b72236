"""Read formulas and records, and bring a record to the point where it can be translated."""

from __future__ import annotations

from itertools import chain, islice

from xortrans.errors import XortransError
from xortrans.files import Path
from xortrans.files.reading import name_of, read_chunks, read_lines
from xortrans.formula import Formula
from xortrans.grammars import Request, read_record
from xortrans.grammars.dimacs import read_dimacs
from xortrans.grammars.opb import OPENING, read_opb
from xortrans.problem import Problem
from xortrans.proof import Proof
from xortrans.reasoning.hints.elaboration import elaborate
from xortrans.reasoning.xors.grounding import avoid_clashes, formula_of, ground


def read_formula(path: Path) -> Formula:
    """Read DIMACS, with or without `x` lines. It may be compressed, and `-` is standard input.

    >>> len(xortrans.read_formula("samples/tseitin-20-4.cnf").clauses)
    160
    """
    return read_dimacs(read_lines(path), name_of(path))


def read_problem(path: Path) -> Problem:
    """Read OPB. It may be compressed, and `-` is standard input."""
    problem = as_formula_or_problem(path)
    if not isinstance(problem, Problem):
        raise XortransError("expected OPB, but this is DIMACS or empty", name_of(path))
    return problem


def as_formula_or_problem(input: Formula | Problem | Path) -> Formula | Problem:
    """Read DIMACS or OPB, told by the first line."""
    if isinstance(input, Formula | Problem):
        return input
    lines = read_lines(input)
    head = list(islice(lines, 1))
    read = read_opb if head and OPENING.match(head[0][1]) else read_dimacs
    return read(chain(head, lines), name_of(input))


def read_proof(
    path: Path, cnf: Formula | Path | None = None, *, keep_width: int = 3, trim: bool = True
) -> Proof:
    """Read `.xp`, a CoProcessor log, FRAT-XOR or XLRUP, told by its content.

    Without a contradiction, a CoProcessor log concludes its derived XORs of up to `keep_width`
    variables. With `trim`, a reader may leave out steps that no conclusion needs.

    >>> len(xortrans.read_proof("samples/triangle.xp").steps)
    5
    """
    formula = None if cnf is None else as_formula(cnf)
    return read_record(read_chunks(path), Request(name_of(path), formula, keep_width, trim))


def as_formula(cnf: Formula | Path) -> Formula:
    return cnf if isinstance(cnf, Formula) else read_formula(cnf)


def load(
    proof: Proof | Path,
    cnf: Formula | Path | None,
    keep_width: int,
    trim: bool,
    finish: bool = False,
) -> tuple[Proof, Formula]:
    """A record, and the formula that its translation is checked against."""
    if proof == cnf == "-":
        raise XortransError("standard input cannot be both the record and the formula")
    formula = None if cnf is None else as_formula(cnf)
    if not isinstance(proof, Proof):
        request = Request(name_of(proof), formula, keep_width, trim, finish)
        proof = read_record(read_chunks(proof), request)
    return proof, formula_of(proof) if formula is None else formula


def prepare(proof: Proof, formula: Formula) -> Proof:
    """Check all that depends on the formula. Then each premise and clause has its hints."""
    return ground(elaborate(avoid_clashes(proof, formula), formula), formula)
