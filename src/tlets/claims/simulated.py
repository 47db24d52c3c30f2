"""Claims that need simulation, but no data.

They are the limits in the far tail, the supplement's study of the estimator's bias, the recovery of parameters, and
what follows from the published parameters alone: two columns of Table 2, and Figure 2's models.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray
from tlets._support.replicates import Band, replicate
from tlets.claims import BORDERLINE, REMARK, Checked, Claim, at_most, equal, in_band
from tlets.estimate.diagnostics import chi
from tlets.estimate.families import PAPER_FAMILIES, Estimate, title
from tlets.estimate.least_squares import fit
from tlets.estimate.marginal import to_frechet
from tlets.estimate.runs_and_sums import tail_statistics
from tlets.estimate.tpdf import tpdf
from tlets.theory.arma import ARMA

MODELS = {
    "MA(2) with θ = (0.8, -0.9)": ARMA(ma=[0.8, -0.9]),
    "ARMA(0.7, -0.3)": ARMA(0.7, -0.3),
    "ARMA(-0.5, 0.8)": ARMA(-0.5, 0.8),
    "noncausal AR(1) with φ = -2": ARMA(-2),
}
# The tolerances allow for sampling error and for the distance of these levels from the limit. At the level
# 100, the other noise terms still add about 2, which lifts a tail ratio by some 4%.
LEVEL, QUANTILE = 100.0, 0.9995
RATIO_TOLERANCE, TOLERANCE = 0.15, 0.05
LENGTH = 1_000_000

BIAS_PHIS = (0.0, 0.3, 0.6, 0.9)
BIAS_LENGTH = 50_000
TRUTH = ARMA(0.93, -0.51)
LENGTHS = (2_000, 6_000, 20_000, 60_000, 200_000)

SHARE = 0.99
STATISTICS = {"run_mean": "Mean run", "run_sd": "SD of runs"}


def check_limits(seed: int, series: int = 12) -> Checked:
    claims = []
    for name, model in MODELS.items():

        def measure(rng: np.random.Generator, model: ARMA = model) -> FloatArray:
            x = model.simulate_preimage(LENGTH, rng)
            ratio = np.mean(x > LEVEL) / -np.expm1(-(LEVEL**-2))
            sigma = tpdf(to_frechet(x), 3, radial_quantile=QUANTILE)[1:]
            return np.concatenate([[ratio], sigma, chi(x, [1, 2, 3], QUANTILE)[:, 0]])

        ratio, sigma, chances = np.split(
            np.mean(replicate(measure, series, seed, name), axis=0), [1, 4]
        )
        limit = model.tail_ratio()
        claims += [
            equal(
                "3.3-3.7",
                f"Simulated tail ratio of {name}",
                ratio,
                limit,
                RATIO_TOLERANCE * limit,
            ),
            equal(
                "3.3-3.7",
                f"Simulated TPDF of {name}, lags 1-3",
                sigma,
                model.tpdf(3)[1:],
                TOLERANCE,
            ),
            equal(
                "ours",
                f"Simulated χ of {name}, lags 1-3",
                chances,
                model.chi(3)[1:],
                TOLERANCE,
            ),
        ]
    return Checked(claims)


@dataclass(frozen=True)
class Bias(Checked):
    """The true TPDF of an AR(1) for each phi, and its estimates with and without subtracting the mean."""

    phis: tuple[float, ...]
    n: int
    truth: list[FloatArray]
    corrected: list[Band]
    uncorrected: list[Band]


@dataclass(frozen=True)
class Recovery(Checked):
    """The fitted phi and theta at each length of record."""

    truth: dict[str, float]
    lengths: tuple[int, ...]
    estimates: dict[str, Band]


def estimated_tpdfs(
    model: ARMA, n: int, series: int, seed: int, corrected: bool = True
) -> list[FloatArray]:
    """Estimates at lags 0 to 30 from simulated records, each moved to Frechet(2) margins by rank."""

    def estimate(rng: np.random.Generator) -> FloatArray:
        return tpdf(
            to_frechet(model.simulate_preimage(n, rng)), bias_correction=corrected
        )

    return replicate(estimate, series, seed, f"{model} {n}")


def check_bias(seed: int, series: int = 40) -> Bias:
    truth = [ARMA(phi).tpdf(30) for phi in BIAS_PHIS]
    corrected, uncorrected = (
        [
            Band.of(estimated_tpdfs(ARMA(phi), BIAS_LENGTH, series, seed, choice))
            for phi in BIAS_PHIS
        ]
        for choice in (True, False)
    )
    claims = [
        at_most(
            "Supplement",
            f"Subtracting the mean at least halves the mean absolute bias, AR(1) with φ = {phi}",
            abs(after.mean - true)[1:].mean(),
            abs(before.mean - true)[1:].mean() / 2,
        )
        for phi, true, after, before in zip(
            BIAS_PHIS, truth, corrected, uncorrected, strict=True
        )
    ]
    return Bias(claims, BIAS_PHIS, BIAS_LENGTH, truth, corrected, uncorrected)


def check_recovery(seed: int, series: int = 40) -> Recovery:
    fits = [
        [
            fit(sigma).model.parameters
            for sigma in estimated_tpdfs(TRUTH, n, series, seed)
        ]
        for n in LENGTHS
    ]
    claims, estimates = [], {}
    for name, true in TRUTH.parameters.items():
        values = np.array([[one[name] for one in row] for row in fits])
        error = np.sqrt(np.mean((values - true) ** 2, axis=1))
        estimates[name] = Band.of(values.T)
        statement = f"Each longer record lowers the RMS error of {name}: the worst ratio of errors"
        claims.append(at_most("ours", statement, np.max(error[1:] / error[:-1]), 1))
        claims.append(
            equal(
                "ours",
                f"Mean fitted {name} from {LENGTHS[-1]:,} values",
                values[-1].mean(),
                true,
                0.02,
            )
        )
    return Recovery(claims, TRUTH.parameters, LENGTHS, estimates)


@dataclass(frozen=True)
class FromPublished(Checked):
    """Results from the published parameters: each family's run statistics, and each model's TPDF and estimates."""

    runs: dict[str, dict[str, Band]]
    curves: dict[str, FloatArray]
    estimates: dict[str, Band]


def check_published(
    published: dict[str, Any], seed: int, series: int = 400
) -> FromPublished:
    fits, n, levels = published["fits"], published["text"]["n"], published["levels"]
    families = {
        "transformed_linear": fits["arma11"],
        "linear_positive": fits["ar1"] | {"theta": 0},
    }
    draws = {
        family: _simulated_runs(
            Estimate(family, values, "published"), n, levels, series, seed
        )
        for family, values in families.items()
    }
    runs = {
        family: {name: Band.of(x, SHARE) for name, x in found.items()}
        for family, found in draws.items()
    }
    claims, count = [], len(families) * len(STATISTICS) * len(levels)
    for family, name, i in product(families, STATISTICS, range(len(levels))):
        statement, value = (
            f"{STATISTICS[name]} above {levels[i]}, {title(family)}",
            published[name][family][i],
        )
        claim = in_band("Table 2", statement, runs[family][name], i, value)
        claims.append(_with_nuance(claim, draws[family][name][:, i], count))
    rounded = Estimate(
        "linear_positive", {"phi": 0.91, "theta": 0}, "a value that is printed as 0.9"
    )
    band = Band.of(_simulated_runs(rounded, n, levels, series, seed)["run_mean"], SHARE)
    statement = f"Mean run above {levels[1]}, {title(rounded.family)}, if the printed φ = 0.9 was 0.91"
    # This φ was chosen after the fact, to fit, so its agreement is no evidence.
    claims.append(
        replace(
            in_band(
                "ours", statement, band, 1, published["run_mean"][rounded.family][1]
            ),
            nuance=REMARK,
        )
    )
    models = {
        name: ARMA(one.get("phi", ()), one.get("theta", ()))
        for name, one in fits.items()
    }
    estimates = {
        name: Band.of(estimated_tpdfs(model, n, series // 2, seed), SHARE)
        for name, model in models.items()
    }
    statement = (
        "The data's estimated TPDF at lag 1 could come from the published ARMA(1,1)"
    )
    claims.append(
        in_band(
            "Figure 2",
            statement,
            estimates["arma11"],
            1,
            published["text"]["tpdf_lag1"],
        )
    )
    return FromPublished(
        claims,
        runs,
        {name: model.tpdf(30) for name, model in models.items()},
        estimates,
    )


def _with_nuance(claim: Claim, draws: FloatArray, count: int) -> Claim:
    """Mark a claim borderline if its published value is unusual alone, but not as the most extreme of `count`.

    The band's edge rests on the few most extreme series, and moves with the seed. A z-score of the logs hardly does.
    """
    logs = np.log(draws[draws > 0])
    distance = abs(np.log(claim.expected) - logs.mean()) / logs.std()
    alone, among_all = (-ndtri((1 - SHARE) / 2 / k) for k in (1, count))
    is_clear = distance <= alone if claim.holds else distance > among_all
    return claim if is_clear else replace(claim, nuance=BORDERLINE)


def _simulated_runs(
    estimate: Estimate, n: int, levels: list[float], series: int, seed: int
) -> dict[str, FloatArray]:
    def measure(rng: np.random.Generator) -> dict[str, FloatArray]:
        x = PAPER_FAMILIES[estimate.family].draw(estimate, n, rng)
        return tail_statistics(x, levels, widths=())  # runs need only ranks

    draws = replicate(measure, series, seed, estimate.family)
    return {name: np.array([draw[name] for draw in draws]) for name in STATISTICS}
