"""Inequalities that every solution satisfies, but not the linear program's optimum.

Each is the mixed-integer rounding of one row, after Marchand and Wolsey. Choose a divisor. Lower
the coefficients of the nearly true literals to its multiples, which costs the degree no more than
they give. Then divide and round up. The cover inequalities of a knapsack are a special case.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xortrans.problem import Inequality
from xortrans.reasoning.linear.matrix import Integers, Matrix
from xortrans.reasoning.linear.program import Floats
from xortrans.writers.expression import Expression, axioms, cited

TOLERANCE = 1e-6
#: How far the point must be from a cut.
LEAST_DISTANCE = 0.005
#: Literals of at least this value count as nearly true. Each threshold is tried.
THRESHOLDS = np.array([1 - TOLERANCE, 0.75, 0.5, 0.25, TOLERANCE])
MOST_DIVISORS = 16


class Cut(NamedTuple):
    distance: float
    inequality: Inequality
    derivation: Expression


def best_cut(matrix: Matrix, row: int, values: Floats) -> Cut | None:
    """`values` has the point's value of each literal."""
    coefficients, literals = matrix.terms(row)
    degree, own = int(matrix.degrees[row]), values[literals]
    is_fractional = (own > TOLERANCE) & (own < 1 - TOLERANCE)
    if degree <= 1 or not is_fractional.any():
        return None
    lack = degree - int(coefficients[own >= 1 - TOLERANCE].sum())
    if lack <= 0:
        return None
    # A divisor above all coefficients only saturates.
    sizes = {lack, *coefficients[is_fractional][:MOST_DIVISORS].tolist(), int(coefficients.max())}
    sizes |= {size // 2 for size in sizes} | {max(sizes) + 1}
    divisors = np.array(sorted(sizes - {0, 1}))[:, None, None]
    # The axes are the divisor, the threshold and the term.
    lowering = coefficients % divisors * (own >= THRESHOLDS[:, None])
    weights, degrees = _rounded(
        coefficients - lowering, degree - lowering.sum(2, keepdims=True), divisors
    )
    norms = np.sqrt(np.square(weights, dtype=float).sum(2)) + TOLERANCE
    distances = (degrees[:, :, 0] - weights @ own) / norms
    best = np.unravel_index(distances.argmax(), distances.shape)
    if distances[best] < LEAST_DISTANCE:
        return None
    names = [matrix.names[literal] for literal in literals]
    lowered = cited(matrix.rows[row][0]) + axioms(
        [(a, -x) for a, x in zip(lowering[best].tolist(), names) if a]
    )
    divisor = int(divisors[best[0], 0, 0])
    if (degree - int(lowering[best].sum())) % divisor:
        lowered = lowered.mixed_rounded(divisor)
    common = math.gcd(*weights[best].tolist()) or 1
    terms = tuple([(a // common, x) for a, x in zip(weights[best].tolist(), names) if a])
    cut = Inequality(terms, -(-int(degrees[best][0]) // common))
    return Cut(float(distances[best]), cut, lowered.saturated() // common)


def _rounded(coefficients: Integers, degree: Integers, divisor: Integers) -> tuple[Integers, ...]:
    """What `Expression.mixed_rounded` and `saturated` give. With no rest, only the second acts."""
    rest = (degree - 1) % divisor + 1
    degree = np.maximum(-(-degree // divisor) * rest, 0)
    weights = coefficients // divisor * rest + np.minimum(coefficients % divisor, rest)
    return np.minimum(weights, degree), degree
