"""LRAT that Lean's `bv_decide` accepts, and that any other LRAT checker accepts too.

Lean takes no variable above the formula's, reads a step without RAT candidates as RUP, and replaces
a proof's deletions by its own: a clause goes after its last use as a hint. So the whole proof is
held (steps.py), trimmed from its end (trimming.py), and then written with the deletions that Lean
would choose, over the numbers of variables that those deletions set free (rewriting.py).
"""

from xortrans.writers.lean.numbers import OutOfNumbers
from xortrans.writers.lean.writer import LeanWriter

__all__ = ["LeanWriter", "OutOfNumbers"]
