"""New variables for a proof's definitions."""

from __future__ import annotations

from xortrans.errors import LimitError
from xortrans.limits import MAX_VARIABLE


class FreshVariables:
    """Hands out the variables above `top`, each of them once."""

    def __init__(self, top: int) -> None:
        self.top = top

    def take(self, count: int) -> range:
        self.top += count
        if self.top > MAX_VARIABLE:
            raise LimitError(f"the encoding needs variables above {MAX_VARIABLE:,}")
        return range(self.top - count + 1, self.top + 1)
