"""Step 7: the estimate of the tail pairwise dependence function (TPDF)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    as_steps,
    check_lag,
    non_negative,
    probability,
)
from tlets._support.errors import InputError
from tlets._support.ranks import upper_quantiles
from tlets._support.settings import MIN_REACH
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import (
    GPD,
    Marginal,
    frechet_quantile,
    two_sided_frechet_quantile,
)


@dataclass(frozen=True, eq=False)
class TPDF:
    """The estimate from lag 0, for the upper tail and for both tails together."""

    tpdf: FloatArray
    two_sided: FloatArray = field(repr=False)


def estimate_tpdf(
    record: Record,
    gpd: GPD,
    max_lag: int,
    radial_quantile: float,
    bias_correction: bool,
) -> TPDF:
    """Move a record's anomalies to the Frechet scale, and estimate their TPDF."""
    anomalies = record.steps(max(max_lag, MIN_REACH))
    p = Marginal(anomalies, gpd).cdf(anomalies)
    estimate = partial(
        tpdf,
        max_lag=max_lag,
        radial_quantile=radial_quantile,
        bias_correction=bias_correction,
    )
    return TPDF(
        estimate(frechet_quantile(p)),
        estimate(two_sided_frechet_quantile(p), two_sided=True),
    )


def tpdf(
    x: ArrayLike,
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
        A series on the Frechet(2) scale: an array with NaN for a missing step, or a
        dated Series.
    max_lag
        The last lag, in steps.
    radial_quantile
        At each lag, the complete pairs whose Euclidean norm exceeds this quantile enter
        the estimate.
    bias_correction
        First shrink every value toward 0 by the mean absolute value.
    two_sided
        Allow negative values, and measure dependence over the whole circle.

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
    sigma = [1.0]
    for first, second, n in _large_pairs(steps, max_lag, radial_quantile):
        sigma.append(tpdf_at_lag(first, second, n, radial_quantile))
    return np.array(sigma)


def tpdf_at_lag(
    first: FloatArray, second: FloatArray, n: int, radial_quantile: float
) -> float:
    """Twice the mean of x(t) x(t + h) / r^2, where the norm r passes its quantile.

    `first` and `second` are x(t) and x(t + h). Of the `n` pairs in all, those that are
    too small to pass may be left out.
    """
    r = np.sqrt(first**2 + second**2)
    top = _rank_from_top(n, radial_quantile)
    large = r > np.partition(r, -top)[-top]
    if not large.any():
        raise InputError(
            "at one lag no pair in x lies above the radial threshold, because the "
            "largest are tied; use a longer series or a lower radial_quantile"
        )
    return 2 * float(np.mean(first[large] * second[large] / r[large] ** 2))


def _rank_from_top(n: int, level: float) -> int:
    """Of `n` values, the rank from the top of the last not above their quantile."""
    return n - int(level * (n - 1))


def _large_pairs(
    x: FloatArray, max_lag: int, radial_quantile: float
) -> Iterator[tuple[FloatArray, FloatArray, int]]:
    """At each lag, the pairs that could pass, and the count of all complete pairs."""
    there = ~np.isnan(x)
    size = abs(x)
    floor = upper_quantiles(size, [max(1 - 1.2 * (1 - radial_quantile), 0)])[0]
    high = size >= floor
    not_small = size >= floor / 2
    for h in range(1, max_lag + 1):
        kept = there[:-h] & there[h:]
        n = int(np.count_nonzero(kept))
        if n == 0:
            raise InputError(
                f"x has no pair of values {h} steps apart; check its time step, "
                "or lower max_lag"
            )
        # A norm lies between its larger member and twice that. So if enough pairs have
        # a member at the floor, the threshold is at least the floor, and two members
        # below half of it cannot pass.
        n_high = np.count_nonzero(kept & (high[:-h] | high[h:]))
        if n_high >= _rank_from_top(n, radial_quantile):
            kept &= not_small[:-h] | not_small[h:]
        times = np.flatnonzero(kept)
        yield x[times], x[h:][times], n
