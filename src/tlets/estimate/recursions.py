"""The classical moment fits, with the TPDF in the place of the autocorrelation.

They are exact for a model with no negative weight, whose TPDF is its inner product.
Throughout, `sigma` is the TPDF at lags 0, 1, 2, ..., with 1 at lag 0, and `order` is at
most its last lag.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import toeplitz

from tlets._support.arrays import FloatArray, dependence_function, whole
from tlets._support.display import PrintsSummary
from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.least_squares import NO_ERRORS, FitResult, sum_of_squares
from tlets.theory.arma import ARMA
from tlets.theory.polynomials import levinson_step
from tlets.theory.prediction import Repair, repair


@dataclass(frozen=True, eq=False)
class Recursion(PrintsSummary):
    """The `coefficients` of the last order, and the squared `errors` from order 0."""

    method: str
    model: ARMA = field(repr=False)
    coefficients: FloatArray
    errors: FloatArray
    notes: tuple[str, ...]

    def summary(self) -> Table:
        rows = [
            [str(i), f"{value:.4f}", f"{self.errors[i]:.4f}"]
            for i, value in enumerate(self.coefficients, 1)
        ]
        p, q = self.model.order
        facts = {"Model": f"ARMA({p},{q})"}
        header = ["", "coefficient", "error at that order"]
        return Table(
            self.method,
            header,
            rows,
            note="\n".join([*self.notes, NO_ERRORS]),
            facts=facts,
        )


@dataclass(frozen=True, eq=False, repr=False)
class Levinson(Recursion):
    """The Durbin-Levinson recursion's result, with the `partial` TPDF from lag 0."""

    partial: FloatArray


def durbin_levinson(sigma: ArrayLike, order: int) -> Levinson:
    """The AR coefficients that best predict one step from the last `order`."""
    valid = _up_to(sigma, order)
    s = valid.sigma
    coefficients = np.empty(0)
    partial = [1.0]
    errors = [1.0]
    for k in range(1, order + 1):
        partial.append((s[k] - coefficients @ s[k - 1 : 0 : -1]) / errors[-1])
        coefficients = levinson_step(coefficients, partial[-1])
        errors.append(errors[-1] * (1 - partial[-1] ** 2))
    model = ARMA(ar=coefficients)
    return Levinson(
        "Durbin-Levinson",
        model,
        coefficients,
        np.array(errors),
        valid.notes,
        np.array(partial),
    )


def partial_tpdf(sigma: ArrayLike) -> FloatArray:
    """The partial TPDF at the lags of `sigma`.

    For an AR(p) with no negative weight, it is 0 beyond lag p.
    """
    return durbin_levinson(sigma, len(dependence_function(sigma)) - 1).partial


def yule_walker(sigma: ArrayLike, order: int = 1) -> FitResult:
    """The AR(`order`) whose inner products equal `sigma` up to that lag.

    Examples
    --------
    >>> yule_walker([1, 0.5, 0.25]).model
    ARMA(ar=(0.5,), ma=())
    """
    target = dependence_function(sigma)
    found = durbin_levinson(sigma, order)
    fitted = found.model.tpdf(len(target) - 1)
    notes = found.notes
    if not notes and abs(fitted - target)[: order + 1].max() > 1e-6:
        notes = (
            "The model has negative weights, so its TPDF differs from sigma "
            "even at the fitted lags.",
        )
    ss = float(sum_of_squares(fitted, target))
    return FitResult(found.model, ss, target, fitted, method="Yule-Walker", notes=notes)


def innovations(sigma: ArrayLike, order: int) -> Recursion:
    """The innovations algorithm: an MA model of the last `order` prediction errors.

    Examples
    --------
    >>> innovations(ARMA(ar=[0.93], ma=[-0.51]).tpdf(30), order=2).errors.round(4)
    array([1.    , 0.4976, 0.4482])
    """
    valid = _up_to(sigma, order)
    # The recursion is this factorisation, row by row.
    factor = np.linalg.cholesky(toeplitz(valid.sigma))
    coefficients = (factor[-1] / factor.diagonal())[-2::-1]
    model = ARMA(ma=coefficients)
    return Recursion(
        "Innovations algorithm",
        model,
        coefficients,
        factor.diagonal() ** 2,
        valid.notes,
    )


def _up_to(sigma: ArrayLike, order: int) -> Repair:
    values = dependence_function(sigma)
    if whole(order, "order", 1) >= len(values):
        raise InputError(
            f"order is {order}, but sigma ends at lag {len(values) - 1}; "
            "use a lower order"
        )
    return repair(values[: order + 1])
