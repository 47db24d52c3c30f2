"""How the TPDF estimator behaves: the supplement's study of its bias, and the recovery of parameters."""

from dataclasses import dataclass

import numpy as np

from tlets.analysis.replicates import Band, replicate
from tlets.core.settings import Settings
from tlets.maths import dependence, least_squares
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.marginal import to_frechet
from tlets.theory.claims import Checked, at_most, equal

BIAS_PHIS = (0.0, 0.3, 0.6, 0.9)
BIAS_LENGTH = 50_000
TRUTH = ARMA(0.93, -0.51)
LENGTHS = (2_000, 6_000, 20_000, 60_000, 200_000)


@dataclass(frozen=True)
class Bias(Checked):
    """For AR(1) with each phi: its TPDF, and the estimates with and without subtracting the mean."""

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


def estimated_tpdfs(model: ARMA, n: int, series: int, seed: int, corrected: bool = True) -> list[FloatArray]:
    """Estimates at lags 0 to 30 from simulated records, each moved to Frechet(2) margins by rank."""

    def estimate(rng: np.random.Generator) -> FloatArray:
        return dependence.tpdf(to_frechet(model.simulate_preimage(n, rng)), bias_correction=corrected)

    return replicate(estimate, series, seed, f"{model} {n}")


def check_bias(settings: Settings, series: int = 40) -> Bias:
    truth = [ARMA(phi).tpdf(30) for phi in BIAS_PHIS]
    corrected, uncorrected = (
        [Band.of(estimated_tpdfs(ARMA(phi), BIAS_LENGTH, series, settings.seed, choice)) for phi in BIAS_PHIS]
        for choice in (True, False)
    )
    claims = [
        at_most(
            "Supplement",
            f"Subtracting the mean at least halves the mean absolute bias, AR(1) with φ = {phi}",
            abs(after.mean - true)[1:].mean(),
            abs(before.mean - true)[1:].mean() / 2,
        )
        for phi, true, after, before in zip(BIAS_PHIS, truth, corrected, uncorrected, strict=True)
    ]
    return Bias(claims, BIAS_PHIS, BIAS_LENGTH, truth, corrected, uncorrected)


def check_recovery(settings: Settings, series: int = 40) -> Recovery:
    fits = [
        [
            least_squares.fit(sigma).model.parameters
            for sigma in estimated_tpdfs(TRUTH, n, series, settings.seed)
        ]
        for n in LENGTHS
    ]
    claims, estimates = [], {}
    for name, true in TRUTH.parameters.items():
        values = np.array([[fit[name] for fit in row] for row in fits])
        error = np.sqrt(np.mean((values - true) ** 2, axis=1))
        estimates[name] = Band.of(values.T)
        statement = f"Each longer record lowers the RMS error of {name}: the worst ratio of errors"
        claims.append(at_most("ours", statement, np.max(error[1:] / error[:-1]), 1))
        claims.append(
            equal("ours", f"Mean fitted {name} from {LENGTHS[-1]:,} values", values[-1].mean(), true, 0.02)
        )
    return Recovery(claims, TRUTH.parameters, LENGTHS, estimates)
