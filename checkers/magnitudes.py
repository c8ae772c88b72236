# cython: boundscheck=True, wraparound=True
"""Show that no integer of VeriPB can have wrapped on a proof, without checking the proof.

VeriPB 3.0.2 keeps a constraint in 64 or 128 bits whenever its degree and the sum of its
coefficients each fit, and overlooks that their difference may not. So we bound the *magnitude* of
every constraint: the sum of its coefficients and its degree, all taken as positive. Only `pol`
makes a constraint that the proof does not spell out, and a bound on its result follows from bounds
on its operands, at one addition or product for each operator.

The operands' bounds come from one of two places. `Ledger` numbers the constraints as VeriPB does
and keeps a bound for each. That is cheap, but it knows only the common rules, and its bounds grow
along a chain whose terms really cancel. `Magnitudes` takes one bound for all operands, which
VeriPB's own trace supplies: up to the first integer that wraps, that trace is right.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Iterator

from xortrans.checkers import Rejected
from xortrans.checkers.cutting_planes import WITH_ARGUMENT
from xortrans.checkers.outline import DECLARING, Outline
from xortrans.checkers.pb_syntax import CLOSING, OPENERS, Statements
from xortrans.files.reading import Line
from xortrans.formula import Formula
from xortrans.problem import Problem

#: A proof goal may be twice as large as what it is made from, and its negation twice again.
LARGEST = 2**60
#: The rules that add the constraint that they state, and those that may have a subproof first.
STATING = frozenset({"rup", "a", "ia", "ea"})
STRENGTHENING = frozenset({"red", "dom", "pbc"})
#: Their numbers are ids.
CITING = frozenset({"del", "d", "delc", "deld", "core", "f", "setlvl", "wiplvl"})
CHECKING = frozenset({"e", "i", "is_deleted", "eobj", "sol", "load_order", "output", "conclusion"})
#: The rest of VeriPB's rules.
OTHERS = frozenset(
    {"soli", "o", "solx", "v", "obji", "obju", *OPENERS, *DECLARING, *CLOSING}
    | {"strengthening_to_core", "start_time", "end_time", "eord_def", "eord_loaded"}
)
KNOWN = STATING | STRENGTHENING | CITING | CHECKING | OTHERS
#: A `pol` whose words stand apart, a clause by `rup`, or a deletion, in the syntax of version 3.
USUAL = re.compile(
    r"(?:(@\w++) )?(?:pol((?: (?:-?+\d++|[+*]|[@~a-z]\w*+)(?=[ ;]))++)"
    r"|rup ((?:1 ~?+x\d++ )*+>= 1)(?: :[-~@\w ]*+)?+);|del (?:id|range) [-\d ]*+;",
    re.ASCII,
)


class _Unbounded(Exception):
    """A bound has passed `LARGEST`, or the proof cannot be followed."""


class _Amounts(dict[str, int]):
    """The absolute value of each word, and 0 for one that is no number."""

    def __missing__(self, word: str) -> int:
        if len(self) > 1_000_000:
            self.clear()
        digits = word.lstrip("+-")
        is_number = digits.isascii() and digits.isdigit()
        amount = self[word] = (int(digits) if len(digits) < 30 else LARGEST + 1) if is_number else 0
        return amount

    def total(self, words: list[str]) -> int:
        return sum(map(self.__getitem__, words))


def input_magnitude(formula: Formula | Problem) -> int:
    """Of its largest constraint, or of its objective."""
    if isinstance(formula, Formula):
        return 2 * formula.cnf_variables + 1
    sums = [*formula.inequalities, *([formula.objective[:2]] if formula.objective else [])]
    return max([sum([a for a, _ in terms]) + abs(rest) for terms, rest in sums], default=0)


def traced_magnitude(trace: Iterable[str]) -> int | None:
    """Of the largest constraint in the output of `veripb --trace`, if that lists any."""
    amounts = _Amounts()
    listed = (line.partition(":")[2] for line in trace if "ConstraintId" in line[:20])
    return max((amounts.total(text.split()) + 1 for text in listed), default=None)


class Magnitudes:
    """One pass over a proof, in which no cited constraint is larger than `ceiling`."""

    def __init__(self, formula: Formula | Problem, ceiling: int = 1) -> None:
        self.ceiling = ceiling
        #: Of the input and of the objective, and then also of what `obju` adds to that.
        self.input = input_magnitude(formula)
        #: The words of the proof's `conclusion`, once they have been passed.
        self.conclusion: list[str] = []
        self.outline = Outline()
        self._amounts = _Amounts()

    def stay_small(self, lines: Iterable[Line]) -> bool:
        """Raises `NoVerdict` if the outline misleads VeriPB, whatever the numbers are."""
        try:
            _require_small(max(self.input, self.ceiling))
            for words in Statements(self._unusual(lines)):
                label = words.pop(0) if words[0][0] == "@" else ""
                self.outline.follow(words)
                size = self._derived(words[1:]) if words[0] == "pol" else self._stated(words)
                self.enter(label, words, _require_small(size))
        except (_Unbounded, Rejected, IndexError, ValueError, ZeroDivisionError):
            return False
        return not self.outline.open

    def add(self, label: str, size: int) -> None:
        """Hears a bound on a constraint that is added outside an order."""

    def enter(self, label: str, words: list[str], size: int) -> None:
        """Hears each other statement, with a bound on the constraint that it states or derives."""

    def cited(self, word: str) -> int:
        return self.ceiling

    def divided(self, size: int, divisor: int) -> int:
        return size

    def _unusual(self, lines: Iterable[Line]) -> Iterator[Line]:
        """A long proof is nearly all usual lines, and those are settled here without parsing."""
        is_between_rules = False
        for line in lines:
            text = line[1]
            if is_between_rules and (usual := USUAL.fullmatch(text)):
                label, operands, clause = usual.groups()
                if operands:
                    self.add(label or "", _require_small(self._derived(operands.split())))
                elif clause:
                    self.add(label or "", len(clause))
            else:
                yield line
                is_between_rules = text[-1:] == ";" and "%" not in text and not self.outline.open

    def _stated(self, words: list[str]) -> int:
        name = words[0]
        is_implication = "==>" in words or "<==" in words
        # A `pol` must not pass unseen in a statement that we have split otherwise than VeriPB.
        if (name not in KNOWN and name[0].isalpha() and not is_implication) or "pol" in words:
            raise _Unbounded
        if name in CITING and ">=" not in words and "<=" not in words:
            return 0
        # A negative coefficient also raises the degree, once its literal is negated.
        size = 2 * self._amounts.total(words[: words.index(":")] if ":" in words else words) + 1
        if is_implication:
            size *= 2 * len(words)
        if name in ("obju", "obji"):
            self.input = _require_small(self.input + size)
        elif name == "conclusion":
            self.conclusion = words[1:]
        return size

    def _derived(self, words: list[str]) -> int:
        stack: list[int] = []
        is_argument = False
        for place, word in enumerate(words, 1):
            following = words[place] if place < len(words) else ""
            if is_argument:
                is_argument = False
            elif following in WITH_ARGUMENT:
                is_argument = True
                if following != "w":
                    stack.append(self._applied(following, stack.pop(), self._amounts[word]))
            elif word == "+":
                stack.append(stack.pop() + stack.pop())
            elif word[0] in "0123456789+-@":
                stack.append(self.cited(word))
            elif word != "s":
                stack.append(1)
        [size] = stack
        return size

    def _applied(self, operator: str, size: int, number: int) -> int:
        _require_small(max(size, number))
        if operator == "*":
            return size * number
        if operator == "d":
            return self.divided(size, number)
        # The others move the coefficients of negative literals into the degree and back.
        return size + number if operator == "-" else 3 * size + number


class Ledger(Magnitudes):
    """Keeps a bound for each id. `most_terms` is at least the number of variables."""

    def __init__(self, formula: Formula | Problem, most_terms: int) -> None:
        super().__init__(formula)
        self._most_terms = most_terms
        self._inputs = (
            formula.cnf_clauses if isinstance(formula, Formula) else len(formula.inequalities)
        )
        #: Of the constraints that the proof adds.
        self.sizes = array("q")
        self._labels: dict[str, int] = {}
        #: For each open subproof, a bound on the constraint that it is to add. A goal has 0.
        self._open: list[int] = []
        #: An order's proofs number their own constraints. This bounds them all.
        self._in_orders = 0

    def cited(self, word: str) -> int:
        if self.outline.in_order and self.outline.open:
            return self._in_orders
        if word[0] == "@":
            return self._labels.get(word, self.input)
        id = int(word)
        place = id - self._inputs - 1 if id >= 0 else len(self.sizes) + id
        return self.sizes[place] if place >= 0 else self.input

    def divided(self, size: int, divisor: int) -> int:
        return min(size, size // divisor + self._most_terms + 1)

    def add(self, label: str, size: int) -> None:
        self.sizes.append(size)
        if label:
            self._labels[label] = size

    def enter(self, label: str, words: list[str], size: int) -> None:
        name = words[0]
        if self.outline.in_order:
            self._enter_in_order(label, name, size)
        elif name == "pol" or name in STATING:
            self.add(label, size)
        elif name in STRENGTHENING:
            self._strengthen(label, words, size)
        elif label or words[-1] == "subproof":
            raise _Unbounded
        elif name == "soli":
            self.sizes.append(2 * self.input + 1)
        elif name == "proofgoal":
            own = max(self._open[-1], self._in_orders, 2 * self.input + 1)
            goal = own if words[1][0] == "#" else self.cited(words[1])
            self.sizes.append(_require_small(2 * goal + 1))
            self._open.append(0)
        elif name in CLOSING:
            if self._open and (added := self._open.pop()):
                self.sizes.append(added)
        elif name not in CITING and name not in CHECKING:
            raise _Unbounded

    def _strengthen(self, label: str, words: list[str], size: int) -> None:
        if label:
            # While the subproof lasts, the label still has its former meaning.
            self._labels[label] = max(size, self.cited(label))
        if words[-2:] == [":", "subproof"]:
            self._open.append(size)
            size = 2 * size + 1
        self.sizes.append(size)

    def _enter_in_order(self, label: str, name: str, size: int) -> None:
        self._in_orders = max(self._in_orders, size if name == "pol" else 2 * size + 1)
        # With any other number of constraints, one goal of `dom` would take as many ids.
        has_one = self.outline.open or self.outline.order.count("constraint") == 1
        if label or name == "spec" or not has_one:
            raise _Unbounded


def _require_small(size: int) -> int:
    if size > LARGEST:
        raise _Unbounded
    return size
