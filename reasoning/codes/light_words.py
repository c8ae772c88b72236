"""Light words of a linear space, by information-set decoding after Lee and Brickell.

Bring a basis to systematic form on random columns. A word with at most two ones in those columns
is then a row or the sum of two, and a light word soon is such.
"""

from __future__ import annotations

import contextlib
import math
import random
import time
from collections.abc import Callable, Iterator, Sequence

from xortrans import budgets
from xortrans.deadline import OutOfTime, deadline, heed_deadline
from xortrans.progress import track
from xortrans.reasoning.codes.cycles import short_cycles
from xortrans.reasoning.codes.model import Side, independent, kernel, transposed
from xortrans.reasoning.gf2 import Basis

ROUNDS_PER_COLUMN = 2
#: Of the time that is left, each search takes at most this much.
SHARE = 0.1
WORDS_PER_ROW = 10
#: A round that takes a smaller share off the basis's weight counts as one without progress.
LEAST_GAIN = 0.03
MOST_CHECKS = 3000
#: Rounds without a new light check, after which none is left to find.
CHECKS_PATIENCE = 50


def light_logicals(side: Side, patience: float = math.inf) -> list[int]:
    """Words of the side, the lightest first, that are a basis of all up to stabilisers.

    The search ends after `patience` rounds in a row without progress. Of an error model, whose
    problem needs no basis, there is one word.
    """
    if side.kind == "error model":
        return short_cycles(side, side.observables, patience)[:1]
    words = kernel(side.checks, side.length)
    best = independent(sorted(words, key=int.bit_count), side.stabilisers)
    if side.kind == "css" and max(map(int.bit_count, transposed(side.checks, side.length))) <= 2:
        return best  # A graph: `with_cycles` does better, and sooner.
    trivial = Basis(side.stabilisers)
    # Nothing needs the basis of a classical code, and only its lightest word is improved.
    last = 0 if side.kind == "classical" else -1
    idle = 0
    for found in _rounds(words, side.length, lambda: best[last].bit_count() - 1):
        lightest, total = best[0].bit_count(), sum(map(int.bit_count, best))
        if found := [word for word in found if word not in trivial]:
            best[:] = independent(sorted([*best, *found], key=int.bit_count), side.stabilisers)
        gain = 1 - sum(map(int.bit_count, best)) / total
        idle = 0 if best[0].bit_count() < lightest or gain > LEAST_GAIN else idle + 1
        if idle > patience:
            break
    return best


def with_cycles(side: Side, basis: list[int], logicals: Sequence[int], patience: int) -> list[int]:
    """A quantum code's basis, improved by the words that need its logical rows to be found."""
    if side.kind not in ("css", "stabiliser"):
        return basis
    words = [*basis, *short_cycles(side, logicals, patience)]
    return independent(sorted(words, key=int.bit_count), side.stabilisers)


def light_checks(rows: Sequence[int], length: int) -> list[int]:
    """The sums of rows that were found, up to the least weight at which they span all."""
    basis = independent(sorted(rows, key=int.bit_count))
    known = set(rows) - {0}
    idle = 0
    for found in _rounds(basis, length, lambda: basis[-1].bit_count()):
        idle += 1
        if idle > CHECKS_PATIENCE:
            break
        if new := set(found) - known:
            idle = 0
            basis[:] = independent(sorted([*basis, *new], key=int.bit_count))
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
