"""Step 8: least-squares fits of an ARMA model's curve to an estimated TPDF or autocorrelation."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, dependence_function, whole
from tlets._support.display import PrintsSummary, parameter_rows
from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.theory import closed_forms, weights
from tlets.theory.arma import ARMA
from tlets.theory.polynomials import divide, from_partial

# No inverse root of a fit exceeds this, so the fit is causal and invertible even on its bound.
RADIUS = 0.9999
NO_ERRORS = "A dependence function alone gives no standard errors; analyse(series).conf_int() resamples the data."

Curve = Literal["tpdf", "printed", "acf"]


def order_title(order: tuple[int, int]) -> str:
    p, q = order
    if p and q:
        return f"ARMA({p},{q})"
    if p or q:
        return f"AR({p})" if p else f"MA({q})"
    return "Independent"


@dataclass(frozen=True, eq=False)
class FitResult(PrintsSummary):
    """A fitted `model`, its curve `fitted` beside the `target` (both from lag 0), and their sum of squares.

    `on_bound` names the parameters that stopped at a bound, and `notes` holds any cautions.
    """

    model: ARMA
    ss: float
    target: FloatArray = field(repr=False)
    fitted: FloatArray = field(repr=False)
    on_bound: tuple[str, ...] = ()
    method: str = "least squares"
    notes: tuple[str, ...] = ()
    point: FloatArray | None = field(default=None, repr=False)  # where the search ended

    def summary(self) -> Table:
        """The estimates, the sum of squares, and any cautions."""
        p, q = self.model.order
        notes = [*self.notes, NO_ERRORS]
        if self.on_bound:
            notes.append(
                f"On a bound: {', '.join(self.on_bound)}. The best fit may need another order."
            )
        facts = {
            "Model": f"ARMA({p},{q})",
            "Method": self.method,
            "Lags": f"1-{len(self.target) - 1}",
            "Sum of squares": f"{self.ss:.4g}",
        }
        rows = parameter_rows(self.model.parameters, self.on_bound)
        return Table(
            "Fit to a dependence function",
            ["", "estimate", ""],
            rows,
            note="\n".join(notes),
            facts=facts,
        )


def fit(
    sigma: ArrayLike,
    order: tuple[int, int] = (1, 1),
    *,
    curve: Curve = "tpdf",
    positive: bool = False,
    start: FitResult | None = None,
) -> FitResult:
    """Fit a causal, invertible ARMA(p, q) by least squares.

    Parameters
    ----------
    sigma
        The estimate at lags 0, 1, 2, ..., with 1 at lag 0.
    order
        (p, q): the numbers of AR and of MA coefficients.
    curve
        The model curve: the transformed-linear "tpdf", the ARMA(1,1) TPDF as "printed" in the paper, or the
        classical "acf".
    positive
        Keep phi and theta at or above 0. For orders up to (1, 1).
    start
        A fit of the same order to a similar `sigma`. Above order (1, 1) it saves the slow search from many starts.

    Returns
    -------
    FitResult
        The `model`, its curve and the sum of squares.

    Examples
    --------
    >>> result = fit(ARMA(ar=[0.93], ma=[-0.51]).tpdf(30), order=(1, 1))
    >>> {name: round(value, 4) for name, value in result.model.parameters.items()}
    {'phi': 0.93, 'theta': -0.51}
    """
    target = dependence_function(sigma)
    p, q = check_order(order, target)
    if curve not in get_args(Curve):
        raise InputError(
            f"curve must be one of {', '.join(get_args(Curve))}, not {curve!r}"
        )
    if max(p, q) > 1 and (positive or curve == "printed"):
        raise InputError(
            f"order {order} is too high for positive=True or curve='printed'; use (1, 1)"
        )
    low = 0.0 if positive else -1.0
    point = _search(
        target, p, q, curve, low, start.point if start and max(p, q) > 1 else None
    )
    model, fitted = _model(point, p), _curves(point[None], p, curve, len(target) - 1)[0]
    on_bound = tuple(
        name for name, x in zip(model.parameters, point, strict=True) if x in (low, 1)
    )
    return FitResult(
        model,
        float(sum_of_squares(fitted, target)),
        target,
        fitted,
        on_bound,
        point=point,
    )


def sum_of_squares(curves: FloatArray, target: FloatArray) -> Any:
    """What a fit minimises, for one curve or for each row. The rest of this file only searches for its minimum."""
    return np.sum((curves - target) ** 2, axis=-1)


def check_order(order: tuple[int, int], target: FloatArray) -> tuple[int, int]:
    if np.shape(order) != (2,):
        raise InputError(f"order must be a pair (p, q), not {order!r}")
    p, q = (whole(k, "each part of order") for k in order)
    if p + q >= len(target):
        raise InputError(
            f"order {order} can have at most {len(target) - 1} parameters, sigma's lags"
        )
    return p, q


def _model(point: FloatArray, p: int) -> ARMA:
    """The model at a point of the cube [-1, 1]^(p + q), whose coordinates are partial correlations."""
    ar, ma = from_partial(point[:p]), 0.0 - from_partial(-point[p:])
    return ARMA(*(c * RADIUS ** np.arange(1, len(c) + 1) for c in (ar, ma)))


def _curves(points: FloatArray, p: int, curve: Curve, max_lag: int) -> FloatArray:
    """The model curve at each row of `points`."""
    q = points.shape[1] - p
    if 0 < max(p, q) <= 1:
        phi, theta, lags = (
            RADIUS * points[:, :1] * p,
            RADIUS * points[:, -1:] * q,
            np.arange(max_lag + 1),
        )
        if curve == "tpdf" and p + q == 1:
            return (
                closed_forms.ar1_tpdf(phi, lags)
                if p
                else closed_forms.ma1_tpdf(theta, lags)
            )
        if curve == "acf":
            return closed_forms.arma11_acf(phi, theta, lags)
        return closed_forms.arma11_tpdf(phi, theta, lags, as_printed=curve == "printed")
    summed = weights.weights_tpdf if curve == "tpdf" else weights.gamma
    raw = np.array(
        [summed(_psi(_model(point, p), max_lag), max_lag) for point in points]
    )
    return raw / raw[:, :1]


def _psi(model: ARMA, max_lag: int) -> FloatArray:
    """The psi weights until they are negligible. This avoids `model.psi`, whose root-finding would slow a search."""
    length = 8 * (max_lag + sum(model.order) + 1)
    while True:
        psi = divide(model.ma_polynomial, model.ar_polynomial, np.eye(1, length)[0])
        if abs(psi[-length // 4 :]).max() < 1e-7:
            return psi
        length *= 3


def _search(
    target: FloatArray,
    p: int,
    q: int,
    curve: Curve,
    low: float,
    start: FloatArray | None = None,
) -> FloatArray:
    """The point of least `sum_of_squares`, whose coordinates lie between `low` and 1."""
    from scipy.optimize import least_squares

    def curves(points: FloatArray) -> FloatArray:
        return _curves(points, p, curve, len(target) - 1)

    def slopes(point: FloatArray) -> FloatArray:
        steps = np.where(point > 0.5, -1e-7, 1e-7)  # away from the bounds
        here, *moved = _residuals(
            curves(np.vstack([point, point + np.diag(steps)])), target
        )
        return (moved - here).T / steps

    def descend(start: FloatArray) -> FloatArray:
        def residuals(point: FloatArray) -> FloatArray:
            return _residuals(curves(point[None]), target)[0]

        return least_squares(
            residuals, start, slopes, (low, 1), ftol=1e-10, gtol=1e-12, max_nfev=100
        ).x

    if p + q == 0:
        return np.empty(0)
    starts = _starts(target, p, q, curve, low) if start is None else start[None]
    polished = np.array([descend(start) for start in starts])
    # The solver stays strictly inside the cube, so try the bound that it stopped short of.
    snapped = np.where(
        polished > 0.998, 1.0, np.where(polished < low + 0.002, low, polished)
    )
    candidates = np.concatenate([snapped, starts[:1], polished])
    costs = sum_of_squares(curves(candidates), target)
    return candidates[np.argmax(costs <= costs.min() * (1 + 1e-9) + 1e-24)]


def _residuals(curves: FloatArray, target: FloatArray) -> FloatArray:
    """The residuals for the solver: the signed square root of each lag's contribution to `sum_of_squares`."""
    off_at_one_lag = np.where(np.eye(len(target), dtype=bool), curves[:, None], target)
    return np.sign(curves - target) * np.sqrt(sum_of_squares(off_at_one_lag, target))


