"""Limits in the far tail, against long simulations."""

import numpy as np

from tlets.analysis.replicates import replicate
from tlets.core.settings import Settings
from tlets.maths import dependence
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.marginal import to_frechet
from tlets.theory.claims import Checked, equal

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


def check_limits(settings: Settings, series: int = 12) -> Checked:
    claims = []
    for name, model in MODELS.items():

        def measure(rng: np.random.Generator, model: ARMA = model) -> FloatArray:
            x = model.simulate_preimage(LENGTH, rng)
            ratio = np.mean(x > LEVEL) / -np.expm1(-(LEVEL**-2))
            sigma = dependence.tpdf(to_frechet(x), 3, radial_quantile=QUANTILE)[1:]
            return np.concatenate([[ratio], sigma, dependence.chi(x, [1, 2, 3], QUANTILE)[:, 0]])

        ratio, sigma, chi = np.split(np.mean(replicate(measure, series, settings.seed, name), axis=0), [1, 4])
        limit = model.tail_ratio()
        claims += [
            equal("3.3-3.7", f"Simulated tail ratio of {name}", ratio, limit, RATIO_TOLERANCE * limit),
            equal("3.3-3.7", f"Simulated TPDF of {name}, lags 1-3", sigma, model.tpdf(3)[1:], TOLERANCE),
            equal("ours", f"Simulated χ of {name}, lags 1-3", chi, model.chi(3)[1:], TOLERANCE),
        ]
    return Checked(claims)
