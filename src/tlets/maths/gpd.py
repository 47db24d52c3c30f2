"""The generalised Pareto law of excesses over a high threshold."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import boxcox, inv_boxcox

from tlets.core.errors import InputError
from tlets.core.table import Summarised, Table, number
from tlets.maths.arrays import FloatArray, present, probability, upper_quantiles

MIN_EXCEEDANCES = 30
INDEPENDENT = (
    "The GPD's standard errors treat the excesses as independent, so clustering makes them too small."
)
IRREGULAR = "The GPD's likelihood gives no standard errors at a shape of -1/2 or less."


@dataclass(frozen=True)
class GPD(Summarised, shown="threshold scale shape n_exceedances"):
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


def fit_gpd(x: ArrayLike, threshold_quantile: float = 0.975) -> GPD:
    """Fit by maximum likelihood to the values of `x` strictly above its `threshold_quantile`.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    threshold_quantile
        The share of the values at or below the threshold.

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
    threshold = float(upper_quantiles(values, [probability(threshold_quantile, "threshold_quantile")])[0])
    excess = np.sort(values[values > threshold]) - threshold
    if len(excess) < MIN_EXCEEDANCES:
        raise InputError(
            f"only {len(excess)} values lie above the threshold {threshold:.4g}, and the tail fit needs "
            f"{MIN_EXCEEDANCES}; use more seasons or a lower --threshold-quantile"
        )
    scale, shape = _maximise(excess)
    return GPD(threshold, len(excess), scale, shape, *_standard_errors(excess, scale, shape))


def _maximise(excess: FloatArray) -> tuple[float, float]:
    from scipy.optimize import minimize_scalar

    largest = excess[-1]
    y = excess / largest

    # For a given ratio shape / scale the best shape is explicit, which leaves a search in one dimension.
    # That ratio is e^v - 1, so that every v keeps the largest excess inside the law's range.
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


def mean_residual_life(x: ArrayLike, thresholds: ArrayLike) -> tuple[FloatArray, FloatArray]:
    """The mean excess over each threshold, and its standard error for independent values.

    Parameters
    ----------
    x
        Values in any unit. NaN is left out.
    thresholds
        In the unit of `x`.

    Returns
    -------
    mean, error : ndarray
        In the unit of `x`, and NaN where fewer than two values exceed the threshold.
    """
    values = present(x, "x")
    excesses = [values[values > u] - u for u in present(thresholds, "thresholds")]
    mean = [e.mean() if len(e) > 1 else np.nan for e in excesses]
    error = [e.std(ddof=1) / math.sqrt(len(e)) if len(e) > 1 else np.nan for e in excesses]
    return np.array(mean), np.array(error)
