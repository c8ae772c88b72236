"""The generalized totalizer of Joshi, Martins and Manquinho: outputs only for sums that occur.

It is a balanced tree like the totalizer, but a leaf has the one value of its weight, and a node
the distinct sums of its children's values. Equal weights stand side by side, where they make few.

The size depends on how many sums there are, and not on how large they are: O(nk) clauses for one
weight, and up to 2^(n/2) where all subsets differ. Unit propagation finds all that the constraint
implies.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from xortrans.encoders.counter import Counter, Node
from xortrans.encoders.values import MANY_SUMS


class GeneralizedTotalizer(Counter):
    name = "generalized-totalizer"
    #: The weights, until they have been sketched.
    _unsketched: Sequence[int] = ()

    def halves(self, leaves: list[Node]) -> tuple[Node, Node]:
        leaves = sorted(leaves, key=lambda leaf: leaf.total)
        if self.high >= MANY_SUMS and self.limit < math.inf:
            self._unsketched = [leaf.total for leaf in leaves]
        return self.balanced(leaves)

    def _grow(self, clauses: int) -> None:
        """Before a first node of many values is made, a sketch may show that it is in vain."""
        super()._grow(clauses)
        if clauses >= MANY_SUMS and self._unsketched:
            from xortrans.encoders.sketching import Sketcher

            Sketcher(self._room, self.high, self.limit).sketch_halves(self._unsketched)
            self._unsketched = ()


ENCODING = GeneralizedTotalizer
