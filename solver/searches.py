"""The two searches over a formula, and which of them answers.

The plain one has the clauses, and the units and equivalences that elimination found. The other has
a Gauss-Jordan propagator in place of the XORs' clauses. Each runs on a core of its own.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from xortrans import budgets, cancelling
from xortrans.formula import Formula, require_loadable
from xortrans.processes import POLL_SECONDS
from xortrans.progress import track
from xortrans.proof import Proof
from xortrans.reasoning.xors.reduction import Reduction
from xortrans.reasoning.xors.system import System
from xortrans.solver.cadical.search import Search
from xortrans.solver.joining import Joiner
from xortrans.solver.outcome import Outcome, checked_model
from xortrans.solver.race import race
from xortrans.xor import Clause, Xor

#: Beside the propagator CaDiCaL forgets early and much. A reason is long, and cheap to get again.
FORGETFUL = {"reduceint": 3, "reducetarget": 90, "tier1limit": 10, "tier2limit": 30}
#: On the race's clock: what it costs to prove the propagator's reasons. So the plain search wins
#: unless it is that much slower. With cutting planes most lines go to the XORs themselves, about
#: as many for each ternary link as a plain search writes in `LINK_BYTES`.
LINK_BYTES = 600
LEAST_HEAD_START, MOST_HEAD_START = 400_000, 1_000_000
CLAUSAL_HEAD_START = 10_000_000


class Entrant(NamedTuple):
    """A search that has the formula's clauses with these `numbers`, and then the `extra` ones."""

    search: Search
    numbers: Sequence[int]
    extra: list[Clause]
    has_rows: bool


class Searches:
    """They end with the `stack`. `options` are CaDiCaL's, for the plain search."""

    def __init__(
        self,
        stack: contextlib.ExitStack,
        formula: Formula,
        derivation: Proof,
        options: dict[str, int],
    ) -> None:
        self._stack, self._formula, self._options = stack, formula, options
        self._joiner = Joiner(derivation)
        self._plain: Entrant | None = None
        self.forget_xors()

    def forget_xors(self) -> None:
        #: What elimination has found, for the searches to use.
        self.reduction = Reduction(self._formula, [], None)
        self.system = System(self._formula, [])
        self.short: list[Clause] = []

    @property
    def has_started(self) -> bool:
        return self._plain is not None

    def plain(self) -> Entrant:
        """It is started on the first call."""
        self._plain = self._plain or self._with_all_clauses()
        return self._plain

    def stop(self) -> None:
        if self._plain:
            self._plain.search.close()

    def head_start(self, has_cutting_planes: bool) -> float:
        if not has_cutting_planes:
            return CLAUSAL_HEAD_START
        links = sum([max(1, len(xor.variables) - 2) for xor in self.system.xors])
        return min(max(LINK_BYTES * links, LEAST_HEAD_START), MOST_HEAD_START)

    def run(self, behind: float, head_start: float, found: list[str]) -> Outcome:
        """`behind` and `head_start` are as `race` takes them."""
        plain = self.plain()
        if other := self._second(plain):
            others_outcome = cache(partial(self.outcome, other))
            if race(plain.search, other.search, behind, head_start, others_outcome) is other.search:
                plain.search.close()
                name = "Gauss-Jordan" if other.has_rows else "plain"
                found.append(f"the {name} search won the race")
                return others_outcome()
            other.search.close()
            found.append("the plain search won the race")
        else:
            found.append("the plain search ran alone")
        return self.outcome(plain)

    def model(self, true: set[int]) -> Outcome | None:
        """The assignment, changed so that the XORs hold, if it then satisfies the formula."""
        solution = self.system.echelon.solution(true)
        return checked_model(self._formula, self.reduction.completed(solution))

    def outcome(self, winner: Entrant) -> Outcome:
        search = winner.search
        while search.is_running:
            search.wait(POLL_SECONDS)
            cancelling.poll()
        if search.satisfiable:
            outcome = self.model(search.true)
            assert outcome, "the solver's model falsifies the formula"
            return outcome
        proof, tail = self._joiner.join(self.system, search.proof(), winner.numbers, winner.extra)
        cited = [reference for reference in tail.given.values() if reference < 0]
        return Outcome(proof, ending=tail, cited=cited, is_flat=not self._joiner.handed)

    def _with_all_clauses(self) -> Entrant:
        formula = self._formula
        require_loadable(formula, "solving")
        numbers = range(1, formula.cnf_clauses + 1)
        clauses = formula if formula.xors else formula.clauses
        return self._started((), numbers, clauses, [*self._joiner.handed, *self.short])

    def _second(self, plain: Entrant) -> Entrant | None:
        system, handed = self.system, self._joiner.handed
        if not self.reduction.has_cycles:
            return None
        if system.count_shared_rows() > budgets.PROPAGATOR_ROWS:
            budgets.ran_out("PROPAGATOR_ROWS")
            lacks_short = len(plain.extra) < len(handed) + len(self.short)
            return self._with_all_clauses() if lacks_short else None
        # The clauses of short XORs propagate faster than their rows, and guide the choices.
        numbered = track(enumerate(self._formula, 1), "sorting the clauses")
        visible = {number: clause for number, clause in numbered if system.is_shared(clause)}
        sums = [xor.clauses() for xor in self.reduction.sums if system.is_shared(xor.variables)]
        extra = list(filter(system.is_shared, chain(handed, self.short, *sums)))
        return self._started(system.shared_rows(), list(visible), visible.values(), extra)

    def _started(
        self,
        rows: Sequence[Xor],
        numbers: Sequence[int],
        clauses: Iterable[Clause],
        extra: list[Clause],
    ) -> Entrant:
        top = max(self._formula.cnf_variables, max(map(abs, chain(*extra)), default=0))
        options = FORGETFUL if rows else self._options
        search = Search(top, rows, options, self._formula.plain.is_sparse)
        self._stack.enter_context(search)
        search.add(chain(clauses, extra))
        search.start()
        return Entrant(search, numbers, extra, bool(rows))
