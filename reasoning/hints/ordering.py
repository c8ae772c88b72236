"""Check a clause against the hints that come with it, and put them in the order of propagation."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from xortrans.step import Reference
from xortrans.xor import Clause


def follow_hints(
    clause: Clause, hints: Sequence[Reference], lookup: Callable[[Reference], Sequence[int]]
) -> list[Reference] | None:
    """Like `Propagator.refute`, over the hinted clauses alone. They may come in any order."""
    false = set(clause)
    used: list[tuple[Reference, int, Sequence[int]]] = []
    waiting = list(hints)
    while waiting:
        stuck = []
        for hint in waiting:
            literals, free = lookup(hint), 0
            for literal in literals:
                if literal not in false and literal != free:
                    if free:
                        stuck.append(hint)
                        break
                    free = literal
            else:
                if not free:
                    return _without_idle(used, hint, set(literals))
                if -free not in false:
                    false.add(-free)
                    used.append((hint, -free, literals))
        if len(stuck) == len(waiting):
            break
        # Solvers often list their hints backwards from the conflict.
        waiting = stuck[::-1]
    return None


def _without_idle(
    used: list[tuple[Reference, int, Sequence[int]]], conflict: Reference, needed: set[int]
) -> list[Reference]:
    hints = [conflict]
    for hint, falsified, literals in reversed(used):
        if falsified in needed:
            needed.update(literals)
            hints.append(hint)
    hints.reverse()
    return hints
