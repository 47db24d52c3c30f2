"""Telling a blank that means "there was none" from one that means "the sensor was out"."""

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import Origin
from tlets_files.regular import DAY, HOUR

OUTAGE_DAYS = (
    3  # a sensor that always reports is taken to be out after this long without a value
)
GUSTLESS_DAYS = (
    90  # the same limit, for a station that reports a gust only when there is one
)
LIGHT_SHARE = 0.25  # if a larger share of gusts come with winds up to the median, gusts are always reported


def in_long_stretch(stamps: np.ndarray, blank: np.ndarray, days: int) -> np.ndarray:
    """Mark the rows in a stretch of blanks that lasts over `days`. A gap between rows counts as a day at most."""
    order = np.argsort(stamps, kind="stable")
    flags, stretch = blank[order], np.cumsum(~blank[order])
    strides = np.minimum(np.diff(stamps[order]) / np.timedelta64(1, "s"), DAY) * (
        flags[1:] & flags[:-1]
    )
    lengths = np.bincount(stretch[1:], strides, minlength=len(blank) + 1)
    long = np.zeros(len(blank), dtype=bool)
    long[order] = flags & (lengths[stretch] > days * DAY)
    return long


def gustless(
    stamps: np.ndarray,
    gusts: FloatArray,
    blank: np.ndarray,
    means: FloatArray,
    origin: Origin,
) -> np.ndarray:
    """Mark the rows whose blank gust, beside a valid mean speed, means that there was no gust and not an outage."""
    windy = means >= 0
    reported, blank = windy & ~np.isnan(gusts), blank & windy
    if not reported.any() or not blank.any():
        return np.zeros(len(blank), dtype=bool)
    always = np.mean(means[reported] <= np.median(means[windy])) > LIGHT_SHARE
    days, rows = OUTAGE_DAYS if always else GUSTLESS_DAYS, reported | blank
    out = np.zeros(len(blank), dtype=bool)
    out[rows] = in_long_stretch(stamps[rows], blank[rows], days)
    none = blank & ~out
    if always:  # a logger may write its gust less often than its mean, and then that gust is the hour's
        times, hour = np.sort(stamps[reported]), np.timedelta64(HOUR // 2, "s")
        none &= np.searchsorted(times, stamps - hour) == np.searchsorted(
            times, stamps + hour, "right"
        )
    if none.any():
        origin.notice(
            f"{none.sum():,} reports have a mean speed but no gust. They count as below every threshold "
            "(as 0), and not as missing."
        )
    if out.any():
        origin.notice(
            f"{out.sum():,} reports lie in stretches of over {days} days with a mean speed but no gust. The "
            "gusts are taken to have gone unmeasured then, and stay missing."
        )
    return none
