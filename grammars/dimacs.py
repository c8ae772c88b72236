"""DIMACS CNF as it is really written, with CryptoMiniSat's `x` lines."""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line, check_literals, integers
from xortrans.formula import Formula
from xortrans.limits import MAX_VARIABLE, MAX_WIDTH
from xortrans.progress import track
from xortrans.xor import Clause, Xor


def read_dimacs(lines: Iterable[Line], source: str) -> Formula:
    """The header's counts are often wrong, so only its number of variables is used, as a floor."""
    clauses: list[Clause] = []
    xors: list[Xor] = []
    variables = number = 0
    unfinished: list[int] = []
    in_xor = False
    # One object for each literal halves the memory of a large formula.
    shared: dict[int, int] = {}
    for number, text in track(lines, "reading the formula"):
        letter = text[0]
        if letter == "c":
            continue
        if letter == "%":
            break
        if letter == "p":
            variables = max(variables, _declared_variables(text, source, number))
            continue
        if letter == "b":
            raise XortransError("BNN constraints are not supported", source, number)
        if letter == "x":
            if unfinished or in_xor:
                raise XortransError("the constraint before this XOR has no final 0", source, number)
            in_xor, text = True, text[1:]
        if "c" in text:
            text = _without_comment(text)
        literals = integers(text, source, number)
        if not (unfinished or in_xor) and literals.count(0) == 1 and not literals[-1]:
            literals.pop()
            check_literals(literals, source, number)
            clauses.append(tuple(map(shared.setdefault, literals, literals)))
            continue
        for literal in literals:
            if literal:
                unfinished.append(literal)
                continue
            check_literals(unfinished, source, number)
            if in_xor:
                xors.append(Xor.of(unfinished, 1))
            else:
                clauses.append(tuple(unfinished))
            unfinished, in_xor = [], False
        if len(unfinished) > MAX_WIDTH:
            check_literals(unfinished, source, number)
    if unfinished or in_xor:
        raise XortransError(
            "the last constraint has no final 0: is the file cut off?", source, number
        )
    return Formula(clauses, xors, variables, source=source)


def _without_comment(text: str) -> str:
    before, _, _ = text.partition("c")
    return before if before.split()[-1:] == ["0"] and before[-1].isspace() else text


def _declared_variables(text: str, source: str, line: int) -> int:
    words = text.split()
    if words[:2] != ["p", "cnf"] or len(words) < 3:
        raise XortransError(
            f"expected `p cnf VARIABLES CLAUSES`, but found `{excerpt(text)}`", source, line
        )
    [variables] = integers(words[2], source, line)
    if not 0 <= variables <= MAX_VARIABLE:
        raise XortransError(f"the variables must number 0 to {MAX_VARIABLE:,}", source, line)
    return variables
