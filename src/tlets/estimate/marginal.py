"""Steps 5 and 6: the marginal law, with its generalised Pareto (GPD) tail, and the move to the Frechet scale."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import boxcox, inv_boxcox

from tlets._support.arrays import FloatArray, finite, floats, like, present, probability, vector
from tlets._support.display import brief, number, prints_summary
from tlets._support.errors import InputError
from tlets._support.fast import count_at_most, upper_quantiles
from tlets._support.table import Table

MIN_EXCEEDANCES = 30
INDEPENDENT = (
    "The GPD's standard errors treat the excesses as independent, so clustering makes them too small."
)
IRREGULAR = "The GPD's likelihood gives no standard errors at a shape of -1/2 or less."

# A new value past the fitted end point gets this chance of being passed, to stay finite on every scale.
RAREST = 1e-12


@prints_summary
@brief("threshold scale shape n_exceedances")
@dataclass(frozen=True)
class GPD:
    """A fitted tail. The standard errors treat the excesses as independent.

    They are NaN for a shape at or below -1/2, where the likelihood is not regular.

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
        pairs = {"scale": (self.scale, self.scale_se), "shape": (self.shape, self.shape_se)}
        data = [{"parameter": name, "estimate": x, "standard error": se} for name, (x, se) in pairs.items()]
        rows = [[name, number(x, 4), number(error, 4)] for name, (x, error) in pairs.items()]
        facts = {"Threshold": f"{self.threshold:.4g}", "Exceedances": f"{self.n_exceedances:,}"}
        note = INDEPENDENT if math.isfinite(self.shape_se) else IRREGULAR
        return Table("Generalised Pareto tail", ["", "estimate", "standard error"], rows, data, note, facts)

    def survival(self, x: FloatArray) -> FloatArray:
        """P(X > x | X > threshold), for `x` at or above the threshold.

        Parameters
        ----------
        x
            Values in the unit of the data.

        Returns
        -------
        ndarray
            Probabilities.
        """
        z = (x - self.threshold) / self.scale
        inside = 1 + self.shape * z > 0
        return np.where(inside, 1 / inv_boxcox(np.where(inside, z, 0), self.shape), 0.0)

    def inverse_survival(self, p: FloatArray) -> FloatArray:
        """The x whose `survival` is `p`.

        Parameters
        ----------
        p
            Probabilities, given that the threshold is passed.

        Returns
        -------
        ndarray
            Values in the unit of the data.
        """
        return self.threshold + self.scale * boxcox(1 / p, self.shape)


def fit_gpd(x: ArrayLike, threshold_quantile: float = 0.975, *, threshold: float | None = None) -> GPD:
    """Fit by maximum likelihood to the values of `x` strictly above a threshold.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    threshold_quantile
        The share of the values at or below the threshold.
    threshold
        The threshold itself, in the unit of `x`. If it is given, `threshold_quantile` is not used.

    Returns
    -------
    GPD
        The estimates and their standard errors, which `summary()` prints.

    Examples
    --------
    >>> tail = fit_gpd(np.random.default_rng(1).exponential(2, 100_000))
    >>> tail.n_exceedances, round(tail.scale)
    (2500, 2)
    """
    values = present(x, "x")
    if threshold is None:
        threshold = upper_quantiles(values, [probability(threshold_quantile, "threshold_quantile")])[0]
    threshold = finite(threshold, "threshold")
    excess = np.sort(values[values > threshold]) - threshold
    if len(excess) < MIN_EXCEEDANCES:
        raise InputError(
            f"only {len(excess)} values lie above the threshold {threshold:.4g}, and the tail fit needs "
            f"{MIN_EXCEEDANCES}; use more seasons or a lower --threshold-quantile"
        )
    scale, shape = _maximise(excess)
    return GPD(threshold, len(excess), scale, shape, *_standard_errors(excess, scale, shape))


def gpd_cost(excess: FloatArray, weights: FloatArray, ratio: float, shape: Any) -> Any:
    """Minus the GPD's log-likelihood, where `ratio` is shape / scale and each excess counts `weights` times."""
    return weights.sum() * np.log(shape / ratio) + (weights @ np.log1p(ratio * excess)) * (1 + 1 / shape)


def _maximise(excess: FloatArray) -> tuple[float, float]:
    """The scale and shape of least `gpd_cost`."""
    from scipy.optimize import minimize_scalar

    largest = excess[-1]
    y = excess / largest

    # For a given ratio the best shape is the mean of log(1 + ratio y), and the cost per excess is then
    # log(scale) + shape + 1. That leaves a search in one dimension. The ratio is e^v - 1, so that every v
    # keeps the largest excess inside the law's range.
    def profile(v: float) -> tuple[float, float]:
        ratio = math.expm1(v)
        shape = float(np.log1p(ratio * y).mean())
        return (shape / ratio if ratio else float(y.mean())), shape

    def cost(v: float) -> float:
        scale, shape = profile(v)
        return math.log(scale) + shape if shape > -1 else math.inf

    grid = np.sinh(np.linspace(-3.9, 5, 60))
    costs = np.array([cost(v) for v in grid])
    # The likelihood is unbounded for shapes below -1, so the estimate is the best interior minimum.
    dips = 1 + np.flatnonzero((costs[1:-1] <= np.minimum(costs[:-2], costs[2:])) & np.isfinite(costs[:-2]))
    if len(dips) == 0:
        side = "above any plausible value" if np.argmin(costs) == len(grid) - 1 else "at or below -1"
        raise InputError(
            f"the GPD shape is {side}, so the tail has no maximum-likelihood fit: the {len(y)} values above "
            f"the threshold take {len(np.unique(y))} distinct values. Look for a capped or stuck sensor, "
            "coarse rounding or an error code, or use a lower --threshold-quantile"
        )
    best = dips[np.argmin(costs[dips])]
    found = minimize_scalar(cost, bounds=(grid[best - 1], grid[best + 1]), options={"xatol": 1e-9})
    scale, shape = profile(found.x)
    return float(scale * largest), shape


