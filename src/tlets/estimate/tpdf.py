"""Step 7: the estimate of the tail pairwise dependence function (TPDF)."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, as_steps, check_lag, non_negative, probability
from tlets._support.display import brief
from tlets._support.errors import InputError
from tlets._support.fast import upper_quantiles
from tlets._support.settings import MIN_REACH
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import GPD, Marginal, frechet_quantile, two_sided_frechet_quantile

STRETCH = 8000  # large values at a time, whose neighbours then fit in the processor's cache


@brief("at_lag_1 tpdf two_sided")
@dataclass(frozen=True, eq=False)
class TPDF:
    """The estimated TPDF from lag 0: of the upper tail, and over the whole circle."""

    tpdf: FloatArray
    two_sided: FloatArray

    @property
    def at_lag_1(self) -> float:
        return float(self.tpdf[1])


def estimate_tpdf(
    record: Record, gpd: GPD, max_lag: int, radial_quantile: float, bias_correction: bool
) -> TPDF:
    """Move a record's anomalies to the Frechet scale, and estimate their TPDF at lags 0 to `max_lag`."""
    anomalies = record.steps(max(max_lag, MIN_REACH))
    p = Marginal(anomalies, gpd).cdf(anomalies)
    estimate = partial(
        tpdf, max_lag=max_lag, radial_quantile=radial_quantile, bias_correction=bias_correction
    )
    return TPDF(estimate(frechet_quantile(p)), estimate(two_sided_frechet_quantile(p), two_sided=True))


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
    check_lag(max_lag, "max_lag", steps)
    probability(radial_quantile, "radial_quantile")
    if not two_sided:
        non_negative(steps, "x")
    if bias_correction:
        mean = np.nanmean(abs(steps))
        steps = steps - np.clip(steps, -mean, mean)
    return np.array([1.0, *_at_every_lag(steps, max_lag, radial_quantile)])


def tpdf_at_lag(x: FloatArray, h: int, radial_quantile: float) -> float:
    """The estimator: twice the mean of x(t) x(t + h) / r^2, over the pairs whose norm r passes its quantile."""
    first, second = x[:-h], x[h:]
    r = np.sqrt(first * first + second * second)  # NaN unless the pair is complete
    if np.isnan(r).all():
        raise InputError(f"x has no pair of values {h} steps apart; check its time step, or lower max_lag")
    large = r > np.nanquantile(r, radial_quantile, method="lower")  # as for the interpolated quantile
    if not large.any():
        raise InputError(
            f"at lag {h} no pair in x lies above the radial threshold, because the largest are tied; "
            "use a longer series or a lower radial_quantile"
        )
    return 2 * float(np.mean(first[large] * second[large] / r[large] ** 2))


def _at_every_lag(x: FloatArray, max_lag: int, radial_quantile: float) -> Iterator[float]:
    """`tpdf_at_lag` at lags 1 to `max_lag`, several times as fast, because it forms only the large pairs."""
    there = ~np.isnan(x)
    for h, (r, products) in enumerate(_large_pairs(x, max_lag, radial_quantile), 1):
        count = int(np.count_nonzero(there[:-h] & there[h:]))
        top = count - int(radial_quantile * (count - 1))  # the threshold is the top-th largest norm
        if 0 < top <= len(r) and (large := r > np.partition(r, -top)[-top]).any():
            yield 2 * float(np.mean(products[large] / r[large] ** 2))
        else:
            yield tpdf_at_lag(x, h, radial_quantile)


def _large_pairs(x: FloatArray, max_lag: int, radial_quantile: float) -> list[FloatArray]:
    """For each lag, the norms and the products of all the pairs whose norm reaches a floor."""
    # A norm is at least its larger member, so the threshold is rarely below this quantile of the values.
    floor = upper_quantiles(abs(x), [max(1 - 1.2 * (1 - radial_quantile), 0)])[0]
    padded = np.pad(x, max_lag, constant_values=np.nan)  # so that a look past either end finds a gap
    # Two members below this cannot reach the floor; it is just above sqrt(2), for rounding.
    cut = floor / 1.4143
    large, small = np.flatnonzero(abs(padded) > cut), abs(padded) <= cut
    found: list[list[FloatArray]] = [[] for _ in range(max_lag)]
    # All lags are done for one stretch before the next, so that a long series is read from memory only once.
    for part in np.array_split(large, len(large) // STRETCH + 1):
        for h in range(1, max_lag + 1):
            # Each pair counts once: by its first member if that is large, and otherwise by its second.
            earlier = part - h
            starts = np.append(part, earlier[small.take(earlier)])
            first, second = padded.take(starts), padded[h:].take(starts)
            r = np.sqrt(first * first + second * second)
            kept = np.flatnonzero(r >= floor)
            found[h - 1].append(np.array([r.take(kept), (first * second).take(kept)]))
    return [np.concatenate(parts, axis=1) for parts in found]
