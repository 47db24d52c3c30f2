"""Steps 5 and 6: the marginal law with its Pareto tail, and the Frechet scale."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import boxcox

from tlets._support.arrays import (
    FloatArray,
    SameKind,
    floats,
    like,
    present,
    probability,
    threshold_for,
    vector,
)
from tlets._support.display import PrintsSummary, number
from tlets._support.errors import InputError
from tlets._support.ranks import upper_quantiles
from tlets._support.table import Table

Numbers = float | FloatArray

MIN_EXCEEDANCES = 30
MOST_SHAPE = 10
INDEPENDENT = (
    "The GPD's standard errors treat the excesses as independent, "
    "so clustering makes them too small."
)
IRREGULAR = "The GPD's likelihood gives no standard errors at a shape of -1/2 or less."

# The least chance of an exceedance. It keeps a value beyond the end point finite.
RAREST = 1e-12


@dataclass(frozen=True)
class GPD(PrintsSummary):
    """A generalised Pareto distribution (GPD), fitted to a tail.

    The standard errors treat the excesses as independent. They are NaN for a shape at
    or below -1/2, where the likelihood is not regular.

    Parameters
    ----------
    threshold, scale, scale_se
        In the unit of the data.
    n_exceedances
        The number of values above the threshold.
    shape, shape_se
        Without unit. A negative shape gives the tail an end point.
    """

    threshold: float
    n_exceedances: int
    scale: float
    shape: float
    scale_se: float
    shape_se: float

    def summary(self) -> Table:
        """The estimates and their standard errors."""
        pairs = {
            "scale": (self.scale, self.scale_se),
            "shape": (self.shape, self.shape_se),
        }
        data = [
            {"parameter": name, "estimate": x, "standard error": se}
            for name, (x, se) in pairs.items()
        ]
        rows = [
            [name, number(x, 4), number(error, 4)] for name, (x, error) in pairs.items()
        ]
        facts = {
            "Threshold": f"{self.threshold:.4g}",
            "Exceedances": f"{self.n_exceedances:,}",
        }
        note = INDEPENDENT if math.isfinite(self.shape_se) else IRREGULAR
        return Table(
            "Generalised Pareto tail",
            ["", "estimate", "standard error"],
            rows,
            data,
            note,
            facts,
        )

    def survival(self, x: FloatArray) -> FloatArray:
        """P(X > x | X > threshold)."""
        excess = np.maximum(x - self.threshold, 0)
        return np.exp(gpd_log_survival(excess, self.scale, self.shape))

    def inverse_survival(self, p: FloatArray) -> FloatArray:
        """The x whose `survival` is `p`."""
        return self.threshold + gpd_excess(p, self.scale, self.shape)


def fit_gpd(
    x: ArrayLike, threshold_quantile: float = 0.975, *, threshold: float | None = None
) -> GPD:
    """Fit by maximum likelihood to the values of `x` strictly above a threshold.

    If the values are rounded to even steps, each stands for the interval that rounds to
    it, and the threshold moves to the edge between two such intervals.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    threshold_quantile
        The share of the values at or below the threshold.
    threshold
        The threshold itself, in the unit of `x`, in place of `threshold_quantile`.

    Examples
    --------
    >>> tail = fit_gpd(np.random.default_rng(1).exponential(2, 100_000))
    >>> tail.n_exceedances, round(tail.scale)
    (2500, 2)
    """
    values = present(x, "x")
    if threshold is None:
        level = probability(threshold_quantile, "threshold_quantile")
        threshold = upper_quantiles(values, [level])[0]
    threshold = threshold_for(x, threshold)
    step = rounding_step(values, threshold)
    if step:
        threshold = float(values[values > threshold].min()) - step / 2
    excess = values[values > threshold] - threshold
    if len(excess) < MIN_EXCEEDANCES:
        raise InputError(
            f"only {len(excess)} values lie above the threshold {threshold:.4g}, and "
            f"the tail fit needs {MIN_EXCEEDANCES}; use more seasons or a "
            "lower --threshold-quantile"
        )
    distinct, counts = np.unique(excess, return_counts=True)
    cost = partial(gpd_cost, distinct, counts, step=step)
    scale, shape = least_cost(cost, float(np.median(excess)))
    if len(distinct) < 3 or not -0.999 < shape < MOST_SHAPE - 0.001:
        side = "above any plausible value" if shape > 1 else "at or below -1"
        raise InputError(
            f"the GPD shape is {side}, so the tail has no maximum-likelihood fit: the "
            f"{len(excess)} values above the threshold take {len(distinct)} distinct "
            "values. Look for a capped or stuck sensor, coarse rounding or an error "
            "code, or use a lower --threshold-quantile"
        )
    scale_se, shape_se = _standard_errors(cost, scale, shape)
    return GPD(threshold, len(excess), scale, shape, scale_se, shape_se)


def gpd_log_survival(excess: Numbers, scale: Numbers, shape: Numbers) -> FloatArray:
    """The log of (1 + shape excess / scale)^(-1 / shape), or -inf beyond its end."""
    shape = shape + 1e-100  # so that a shape of 0 gives its limit, the exponential law
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(shape / scale * excess, -1)) / -shape


def gpd_excess(p: Numbers, scale: Numbers, shape: Numbers) -> FloatArray:
    """The GPD excess that is exceeded with probability `p`."""
    return scale * boxcox(1 / p, shape)


def gpd_cost(
    excess: FloatArray, counts: np.ndarray, scale: float, shape: float, step: float = 0
) -> float:
    """Minus the GPD's log-likelihood.

    Each excess occurs `counts` times, and is rounded to this `step`.
    """
    if not step:
        log_survival = gpd_log_survival(excess, scale, shape)
        log_density = (1 + shape) * log_survival - math.log(scale)
        return -float(counts @ log_density)
    edges = np.maximum([excess - step / 2, excess + step / 2], 0)
    lower, upper = np.exp(gpd_log_survival(edges, scale, shape))
    with np.errstate(divide="ignore"):
        return -float(counts @ np.log(lower - upper))


def rounding_step(values: FloatArray, threshold: float) -> float:
    """The even step to which values near the threshold are rounded, or else 0."""
    below = values[values <= threshold].max(initial=-np.inf)
    distinct, counts = np.unique(values[values >= below], return_counts=True)
    # A stray value between the steps is rare beside its neighbours.
    are_common = counts >= max(0.05 * counts[1:].max(initial=0), 2)
    steps = np.diff(distinct[are_common])[:6]
    # Whole knots in tenths of m/s step by 0.5 and 0.6, so some unevenness is allowed.
    if len(steps) >= 2 and steps.max() < 1.3 * steps.min():
        return float(steps.mean())
    return 0.0


def least_cost(
    cost: Callable[[float, float], float], rough_scale: float, tolerance: float = 1e-7
) -> tuple[float, float]:
    """The scale and shape that minimise `cost`. There is none below a shape of -1."""
    from scipy.optimize import minimize

    def at(point: FloatArray) -> float:
        log_ratio, shape = point
        if not -1 < shape < MOST_SHAPE:
            return math.inf
        return cost(rough_scale * math.exp(log_ratio), shape)

    # A positive shape allows an excess of any size.
    starts = [[0.3, 0.1], [0.6, 0.1], [0.3, 0.3]]
    options = {
        "initial_simplex": starts,
        "xatol": tolerance,
        "fatol": math.inf,
        "maxiter": 1000,
    }
    log_ratio, shape = minimize(at, starts[0], method="Nelder-Mead", options=options).x
    return rough_scale * math.exp(log_ratio), float(shape)


def _standard_errors(
    cost: Callable[[float, float], float], scale: float, shape: float
) -> tuple[float, float]:
    """Those of the scale and shape, from the observed information."""
    if shape <= -0.5:
        return math.nan, math.nan
    best = np.array([scale, shape])
    steps = np.diag([scale, 1]) * 2e-5

    def curvature(a: FloatArray, b: FloatArray) -> float:
        corners = (
            cost(*best + a + b)
            - cost(*best + a - b)
            - cost(*best - a + b)
            + cost(*best - a - b)
        )
        return corners / (4 * a.sum() * b.sum())

    information = [[curvature(a, b) for a in steps] for b in steps]
    errors = np.sqrt(np.diag(np.linalg.inv(information)))
    return float(errors[0]), float(errors[1])


class Marginal:
    """The law of `x`: empirical up to the threshold, and `gpd` above it."""

    def __init__(self, x: ArrayLike, gpd: GPD) -> None:
        self.values = np.sort(present(x, "x"))
        self.gpd = gpd
        self.n = len(self.values)
        # The paper's 0.025 would make F step down when values tie at the threshold.
        self.tail_mass = gpd.n_exceedances / (self.n + 1)

    def cdf(self, x: ArrayLike) -> FloatArray:
        """F(x), strictly between 0 and 1."""
        given = floats(x, "x", gaps=True)
        flat = given.ravel()
        p = self._empirical(flat)
        above = flat > self.gpd.threshold
        survival = self.tail_mass * self.gpd.survival(flat[above])
        p[above] = 1 - np.maximum(survival, RAREST)
        return p.reshape(given.shape)

    def _empirical(self, x: FloatArray) -> FloatArray:
        """The count of values at or below x, but at least a half, over n + 1."""
        # Sorted look-ups are the quickest.
        distinct, which = np.unique(x, return_inverse=True)
        counts = np.maximum(np.searchsorted(self.values, distinct, "right"), 0.5)
        return np.where(np.isnan(x), np.nan, counts[which] / (self.n + 1))

    def quantile(self, p: ArrayLike) -> FloatArray:
        """The least x with F(x) >= p."""
        level = floats(p, "p")
        if ((level < 0) | (level > 1)).any():
            raise InputError("p must lie between 0 and 1")
        # The 1e-6 keeps rounding error from lifting a whole rank.
        rank = np.ceil(level * (self.n + 1) - 1e-6).astype(int)
        in_body = rank <= self.n - self.gpd.n_exceedances
        body = self.values[np.clip(rank, 1, self.n) - 1]
        survival = np.clip((1 - level) / self.tail_mass, RAREST, 1)
        return np.where(in_body, body, self.gpd.inverse_survival(survival))

    def order_statistics(self, n: int) -> FloatArray:
        """The values that ranks 1 to `n` are mapped to."""
        return self.quantile(np.arange(1, n + 1) / (n + 1))


def fit_marginal(x: ArrayLike, threshold_quantile: float = 0.975) -> Marginal:
    """The empirical law of `x`, with a GPD above its `threshold_quantile`.

    Examples
    --------
    >>> law = fit_marginal(np.random.default_rng(1).normal(size=20_000))
    >>> law.quantile([0.16, 0.84]).round(1)
    array([-1.,  1.])
    """
    return Marginal(x, fit_gpd(x, threshold_quantile))


def to_frechet(x: ArrayLike, marginal: Marginal | None = None) -> SameKind:
    """`x` on the Frechet(2) scale: by rank, or through a fitted `marginal`.

    A Series keeps its index.

    Parameters
    ----------
    x
        Values in any unit. NaN stays NaN.
    marginal
        Their law, as from `fit_marginal`. By default, ranks are used.

    Examples
    --------
    >>> to_frechet([3.0, 1.0, 2.0]).round(3)
    array([1.864, 0.849, 1.201])
    """
    values = vector(x, "x", gaps=True)
    if marginal is not None:
        return like(x, frechet_quantile(marginal.cdf(values)))
    kept = ~np.isnan(values)
    _, which, counts = np.unique(values[kept], return_inverse=True, return_counts=True)
    p = np.full(len(values), np.nan)
    p[kept] = np.cumsum(counts)[which] / (len(which) + 1)
    return like(x, frechet_quantile(p))


def frechet_quantile(p: FloatArray) -> FloatArray:
    with np.errstate(divide="ignore"):  # the quantile at 0 is 0
        return 1 / np.sqrt(-np.log(p))


def two_sided_frechet_quantile(p: FloatArray) -> FloatArray:
    """The quantile of a Frechet(2) value with a random sign."""
    return np.sign(p - 0.5) * frechet_quantile(abs(2 * p - 1))
