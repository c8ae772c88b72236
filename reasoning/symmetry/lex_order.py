"""An order of the variables that suits a group, however the formula numbers them.

Lex-leader constraints work together only if the order runs along the structure that the group
permutes: row by row through a matrix, or through a graph's adjacency matrix. Call two variables
neighbours if a sparse symmetry maps one to the other. Then a lexicographic breadth-first search
finds such an order: it takes next the variable whose neighbours were taken earliest. For the edges
of a graph under swaps of vertices, that is 12, 13, 14, ..., 23, 24, ..., 34, ...
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from xortrans.deadline import heed_deadline
from xortrans.reasoning.symmetry.permutations import Permutation


def lex_order(
    permutations: Sequence[Permutation], rank: Callable[[int], Any], length: int
) -> list[int]:
    """Up to `length` literals. Each orbit starts with the one that has the lowest `rank`.

    The others take their signs from it, so that flipping variables changes nothing.
    """
    images: defaultdict[int, dict[int, None]] = defaultdict(dict)
    for permutation in permutations:
        for x, y in permutation.items():
            images[x][y] = images[y][x] = None
    order: list[int] = []
    signed: dict[int, int] = {}
    for root in sorted(images, key=rank):
        if abs(root) in signed:
            continue
        signed[abs(root)] = root
        # The variables that have been reached, in cells of those with the same taken neighbours.
        cells = [[abs(root)]]
        while cells and len(order) < length:
            heed_deadline()
            taken = _most_linked(cells[0], images)
            cells[0].remove(taken)
            order.append(signed[taken])
            near = {abs(y): y for y in reversed(images[signed[taken]])}
            new = [v for v in near if v not in signed]
            signed.update({v: near[v] for v in new})
            halves = [
                [v for v in cell if (v in near) == side] for cell in cells for side in (True, False)
            ]
            cells = [cell for cell in (*halves, new) if cell]
    return order


def _most_linked(cell: list[int], images: dict[int, dict[int, None]]) -> int:
    """After 12 and 13, this prefers 14 to 23."""
    members = {*cell, *[-v for v in cell]}
    return max(cell[:50], key=lambda v: len(members.intersection(images[v])))
