"""FRAT-XOR, as CryptoMiniSat writes it. Plain FRAT is a part of it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line, check_literals
from xortrans.formula import Formula
from xortrans.grammars import Request
from xortrans.grammars.xor_trace import BNN_REFUSAL, XorTrace, zero_ended
from xortrans.proof import Proof
from xortrans.xor import Xor

SIGNATURE = re.compile(r"[oi]\s+\d|[adf]\s+[\dxb]|o\s+b|i\s+x[^l]*l")
START = re.compile(r"([oadfir])\s*(x?)")


def read(lines: Iterable[Line], request: Request) -> Proof:
    formula = request.formula
    if formula is None:
        lines = list(lines)
        formula = _stated_formula(lines, request.source)
    trace = XorTrace(request, formula)
    for trace.line, text in lines:
        if text[0] != "c":
            _take(trace, text, request.source)
    return trace.finish()


def _stated_formula(lines: list[Line], source: str) -> Formula:
    clauses, xors = [], []
    for line, text in lines:
        if text[0] == "o":
            kind, rest = _split(text, source, line)
            literals = zero_ended(rest, source, line)[1:]
            check_literals(literals, source, line)
            if kind == "ox":
                xors.append(Xor.of(literals, 1))
            else:
                clauses.append(literals)
    return Formula(clauses, xors, source=source)


def _split(text: str, source: str, line: int) -> tuple[str, str]:
    """A line's kind, such as `a` or `ax`, and the rest."""
    start = START.match(text)
    if start is None:
        raise XortransError(f"not a FRAT-XOR line: `{excerpt(text)}`", source, line)
    if "b" in text:
        raise XortransError(BNN_REFUSAL, source, line)
    return start[1] + start[2], text[start.end() :]


def _take(trace: XorTrace, text: str, source: str) -> None:
    kind, rest = _split(text, source, trace.line)
    if kind[0] in "df":
        # These repeat what their id stands for, and are most of a file: only the id is read.
        words = rest.split()
        if words[1:][-1:] != ["0"]:
            raise trace.error("the line has no final 0: is the file cut off?")
        if kind[0] == "f":
            return
        rest = f"{words[0]} 0"
    rest, has_units, after_u = rest.partition("u")
    rest, has_hints, after_l = rest.partition("l")
    numbers = zero_ended(rest, source, trace.line)
    hints = zero_ended(after_l, source, trace.line) if has_hints else []
    units = zero_ended(after_u, source, trace.line) if has_units else []
    if not numbers:
        raise trace.error("the line has no id")
    if not has_hints and kind in ("ax", "i", "ix"):
        raise trace.error("the line does not list what it follows from: is the file cut off?")
    id, literals = numbers[0], numbers[1:]
    match kind:
        case "a":
            trace.lemma(id, literals, hints)
        case "d":
            trace.delete_clause(id)
        case "o":
            trace.input_clause(id, literals)
        case "i":
            trace.clause_from_xors(id, literals, hints)
        case "ax":
            trace.xor_sum(id, literals, hints, units)
        case "dx":
            trace.delete_xor(id)
        case "ox":
            trace.input_xor(id, literals)
        case "ix":
            trace.xor_from_clauses(id, literals, hints)
        case "r" if len(numbers) % 2 == 0:
            for old, new in zip(numbers[::2], numbers[1::2]):
                trace.rename_clause(old, new)
        case _:
            raise trace.error(f"not a FRAT-XOR line: `{excerpt(text)}`")
