"""Sums of pieces seen as graphs: a piece is a node, and a shared variable joins two."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence

from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover

#: About what removing one more cycle costs, in clauses.
CYCLE_COST = 12


def affordable_cycles(clauses: int) -> int:
    """How many cycles to leave to the case split, each of which doubles `clauses` clauses."""
    return (CYCLE_COST // clauses).bit_length() if clauses else 0


def absorb_units(
    pieces: Sequence[Piece], known: Container[int]
) -> list[tuple[list[Piece], list[int]]]:
    """Group each unit with a piece that has its variable. Returns each group and its variables.

    The unit propagates for free whenever the piece is used, so the variable drops out.
    """
    groups = [([piece], list(piece.variables)) for piece in pieces]
    units = [index for index, piece in enumerate(pieces) if len(piece.variables) == 1]
    holders = _holders(pieces) if units else {}
    for index in units:
        own, variables = groups[index]
        if len(variables) != 1 or variables[0] in known or len(holders[variables[0]]) < 2:
            continue
        variable = variables.pop()
        del holders[variable][index]
        target, _ = holders[variable].popitem()
        others, remaining = groups[target]
        remaining.remove(variable)
        small, large = sorted((own, others), key=len)
        large += small
        groups[index], groups[target] = ([], []), (large, remaining)
        if len(remaining) == 1:
            units.append(target)
    return [group for group in groups if group[0]]


def contract_thin(prover: Prover, pieces: Sequence[Piece]) -> list[Piece]:
    """Add each unit or binary XOR to a short neighbour, so that a tree stays about as large as
    its sum is wide."""
    current: list[Piece | None] = list(pieces)
    holders = _holders(pieces)
    waiting = list(range(len(pieces)))
    for index in waiting:
        piece = current[index]
        if piece is None or len(piece.variables) > 2:
            continue
        for other in (other for v in piece.variables for other in holders[v] if other != index):
            neighbour = current[other]
            if neighbour is None or len(neighbour.variables) > 4:
                continue
            for place, old in ((index, piece), (other, neighbour)):
                for variable in old.variables:
                    del holders[variable][place]
            current[other] = merged = prover.add([piece, neighbour])
            current[index] = None
            for variable in merged.variables:
                holders[variable][other] = None
            waiting.append(other)
            break
    return [piece for piece in current if piece and (piece.variables or piece.parity)]


def _holders(pieces: Sequence[Piece]) -> dict[int, dict[int, None]]:
    holders: defaultdict[int, dict[int, None]] = defaultdict(dict)
    for index, piece in enumerate(pieces):
        for variable in piece.variables:
            holders[variable][index] = None
    return holders
