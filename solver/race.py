"""Let searches compete, by clocks that count work and not seconds.

So the winner, and with it the proof, is the same on every machine and under any load. The unit is a
byte of CaDiCaL's proof, of which it writes 5 to 30 million a second. A competitor that is done has
won once the clocks of the others have passed its own.
"""

from __future__ import annotations

import math
from collections.abc import Callable

from xortrans import cancelling
from xortrans.solver.cadical.search import Search

#: What is charged for a tick of the propagator, and for a word operation of elimination.
TICK_BYTES = 0.05
WORD_BYTES = 0.003
#: Reasoning of up to about half a second is done before any search starts.
FREE_BYTES = 2_000_000
WAIT_SECONDS = 0.002


def race(
    plain: Search,
    other: Search,
    behind: float,
    refutation_cost: float,
    meanwhile: Callable[[], object],
) -> Search:
    """The winner of two started searches.

    The clock of `other` starts at `behind`, and its refutation costs that much more. If it is
    done and has not yet won, `meanwhile` is called, in time that would be spent on waiting.
    """

    def lead() -> float:
        """Of the plain search. If one has refuted the formula, so would the other."""
        is_refuted = False in (plain.satisfiable, other.satisfiable)
        clock = behind + other.proof_bytes() + TICK_BYTES * other.ticks
        return clock + is_refuted * refutation_cost - plain.proof_bytes()

    while True:
        cancelling.poll()
        plain.wait(WAIT_SECONDS)
        other.wait(WAIT_SECONDS)
        if not plain.is_running and (lead() >= 0 or (other.is_running and other.is_stalled())):
            return plain
        if not other.is_running and (lead() < 0 or (plain.is_running and plain.is_stalled())):
            return other
        if not other.is_running:
            meanwhile()


class Overtaken(Exception):
    """The plain search has ended with less work than the reasoning beside it has been charged."""


class Pacer:
    """Starts the plain search beside long reasoning, and ends that if the search wins."""

    def __init__(self, start: Callable[[], Search] | None) -> None:
        self._start = start
        self._search: Search | None = None
        self.clock: float = -FREE_BYTES

    def charge(self, work: float) -> None:
        self.clock += work
        if self.clock > 0 and self._start:
            self._search, self._start = self._start(), None
        self.poll()

    def charge_words(self, operations: float) -> None:
        self.charge(WORD_BYTES * operations)

    def wait(self, seconds: float = math.inf) -> None:
        """Until the search can no longer overtake. No result of the reasoning counts before."""
        while seconds > 0 and (search := self._search) and search.is_running:
            if search.proof_bytes() > self.clock or search.is_stalled():
                break
            search.wait(WAIT_SECONDS)
            seconds -= WAIT_SECONDS
        self.poll()

    def retire(self) -> None:
        """The reasoning is over. Unless the search overtakes it now, it never will."""
        self.wait()
        self._search = self._start = None

    def poll(self) -> None:
        if search := self._search:
            search.wait(0)
            if not search.is_running and search.proof_bytes() <= self.clock:
                raise Overtaken
