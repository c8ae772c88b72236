"""Seeded randomness for hypothesis."""

import random

from hypothesis import strategies

#: Hypothesis favours small draws, which would leave the generated proofs tiny. So it draws a seed.
chances = strategies.integers(0, 2**32).map(random.Random)
