"""The paper's model: a transformed-linear ARMA, fitted to the upper tail's TPDF."""

import numpy as np

from tlets.maths import least_squares
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.models.family import Estimate
from tlets.models.sample import Sample


def fit(sample: Sample) -> Estimate:
    result = least_squares.fit(sample.tpdf, sample.settings.order)
    return Estimate.from_fit("transformed_linear", result, "the TPDF")


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    return ARMA.from_parameters(parameters).simulate_preimage(n, rng)
