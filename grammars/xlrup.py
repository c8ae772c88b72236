"""XLRUP, to which the frat-xor tool elaborates FRAT-XOR. It numbers the formula's clauses."""

from __future__ import annotations

import re
from collections.abc import Iterable

from xortrans.errors import excerpt
from xortrans.files.reading import Line, integers
from xortrans.formula import Formula
from xortrans.grammars import Request
from xortrans.grammars.xor_trace import BNN_REFUSAL, XorTrace, zero_ended
from xortrans.proof import Proof

SIGNATURE = re.compile(
    r"(\d+|[xb])\s+d\s|i\s+c[xb]|(i\s+x\s+|x\s+)?\d+\s+(-?[1-9]\d*\s+)*+0\s+[-\du]"
)
START = re.compile(r"(o\s*x|i\s*cx|i\s*x|x\s*d|x|\d+\s+d|(?=\d))")


def read(lines: Iterable[Line], request: Request) -> Proof:
    trace = XorTrace(request, request.formula or Formula())
    for number in range(1, len(trace.formula.clauses) + 1):
        trace.hold_input(number, -number)
    for trace.line, text in lines:
        if request.formula is None:
            raise trace.error("an XLRUP proof does not state its clauses; give them with --cnf")
        if text[0] != "c":
            _take(trace, text, request.source)
    return trace.finish()


def _take(trace: XorTrace, text: str, source: str) -> None:
    if "b" in text:
        raise trace.error(BNN_REFUSAL)
    start = START.match(text)
    if start is None:
        raise trace.error(f"not an XLRUP line: `{excerpt(text)}`")
    kind = "".join(filter(str.isalpha, start[0]))
    rest, has_units, after_u = text[start.end() :].partition("u")
    if kind in ("d", "xd"):
        for id in zero_ended(rest, source, trace.line):
            (trace.delete_xor if kind == "xd" else trace.delete_clause)(id)
        return
    words = [*rest.split(), *["0"] * (bool(has_units) or kind == "ox")]
    end = words.index("0") if "0" in words else len(words)
    hints = zero_ended(" ".join(words[end + 1 :]), source, trace.line)
    id, *literals = integers(" ".join(words[:end]) or "0", source, trace.line)
    if 0 in literals:
        raise trace.error("0 is not a literal")
    match kind:
        case "ox":
            trace.input_xor(id, literals)
        case "ix":
            trace.xor_from_clauses(id, literals, hints)
        case "icx":
            trace.clause_from_xors(id, literals, hints)
        case "x":
            units = zero_ended(after_u, source, trace.line) if has_units else []
            trace.xor_sum(id, literals, hints, units)
        case _:
            trace.lemma(id, literals, hints)
