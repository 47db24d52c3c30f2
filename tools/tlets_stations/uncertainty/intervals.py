"""Intervals for the GPD and the paper's parameters, and rough ranges for the other estimates.

docs/intervals.md gives the method, and docs/evidence.md its measured coverage.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtrit

from tlets._support.arrays import FloatArray
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.least_squares import fit
from tlets.estimate.marginal import GPD
from tlets.estimate.runs_and_sums import tail_statistics
from tlets_stations.blocks import blocks_to_resample
from tlets_stations.interval import Interval
from tlets_stations.uncertainty.resampling import FEWEST, Resampling, bootstrap, is_too_slow, refitter
from tlets_stations.uncertainty.simulation import simulate_estimates

CONFIDENT, ROUGH, NO_INTERVAL = "95% interval", "rough range", "none"
FEWEST_EXCEEDANCES = 200  # about those of four hourly seasons, the shortest record of known coverage


@dataclass(frozen=True)
class Scale:
    """A scale on which an estimate's error is nearly normal, and the range of the parameter."""

    to: Callable[[Any], Any] = np.positive
    back: Callable[[Any], Any] = np.positive
    least: float = -np.inf
    most: float = np.inf


GPD_SCALES = {"gpd.threshold": Scale(), "gpd.scale": Scale(np.log, np.exp), "gpd.shape": Scale(least=-1)}
# The bias falls as the dependence rises, so a calibrated fit moves further than least squares on the same error does.
STRETCH = 1.7


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """`intervals` has the keys of `quantities`.

    Those in `confident` are 95% intervals, and the others are rough ranges. `simulated` counts the simulated
    records that were used.
    """

    resampling: Resampling
    intervals: dict[str, Interval]
    confident: tuple[str, ...] = ()
    simulated: int = 0

    def kind(self, key: str, i: int = 0) -> str:
        """What the limits of element `i` of an interval may be called."""
        if not np.isfinite(self.intervals[key].at(i)).all():
            return NO_INTERVAL
        return CONFIDENT if key in self.confident else ROUGH


def quantities(sample: Sample, estimates: list[Estimate]) -> dict[str, Any]:
    """Such as gpd.shape and free_tail.xi; tpdf, from lag 1; and run_mean and the like, at each level."""
    return {
        **_parameters(sample, estimates),
        "tpdf": sample.tpdf[1:],
        **tail_statistics(sample.steps, sample.settings.levels),
    }


def _parameters(sample: Sample, estimates: list[Estimate]) -> dict[str, float]:
    return {
        **{f"gpd.{name}": getattr(sample.marginal.gpd, name) for name in ("threshold", "scale", "shape")},
        **{f"{e.family}.{name}": value for e in estimates for name, value in e.parameters.items()},
    }


def measure_uncertainty(
    record: Record,
    gpd: GPD,
    fits: Mapping[str, Estimate],
    settings: Settings,
    threads: int = 1,
) -> Uncertainty:
    own = Sample(record.steps(settings.reach), settings, gpd)
    n_resampled, n_simulated = share_of_resamples(settings.n_resamples)
    is_calibrated = settings.estimator == "calibrated"
    refitted = [e for e in fits.values() if n_resampled and not is_too_slow(e, settings)]
    refitted = [e for e in refitted if e.family != PAPER_MODEL or not is_calibrated]
    refits = [refitter(own, estimate) for estimate in refitted]

    def measure(sample: Sample) -> dict[str, Any]:
        return quantities(sample, [refit(sample) for refit in refits])

    draws, resampling = bootstrap(record, settings, measure, n_resampled, threads)
    intervals = {
        key: rough_range(value, [draw[key] for draw in draws if key in draw])
        for key, value in quantities(own, list(fits.values())).items()
    }
    if resampling.used < FEWEST or PAPER_MODEL not in fits:
        return Uncertainty(resampling, intervals)
    corrected, simulated = _corrected(record, own, fits[PAPER_MODEL], draws, n_simulated, threads)
    # Coverage is known only for a record of about four seasons or more.
    confident = tuple(corrected) if gpd.n_exceedances >= FEWEST_EXCEEDANCES else ()
    return Uncertainty(resampling, intervals | corrected, confident, simulated)


