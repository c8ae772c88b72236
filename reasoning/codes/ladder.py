"""Raise the lower bound on a side's distance step by step, until it meets a word."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing

from xortrans import log
from xortrans.deadline import deadline
from xortrans.progress import track
from xortrans.reasoning.codes.bounds import LowerBound, even_sum
from xortrans.reasoning.codes.cuts import bound_by_cuts
from xortrans.reasoning.codes.light_words import light_logicals
from xortrans.reasoning.codes.premises import Premises
from xortrans.reasoning.codes.problem import DistanceProblem
from xortrans.reasoning.codes.scheduling import results
from xortrans.reasoning.codes.tanner import Searched

#: Before a larger one, a few seconds for a lighter word are well spent.
NODES_FOR_DECODING = 5_000_000
#: The speed that is assumed until a step has had so many nodes. A smaller one is mostly overhead.
NODES_PER_SECOND = 1e6
NODES_FOR_TIMING = 20_000
#: A step is not begun if it would take so many times the time that is left.
HOPELESS = 3


class Ladder:
    """Each step refutes all words up to the lower bound, or finds one of just that weight.

    A step's proof does not use the steps before it, so only the last finished one is kept. A tree
    is several times as large as the one before, and so the earlier steps cost little. Whatever
    interrupts `climb`, `bound` is proved and `word` is a word.
    """

    def __init__(
        self,
        stated: DistanceProblem,
        word: int,
        folder: str | None,
        on_bounds: Callable[[int, int], None],
    ) -> None:
        self.stated, self.word = stated, stated.side.lightened(word)
        self._folder, self._on_bounds = folder, on_bounds
        self._even = even_sum(stated)
        self._stride = 2 if self._even else 1
        #: The nodes of each step, by its weight, with the premises of the last `climb`.
        self._nodes: dict[int, int] = {}
        self._growth = 1.0
        self._has_decoded = False
        self._nodes_per_second = NODES_PER_SECOND
        self.bound = LowerBound(stated, 0, self._even)
        hints = [id for own in stated.logicals for id in own.ids]
        self.bound.head.writer.implied(
            [(-self.bound.step.guard,)], [self.bound.implication, *hints, stated.nontrivial]
        )
        on_bounds(self.lower, self.upper)

    @property
    def lower(self) -> int:
        return self.bound.value

    @property
    def upper(self) -> int:
        return self.word.bit_count()

    @property
    def is_closed(self) -> bool:
        return self.lower >= self.upper

    def offer(self, word: int) -> None:
        if (word := self.stated.side.lightened(word)).bit_count() < self.upper:
            self.word = word
            self._on_bounds(self.lower, self.upper)

    def decode(self) -> None:
        """Look for a lighter word at length, once."""
        if not self._has_decoded:
            self._has_decoded = True
            with log.stage("light words") as found:
                self.offer(light_logicals(self.stated.side)[0])
                found.append(f"weight {self.upper}")

    def try_cuts(self) -> None:
        with log.stage("disjoint logical rows") as found:
            if bound := bound_by_cuts(self.stated, self.upper, self._even):
                found.append(f"distance at least {bound.value}")
                self._keep(bound)

    def expected_nodes(self, weight: int | None = None) -> float:
        """Of a step, or of the last one that the word leaves, if the trees go on growing alike."""
        if not self._nodes:
            return 0
        last = max(self._nodes)
        steps = ((self.upper - self._stride if weight is None else weight) - last) // self._stride
        return self._nodes[last] * math.exp(min(steps * math.log(self._growth), 200))

    def climb(
        self,
        premises: Premises,
        executor: Executor | None = None,
        most_nodes: float = math.inf,
        on_lines: Callable[[int], None] = lambda _: None,
    ) -> None:
        """Until the bounds meet, or the nodes are spent. `on_lines` hears a step's proof grow."""
        self._nodes = {}
        while not self.is_closed and most_nodes > (expected := self.expected_nodes(self.lower)):
            affordable = (deadline() - time.monotonic()) * self._nodes_per_second
            stays_open = most_nodes == math.inf and self.expected_nodes() > HOPELESS * affordable
            if stays_open or expected > NODES_FOR_DECODING:
                self.decode()
            if self.is_closed or expected > HOPELESS * affordable:
                return
            weight, started = self.lower, time.monotonic()
            bound = LowerBound(self.stated, weight, self._even, premises.opening, self._folder)
            try:
                with log.stage(f"clusters up to weight {weight}") as found:
                    nodes = self._step(bound, premises, executor, most_nodes, on_lines)
                    found.append(f"{nodes:,} nodes")
            except BaseException:
                bound.close()
                raise
            most_nodes -= nodes
            if self.is_closed or most_nodes < 0:
                bound.close()
                return
            self._keep(bound)
            if before := self._nodes.get(weight - self._stride):
                self._growth = max(1, nodes / before)
            self._nodes[weight] = nodes
            if nodes > NODES_FOR_TIMING:
                self._nodes_per_second = nodes / max(time.monotonic() - started, 1e-3)

    def close(self) -> None:
        self.bound.close()

    def _step(
        self,
        bound: LowerBound,
        premises: Premises,
        executor: Executor | None,
        most_nodes: float,
        on_lines: Callable[[int], None],
    ) -> int:
        """Returns the nodes. Unless they are too many or a word was found, the bound is proved."""
        nodes = 0

        def thousands(searched: Iterator[Searched]) -> Iterator[int]:
            nonlocal nodes
            for result in searched:
                yield from range(nodes // 1000, (nodes + result.nodes) // 1000)
                nodes += result.nodes
                if result.word:
                    self.offer(sum([1 << column for column in result.word]))
                if result.word or nodes > most_nodes:
                    return
                bound.append(result.text, result.added, result.deleted)
                on_lines(bound.added)

        label = f"weight {bound.step.weight}, thousands of nodes"
        expected, top = self.expected_nodes(bound.step.weight), premises.top(bound.step)
        with closing(results(premises.graph, top, executor, expected)) as searched:
            for _ in track(thousands(searched), label, int(expected) // 1000 or None):
                pass
        return nodes

    def _keep(self, bound: LowerBound) -> None:
        if bound.value > self.lower:
            bound, self.bound = self.bound, bound
            self._on_bounds(self.lower, self.upper)
        bound.close()
