"""The marginal law, empirical below a threshold and GPD above it, and the moves between scales."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tlets.core.errors import InputError
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray, floats, like, present, vector
from tlets.maths.gpd import GPD, fit_gpd
from tlets.maths.ranking import rough_order

# A new value past the fitted end point gets this chance of being passed, to stay finite on every scale.
RAREST = 1e-12


class Marginal(Brief, shown="n gpd"):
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
        order, _ = rough_order(flat, np.flatnonzero(~np.isnan(flat)))
        # Sorted look-ups stay in the cache, which repays the sort, and a repeated value needs only one.
        ordered = flat[order]
        starts = np.flatnonzero(np.diff(ordered, prepend=-np.inf))
        ranks = np.repeat(
            np.searchsorted(self.values, ordered[starts], "right"), np.diff(starts, append=len(order))
        )
        p = np.full(len(flat), np.nan)
        p[order] = np.maximum(ranks, 0.5) / (self.n + 1)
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
