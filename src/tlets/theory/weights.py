"""Tail quantities of a transformed-linear process, from its noise's weights psi."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, vector, whole
from tlets._support.errors import InputError


def tail_ratio(psi: ArrayLike) -> float:
    """Limit of P(X > x) / P(Z > x) for the process with weights `psi`."""
    # A negative weight sends large noise toward zero.
    positive = np.maximum(vector(psi, "psi"), 0)
    return float(positive @ positive)


def inner_product(psi1: ArrayLike, psi2: ArrayLike) -> float:
    """The inner product of two combinations of one noise. Missing weights are 0."""
    first, second = vector(psi1, "psi1"), vector(psi2, "psi2")
    return float(first[: len(second)] @ second[: len(first)])


def norm(psi: ArrayLike) -> float:
    """The square root of the inner product of `psi` with itself."""
    return math.hypot(*vector(psi, "psi"))


def gamma(psi: ArrayLike, max_lag: int) -> FloatArray:
    """The inner product of X(t) and X(t + h), at lags 0 to `max_lag`.

    It is the sum of psi(j) psi(j + h).
    """
    weights = vector(psi, "psi")
    padded = np.concatenate([weights, np.zeros(whole(max_lag, "max_lag"))])
    return np.correlate(padded, weights, "valid")


def weights_tpdf(psi: ArrayLike, max_lag: int, *, normalise: bool = True) -> FloatArray:
    """The TPDF at lags 0 to `max_lag`.

    At lag 0 it is 1 if normalised, and the tail ratio if not.
    """
    sigma = gamma(np.maximum(vector(psi, "psi"), 0), max_lag)
    return sigma / _upper_tail(sigma[0]) if normalise else sigma


def weights_chi(psi: ArrayLike, max_lag: int) -> FloatArray:
    """The limit of P(X(t + h) > x | X(t) > x) at lags 0 to `max_lag`."""
    # An extreme comes from one large noise term, which lifts both values only as far
    # as the smaller weight.
    mass = np.maximum(vector(psi, "psi"), 0) ** 2
    padded = np.concatenate([mass, np.zeros(whole(max_lag, "max_lag"))])
    joint = np.array(
        [np.minimum(mass, padded[h : h + len(mass)]).sum() for h in range(max_lag + 1)]
    )
    return joint / _upper_tail(joint[0])


def _upper_tail(ratio: float) -> float:
    if ratio == 0:
        raise InputError(
            "no weight in psi is positive, so the tail ratio is 0 and dependence "
            "cannot be measured relative to it; the raw TPDF (normalise=False) "
            "still exists"
        )
    return ratio
