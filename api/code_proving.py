"""Prove one code's distance: a light word, the problem, its symmetries, and then `prove`."""

from __future__ import annotations

import contextlib
import math
import os
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xortrans.api.optimising import prove_problem
from xortrans.api.output import Settings, Summary
from xortrans.deadline import OutOfTime, time_limit
from xortrans.errors import XortransError, warn
from xortrans.files.writing import draft
from xortrans.fresh import FreshVariables
from xortrans.problem import Numbered
from xortrans.reasoning.codes.light_words import light_logicals
from xortrans.reasoning.codes.model import Code, sides_of, source_of
from xortrans.reasoning.codes.problem import DistanceProblem, logical_rows
from xortrans.reasoning.codes.symmetry import code_generators, code_plan
from xortrans.reasoning.codes.witnesses import Witnesses
from xortrans.reasoning.gf2 import ones
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.reasoning.symmetry.permutations import Permutation
from xortrans.writers.opb import write_opb
from xortrans.writers.pb import PbWriter

#: Each stage gets this long even after the timeout, so that a first word is found and logged.
GRACE_SECONDS = 0.25

#: Hears the name of a side's files, the proved lower bound and the weight of the best word.
BoundsListener = Callable[[str, int, int], None]


@dataclass(frozen=True)
class SideDistance:
    """The least weight of a logical `X` or `Z` operator. A classical code's one side is "".

    >>> [side] = xortrans.distance("samples/golay.alist", "proofs").sides
    >>> side.distance, len(side.word), side.problem
    (7, 7, 'proofs/golay.opb')
    """

    side: str
    #: None unless the bounds meet.
    distance: int | None
    lower: int
    upper: int
    #: The columns of the lightest word found, counted from 0.
    word: tuple[int, ...]
    #: The files, if they were kept.
    problem: str | None
    proof: str | None
    summary: Summary


@dataclass(frozen=True)
class Distance:
    """A code's distance, which is the least of its sides', or the bounds at a timeout.

    >>> good, bad = xortrans.distance(["samples/steane.json", "gone.json"])
    >>> good.length, good.dimension, good.distance
    (7, 1, 3)
    >>> bad.error
    'gone.json: cannot read it: No such file or directory'
    """

    name: str
    #: n and k: the bits or qubits, and the logical ones.
    length: int | None = None
    dimension: int | None = None
    #: None unless the bounds meet.
    distance: int | None = None
    lower: int | None = None
    upper: int | None = None
    #: The lightest word found, and its side.
    word: tuple[int, ...] | None = None
    side: str = ""
    sides: tuple[SideDistance, ...] = ()
    seconds: float | None = None
    error: str = ""


class Job(NamedTuple):
    """What all codes of one call share."""

    folder: str | None
    settings: Settings
    encoding: str
    symmetry: bool
    timeout: float | None
    on_bounds: BoundsListener | None

    def paths(self, name: str, side: str) -> tuple[str | None, str | None]:
        """Of the problem and the proof."""
        if self.folder is None:
            return None, None
        stem = os.path.join(self.folder, _label(name, side))
        return f"{stem}.opb", f"{stem}.pbp"


def prove_code(name: str, read: Callable[[], Code], job: Job) -> Distance:
    started = time.monotonic()
    stop = started + (math.inf if job.timeout is None else job.timeout)

    def left(share: float = 1) -> float:
        return max(GRACE_SECONDS, (stop - time.monotonic()) * share)

    try:
        with time_limit(left() + GRACE_SECONDS):
            matrices = read()
            sides = sides_of(matrices)
            logicals = [light_logicals(side) for side in sides]
    except OutOfTime:
        warn("the time ran out before the problem was stated", name)
        return Distance(name, seconds=round(time.monotonic() - started, 3))
    generators: list[Permutation] = []
    if job.symmetry and time.monotonic() < stop:
        with contextlib.suppress(OutOfTime), time_limit(left()):
            generators = code_generators(sides[0])
    _make(job.folder)
    results = []
    for place, side in enumerate(sides):
        stated = DistanceProblem(side, logical_rows(sides, logicals)[place])
        seconds = left(1 / (len(sides) - place))
        try:
            results.append(_prove_side(name, stated, logicals[place][0], generators, seconds, job))
        except XortransError as error:
            is_of_problem = error.source == stated.problem.source
            raise type(error)(
                error.cause, source_of(matrices) if is_of_problem else error.source
            ) from None
    best = min(results, key=lambda result: result.upper)
    lower = min([result.lower for result in results])
    return Distance(
        name,
        length=sides[0].length,
        dimension=len(logicals[0]),
        distance=lower if lower == best.upper else None,
        lower=lower,
        upper=best.upper,
        word=best.word,
        side=best.side,
        sides=tuple(results),
        seconds=round(time.monotonic() - started, 3),
    )


def _prove_side(
    name: str,
    stated: DistanceProblem,
    word: int,
    generators: Sequence[Permutation],
    seconds: float,
    job: Job,
) -> SideDistance:
    side, problem = stated.side, stated.problem

    def preamble(out: PbWriter, variables: FreshVariables) -> list[Numbered]:
        plan = code_plan(side, generators, Witnesses(stated).work)
        return break_symmetries(plan, out, variables, Witnesses(stated).permuting)

    def on_bounds(_: int | None, lower: int | None, upper: int | None) -> None:
        if job.on_bounds and lower is not None and upper is not None:
            job.on_bounds(_label(name, side.name), lower, upper)

    paths = job.paths(name, side.name)
    # The problem appears together with its proof, and a checker reads this very file.
    with draft(paths[0]) as opb:
        write_opb(problem, opb.stream, stated.comments())
        opb.stream.flush()
        problem.source = opb.path
        answer = prove_problem(
            problem,
            paths[1],
            job.settings,
            encoding=job.encoding,
            timeout=None if seconds == math.inf else seconds,
            preamble=preamble,
            start=stated.assignment(word),
            on_bounds=on_bounds,
        )
        if answer.model is not None:
            word = sum([1 << x - 1 for x in answer.model if 0 < x <= side.length])
        # This goes by the matrices, and not by the problem that was made of them.
        assert side.has(word), "the solution is no word of the code"
    assert answer.summary and answer.lower is not None
    lower, upper = answer.lower, word.bit_count()
    distance = upper if lower == upper else None
    return SideDistance(
        side.name, distance, lower, upper, tuple(ones(word)), *paths, answer.summary
    )


def _label(name: str, side: str) -> str:
    return f"{name}-{side}" if side else name


def _make(folder: str | None) -> None:
    try:
        if folder is not None:
            os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise XortransError(f"cannot make this folder: {error.strerror}", folder or '""') from None
