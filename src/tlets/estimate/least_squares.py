"""Step 8: least-squares fits of an ARMA model to a TPDF or an autocorrelation."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray, dependence_function, whole
from tlets._support.display import PrintsSummary, parameter_rows
from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.theory import closed_forms, weights
from tlets.theory.arma import ARMA
from tlets.theory.polynomials import divide, from_partial

# No inverse root exceeds this, so a fit is causal and invertible even on its bound.
RADIUS = 0.9999
NO_ERRORS = (
    "A dependence function alone gives no standard errors; "
    "analyse(series).conf_int() resamples the data."
)

Curve = Literal["tpdf", "printed", "acf"]


def order_title(order: tuple[int, int]) -> str:
    p, q = order
    if p and q:
        return f"ARMA({p},{q})"
    if p:
        return f"AR({p})"
    if q:
        return f"MA({q})"
    return "Independent"


@dataclass(frozen=True, eq=False)
class FitResult(PrintsSummary):
    """A fitted `model`, its curve `fitted`, the `target`, and their sum of squares.

    Both curves start at lag 0. `on_bound` names the parameters that stopped at a bound,
    and `notes` holds any cautions.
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
            names = ", ".join(self.on_bound)
            notes.append(f"On a bound: {names}. The best fit may need another order.")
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
        The model curve: the transformed-linear "tpdf", the ARMA(1,1) TPDF as "printed"
        in the paper, or the classical "acf".
    positive
        Keep phi and theta at or above 0. For orders up to (1, 1).
    start
        A fit of the same order to a similar `sigma`. Above order (1, 1) it saves the
        slow search from many starts.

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
            f"order {order} is too high for positive=True or curve='printed'; "
            "use (1, 1)"
        )
    low = 0.0 if positive else -1.0
    first = None
    if start and max(p, q) > 1:
        first = start.point
    point = _search(target, p, q, curve, low, first)
    model = model_at(point, p)
    fitted = _curves(point[None], p, curve, len(target) - 1)[0]
    ss = float(sum_of_squares(fitted, target))
    coordinates = zip(model.parameters, point, strict=True)
    on_bound = tuple(name for name, x in coordinates if x in (low, 1))
    return FitResult(model, ss, target, fitted, on_bound, point=point)


def residuals(curves: FloatArray, target: FloatArray) -> FloatArray:
    """The misfit at each lag, for one curve or for each row."""
    return curves - target


def sum_of_squares(curves: FloatArray, target: FloatArray) -> FloatArray:
    """What a fit minimises. The rest of this file only searches for its minimum."""
    return np.sum(residuals(curves, target) ** 2, axis=-1)


def check_order(order: tuple[int, int], target: FloatArray) -> tuple[int, int]:
    if np.shape(order) != (2,):
        raise InputError(f"order must be a pair (p, q), not {order!r}")
    p, q = (whole(k, "each part of order") for k in order)
    if p + q >= len(target):
        raise InputError(
            f"order {order} can have at most {len(target) - 1} parameters, sigma's lags"
        )
    return p, q


def model_at(point: FloatArray, p: int) -> ARMA:
    """The model at a point of the cube [-1, 1]^(p + q) of partial correlations."""
    ar = from_partial(point[:p])
    ma = 0.0 - from_partial(-point[p:])  # a plain minus would give a 0 as -0.0
    ar_shrinkage = RADIUS ** np.arange(1, len(ar) + 1)
    ma_shrinkage = RADIUS ** np.arange(1, len(ma) + 1)
    return ARMA(ar * ar_shrinkage, ma * ma_shrinkage)


def _curves(points: FloatArray, p: int, curve: Curve, max_lag: int) -> FloatArray:
    """The model curve at each row of `points`."""
    q = points.shape[1] - p
    if max(p, q) == 1:
        return _closed_form_curves(points, p, q, curve, max_lag)
    summed = weights.weights_tpdf if curve == "tpdf" else weights.gamma
    curves = []
    for point in points:
        raw = summed(_psi(model_at(point, p), max_lag), max_lag)
        curves.append(raw / raw[0])
    return np.array(curves)


