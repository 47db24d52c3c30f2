"""The generalised extreme value law (GEV), by its mean, L-scale and shape."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma

from tlets._support.arrays import FloatArray


def l_moments(x: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The mean, L-scale and L-skewness along the last axis; 0 from too few values.

    The L-scale is half the mean absolute difference of two values.
    """
    x = np.sort(x)
    n = x.shape[-1]
    below = np.arange(n)
    above = n - 1 - below
    scale = x @ (below - above) / max(n * (n - 1), 1)
    weights = below * (below - 1) - 4 * below * above + above * (above - 1)
    third = x @ weights / max(n * (n - 1) * (n - 2), 1)
    return x.mean(axis=-1), scale, third / np.where(scale > 1e-9, scale, np.inf)


def shape_of(skewness: FloatArray) -> FloatArray:
    """The shape with this L-skewness, by Hosking's formula. Heavy tails are above 0."""
    c = 2 / (3 + skewness) - math.log(2) / math.log(3)
    return -(7.859 * c + 2.9554 * c**2)


def variate_of(periods: ArrayLike) -> FloatArray:
    """The Gumbel variate y of a return period, whose chance is 1 - exp(-exp(-y))."""
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def standard_level(shape: FloatArray, variate: FloatArray) -> FloatArray:
    """The quantile at a Gumbel variate, for a mean of 0 and an L-scale of 1."""
    shape = shape + 1e-7  # so that a shape of 0 gives its limit, Gumbel's law
    return (np.exp(shape * variate) / gamma(1 - shape) - 1) / (2**shape - 1)
