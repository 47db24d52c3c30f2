"""The best transformed-linear predictor: the projection of a future value on the last few."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from tlets._support.arrays import FloatArray, as_steps, dependence_function, whole
from tlets._support.errors import DataWarning, InputError
from tlets.theory.algebra import preimage, transform

SINGULAR = 1e-10
MARGIN = 0.01  # the least eigenvalue after a repair; at 0, the last prediction error would vanish


def predict(
    x: Any, sigma: ArrayLike, horizon: int = 1, n: int | None = None
) -> FloatArray:
    """Predict the next `horizon` steps of the positive series `x` from its last `n` steps, skipping missing ones.

    `sigma` is the TPDF from lag 0. It must reach lag n + horizon - 1, and by default `n` is all that it allows.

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
    y, lags = preimage(as_steps(x, "x"), "x"), dependence_function(sigma)
    whole(horizon, "horizon", 1)
    n = max(min(len(y), len(lags) - horizon), 1) if n is None else whole(n, "n", 1)
    if n + horizon > len(lags):
        raise InputError(
            f"sigma must reach lag {n + horizon - 1}; extend it, or lower n or horizon"
        )
    if np.isnan(y[-n:]).all():
        raise InputError(
            f"the last {n} values of x are all missing; raise n, or drop them"
        )
    return transform(
        project(
            pasts(y, n)[-1:],
            repair(lags[: n + horizon]).sigma,
            np.arange(1, horizon + 1),
        )[0]
    )


def pasts(y: FloatArray, n: int) -> FloatArray:
    """For each step, the last `n` values, newest first."""
    return sliding_window_view(np.concatenate([np.full(n - 1, np.nan), y]), n)[:, ::-1]


def project(past: FloatArray, sigma: FloatArray, ahead: np.ndarray) -> FloatArray:
    """The linear predictor from each row of `past` (NaN for a gap), with a column for each step in `ahead`."""
    n = past.shape[1]
    among, toward = toeplitz(sigma[:n]), sigma[np.arange(n)[:, None] + ahead]
    predicted = past @ np.linalg.solve(among, toward)
    gappy = np.flatnonzero(np.isnan(predicted[:, 0]))
    for rows in np.array_split(
        gappy, len(gappy) // 2000 + 1
    ):  # in pieces, to bound the memory
        there = ~np.isnan(past[rows])
        # A missing value is made orthogonal to the rest and set to 0, which takes it out of the projection.
        matrices = np.where(there[:, :, None] & there[:, None, :], among, np.eye(n))
        predicted[rows] = (
            np.linalg.solve(matrices, np.nan_to_num(past[rows])[..., None])[..., 0]
            @ toward
        )
    return predicted


@dataclass(frozen=True, eq=False)
class Repair:
    """A positive definite `sigma`: the given one with every lag but 0 multiplied by `factor`."""

    sigma: FloatArray
    factor: float
    least_eigenvalue: float  # before the repair

    @property
    def notes(self) -> tuple[str, ...]:
        if self.factor == 1:
            return ()
        return (
            f"The TPDF is not positive definite up to lag {len(self.sigma) - 1} (least eigenvalue "
            f"{self.least_eigenvalue:.3g}), so it was repaired: each lag was multiplied by {self.factor:.4f}.",
        )


def repair(sigma: ArrayLike) -> Repair:
    """Shrink an estimated TPDF toward independence until it is positive definite, with a warning if need be.

    Unlike clipping eigenvalues, this leaves a function of the lag, with its shape and its signs.
    """
    values = dependence_function(sigma)
    least = float(np.linalg.eigvalsh(toeplitz(values))[0])
    factor = 1.0 if least > SINGULAR else (1 - MARGIN) / (1 - least)
    result = Repair(np.append(1, factor * values[1:]), factor, least)
    for note in result.notes:
        warnings.warn(note, DataWarning, stacklevel=2)
    return result
