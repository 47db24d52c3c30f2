"""What the paper mentions but does not show: mean residual life, QQ points and chi."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    as_steps,
    check_lag,
    present,
    probability,
    vector,
)
from tlets._support.ranks import upper_quantiles
from tlets._support.settings import MIN_REACH
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import GPD

CHI_LAGS = (1, 3, 12)
CHI_LEVELS = (
    0.8,
    0.85,
    0.9,
    0.93,
    0.95,
    0.965,
    0.975,
    0.98,
    0.985,
    0.99,
    0.993,
    0.995,
    0.997,
    0.998,
    0.999,
)
MIN_EXCEEDANCES = 15  # values above a threshold, below which a point is mostly noise


def mean_residual_life(
    x: ArrayLike, thresholds: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """The mean excess over each threshold, and its standard error.

    Both are in the unit of `x`, and NaN where fewer than two values exceed the
    threshold. The standard error is that of independent values.
    """
    values = present(x, "x")
    given = present(thresholds, "thresholds")
    means = np.full(len(given), np.nan)
    errors = np.full(len(given), np.nan)
    for i, threshold in enumerate(given):
        excess = values[values > threshold] - threshold
        if len(excess) > 1:
            means[i] = excess.mean()
            errors[i] = excess.std(ddof=1) / math.sqrt(len(excess))
    return means, errors


def chi(
    x: ArrayLike, lags: ArrayLike = (1,), levels: ArrayLike = (0.95,)
) -> FloatArray:
    """P(X(t + h) > q | X(t) > q), over the complete pairs.

    The result has a row for each lag h, and a column for each level of q. An entry is
    NaN where no complete pair starts above q. Negate `x` for the lower tail.

    Parameters
    ----------
    x
        An array with NaN for a missing step, or a dated Series, in any unit.
    lags
        Whole numbers of steps.
    levels
        The quantile levels of q, between 0 and 1.
    """
    steps = as_steps(x, "x")
    distances = [check_lag(h, "lags", steps) for h in np.atleast_1d(lags).tolist()]
    checked = [
        probability(u, "levels") for u in vector(np.atleast_1d(levels), "levels")
    ]
    return exceedance_ratios(steps, distances, upper_quantiles(steps, checked))


def exceedance_ratios(
    steps: FloatArray, lags: Sequence[int], thresholds: FloatArray
) -> FloatArray:
    """`chi` at given thresholds, without the checks."""
    padded = np.concatenate([steps, np.full(max(lags), np.nan)])
    there = ~np.isnan(padded)
    ratios = np.empty((len(lags), len(thresholds)))
    for column, threshold in enumerate(thresholds):
        above = padded > threshold
        later = np.flatnonzero(above) + np.array(lags)[:, None]
        both_above = above.take(later).sum(axis=1)
        pairs = there.take(later).sum(axis=1)
        with np.errstate(invalid="ignore"):
            ratios[:, column] = both_above / pairs
    return ratios


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """Mean residual life, the tail's QQ points, and chi by lag in both tails."""

    thresholds: FloatArray = field(repr=False)
    mean_excess: FloatArray = field(repr=False)
    mean_excess_se: FloatArray = field(repr=False)
    tail_observed: FloatArray = field(repr=False)
    tail_fitted: FloatArray = field(repr=False)
    chi_lags: tuple[int, ...]
    chi_levels: FloatArray = field(repr=False)
    chi_upper: FloatArray = field(repr=False)
    chi_lower: FloatArray = field(repr=False)


def diagnose(record: Record, gpd: GPD) -> Diagnostics:
    values = record.anomalies
    steps = record.steps(MIN_REACH)
    highest = 1 - MIN_EXCEEDANCES / len(values)
    ends = upper_quantiles(values, [min(0.8, highest), highest])
    thresholds = np.linspace(min(ends[0], gpd.threshold), ends[1], 80)
    tail = np.sort(values[values > gpd.threshold])
    fitted = gpd.inverse_survival(np.arange(len(tail), 0, -1) / (len(tail) + 1))
    levels = np.array([u for u in CHI_LEVELS if u <= max(highest, CHI_LEVELS[0])])
    upper = chi(steps, CHI_LAGS, levels)
    lower = chi(-steps, CHI_LAGS, levels)
    mean, error = mean_residual_life(values, thresholds)
    return Diagnostics(
        thresholds, mean, error, tail, fitted, CHI_LAGS, levels, upper, lower
    )
