"""A made-up station, and slow, plain computations of what is printed about it.

The station reports in knots every three hours and has gaps, so a lost factor or a
bridged gap shows. Nothing here uses tlets, except to run the analysis under test and to
draw a family's ranks.
"""

import re
import tempfile
import zlib
from dataclasses import replace
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import studies
from scipy import optimize, signal, stats

import tlets

KNOT, HOURS = 1852 / 3600, 3
SEASON, YEARS, STEPS = ("10-01", "12-19"), range(2001, 2013), 640
LEVELS = (0.95, 0.98, 0.99, 0.995)
SETTINGS = {
    "seed": 3,
    "replicates": 12,
    "resamples": 24,
    "levels": LEVELS,
    "estimator": "paper",
}
FAMILIES = {
    "transformed_linear": "Transformed-linear",
    "gaussian": "Gaussian",
    "linear_real": "Linear on ℝ",
    "linear_positive": "Linear on ℝ⁺",
    "free_tail": "Free tail",
    "markov_logistic": "Markov chain",
    "max_arma": "Max-ARMA",
}
SCORED = ("run_mean", "run_rms", "sum3", "sum24")
BREAK = np.full(48, np.nan)  # between seasons: longer than any lag

# The station


def stamps():
    seasons = [
        pd.date_range(f"{year}-10-01", periods=STEPS, freq="3h", tz="UTC")
        for year in YEARS
    ]
    return seasons[0].append(seasons[1:]).rename("time")


def daily_cycle(times):
    return 3 * np.sin(2 * np.pi * times.hour.to_numpy() / 24)


@cache
def knots():
    """Persistent speeds with a daily cycle. 3% are missing, but no season's ends."""
    times = stamps()
    rng = np.random.default_rng(5)
    u, v = signal.lfilter([1], [1, -0.9], rng.normal(size=(2, len(times))))
    speeds = (
        3 * np.hypot(u, v) + 4 + daily_cycle(times) + rng.exponential(size=len(times))
    )
    place = np.arange(len(times)) % STEPS
    speeds[(rng.random(len(times)) < 0.03) & (place > 0) & (place < STEPS - 1)] = np.nan
    return pd.Series(speeds.round(6), times, name="wind_speed")


def read(series):
    """As a user would: through a file in knots."""
    with tempfile.TemporaryDirectory() as folder:
        series.dropna().to_csv(Path(folder) / "station.csv")
        return tlets.read(Path(folder) / "station.csv", unit="knots")


def analyse(series, season, **settings):
    with pytest.warns(tlets.DataWarning, match="3-hourly"):
        return tlets.analyse(read(series), season, **settings)


@cache
def analysis():
    return analyse(knots(), SEASON, **SETTINGS)


@cache
def study():
    """The library's study of the station."""
    found = studies.study_of(knots().dropna() * KNOT, SEASON, **SETTINGS)
    found.record.origin.unit = "m/s"
    found.record.origin.quantity = "wind speed"
    return found


def speeds():
    """In m/s, with a row for each season."""
    return knots().to_numpy().reshape(len(YEARS), STEPS) * KNOT


