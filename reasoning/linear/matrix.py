"""Inequalities as arrays of integers, in which a node of the tree is judged exactly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xortrans.problem import Numbered
from xortrans.reasoning.linear.program import Flags, Floats
from xortrans.writers.pb import SAFE_MAGNITUDE, magnitude

Integers = NDArray[np.int64]

#: Rounding the factors may cost a sum about this part of its slack, or of its violation.
ROUNDING_LOSS = 0.1


class Matrix:
    """Column c has the literals 2c and 2c + 1, which is the negation.

    An assignment is an array that flags the false literals.
    """

    def __init__(self, columns: dict[int, int], rows: Sequence[Numbered]) -> None:
        self.columns = columns
        #: The problem's literal for each of ours.
        self.names = [x for variable in columns for x in (variable, -variable)]
        self.rows: list[Numbered] = []
        self.degrees = np.zeros(0, np.int64)
        self._magnitudes = np.zeros(0)
        #: For each term of each row.
        self._row = self._literal = self._coefficient = np.zeros(0, np.int64)
        self.add(rows)

    def __len__(self) -> int:
        """The number of terms."""
        return len(self._row)

    def add(self, rows: Sequence[Numbered]) -> None:
        def extended(old: Integers, new: list[int]) -> Integers:
            return np.append(old, np.array(new, np.int64))

        terms = [term for _, row in rows for term in row.terms]
        places = [place for place, (_, row) in enumerate(rows, len(self.rows)) for _ in row.terms]
        self.rows += rows
        self.degrees = extended(self.degrees, [row.degree for _, row in rows])
        # A degree may yet rise to the sum of the coefficients.
        self._magnitudes = np.append(
            self._magnitudes, [2.0 * magnitude(row) + 1 for _, row in rows]
        )
        self._row = extended(self._row, places)
        self._coefficient = extended(self._coefficient, [a for a, _ in terms])
        literals = [2 * self.columns[abs(x)] + (x < 0) for _, x in terms]
        self._literal = extended(self._literal, literals)

    def terms(self, row: int) -> tuple[Integers, Integers]:
        """Its coefficients and literals."""
        start, end = np.searchsorted(self._row, (row, row + 1))
        return self._coefficient[start:end], self._literal[start:end]

    def propagate(self, false: Flags) -> tuple[list[int], bool]:
        """Extend the assignment. Returns the rows that did so, and whether the last conflicts."""
        used: list[int] = []
        while True:
            slacks = -self.degrees
            np.add.at(slacks, self._row, self._coefficient * ~false[self._literal])
            if slacks.min() < 0:
                return [*used, int(slacks.argmin())], True
            heavy = np.flatnonzero(self._coefficient > slacks[self._row])
            literals = self._literal[heavy]
            is_free = ~(false[literals] | false[literals ^ 1])
            if not is_free.any():
                return used, False
            forced, first = np.unique(literals[is_free], return_index=True)
            false[forced ^ 1] = True
            used += np.unique(self._row[heavy[is_free][first]]).tolist()

    def propagate_sum(self, factors: Floats, false: Flags) -> tuple[Integers | None, bool]:
        """The same for the sum of the rows times these factors, which are first rounded.

        Returns the integer factors if that sum did anything, and whether it conflicts.
        """
        slack, forced = self._judge(factors, false)
        if slack >= 0 and not len(forced):
            return None, False
        error = float(self._magnitudes[factors > 0].sum())
        # Rounding at most doubles a factor, so the sum stays far within 64 bits.
        most = SAFE_MAGNITUDE / 16 / (float(factors @ self._magnitudes) + 1)
        scale = min(most, error / (ROUNDING_LOSS * max(abs(slack), 1e-6)))
        if scale > 1:
            scale = 2 ** int(np.log2(scale))
        rounded = np.rint(factors * scale).astype(np.int64)
        slack, forced = self._judge(rounded, false)
        if slack < 0:
            return rounded, True
        false[forced ^ 1] = True
        return rounded if len(forced) else None, False

    def _judge(self, factors: NDArray[Any], false: Flags) -> tuple[float, Integers]:
        """The slack of a sum, and the literals that it forces. Integer factors make it exact."""
        weights = np.zeros(len(false), factors.dtype)
        np.add.at(weights, self._literal, self._coefficient * factors[self._row])
        cancelled = np.minimum(weights[::2], weights[1::2])
        weights -= cancelled.repeat(2)
        slack = weights[~false].sum() + cancelled.sum() - factors @ self.degrees
        heavy = np.flatnonzero(weights > slack)
        return slack, heavy[~(false[heavy] | false[heavy ^ 1])]
