"""Davis and Resnick's max-ARMA(1,1): X(t) = max(phi X(t-1), Z(t), theta Z(t-1)), with Frechet(2) noise.

Its weights are 1 and then max(phi, theta) phi^(j-1), so a theta below phi has no effect.
"""

import math

import numpy as np

from tlets.maths import least_squares
from tlets.maths.arrays import FloatArray
from tlets.models.family import Estimate
from tlets.models.sample import Sample


def fit(sample: Sample) -> Estimate:
    """The weights are those of a positive ARMA(1,1) whose MA coefficient is theta - phi, and so is the TPDF."""
    found = least_squares.fit(sample.tpdf, (1, 1), positive=True)
    phi, excess = found.model.parameters.values()
    return Estimate(
        "max_arma", {"phi": phi, "theta": phi + excess}, "least squares on the TPDF", found.on_bound
    )


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    """The logarithm of the series. With the decay taken out, the recursion is a running maximum."""
    phi = max(parameters["phi"], 1e-12)
    theta = max(parameters["theta"], phi)
    log_z = -np.log(rng.standard_exponential(n + 1)) / 2
    log_z[0] -= math.log1p(-(phi**2)) / 2  # stands for all the past, so that no burn-in is needed
    decay = math.log(phi) * np.arange(n)
    return np.maximum.accumulate(np.maximum(log_z[1:], log_z[:-1] + math.log(theta)) - decay) + decay
