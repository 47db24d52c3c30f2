"""Each stage twice, by the baseline and by tlets, and the test that they agree."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import baseline
import tlets
from simulated import record, write_isd
from tlets._support.replicates import stream
from tlets.estimate.families import PAPER_FAMILIES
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
    series, fitted = (
        baseline.anomalies(speeds),
        tlets.analyse(speeds, season, replicates=1),
    )
    marginal, few = tlets.fit_marginal(series), tlets.Settings(replicates=5)
    x = tlets.to_frechet(series, marginal)
    sigma, estimates = tlets.tpdf(x), [fitted.fit(name) for name in PAPER_FAMILIES]

    def plain_replicates(estimate):
        streams = [stream(few.seed, estimate.family, i) for i in range(few.replicates)]
        return baseline.simulate(
            estimate.family,
            estimate.parameters.values(),
            series,
            marginal.quantile,
            streams,
        )

    def our_replicates(estimate):
        model = PAPER_FAMILIES[estimate.family], estimate
        found = simulate(
            fitted.record, fitted.gpd, *model, few.levels, few.replicates, few.seed
        )
        return [found.statistics[name].mean for name in STATISTICS]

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
        Stage(
            "TPDF",
            lambda: baseline.tpdf(x),
            lambda: tlets.tpdf(x, 30)[1:],
            within(1e-12),
        ),
        Stage(
            "ARMA(1,1) fit",
            lambda: baseline.fit(sigma[1:]),
            lambda: list(tlets.fit(sigma).model.parameters.values()),
            within(1e-4),
        ),
        Stage(
            "5 replicates of four models",
            lambda: [plain_replicates(estimate).mean(axis=0) for estimate in estimates],
            lambda: [our_replicates(estimate) for estimate in estimates],
            within(1e-6),
        ),
        Stage(
            "Whole analysis",
            lambda: baseline.analyse(speeds, replicates),
            lambda: papers_analysis(speeds, season, replicates=replicates),
            _same_analysis,
        ),
    ]


def papers_analysis(speeds, season, **options):
    baselines_fits = {
        "estimator": "paper",
        "gaussian_fit": "acf",
        "linear_real_fit": "shrunk",
    }
    study = tlets.analyse(speeds, season, **baselines_fits, **options).paper
    # Each step runs on first use.
    steps = [study.observed, study.curve("ma1"), study.curve("ar1")]
    steps += [study.simulation(name) for name in PAPER_FAMILIES]
    return study


def _same_analysis(plain, ours):
    within(1e-3)(plain["gpd"], [ours.gpd.threshold, ours.gpd.scale, ours.gpd.shape])
    within(1e-9)(
        plain["observed"], [ours.observed.statistics[name] for name in STATISTICS]
    )
    for curve in (ours.curve("ma1"), ours.curve("ar1")):
        within(1e-3)(plain["fits"][curve.name].sum(), *curve.parameters.values())
    for family in PAPER_FAMILIES:
        estimate, simulation = ours.fit(family), ours.simulation(family)
        within(1e-3)(plain["fits"][family], list(estimate.parameters.values()))
        # The two draw different random numbers, so they differ by Monte Carlo error.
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
        lambda: pd.read_csv(
            path, usecols=["STATION", "DATE", "WND"], parse_dates=["DATE"]
        ),
        lambda: tlets.read(path),
        agree,
    )
