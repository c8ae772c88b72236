"""VeriPB's `pol` rule: a derivation by cutting planes, in reverse Polish notation."""

from __future__ import annotations

from collections.abc import Callable

from xortrans.checkers import Rejected, Unreadable
from xortrans.checkers.constraints import Constraint
from xortrans.checkers.pb_syntax import Literals, integer

#: The operators that follow a number, or for `w` a variable.
WITH_ARGUMENT = frozenset("*dcmn-w")


def evaluate(words: list[str], get: Callable[[str], Constraint], literals: Literals) -> Constraint:
    stack: list[Constraint] = []
    pairs = zip(words, [*words[1:], ""])
    for word, following in pairs:
        if following in WITH_ARGUMENT:
            next(pairs)
            if following == "w":
                stack.append(_weakened(stack.pop(), literals.variable(word)))
            else:
                stack.append(_applied(following, stack.pop(), integer(word)))
        elif word == "+":
            weights, degree = stack.pop()
            stack.append(stack.pop().absorb(weights.items(), degree))
        elif word == "s":
            stack.append(stack.pop().saturated())
        elif word[0] in "0123456789+-@":
            weights, degree = get(word)
            stack.append(Constraint(weights.copy(), degree))
        else:
            stack.append(Constraint({literals[word]: 1}, 0))
    if len(stack) != 1:
        raise Unreadable(f"`pol` leaves {len(stack)} constraints, and not one")
    return stack[0]


def _weakened(constraint: Constraint, variable: int) -> Constraint:
    weights, degree = constraint
    return Constraint(weights, degree - weights.pop(variable, 0) - weights.pop(-variable, 0))


def _applied(operator: str, constraint: Constraint, number: int) -> Constraint:
    if number < (operator not in "*-"):
        raise Rejected("a divisor is positive, and no factor or subtrahend is negative")
    if operator == "*":
        return constraint.times(number) if number else Constraint({}, 0)
    if operator == "d":
        return constraint.divided(number)
    weights, degree = constraint
    if operator == "-":
        return Constraint(weights, degree - number)
    if operator != "n":
        # These work on variables, whose coefficients have either sign.
        degree -= sum([weight for x, weight in weights.items() if x < 0])
        weights = {abs(x): weight if x > 0 else -weight for x, weight in weights.items()}
    if operator == "c":
        weights, degree = Constraint(weights, degree).divided(number)
        return Constraint.of(weights.items(), degree)
    # Mixed integer rounding.
    rest = degree % number
    terms = [(x, w // number * rest + min(w % number, rest)) for x, w in weights.items()]
    return Constraint.of(terms, -(-degree // number) * rest)
