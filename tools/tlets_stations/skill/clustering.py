"""The extremal index, whose reciprocal is the mean number of extremes in a cluster: a record's, and each model's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from tlets._support.arrays import FloatArray, as_steps, threshold_for, whole
from tlets._support.errors import InputError
from tlets._support.ranks import upper_quantiles
from tlets._support.replicates import Band, replicate
from tlets._support.settings import MIN_REACH, Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import Estimate
from tlets.estimate.simulate import on_grid
from tlets_stations.families import family_of

LEVELS = (0.9, 0.925, 0.95, 0.965, 0.975, 0.98, 0.99, 0.995)
SIMULATED_STEPS = 400_000  # for each family, in whole records
MOST_RECORDS = 50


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
    high = steps > threshold_for(x, threshold)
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
    # The estimate t maximises the log-likelihood n0 log(1 - t) + 2 n1 log t - t total.
    middle = n0 + 2 * n1 + total
    t = min((middle - math.sqrt(max(middle**2 - 8 * n1 * total, 0))) / (2 * total), 1.0)
    if t > 1 - 1e-9:
        return ExtremalIndex(1.0, math.nan)
    return ExtremalIndex(float(t), float(n0 / (1 - t) ** 2 + 2 * n1 / t**2) ** -0.5)


@dataclass(frozen=True, eq=False)
class Clustering:
    """K-gaps estimates at each level.

    `observed` and `standard_errors` have a row for each of `ks`. The families' `simulated` estimates use `k`, and
    their `limits` are for an infinite threshold.
    """

    levels: tuple[float, ...]
    ks: tuple[int, ...]
    k: int
    observed: FloatArray = field(repr=False)
    standard_errors: FloatArray = field(repr=False)
    simulated: dict[str, FloatArray]
    limits: dict[str, float]


def measure_clustering(record: Record, fits: Mapping[str, Estimate], settings: Settings) -> Clustering:
    ks, k = ((1, 3, 12), 3) if record.step_hours < 24 else ((1, 2, 4), 1)
    ordered, steps = np.sort(record.anomalies), record.steps(MIN_REACH)
    thresholds = upper_quantiles(ordered, LEVELS)
    count = min(math.ceil(SIMULATED_STEPS / len(steps)), MOST_RECORDS)

    def by_level(series: FloatArray, k: int) -> FloatArray:
        return np.array(
            [extremal_index(series, u, k) if u < ordered[-1] else (math.nan,) * 2 for u in thresholds]
        )

    def simulated(estimate: Estimate) -> FloatArray:
        draw = on_grid(family_of(estimate), estimate, record.positions(MIN_REACH), ordered)
        return Band.of(
            replicate(lambda rng: by_level(draw(rng), k)[:, 0], count, settings.seed, estimate.family)
        ).mean

    observed = np.array([by_level(steps, one) for one in ks])
    models = {family: simulated(estimate) for family, estimate in fits.items()}
    limits = {family: limit(estimate) for family, estimate in fits.items()}
    return Clustering(LEVELS, ks, k, observed[..., 0], observed[..., 1], models, limits)


def limit(estimate: Estimate) -> float:
    """A model's extremal index, or NaN if it has no closed form."""
    closed_form = family_of(estimate).extremal_index
    return closed_form(estimate.parameters) if closed_form else math.nan
