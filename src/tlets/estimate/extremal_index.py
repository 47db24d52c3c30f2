"""The extremal index, whose reciprocal is the mean number of extremes in a cluster."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import as_steps, threshold_for, whole
from tlets._support.errors import InputError


class ExtremalIndex(NamedTuple):
    """An estimate between 0 and 1. Its standard error is NaN on either bound."""

    estimate: float
    standard_error: float


def extremal_index(x: ArrayLike, threshold: float, k: int = 1) -> ExtremalIndex:
    """The K-gaps estimate of Süveges and Davison (2010), by maximum likelihood.

    Parameters
    ----------
    x
        An array with NaN for a missing step, or a dated Series, in any unit. A wait
        that a gap cuts short counts as censored.
    threshold
        In the unit of `x`.
    k
        Exceedances up to this many steps apart belong to one cluster.

    Returns
    -------
    ExtremalIndex
        The `estimate`, and its `standard_error` from the observed information.

    Examples
    --------
    >>> pairs = np.repeat(np.random.default_rng(0).random(50_000), 2)
    >>> round(extremal_index(pairs, threshold=0.99).estimate, 1)
    0.5
    """
    steps = as_steps(x, "x")
    k = whole(k, "k")
    high = steps > threshold_for(x, threshold)
    if not high.any():
        raise InputError(f"no value of x is above {threshold:g}; lower the threshold")
    missing = np.isnan(steps)

    # A wait runs from one exceedance or missing step to the next.
    marks = np.flatnonzero(np.concatenate([[True], high | missing, [True]]))
    is_high = np.concatenate([[False], high, [False]])[marks]
    waits = np.diff(marks)
    high_ends = is_high[:-1].astype(int) + is_high[1:]
    complete = np.maximum(waits[high_ends == 2] - k, 0)
    censored = np.maximum(waits[high_ends == 1] - 1 - k, 0)

    n0 = int(np.count_nonzero(complete == 0))
    n1 = float(np.count_nonzero(complete) + np.count_nonzero(censored) / 2)
    rate = high.sum() / np.count_nonzero(~missing)
    total = float(rate * (complete.sum() + censored.sum()))
    return _maximise(n0, n1, total)


def _maximise(n0: int, n1: float, total: float) -> ExtremalIndex:
    """The t that maximises the log-likelihood n0 log(1 - t) + 2 n1 log t - t total."""
    if n0 == 0 and n1 == 0:
        return ExtremalIndex(math.nan, math.nan)
    if n1 == 0:
        return ExtremalIndex(0.0, math.nan)
    middle = n0 + 2 * n1 + total
    discriminant = max(middle**2 - 8 * n1 * total, 0)
    t = (middle - math.sqrt(discriminant)) / (2 * total)
    if t > 1 - 1e-9:
        return ExtremalIndex(1.0, math.nan)
    information = n0 / (1 - t) ** 2 + 2 * n1 / t**2
    return ExtremalIndex(t, information**-0.5)
