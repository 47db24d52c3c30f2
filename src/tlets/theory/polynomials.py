"""Lag polynomials, held as their coefficients from the constant 1 upward."""

import math

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError

MAX_MEMORY = 50_000_000


def divide(ma: ArrayLike, ar: ArrayLike, y: FloatArray) -> FloatArray:
    """The classical ARMA recursion: ma(B) / ar(B) applied to `y`, with backshift B."""
    from scipy.signal import lfilter  # it takes a second to load

    return lfilter(ma, ar, y)


def inverse_roots(coefficients: FloatArray) -> np.ndarray:
    """The a(i) in the product of (1 - a(i) z). Unlike the roots, they stay finite."""
    return np.roots(np.trim_zeros(coefficients, "b"))


def from_inverse_roots(roots: np.ndarray) -> FloatArray:
    return np.atleast_1d(np.poly(roots)).real


def vanishes_at(
    coefficients: FloatArray, points: np.ndarray, slack: float = 1.0
) -> bool:
    """Whether the polynomial is zero, to within rounding, at any of the points."""
    size = polynomial.polyval(abs(points), abs(coefficients))
    rounding = 4 * len(coefficients) * np.finfo(float).eps * size
    values = polynomial.polyval(points, coefficients)
    return bool((abs(values) <= slack * rounding).any())


def has_unit_root(coefficients: FloatArray) -> bool:
    # A repeated root is found only roughly, so its modulus would be a poor test.
    nearest_on_circle = np.exp(1j * np.angle(inverse_roots(coefficients)))
    return vanishes_at(coefficients, nearest_on_circle)


def roots_outside_circle(coefficients: FloatArray) -> bool:
    if has_unit_root(coefficients):
        return False
    return bool((abs(inverse_roots(coefficients)) < 1).all())


def memory(roots: np.ndarray) -> int:
    """The lag beyond which the weights of 1 / polynomial are below rounding error.

    `roots` are the polynomial's inverse roots.
    """
    if len(roots) == 0:
        return 0
    rate = max(float(abs(roots).max()), 1e-3)
    # Repeated roots multiply the geometric decay by a power of the lag, hence the
    # allowance for each root.
    steps = math.ceil((37 + 6 * len(roots)) / max(-math.log(rate), 1e-300))
    if steps > MAX_MEMORY:
        raise InputError(
            f"a root of ar or ma lies within {abs(1 - rate):.1g} of the unit circle, "
            f"so the weights take more than {MAX_MEMORY:,} steps to die out; "
            "move it further away"
        )
    return steps


def from_partial(partial: FloatArray) -> FloatArray:
    """The AR coefficients that have these partial correlations.

    Values inside (-1, 1) give every causal model.
    """
    coefficients = np.empty(0)
    for value in partial:
        coefficients = levinson_step(coefficients, value)
    return coefficients


def levinson_step(coefficients: FloatArray, partial: float) -> FloatArray:
    """The AR coefficients of the next order."""
    return np.append(coefficients - partial * coefficients[::-1], partial)


def share_root(first: FloatArray, second: FloatArray) -> bool:
    # Try both ways round, since a root is precise only where it is not repeated.
    for one, other in ((first, second), (second, first)):
        reversed_one = np.trim_zeros(one, "b")[::-1]
        if vanishes_at(reversed_one, inverse_roots(other), slack=1e5):
            return True
    return False


def with_roots_outside(coefficients: FloatArray) -> FloatArray:
    """The polynomial with each root inside the unit circle reflected to the outside."""
    roots = inverse_roots(coefficients)
    inside = abs(roots) > 1
    roots[inside] = 1 / roots[inside].conj()
    return from_inverse_roots(roots) if inside.any() else coefficients