def share_of_resamples(count: int) -> tuple[int, int]:
    """How many are drawn from the record, and how many are simulated. The first cost more: they refit all."""
    if count < FEWEST:
        return 0, 0
    return max(count // 4, FEWEST), max(count - count // 4, FEWEST)


def rough_range(estimate: Any, draws: list[Any]) -> Interval:
    """The central 95% of the resamples, stretched if need be to hold the estimate."""
    values = np.atleast_1d(np.asarray(estimate, dtype=float))
    limits = np.full((2, len(values)), np.nan)
    for i, column in enumerate(np.reshape(draws, (len(draws), len(values))).T):
        usable = column[np.isfinite(column)]
        if len(usable) >= FEWEST:
            # NumPy's default rule gives too short a range from a few dozen draws.
            limits[:, i] = np.quantile(usable, [0.025, 0.975], method="weibull")
    return Interval(values, np.minimum(limits[0], values), np.maximum(limits[1], values))


def corrected_interval(
    estimate: float, bias: float, standard_error: float, scale: Scale, freedom: float = np.inf
) -> Interval:
    """Student's limits about the estimate less its bias. The bias and the standard error are on `scale`."""
    limits = scale.back(scale.to(estimate) - bias + stdtrit(freedom, [0.025, 0.975]) * standard_error)
    lower, upper = np.clip(limits, scale.least, scale.most)
    return Interval(*np.array([[estimate], [min(lower, estimate)], [max(upper, estimate)]]))


def _corrected(
    record: Record, own: Sample, model: Estimate, draws: list[dict[str, Any]], count: int, threads: int
) -> tuple[dict[str, Interval], int]:
    """Intervals from records that `model` simulates, and the number of those that could be fitted."""

    def scaled(values: Mapping[str, Any]) -> FloatArray:
        return np.array([scale.to(values[key]) for key, scale in GPD_SCALES.items()])

    def measure(sample: Sample) -> FloatArray:
        return np.append(scaled(_parameters(sample, [])), sample.tpdf[1:])

    simulated = simulate_estimates(record, own, model, measure, count, threads)
    if simulated.used < FEWEST or not simulated.has_bias:
        return {}, 0
    # The model knows of storms that the record lacks, and the record of differences between its seasons.
    errors = np.maximum(
        simulated.standard_error[:3], np.std([scaled(draw) for draw in draws], axis=0, ddof=1)
    )
    # A record with few storms understates both its tail and the tail's error, which Student's t allows for.
    estimates, freedom = _parameters(own, []), max(len(blocks_to_resample(record)) - 1, 1)
    intervals = {
        key: corrected_interval(estimates[key], bias, error, scale, freedom)
        for (key, scale), bias, error in zip(GPD_SCALES.items(), simulated.bias[:3], errors, strict=True)
    }
    if own.settings.estimator == "calibrated" and max(own.settings.order) == 1:
        intervals |= calibrated_intervals(own, [simulated.rows[:, 3:], np.array([d["tpdf"] for d in draws])])
    return intervals, simulated.used


def calibrated_intervals(own: Sample, bootstraps: list[FloatArray]) -> dict[str, Interval]:
    """For phi and theta. Each of `bootstraps` has a row of TPDF estimates, from lag 1, for each of its resamples.

    A resample's error is added to the TPDF that was fitted, and the limits are the widest of the refits' percentiles.
    """
    found = own.calibrated(own.settings.order)
    estimates = list(found.model.parameters.values())
    limits = [estimates]
    for tpdfs in bootstraps:
        targets = found.target[1:] + STRETCH * (tpdfs - tpdfs.mean(axis=0))
        refits = [
            list(fit(np.append(1, target), found.model.order).model.parameters.values()) for target in targets
        ]
        limits += np.quantile(refits, [0.025, 0.975], axis=0, method="weibull").tolist()
    columns = np.array([estimates, np.min(limits, axis=0), np.max(limits, axis=0)]).T
    return {
        f"{PAPER_MODEL}.{name}": Interval(*column[:, None])
        for name, column in zip(found.model.parameters, columns, strict=True)
    }
