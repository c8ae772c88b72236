"""Prove one code's distance: read it, state each side's problem, bound it, and deliver both."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from xortrans import log
from xortrans.api.code_folder import MARK, fingerprint, free_name, label, make_folder, paths_of
from xortrans.api.code_inputs import CodeInput
from xortrans.api.code_sides import Proved, SideSearch
from xortrans.api.output import Settings, Summary, deliver
from xortrans.deadline import OutOfTime, time_limit
from xortrans.errors import XortransError, warn
from xortrans.files.writing import draft
from xortrans.reasoning.codes.light_words import light_logicals, with_cycles
from xortrans.reasoning.codes.model import LETTERS, sides_of, source_of
from xortrans.reasoning.codes.problem import DistanceProblem, logical_rows
from xortrans.reasoning.codes.symmetry import Symmetries
from xortrans.reasoning.gf2 import ones
from xortrans.writers.opb import write_opb

#: Each stage gets this long even after the timeout, so that a first word is found and logged.
GRACE_SECONDS = 0.25
#: Rounds without progress that end the first look for light words. Most codes need no more.
PATIENCE = 10

#: Hears the name of a side's files, the proved lower bound and the weight of the best word.
BoundsListener = Callable[[str, int, int], None]


@dataclass(frozen=True)
class SideDistance:
    """The least weight of a logical `X` or `Z` operator. The one side of other codes is "".

    >>> [side] = xortrans.distance("samples/golay.alist", "proofs").sides
    >>> side.distance, len(side.word), side.problem
    (7, 7, 'proofs/golay.opb')
    """

    side: str
    #: None unless the bounds meet.
    distance: int | None
    lower: int
    upper: int
    #: The bits, qubits or errors of the lightest word found, counted from 0.
    word: tuple[int, ...]
    #: The files, if they were kept.
    problem: str | None
    proof: str | None
    summary: Summary
    #: X, Y or Z for each of the word's qubits, in a stabiliser code that is not CSS.
    letters: str = ""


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
    #: n and k: the bits or qubits, and the logical ones; or the errors and the observables.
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
    #: "classical", "css", "stabiliser" or "error model".
    kind: str = ""


class Job(NamedTuple):
    """What all codes of one call share."""

    folder: str | None
    settings: Settings
    encoding: str
    symmetry: bool
    timeout: float | None
    on_bounds: BoundsListener | None


def prove_code(given: CodeInput, job: Job, executor: Executor | None = None) -> Distance:
    """The executor gets parts of this code's search."""
    started = time.monotonic()
    stop = started + (math.inf if job.timeout is None else job.timeout)

    def left(share: float = 1) -> float:
        return max(GRACE_SECONDS, (stop - time.monotonic()) * share)

    try:
        with time_limit(left() + GRACE_SECONDS):
            code = _StatedCode(given, job)
    except OutOfTime:
        warn("the time ran out before the problem was stated", given.name)
        return Distance(given.name, seconds=round(time.monotonic() - started, 3))
    if job.folder is not None:
        make_folder(job.folder)
    count, side = len(code.sides), code.sides[0]
    results = [code.prove_side(at, left(1 / (count - at)), executor) for at in range(count)]
    best = min(results, key=lambda result: result.upper)
    lower = min([result.lower for result in results])
    is_of_letters = side.kind == "stabiliser"
    dimension = len(code.rows[0] or code.words[0])
    return Distance(
        code.name,
        length=side.length // len(LETTERS) if is_of_letters else side.length,
        dimension=dimension // 2 if is_of_letters else dimension,
        distance=lower if lower == best.upper else None,
        lower=lower,
        upper=best.upper,
        word=best.word,
        side=best.side,
        sides=tuple(results),
        seconds=round(time.monotonic() - started, 3),
        kind=side.kind,
    )


class _StatedCode:
    """A code with its sides, and for each of them light words and the logical rows."""

    def __init__(self, given: CodeInput, job: Job) -> None:
        self._given, self._job = given, job
        with log.stage("read") as found:
            self._code = given.read()
            self.sides = sides_of(self._code)
            found += self.sides[0].kind, f"{self.sides[0].length:,} columns"
        with log.stage("light words") as found:
            bases = [light_logicals(side, PATIENCE) for side in self.sides]
            found_so_far = zip(self.sides, bases, logical_rows(self.sides, bases))
            self.words = [with_cycles(*own, PATIENCE) for own in found_so_far]
            self.rows = logical_rows(self.sides, self.words)
            found += [f"weight {words[0].bit_count()}" for words in self.words]
        self._symmetries = Symmetries(self.sides[0]) if job.symmetry else None

    @cached_property
    def name(self) -> str:
        """It is chosen when the first files are due, since another run may share the folder."""
        folder, name = self._job.folder, self._given.name
        return name if folder is None else free_name(folder, name, self.sides)

    def prove_side(self, place: int, seconds: float, executor: Executor | None) -> SideDistance:
        job, side = self._job, self.sides[place]
        stated = DistanceProblem(side, self.rows[place])
        stated.problem.source = source = source_of(self._code)
        on_bounds = partial(job.on_bounds or _ignore, label(self._given.name, side.name))
        search = SideSearch(
            stated, self._symmetries, job.settings, job.encoding, job.folder, executor, on_bounds
        )
        try:
            with contextlib.ExitStack() as stack:
                with time_limit(seconds):
                    proved = search.run(self.words[place][0], stack)
                # This goes by the matrices, and not by the problem that was made of them.
                assert side.has(proved.word), "the solution is no word of the code"
                return self._deliver(stated, proved)
        except XortransError as error:
            is_of_problem = error.source in ("", stated.problem.source)
            raise type(error)(error.cause, source if is_of_problem else error.source) from None
        except OSError as error:
            cause = f"cannot write the proof: {error.strerror or error}"
            raise XortransError(cause, job.folder or source) from None

    def _deliver(self, stated: DistanceProblem, proved: Proved) -> SideDistance:
        side, problem, job = stated.side, stated.problem, self._job
        lower, upper = proved.lower, proved.word.bit_count()
        paths: tuple[str | None, str | None] = None, None
        if job.folder is not None:
            paths = paths_of(job.folder, self.name, side.name)
        comments = stated.comments()
        comments[-1] += f"\n{MARK}{fingerprint(self.sides)}."
        # The problem appears together with its proof, and a checker reads this very file.
        with draft(paths[0], held_back=job.settings.check) as opb:
            write_opb(problem, opb.stream, comments)
            opb.stream.flush()
            problem.source = opb.path
            if job.settings.check:
                self._audit(side.name, opb.path)
            summary = deliver(problem, proved.write, paths[1], job.settings, bounds=(lower, upper))
        word, letters = ones(proved.word), ""
        if side.kind == "stabiliser":
            letters = "".join([LETTERS[column % len(LETTERS)] for column in word])
            word = [column // len(LETTERS) for column in word]
        distance = upper if lower == upper else None
        return SideDistance(
            side.name, distance, lower, upper, tuple(word), *paths, summary, letters
        )

    def _audit(self, side: str, path: str) -> None:
        from xortrans.api.code_checking import audit

        with log.stage("audit"):
            audit(self._code, side, path)


def _ignore(name: str, lower: int, upper: int) -> None:
    pass
