"""The preorders that `dom` makes progress in, after Bogaerts, Gocht, McCreesh and Nordström."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from xortrans.checkers import NoVerdict, Rejected, Unreadable
from xortrans.checkers.constraints import Constraint
from xortrans.checkers.pb_syntax import CLOSING, Literals, Statements, shown
from xortrans.checkers.subproofs import Derivation, Goals


class Order(NamedTuple):
    """Constraints which say that the values of `left` are at most those of `right`."""

    left: list[int]
    right: list[int]
    definition: list[Constraint]

    def between(self, lower: Sequence[int], upper: Sequence[int]) -> list[Constraint]:
        """The constraints which say that `lower` is at most `upper`."""
        pairs = zip([*self.left, *self.right], [*lower, *upper])
        witness = {sign * variable: sign * x for variable, x in pairs for sign in (1, -1)}
        return [constraint.under(witness) for constraint in self.definition]


def read_order(statements: Statements, literals: Literals, checker: type[Derivation]) -> Order:
    """What follows `def_order`, once the order is shown to be transitive and reflexive."""
    statements.expect("vars")
    left, right = _variables(statements, literals, ["left", "right"])
    statements.expect("def")
    order = Order(left, right, [])
    while (words := statements.take())[0] not in CLOSING:
        order.definition.append(literals.constraint(words))
    statements.expect("transitivity")
    statements.expect("vars")
    [third] = _variables(statements, literals, ["fresh_right"])
    if not len(left) == len(right) == len(third) == len({*left, *right, *third}) / 3:
        raise Rejected("an order needs three lists of distinct variables, of one length")
    if not {abs(x) for c in order.definition for x in c.weights} <= {*left, *right}:
        raise Rejected("the order is defined over variables that it does not declare")
    premises = [*order.definition, *order.between(right, third)]
    _prove(checker(statements, literals), premises, order.between(left, third))
    words = statements.take()
    if words == ["reflexivity"]:
        _prove(checker(statements, literals), [], order.between(left, left))
        words = statements.take()
    elif any(constraint.degree > 0 for constraint in order.between(left, left)):
        raise Rejected("the order is not shown to be reflexive")
    if words[0] not in CLOSING:
        raise Unreadable(f"expected the order's `end`, but found `{shown(words)}`")
    return order


def _variables(statements: Statements, literals: Literals, kinds: list[str]) -> list[list[int]]:
    lists = [list(map(literals.variable, statements.expect(kind))) for kind in kinds]
    while (words := statements.take())[0] not in CLOSING:
        if words[0] not in ("aux", "fresh_aux_1", "fresh_aux_2"):
            raise Unreadable(f"expected `end`, but found `{shown(words)}`")
        if len(words) > 1:
            raise NoVerdict("it does not know orders with auxiliary variables")
    return lists


def _prove(derivation: Derivation, premises: list[Constraint], goals: list[Constraint]) -> None:
    """An order's properties hold of any formula, so their proofs see none."""
    statements = derivation.statements
    statements.expect("proof")
    for premise in premises:
        derivation.insert(premise)
    derivation.discharge(numbered(goals), None, {}, has_subproof=True)
    if (words := statements.take())[0] not in CLOSING:
        raise Unreadable(f"expected `end`, but found `{shown(words)}`")


def numbered(goals: Sequence[Constraint | list[Constraint]]) -> Goals:
    return {f"#{number}": goal for number, goal in enumerate(goals, 1)}
