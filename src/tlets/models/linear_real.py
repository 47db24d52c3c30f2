"""A classical ARMA whose Frechet(2) noise has a random sign, fitted to both tails at once."""

import numpy as np

from tlets.maths import least_squares
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.maths.noise import frechet_noise
from tlets.models.family import Estimate
from tlets.models.sample import Sample


def fit(sample: Sample) -> Estimate:
    result = least_squares.fit(sample.two_sided_tpdf, sample.settings.order, curve="acf")
    return Estimate.from_fit("linear_real", result, "the two-sided TPDF")


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    def noise(size: int) -> FloatArray:
        return frechet_noise(size, rng) * (2 * rng.integers(2, size=size, dtype=np.int8) - 1)

    return ARMA.from_parameters(parameters).drive(noise, n)
