"""The stages by which a formula or a pseudo-Boolean problem is decided."""

from __future__ import annotations

from typing import Protocol

from xortrans import log


class Attempt(Protocol):
    """One formula or problem on its way to an answer, which it keeps.

    A stage returns True once the answer is known. It appends to `found` what `-v` should say.
    """

    def eliminate(self, found: list[str]) -> bool:
        """Find XORs, and sum them by Gaussian elimination."""

    def count(self, found: list[str]) -> bool:
        """Find cardinality constraints, and sum them by cutting planes."""

    def simplify(self, found: list[str]) -> bool:
        """Merge equal signals, which brings out the XORs that an encoding hides."""

    def break_symmetry(self, found: list[str]) -> bool:
        """Add clauses that leave the search only one of several symmetric assignments."""

    def search(self, found: list[str]) -> bool:
        """Run CaDiCaL on what is left."""


def decide(attempt: Attempt) -> None:
    """Try the cheap kinds of reasoning first. Each adds to the proof that the next continues."""
    stages = {
        "eliminate": attempt.eliminate,
        "count": attempt.count,
        "simplify": attempt.simplify,
        "break symmetry": attempt.break_symmetry,
        "search": attempt.search,
    }
    for name, stage in stages.items():
        with log.stage(name) as found:
            if stage(found):
                return
