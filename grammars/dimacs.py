"""DIMACS CNF as it is really written, with CryptoMiniSat's `x` lines.

Plain lines are read by `literals.Constraints`, which is compiled. It leaves all others to this
reader, so that a message can name its line.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from xortrans import limits
from xortrans.errors import LimitError, XortransError, excerpt, warn
from xortrans.files.reading import Block, check_literals, integers, lines_of
from xortrans.formula import Formula
from xortrans.grammars import strangers
from xortrans.literals import Constraints
from xortrans.progress import track
from xortrans.xor import Xor

COMMENT = re.compile(r"(?:^|(?<=\s))(?:(0)\s+c|c(?:\s|$)).*", re.IGNORECASE)


def read_dimacs(blocks: Iterable[Block], source: str) -> Formula:
    """A header's counts are often wrong. That gets a warning, and the clauses count."""
    reader = _Reader(source)
    for block in track(blocks, "reading the formula"):
        try:
            reader.take(block)
        except LimitError:
            raise
        except XortransError:
            texts = [text for _, text in lines_of([block]) if text[0] not in "cC"]
            if name := strangers.name_instead_of_formula(texts):
                raise XortransError(f"this is no CNF but {name}", source, reader.line) from None
            raise
    return reader.finish()


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.line = self.header_line = self.end_line = self.variables = 0
        self.declared: int | None = None
        self.in_xor = self.has_ignored = False
        self.constraints = Constraints()
        self.clauses, self.xors = self.constraints.clauses, self.constraints.xors
        self.unfinished: list[int] = []
        #: Each lone 0 that stood past the declared clauses, or in a file without a header.
        self.zeros: list[int] = []
        #: The last header's counts, and the number of constraints before it.
        self.last_header: tuple[int, int | None, int] | None = None

    def take(self, block: Block) -> None:
        line, data, start = block[0], block[1].encode(), 0
        while start < len(data):
            if not (self.unfinished or self.in_xor or self.end_line):
                end = self.constraints.take(data, start)
                line, start = line + data.count(b"\n", start, end), end
            end = data.find(b"\n", start) + 1 or len(data)
            if text := data[start:end].decode().strip():
                self.line = line
                self._take_line(text)
            line, start = line + 1, end

    def finish(self) -> Formula:
        if self.unfinished or self.in_xor:
            raise self._error("the last constraint has no final 0: is the file cut off?")
        formula = Formula(self.clauses, self.xors, self.variables, source=self.source)
        for cause, line in self._disagreements(formula):
            warn(cause, self.source, line)
        return formula

    def _take_line(self, text: str) -> None:
        if text[0] in "cC":
            return
        if self.end_line:
            # SATLIB's files end with `%` and a 0.
            if text != "0" and text[0] != "%" and not self.has_ignored:
                cause = f"the `%` on line {self.end_line} has ended the CNF, so the rest is ignored"
                warn(cause, self.source, self.line)
                self.has_ignored = True
        elif text[0] == "%":
            if text[1:] and not (self.clauses or self.xors):
                raise self._error("`%` ends a CNF; a comment starts with `c`, or in OPB `*`")
            self.end_line = self.line
        elif text[0] in "pP":
            self._header(text)
        else:
            self._constraints(text)

    def _disagreements(self, formula: Formula) -> Iterable[tuple[str, int]]:
        count = len(self.clauses) + len(self.xors)
        if not self.header_line:
            if not count:
                yield "the file has no header and no clause, so it is satisfiable", 0
            elif self.zeros:
                yield "this 0 is the empty clause; is the file a DRAT proof?", self.zeros[0]
            return
        if self.zeros:
            yield "this 0 stands after the declared clauses, so it is no clause", self.zeros[0]
        if self.declared is None:
            yield "the header gives no number of clauses", self.header_line
        # Some tools count the `x` lines, and some do not.
        elif self.declared not in (count, len(self.clauses)):
            cause = f"the header declares {self.declared:,} clauses, but the file has {count:,}"
            yield cause, self.header_line
        if formula.variables > self.variables:
            cause = f"the header declares {self.variables:,} variables, but the file uses"
            yield f"{cause} variable {formula.variables}", self.header_line

    def _header(self, text: str) -> None:
        words = COMMENT.sub(r"\1", text).split()
        # Satch writes `p xnf` above `x` lines. A clause on this line would be lost.
        if " ".join(words[:2]).lower() not in ("p cnf", "p xnf") or not 3 <= len(words) <= 5:
            raise self._error(f"expected `p cnf VARIABLES CLAUSES`, but found `{excerpt(text)}`")
        [variables] = integers(words[2], self.source, self.line)
        if not 0 <= variables <= limits.MAX_VARIABLE:
            raise self._error(f"the variables must number 0 to {limits.MAX_VARIABLE:,}")
        if words[4:] not in ([], ["0"]):
            warn(f"`{excerpt(words[4])}` after the header is ignored", self.source, self.line)
        declared = int(words[3]) if words[3:] and re.fullmatch("[0-9]{1,18}", words[3]) else None
        header = (variables, declared, len(self.clauses) + len(self.xors))
        if header == self.last_header:
            return  # Tools that put `c ind` lines in front of a formula repeat its header.
        if self.last_header and not header[2]:
            warn("a second header, which replaces the first", self.source, self.line)
            self.variables = self.header_line = 0
            self.declared = None
        elif self.last_header:
            warn("a second header; its clauses join the others", self.source, self.line)
        self.last_header = header
        self.variables = max(self.variables, variables)
        self.header_line = self.header_line or self.line
        if declared is not None:
            self.declared = (self.declared or 0) + declared

    def _constraints(self, text: str) -> None:
        if text[0] in "bB":
            raise self._error("BNN constraints are not supported")
        if text[0] in "xX":
            if self.unfinished or self.in_xor:
                raise self._error("the constraint before this XOR has no final 0")
            self.in_xor, text = True, text[1:]
        if "c" in text or "C" in text:
            text = COMMENT.sub(r"\1", text)
        for literal in integers(text, self.source, self.line):
            if literal:
                self.unfinished.append(literal)
            else:
                self._end_constraint()
        if len(self.unfinished) > limits.MAX_WIDTH:
            check_literals(self.unfinished, self.source, self.line)

    def _end_constraint(self) -> None:
        check_literals(self.unfinished, self.source, self.line)
        if self.in_xor:
            self.xors.append(Xor.of(self.unfinished, 1))
        elif self.unfinished:
            self.clauses.append(tuple(self.unfinished))
        elif self._is_complete():
            self.zeros.append(self.line)
        else:
            self.clauses.append(())
            if not self.header_line:
                self.zeros.append(self.line)
        self.unfinished, self.in_xor = [], False

    def _is_complete(self) -> bool:
        return self.declared is not None and (
            len(self.clauses) >= self.declared
            or len(self.clauses) + len(self.xors) == self.declared
        )

    def _error(self, cause: str) -> XortransError:
        return XortransError(cause, self.source, self.line)
