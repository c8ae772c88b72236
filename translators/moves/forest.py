"""Sums of pieces seen as graphs: a piece is a node, and a shared variable joins two."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from xortrans.intmap import IntMap
from xortrans.translators.moves.piece import Piece
from xortrans.translators.moves.prover import Prover
from xortrans.vector import Vector

#: About what removing one more cycle costs, in clauses.
CYCLE_COST = 12

#: Pieces that are used together, and the variables of their sum.
Cluster = tuple[list[Piece], list[int]]


def affordable_cycles(clauses: int) -> int:
    """How many cycles to leave to the case split, each of which doubles `clauses` clauses."""
    return (CYCLE_COST // clauses).bit_length() if clauses else 0


def absorb_units(
    pieces: list[Piece], known: Container[int]
) -> Iterator[tuple[list[Piece], Sequence[int]]]:
    """Group each unit with a piece that has its variable. Yields each group and its variables.

    The unit propagates for free whenever the piece is used, so the variable drops out.
    """
    merged = _absorbed(pieces, known)
    for index, piece in enumerate(pieces):
        if index not in merged:
            yield [piece], piece.variables
        elif cluster := merged[index]:
            yield cluster


def _absorbed(pieces: list[Piece], known: Container[int]) -> dict[int, Cluster | None]:
    """By their indices, what has become of the pieces that took a unit or were one."""
    merged: dict[int, Cluster | None] = {}
    units = [index for index, piece in enumerate(pieces) if len(piece.variables) == 1]
    if not units:
        return merged
    holders = _Holders(pieces)
    for index in units:
        own, variables = _cluster(pieces, merged, index)
        if len(variables) != 1 or variables[0] in known:
            continue
        target = holders.take(variables[0], index, merged)
        if target >= 0:
            others, remaining = _cluster(pieces, merged, target)
            remaining.remove(variables[0])
            small, large = (own, others) if len(own) <= len(others) else (others, own)
            large += small
            merged[index], merged[target] = None, (large, remaining)
            if len(remaining) == 1:
                units.append(target)
    return merged


def _cluster(pieces: list[Piece], merged: dict[int, Cluster | None], index: int) -> Cluster:
    if index in merged:
        return merged[index] or ([], [])
    return [pieces[index]], list(pieces[index].variables)


class _Holders:
    """For each variable, the pieces that have it, as a chain from the last to the first."""

    def __init__(self, pieces: list[Piece]) -> None:
        self._last = IntMap()
        #: By occurrence.
        self._piece = Vector()
        self._before = Vector()
        for index, piece in enumerate(pieces):
            for variable in piece.variables:
                self._before.push(self._last.get(variable))
                self._last.put(variable, self._piece.size)
                self._piece.push(index)

    def take(self, variable: int, unit: int, merged: dict[int, Cluster | None]) -> int:
        """Remove and return the last that is neither the unit nor absorbed; -1 if there is none."""
        occurrence = self._last.get(variable)
        while occurrence >= 0:
            index = self._piece.data[occurrence]
            occurrence = self._before.data[occurrence]
            self._last.put(variable, occurrence)
            if index != unit and merged.get(index, True):
                return index
        return -1


def contract_thin(prover: Prover, pieces: list[Piece]) -> list[Piece]:
    """Add each unit or binary XOR to a short neighbour, so that a tree stays about as large as
    its sum is wide."""
    current: list[Piece | None] = list(pieces)
    holders: dict[int, dict[int, None]] = {}
    for index, old in enumerate(pieces):
        for variable in old.variables:
            holders.setdefault(variable, {})[index] = None
    waiting = list(range(len(pieces)))
    for index in waiting:
        piece = current[index]
        if piece is None or len(piece.variables) > 2:
            continue
        other = _short_neighbour(piece, index, current, holders)
        if other is None:
            continue
        neighbour = current[other]
        assert neighbour is not None
        for place, old in ((index, piece), (other, neighbour)):
            for variable in old.variables:
                del holders[variable][place]
        merged = prover.add([piece, neighbour])
        current[index], current[other] = None, merged
        for variable in merged.variables:
            holders[variable][other] = None
        waiting.append(other)
    return [piece for piece in current if piece is not None and (piece.variables or piece.parity)]


def _short_neighbour(
    piece: Piece, index: int, current: list[Piece | None], holders: dict[int, dict[int, None]]
) -> int | None:
    for variable in piece.variables:
        for other in holders[variable]:
            neighbour = current[other]
            if other != index and neighbour is not None and len(neighbour.variables) <= 4:
                return other
    return None
