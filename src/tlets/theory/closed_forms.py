"""Section 4.2: normalised TPDFs in closed form. Parameters and lags broadcast."""

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, floats
from tlets._support.errors import InputError


def ar1_tpdf(phi: ArrayLike, lags: ArrayLike) -> FloatArray:
    """max(0, phi^h) at each lag h, for `phi` strictly between -1 and 1."""
    return np.maximum(_causal(phi) ** _lags(lags), 0)


def ma1_tpdf(theta: ArrayLike, lags: ArrayLike) -> FloatArray:
    """theta / (1 + theta^2) at lag 1 if theta is positive, and 0 beyond."""
    h = _lags(lags)
    positive = np.maximum(floats(theta, "theta"), 0)
    return np.where(h == 0, 1.0, (h == 1) * positive / (1 + positive**2))


def arma11_tpdf(
    phi: ArrayLike, theta: ArrayLike, lags: ArrayLike, *, as_printed: bool = False
) -> FloatArray:
    """The TPDF of a causal ARMA(1,1), in the paper's six cases.

    The paper prints the first case with phi^h where the weights give phi^(h-1).
    `as_printed` keeps that slip.

    Examples
    --------
    >>> arma11_tpdf(0.93, -0.51, [1, 2]).round(4)
    array([0.7088, 0.6592])
    """
    p, t, h = _causal(phi), floats(theta, "theta"), _lags(lags)
    # A shortcut for the usual case, which a search evaluates thousands of times.
    if not as_printed and (p >= 0).all() and (p + t > 0).all():
        return _acf(p, t, h)
    s = p + t
    even = h % 2 == 0
    decay = p ** np.maximum(h - 1, 0)
    alternating = 1 - p**4 + s**2
    cases: list[tuple[np.ndarray, ArrayLike]] = [
        (h == 0, 1.0),
        ((p >= 0) & (s > 0), _acf(p, t, h) * (p if as_printed else 1)),
        ((p < 0) & (s > 0) & even, s**2 * decay * p / alternating),
        ((p < 0) & (s > 0) & ~even, s * decay * (1 - p**4) / alternating),
        (
            (p < 0) & (s < 0) & even,
            s * decay * (1 + t * p**3) / (1 + p**2 * t**2 + 2 * p**3 * t),
        ),
    ]  # the two remaining cases are 0
    return np.select([case for case, _ in cases], [value for _, value in cases])


def arma11_acf(phi: ArrayLike, theta: ArrayLike, lags: ArrayLike) -> FloatArray:
    """The classical autocorrelation. It is also the TPDF if no weight is negative."""
    return _acf(_causal(phi), floats(theta, "theta"), _lags(lags))


def _acf(p: FloatArray, t: FloatArray, h: FloatArray) -> FloatArray:
    first = (p + t) * (1 + p * t) / (1 + 2 * p * t + t**2)
    return np.where(h == 0, 1.0, first * p ** np.maximum(h - 1, 0))


def _causal(phi: ArrayLike) -> FloatArray:
    values = floats(phi, "phi")
    if (abs(values) >= 1).any():
        raise InputError(
            "phi must lie strictly between -1 and 1; "
            "ARMA(...).tpdf handles noncausal models"
        )
    return values


def _lags(lags: ArrayLike) -> FloatArray:
    values = floats(lags, "lags")
    if (values % 1).any():
        raise InputError("lags must be whole numbers")
    return abs(values)
