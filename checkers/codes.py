"""Whether the optimum of a pseudo-Boolean problem is the distance of a code.

This shares no code with the encoder, not even its arithmetic, and reads only the constraints. A
*word* is a set of columns, kept as the bits of an integer. Every kind of code comes down to a
`Question`: the least weight of a word that overlaps each check evenly and some test oddly.

A problem asks that question if
- its objective counts the columns, which are its first variables;
- each equality is an *overlap row*: some columns, less digits that no other row has, sum to 0. Its
  even digits can spell each even number up to its width, and at most one digit has the weight 1.
  So a row without that digit says exactly that the overlap is even, and in a row with it, that
  digit is exactly the overlap's parity;
- its one other constraint is a clause of such parities and of columns;
- the rows without a parity span the checks, and with the clause's rows they span the tests too.
Then a word extends to a solution exactly if it is one of the question's, at the cost of its weight.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xortrans.checkers import Rejected
from xortrans.problem import Inequality, Problem


class Question(NamedTuple):
    """What is the least weight of a word that overlaps each check evenly and some test oddly?"""

    #: `X` or `Z` for a side of a CSS code. Other codes have one side, without a name.
    side: str
    columns: int
    checks: Sequence[int]
    tests: Sequence[int]


def classical(columns: int, checks: Sequence[int]) -> list[Question]:
    return [_modulo("", columns, checks, [])]


def css(qubits: int, x_checks: Sequence[int], z_checks: Sequence[int]) -> list[Question]:
    return [
        _modulo("X", qubits, z_checks, x_checks),
        _modulo("Z", qubits, x_checks, z_checks),
    ]


def stabiliser(qubits: int, generators: Sequence[tuple[int, int]]) -> list[Question]:
    """Each generator is its X part and its Z part. Columns 3q to 3q + 2 are X, Y and Z on qubit q.

    A word stands for the product of its letters. A lightest one has at most one on a qubit, since
    two cost more than the third. The words of stabilisers are sums of generators and of XYZ.
    """
    checks, trivial = [], [0b111 << 3 * qubit for qubit in range(qubits)]
    for x, z in generators:
        anticommuting = letters = 0
        for qubit in _members(x | z):
            letter = {(1, 0): 0b001, (1, 1): 0b010, (0, 1): 0b100}[x >> qubit & 1, z >> qubit & 1]
            letters |= letter << 3 * qubit
            anticommuting |= (0b111 ^ letter) << 3 * qubit
        checks.append(anticommuting)
        trivial.append(letters)
    return [_modulo("", 3 * qubits, checks, trivial)]


def error_model(errors: int, detectors: Sequence[int], flips: Sequence[int]) -> list[Question]:
    """`flips` has the errors that flip each observable."""
    return [Question("", errors, detectors, flips)]


def _modulo(side: str, columns: int, checks: Sequence[int], trivial: Sequence[int]) -> Question:
    """A word is no sum of trivial ones just if it overlaps oddly one that they overlap evenly."""
    tests = _orthogonal(trivial, columns)
    if not _Span(tests).has_all(checks):
        raise Rejected("its stabilisers do not commute, so it is no code")
    return Question(side, columns, checks, tests)


class OtherCode(Rejected):
    """The problem does not even have the code's columns and checks."""


def require_stated(question: Question, problem: Problem) -> None:
    """Raises `Rejected` unless the problem's optimum answers the question."""
    columns, objective = question.columns, problem.objective
    weight = {(1, variable) for variable in range(1, columns + 1)}
    if not objective or objective.negated or objective.constant or set(objective.terms) != weight:
        raise OtherCode(f"its objective is not the sum of x1 to x{columns}, the code's columns")
    checks, tests = _stated(problem.inequalities, columns)
    stated, wanted = _Span(checks), _Span(question.checks)
    if not stated.has_all(question.checks):
        raise OtherCode("it leaves out a check of the code")
    if not wanted.has_all(checks):
        raise OtherCode("it has a check that the code has not")
    if not stated.extended(tests).has_all(question.tests):
        raise Rejected("it leaves out a logical operator, so its optimum may be too high")
    if not wanted.extended(question.tests).has_all(tests):
        raise Rejected(
            "it counts a word that is no logical operator, so its optimum may be too low"
        )


