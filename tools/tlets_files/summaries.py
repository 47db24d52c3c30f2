"""Records that are made from others: one value a day, and moving means."""

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray, spread
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.regular import DAY, HOUR, as_seconds
from tlets_files.reports import Parts, Reports
from tlets_files.tables.zones import parse_zone, to_local

NAMES = {"max": "maximum", "min": "minimum", "mean": "mean", "sum": "sum"}
MIN_COVERAGE = 0.75  # of the hours of a day or a window, as in rules for air quality


def to_days(
    reports: Reports, parts: Parts, how: str, zone: str | None
) -> tuple[np.ndarray, FloatArray]:
    """One value for each day of `zone`, or else of the file's own clock."""
    origin, stamps, step = reports.origin, parts.stamps, HOUR * parts.step_hours
    if step >= DAY:
        raise InputError(
            "the record has no more than one value a day already; leave out --daily"
        )
    ends = reports.ends_period
    if ends is None:  # a file of whole days that starts late must end at midnight
        clock = as_seconds(reports.clock)
        ends = clock.min() % DAY == step and clock.max() % DAY == 0

    def days(utc: np.ndarray, length: int = step) -> np.ndarray:
        """The day that holds most of each period, of `length` seconds."""
        if ends:
            utc = utc - length // 2 - 1
        local = to_local(utc, parse_zone(zone)) if zone else reports.clock_at(utc)
        return local.astype("datetime64[D]").astype("datetime64[s]")

    parts.into = days(stamps)
    by_day = pd.Series(parts.values).groupby(parts.into)
    daily = by_day.agg(how)
    if how in ("max", "min") and not origin.floored:  # reports between steps count too
        valid = reports.valid
        every = pd.Series(reports.values[valid]).groupby(days(reports.utc[valid], 0))
        daily = every.agg(how).reindex(daily.index)

    # A day has 23 or 25 hours when the clocks change.
    margin = 2 * DAY // step * step
    possible = days(np.arange(stamps[0] - margin, stamps[-1] + 2 * DAY, step))
    needed = pd.Series(possible).value_counts().reindex(daily.index)
    if how != "sum":
        needed = MIN_COVERAGE * needed
    is_whole = by_day.size() >= needed
    origin.drop("a day with too few values", np.sum(~is_whole))
    if reports.failed is not None:
        reports.failed = np.unique(days(reports.failed))

    _label(origin, f"daily {NAMES[how]}")
    origin.notice(
        f"Each value is the {NAMES[how]} of a day in {zone or origin.time_zone}; "
        "--day-zone names another zone. A value at midnight belongs to the day that "
        f"{'ends' if ends else 'starts'} then; --stamps changes that."
    )
    daily = daily[is_whole].round(9)
    return daily.index.to_numpy("datetime64[s]"), daily.to_numpy()


def moving_mean(
    origin: Origin, stamps: np.ndarray, values: FloatArray, step: int, length: int
) -> tuple[np.ndarray, FloatArray, int]:
    """The stamps and values of a moving mean, and its width in steps of `step` hours.

    It is over `length` hours, or days for a daily record, and stamped at its last step.
    """
    if step < 24:
        unit, hours, coverage = "hour", length, MIN_COVERAGE
    else:  # every day is needed, as the US Geological Survey has it
        unit, hours, coverage = "day", 24 * length, 1
    width, rest = divmod(hours, step)
    if rest:
        raise InputError(
            f"--moving-mean must be a multiple of the record's step of {step} hours, "
            f"not {length} {unit}s"
        )
    stride = np.timedelta64(step, "h")
    regular = pd.Series(spread(values, (stamps - stamps[0]) // stride))
    windows = regular.rolling(width, min_periods=int(np.ceil(coverage * width)))
    means = windows.mean().iloc[width - 1 :].dropna().round(9)
    _label(origin, f"{length}-{unit} mean")
    origin.notice(
        f"Each value is the mean of the {length} {unit}s that end at its stamp."
    )
    return stamps[0] + stride * means.index.to_numpy(), means.to_numpy(), width


def _label(origin: Origin, statistic: str) -> None:
    origin.name += f", {statistic}"
    if origin.statistic:
        statistic += f" of the {origin.statistic}"
    origin.statistic = statistic
    if origin.combined:  # it speaks of the steps, which are no longer the record's
        origin.notices = [x for x in origin.notices if origin.combined not in x]
        origin.combined = ""
