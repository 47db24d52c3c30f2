"""Telling a blank that means "there was none" from one that means an outage."""

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import Origin
from tlets_files.regular import DAY, HOUR, as_seconds

OUTAGE_DAYS = 3  # a sensor that always reports is out after so long without a value
GUSTLESS_DAYS = 90  # the same, for a station that reports a gust only if there is one
LIGHT_SHARE = 0.25  # gusts are always reported if more of them come with light winds


def in_long_stretch(stamps: np.ndarray, blank: np.ndarray, days: int) -> np.ndarray:
    """Mark the blanks that last over `days`. A gap in the rows counts a day at most."""
    order = np.argsort(stamps, kind="stable")
    flags = blank[order]
    stretch = np.cumsum(~flags)
    strides = np.minimum(np.diff(as_seconds(stamps[order])), DAY)
    lengths = np.bincount(
        stretch[1:], strides * (flags[1:] & flags[:-1]), len(flags) + 1
    )
    long = np.zeros_like(blank)
    long[order] = flags & (lengths[stretch] > days * DAY)
    return long


def gustless(
    stamps: np.ndarray,
    gusts: FloatArray,
    blank: np.ndarray,
    means: FloatArray,
    origin: Origin,
) -> np.ndarray:
    """Mark the blank gusts beside a mean speed that mean no gust, and not an outage."""
    has_mean = means >= 0
    reported, blank = has_mean & ~np.isnan(gusts), has_mean & blank
    out = np.zeros_like(blank)
    if not reported.any() or not blank.any():
        return out
    always = np.mean(means[reported] <= np.median(means[has_mean])) > LIGHT_SHARE
    days = OUTAGE_DAYS if always else GUSTLESS_DAYS
    rows = reported | blank
    out[rows] = in_long_stretch(stamps[rows], blank[rows], days)
    none = blank & ~out
    if always:  # a logger may write the hour's gust less often than its mean
        times = np.sort(stamps[reported])
        before = np.searchsorted(times, stamps - HOUR // 2)
        none &= before == np.searchsorted(times, stamps + HOUR // 2, "right")
    if none.any():
        origin.notice(
            f"{none.sum():,} reports have a mean speed but no gust. They count as "
            "below every threshold (as 0), and not as missing."
        )
    if out.any():
        origin.notice(
            f"{out.sum():,} reports lie in stretches of over {days} days with a mean "
            "speed but no gust. The gusts are taken to have gone unmeasured then, and "
            "stay missing."
        )
    return none
