"""OPB, the format of the pseudo-Boolean competitions. opb.lark has the syntax.

A proof is checked against the user's own file, so the reading is VeriPB's: an equality is two
inequalities, names are case-sensitive, and `max:` is the minimum of the negated sum. What
VeriPB cannot read, such as the spellings of MiniSat+ and Sat4j, gets a warning.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Iterator
from importlib import resources

from xortrans.errors import LimitError, XortransError, excerpt, warn
from xortrans.files.reading import Line
from xortrans.grammars.opb_errors import explain
from xortrans.limits import MAX_DIGITS, MAX_LINE_LENGTH, MAX_VARIABLE, MAX_WIDTH
from xortrans.problem import Inequality, Objective, Problem, Term, normalised
from xortrans.progress import track

HEADER = re.compile(r"\*\s*#variable=\s*(\d{1,18})\s+#constraint=\s*(\d{1,18})", re.IGNORECASE)
TERM = re.compile(r"([-+]?[0-9]+)[\s*]*(~?)\s*([-\w^\[\]{}]+)")
#: Those of other formats too. `c1:` is a label.
COMMENT = re.compile(r"[*#%]|//|[cC](?![-\w.^\[\]{}]*+\s*:\s*([-+\d<>=]|$))(?!\w)")
#: After a line that ends so, `c` is a variable.
OPEN_TERM = re.compile(r"(?<![\w^\[\]{}])\d+[\s*~]*$")
#: Statements that we read and VeriPB 3 does not. `--check` gives it a clean copy.
BEYOND_VERIPB = {
    "a label on an equality": re.compile(r"^@[^<>=]*+="),
    "`-` in a label": re.compile(r"^@[^\s+-]*+-"),
    "capitals in `min:` or `max:`": re.compile(r"^(?!min|max)(?i:min|max):"),
    "a label such as `R1:`": re.compile(r"^(?!min:|max:)[^:]*+:"),
    "`*` in a term": re.compile(r"\*"),
    "a blank after a sign": re.compile(r"[-+]\s"),
    "`<` or `>`": re.compile(r"[<>](?!=)"),
    "blanks other than spaces and tabs": re.compile(r"[^\t -~]"),
}
#: A statement without any of these needs no closer look. Most have none.
UNUSUAL = re.compile(r"[^-+0-9x~=;<> ]|[-+] |[<>][^=]")
CURE = "`xortrans prove --write-opb FILE` writes the problem that the proof is about"
NUMBERED = re.compile(r"x[1-9][0-9]{0,9}")
#: Numbers that would pass for a coefficient and a variable: 1e3 and 1_000.
FALSE_TERM = re.compile(r"(?<![\w^\[\]{}])\d++(?:[eE][-+]?\d++|(?:_\d{3})++)(?![\w^\[\]{}])")
#: In `+1*x1-2*x2` the minus is no part of a name.
STARRED_MINUS = re.compile(r"-(?=\s*\d+\s*\*)")
CACHED_LAYOUTS = 1000


def read_opb(lines: Iterable[Line], source: str) -> Problem:
    from lark import UnexpectedInput

    builder = _Builder(source)
    parser = _statement_parser()
    for builder.line, text, is_comment, is_wrapped in _statements(lines, source):
        if is_comment:
            builder.comment(text)
            continue
        if is_wrapped:
            builder.note_beyond_veripb("a constraint that is not on one line")
        try:
            rule, terms, word, number = parser.parse(text)
        except UnexpectedInput as error:
            raise builder.error(explain(error, text)) from None
        if UNUSUAL.search(text):
            builder.inspect(text)
        getattr(builder, rule)(terms, word, number)
    return builder.finished()


def _statements(lines: Iterable[Line], source: str) -> Iterator[tuple[int, str, bool, bool]]:
    """Comments, and statements up to their semicolon.

    Each has the line where it begins, its text, whether it is a comment, and whether it is wrapped.
    """
    begun: list[Line] = []
    length = 0
    for number, text in track(lines, "reading the problem"):
        if text[0] not in "+-" and _is_comment(text, begun):
            yield number, text, True, False
            continue
        text, semicolon, rest = text.partition(";")
        if len(begun) == 1 and _is_objective(begun[0][1]) and re.search("[<>=]", text):
            # VeriPB lets an objective go without its semicolon.
            yield *begun.pop(), False, False
        if rest and (rest := rest.lstrip("; \t").strip()) and not COMMENT.match(rest):
            cause = f"VeriPB would ignore `{excerpt(rest)}`; give it a line of its own"
            raise XortransError(cause, source, number)
        if semicolon and not begun:
            yield number, text + ";", False, False
            continue
        length = len(text) + (length if begun else 0)
        begun.append((number, text + semicolon))
        if length > MAX_LINE_LENGTH:
            cause = f"the constraint is longer than the limit of {MAX_LINE_LENGTH:,} characters"
            raise LimitError(cause, source, begun[0][0])
        if semicolon:
            yield begun[0][0], " ".join(part for _, part in begun), False, True
            begun = []
    if begun:
        yield begun[0][0], " ".join(part for _, part in begun), False, len(begun) > 1


def _is_comment(text: str, begun: list[Line]) -> bool:
    is_name = text[0] in "cC" and begun and OPEN_TERM.search(begun[-1][1][-MAX_DIGITS:])
    return bool(COMMENT.match(text)) and not is_name


def _is_objective(text: str) -> bool:
    return text[:4].lower() in ("min:", "max:")


class _StatementParser:
    """Statements that differ only in their terms parse alike, so Lark sees one of each layout."""

    def __init__(self) -> None:
        from lark import Lark

        grammar = resources.files(__package__).joinpath("opb.lark").read_text("utf-8")
        self._lark = Lark(grammar, parser="lalr", lexer="basic")
        self._terms = re.compile(self._lark.get_terminal("TERMS").pattern.value)
        self._layouts: dict[str, tuple[str, str, str]] = {}

    def parse(self, text: str) -> tuple[str, str, str, str]:
        """The rule's name, its terms, its relation or sense, and its number. Any may be empty."""
        if "*" in text:
            text = STARRED_MINUS.sub(" -", text)
        opening = self._terms.match(text)
        if opening and (layout := self._layouts.get(text[opening.end() :])):
            return layout[0], opening[0], layout[1], layout[2]
        tree = self._lark.parse(text)
        first, second, number = [str(child or "") for child in tree.children]
        if tree.data == "objective":
            return "objective", second, first, number
        if opening and len(self._layouts) < CACHED_LAYOUTS:
            self._layouts[text[opening.end() :]] = ("constraint", second, number)
        return "constraint", first, second, number


