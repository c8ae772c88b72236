"""Read formulas and records, and bring a record to the point where it can be translated."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

from xortrans import log
from xortrans.errors import XortransError, warn
from xortrans.files import Path
from xortrans.files.reading import Block, Text, lines_of, name_of, read_chunks
from xortrans.formula import Formula, pack
from xortrans.grammars import Request, read_record
from xortrans.grammars.dimacs import read_dimacs
from xortrans.grammars.strangers import is_opb
from xortrans.problem import Problem
from xortrans.proof import Proof
from xortrans.reasoning.grounding import avoid_clashes, formula_of, ground
from xortrans.reasoning.hints.elaboration import elaborate


def read_formula(path: Path) -> Formula:
    """Read DIMACS, with or without `x` lines. It may be compressed, and `-` is standard input.

    >>> len(xortrans.read_formula("samples/tseitin-20-4.cnf").clauses)
    160
    """
    text = Text(read_chunks(path), name_of(path))
    return _formula(text, iter(text), name_of(path))


def read_problem(path: Path) -> Problem:
    """Read OPB. It may be compressed, and `-` is standard input."""
    problem = as_formula_or_problem(path)
    if not isinstance(problem, Problem):
        raise XortransError("expected OPB, but this is DIMACS or empty", name_of(path))
    return problem


def as_formula_or_problem(input: Formula | Problem | Path) -> Formula | Problem:
    """Read DIMACS or OPB, told by the first line that is no comment."""
    if isinstance(input, Formula | Problem):
        return input
    return parse_formula_or_problem(read_chunks(input), name_of(input))


def parse_formula_or_problem(chunks: Iterator[bytes], source: str) -> Formula | Problem:
    text = Text(chunks, source)
    blocks = iter(text)
    head: list[Block] = []
    verdict = None
    for block in blocks:
        head.append(block)
        if (verdict := is_opb(block[1])) is not None:
            break
    return (_problem if verdict else _formula)(text, chain(head, blocks), source)


def _formula(text: Text, blocks: Iterator[Block], source: str) -> Formula:
    with log.stage(f"reading {source}") as found:
        formula = read_dimacs(blocks, source)
        found.append(f"{formula.variables:,} variables, {len(formula.clauses):,} clauses")
        if formula.xors:
            found.append(f"{len(formula.xors):,} `x` lines")
    if text.bare_return:
        cause = "a carriage return alone ends this line, so checkers may read another formula"
        warn(f"{cause}; --write-cnf writes ours", source, text.bare_return)
    return formula


def _problem(text: Text, blocks: Iterator[Block], source: str) -> Problem:
    from xortrans.grammars.opb import CURE, read_opb

    with log.stage(f"reading {source}") as found:
        problem = read_opb(lines_of(blocks), source)
        found.append(f"{len(problem.inequalities):,} inequalities")
    for line, cause in (
        (text.bare_return, "a carriage return alone ends this line"),
        (text.foreign_bytes, "this line is not plain UTF-8"),
    ):
        if line:
            warn(f"{cause}, so VeriPB may read another problem; {CURE}", source, line)
    return problem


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
    if formula is not None and formula is not cnf and not finish:
        pack(formula)
    if not isinstance(proof, Proof):
        request = Request(name_of(proof), formula, keep_width, trim, finish)
        proof = read_record(read_chunks(proof), request)
    return proof, formula_of(proof) if formula is None else formula


def prepare(proof: Proof, formula: Formula) -> Proof:
    """Check all that depends on the formula. Then each premise and clause has its hints."""
    return ground(elaborate(avoid_clashes(proof, formula), formula), formula)
