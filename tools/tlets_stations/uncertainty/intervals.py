"""95% intervals for the GPD's parameters, and for the calibrated phi and theta.

docs/calibration.md gives the method, and docs/evidence.md its measured coverage.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.least_squares import RADIUS, fit
from tlets.estimate.marginal import GPD
from tlets_stations.blocks import blocks_to_resample
from tlets_stations.interval import Interval
from tlets_stations.uncertainty.resampling import MIN_RESAMPLES, Resampling, bootstrap
from tlets_stations.uncertainty.simulation import simulate_estimates

MIN_EXCEEDANCES = 200  # about as many as four hourly seasons have, the shortest record of known coverage
# The bias falls as the dependence rises, so an error moves the calibrated fit further than it moves the least-squares
# refits. Their limits are stretched by this factor.
STRETCH = 1.7


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The parameters' `intervals`, by keys such as gpd.shape. Those named in `confident` are 95% intervals.

    An analysis saved by an earlier release may hold others, which are not shown since their coverage is poor or
    unknown. `simulated` counts the simulated records that were used.
    """

    resampling: Resampling
    intervals: dict[str, Interval]
    confident: tuple[str, ...] = ()
    simulated: int = 0

    def limits(self, key: str, estimator: str) -> tuple[float, float]:
        """The 95% limits of `key`, or NaN if it has none. The paper's fit gets none, because it is biased."""
        if key not in self.confident or (estimator == "paper" and key.startswith(PAPER_MODEL)):
            return np.nan, np.nan
        return self.intervals[key].at()[1:]


def measure_uncertainty(
    record: Record, gpd: GPD, model: Estimate, settings: Settings, threads: int = 1
) -> Uncertainty:
    """The parameters' intervals, from resampled seasons and from records simulated by the fitted `model`."""
    own = Sample(record.steps(settings.reach), settings, gpd)
    wants_tpdf = settings.estimator == "calibrated" and max(settings.order) == 1

    def measure(sample: Sample) -> FloatArray:
        tail = sample.marginal.gpd
        return np.append(
            [tail.threshold, np.log(tail.scale), tail.shape], sample.tpdf[1:] if wants_tpdf else []
        )

    count = settings.n_resamples
    if count < MIN_RESAMPLES or gpd.n_exceedances < MIN_EXCEEDANCES:
        return Uncertainty(Resampling("", 0, 0), {})
    resampled, resampling = bootstrap(record, settings, measure, max(count // 4, MIN_RESAMPLES), threads)
    simulated = simulate_estimates(
        record, own, model, measure, max(count - count // 4, MIN_RESAMPLES), threads
    )
    if min(resampling.used, len(simulated.rows)) < MIN_RESAMPLES or not np.isfinite(simulated.bias).all():
        return Uncertainty(resampling, {})
    # Take the larger error: simulation covers storms that the record lacks, and resampling how its seasons differ.
    errors = np.maximum(simulated.standard_error, np.std(resampled, axis=0, ddof=1))[:3]
    intervals = gpd_intervals(gpd, simulated.bias[:3], errors, len(blocks_to_resample(record)))
    if wants_tpdf:
        intervals |= calibrated_intervals(own, [simulated.rows[:, 3:], np.array(resampled)[:, 3:]])
    return Uncertainty(resampling, intervals, tuple(intervals), len(simulated.rows))


def gpd_intervals(gpd: GPD, bias: FloatArray, errors: FloatArray, blocks: int) -> dict[str, Interval]:
    """The GPD's intervals, from the `bias` and standard `errors` of the threshold, the log scale and the shape."""
    # A record with few storms understates both its tail and the tail's error, which Student's t allows for.
    threshold, log_scale, shape = (
        np.outer(errors, stdtrit(max(blocks - 1, 1), [0.025, 0.975])) - bias[:, None]
    )
    return {
        "gpd.threshold": _holding(gpd.threshold, gpd.threshold + threshold),
        "gpd.scale": _holding(gpd.scale, gpd.scale * np.exp(log_scale)),
        "gpd.shape": _holding(gpd.shape, np.maximum(gpd.shape + shape, -1)),
    }


def calibrated_intervals(own: Sample, bootstraps: list[FloatArray]) -> dict[str, Interval]:
    """Intervals for phi and theta. Each of `bootstraps` has a row of TPDF estimates, from lag 1, per resample.

    Each resample's error is added to the TPDF that was fitted, and the limits span the percentiles of the refits.
    """
    found, percentiles = own.calibrated(own.settings.order), []
    for tpdfs in bootstraps:
        targets = found.target[1:] + tpdfs - tpdfs.mean(axis=0)
        refits = [fit(np.append(1, target), found.model.order).model for target in targets]
        # NumPy's default rule gives too short a range from a few dozen draws.
        percentiles += list(np.quantile([m.ar + m.ma for m in refits], [0.025, 0.975], 0, method="weibull"))
    intervals = {}
    for (name, estimate), ends in zip(found.model.parameters.items(), np.transpose(percentiles), strict=True):
        limits = np.clip(estimate + STRETCH * (ends - estimate), -RADIUS, RADIUS)
        intervals[f"{PAPER_MODEL}.{name}"] = _holding(estimate, limits)
    return intervals


def _holding(estimate: float, limits: FloatArray) -> Interval:
    return Interval(*np.array([[estimate], [min(estimate, *limits)], [max(estimate, *limits)]]))