_statement_parser = functools.cache(_StatementParser)


class _Numbering(dict[str, int]):
    """`x7` is variable 7. Any other name gets a number above the limit, until all are known."""

    def __init__(self) -> None:
        self.named: list[str] = []

    def __missing__(self, name: str) -> int:
        if NUMBERED.fullmatch(name) and int(name[1:]) <= MAX_VARIABLE:
            self[name] = int(name[1:])
        else:
            self.named.append(name)
            self[name] = MAX_VARIABLE + len(self.named)
        return self[name]


class _Builder:
    """Has a method for each rule of the grammar."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 0
        self._inequalities: list[Inequality] = []
        self._objective: Objective | None = None
        self._variables = _Numbering()
        self._declared_variables = self._declared_constraints = self._constraints = 0
        self._has_header = self._is_beyond_veripb = False
        self._labels: dict[str, int] = {}

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.source, self.line)

    def note_beyond_veripb(self, what: str) -> None:
        if not self._is_beyond_veripb:
            warn(f"VeriPB cannot read {what}; {CURE}", self.source, self.line)
        self._is_beyond_veripb = True

    def inspect(self, statement: str) -> None:
        """Look at what the grammar lets pass."""
        if odd := FALSE_TERM.search(statement):
            raise self.error(
                f"`{excerpt(odd[0])}` could be a number or a term: write a number in plain digits, "
                "and a blank between a coefficient and its variable"
            )
        if label := re.match(r"@[-\w^\[\]{}]+", statement):
            self._labels[label[0]] = len(self._inequalities) + 1
        if not self._is_beyond_veripb:
            for what, pattern in BEYOND_VERIPB.items():
                if pattern.search(statement):
                    self.note_beyond_veripb(what)

    def comment(self, text: str) -> None:
        if text[0] != "*":
            self.note_beyond_veripb(f"a comment that starts with `{text[0]}`")
        if not self._constraints and (header := HEADER.match(text)):
            self._declared_variables, self._declared_constraints = map(int, header.groups())
            self._has_header = True
            if self._declared_variables > MAX_VARIABLE:
                raise self.error(f"the variables must number 0 to {MAX_VARIABLE:,}")

    def objective(self, text: str, sense: str, constant: str) -> None:
        if self._objective is not None:
            raise self.error("a second objective")
        sign = -1 if sense.lower() == "max:" else 1
        terms, offset = normalised([(sign * a, x) for a, x in self._terms(text)])
        self._objective = Objective(terms, offset + sign * self._integer(constant or "0"), sign < 0)

    def constraint(self, text: str, relation: str, degree: str) -> None:
        self._constraints += 1
        bound = self._integer(degree)
        if relation in "<>":
            bound, relation = bound + (1 if relation == ">" else -1), f"{relation}="
        at_least = Inequality.of(self._terms(text), bound)
        if relation != "<=":
            self._inequalities.append(at_least)
        if relation != ">=":
            self._inequalities.append(at_least.reversed())

    def finished(self) -> Problem:
        for cause in self._doubts():
            warn(cause, self.source)
        top = max([v for v in self._variables.values() if v <= MAX_VARIABLE], default=0)
        names = dict(enumerate(self._variables.named, top + 1))
        if not names:
            top = max(top, self._declared_variables)
            return Problem(self._inequalities, top, self._objective, {}, self.source, self._labels)
        if top + len(names) > MAX_VARIABLE:
            raise LimitError(f"the problem needs variables above {MAX_VARIABLE:,}", self.source)

        def renumbered(terms: tuple[Term, ...]) -> tuple[Term, ...]:
            gap = MAX_VARIABLE - top
            return tuple(
                [(a, x - gap if x > top else x + gap if x < -top else x) for a, x in terms]
            )

        objective = self._objective
        letters = {v: name for v, name in names.items() if len(name) == 1}
        return Problem(
            [Inequality(renumbered(terms), degree) for terms, degree in self._inequalities],
            top + len(names),
            objective and objective._replace(terms=renumbered(objective.terms)),
            names | {v: self._lengthened(name) for v, name in letters.items()},
            self.source,
            self._labels,
            letters,
        )

    def _lengthened(self, letter: str) -> str:
        name = f"{letter}_"
        while name in self._variables:
            name += "_"
        self.line = 0
        self.note_beyond_veripb(f"a name of one letter, so the proof calls `{letter}` `{name}`")
        return name

    def _doubts(self) -> Iterator[str]:
        if not self._has_header:
            if not self._constraints and self._objective is None:
                yield "the file has no header and no constraint, so it is satisfiable"
            return
        if self._constraints < self._declared_constraints:
            yield (
                f"the header states {self._declared_constraints:,} constraints, but there are "
                f"{self._constraints:,}: is the file cut off?"
            )
        if len(self._variables) > self._declared_variables:
            yield (
                f"the header states {self._declared_variables:,} variables, but there are "
                f"{len(self._variables):,}: is a name spelt in two ways?"
            )

    def _terms(self, text: str) -> list[Term]:
        found = TERM.findall(_joined(text) if self._is_beyond_veripb else text)
        if len(found) > MAX_WIDTH:
            cause = f"wider than the limit of {MAX_WIDTH:,} variables"
            raise LimitError(cause, self.source, self.line)
        number = self._variables
        integer = int if len(text) <= MAX_DIGITS else self._integer
        return [(integer(a), -number[x] if tilde else number[x]) for a, tilde, x in found]

    def _integer(self, text: str) -> int:
        text = _joined(text) if self._is_beyond_veripb else text
        if len(text.lstrip("+-")) > MAX_DIGITS:
            cause = f"a number is past the limit of {MAX_DIGITS:,} digits"
            raise LimitError(cause, self.source, self.line)
        return int(text)


def _joined(text: str) -> str:
    """With each sign at its number."""
    return re.sub(r"(?<=[-+])\s+(?=\d)", "", text)
