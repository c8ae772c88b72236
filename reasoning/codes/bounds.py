"""A lower bound on the distance with its proof: that no word has at most some weight."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Sequence
from functools import partial
from typing import IO

from xortrans.reasoning.codes.model import RowSums
from xortrans.reasoning.codes.problem import DistanceProblem, Overlap
from xortrans.reasoning.codes.tanner import CAPACITY, Step
from xortrans.writers.expression import cited, literal_name, sum_of
from xortrans.writers.opening import Opening
from xortrans.writers.pb import ProblemWriter

#: A longer proof waits in a file without a name, and not in memory.
SPOOL_BYTES = 1 << 22


def even_sum(stated: DistanceProblem) -> list[Overlap]:
    """Checks that sum to all columns, so that each word has even weight. Mostly there are none."""
    sums = RowSums([own.row for own in stated.checks])
    return [stated.checks[place] for place in sums.places((1 << stated.side.length) - 1) or ()]


class LowerBound:
    """A new variable, the guard, says that the word has at most `weight` columns.

    Write lines to `head.writer`, and then `append` more. The last must negate the guard. They
    continue `premises`, and stay out of the proof until `write`, since a higher bound may follow.
    """

    def __init__(
        self,
        stated: DistanceProblem,
        weight: int,
        even: Sequence[Overlap],
        premises: Opening | None = None,
        folder: str | None = None,
    ) -> None:
        problem = stated.problem
        self._stated, self._even = stated, even if weight % 2 == 0 else ()
        self._premises = premises or Opening(len(problem.inequalities))
        self.value = weight + 1 + bool(self._even)
        self.head = Opening(self._premises.writer.last_id)
        out, guard = self.head.writer, max(problem.variables, self._premises.top) + 1
        absent = [(1, -column - 1) for column in range(stated.side.length)]
        [(self.implication, self._converse)] = out.reify(absent, [(len(absent) - weight, guard)])
        self.step = Step(weight, guard, out.derive(cited(self.implication) * CAPACITY))
        self.new_variables = guard - problem.variables
        self.added = self._deleted = 0
        self._spool: IO[bytes] = tempfile.SpooledTemporaryFile(SPOOL_BYTES, dir=folder)  # noqa: SIM115

    def append(self, text: bytes, added: int, deleted: int) -> None:
        self._spool.write(text)
        self.added += added
        self._deleted += deleted

    def write(self, out: ProblemWriter, word: int) -> None:
        """The whole proof. The word is named only at its end, where nothing derived binds it."""
        self._premises.copy_to(out)
        self.head.copy_to(out)
        out.append(b"", self.added, self._deleted)
        self._spool.seek(0)
        for text in iter(partial(self._spool.read, SPOOL_BYTES), b""):
            out.append(text, 0, 0)
        id = out.derive(cited(out.last_id) * (self.step.weight + 1) + self._converse)
        if self._even:
            lower, upper = zip(*[own.ids for own in self._even])
            id = out.derive((sum_of(lower) + id) // 2 * 2 + sum_of(upper))
        true, variables = (
            self._stated.assignment(word),
            range(1, self._stated.problem.variables + 1),
        )
        solution = " ".join([literal_name(v if v in true else -v) for v in variables])
        out.conclude(f"BOUNDS {self.value} : {id} {word.bit_count()} : {solution}")

    def close(self) -> None:
        # On a full disk, closing fails once more to write what is being thrown away.
        with contextlib.suppress(OSError):
            self._spool.close()
