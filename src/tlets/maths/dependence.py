"""Estimates of tail dependence between values h steps apart: the TPDF and chi."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets.core.errors import InputError
from tlets.maths.arrays import (
    FloatArray,
    as_steps,
    non_negative,
    probability,
    upper_quantiles,
    vector,
    whole,
)

STRETCH = 8000  # large values at a time, whose neighbours then fit in the processor's cache


def tpdf(
    x: Any,
    max_lag: int = 30,
    *,
    radial_quantile: float = 0.975,
    bias_correction: bool = True,
    two_sided: bool = False,
) -> FloatArray:
    """Estimate the tail pairwise dependence function at lags 0 to `max_lag`.

    Parameters
    ----------
    x
        A series on the Frechet(2) scale: an array with NaN for a missing step, or a dated Series.
    max_lag
        The last lag, in steps.
    radial_quantile
        At each lag, the complete pairs whose Euclidean norm exceeds this quantile enter the estimate.
    bias_correction
        First shrink every value toward 0 by the mean absolute value.
    two_sided
        Allow negative values, and measure dependence over the whole circle.

    Returns
    -------
    ndarray
        One value for each lag, from 0 to `max_lag`.

    Examples
    --------
    >>> from tlets import ARMA, to_frechet
    >>> tpdf(to_frechet(ARMA(ar=[0.9]).simulate(50_000, seed=1)), max_lag=1).round(1)
    array([1. , 0.9])
    """
    steps = as_steps(x, "x")
    _check_lag(max_lag, "max_lag", steps)
    probability(radial_quantile, "radial_quantile")
    if not two_sided:
        non_negative(steps, "x")
    if bias_correction:
        mean = np.nanmean(abs(steps))
        steps = steps - np.clip(steps, -mean, mean)
    pairs = _LargePairs(steps, max_lag, radial_quantile)
    return np.array([1.0, *(pairs.estimate(h) for h in range(1, max_lag + 1))])


class _LargePairs:
    """The pairs above the radial threshold at each lag, found without forming all the others.

    A pair whose members are both at most c has a norm of at most c sqrt(2). So if the threshold, found among
    the pairs with a member above c, is at least that, no other pair matters and the answer is exact.
    """

    def __init__(self, steps: FloatArray, max_lag: int, quantile: float) -> None:
        self.quantile = quantile
        self.there = ~np.isnan(steps)
        margin = np.full(max_lag, np.nan)  # so that a look past either end finds a gap
        self.padded = np.concatenate([margin, steps, margin])
        # A norm is at least its larger member, so the threshold is rarely below this quantile of the values.
        self.floor = upper_quantiles(abs(steps), [max(1 - 1.2 * (1 - quantile), 0)])[0]
        cut = self.floor / 1.4143  # just above sqrt(2), to be safe from rounding
        large = np.flatnonzero(abs(self.padded) > cut)
        small = abs(self.padded) <= cut
        # All lags are done for one stretch before the next, so that a long series is read from memory only once.
        self.found: list[list[FloatArray]] = [[] for _ in range(max_lag + 1)]
        for part in np.array_split(large, len(large) // STRETCH + 1):
            for h in range(1, max_lag + 1):
                # Each pair counts once: by its first member if that is large, and otherwise by its second.
                before = part - h
                self.found[h].append(self._pairs(np.append(part, before[small.take(before)]), h, self.floor))

    def estimate(self, h: int) -> float:
        count = int(np.count_nonzero(self.there[:-h] & self.there[h:]))
        if count == 0:
            raise InputError(
                f"x has no pair of values {h} steps apart; check its time step, or lower max_lag"
            )
        # To exceed an interpolated quantile is to exceed the order statistic just below it, the top-th largest.
        top = count - int(self.quantile * (count - 1))
        r, products = np.concatenate(self.found[h], axis=1)
        if len(r) < top:
            r, products = self._pairs(np.arange(len(self.padded) - h), h, 0)
        above = np.flatnonzero(r > np.partition(r, -top)[-top])
        if len(above) == 0:
            raise InputError(
                f"at lag {h} no pair in x lies above the radial threshold, because the largest are tied; "
                "use a longer series or a lower radial_quantile"
            )
        return 2 * float(np.mean(products.take(above) / r.take(above) ** 2))

    def _pairs(self, starts: np.ndarray, h: int, least: float) -> FloatArray:
        """Two rows: the norm and the product of each complete pair whose norm is at `least` so large."""
        first, second = self.padded.take(starts), self.padded[h:].take(starts)
        r = np.sqrt(first * first + second * second)
        kept = np.flatnonzero(r >= least)
        return np.array([r.take(kept), (first * second).take(kept)])


def chi(x: Any, lags: ArrayLike = (1,), levels: ArrayLike = (0.95,)) -> FloatArray:
    """P(X(t + h) > q | X(t) > q) over complete pairs: a row for each lag h, a column for each level of q.

    An entry is NaN where no complete pair starts above q. Negate `x` for the lower tail.

    Parameters
    ----------
    x
        An array with NaN for a missing step, or a dated Series, in any unit.
    lags
        Whole numbers of steps.
    levels
        The quantile levels of q, between 0 and 1.

    Returns
    -------
    ndarray
        Probabilities, of shape (lags, levels).
    """
    steps = as_steps(x, "x")
    distances = [_check_lag(h, "lags", steps) for h in np.atleast_1d(lags).tolist()]
    checked = [probability(u, "levels") for u in vector(np.atleast_1d(levels), "levels")]
    return exceedance_ratios(steps, distances, upper_quantiles(steps, checked))


def exceedance_ratios(steps: FloatArray, lags: list[int], thresholds: FloatArray) -> FloatArray:
    """`chi` at given thresholds, without the checks."""
    starts = np.flatnonzero(steps > thresholds.min())
    later = np.concatenate([steps, np.full(max(lags), np.nan)])[starts + np.array(lags)[:, None]]
    ratios = np.empty((len(lags), len(thresholds)))
    for column, threshold in enumerate(thresholds):
        followers = later[:, steps[starts] > threshold]
        with np.errstate(invalid="ignore"):
            ratios[:, column] = (followers > threshold).sum(axis=1) / (followers == followers).sum(axis=1)
    return ratios


def _check_lag(lag: int, name: str, steps: FloatArray) -> int:
    if whole(lag, name) >= len(steps):
        raise InputError(f"{name} reaches {lag}, but x has only {len(steps)} steps; use a shorter lag")
    return lag
