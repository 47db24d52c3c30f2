"""Margins that change with the day, and the chance of a bad season.

They follow the companion study of Wixson and Cooley (2023). Throughout, values come as
a table with a row for each season and a column for each day of it.
"""

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    FloatArray,
    Seed,
    finite,
    floats,
    generator,
    probability,
    whole,
)
from tlets._support.errors import InputError
from tlets._support.ranks import by_rank
from tlets.estimate.marginal import RAREST, fit_gpd, frechet_quantile
from tlets.estimate.tpdf import tpdf
from tlets.theory.arma import ARMA

RANKED = 2000  # seasons ranked together, so that their extremes can vary in number


class SeasonalMarginal:
    """A law for each day of the season, with one GPD tail for all days.

    A day's entry of `pools` holds every value within `window` days of it. Its entry of
    `thresholds` is the pool's order statistic floor(`threshold_quantile` (n + 1)), and
    `gpd` is fitted to each value's excess over its own day's.

    Parameters
    ----------
    seasons
        Values in any unit, with a row for each season and a column for each day. NaN
        is left out.
    window
        The days on either side that a pool takes in. It is cut at the season's ends.
    threshold_quantile
        Where the tail starts.

    Examples
    --------
    >>> noise = np.random.default_rng(1).normal(size=(200, 100))
    >>> law = SeasonalMarginal(noise + np.linspace(0, 10, 100), window=2)
    >>> law.quantile(np.full((1, 100), 0.5))[0, [20, 80]].round()
    array([2., 8.])
    """

    def __init__(
        self, seasons: ArrayLike, window: int = 14, threshold_quantile: float = 0.975
    ) -> None:
        x = _table(seasons, "seasons")
        self.level = probability(threshold_quantile, "threshold_quantile")
        self.days = x.shape[1]
        window = whole(window, "window")
        self.pools = []
        self.thresholds = np.empty(self.days)
        for day in range(self.days):
            nearby = x[:, max(day - window, 0) : day + window + 1]
            pool = np.sort(nearby[~np.isnan(nearby)])
            rank = int(self.level * (len(pool) + 1))
            if rank == 0:
                raise InputError(
                    f"day {day + 1} has too few values near it; use a wider window"
                )
            self.pools.append(pool)
            self.thresholds[day] = pool[rank - 1]
        self.gpd = fit_gpd((x - self.thresholds).ravel(), threshold=0)

    def cdf(self, x: ArrayLike) -> FloatArray:
        """F(x) under the law of each value's own day, strictly between 0 and 1."""
        values = _table(x, "x", self.days)
        body = np.empty_like(values)
        for day, pool in enumerate(self.pools):
            counts = np.searchsorted(pool, values[:, day], "right")
            body[:, day] = np.maximum(counts, 0.5) / (len(pool) + 1)
        excess = values - self.thresholds
        survival = (1 - self.level) * self.gpd.survival(np.fmax(excess, 0))
        p = np.where(excess < 0, body, 1 - np.maximum(survival, RAREST))
        p[np.isnan(values)] = np.nan
        return p

    def quantile(self, p: ArrayLike) -> FloatArray:
        """The least x with F(x) >= p, under the law of the day of p's column."""
        levels = _table(p, "p", self.days)
        if not ((levels >= 0) & (levels <= 1)).all():
            raise InputError("p must lie between 0 and 1")
        sizes = np.array([len(pool) for pool in self.pools])
        rank = np.clip(np.ceil(levels * (sizes + 1) - 1e-6).astype(int), 1, sizes)
        starts = np.cumsum(sizes) - sizes
        body = np.concatenate(self.pools).take(starts + rank - 1)
        x = np.minimum(body, self.thresholds)
        # In the tail, x now holds the day's threshold. The GPD takes the chance within
        # the tail, and not p itself.
        in_tail = levels > self.level
        survival = np.maximum(1 - levels[in_tail], RAREST) / (1 - self.level)
        x[in_tail] += self.gpd.inverse_survival(survival)
        return x

    def tpdf(
        self, x: ArrayLike, max_lag: int = 30, radial_quantile: float = 0.975
    ) -> FloatArray:
        """The bias-corrected TPDF of seasons with this law. No pair joins two."""
        gap = (0, 0), (0, whole(max_lag, "max_lag"))
        apart = np.pad(frechet_quantile(self.cdf(x)), gap, constant_values=np.nan)
        return tpdf(apart.ravel(), max_lag, radial_quantile=radial_quantile)

    def simulate(self, model: ARMA, seasons: int, seed: Seed = None) -> FloatArray:
        """Seasons with this law and the dependence of a transformed-linear `model`.

        Parameters
        ----------
        model
            Such as `innovations(law.tpdf(x), order=15).model`.
        seasons
            How many.
        seed
            A whole number or a NumPy generator. None gives new values each time.
        """
        rng = generator(seed)
        n = RANKED * self.days
        uniform = np.arange(1, n + 1) / (n + 1)
        parts = []
        for _ in range(0, whole(seasons, "seasons", 1), RANKED):
            p = by_rank(model.simulate_preimage(n, rng), uniform)
            parts.append(self.quantile(p.reshape(RANKED, self.days)))
        return np.concatenate(parts)[:seasons]


def season_chance(seasons: ArrayLike, level: float, k: int) -> float:
    """The share of `seasons` that have at least `k` steps strictly above `level`.

    Parameters
    ----------
    seasons
        Values with a row for each season, as from `SeasonalMarginal.simulate`.
    level
        In the unit of the values.
    k
        The number of steps, which need not be consecutive.

    Examples
    --------
    >>> season_chance([[1, 5, 5], [5, 1, 1]], level=4, k=2)
    0.5
    """
    above = _table(seasons, "seasons") > finite(level, "level")
    return float(np.mean(above.sum(axis=1) >= whole(k, "k")))


def _table(x: ArrayLike, name: str, days: int | None = None) -> FloatArray:
    values = floats(x, name, gaps=True)
    if values.ndim != 2:
        raise InputError(
            f"{name} must have a row for each season, but its shape is {values.shape}"
        )
    if days not in (None, values.shape[1]):
        raise InputError(
            f"{name} must have a column for each of {days} days, "
            f"but has {values.shape[1]}"
        )
    return values
