"""Bound one side's distance: cheap arguments first, then the search that suits the code."""

from __future__ import annotations

import contextlib
import math
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import replace
from typing import IO, NamedTuple

from xortrans import budgets, log
from xortrans.api.output import Settings, Summary
from xortrans.deadline import OutOfTime, deadline, time_limit
from xortrans.errors import LimitError, warn
from xortrans.fresh import FreshVariables
from xortrans.problem import Numbered
from xortrans.reasoning.codes.choosing import LONGEST_WORD, has_few_words, suits_clusters
from xortrans.reasoning.codes.ladder import Ladder
from xortrans.reasoning.codes.premises import Premises
from xortrans.reasoning.codes.problem import DistanceProblem
from xortrans.reasoning.codes.symmetry import Symmetries, code_plan
from xortrans.reasoning.codes.witnesses import Witnesses
from xortrans.reasoning.symmetry.lex_leader import break_symmetries
from xortrans.reasoning.symmetry.permutations import Orbits, Permutation
from xortrans.writers.pb import PbWriter, ProblemWriter

#: Before a tree of more nodes, it pays to look for symmetries that the checks hide.
LARGE_TREE = 1e6
#: Unless the evident ones leave no more orbits than this.
FEW_ORBITS = 3
#: The forecast if not even one step was small.
UNKNOWN_TREE = 1e9
#: Of the time that is left, each look for symmetries takes at most this much.
SYMMETRY_SHARE = 0.2


class Proved(NamedTuple):
    lower: int
    word: int
    write: Callable[[IO[bytes]], Summary]


class SideSearch(NamedTuple):
    """Call `run` within the side's time limit. Whenever that ends, a bound is proved."""

    stated: DistanceProblem
    symmetries: Symmetries | None
    settings: Settings
    encoding: str
    #: Where long proofs wait until they are delivered.
    folder: str | None
    executor: Executor | None
    on_bounds: Callable[[int, int], None]

    def run(self, word: int, stack: contextlib.ExitStack) -> Proved:
        """The proof can be written until the stack closes."""
        ladder = Ladder(self.stated, word, self.folder, self.on_bounds)
        stack.callback(ladder.close)
        with contextlib.suppress(OutOfTime):
            ladder.try_cuts()
            if not ladder.is_closed:
                most = budgets.PLAIN_CLUSTERS // (1 if ladder.upper <= LONGEST_WORD else 10)
                ladder.climb(Premises(self.stated), most_nodes=most)
            nodes = ladder.expected_nodes() or UNKNOWN_TREE
            if not ladder.is_closed and suits_clusters(self.stated.side, ladder.upper, nodes):
                self._climb(ladder, nodes)
            elif not ladder.is_closed and (optimised := self._optimise(ladder, stack)):
                return optimised
        return Proved(ladder.lower, ladder.word, lambda stream: self._write(ladder, stream))

    def _generators(self, nodes: float) -> list[Permutation]:
        """For a search that would have so many nodes without them."""
        generators: list[Permutation] = []
        if self.symmetries:
            with log.stage("symmetries") as found:
                with _share_of_time():
                    generators += self.symmetries.evident
                if nodes == math.inf or (nodes > LARGE_TREE and self._has_many_orbits(generators)):
                    with _share_of_time():
                        generators += self.symmetries.hidden
                found.append(f"{len(generators)} generators")
        return generators

    def _has_many_orbits(self, generators: list[Permutation]) -> bool:
        return (
            len(set(map(Orbits(generators).of, range(1, self.stated.side.length + 1)))) > FEW_ORBITS
        )

    def _climb(self, ladder: Ladder, nodes: float) -> None:
        generators, premises = self._generators(nodes), None
        with log.stage("premises") as found:
            with _share_of_time():
                premises = Premises(self.stated, generators, self.stated.side.stabilisers)
            premises = premises or Premises(self.stated)
            found += f"{len(premises.orbits)} roots", f"{premises.limits} stabilisers limited"
        counter = ProblemWriter(None, self.stated.problem)
        counter.max_clauses = self.settings.max_clauses - premises.opening.writer.added - 10
        try:
            ladder.climb(premises, self.executor, on_lines=counter.expect)
        except LimitError:
            if deadline() == math.inf:
                raise
            warn("the proof of the next bound would pass --max-clauses", self.stated.problem.source)

    def _write(self, ladder: Ladder, stream: IO[bytes]) -> Summary:
        out = ProblemWriter(stream, self.stated.problem)
        out.max_clauses = self.settings.max_clauses
        ladder.bound.write(out, ladder.word)
        return Summary(
            out.added, out.deleted, out.bytes, ladder.bound.new_variables, False, "", "pb"
        )

    def _optimise(self, ladder: Ladder, stack: contextlib.ExitStack) -> Proved | None:
        """None if the time ran out before it had proved as much as the ladder."""
        from xortrans.api.optimising import prove_problem

        ladder.decode()
        stated = self.stated
        generators = [] if has_few_words(stated.side) else self._generators(math.inf)

        def preamble(out: PbWriter, variables: FreshVariables) -> list[Numbered]:
            witnesses = Witnesses(stated)
            plan = code_plan(stated.side, generators, witnesses.work)
            return break_symmetries(plan, out, variables, witnesses.permuting)

        def on_bounds(_: int | None, lower: int | None, upper: int | None) -> None:
            if lower is not None and upper and (lower > ladder.lower or upper < ladder.upper):
                self.on_bounds(max(lower, ladder.lower), upper)

        def write(stream: IO[bytes]) -> Summary:
            assert answer.summary
            spool.seek(0)
            shutil.copyfileobj(spool, stream)
            return answer.summary

        spool = stack.enter_context(tempfile.TemporaryFile(dir=self.folder))  # noqa: SIM115
        answer = prove_problem(
            stated.problem,
            spool,
            replace(self.settings, check=False),
            encoding=self.encoding,
            timeout=None if deadline() == math.inf else deadline() - time.monotonic(),
            preamble=preamble,
            start=stated.assignment(ladder.word),
            on_bounds=on_bounds,
        )
        if answer.model is None or answer.lower is None:
            return None
        word = sum([1 << x - 1 for x in answer.model if 0 < x <= stated.side.length])
        ladder.offer(word)
        # At a timeout its word may have two letters on a qubit, and so be heavier than it need be.
        if answer.lower < ladder.lower or word.bit_count() > ladder.upper:
            return None
        return Proved(answer.lower, word, write)


@contextlib.contextmanager
def _share_of_time() -> Iterator[None]:
    """What does not end in time is done without."""
    with (
        contextlib.suppress(OutOfTime),
        time_limit((deadline() - time.monotonic()) * SYMMETRY_SHARE),
    ):
        yield
