"""A Gaussian ARMA, fitted to the normal scores of all the data."""

import numpy as np
from scipy.special import ndtri

from tlets.maths import least_squares
from tlets.maths.arma import ARMA
from tlets.maths.arrays import FloatArray
from tlets.models.family import Estimate
from tlets.models.sample import Sample


def fit(sample: Sample) -> Estimate:
    scores, (p, q) = ndtri(sample.probabilities), sample.settings.order
    if sample.settings.gaussian_fit == "mle":
        from statsmodels.tsa.arima.model import ARIMA

        found = ARIMA(scores, order=(p, 0, q)).fit(cov_type="none")
        return Estimate("gaussian", ARMA(found.arparams, found.maparams).parameters, "maximum likelihood")

    # Each lag is divided by its own number of complete pairs, so that gaps do not shrink the estimate.
    there, centred = 1.0 * ~np.isnan(scores), np.nan_to_num(scores - np.nanmean(scores))
    n, lags = len(scores), range(sample.settings.max_lag + 1)
    gamma = np.array([centred[: n - h] @ centred[h:] / max(there[: n - h] @ there[h:], 1) for h in lags])
    return Estimate.from_fit(
        "gaussian", least_squares.fit(gamma / gamma[0], (p, q), curve="acf"), "the autocorrelation"
    )


def simulate(parameters: dict[str, float], n: int, rng: np.random.Generator) -> FloatArray:
    return ARMA.from_parameters(parameters).drive(rng.standard_normal, n)
