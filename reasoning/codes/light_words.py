"""Light words of a linear space, by information-set decoding after Lee and Brickell.

Bring a basis to systematic form on random columns. A word with at most two ones in those columns
is then a row or the sum of two, and a light word soon is such.
"""

from __future__ import annotations

import contextlib
import random
import time
from collections.abc import Callable, Iterator, Sequence

from xortrans import budgets
from xortrans.deadline import OutOfTime, deadline, heed_deadline
from xortrans.progress import track
from xortrans.reasoning.codes.model import Side, independent, kernel
from xortrans.reasoning.gf2 import Basis

ROUNDS_PER_COLUMN = 2
#: Of the time that is left, each search takes at most this much.
SHARE = 0.1
WORDS_PER_ROW = 10
MOST_CHECKS = 3000


def light_logicals(side: Side) -> list[int]:
    """Words of the side, the lightest first, that are a basis of all up to stabilisers."""
    words = kernel(side.checks, side.length)
    best = independent(sorted(words, key=int.bit_count), side.stabilisers)
    trivial = Basis(side.stabilisers)
    # Nothing needs the basis of a classical code, and only its lightest word is improved.
    last = -1 if side.name else 0
    for found in _rounds(words, side.length, lambda: best[last].bit_count() - 1):
        if found := [word for word in found if trivial.reduced(word)]:
            best[:] = independent(sorted([*best, *found], key=int.bit_count), side.stabilisers)
    return best


def light_checks(rows: Sequence[int], length: int) -> list[int]:
    """The sums of rows that were found, up to the least weight at which they span all."""
    basis = independent(sorted(rows, key=int.bit_count), [])
    known = set(rows) - {0}
    for found in _rounds(basis, length, lambda: basis[-1].bit_count()):
        if new := set(found) - known:
            basis[:] = independent(sorted([*basis, *new], key=int.bit_count), [])
            known = {word for word in known | new if word.bit_count() <= basis[-1].bit_count()}
        if len(known) > MOST_CHECKS + len(rows):
            return list(rows)
    return sorted([word for word in known if word.bit_count() <= basis[-1].bit_count()])


def _rounds(basis: Sequence[int], length: int, heaviest: Callable[[], int]) -> Iterator[list[int]]:
    """For each information set, the words that it shows of at most the `heaviest` weight."""
    if not basis:
        return
    stop = time.monotonic() + (deadline() - time.monotonic()) * SHARE
    chance, rows = random.Random(0), list(basis)
    rounds = min(
        ROUNDS_PER_COLUMN * length, budgets.LIGHT_WORDS // (len(rows) ** 2 * (1 + length // 500))
    )
    with contextlib.suppress(OutOfTime):
        for _ in track(range(max(1, rounds)), "looking for light words"):
            rows = _systematic(rows, chance.sample(range(length), length))
            limit = heaviest()
            found = [row for row in rows if row.bit_count() <= limit]
            for place, row in enumerate(rows if rounds else ()):
                heed_deadline()
                found += [row ^ r for r in rows[:place] if (row ^ r).bit_count() <= limit]
            yield sorted(found, key=int.bit_count)[: WORDS_PER_ROW * len(rows)]
            if time.monotonic() > stop:
                return


def _systematic(rows: list[int], columns: Sequence[int]) -> list[int]:
    """Each row gets a column to itself, the earliest that it can."""
    done: list[int] = []
    for bit in (1 << column for column in columns):
        if pivot := next((row for row in rows if row & bit), 0):
            heed_deadline()
            rows = [row ^ pivot if row & bit else row for row in rows if row != pivot]
            done = [*[row ^ pivot if row & bit else row for row in done], pivot]
    return done
