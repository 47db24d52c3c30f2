"""The wait until a stretch of a given length inside a spell can start, by month."""

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.model.spells import Spells
from tlets_stations.record.layout import Layout

WAITS = ("wait_mean", "wait_median", "wait_p90")
MOST_UNENDED = 0.05  # the mean wait is unknown if the survival curve ends above this


def waits_by_month(spells: Spells, steps: int, layout: Layout) -> dict[str, FloatArray]:
    """Kaplan-Meier estimates of `WAITS` in steps, and the variance of a log mean wait.

    A wait is censored at a gap or the end of a season. An unknown figure is NaN.
    """
    now = np.arange(len(layout))
    following = np.searchsorted(spells.last - steps + 1, now)
    wait = np.maximum(np.append(spells.first, len(layout))[following] - now, 0)
    ends = np.flatnonzero(np.diff(layout.positions, append=-1) != 1)
    # No stretch is seen to start just before a gap, so no wait is followed so far.
    followed = ends[np.searchsorted(ends, now)] - (steps - 1) - now
    months = np.where(followed >= 0, layout.months, -1)
    found = np.full((4, 12), np.nan)
    for month in range(12):
        own = np.flatnonzero(months == month)
        if len(own):
            ended = wait[own] <= followed[own]
            time = np.minimum(wait[own], followed[own])
            found[:3, month] = _kaplan_meier(time, ended)
            found[3, month] = _variance(time + 1, ended, layout.seasons[own])
    return dict(zip((*WAITS, "wait_variance"), found, strict=True))


def _kaplan_meier(time: IntArray, ended: np.ndarray) -> FloatArray:
    at_risk = np.cumsum(np.bincount(time)[::-1])[::-1]
    longer = np.cumprod(1 - np.bincount(time, ended) / at_risk)
    # The waits that outlast the curve start afresh, which gives a geometric tail.
    mean = longer.sum() / max(1 - longer[-1], 1e-9)
    figures = [mean, np.argmax(longer <= 0.5), np.argmax(longer <= 0.1)]
    return np.where(longer[-1] <= np.array([MOST_UNENDED, 0.5, 0.1]), figures, np.nan)


def _variance(time: IntArray, ended: np.ndarray, seasons: IntArray) -> float:
    """Of one season's log mean wait, by the delta method for time over waits ended."""
    present = np.flatnonzero(np.bincount(seasons))
    waited = np.bincount(seasons, time)[present]
    count = np.bincount(seasons, ended)[present]
    if len(count) < 2 or not count.any():
        return np.nan
    return float(np.var(waited / waited.mean() - count / count.mean(), ddof=1))
