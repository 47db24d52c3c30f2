"""How each choice that the paper leaves open serves the two linear rivals.

    python evidence/linear_rivals.py FILE[:COLUMN] ...

A variant's error is the mean of |log(model / observed)| over the five levels and the
records, for the mean run length and for the quantiles of three-step sums, in autumn.
"Short" counts the records on which the mean of log(model / observed) is negative.
"""

import argparse
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution
from tabulate import tabulate

import tlets
from tlets._support.arrays import FloatArray
from tlets.estimate.anomalies import Record
from tlets.estimate.families import (
    PAPER_FAMILIES,
    PLAIN_RADIAL_QUANTILE,
    Family,
    Sample,
)
from tlets.estimate.least_squares import RADIUS, sum_of_squares
from tlets.estimate.marginal import two_sided_frechet_quantile
from tlets.estimate.runs_and_sums import tail_statistics
from tlets.estimate.simulate import simulate
from tlets.theory.closed_forms import arma11_acf

SEASON = "09-22:12-22"
SETTINGS = tlets.Settings(estimator="paper", replicates=20)
RADIAL_QUANTILES = (0.8, 0.9, 0.95, 0.975, 0.99, 0.995)
STATISTICS = ("run_mean", "sum3")
REAL = PAPER_FAMILIES["linear_real"]
POSITIVE = PAPER_FAMILIES["linear_positive"]

Parameters = dict[str, float]
Noise = Callable[[np.random.Generator, int], FloatArray]


def two_sided(sample: Sample, shrink: bool, radial_quantile: float) -> FloatArray:
    return tlets.tpdf(
        two_sided_frechet_quantile(sample.probabilities),
        radial_quantile=radial_quantile,
        bias_correction=shrink,
        two_sided=True,
    )


def real_with(shrink: bool, radial_quantile: float) -> Family:
    def fit(sample: Sample) -> Parameters:
        sigma = two_sided(sample, shrink, radial_quantile)
        return tlets.fit(sigma, curve="acf").model.parameters

    return replace(REAL, fit=fit)


def global_search(sigma: FloatArray, lowest: float) -> Parameters:
    """The same least squares by another search, which could find another minimum."""
    lags = np.arange(len(sigma))

    def cost(point: FloatArray) -> float:
        return sum_of_squares(arma11_acf(point[0], point[1], lags), sigma)

    found = differential_evolution(cost, [(lowest, RADIUS)] * 2, seed=1, tol=1e-8)
    return {"phi": found.x[0], "theta": found.x[1]}


def search_real(sample: Sample) -> Parameters:
    return global_search(two_sided(sample, False, PLAIN_RADIAL_QUANTILE), -RADIUS)


def search_positive(sample: Sample) -> Parameters:
    return global_search(sample.tpdf, 0)


def with_noise(family: Family, noise: Noise) -> Family:
    def draw(parameters: Parameters, n: int, rng: np.random.Generator) -> FloatArray:
        return tlets.ARMA.from_parameters(parameters).drive(partial(noise, rng), n)

    return replace(family, simulate=draw)


def student(rng: np.random.Generator, size: int) -> FloatArray:
    return rng.standard_t(2, size)


def folded_student(rng: np.random.Generator, size: int) -> FloatArray:
    return abs(student(rng, size))


def pareto(rng: np.random.Generator, size: int) -> FloatArray:
    return rng.pareto(2, size)


def mostly_positive(rng: np.random.Generator, size: int) -> FloatArray:
    signs = rng.choice([-1, 1], size, p=[0.25, 0.75])
    return signs * tlets.frechet_noise(size, rng)


def positive_with(**changes: float) -> Family:
    """The positive rival with a TPDF of its own, which the paper does not allow."""

    def fit(sample: Sample) -> tlets.Estimate:
        settings = replace(sample.settings, **changes)
        return POSITIVE.estimate(Sample(sample.steps, settings, sample.marginal.gpd))

    return replace(POSITIVE, fit=fit)


def variants() -> dict[str, Family]:
    found = {"ℝ, the default": REAL}
    for shrink, word in [(False, "plain"), (True, "shrunk")]:
        for quantile in RADIAL_QUANTILES:
            name = f"ℝ, {word}, radial quantile {quantile}"
            found[name] = real_with(shrink, quantile)
    return found | {
        "ℝ, global search": replace(REAL, fit=search_real),
        "ℝ, Student t(2) noise": with_noise(REAL, student),
        "ℝ, three shocks in four positive": with_noise(REAL, mostly_positive),
        "ℝ⁺, the default": POSITIVE,
        "ℝ⁺, global search": replace(POSITIVE, fit=search_positive),
        "ℝ⁺, Pareto(2) noise": with_noise(POSITIVE, pareto),
        "ℝ⁺, folded t(2) noise": with_noise(POSITIVE, folded_student),
        "ℝ⁺, no bias correction": positive_with(bias_correction=False),
        "ℝ⁺, radial quantile 0.9": positive_with(radial_quantile=0.9),
        "ℝ⁺, radial quantile 0.99": positive_with(radial_quantile=0.99),
        "Gaussian": PAPER_FAMILIES["gaussian"],
        "Transformed-linear": PAPER_FAMILIES["transformed_linear"],
    }


def log_ratios(record: Record, sample: Sample, family: Family) -> FloatArray:
    """log(model / observed), with a row for each statistic and a column per level."""
    levels = SETTINGS.levels
    observed = tail_statistics(sample.steps, levels)
    estimate = family.estimate(sample)
    simulated = simulate(
        record,
        sample.marginal.gpd,
        family,
        estimate,
        levels,
        SETTINGS.replicates,
        SETTINGS.seed,
    )
    means = [simulated.statistics[name].mean for name in STATISTICS]
    return np.log(np.divide(means, [observed[name] for name in STATISTICS]))


def autumns(argument: str) -> Record:
    path, column = argument, None
    if not Path(argument).exists() and ":" in argument:
        path, column = argument.rsplit(":", 1)
    return tlets.prepare(tlets.read(path, value_column=column), SEASON)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE[:COLUMN]")
    records = [autumns(argument) for argument in parser.parse_args().files]
    samples = [Sample(record.steps(SETTINGS.reach), SETTINGS) for record in records]
    rows = []
    for name, family in variants().items():
        pairs = zip(records, samples, strict=True)
        ratios = np.array([log_ratios(*pair, family) for pair in pairs])
        errors = abs(ratios).mean(axis=(0, 2))
        short = (ratios.mean(axis=2) < 0).sum(axis=0)
        rows.append([name, *errors, *short])
    header = ["Variant", "Error, runs", "Error, sums", "Short, runs", "Short, sums"]
    print(tabulate(rows, header, tablefmt="github", floatfmt=".3f"))


if __name__ == "__main__":
    main()
