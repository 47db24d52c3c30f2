"""Claims that need simulation, but no data.

They are the limits in the far tail, the supplement's study of the estimator's bias, the
recovery of parameters, and what follows from the published parameters alone: two
columns of Table 2, and Figure 2's models.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray
from tlets._support.replicates import Band, replicate
from tlets.claims import BORDERLINE, REMARK, Checked, Claim, at_most, equal, in_band
from tlets.claims.published import Published, columns_by_statistic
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
# The tolerances allow for sampling error, and for the distance of these levels from
# the limit. At the level 100, the other noise terms still add about 2, which lifts a
# tail ratio by some 4%.
LEVEL = 100.0
QUANTILE = 0.9995
RATIO_TOLERANCE = 0.15
TOLERANCE = 0.05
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

        means = np.mean(replicate(measure, series, seed, name), axis=0)
        ratio, sigma, chances = np.split(means, [1, 4])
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
    """The true TPDF of an AR(1) for each phi, and its two estimates."""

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
    """Estimates at lags 0 to 30, from series moved to Frechet(2) margins by rank."""

    def estimate(rng: np.random.Generator) -> FloatArray:
        x = to_frechet(model.simulate_preimage(n, rng))
        return tpdf(x, bias_correction=corrected)

    return replicate(estimate, series, seed, f"{model} {n}")


def check_bias(seed: int, series: int = 40) -> Bias:
    claims = []
    truth = []
    corrected = []
    uncorrected = []
    for phi in BIAS_PHIS:
        model = ARMA(phi)
        true = model.tpdf(30)
        after = Band.of(estimated_tpdfs(model, BIAS_LENGTH, series, seed))
        before = Band.of(estimated_tpdfs(model, BIAS_LENGTH, series, seed, False))
        statement = (
            "Subtracting the mean at least halves the mean absolute bias, "
            f"AR(1) with φ = {phi}"
        )
        bias_after = abs(after.mean - true)[1:].mean()
        bias_before = abs(before.mean - true)[1:].mean()
        claims.append(at_most("Supplement", statement, bias_after, bias_before / 2))
        truth.append(true)
        corrected.append(after)
        uncorrected.append(before)
    return Bias(claims, BIAS_PHIS, BIAS_LENGTH, truth, corrected, uncorrected)


def check_recovery(seed: int, series: int = 40) -> Recovery:
    fits = []
    for n in LENGTHS:
        sigmas = estimated_tpdfs(TRUTH, n, series, seed)
        fits.append([fit(sigma).model.parameters for sigma in sigmas])
    claims = []
    estimates = {}
    for name, true in TRUTH.parameters.items():
        values = np.array([[one[name] for one in row] for row in fits])
        error = np.sqrt(np.mean((values - true) ** 2, axis=1))
        estimates[name] = Band.of(values.T)
        statement = (
            f"Each longer record lowers the RMS error of {name}: "
            "the worst ratio of errors"
        )
        claims.append(at_most("ours", statement, np.max(error[1:] / error[:-1]), 1))
        statement = f"Mean fitted {name} from {LENGTHS[-1]:,} values"
        claims.append(equal("ours", statement, values[-1].mean(), true, 0.02))
    return Recovery(claims, TRUTH.parameters, LENGTHS, estimates)


@dataclass(frozen=True)
class FromPublished(Checked):
    """From the published parameters: runs by family, and TPDFs by model."""

    runs: dict[str, dict[str, Band]]
    curves: dict[str, FloatArray]
    estimates: dict[str, Band]


def check_published(
    published: Published, seed: int, series: int = 400
) -> FromPublished:
    claims, runs = _published_runs(published, seed, series)
    claims.append(_if_rounded(published, seed, series))
    n = int(published["text"]["n"])
    curves = {}
    estimates = {}
    for name, fitted in published["fits"].items():
        model = ARMA.from_parameters(fitted)
        curves[name] = model.tpdf(30)
        estimates[name] = Band.of(estimated_tpdfs(model, n, series // 2, seed), SHARE)
    statement = (
        "The data's estimated TPDF at lag 1 could come from the published ARMA(1,1)"
    )
    theirs = published["text"]["tpdf_lag1"]
    claims.append(in_band("Figure 2", statement, estimates["arma11"], 1, theirs))
    return FromPublished(claims, runs, curves, estimates)


def _published_runs(
    published: Published, seed: int, series: int
) -> tuple[list[Claim], dict[str, dict[str, Band]]]:
    """The claims and the bands of the two columns of Table 2 that can be simulated."""
    levels = published["levels"]
    columns = columns_by_statistic(published)
    families = {
        "transformed_linear": published["fits"]["arma11"],
        "linear_positive": published["fits"]["ar1"] | {"theta": 0},
    }
    count = len(families) * len(STATISTICS) * len(levels)
    claims = []
    runs = {}
    for family, parameters in families.items():
        estimate = Estimate(family, parameters, "published")
        draws = _simulated_runs(estimate, published, series, seed)
        bands = {name: Band.of(draws[name], SHARE) for name in STATISTICS}
        for name, i in product(STATISTICS, range(len(levels))):
            statement = f"{STATISTICS[name]} above {levels[i]}, {title(family)}"
            theirs = columns[name][family][i]
            claim = in_band("Table 2", statement, bands[name], i, theirs)
            claims.append(_with_nuance(claim, draws[name][:, i], count))
        runs[family] = bands
    return claims, runs


def _if_rounded(published: Published, seed: int, series: int) -> Claim:
    """This φ was chosen after the fact, to fit, so its agreement is no evidence."""
    family = "linear_positive"
    estimate = Estimate(family, {"phi": 0.91, "theta": 0}, "printed as 0.9")
    draws = _simulated_runs(estimate, published, series, seed)
    band = Band.of(draws["run_mean"], SHARE)
    statement = (
        f"Mean run above {published['levels'][1]}, {title(family)}, "
        "if the printed φ = 0.9 was 0.91"
    )
    claim = in_band("ours", statement, band, 1, published["run_mean"][family][1])
    return replace(claim, nuance=REMARK)


def _with_nuance(claim: Claim, draws: FloatArray, count: int) -> Claim:
    """Mark a claim borderline if its value is unusual alone, but not among `count`.

    The band's edge rests on the few most extreme series, and moves with the seed. A
    z-score of the logs hardly does.
    """
    logs = np.log(draws[draws > 0])
    distance = abs(np.log(claim.expected) - logs.mean()) / logs.std()
    one_side = (1 - SHARE) / 2
    if claim.holds and distance <= -ndtri(one_side):
        return claim
    if not claim.holds and distance > -ndtri(one_side / count):
        return claim
    return replace(claim, nuance=BORDERLINE)


def _simulated_runs(
    estimate: Estimate, published: Published, series: int, seed: int
) -> dict[str, FloatArray]:
    n = int(published["text"]["n"])
    levels = published["levels"]

    def measure(rng: np.random.Generator) -> dict[str, FloatArray]:
        x = PAPER_FAMILIES[estimate.family].draw(estimate, n, rng)
        return tail_statistics(x, levels, widths=())  # runs need only ranks

    draws = replicate(measure, series, seed, estimate.family)
    return {name: np.array([draw[name] for draw in draws]) for name in STATISTICS}
