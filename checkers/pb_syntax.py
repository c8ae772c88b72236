"""The words of a VeriPB proof. Versions 1 and 2 read as version 3 would say the same."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from xortrans.checkers import NoVerdict, Rejected, Unreadable
from xortrans.checkers.constraints import TRUE, Constraint, Witness
from xortrans.errors import excerpt
from xortrans.files.reading import Line

HEADER = re.compile(r"pseudo-Boolean\s+proof\s+version\s+(1\.[0-2]|[23]\.0)\b")
WORD = re.compile(r"[-+#]?[0-9]+|[~@$]?[\w][-\w\[\]{}^]*|->|==>|<==|[<>]=|(?u:\S)", re.ASCII)
NAME = re.compile(r"[A-Za-z_][-\w\[\]{}^]+", re.ASCII)
NUMBERED = re.compile(r"x[1-9][0-9]{0,9}")
#: The words that open a block without a semicolon, and how many words that takes.
OPENERS = {
    **dict.fromkeys(("vars", "def", "spec", "transitivity", "reflexivity", "proof"), 1),
    **dict.fromkeys(("proofgoal", "def_order", "scope"), 2),
}
CLOSING = frozenset({"qed", "end"})
OLD_NAMES = {"p": "pol", "u": "rup", "#": "setlvl", "w": "wiplvl", "pre_order": "def_order"}


class Statements:
    """The rules of a proof, each as its words without the final semicolon."""

    def __init__(self, lines: Iterable[Line]) -> None:
        lines = iter(lines)
        #: Where the latest statement starts.
        self.line, text = next(lines, (0, ""))
        header = HEADER.match(text)
        if header is None:
            raise Rejected("expected `pseudo-Boolean proof version 3.0`, or 2.0 or 1.2", self.line)
        if text[header.end() :].partition("%")[0].strip():
            raise Rejected("the header has a line of its own", self.line)
        self.version = int(header[1][0])
        self._rest = self._by_semicolon(lines) if self.version == 3 else self._by_line(lines)

    def __iter__(self) -> Iterator[list[str]]:
        return self._rest

    def take(self) -> list[str]:
        for words in self._rest:
            return words
        raise Rejected("the proof has no `end` line: is it cut off?")

    def expect(self, *start: str) -> list[str]:
        """The rest of the next statement, which must start so."""
        words = self.take()
        if tuple(words[: len(start)]) != start:
            raise Unreadable(f"expected `{' '.join(start)}`, but found `{shown(words)}`")
        return words[len(start) :]

    def _by_semicolon(self, lines: Iterator[Line]) -> Iterator[list[str]]:
        pending: list[str] = []
        for line, text in lines:
            words = WORD.findall(text.partition("%")[0])
            is_whole = not pending and len(words) > 1 and words[-1] == ";" and text.count(";") == 1
            if is_whole and words[0] not in OPENERS and "subproof" not in text:
                self.line = line
                yield words[:-1]
                continue
            for word in words:
                if not pending:
                    self.line = line
                pending.append(word)
                if word == ";":
                    yield pending[:-1] or pending
                elif OPENERS.get(pending[0]) == len(pending) or pending[-2:] == [":", "subproof"]:
                    yield pending
                else:
                    continue
                pending = []
        if pending:
            raise Rejected("the rule does not end with `;`: is the file cut off?")

    def _by_line(self, lines: Iterator[Line]) -> Iterator[list[str]]:
        for self.line, text in lines:
            if self.version == 1:
                text = text.replace("\u2192", " -> ").replace(",", " ")
            words = WORD.findall(text.replace(";", " : "))
            if not words or words[0] == "*":
                continue
            if words[-1] == ":":
                words.pop()
            elif words[-2:] == [":", "begin"]:
                words[-1] = "subproof"
            if len(words) == 2 and words[0] in ("end", "qed") and words[1][-1].isdigit():
                words.insert(1, ":")
            yield [OLD_NAMES.get(word, word) for word in words[:1]] + words[1:] or [";"]


class Literals(dict[str, int]):
    """Literals by their spelling. `x7` is variable 7, unless that has another name."""

    def __init__(self, names: Mapping[int, str]) -> None:
        super().__init__({name: variable for variable, name in names.items()})
        self._named = names

    def __missing__(self, word: str) -> int:
        name = word.removeprefix("~")
        if name != word and name[:1] not in ("~", ""):
            literal = -self[name]
        elif NUMBERED.fullmatch(word) and int(word[1:]) not in self._named:
            literal = int(word[1:])
        elif NAME.fullmatch(word):
            literal = 10**10 + len(self)
        else:
            raise Unreadable(f"expected a literal such as x1 or ~x1, but found `{excerpt(word)}`")
        self[word] = literal
        return literal

    def variable(self, word: str) -> int:
        if self[word] < 0:
            raise Unreadable(f"expected a variable, but found `{excerpt(word)}`")
        return self[word]

    def constraint(self, words: list[str]) -> Constraint:
        if "==>" in words or "<==" in words:
            raise NoVerdict("it does not know the shorthand for implications")
        if len(words) % 2 or words[-2:-1] not in ([">="], ["<="]):
            raise Unreadable(f"expected an inequality, but found `{shown(words)}`")
        literals = list(map(self.__getitem__, words[1:-2:2]))
        weights, degree = list(map(integer, words[:-2:2])), integer(words[-1])
        if words[-2] == "<=":
            weights, degree = [-weight for weight in weights], -degree
        if len(set(map(abs, literals))) == len(literals) and min(weights, default=1) > 0:
            return Constraint(dict(zip(literals, weights)), degree)
        return Constraint.of(zip(literals, weights), degree)

    def witness(self, words: list[str]) -> Witness:
        witness: dict[int, int] = {}
        rest = iter(words)
        for word in rest:
            variable, value = self.variable(word), next(rest, "")
            if value == "->":
                value = next(rest, "")
            if variable in witness:
                raise Rejected(f"the witness maps {excerpt(word)} twice")
            image = TRUE if value == "1" else -TRUE if value == "0" else self[value]
            witness[variable], witness[-variable] = image, -image
        return witness


def integer(word: str) -> int:
    """Of any length: `int` refuses thousands of digits. A word has no other digits than ASCII."""
    if not (word.isascii() and word[-1].isdigit()):
        raise ValueError(word)
    return int(word) if len(word) < 600 or not word[1:].isdigit() else int(Decimal(word))


def fields(words: list[str]) -> list[list[str]]:
    """The parts between the colons."""
    parts, start = [], 0
    for _ in range(words.count(":")):
        end = words.index(":", start)
        parts.append(words[start:end])
        start = end + 1
    return [*parts, words[start:]]


def shown(words: list[str]) -> str:
    return excerpt(" ".join(words[:40]))
