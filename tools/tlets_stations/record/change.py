"""Whether a record's earlier seasons differ from its recent ones."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.record.screening import is_measured
from tlets_stations.record.years import counted_back

# Penalties, which are subtracted from twice the log of the likelihood ratio.
TREND, ONE_STEP, TWO_STEPS = 6.0, 11.0, 18.0
BRIEF = 7.0  # for a level held under four seasons, which may be a few wet years
SLOW = 6.0  # for a daily record so smooth that one drought can span several years

HALF_LIVES = np.array([np.inf, 16, 8, 4, 2, 1])  # seasons
LEAST_GAIN = 0.1  # the share of the squared error that favouring late seasons must save
MANY_SEASONS = 8  # with fewer, their spread is taken to be at least ...
WIND_SPREAD, OTHER_SPREAD = 0.08, 0.12  # ... this share of the level


@dataclass(frozen=True, eq=False)
class Drift:
    """The fitted `level` in each of `years`, and the `stretch` to today's spread.

    `of` names the values whose level this is. `error` is that of the `present` level.
    """

    of: str
    years: IntArray
    level: FloatArray
    stretch: FloatArray
    present: float
    error: float

    def to_present(self, values: FloatArray, years: IntArray) -> FloatArray:
        level = np.interp(years, self.years, self.level)
        stretch = np.interp(years, self.years, self.stretch)
        return self.present + (values - level) * stretch


def find_drift(record: Record) -> Drift | None:
    """A trend or steps in the seasons' levels. The years are `counted_back`."""
    if record.start is None:
        return None
    is_wind = record.origin.is_wind
    years, seasons = _full_seasons(counted_back(record))
    if len(years) < (2 if is_wind else 6):
        return None
    x = np.concatenate(seasons)
    spread = WIND_SPREAD if is_wind else OTHER_SPREAD
    of = "low values" if record.below else "high values"
    levels = record.sign * np.array([_level(record.sign * one) for one in seasons])

    is_skewed = x.mean() - np.median(x) > 0.05 * x.std()
    if x.min() < 0 or not (is_wind or is_skewed):  # such as a temperature
        return _shift(of, years, levels, seasons, 3 * spread * x.std())

    ranks = np.searchsorted(np.sort(x), x)
    is_slow = record.step_hours >= 24 and np.corrcoef(ranks[1:], ranks[:-1])[0, 1] > 0.9
    penalty = SLOW if is_slow else 0.0
    means = np.array([one.mean() for one in seasons])
    if levels.min() <= 0:
        return _factor("values", years, means, spread, penalty)
    drift = _factor(of, years, levels, spread, penalty)
    if drift is None and record.step_hours < 24:
        # Where storms vary much, the plain mean shows a change of unit better.
        drift = _factor("values", years, means, spread, penalty)
        if drift and drift.level.max() < 1.5 * drift.level.min():
            return None
    return drift


def _level(values: FloatArray) -> float:
    """The mean from the 85th to the 99th percentile, which no one storm moves."""
    n = len(values)
    return float(np.sort(values)[int(0.85 * n) : int(0.99 * n) + 1].mean())


