"""Simulated records whose truth is known, and how often the intervals of the parameters hold it."""

from dataclasses import dataclass, replace

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.ranks import by_rank
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record, dated_record
from tlets.estimate.families import (
    PAPER_MODEL,
    Estimate,
    Sample,
    fit_transformed_linear,
)
from tlets.estimate.intervals import measure_uncertainty
from tlets.estimate.marginal import GPD
from tlets.estimate.origin import Origin
from tlets_stations.families import simulate_ranks
from tlets_stations.interval import Interval

PAPER = Estimate(PAPER_MODEL, {"phi": 0.93, "theta": -0.51}, "given")
FREE = Estimate(
    "free_tail",
    {"xi": 0.05, "decay": 14, "build": 5, "gust": 0.7, "gust_memory": 0.4},
    "given",
)
# The truth, and its number of seasons.
CASES = {
    "paper": (PAPER, 15),
    "paper_short": (PAPER, 4),
    "free_tail": (FREE, 15),
    "free_tail_short": (FREE, 4),
}
LAW = GPD(
    0, 0, 2.5, -0.1, 0, 0
)  # for all values, so the tail above any threshold is exactly a GPD
SEASON, HOURS, LONG = (
    ("09-22", "12-22"),
    2208,
    3000,
)  # LONG seasons stand for an endless record
CYCLE = 1 + np.sin(np.arange(HOURS) * np.pi / 12)


@dataclass(frozen=True)
class Covered:
    """The coverage of one quantity: `of_true` is the share of intervals that hold the `true` value.

    A missing interval counts as a miss. `width` is the intervals' median width, and `mean` and `sd` describe the
    records' estimates.
    """

    quantity: str
    true: float
    of_true: float
    mean: float
    sd: float
    width: float


@dataclass(frozen=True)
class Coverage:
    family: str
    seasons: int
    records: int
    resamples: int
    rows: list[Covered]


def covered(
    truths: dict[str, float], found: list[dict[str, Interval]]
) -> list[Covered]:
    """The coverage of each true value. `found` has each record's intervals."""
    rows = []
    for name, true in truths.items():
        estimates, lower, upper = np.array(
            [one[name].at() if name in one else [np.nan] * 3 for one in found]
        ).T
        held = np.mean((lower <= true) & (true <= upper))
        figures = (
            held,
            np.nanmean(estimates),
            np.nanstd(estimates),
            np.nanmedian(upper - lower),
        )
        rows.append(Covered(name, true, *map(float, figures)))
    return rows


def true_seasons(truth: Estimate, count: int, seed: int, purpose: str) -> FloatArray:
    """A row for each season, with the dependence of `truth` and the values of `LAW`."""
    n = count * HOURS
    ordered = LAW.inverse_survival(np.arange(n, 0, -1) / (n + 1))
    return by_rank(simulate_ranks(truth, n, stream(seed, purpose)), ordered).reshape(
        count, HOURS
    )


def record_of(seasons: FloatArray) -> Record:
    """Consecutive autumns that hold these values, with `CYCLE` added."""
    hours = [
        np.datetime64(f"{2001 + i}-{SEASON[0]}", "h") + np.arange(HOURS)
        for i in range(len(seasons))
    ]
    stamps = np.concatenate(hours).astype("datetime64[s]")
    return dated_record(stamps, (seasons + CYCLE).ravel(), 1, Origin(), SEASON)


def parameter_intervals(record: Record, settings: Settings) -> dict[str, Interval]:
    settings = replace(settings, order=(1, 1), estimator="calibrated")
    sample = Sample(record.steps(settings.reach), settings)
    found = measure_uncertainty(
        record, sample.marginal.gpd, fit_transformed_linear(sample), settings
    )
    return {name: Interval(**vars(one)) for name, one in found.intervals.items()}


def true_parameters(truth: Estimate, settings: Settings) -> dict[str, float]:
    start = float(LAW.inverse_survival(np.array(1 - settings.threshold_quantile)))
    true = {
        "gpd.threshold": start - LAW.scale / (1 - LAW.shape),
        "gpd.scale": LAW.scale + LAW.shape * start,
    }
    true["gpd.shape"] = LAW.shape
    return true | {
        f"{PAPER_MODEL}.{name}": x
        for name, x in truth.parameters.items()
        if truth is PAPER
    }
