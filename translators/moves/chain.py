"""An XOR as a chain of ternary XORs over the partial sums of its variables."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.xor import Xor


def halve(prover: Prover, piece: Piece, order: Sequence[int]) -> list[Piece]:
    """Split a direct encoding into links, one for each of `order` but the first and the last."""
    if len(order) <= 3:
        return [piece]
    middle = len(order) // 2
    carry, left, right = prover.factor([piece], order[:middle])
    return halve(prover, left, [*order[:middle], carry]) + halve(
        prover, right, [carry, *order[middle:]]
    )


@lru_cache(maxsize=64)
def halving_cost(width: int) -> int:
    if width <= 3:
        return 0
    halves = (width // 2, width - width // 2)
    return sum((1 << half) + halving_cost(half + 1) for half in halves)


def define_chain(prover: Prover, xor: Xor, variable: int) -> list[Piece]:
    """Define `variable` by an XOR that has it, as links in the order of the XOR's variables."""
    order = xor.variables
    if len(order) <= 3:
        return [define_whole(prover, xor, variable)]
    # Partial sums grow from both ends towards the link that has the variable.
    centre = min(max(order.index(variable), 1), len(order) - 2)
    ends: list[int] = []
    sides: list[list[Piece]] = []
    for carry, *others in (order[:centre], order[:centre:-1]):
        sides.append([])
        for other in others:
            sides[-1].append(prover.define((carry, other)))
            carry = sides[-1][-1].variables[0]
        ends.append(carry)
    link = define_whole(prover, Xor((*ends, order[centre]), xor.parity), variable)
    return [*sides[0], link, *reversed(sides[1])]


def define_whole(prover: Prover, xor: Xor, variable: int) -> Piece:
    inputs = [other for other in xor.variables if other != variable]
    return prover.define(inputs, variable, xor.parity)
