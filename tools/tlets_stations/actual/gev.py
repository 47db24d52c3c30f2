"""The generalised extreme value law (GEV), fitted by L-moments, in terms of its mean, its L-scale and its shape."""

import math
from typing import Any

import numpy as np
from scipy.special import gamma

from tlets._support.arrays import FloatArray


def l_moments(x: FloatArray) -> tuple[Any, Any, Any]:
    """The mean, L-scale and L-skewness along the last axis. A moment is 0 if there are too few values for it.

    The L-scale is half the mean absolute difference of two values. One great storm moves it less than the variance.
    """
    x, n = np.sort(x), x.shape[-1]
    below = np.arange(n)
    above = n - 1 - below
    scale = x @ (below - above) / max(n * (n - 1), 1)
    third = (
        x
        @ (below * (below - 1) - 4 * below * above + above * (above - 1))
        / max(n * (n - 1) * (n - 2), 1)
    )
    return x.mean(axis=-1), scale, third / np.where(scale > 1e-9, scale, np.inf)


def shape_of(skewness: Any) -> Any:
    """The shape that has this L-skewness, by Hosking's approximation. A positive shape is a heavy tail."""
    c = 2 / (3 + skewness) - math.log(2) / math.log(3)
    return -(7.859 * c + 2.9554 * c**2)


def variate_of(periods: Any) -> Any:
    """The Gumbel variate y of a return period. The chance of passing its level is 1 - exp(-exp(-y))."""
    return -np.log(-np.log1p(-1 / np.asarray(periods, dtype=float)))


def standard_level(shape: Any, variate: Any) -> Any:
    """The quantile at that Gumbel variate, of the GEV with a mean of 0 and an L-scale of 1."""
    shape = shape + 1e-7  # so that a shape of 0 gives its limit, Gumbel's law
    return (np.exp(shape * variate) / gamma(1 - shape) - 1) / (2**shape - 1)
