"""A classical ARMA with Frechet(2) noise, kept positive by phi >= 0 and theta >= 0."""

import numpy as np

from tlets.maths import least_squares
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.noise import frechet_noise
from tlets.models.family import Estimate
from tlets.models.sample import Sample


def fit(sample: Sample) -> Estimate:
    p, q = sample.settings.order
    order = (
        min(p, 1),
        min(q, 1),
    )  # beyond (1, 1), no bounds on single coefficients describe the positive models
    return Estimate.from_fit(
        "linear_positive", least_squares.fit(sample.tpdf, order, positive=True), "the TPDF"
    )


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    return ARMA.from_parameters(parameters).drive(lambda size: frechet_noise(size, rng), n)
