"""Section 3.2: ordinary arithmetic on preimages under f(y) = log(1 + e^y)."""

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    SameKind,
    Seed,
    as_steps,
    floats,
    generator,
    like,
    vector,
    whole,
)
from tlets._support.errors import InputError


def transform(y: ArrayLike) -> SameKind:
    """f(y) = log(1 + e^y), from the real line to the positive scale.

    It underflows to 0 below y = -745.

    Examples
    --------
    >>> transform([0, 50]).round(4)
    array([ 0.6931, 50.    ])
    """
    with np.errstate(invalid="ignore"):  # NaN marks a gap, and stays NaN
        return like(y, np.logaddexp(0.0, floats(y, "y", gaps=True)))


def inverse_transform(x: ArrayLike) -> SameKind:
    """The preimage log(e^x - 1) of positive `x`."""
    return like(x, preimage(x, "x"))


def transformed_sum(x1: ArrayLike, x2: ArrayLike) -> SameKind:
    """x1 (+) x2 = f(f^-1(x1) + f^-1(x2)), for positive values. Its zero is log 2."""
    y1, y2 = _broadcast(preimage(x1, "x1"), preimage(x2, "x2"), "x1 and x2")
    return transform(y1 + y2)


def transformed_scale(a: ArrayLike, x: ArrayLike) -> SameKind:
    """a o x = f(a f^-1(x)), for any real `a` and positive `x`."""
    factor, y = _broadcast(floats(a, "a"), preimage(x, "x"), "a and x")
    return transform(factor * y)


def transformed_matmul(a: ArrayLike, x: ArrayLike) -> SameKind:
    """a o x = f(a @ f^-1(x)), for a real matrix and a positive vector or matrix."""
    matrix, y = floats(a, "a"), preimage(x, "x")
    if not (1 <= matrix.ndim <= 2 and 1 <= y.ndim <= 2) or matrix.shape[-1] != len(y):
        raise InputError(
            "a needs one column for each row of x, but their shapes are "
            f"{matrix.shape} and {y.shape}"
        )
    return transform(matrix @ y)


def transformed_filter(psi: ArrayLike, z: ArrayLike, first_lag: int = 0) -> FloatArray:
    """The transformed sum of psi(j) o z(t - j), where j counts up from `first_lag`.

    Cut an infinite sequence where its weights stop mattering. A negative `first_lag`
    makes the filter two-sided. The result has one value for each step of `z`, and is
    NaN wherever a term is missing, as at the ends.

    Parameters
    ----------
    psi
        The weights of consecutive noise terms.
    z
        A positive series, with NaN for a missing step.
    first_lag
        The lag of the first weight, in steps.
    """
    weights = vector(psi, "psi")
    y = preimage(as_steps(z, "z"), "z")
    if not isinstance(first_lag, int | np.integer):
        raise InputError(f"first_lag must be a whole number, not {first_lag!r}")
    last_lag = first_lag + len(weights) - 1
    if max(last_lag, 0) - min(first_lag, 0) >= len(y):
        raise InputError(
            f"psi covers lags {first_lag} to {last_lag}, "
            f"more than the {len(y)} steps of z; cut it"
        )
    # A Fourier transform would smear one huge value's rounding error over the rest.
    sums = np.convolve(y, weights, "valid")
    times = last_lag + np.arange(len(sums))
    inside = (times >= 0) & (times < len(y))
    filtered = np.full(len(y), np.nan)
    filtered[times[inside]] = sums[inside]
    return transform(filtered)


def _broadcast(
    first: FloatArray, second: FloatArray, names: str
) -> tuple[FloatArray, ...]:
    try:
        return np.broadcast_arrays(first, second)
    except ValueError:
        raise InputError(
            f"{names} must have matching shapes, not {first.shape} and {second.shape}"
        ) from None


def preimage(x: ArrayLike, name: str) -> FloatArray:
    """`inverse_transform` for an argument called `name`."""
    values = floats(x, name, gaps=True)
    if (values <= 0).any():
        raise InputError(
            f"{name} must be positive, but holds {np.nanmin(values):g}; zero and "
            "negative values have no preimage, so move the data to the positive scale "
            "first, for example with to_frechet"
        )
    return unchecked_preimage(values)


def unchecked_preimage(x: FloatArray) -> FloatArray:
    # log(e^x - 1) overflows above x = 709. This form is accurate at both ends.
    return x + np.log(-np.expm1(-x))


def frechet_noise(n: int, seed: Seed = None) -> FloatArray:
    """`n` independent values with P(Z <= z) = exp(-z^-2).

    `seed` is a whole number or a NumPy generator.
    """
    return 1 / np.sqrt(generator(seed).standard_exponential(whole(n, "n", 1)))
