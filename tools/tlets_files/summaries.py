"""Records that are made from others: one value a day, and moving means."""

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.reports import Reports
from tlets_files.tables.zones import parse_zone, to_local

NAMES = {"max": "maximum", "min": "minimum", "mean": "mean", "sum": "sum"}
MIN_COVERAGE = 0.75  # of a day's or a window's steps, as in the rules for air quality; a sum needs them all


def to_days(
    reports: Reports,
    stamps: np.ndarray,
    values: FloatArray,
    step: int,
    how: str,
    zone: str | None,
) -> pd.Series:
    """Reduce a regular series to one value a day. The days are those of `zone`, or else of the file's own clock."""
    origin, valid = reports.origin, ~np.isnan(reports.values)
    if step >= 24:
        raise InputError(
            "the record has no more than one value a day already; leave out --daily"
        )
    order = np.argsort(reports.utc[valid])
    known, offsets = (
        reports.utc[valid][order],
        (reports.clock - reports.utc)[valid][order],
    )

    def days(utc: np.ndarray) -> np.ndarray:
        own = utc + offsets[np.minimum(np.searchsorted(known, utc), len(known) - 1)]
        return (to_local(utc, parse_zone(zone)) if zone else own).astype(
            "datetime64[D]"
        )

    by_day = pd.Series(values).groupby(days(stamps))
    daily = by_day.agg(how)
    if (
        how in ("max", "min") and not origin.floored
    ):  # the reports between the steps count too
        daily = (
            pd.Series(reports.values[valid])
            .groupby(days(reports.utc[valid]))
            .agg(how)
            .reindex(daily.index)
        )
    # A day has 23 or 25 hours when the clocks change.
    every = days(
        np.arange(
            stamps[0] - np.timedelta64(48 // step * step, "h"),
            stamps[-1] + 172_800,
            3600 * step,
        )
    )
    needed = pd.Series(every).value_counts().reindex(daily.index) * (
        1 if how == "sum" else MIN_COVERAGE
    )
    origin.drop("a day with too few values", np.sum(by_day.size() < needed))
    if reports.failed is not None:
        reports.failed = np.unique(days(reports.failed)).astype("datetime64[s]")
    if reports.parts:
        reports.parts.into = days(stamps).astype("datetime64[s]")
    clock = zone or origin.time_zone
    _label(
        reports,
        f"daily {NAMES[how]}",
        f"Each value is the {NAMES[how]} of a day in {clock}; --day-zone names another zone.",
    )
    return daily[by_day.size() >= needed].round(9)


def moving_mean(
    reports: Reports, series: pd.Series, step: int, length: int
) -> pd.Series:
    """The moving mean over `length` hours (days, if `step` is 24 hours or more), stamped with its last step."""
    unit, hours = ("hour", length) if step < 24 else ("day", 24 * length)
    if hours % step:
        raise InputError(
            f"--moving-mean must be a multiple of the record's step of {step} hours, not {length} {unit}s"
        )
    width, regular = hours // step, series.asfreq(pd.Timedelta(hours=step))
    means = (
        regular.rolling(width, min_periods=int(np.ceil(MIN_COVERAGE * width)))
        .mean()
        .iloc[width - 1 :]
    )
    if reports.parts:
        reports.parts.width = width
    _label(
        reports,
        f"{length}-{unit} mean",
        f"Each value is the mean of the {length} {unit}s that end at its stamp.",
    )
    return means.dropna().round(9)


def _label(reports: Reports, statistic: str, sentence: str) -> None:
    origin = reports.origin
    origin.statistic = (
        f"{statistic} of the {origin.statistic}" if origin.statistic else statistic
    )
    origin.name += f", {statistic}"
    origin.notices = [
        text
        for text in origin.notices
        if not origin.combined or origin.combined not in text
    ]
    origin.combined = ""
    origin.notice(sentence)
