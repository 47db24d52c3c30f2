"""Checking an hourly record against a daily one of the same station."""

from dataclasses import dataclass

import numpy as np

from tlets.maths.arrays import FloatArray
from tlets.records.record import Record

HIGHEST = 4  # a day's value is the mean of this many hourly speeds
UTC_OFFSET = np.timedelta64(-8, "h")
FEWEST_HOURS = 20
TOLERANCE = 0.06  # m/s, which allows for rounding to 0.1


@dataclass(frozen=True)
class DailyCheck:
    shared: int
    agreeing: int
    correlation: float

    @property
    def verdict(self) -> str:
        if self.shared < 30:
            return "too few shared days to tell"
        if self.agreeing >= 0.8 * self.shared:
            return "the same record"
        return "the same winds, processed differently" if self.correlation >= 0.95 else "NOT the same record"


def reduce_to_days(record: Record) -> tuple[np.ndarray, FloatArray]:
    """The local days that are nearly whole, and the mean of each one's highest speeds."""
    days = (record.stamps + UTC_OFFSET).astype("datetime64[D]")
    ordered = record.values[np.lexsort((-record.values, days))]
    dates, starts, counts = np.unique(days, return_index=True, return_counts=True)
    whole = counts >= FEWEST_HOURS
    return dates[whole], ordered[starts[whole, None] + np.arange(HIGHEST)].mean(axis=1)


def check_daily(record: Record, daily: Record) -> DailyCheck:
    if record.start is None:
        return DailyCheck(0, 0, np.nan)
    dates, reduced = reduce_to_days(record)
    _, here, there = np.intersect1d(dates, daily.stamps.astype("datetime64[D]"), return_indices=True)
    ours, theirs = reduced[here], daily.values[there]
    correlation = np.corrcoef(ours, theirs)[0, 1] if len(here) > 2 else np.nan
    return DailyCheck(len(here), int(np.sum(abs(ours - theirs) <= TOLERANCE)), float(correlation))
