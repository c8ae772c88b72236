"""Our own `.xp` format. xp.lark has the syntax, and docs/formats.md the meaning."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from xortrans.errors import XortransError, excerpt
from xortrans.files.reading import Line
from xortrans.grammars import Request, is_comment
from xortrans.proof import Proof
from xortrans.xor import Xor

if TYPE_CHECKING:
    from lark import UnexpectedInput

SIGNATURE = re.compile(r"p\s+xp\b|\d+\s+(given|add|def|clause|rup|rat)\b|keep\b")
TOKEN_NAMES = {"NUMBERS": "a number", "EQUAL": "`=`", "$END": "the end of the line"}

Numbers = list[int]


def read(lines: Iterable[Line], request: Request) -> Proof:
    from lark import UnexpectedInput

    builder = _Builder(request.source)
    parser = _line_parser()
    remaining = iter(lines)
    for line, text in remaining:
        builder.line = line
        if is_comment(text):
            continue
        try:
            rule, lists = parser.parse(text.lower())
            getattr(builder, rule)(*lists)
        except UnexpectedInput as error:
            raise builder.error(_explain(error, text)) from None
        except XortransError as error:
            raise _as_cycle(error, text, remaining) or error from None
    for line, ids in builder.keeps:
        builder.proof().keep(ids, line=line)
    return builder.proof()


class _LineParser:
    """Lines that differ only in their numbers parse alike, so Lark sees one of each layout.

    A layout is a line's words, with None for each list of numbers.
    """

    def __init__(self) -> None:
        from importlib import resources

        from lark import Lark

        grammar = resources.files("xortrans.grammars").joinpath("xp.lark").read_text("utf-8")
        self._lark = Lark(grammar, parser="lalr", lexer="basic")
        #: By layout: the rule, and which of its lists are present.
        self._layouts: dict[tuple[str | None, ...], tuple[str, list[bool]]] = {}

    def parse(self, text: str) -> tuple[str, list[Numbers]]:
        """The rule's name and its lists of numbers, of which an absent one is empty."""
        layout: list[str | None] = []
        lists: list[Numbers] = []
        numbers: Numbers | None = None
        for word in text.replace("=", " = ").split():
            if not _is_number(word):
                layout.append(word)
                numbers = None
                continue
            if numbers is None:
                numbers = []
                layout.append(None)
                lists.append(numbers)
            numbers.append(int(word))
        known = self._layouts.get(tuple(layout))
        if known is None:
            return self._parse_anew(text, tuple(layout))
        for place, is_present in enumerate(known[1]):
            if not is_present:
                lists.insert(place, [])
        return known[0], lists

    def _parse_anew(self, text: str, layout: tuple[str | None, ...]) -> tuple[str, list[Numbers]]:
        tree = self._lark.parse(text)
        rule, lists = str(tree.data), [str(child or "").split() for child in tree.children]
        # A word such as `by7` hides a number from the layout.
        if all(word is None or word == "=" or word.isalpha() for word in layout):
            self._layouts[layout] = rule, list(map(bool, lists))
        return rule, [list(map(int, words)) for words in lists]


def _is_number(word: str) -> bool:
    """As xp.lark has it."""
    digits = 0
    for letter in word:
        if "0" <= letter <= "9":
            digits += 1
        elif digits or letter not in "-+":
            return False
    return 0 < digits <= 18 and len(word) <= digits + 1


@functools.cache
def _line_parser() -> _LineParser:
    return _LineParser()


