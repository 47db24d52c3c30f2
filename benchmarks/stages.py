"""Each stage twice, by the baseline and by tlets, and the test that they give the same numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import baseline
import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from simulated import record, write_isd

import tlets
from tlets._support.replicates import stream
from tlets.estimate.least_squares import _remembered_search
from tlets.estimate.simulate import simulate

STATISTICS = ("run_mean", "run_sd", "sum3")


@dataclass
class Stage:
    name: str
    plain: Callable
    ours: Callable
    agree: Callable  # of the two results; raises AssertionError if they differ


def within(tolerance):
    return lambda plain, ours: assert_allclose(ours, plain, rtol=0, atol=tolerance)


def method_stages(n, replicates, seed=1):
    speeds, season = record(n, seed)
    series, fitted = baseline.anomalies(speeds), tlets.analyse(speeds, season, replicates=1)
    marginal, few = tlets.fit_marginal(series), tlets.Settings(replicates=5)
    x = tlets.to_frechet(series, marginal)
    sigma = tlets.tpdf(x)

    def plain_replicates(estimate):
        streams = [stream(few.seed, estimate.family, i) for i in range(few.replicates)]
        return baseline.simulate(
            estimate.family, estimate.parameters.values(), series, marginal.quantile, streams
        )

    def our_replicates(estimate):
        bands = simulate(fitted.record, fitted.gpd, estimate, few.levels, few.replicates, few.seed).statistics
        return [bands[name].mean for name in STATISTICS]

    return [
        Stage(
            "Anomalies",
            lambda: baseline.anomalies(speeds),
            lambda: tlets.prepare(speeds, season).steps(48),
            within(1e-9),
        ),
        Stage(
            "Marginal",
            lambda: baseline.marginal(series)[1],
            lambda: tlets.fit_marginal(series).cdf(series),
            within(1e-5),
        ),
        Stage("TPDF", lambda: baseline.tpdf(x), lambda: tlets.tpdf(x, 30)[1:], within(1e-12)),
        Stage(
            "ARMA(1,1) fit",
            lambda: baseline.fit(sigma[1:]),
            lambda: list(anew(tlets.fit, sigma).model.parameters.values()),
            within(1e-4),
        ),
        Stage(
            "5 replicates of four models",
            lambda: [plain_replicates(estimate).mean(axis=0) for estimate in fitted.estimates],
            lambda: [our_replicates(estimate) for estimate in fitted.estimates],
            within(1e-6),
        ),
        Stage(
            "Whole analysis",
            lambda: baseline.analyse(speeds, replicates),
            lambda: papers_analysis(speeds, season, replicates=replicates),
            _same_analysis,
        ),
    ]


def anew(function, *arguments, **options):
    """tlets remembers its last few fits, which would make a repeat look fast."""
    _remembered_search.cache_clear()
    return function(*arguments, **options)


def papers_analysis(speeds, season, **options):
    result = anew(tlets.analyse, speeds, season, **options)
    result.simulations  # noqa: B018  # they run on first use
    return result


def _same_analysis(plain, ours):
    within(1e-3)(plain["gpd"], [ours.gpd.threshold, ours.gpd.scale, ours.gpd.shape])
    within(1e-9)(plain["observed"], [ours.observed.statistics[name] for name in STATISTICS])
    for curve in ours.curves[:2]:
        within(1e-3)(plain["fits"][curve.name].sum(), *curve.parameters.values())
    for estimate, simulation in zip(ours.estimates, ours.simulations, strict=True):
        family = estimate.family
        within(1e-3)(plain["fits"][family], list(estimate.parameters.values()))
        # The two draw different random numbers here, so their means differ by Monte Carlo error.
        draws = plain["simulated"][family]
        error = draws.std(axis=0, ddof=1) * np.sqrt(2 / len(draws))
        means = np.array([simulation.statistics[name].mean for name in STATISTICS])
        within(5)(0, (means - draws.mean(axis=0)) / error)


def reading_stage(path, rows):
    speeds = write_isd(path, rows)

    def agree(plain, ours):
        within(1e-9)(plain["WND"].str[8:12].astype(int) / 10, ours)
        within(1e-9)(speeds, ours)

    return Stage(
        "Reading an ISD CSV",
        lambda: pd.read_csv(path, usecols=["STATION", "DATE", "WND"], parse_dates=["DATE"]),
        lambda: tlets.read(path),
        agree,
    )
