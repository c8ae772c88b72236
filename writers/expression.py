"""A cutting-planes step as a value, which `PbWriter.derive` writes as one `pol` line.

    ((cited(first) + second) * 3 + axioms([(1, -7)])) // 2

adds two constraints, triples them, adds "not x7 is at least 0", and divides by 2. An expression
holds only its text in reverse Polish notation, so a part that recurs is spelled once.
"""

from __future__ import annotations

from collections.abc import Iterable

from xortrans.problem import Term


class Expression:
    """An integer that is added to it is the id of a constraint. Its text may be empty: 0 >= 0."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __add__(self, other: Expression | int) -> Expression:
        text = _text(other)
        if self.text and text:
            return Expression(f"{self.text} {text} +")
        return Expression(self.text or text)

    def __mul__(self, factor: int) -> Expression:
        return self if factor == 1 or not self.text else Expression(f"{self.text} {factor} *")

    def __floordiv__(self, divisor: int) -> Expression:
        """As always in cutting planes, the coefficients and the degree are rounded up."""
        return self if divisor == 1 or not self.text else Expression(f"{self.text} {divisor} d")

    def mixed_rounded(self, divisor: int) -> Expression:
        """Mixed-integer rounding, which is stronger than `//`. The degree must leave a rest.

        Each number n becomes rest * (n // divisor) + min(n % divisor, rest).
        """
        return Expression(f"{self.text} {divisor} n")

    def saturated(self) -> Expression:
        """No coefficient is left above the degree."""
        return Expression(f"{self.text} s") if self.text else self

    def __bool__(self) -> bool:
        return bool(self.text)

    def __str__(self) -> str:
        return self.text


#: The sum of no constraints.
EMPTY = Expression("")


def cited(id: int) -> Expression:
    return Expression(_text(id))


def sum_of(summands: Iterable[Expression | int]) -> Expression:
    """The same as `+` between them all, in linear time."""
    texts = []
    for summand in summands:
        if text := _text(summand):
            texts.append(text)
    return _joined(texts)


def axioms(terms: Iterable[Term]) -> Expression:
    """That each of these terms is at least 0."""
    return _joined([literal_name(x) if a == 1 else f"{literal_name(x)} {a} *" for a, x in terms])


def unit_axioms(literals: Iterable[int]) -> Expression:
    """That each of these literals is at least 0."""
    return _joined([literal_name(x) for x in literals])


def literal_name(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"~x{-literal}"


def _text(summand: Expression | int) -> str:
    if isinstance(summand, Expression):
        expression = summand
        return expression.text
    id = summand
    return f"{id}"


def _joined(texts: list[str]) -> Expression:
    if len(texts) < 2:
        return Expression(texts[0]) if texts else EMPTY
    return Expression(f"{texts[0]} {' + '.join(texts[1:])} +")