def less_cycle(seasons):
    days = seasons.reshape(-1, 24 // HOURS)
    return (days - np.nanmean(days, axis=0)).reshape(seasons.shape)


def joined(seasons):
    parted = np.concatenate([np.append(season, BREAK) for season in seasons])
    return parted[: -len(BREAK)]


def anomalies():
    return joined(less_cycle(speeds()))


def halves():
    """The anomalies of the odd years, and those of the even years."""
    return [joined(less_cycle(speeds())[first::2]) for first in (0, 1)]


def present(x):
    return x[~np.isnan(x)]


# The marginal law


def gpd_cost(parameters, excesses):
    scale, shape = parameters
    inside = 1 + shape * excesses / scale
    if scale <= 0 or inside.min() <= 0:
        return np.inf
    return len(excesses) * np.log(scale) + (1 + 1 / shape) * np.log(inside).sum()


class Law:
    """Ranks up to a quantile, and the most likely generalised Pareto law above it."""

    def __init__(self, x, quantile=0.975):
        self.values = np.sort(present(x))
        self.n, self.threshold = len(self.values), np.quantile(self.values, quantile)
        self.excesses = self.values[self.values > self.threshold] - self.threshold
        start, options = [self.excesses.mean(), 0.05], {"xatol": 1e-8, "fatol": 1e-10}
        found = optimize.minimize(
            gpd_cost, start, (self.excesses,), "Nelder-Mead", options=options
        )
        self.scale, self.shape = found.x
        self.tail = stats.genpareto(self.shape, self.threshold, self.scale)
        self.share = len(self.excesses) / (self.n + 1)

    def cdf(self, x):
        body = np.maximum(np.searchsorted(self.values, x, "right"), 0.5) / (self.n + 1)
        return np.where(
            x <= self.threshold,
            body,
            1 - np.maximum(self.share * self.tail.sf(x), 1e-12),
        )

    def quantile(self, p):
        rank = np.ceil(p * (self.n + 1) - 1e-6).astype(int)
        body = self.values[np.clip(rank, 1, self.n) - 1]
        tail = self.tail.isf(np.minimum((1 - p) / self.share, 1))
        return np.where(rank <= self.n - len(self.excesses), body, tail)


# Dependence


def tpdf(
    x, threshold_quantile=0.975, radial_quantile=0.975, max_lag=30, two_sided=False
):
    """From lag 0: twice the mean product of the largest pairs' unit coordinates."""
    p = Law(x, threshold_quantile).cdf(x)
    with np.errstate(divide="ignore"):
        if two_sided:
            z = np.sign(p - 0.5) * (-np.log(abs(2 * p - 1))) ** -0.5
        else:
            z = (-np.log(p)) ** -0.5
    z = np.sign(z) * np.maximum(abs(z) - np.nanmean(abs(z)), 0)
    sigma = [1.0]
    for h in range(1, max_lag + 1):
        radius = np.hypot(z[:-h], z[h:])
        large = radius > np.nanquantile(radius, radial_quantile)
        sigma.append(2 * np.mean(z[:-h][large] * z[h:][large] / radius[large] ** 2))
    return np.array(sigma)


def curve(phi=0.0, theta=0.0, max_lag=30, classical=False):
    """An ARMA's TPDF from lag 0, as a sum over weights; or its autocorrelation."""
    psi = signal.lfilter(
        np.append(1, theta), np.append(1, np.negative(phi)), signal.unit_impulse(500)
    )
    psi = psi if classical else np.maximum(psi, 0)
    return np.correlate(np.append(psi, np.zeros(max_lag)), psi, "valid") / (psi @ psi)


def fitted(target, model=curve, **start):
    """The parameters of least squares, searched from `start`."""
    start = start or {"phi": 0.8, "theta": -0.2}

    def misfit(point):
        return (
            model(**dict(zip(start, point, strict=True)), max_lag=len(target) - 1)
            - target
        )

    found = optimize.least_squares(
        misfit, list(start.values()), ftol=1e-13, xtol=1e-13, gtol=1e-13
    )
    return dict(zip(start, found.x, strict=True))


def classical_curve(phi, theta, max_lag):
    return curve(phi, theta, max_lag, classical=True)


def autocorrelation(x, max_lag=30):
    x = x - np.nanmean(x)
    return np.array(
        [np.nanmean(x[: len(x) - h] * x[h:]) for h in range(max_lag + 1)]
    ) / np.nanvar(x)


# Runs and sums


def runs(x, threshold):
    return np.array(
        [len(list(group)) for high, group in groupby((x > threshold).tolist()) if high]
    )


def statistics(x):
    """Each statistic of the tables, at each level."""
    lengths = [runs(x, threshold) for threshold in np.nanquantile(x, LEVELS)]
    return {
        "run_mean": np.array([np.mean(r) for r in lengths]),
        "run_sd": np.array(
            [np.std(r, ddof=1) if len(r) > 1 else np.nan for r in lengths]
        ),
        "run_rms": np.array([np.sqrt(np.mean(r**2)) for r in lengths]),
        **{
            f"sum{k}": np.nanquantile(pd.Series(x).rolling(k).sum(), LEVELS)
            for k in (3, 24)
        },
    }


# Replicates


def generator(purpose, number=0):
    """A seed's random numbers. If these change, so does every published result."""
    return np.random.default_rng(
        [SETTINGS["seed"], zlib.crc32(purpose.encode()), number]
    )


def replicates(model, purpose, like, ordered):
    """Series with the gaps of `like`, and `ordered` in the order `model` draws."""
    distinct = stats.expon.ppf(np.arange(1, len(like) + 1) / (len(like) + 1))
    untied = replace(model, sample=tlets.Sample(distinct, tlets.Settings()))
    there = ~np.isnan(like)
    for number in range(SETTINGS["replicates"]):
        series = np.full(len(like), np.nan)
        drawn = untied.simulate(len(like), generator(purpose, number))[there]
        series[there] = ordered[stats.rankdata(drawn, "ordinal").astype(int) - 1]
        yield series


@cache
def simulated_records(family):
    law = Law(anomalies())
    ordered = law.quantile(np.arange(1, law.n + 1) / (law.n + 1))
    model = studies.model(study(), family)
    return list(replicates(model, family, anomalies(), ordered))


@cache
def bands(family):
    """For each statistic, by level: the replicates' mean, 2.5% and 97.5% points."""
    draws = [statistics(series) for series in simulated_records(family)]
    tables = {name: np.array([draw[name] for draw in draws]) for name in draws[0]}
    return {
        name: np.array(
            [np.nanmean(table, axis=0), *np.nanpercentile(table, [2.5, 97.5], axis=0)]
        )
        for name, table in tables.items()
    }


@cache
def held_out_errors(family):
    folds = []
    for number, (seen, unseen) in enumerate([halves(), halves()[::-1]], 1):
        model, purpose = (
            tlets.fit_model(family, seen, estimator="paper"),
            f"{family}, fold {number}",
        )
        draws = [
            statistics(x)
            for x in replicates(model, purpose, unseen, np.sort(present(unseen)))
        ]
        observed = statistics(unseen)
        ratios = [
            np.mean([draw[name] for draw in draws], axis=0) / observed[name]
            for name in SCORED
        ]
        folds.append(abs(np.log(ratios)).mean(axis=1))
    return np.mean(folds, axis=0)


# Reading what is printed


def numbers(text):
    found = re.findall(r"(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?", text.replace("−", "-"))
    return [number.replace(",", "") for number in found]


def assert_shows(text, values, decimals=None):
    """The numbers in `text`, or in a list of cells, are `values` rounded.

    They have these `decimals`, or else two figures or more.
    """
    shown = numbers(text if isinstance(text, str) else " | ".join(text))
    assert len(shown) == len(values), (text, values)
    for number, value in zip(shown, values, strict=True):
        places = len(number.partition(".")[2])
        error = abs(float(number) - value)
        assert error <= 0.51 * 10.0**-places, (text, values)
        if decimals is None:
            assert error <= 0.05 * abs(value), (text, values)
        else:
            assert places == decimals, (text, values)


def column(rows, name):
    return [row[name] for row in rows]


def line(axis, label):
    return next(drawn for drawn in axis.lines if drawn.get_label() == label)


def shaded(area):
    """The lower and the upper edge of a filled band, from left to right."""
    corners = pd.DataFrame(area.get_paths()[0].vertices).groupby(0)[1]
    return np.array([corners.min(), corners.max()])


@cache
def card():
    return tlets.validate(read(knots()), SEASON, **SETTINGS)
