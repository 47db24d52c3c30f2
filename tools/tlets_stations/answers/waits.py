"""The wait until a window can start, by the month in which it begins. A window is a stretch inside a spell."""

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.actual.counting import Found
from tlets_stations.record.layout import Layout

WAITS = ("wait_mean", "wait_median", "wait_p90")
MAX_UNENDED = 0.05  # the mean wait is unknown if the survival curve ends above this


def waits_by_month(
    spells: Found, steps: int, layout: Layout, months: IntArray
) -> dict[str, FloatArray]:
    """For each month, the Kaplan-Meier estimates of `WAITS` in steps, and the `variance` of the log of the mean.

    A wait that meets a gap or the end of a season is censored there. A figure that this leaves unknown is NaN.
    """
    now = np.arange(len(layout))
    following = np.searchsorted(spells.last - steps + 1, now)
    wait = np.maximum(np.append(spells.first, len(layout))[following] - now, 0)
    ends = np.flatnonzero(np.diff(layout.positions, append=-1) != 1)
    # No window is seen to start in the last steps before a gap, so every wait is followed only until then.
    followed = ends[np.searchsorted(ends, now)] - (steps - 1) - now
    found = np.full((12, 4), np.nan)
    for month in np.unique(months):
        own = np.flatnonzero((months == month) & (followed >= 0))
        if len(own):
            ended, time = (
                wait[own] <= followed[own],
                np.minimum(wait[own], followed[own]),
            )
            found[month] = [
                *_kaplan_meier(time, ended),
                _variance(time + 1, ended, layout.seasons[own]),
            ]
    return dict(zip((*WAITS, "variance"), found.T, strict=True))


def _kaplan_meier(time: IntArray, ended: np.ndarray) -> list[float]:
    at_risk = np.cumsum(np.bincount(time)[::-1])[::-1]
    longer = np.cumprod(
        1 - np.bincount(time, ended) / at_risk
    )  # the survival curve of the waits
    # The waits that outlast the curve are taken to start afresh, which gives the mean a geometric tail.
    mean = longer.sum() / (1 - longer[-1]) if longer[-1] <= MAX_UNENDED else np.nan
    return [
        mean,
        *(
            float(np.argmax(longer <= rest)) if longer[-1] <= rest else np.nan
            for rest in (0.5, 0.1)
        ),
    ]


def _variance(time: IntArray, ended: np.ndarray, seasons: IntArray) -> float:
    """The variance of one season's log mean wait, by the delta method for the time waited over the waits ended."""
    waited, count = (np.bincount(seasons, x)[np.unique(seasons)] for x in (time, ended))
    return (
        float(np.var(waited / waited.mean() - count / count.mean(), ddof=1))
        if count.any() and len(count) > 1
        else np.nan
    )