def _standard_errors(excess: FloatArray, scale: float, shape: float) -> tuple[float, float]:
    """From the observed information, with the scale in units of its estimate."""
    if shape <= -0.5:
        return math.nan, math.nan
    z = excess / scale
    w = 1 + shape * z
    scale_scale = (1 + shape) * np.sum(z / w + z / w**2) - len(z)
    cross = np.sum((1 + shape) * (z / w) ** 2 - z / w)
    if abs(shape) < 1e-4:  # the general form cancels badly here, so take its limit
        shape_shape = np.sum(2 * z**3 / 3 - z**2)
    else:
        shape_shape = np.sum(
            2 * np.log1p(shape * z) / shape**3 - 2 * z / (shape**2 * w) - (1 + 1 / shape) * (z / w) ** 2
        )
    variances = np.diag(np.linalg.inv([[scale_scale, cross], [cross, shape_shape]]))
    return scale * math.sqrt(variances[0]), math.sqrt(variances[1])


@brief("n gpd")
class Marginal:
    """The law of the values `x`, whose upper tail is `gpd`.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    gpd
        The fit to those values, as from `fit_gpd`.
    """

    def __init__(self, x: ArrayLike, gpd: GPD) -> None:
        self.values = np.sort(present(x, "x"))
        self.gpd = gpd
        self.n = len(self.values)
        # The paper fixes this at 0.025, which makes F step down when values tie at the threshold.
        self.tail_mass = gpd.n_exceedances / (self.n + 1)

    def cdf(self, x: ArrayLike) -> FloatArray:
        """F(x), strictly between 0 and 1.

        Parameters
        ----------
        x
            Values in the unit of the data. NaN stays NaN.

        Returns
        -------
        ndarray
            Probabilities, in the shape of `x`.
        """
        given = floats(x, "x", gaps=True)
        flat = given.ravel()
        p = np.maximum(count_at_most(self.values, flat), 0.5) / (self.n + 1)
        above = flat > self.gpd.threshold
        p[above] = 1 - np.maximum(self.tail_mass * self.gpd.survival(flat[above]), RAREST)
        return p.reshape(given.shape)

    def quantile(self, p: ArrayLike) -> FloatArray:
        """The least x with F(x) >= p.

        Parameters
        ----------
        p
            Probabilities.

        Returns
        -------
        ndarray
            Values in the unit of the data.
        """
        level = floats(p, "p")
        if ((level < 0) | (level > 1)).any():
            raise InputError("p must lie between 0 and 1")
        rank = np.ceil(level * (self.n + 1) - 1e-6).astype(int)  # so rounding cannot lift a whole rank
        in_body = rank <= self.n - self.gpd.n_exceedances
        tail = self.gpd.inverse_survival(np.clip((1 - level) / self.tail_mass, RAREST, 1))
        return np.where(in_body, self.values[np.clip(rank, 1, self.n) - 1], tail)

    def order_statistics(self, n: int) -> FloatArray:
        """The values that ranks 1 to `n` are mapped to.

        Parameters
        ----------
        n
            The length of a series.

        Returns
        -------
        ndarray
            `n` increasing values, in the unit of the data.
        """
        return self.quantile(np.arange(1, n + 1) / (n + 1))


def fit_marginal(x: ArrayLike, threshold_quantile: float = 0.975) -> Marginal:
    """The empirical law of `x`, with a GPD above its `threshold_quantile`.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    threshold_quantile
        The share of the values at or below the threshold.

    Returns
    -------
    Marginal
        The law, with `cdf` and `quantile`.

    Examples
    --------
    >>> law = fit_marginal(np.random.default_rng(1).normal(size=20_000))
    >>> law.quantile([0.16, 0.84]).round(1)
    array([-1.,  1.])
    """
    return Marginal(x, fit_gpd(x, threshold_quantile))


def to_frechet(x: ArrayLike, marginal: Marginal | None = None) -> Any:
    """`x` on the Frechet(2) scale: by rank, or through a fitted `marginal`. A Series keeps its index.

    Parameters
    ----------
    x
        Values in any unit. NaN stays NaN.
    marginal
        Their law, as from `fit_marginal`. By default, ranks are used.

    Returns
    -------
    ndarray or Series
        Positive values without unit.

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
