"""The best transformed-linear predictor: a projection on the last few values."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from tlets._support.arrays import FloatArray, as_steps, dependence_function, whole
from tlets._support.errors import DataWarning, InputError
from tlets.theory.algebra import preimage, transform

SINGULAR = 1e-10
# The least eigenvalue after a repair. At 0, the last prediction error would vanish.
MARGIN = 0.01


def predict(
    x: ArrayLike, sigma: ArrayLike, horizon: int = 1, n: int | None = None
) -> FloatArray:
    """Predict the next `horizon` steps of `x` from its last `n`.

    Missing steps are skipped. `sigma` must reach lag n + horizon - 1, and by default
    `n` is all that it allows.

    Parameters
    ----------
    x
        A positive series, as from `to_frechet`, with NaN for a missing step.
    sigma
        The TPDF at lags 0, 1, 2, ..., with 1 at lag 0.
    horizon, n
        The number of steps to predict, and to predict from.

    Examples
    --------
    >>> predict([3.0, 100.0], [1, 0.5, 0.25, 0.125], horizon=2).round(2)
    array([50., 25.])
    """
    y = preimage(as_steps(x, "x"), "x")
    lags = dependence_function(sigma)
    whole(horizon, "horizon", 1)
    if n is None:
        n = max(min(len(y), len(lags) - horizon), 1)
    whole(n, "n", 1)
    if n + horizon > len(lags):
        raise InputError(
            f"sigma must reach lag {n + horizon - 1}; extend it, or lower n or horizon"
        )
    if np.isnan(y[-n:]).all():
        raise InputError(
            f"the last {n} values of x are all missing; raise n, or drop them"
        )
    valid = repair(lags[: n + horizon]).sigma
    predicted = project(pasts(y, n)[-1:], valid, np.arange(1, horizon + 1))
    return transform(predicted[0])


def pasts(y: FloatArray, n: int) -> FloatArray:
    """For each step, the last `n` values, newest first."""
    return sliding_window_view(np.concatenate([np.full(n - 1, np.nan), y]), n)[:, ::-1]


def project(past: FloatArray, sigma: FloatArray, ahead: np.ndarray) -> FloatArray:
    """The linear predictor from each row of `past`, which has NaN for a gap.

    The result has a column for each step in `ahead`.
    """
    n = past.shape[1]
    among = toeplitz(sigma[:n])
    toward = sigma[np.arange(n)[:, None] + ahead]
    predicted = past @ np.linalg.solve(among, toward)
    gappy = np.flatnonzero(np.isnan(predicted[:, 0]))
    n_pieces = len(gappy) // 2000 + 1  # to bound the memory
    for rows in np.array_split(gappy, n_pieces):
        there = ~np.isnan(past[rows])
        # A missing value is made orthogonal to the rest and set to 0, which takes it
        # out of the projection.
        matrices = np.where(there[:, :, None] & there[:, None, :], among, np.eye(n))
        solved = np.linalg.solve(matrices, np.nan_to_num(past[rows])[..., None])
        predicted[rows] = solved[..., 0] @ toward
    return predicted


@dataclass(frozen=True, eq=False)
class Repair:
    """A positive definite `sigma`: the given one times `factor`, except at lag 0."""

    sigma: FloatArray
    factor: float
    least_eigenvalue: float  # before the repair

    @property
    def notes(self) -> tuple[str, ...]:
        if self.factor == 1:
            return ()
        return (
            f"The TPDF is not positive definite up to lag {len(self.sigma) - 1} "
            f"(least eigenvalue {self.least_eigenvalue:.3g}), so it was repaired: "
            f"each lag was multiplied by {self.factor:.4f}.",
        )


def repair(sigma: ArrayLike) -> Repair:
    """Shrink an estimated TPDF toward independence until it is positive definite.

    It warns if it shrinks. Unlike clipping eigenvalues, this leaves a function of the
    lag, with its shape and its signs.
    """
    values = dependence_function(sigma)
    least = float(np.linalg.eigvalsh(toeplitz(values))[0])
    factor = 1.0 if least > SINGULAR else (1 - MARGIN) / (1 - least)
    result = Repair(np.append(1, factor * values[1:]), factor, least)
    for note in result.notes:
        warnings.warn(note, DataWarning, stacklevel=2)
    return result
