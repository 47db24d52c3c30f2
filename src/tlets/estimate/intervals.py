"""95% intervals for the GPD's parameters, and for the calibrated phi and theta.

docs/calibration.md gives the method, and docs/evidence.md its measured coverage.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray
from tlets._support.replicates import Mapper, serial_map
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.blocks import blocks_to_resample
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.least_squares import RADIUS, fit
from tlets.estimate.marginal import GPD
from tlets.estimate.resampling import MIN_RESAMPLES, Resampling, bootstrap
from tlets.estimate.simulated_errors import simulate_estimates

ENDS = [0.025, 0.975]
# About as many as four hourly seasons have, the shortest record of known coverage.
MIN_EXCEEDANCES = 200
# The bias falls as the dependence rises, so an error moves the calibrated fit further
# than it moves the least-squares refits. Their limits are stretched by this factor.
STRETCH = 1.7
# Where the GPD's three estimates lie in a row of estimates, and where the TPDF does.
TAIL = slice(0, 3)
LAGS = slice(3, None)


@dataclass(frozen=True, eq=False)
class Interval:
    """An estimate and its limits. Each is an array of one number, as it is saved."""

    estimate: FloatArray
    lower: FloatArray
    upper: FloatArray

    @classmethod
    def spanning(cls, estimate: float, limits: FloatArray) -> "Interval":
        """The shortest interval that holds the estimate and all of `limits`."""
        lower = min(estimate, *limits)
        upper = max(estimate, *limits)
        return cls(np.array([estimate]), np.array([lower]), np.array([upper]))

    def at(self) -> tuple[float, float, float]:
        """The estimate, the lower limit and the upper limit."""
        return self.estimate.item(), self.lower.item(), self.upper.item()


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The parameters' `intervals`, by keys such as gpd.shape.

    Those named in `confident` are 95% intervals. An analysis saved by an earlier
    release may hold others, which are not shown since their coverage is poor or
    unknown. `simulated` counts the simulated records that were used.
    """

    resampling: Resampling
    intervals: dict[str, Interval]
    confident: tuple[str, ...] = ()
    simulated: int = 0

    def limits(self, key: str, estimator: str) -> tuple[float, float]:
        """The 95% limits of `key`, or NaN if it has none."""
        is_biased = estimator == "paper" and key.startswith(PAPER_MODEL)
        if is_biased or key not in self.confident:
            return math.nan, math.nan
        _, lower, upper = self.intervals[key].at()
        return lower, upper


def measure_uncertainty(
    record: Record,
    gpd: GPD,
    model: Estimate,
    settings: Settings,
    mapper: Mapper = serial_map,
) -> Uncertainty:
    """The intervals, from resampled seasons and from records simulated by `model`."""
    count = settings.n_resamples
    if count < MIN_RESAMPLES or gpd.n_exceedances < MIN_EXCEEDANCES:
        return Uncertainty(Resampling("", 0, 0), {})
    own = Sample(record.steps(settings.reach), settings, gpd)
    wants_tpdf = settings.estimator == "calibrated" and max(settings.order) == 1

    def measure(sample: Sample) -> FloatArray:
        tail = sample.marginal.gpd
        estimates = np.array([tail.threshold, np.log(tail.scale), tail.shape])
        if wants_tpdf:
            return np.append(estimates, sample.tpdf[1:])
        return estimates

    n_resampled = max(count // 4, MIN_RESAMPLES)
    n_simulated = max(count - count // 4, MIN_RESAMPLES)
    rows, resampling = bootstrap(record, settings, measure, n_resampled, mapper)
    simulated = simulate_estimates(record, own, model, measure, n_simulated, mapper)
    are_enough = min(resampling.used, len(simulated.rows)) >= MIN_RESAMPLES
    if not are_enough or not np.isfinite(simulated.bias).all():
        return Uncertainty(resampling, {})

    # Take the larger error: simulation covers storms that the record lacks, and
    # resampling covers how its seasons differ.
    resampled = np.array(rows)
    errors = np.maximum(simulated.standard_error, resampled.std(axis=0, ddof=1))
    n_blocks = len(blocks_to_resample(record))
    intervals = gpd_intervals(gpd, simulated.bias[TAIL], errors[TAIL], n_blocks)
    if wants_tpdf:
        bootstraps = [simulated.rows[:, LAGS], resampled[:, LAGS]]
        intervals |= calibrated_intervals(own, bootstraps)
    return Uncertainty(resampling, intervals, tuple(intervals), len(simulated.rows))


def gpd_intervals(
    gpd: GPD,
    bias: FloatArray,
    errors: FloatArray,
    n_blocks: int,
) -> dict[str, Interval]:
    """The GPD's intervals.

    `bias` and the standard `errors` are of the threshold, the log scale and the shape.
    """
    # A record with few storms understates both its tail and the tail's error, which
    # Student's t allows for.
    quantiles = stdtrit(max(n_blocks - 1, 1), ENDS)
    threshold, log_scale, shape = np.outer(errors, quantiles) - bias[:, None]
    return {
        "gpd.threshold": Interval.spanning(gpd.threshold, gpd.threshold + threshold),
        "gpd.scale": Interval.spanning(gpd.scale, gpd.scale * np.exp(log_scale)),
        "gpd.shape": Interval.spanning(gpd.shape, np.maximum(gpd.shape + shape, -1)),
    }


def calibrated_intervals(
    own: Sample,
    bootstraps: list[FloatArray],
) -> dict[str, Interval]:
    """Intervals for phi and theta.

    Each of `bootstraps` has a row of TPDF estimates, from lag 1, for each resample.
    A resample's error is added to the TPDF that was fitted, and the limits span the
    percentiles of the refits.
    """
    found = own.calibrated(own.settings.order)
    percentiles = []
    for tpdfs in bootstraps:
        refits = []
        for target in found.target[1:] + tpdfs - tpdfs.mean(axis=0):
            refit = fit(np.append(1, target), found.model.order).model
            refits.append(refit.ar + refit.ma)
        # NumPy's default rule gives too short a range from a few dozen draws.
        percentiles.append(np.quantile(refits, ENDS, axis=0, method="weibull"))
    ends = np.vstack(percentiles)

    intervals = {}
    for column, (name, estimate) in enumerate(found.model.parameters.items()):
        stretched = estimate + STRETCH * (ends[:, column] - estimate)
        limits = np.clip(stretched, -RADIUS, RADIUS)
        intervals[f"{PAPER_MODEL}.{name}"] = Interval.spanning(estimate, limits)
    return intervals
