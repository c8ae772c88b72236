"""Files that people mistake for a record or a formula. Their name says more than an error."""

from __future__ import annotations

import re
from collections.abc import Sequence

#: How many lines are looked at.
SAMPLE = 200

_CLAUSE = re.compile(r"(d\s+)?(-?[1-9]\d*\s+)*+0", re.IGNORECASE)
_VARIABLE = r"[a-z]\(?\d+\)?"
_BY_ANY_LINE = {
    "XNF, whose clauses have sums for literals; xortrans reads CNF with `x` lines": (
        r"(-?\d+\s+)*+-?\d+\+-?\d[-+\d\s]*\s0$"
    ),
    "ANF, a system of polynomials; convert it to CNF first, for instance with Bosphorus": (
        rf"p\s+anf\b|x\s.*(\sT\b|\.\d)|(1\s*\+\s*)?{_VARIABLE}(\s*[+*]\s*({_VARIABLE}|[01]))++,?$"
    ),
    "WCNF, a MaxSAT problem; xortrans optimises OPB": r"p\s+wcnf\b|h(\s+-?\d+)*\s+0$",
    "QDIMACS, a quantified formula": r"e(\s+\d+)+\s+0$",
    "KNF, with cardinality constraints; xortrans reads those in OPB": r"p\s+(knf|cnf\+)\s",
    "iCNF, an incremental formula": r"p\s+inccnf\b",
    "GCNF, a formula with groups of clauses": r"p\s+gcnf\b",
    "a formula in DNF": r"p\s+dnf\b",
    "a DIMACS graph": r"p\s+(edges?|col)\b",
    "a circuit in AIGER; `xortrans prove` reads it": r"aag(\s+\d+){5}",
    "SMT-LIB": r"\((set-logic|set-info|declare-fun|declare-const)\s",
    "a linear program in MPS or LP; xortrans optimises OPB": r"(rows|endata|subject\s+to)$",
    "a web page; download the raw file": r"<!doctype\s+html|<html",
    "a pointer of Git LFS; `git lfs pull` fetches the file": r"version\s+\S+git-lfs",
    "a VeriPB proof; `xortrans check` judges it": r"pseudo-boolean\s+proof",
}
DRAT = "a DRAT proof, which has no XOR reasoning; `xortrans check` judges it"
_CLAUSES = "a list of clauses: give a formula to `xortrans prove`, and DRAT to `xortrans check`"
_RECORD = re.compile(r"p\s+xp\b|(o|o\s+x|a)\s+\d", re.IGNORECASE)
#: Matches the first statement of an OPB file, and no line of DIMACS.
_OPB_OPENING = (
    r"[*@\[<>=]|((min|max)[a-z]*|soft|preserved)\s*:|[a-z_][^\s:]*\s*:\s*[-+\d<>=].*[a-z=]"
    r"|(?!0\s+c)[-+]?\s*[\d.]+\s*+[~*]?\s*+~?[a-z_](\w|.*[<>=])|[-+]?\s*\d+\s*\*|\+\d+\s+[a-z]"
    r"|[-+~x\d\u2212][^c=≥≤]*+[=≥≤][^c]*;$"
)
#: A line that is no comment in either format, or a constraint whose label starts with `c`.
_TELLING = re.compile(r"^[^\S\n]*+(?:[^c#%/\n]|c[^\s:]*+ *:[-+ \t]*+\d.*[<>=].*;).*", re.I | re.M)


def is_opb(text: str) -> bool | None:
    """Whether these first lines are OPB and not DIMACS. Comments alone do not tell."""
    verdict = None
    for match in _TELLING.finditer(text):
        line = match[0].strip()
        if line[0] not in "cC":
            return line[:2] != "p " and bool(re.match(_OPB_OPENING, line, re.IGNORECASE))
        verdict = True
    return verdict


def name_text(lines: Sequence[str]) -> str:
    """What a file that starts with these lines is, if it is a stranger. They are no comments."""
    for name, pattern in _BY_ANY_LINE.items():
        if any(re.match(pattern, line[:1000], re.IGNORECASE) for line in lines):
            return name
    if not lines or not all(map(_CLAUSE.fullmatch, lines)):
        return ""
    if lines[-1] == "0" or any(line[0] in "dD" for line in lines):
        return DRAT
    return _CLAUSES


def name_instead_of_formula(lines: Sequence[str]) -> str:
    """The same, where a list of clauses is no stranger and a record is one."""
    if lines and _RECORD.match(lines[0]):
        return "a record; `xortrans RECORD --cnf F.cnf` translates it"
    if any(re.search(r"^[^#%/].*=\s*[-+]?\d+\s*;$", line[-1000:]) for line in lines[:SAMPLE]):
        return "OPB, which only `xortrans prove`, `encode` and `check` read"
    name = name_text(lines)
    return "" if name == _CLAUSES else name


def name_binary(head: bytes) -> str:
    *steps, _ = head.split(b"\0", SAMPLE)
    return DRAT if steps and all(step[:1] in (b"a", b"d") for step in steps) else ""