def _closed_form_curves(
    points: FloatArray, p: int, q: int, curve: Curve, max_lag: int
) -> FloatArray:
    # Here p and q are 0 or 1, so a part that the model lacks becomes 0.
    phi = RADIUS * points[:, :1] * p
    theta = RADIUS * points[:, -1:] * q
    lags = np.arange(max_lag + 1)
    if curve == "acf":
        return closed_forms.arma11_acf(phi, theta, lags)
    if curve == "printed":
        return closed_forms.arma11_tpdf(phi, theta, lags, as_printed=True)
    if q == 0:
        return closed_forms.ar1_tpdf(phi, lags)
    if p == 0:
        return closed_forms.ma1_tpdf(theta, lags)
    return closed_forms.arma11_tpdf(phi, theta, lags)


def _psi(model: ARMA, max_lag: int) -> FloatArray:
    """The weights until they are negligible, without `model.psi`'s root-finding."""
    length = 8 * (max_lag + sum(model.order) + 1)
    while True:
        impulse = np.eye(1, length)[0]
        psi = divide(model.ma_polynomial, model.ar_polynomial, impulse)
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
    """The point of least `sum_of_squares`, with coordinates from `low` to 1."""
    from scipy.optimize import least_squares

    def curves(points: FloatArray) -> FloatArray:
        return _curves(points, p, curve, len(target) - 1)

    def misfit(point: FloatArray) -> FloatArray:
        return residuals(curves(point[None]), target)[0]

    def slopes(point: FloatArray) -> FloatArray:
        steps = np.where(point > 0.5, -1e-7, 1e-7)  # away from the bounds
        points = np.vstack([point, point + np.diag(steps)])
        found = residuals(curves(points), target)
        return (found[1:] - found[0]).T / steps

    def descend(first: FloatArray) -> FloatArray:
        found = least_squares(
            misfit, first, slopes, (low, 1), ftol=1e-10, gtol=1e-12, max_nfev=100
        )
        return found.x

    if p + q == 0:
        return np.empty(0)
    starts = _starts(target, p, q, curve, low) if start is None else start[None]
    polished = np.array([descend(first) for first in starts])
    # The solver stays strictly inside the cube, so try the bound that it came near.
    snapped = polished.copy()
    snapped[polished < low + 0.002] = low
    snapped[polished > 0.998] = 1.0
    candidates = np.concatenate([snapped, starts[:1], polished])
    costs = sum_of_squares(curves(candidates), target)
    are_best = costs <= costs.min() * (1 + 1e-9) + 1e-24
    return candidates[np.argmax(are_best)]


def _starts(target: FloatArray, p: int, q: int, curve: Curve, low: float) -> FloatArray:
    """Starting points, best first. The surface has flat regions and kinks."""
    if max(p, q) <= 1:
        points, curves = _grid(p, q, curve, low, len(target) - 1)
    else:
        scattered = np.random.default_rng(0).uniform(-0.95, 0.95, (60 * (p + q), p + q))
        points = np.array([*_nested_fits(target, p, q, curve, low), *scattered])
        curves = _curves(points, p, curve, len(target) - 1)
    ranked = np.argsort(sum_of_squares(curves, target), kind="stable")
    best = points[ranked[: 3 * max(p, q)]]
    regions = best
    if max(p, q) <= 1:
        # Neighbours on the grid lead to the same minimum, unless a kink at 0 or at
        # phi + theta = 0 parts them.
        regions = np.column_stack([np.sign(best), np.sign(best.sum(axis=1))])
    _, first_of_each = np.unique(regions, axis=0, return_index=True)
    return best[np.sort(first_of_each)]


def _nested_fits(
    target: FloatArray, p: int, q: int, curve: Curve, low: float
) -> list[FloatArray]:
    """The fits of one order less, so that a higher order cannot fit worse."""
    points = []
    if p >= q:
        points.append(np.insert(_search(target, p - 1, q, curve, low), p - 1, 0))
    if q >= p:
        points.append(np.append(_search(target, p, q - 1, curve, low), 0))
    return points


@lru_cache(maxsize=16)  # resampling fits hundreds of targets from the same grid
def _grid(
    p: int, q: int, curve: Curve, low: float, max_lag: int
) -> tuple[FloatArray, FloatArray]:
    angles = np.linspace(low, 1, 31) * 0.97 * np.pi / 2
    axis = np.sin(angles)  # denser toward the bounds
    points = np.array(list(product(axis, repeat=p + q)))
    # The simplest come first, so that they win among equal fits.
    points = points[np.argsort(abs(points).sum(axis=1), kind="stable")]
    return points, _curves(points, p, curve, max_lag)
