"""A writer that only counts. It makes a prediction exact."""

from __future__ import annotations

from collections.abc import Sequence

from xortrans.writers.base import Ids, Writer
from xortrans.writers.script import Script
from xortrans.xor import Clause


class Counter(Writer):
    only_counts = True

    def add(self, clause: Sequence[int], hints: Sequence[int] = (), rat: bool = False) -> int:
        self.skip(1, 0)
        return self.last_id

    def delete(self, ids: Sequence[int], clauses: Sequence[Clause]) -> None:
        self.deleted += len(ids)

    def play(self, script: Script, variables: Sequence[int], ids: Ids) -> None:
        self.skip(script.added, script.deleted)