class _Builder:
    """Has a method for each rule of the grammar."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.line = 0
        # A `keep` may stand before the steps that it names.
        self.keeps: list[tuple[int, list[int]]] = []
        self._proof: Proof | None = None

    def proof(self) -> Proof:
        if self._proof is None:
            raise self.error("the header `p xp VARIABLES` must come first")
        return self._proof

    def error(self, cause: str) -> XortransError:
        return XortransError(cause, self.source, self.line)

    def header(self, variables: Numbers) -> None:
        if self._proof is not None:
            raise self.error("a second header")
        try:
            self._proof = Proof(self._single(variables, "number of variables"), self.source)
        except XortransError as error:
            raise self.error(error.cause) from None

    def given(self, id: Numbers, literals: Numbers, parity: Numbers, by: Numbers) -> None:
        xor = self._xor(literals, parity)
        self.proof().given(xor, self._list(by), id=self._id(id), line=self.line)

    def add(self, id: Numbers, literals: Numbers, parity: Numbers, by: Numbers) -> None:
        stated = self._xor(literals, parity) if parity else None
        self.proof().add(self._list(by), stated, id=self._id(id), line=self.line)

    def define(self, id: Numbers, literals: Numbers, parity: Numbers) -> None:
        variable, *others = self._list(literals)
        xor = Xor.of(others, self._parity(parity))
        self.proof().define(variable, xor, id=self._id(id), line=self.line)

    def clause(self, id: Numbers, literals: Numbers, by: Numbers) -> None:
        self.proof().clause(self._list(literals), self._list(by), id=self._id(id), line=self.line)

    def rup(self, id: Numbers, literals: Numbers, by: Numbers) -> None:
        self.proof().rup(self._list(literals), self._list(by), id=self._id(id), line=self.line)

    def rat(self, id: Numbers, literals: Numbers, by: Numbers) -> None:
        self.proof().rat(self._list(literals), self._list(by), id=self._id(id), line=self.line)

    def keep(self, ids: Numbers) -> None:
        self.keeps.append((self.line, self._list(ids)))

    def _xor(self, literals: Numbers, parity: Numbers) -> Xor:
        # `0 = 1` is how people write the empty sum.
        is_empty = len(literals) == 1 and not literals[0]
        return Xor.of([] if is_empty else self._list(literals), self._parity(parity))

    def _parity(self, numbers: Numbers) -> int:
        if len(numbers) != 1 or numbers[0] not in (0, 1):
            raise self.error(f"the parity must be 0 or 1, not `{_shown(numbers)}`")
        return numbers[0]

    def _list(self, numbers: Numbers) -> Numbers:
        if not all(numbers):
            raise self.error("0 is neither a literal nor an id; .xp lists have no final 0")
        return numbers

    def _single(self, numbers: Numbers, meaning: str) -> int:
        if len(numbers) != 1 or numbers[0] < 0:
            raise self.error(f"expected one {meaning}, but found `{_shown(numbers)}`")
        return numbers[0]

    def _id(self, numbers: Numbers) -> int:
        id = self._single(numbers, "positive id")
        if not id:
            raise self.error("ids are positive")
        return id


def _shown(numbers: Numbers) -> str:
    return excerpt(" ".join(map(str, numbers[:100])))


def _explain(error: UnexpectedInput, text: str) -> str:
    token = getattr(error, "token", None)
    if token is None:
        rest = text[error.pos_in_stream :]
        if re.match(r"[-+]?\d{19}", rest):
            return f"the number {excerpt(rest.split()[0])} is past the limit of 18 digits"
        return f"cannot read `{excerpt(rest)}`"
    names = sorted(TOKEN_NAMES.get(n, f"`{n.lower()}`") for n in getattr(error, "expected", ()))
    if token.type == "$END":
        return f"the line ends where {' or '.join(names)} should follow: is the file cut off?"
    found = text[token.start_pos : token.end_pos]
    return f"expected {' or '.join(names)}, but found `{excerpt(found)}`"


def _as_cycle(error: XortransError, text: str, later: Iterator[Line]) -> XortransError | None:
    """If a step cites a later line that leads back to it, say that and not "unknown"."""
    if "unknown step" not in error.cause:
        return None
    import networkx as nx

    citations: nx.DiGraph[str] = nx.DiGraph()
    for line in [text, *(line for _, line in later if not is_comment(line))]:
        id = line.split()[0]
        citations.add_edges_from((id, cited) for cited in line.lower().partition("by")[2].split())
    try:
        cycle = nx.find_cycle(citations, text.split()[0])
    except (nx.NetworkXNoCycle, nx.NetworkXError):
        return None
    path = excerpt(" uses ".join([edge[0] for edge in cycle] + [cycle[0][0]]))
    return XortransError(f"the ids are cyclic: step {path}", error.source, error.line)