def _stated(inequalities: Sequence[Inequality], columns: int) -> tuple[list[int], list[int]]:
    """The checks and the tests."""
    checks: list[int] = []
    parities: dict[int, int] = {}
    used: set[int] = set()
    clauses: list[list[int]] = []
    place = 0
    while place < len(inequalities):
        terms, degree = _signed(inequalities[place])
        reverse = ({variable: -a for variable, a in terms.items()}, -degree)
        if list(map(_signed, inequalities[place + 1 : place + 2])) == [reverse]:
            word, parity = _overlap_row(terms, degree, columns, used, place + 1)
            if parity:
                parities[parity] = word
            else:
                checks.append(word)
            place += 2
        elif degree == 1 and set(terms.values()) == {1}:
            clauses.append(list(terms))
            place += 1
        else:
            raise Rejected(f"its constraint {place + 1} is neither an overlap nor a clause")
    if len(clauses) != 1:
        raise Rejected(f"it has {len(clauses)} clauses, and not the one that excludes stabilisers")
    if not all(variable <= columns or variable in parities for variable in clauses[0]):
        raise Rejected("its clause has a variable that is no parity of an overlap")
    return checks, [1 << v - 1 if v <= columns else parities[v] for v in clauses[0]]


def _signed(inequality: Inequality) -> tuple[dict[int, int], int]:
    """Its coefficients by variable, and its degree, once no literal is negated."""
    terms = {abs(x): a if x > 0 else -a for a, x in inequality.terms}
    return terms, inequality.degree - sum([a for a, x in inequality.terms if x < 0])


def _overlap_row(
    terms: dict[int, int], degree: int, columns: int, used: set[int], id: int
) -> tuple[int, int]:
    """Its columns, and the digit of weight 1 or else 0. Its digits join those that are `used`."""
    sign = -1 if any(a < 0 for v, a in terms.items() if v <= columns) else 1
    digits = sorted([(-sign * a, v) for v, a in terms.items() if v > columns])
    own = [v for v in terms if v <= columns]
    if degree or any(terms[v] != sign for v in own) or any(a < 0 for a, _ in digits):
        raise Rejected(f"its constraint {id} does not equate an overlap with digits")
    if not used.isdisjoint([v for _, v in digits]):
        raise Rejected(f"its constraint {id} shares a digit with an earlier one")
    used.update([v for _, v in digits])
    parity = digits.pop(0)[1] if digits and digits[0][0] == 1 else 0
    # The digits so far spell each even number up to this one.
    reach = 0
    for a, _ in digits:
        if a % 2:
            raise Rejected(f"its constraint {id} has a digit that hides the overlap's parity")
        if a <= reach + 2:
            reach += a
    if reach < len(own) - 1:
        raise Rejected(f"the digits of its constraint {id} cannot spell each overlap")
    return sum([1 << v - 1 for v in own]), parity


class _Span:
    """The sums of some words. It keeps one of them for each highest column."""

    def __init__(self, words: Iterable[int]) -> None:
        self.by_top: dict[int, int] = {}
        self.extended(words)

    def extended(self, words: Iterable[int]) -> _Span:
        for word in words:
            if rest := self._rest(word):
                self.by_top[rest.bit_length() - 1] = rest
        return self

    def has_all(self, words: Iterable[int]) -> bool:
        return not any(map(self._rest, words))

    def _rest(self, word: int) -> int:
        while (top := word.bit_length() - 1) in self.by_top:
            word ^= self.by_top[top]
        return word


def _orthogonal(words: Sequence[int], columns: int) -> list[int]:
    """A basis of the words that overlap each of these evenly.

    There is one for each column that tops no row. Going up, each row's top then evens it out.
    """
    rows = _Span(words).by_top
    free = [column for column in range(columns) if column not in rows]
    # For each column, the basis words that have it.
    holders = {column: 1 << place for place, column in enumerate(free)}
    for top in sorted(rows):
        holders[top] = 0
        for column in _members(rows[top] ^ 1 << top):
            holders[top] ^= holders[column]
    basis = [0] * len(free)
    for column, places in holders.items():
        for place in _members(places):
            basis[place] |= 1 << column
    return basis


def _members(word: int) -> list[int]:
    members, bits = [], f"{word:b}"[::-1]
    place = bits.find("1")
    while place >= 0:
        members.append(place)
        place = bits.find("1", place + 1)
    return members
