"""The record of a series that a user passes: a plain array, or a dated Series."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import (
    Dated,
    FloatArray,
    IntArray,
    is_dated,
    most_common,
    vector,
)
from tlets._support.errors import InputError
from tlets.estimate.anomalies import (
    Record,
    dated_record,
    parse_season,
    parse_years,
    undated_record,
)
from tlets.estimate.origin import Origin

HOUR = 3600  # seconds
DAY = 24 * HOUR


def series_record(
    series: ArrayLike,
    season: str | Sequence[str] | None,
    years: str | Sequence[int] | None,
    gaps: str,
) -> Record:
    """The record within a season and years. A plain array is taken as anomalies.

    The step is the commonest interval, and at least an hour.
    """
    values = vector(series, "series", gaps=True)
    if not is_dated(series):
        if season or years:
            fix = "give series as a pandas Series with a time index"
            raise InputError(f"season and years need dates; {fix}")
        return undated_record(values, Origin(), gaps)

    there = ~np.isnan(values)
    values = values[there]
    clock, utc = series_stamps(series, "series")
    seconds = utc[there].astype(np.int64)
    hours, _ = nearest(seconds, values, HOUR, 0)
    step = HOUR
    if len(hours) > 1:
        step = most_common(np.diff(hours))
    if step > 7 * DAY:
        raise InputError(
            f"the values of series are {step / DAY:.0f} days apart; "
            "give a series with a step of a week or less",
        )
    if step >= DAY:  # a day's value belongs to its own date, wherever that is
        seconds = clock[there].astype(np.int64)
        step = round(step / DAY) * DAY
    phase = most_common((seconds + HOUR // 2) // HOUR * HOUR % step)
    slots, values = nearest(seconds, values, step, phase)
    return dated_record(
        slots.astype("datetime64[s]"),
        values,
        step // HOUR,
        Origin(),
        parse_season(season),
        parse_years(years),
        gaps,
    )


def series_stamps(series: Dated, name: str) -> tuple[np.ndarray, np.ndarray]:
    """The stamps of a dated Series by its own clock, and in UTC.

    Stamps with no zone count as UTC.
    """
    index = series.index
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp()
    if index.dtype.kind != "M" or index.hasnans:
        raise InputError(f"{name} must have a date for every value; drop those without")
    clock = index.tz_localize(None).to_numpy("datetime64[s]")
    if not index.tz:
        return clock, clock
    return clock, index.tz_convert(None).to_numpy("datetime64[s]")


def nearest(
    seconds: IntArray,
    values: FloatArray,
    step: int,
    phase: int,
) -> tuple[IntArray, FloatArray]:
    """One value for each of the times phase + k step that has a report near it.

    It is the closest, or the earlier of two. Reports with the same stamp are averaged.
    """
    if (np.diff(seconds) <= 0).any():
        order = np.lexsort((values, seconds))
        values = values[order]
        seconds, first = np.unique(seconds[order], return_index=True)
        counts = np.diff(first, append=len(values))
        # Averaging the differences from the lowest keeps equal values exact.
        lowest = values[first]
        excess = np.add.reduceat(values - np.repeat(lowest, counts), first)
        values = lowest + excess / counts
    slots = (seconds - phase + step // 2) // step * step + phase
    if (np.diff(slots) > 0).all():
        return slots, values
    order = np.lexsort((abs(seconds - slots), slots))
    slots, first = np.unique(slots[order], return_index=True)
    return slots, values[order][first]
