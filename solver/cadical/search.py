"""An incremental CaDiCaL search in a process of its own, with its proof.

    with Search(variables) as search:
        search.add(clauses)
        if search.solve() is False:
            lemmas = search.proof()
    lemmas.copy(writer, lambda place: id_of_the_added_clause[place])

Waiting heeds Ctrl-C and the enclosing `time_limit`.
"""

from __future__ import annotations

import math
import os
import tempfile
import time
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from xortrans.errors import XortransError
from xortrans.files.space import lost_proof, why_unwritable
from xortrans.processes import Worker
from xortrans.solver.cadical.lemmas import Lemmas
from xortrans.xor import Clause, Xor

BATCH_CLAUSES = 20_000
#: CaDiCaL allocates up to the highest variable. Above this, they are always numbered afresh.
DENSE_VARIABLES = 10_000_000


class _Renumbering(dict[int, int]):
    def __init__(self) -> None:
        self.outer = [0]

    def __missing__(self, literal: int) -> int:
        self[abs(literal)], self[-abs(literal)] = len(self.outer), -len(self.outer)
        self.outer.append(abs(literal))
        return self[literal]


class Search:
    """`variables` is about the highest variable. `options` are CaDiCaL's.

    With `is_sparse`, which says that most numbers are unused, the variables are numbered afresh.

    A Gauss-Jordan propagator enforces `rows`, XORs of which the last variable is in no other:
    `System.shared_rows` gives such. The proof then needs `Lemmas.reasons` to be proved first.
    """

    def __init__(
        self,
        variables: int,
        rows: Sequence[Xor] = (),
        options: dict[str, int] | None = None,
        is_sparse: bool = False,
    ) -> None:
        #: The answer of the last search, and after True the true variables of its model.
        self.satisfiable: bool | None = None
        self.true: set[int] = set()
        self.is_running = False
        #: The propagator's work. While a search runs it may lag behind.
        self.ticks = 0
        self._inner = _Renumbering() if is_sparse or variables > DENSE_VARIABLES else None
        self._added = 0
        #: For each search, the proof's length at its end and the clauses added before it.
        self._searches: list[tuple[int, int]] = []
        self._is_damaged = False
        self._has_given_proof = False
        try:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (`Lemmas` outlives us)
        except OSError as error:
            raise XortransError(f"cannot start the solver: {error.strerror}") from None
        inner = [(self._renamed(xor.variables), xor.parity) for xor in rows]
        columns = list(dict.fromkeys(chain.from_iterable(own for own, _ in inner)))
        self._worker = Worker("xortrans.solver.cadical.worker", "the solver", self._file)
        try:
            self._worker.request(options or {}, columns, inner)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Search:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._worker.close()
        if not self._has_given_proof:
            self._file.close()

    def add(self, clauses: Iterable[Clause]) -> None:
        """The clauses get the next places, which count from 0. Each must be a plain tuple."""
        remaining = iter(clauses) if self._inner is None else map(self._renamed, clauses)
        while batch := list(islice(remaining, BATCH_CLAUSES)):
            self._added += len(batch)
            self._worker.request("add", batch)

    def solve(self, assumption: int = 0, conflicts: int = 0) -> bool | None:
        """Whether there is a model with this literal, or None if the conflicts run out first."""
        self.start(assumption, conflicts)
        self.has_ended(math.inf)
        return self.satisfiable

    def start(self, assumption: int = 0, conflicts: int = 0) -> None:
        """Like `solve`, but it is `has_ended` that waits."""
        self.is_running = True
        assumptions = list(self._renamed((assumption,))) if assumption else []
        self._worker.request("solve", assumptions, conflicts)

    def has_ended(self, seconds: float) -> bool:
        """Wait this long for the search that was started. It says True once."""
        end = time.monotonic() + seconds
        while (message := self._worker.answer(seconds)) and message[0] == "ticks":
            self.ticks = message[1]
            seconds = max(0, end - time.monotonic())
        if not message:
            return False
        _, self.satisfiable, true, self._is_damaged = message
        self.is_running = False
        self.true = set(true if self._inner is None else map(self._inner.outer.__getitem__, true))
        self._searches.append((self.proof_bytes(), self._added))
        return True

    def wait(self, seconds: float) -> None:
        """At most this long, until `is_running` is False."""
        if self.is_running:
            self.has_ended(seconds)

    def is_stalled(self) -> bool:
        """Whether `proof_bytes` can no longer grow."""
        return bool(why_unwritable(self.proof_bytes()))

    def proof_bytes(self) -> int:
        """A measure of the work so far that does not depend on the machine."""
        return os.fstat(self._file.fileno()).st_size

    def proof(self, unit: int = 0) -> Lemmas:
        """End the search, and give its proof of the empty clause, or of this unit clause.

        A search that failed under an assumption has proved the opposite literal, or the empty
        clause; `Lemmas.conclusion` says which. What an unfinished search has written is ignored.
        """
        if self._is_damaged:
            raise lost_proof()
        self._has_given_proof = True
        self.close()
        outer = [] if self._inner is None else self._inner.outer
        [goal] = self._renamed((unit,)) if unit else [0]
        return Lemmas(self._file, self._searches, outer, goal)

    def _renamed(self, literals: Clause) -> Clause:
        return literals if self._inner is None else tuple(map(self._inner.__getitem__, literals))
