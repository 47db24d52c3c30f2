"""The extremal index, whose reciprocal is the mean number of extremes in a cluster."""

import math
from typing import Any, NamedTuple

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import as_steps, finite, whole


class ExtremalIndex(NamedTuple):
    """An estimate between 0 and 1. Its standard error is NaN on either bound."""

    estimate: float
    standard_error: float


def extremal_index(x: Any, threshold: float, k: int = 1) -> ExtremalIndex:
    """The K-gaps estimate of Süveges and Davison (2010), by maximum likelihood.

    Parameters
    ----------
    x
        An array with NaN for a missing step, or a dated Series, in any unit. A wait that a gap cuts short
        counts as censored.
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
    steps, k = as_steps(x, "x"), whole(k, "k")
    high = steps > finite(threshold, "threshold")
    if not high.any():
        raise InputError(f"no value of x is above {threshold:g}; lower the threshold")
    missing = np.isnan(steps)
    # A wait runs from one exceedance or missing step to the next.
    marks = np.flatnonzero(np.concatenate([[True], high | missing, [True]]))
    is_high = np.concatenate([[False], high, [False]])[marks]
    waits, ends = np.diff(marks), is_high[:-1].astype(int) + is_high[1:]
    whole_gaps, censored = np.maximum(waits[ends == 2] - k, 0), np.maximum(waits[ends == 1] - 1 - k, 0)
    n0 = np.count_nonzero(whole_gaps == 0)
    n1 = np.count_nonzero(whole_gaps) + np.count_nonzero(censored) / 2
    total = high.sum() / np.count_nonzero(~missing) * (whole_gaps.sum() + censored.sum())
    if n1 == 0:
        return ExtremalIndex(0.0 if n0 else math.nan, math.nan)
    # The root of the slope of n0 log(1 - t) + 2 n1 log t - t total.
    middle = n0 + 2 * n1 + total
    t = min((middle - math.sqrt(max(middle**2 - 8 * n1 * total, 0))) / (2 * total), 1.0)
    if t > 1 - 1e-9:
        return ExtremalIndex(1.0, math.nan)
    return ExtremalIndex(float(t), float(n0 / (1 - t) ** 2 + 2 * n1 / t**2) ** -0.5)