def _starts(target: FloatArray, p: int, q: int, curve: Curve, low: float) -> FloatArray:
    """Starting points for the search, best first. Several are needed, as the surface has flat regions and kinks."""
    if max(p, q) <= 1:
        points, curves = _grid(p, q, curve, low, len(target) - 1)
    else:
        # A lower order's fit is among the points, so the sum of squares does not rise with the order.
        nested = (
            [np.insert(_search(target, p - 1, q, curve, low), p - 1, 0)]
            if p >= q
            else []
        )
        nested += (
            [np.append(_search(target, p, q - 1, curve, low), 0)] if q >= p else []
        )
        points = np.array(
            [
                *nested,
                *np.random.default_rng(0).uniform(-0.95, 0.95, (60 * (p + q), p + q)),
            ]
        )
        curves = _curves(points, p, curve, len(target) - 1)
    costs = sum_of_squares(curves, target)
    best = points[np.argsort(costs, kind="stable")[: 3 * max(p, q)]]
    # Neighbours on the grid lead to the same minimum, unless a kink at 0 or at phi + theta = 0 parts them.
    regions = (
        np.column_stack([np.sign(best), np.sign(best.sum(axis=1))])
        if max(p, q) <= 1
        else best
    )
    return best[np.sort(np.unique(regions, axis=0, return_index=True)[1])]


@lru_cache(maxsize=16)  # resampling fits hundreds of targets from the same grid
def _grid(
    p: int, q: int, curve: Curve, low: float, max_lag: int
) -> tuple[FloatArray, FloatArray]:
    axis = np.sin(
        np.linspace(low, 1, 31) * 0.97 * np.pi / 2
    )  # denser toward the bounds
    points = np.array(list(product(axis, repeat=p + q)))
    points = points[
        np.argsort(abs(points).sum(axis=1), kind="stable")
    ]  # of equal fits, the simplest wins
    return points, _curves(points, p, curve, max_lag)
