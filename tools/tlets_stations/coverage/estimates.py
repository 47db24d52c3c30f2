"""How often the intervals and the rough ranges cover, on simulated records whose truth is known."""

from dataclasses import dataclass, replace

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank
from tlets._support.replicates import stream
from tlets._support.settings import Settings
from tlets.estimate.anomalies import Record, dated_record
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.marginal import GPD
from tlets.estimate.origin import Origin
from tlets.theory.arma import ARMA
from tlets_stations.families import FAMILIES, simulate_ranks
from tlets_stations.interval import Interval
from tlets_stations.uncertainty.intervals import (
    CONFIDENT,
    ROUGH,
    Uncertainty,
    measure_uncertainty,
    quantities,
)
from tlets_stations.workers import share_out

PAPER = Estimate(PAPER_MODEL, {"phi": 0.93, "theta": -0.51}, "given")
FREE = Estimate("free_tail", {"xi": 0.05, "decay": 14, "build": 5, "gust": 0.7, "gust_memory": 0.4}, "given")
# The truth, and its number of seasons.
CASES = {
    "paper": (PAPER, 15),
    "paper_short": (PAPER, 4),
    "free_tail": (FREE, 15),
    "free_tail_short": (FREE, 4),
}
LAW = GPD(0, 0, 2.5, -0.1, 0, 0)  # of all values, so that the tail above any threshold is exactly a GPD
SEASON, HOURS, LONG = ("09-22", "12-22"), 2208, 1000  # LONG seasons stand for an endless record
CYCLE = 1 + np.sin(np.arange(HOURS) * np.pi / 12)
SHOWN = {"tpdf": {"1": 0, "6": 5, "24": 23}, "run_mean": {"0.95": 0, "0.99": 2, "0.999": 4}}


@dataclass(frozen=True)
class Covered:
    """The share of intervals that hold the `true` value, and that hold the estimate from an endless record.

    `mean` and `sd` are those of the records' estimates, and `width` is the median width. A missing interval
    counts as a miss. `kind` is what most records call their interval.
    """

    quantity: str
    true: float
    endless: float
    of_true: float
    of_endless: float
    mean: float
    sd: float
    width: float
    kind: str


@dataclass(frozen=True)
class Coverage:
    family: str
    seasons: int
    records: int
    resamples: int
    rows: list[Covered]


def measure_coverage(case: str, records: int, settings: Settings, threads: int = 1) -> Coverage:
    truth, seasons = CASES[case]
    settings = replace(settings, order=(1, 1))  # that of the truth
    # Ranks are taken over all the records together, so that each has its own share of storms.
    pool = true_seasons(truth, max(records * seasons, LONG), settings.seed, case)

    def one(number: int) -> Uncertainty | None:
        record = record_of(pool[number * seasons :][:seasons])
        try:
            # With one seed for all, the records would share the Monte Carlo error of their intervals.
            return _uncertainty(record, truth, replace(settings, seed=settings.seed + number))
        except InputError:
            return None

    results = [result for result in share_out(one, range(records), threads, "Records") if result]
    found = [_flat(result.intervals) for result in results]
    true, endless = _targets(truth, settings)
    rows = []
    for name in endless:
        estimates, lower, upper = np.array([intervals[name] for intervals in found]).T
        targets = true.get(name, np.nan), endless[name]
        of_true, of_endless = (
            float(np.mean((lower <= x) & (x <= upper))) if np.isfinite(x) else np.nan for x in targets
        )
        mean, sd = float(np.nanmean(estimates)), float(np.nanstd(estimates))
        width = float(np.nanmedian(upper - lower)) if np.isfinite(lower).any() else np.nan
        kind = CONFIDENT if np.mean([name in result.confident for result in results]) > 0.5 else ROUGH
        rows.append(Covered(name, *targets, of_true, of_endless, mean, sd, width, kind))
    return Coverage(truth.family, seasons, len(found), settings.n_resamples, rows)


def true_seasons(truth: Estimate, count: int, seed: int, purpose: str) -> FloatArray:
    """A row for each season, with the dependence of `truth` and the values of `LAW`."""
    n = count * HOURS
    ordered = LAW.inverse_survival(np.arange(n, 0, -1) / (n + 1))
    return by_rank(simulate_ranks(truth, n, stream(seed, purpose)), ordered).reshape(count, HOURS)


def record_of(seasons: FloatArray) -> Record:
    """Consecutive autumns that hold these values, with `CYCLE` added."""
    hours = [np.datetime64(f"{2001 + i}-{SEASON[0]}", "h") + np.arange(HOURS) for i in range(len(seasons))]
    stamps = np.concatenate(hours).astype("datetime64[s]")
    return dated_record(stamps, (seasons + CYCLE).ravel(), 1, Origin(), SEASON)


def _families(truth: Estimate) -> list[str]:
    return list(dict.fromkeys([PAPER_MODEL, truth.family]))


def _uncertainty(record: Record, truth: Estimate, settings: Settings) -> Uncertainty:
    sample = Sample(record.steps(settings.reach), settings)
    fits = {name: FAMILIES[name].estimate(sample) for name in _families(truth)}
    return measure_uncertainty(record, sample.marginal.gpd, fits, settings)


def _targets(truth: Estimate, settings: Settings) -> tuple[dict[str, float], dict[str, float]]:
    seasons = true_seasons(truth, LONG, settings.seed, "endless")
    sample = Sample(seasons.ravel() - seasons.mean(), settings)
    found = quantities(sample, [FAMILIES[name].estimate(sample) for name in _families(truth)])
    endless = {name: x[0] for name, x in _flat({key: Interval.of(x, []) for key, x in found.items()}).items()}
    start = float(LAW.inverse_survival(np.array(1 - settings.threshold_quantile)))
    true = {"gpd.shape": LAW.shape, "gpd.scale": LAW.scale + LAW.shape * start}
    true |= {"gpd.threshold": start - LAW.scale / (1 - LAW.shape)}
    true |= {f"{truth.family}.{name}": value for name, value in truth.parameters.items()}
    true |= {name: value for name, value in endless.items() if name.startswith("run_mean")}
    if truth is PAPER:
        true |= {f"tpdf.{lag}": ARMA(*truth.parameters.values()).tpdf(24)[int(lag)] for lag in SHOWN["tpdf"]}
    return true, endless


def _flat(intervals: dict[str, Interval]) -> dict[str, tuple[float, float, float]]:
    single = {name: interval.at() for name, interval in intervals.items() if "." in name}
    return single | {f"{key}.{name}": intervals[key].at(i) for key in SHOWN for name, i in SHOWN[key].items()}