def _full_seasons(record: Record) -> tuple[IntArray, list[FloatArray]]:
    """The years and the measured values of the seasons that cover most weeks."""
    years, first = np.unique(record.seasons, return_index=True)
    weeks = np.split(record.offsets * record.step_hours // 168, first[1:])
    lengths = np.array([len(np.unique(one)) for one in weeks])
    values = np.split(np.where(is_measured(record), record.values, np.nan), first[1:])
    seasons = [one[~np.isnan(one)] for one in values]
    sizes = np.array([len(one) for one in seasons])
    full = np.flatnonzero((lengths >= max(0.8 * lengths.max(), 4)) & (sizes >= 25))
    return years[full], [seasons[i] for i in full]


def _shift(
    of: str,
    years: IntArray,
    levels: FloatArray,
    seasons: list[FloatArray],
    spread: float,
) -> Drift | None:
    """A change that adds to the values, and stretches them if their spread changed."""
    found = _path(levels, years, spread, penalty=0)
    if found is None:
        return None
    hat, present, error = found
    sizes = hat @ np.log([one.std() + 1e-9 * spread for one in seasons])
    stretch = np.ones(len(years))
    if np.ptp(sizes) > np.log(1.3):
        stretch = np.exp(sizes[-1] - sizes)
    return Drift(of, years, hat @ levels, stretch, present, error)


def _factor(
    of: str, years: IntArray, levels: FloatArray, spread: float, penalty: float
) -> Drift | None:
    """A change that multiplies the values."""
    if levels.min() <= 0:
        return None
    found = _path(np.log(levels), years, spread, penalty)
    if found is None:
        return None
    hat, log_present, error = found
    path = np.exp(hat @ np.log(levels))
    present = float(np.exp(log_present))
    return Drift(of, years, path, present / path, present, present * error)


def _path(
    y: FloatArray, years: IntArray, spread: float, penalty: float
) -> tuple[FloatArray, float, float] | None:
    """The hat matrix of the change in `y`, the present level and its standard error."""
    score, design = _best_design(y, years, spread)
    recent, gain = _recent_mean(y)
    if score <= penalty or (gain < LEAST_GAIN and score < TWO_STEPS):
        return None
    hat = design @ np.linalg.pinv(design)
    path = hat @ y
    sd = np.sqrt(np.sum((y - path) ** 2) / max(len(y) - design.shape[1], 1))
    present = np.clip(recent, path[-1] - sd / 2, path[-1] + sd / 2)
    return hat, float(present), float(sd * np.sqrt(hat[-1, -1]))


def _best_design(
    y: FloatArray, years: IntArray, spread: float
) -> tuple[float, FloatArray]:
    """The best penalised score of a trend, a step and two steps, and its regressors."""
    n = len(y)
    total = n * y.var() + 1e-12

    def scored(
        columns: list[np.ndarray], penalty: float, briefest: int
    ) -> tuple[float, FloatArray]:
        design = np.column_stack([np.ones(n), *columns])
        left = np.sum((y - design @ np.linalg.lstsq(design, y)[0]) ** 2) + 1e-12
        if n < MANY_SEASONS:
            variance = max(left / max(n - design.shape[1], 1), spread**2)
            return (total - left) / variance / 2 - penalty, design
        if briefest < 4:
            penalty += BRIEF
        return n * np.log(total / left) - penalty, design

    shortest = 2 if n >= MANY_SEASONS else 1
    after = {i: np.arange(n) >= i for i in range(shortest, n - shortest + 1)}
    best = scored([years - years.mean()], TREND, n)
    for cuts in [*combinations(after, 1), *combinations(after, 2)]:
        briefest = int(np.diff([0, *cuts, n]).min())
        penalty = ONE_STEP if len(cuts) == 1 else TWO_STEPS
        if briefest >= shortest:
            trial = scored([after[i] for i in cuts], penalty, briefest)
            best = max(best, trial, key=lambda pair: pair[0])
    return best


def _recent_mean(y: FloatArray) -> tuple[float, float]:
    """The exponentially weighted mean, and the share of squared error that it saves.

    Its half-life is the one that best predicts each season from the earlier ones.
    """
    ages = abs(np.subtract.outer(np.arange(len(y)), np.arange(len(y))))
    weights = np.tril(0.5 ** (ages / HALF_LIVES[:, None, None]))
    means = weights @ y / weights.sum(axis=2)
    if len(y) < MANY_SEASONS:
        return means[-1, -1], 1.0
    errors = np.mean((y[3:] - means[:, 2:-1]) ** 2, axis=1) + 1e-24
    return means[np.argmin(errors), -1], 1 - errors.min() / errors[0]
