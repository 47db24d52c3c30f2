"""The two fits of a Gaussian ARMA model to a series with gaps."""

from collections.abc import Callable

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.least_squares import FitResult, fit, model_at
from tlets.theory.arma import ARMA
from tlets.theory.closed_forms import arma11_acf

# Minus twice a model's log likelihood for each value, at its best noise variance, up
# to a constant.
Deviance = Callable[[ARMA], float]

# Close to these (phi, theta), a faint but slow dependence can have its own maximum.
SLOW_STARTS = [(0.98, -0.95), (-0.98, 0.95)]
FAILED = 1e3  # a deviance above that of any model of normal scores


def fit_autocorrelation(
    scores: FloatArray,
    order: tuple[int, int],
    max_lag: int,
) -> FitResult:
    """The least-squares fit to the autocorrelations at lags 1 to `max_lag`."""
    present = 1.0 * ~np.isnan(scores)
    centred = np.nan_to_num(scores - np.nanmean(scores))
    n = len(scores)
    gamma = np.empty(max_lag + 1)
    for lag in range(max_lag + 1):
        # Each lag has its own count of pairs, so that gaps do not shrink the estimate.
        pairs = present[: n - lag] @ present[lag:]
        gamma[lag] = centred[: n - lag] @ centred[lag:] / max(pairs, 1)
    return fit(gamma / gamma[0], order, curve="acf")


def fit_likelihood(
    scores: FloatArray,
    order: tuple[int, int],
    max_lag: int,
) -> tuple[ARMA, tuple[str, ...]]:
    """The model of greatest exact likelihood, and its parameters that are on a bound.

    The bounds are those of the least-squares fits. `max_lag` only sets a start.
    """
    point = _most_likely_point(scores - np.nanmean(scores), order, max_lag)
    model = model_at(point, order[0])
    coordinates = zip(model.parameters, point, strict=True)
    return model, tuple(name for name, x in coordinates if abs(x) == 1)


def _most_likely_point(
    centred: FloatArray,
    order: tuple[int, int],
    max_lag: int,
) -> FloatArray:
    """The best of several searches in the cube of partial correlations."""
    from scipy.optimize import minimize

    if sum(order) == 0:
        return np.empty(0)
    deviance = _deviance(centred, order)

    def cost(point: FloatArray) -> float:
        return deviance(model_at(point, order[0]))

    bounds = [(-1, 1)] * sum(order)
    precision = {"ftol": 1e-12, "gtol": 1e-6}
    searches = [
        minimize(cost, start, method="L-BFGS-B", bounds=bounds, options=precision)
        for start in _starts(centred, order, max_lag)
    ]
    return min(searches, key=lambda search: search.fun).x


def _starts(
    centred: FloatArray,
    order: tuple[int, int],
    max_lag: int,
) -> list[FloatArray]:
    """Where the searches begin. The likelihood can have more than one maximum."""
    p, q = order
    starts = [np.asarray(fit_autocorrelation(centred, order, max_lag).point)]
    if max(order) > 1:
        first_p, first_q = min(p, 1), min(q, 1)
        first = _most_likely_point(centred, (first_p, first_q), max_lag)
        ar = np.pad(first[:first_p], (0, p - first_p))
        ma = np.pad(first[first_p:], (0, q - first_q))
        return [*starts, np.concatenate([ar, ma])]
    starts.append(np.zeros(p + q))
    if p and q:
        starts.extend(np.array(SLOW_STARTS))
    return starts


def _deviance(centred: FloatArray, order: tuple[int, int]) -> Deviance:
    if max(order) == 1:
        return _first_order_deviance(centred)
    return _kalman_deviance(centred, order)


def _first_order_deviance(centred: FloatArray) -> Deviance:
    """The deviance up to order (1, 1), which is far quicker than the Kalman filter's.

    Let x' be the last value before x, d steps earlier. Then x - phi^d x' is
    uncorrelated with all values before x', so these differences have a tridiagonal
    covariance matrix. Their likelihood is that of the values.
    """
    from scipy.linalg.lapack import dpttrf, dpttrs

    times = np.flatnonzero(~np.isnan(centred))
    values = centred[times]
    distances, which = np.unique(np.diff(times), return_inverse=True)

    def deviance(model: ARMA) -> float:
        phi, theta = sum(model.ar), sum(model.ma)
        decay = phi**distances
        correlation = arma11_acf(phi, theta, distances)
        variance = 1 - 2 * decay * correlation + decay**2
        covariance = correlation - decay

        differences = np.append(values[0], values[1:] - decay[which] * values[:-1])
        diagonal = np.append(1, variance[which])
        pivots, multipliers, is_singular = dpttrf(diagonal, covariance[which])
        if is_singular:
            return FAILED
        solved, _ = dpttrs(pivots, multipliers, differences)
        scale = np.mean(differences * solved)
        return float(np.log(scale) + np.mean(np.log(pivots)))

    return deviance


def _kalman_deviance(centred: FloatArray, order: tuple[int, int]) -> Deviance:
    """The deviance at any order, from the Kalman filter of statsmodels."""
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    p, q = order
    state_space = SARIMAX(centred, order=(p, 0, q), concentrate_scale=True)
    n = np.count_nonzero(~np.isnan(centred))

    def deviance(model: ARMA) -> float:
        with np.errstate(all="ignore"):
            log_likelihood = state_space.loglike(np.array(model.ar + model.ma))
        # With several roots at their bound, the filter can fail by rounding.
        if not np.isfinite(log_likelihood) or log_likelihood == 0:
            return FAILED
        return float(-2 * log_likelihood / n)

    return deviance
