"""Is the hourly record that of the paper's station? Its daily record can tell."""

from dataclasses import asdict, dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record

HIGHEST = 4  # a day's value is the mean of this many hourly speeds
UTC_OFFSET = np.timedelta64(-8, "h")
MIN_HOURS = 20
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
        if self.correlation >= 0.95:
            return "the same winds, processed differently"
        return "NOT the same record"


def reduce_to_days(record: Record) -> tuple[np.ndarray, FloatArray]:
    """The local days that are nearly whole, and the mean of their highest speeds."""
    days = (record.stamps + UTC_OFFSET).astype("datetime64[D]")
    highest_first = record.values[np.lexsort((-record.values, days))]
    dates, starts, counts = np.unique(days, return_index=True, return_counts=True)
    whole = counts >= MIN_HOURS
    highest = highest_first[starts[whole, None] + np.arange(HIGHEST)]
    return dates[whole], highest.mean(axis=1)


def check_daily(record: Record, daily: Record) -> DailyCheck:
    if record.start is None:
        return DailyCheck(0, 0, np.nan)
    dates, reduced = reduce_to_days(record)
    their_dates = daily.stamps.astype("datetime64[D]")
    shared, here, there = np.intersect1d(dates, their_dates, return_indices=True)
    ours, theirs = reduced[here], daily.values[there]
    correlation = np.nan
    if len(shared) > 2:
        correlation = np.corrcoef(ours, theirs)[0, 1]
    agreeing = np.count_nonzero(abs(ours - theirs) <= TOLERANCE)
    return DailyCheck(len(shared), int(agreeing), float(correlation))


def daily_table(record: Record, daily: Record) -> Table:
    """The hourly record against the station's daily one."""
    found = check_daily(record, daily)
    row = [
        f"{found.shared:,}",
        f"{found.agreeing:,}",
        number(found.correlation, 3),
        found.verdict,
    ]
    return Table(
        f"{record.origin.name}, reduced to days, against the station's daily record.",
        ["Shared days", f"Within {TOLERANCE} m/s", "Correlation", "Verdict"],
        [row],
        [asdict(found) | {"verdict": found.verdict}],
        "A day's value is the mean of its four highest hourly speeds, with days in "
        "UTC-8. The records count as the same if 80% of days agree, and as the same "
        "winds if their correlation is 0.95 or more. The daily record names no "
        "station; it was identified as March AFB by comparison with a typical-year "
        "file.",
    )
