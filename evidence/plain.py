"""What happened in a series, and the rivals' estimates, with none of tlets' code.

Each function looks at high values, so negate a series to ask about low ones.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special

from records import step_of

MOST_UNENDED = 0.05  # with a larger share of waits never seen to end, no mean is given


def threshold_at(series: pd.Series, level: float) -> float:
    """A little above the quantile, so that no tied values lie on the threshold."""
    return float(series.quantile(level)) + 0.001


def stretch_numbers(series: pd.Series) -> NDArray[np.int64]:
    """For each step, the number of the unbroken stretch that it lies in."""
    return np.cumsum(series.index.diff() != step_of(series))


def spell_numbers(series: pd.Series, threshold: float) -> NDArray[np.int64]:
    """For each step, the number of its spell above the threshold, from 1; else 0."""
    above = series.to_numpy() > threshold
    stretches = stretch_numbers(series)
    goes_on = np.append(False, above[:-1] & (stretches[:-1] == stretches[1:]))
    return above * np.cumsum(above & ~goes_on)


def spells(series: pd.Series, threshold: float, duration: int) -> pd.DataFrame:
    """The `year` of the start, and the `length`, of each spell that lasts so long."""
    numbers = spell_numbers(series, threshold)
    found, starts, lengths = np.unique(numbers, return_index=True, return_counts=True)
    kept = (found > 0) & (lengths >= duration)
    years = series.index[starts[kept]].year
    return pd.DataFrame({"year": years, "length": lengths[kept]})


def windows(series: pd.Series, threshold: float, duration: int) -> pd.DataFrame:
    """For each step, whether it lies `inside` such a spell, and the `wait` for one.

    A wait that meets the end of its stretch has not `ended`, and is cut there. The
    last steps of a stretch, in which no window can be seen to start, have no wait.
    """
    numbers = spell_numbers(series, threshold)
    now = pd.Series(np.arange(len(series)))
    length = now.groupby(numbers).transform("size")
    left_in_spell = now.groupby(numbers).cumcount(ascending=False) + 1
    is_start = (numbers > 0) & (left_in_spell >= duration)
    stretches = stretch_numbers(series)
    next_start = now.where(is_start).groupby(stretches).bfill()
    last_start = now.groupby(stretches).transform("max") - (duration - 1)
    wait = next_start.fillna(last_start) - now
    return pd.DataFrame(
        {
            "year": series.index.year,
            "month": series.index.month,
            "inside": (numbers > 0) & (length >= duration),
            "wait": wait.where(wait >= 0),
            "ended": next_start.notna(),
        }
    )


def mean_wait(steps: pd.DataFrame) -> float:
    """The Kaplan-Meier mean of the waits in some rows of `windows`."""
    steps = steps.dropna(subset="wait")
    waits = steps["wait"].to_numpy(dtype=int)
    endings = np.bincount(waits, weights=steps["ended"])
    still_waiting = np.cumsum(np.bincount(waits)[::-1])[::-1]
    survival = np.cumprod(1 - endings / still_waiting)
    if survival[-1] > MOST_UNENDED:
        return np.nan
    # The waits that outlast the curve are taken to start afresh.
    return float(survival.sum() / (1 - survival[-1]))


def sustained_maxima(series: pd.Series, duration: int) -> NDArray[np.float64]:
    """For each season, the highest value that so many steps in a row all reach."""
    maxima = []
    for _, season in series.groupby(series.index.year):
        maxima.append(season.rolling(duration).min().max())
    return np.array(maxima)


def gev_level(maxima: NDArray[np.float64], period: float) -> float:
    """The return level of a GEV fitted by L-moments. Two maxima get Gumbel's law."""
    ordered = np.sort(maxima)
    n = len(ordered)
    rank = np.arange(n)
    b0 = ordered.mean()
    if ordered[0] == ordered[-1]:
        return float(ordered[0])
    b1 = np.mean(ordered * rank / (n - 1))
    l_scale = 2 * b1 - b0
    shape = 1e-7
    if n > 2:
        b2 = np.mean(ordered * rank * (rank - 1) / ((n - 1) * (n - 2)))
        shape = gev_shape((6 * b2 - 6 * b1 + b0) / l_scale)
    growth = (-np.log1p(-1 / period)) ** -shape / special.gamma(1 - shape)
    return float(b0 + l_scale * (growth - 1) / (2**shape - 1))


def gev_shape(l_skewness: float) -> float:
    """The shape with this L-skewness, kept below 1 so that the law has a mean."""

    def skewness_of(shape: float) -> float:
        return 2 * (3**shape - 1) / (2**shape - 1) - 3

    lowest, highest = -10.0, 0.95
    target = min(max(l_skewness, skewness_of(lowest)), skewness_of(highest))
    return optimize.brentq(lambda shape: skewness_of(shape) - target, lowest, highest)
