"""From rain as gauges write it to the amount that fell in each report's own period."""

import re

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray, IntArray, most_common
from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.regular import (
    DAY,
    HOUR,
    YEAR,
    as_seconds,
    as_stamps,
    intervals,
    is_amount,
    nearest,
    within_steps,
)
from tlets_files.reports import Reports

NOISE = 0.001  # packing changes a total by less than this share of the highest
ENOUGH = 20  # with fewer rises or rows, a file does not show how it was written
MAY_BE_RAIN = re.compile(r"\b(?:mm|in|inch|inches|p|pr|amount|value)\b", re.I)


def settle_totals(reports: Reports, options: ReadOptions) -> None:
    """Undo the totals that the format or the user declares, and refuse any others."""
    totals = options.totals or reports.totals
    is_summed = "sum" in (options.daily, options.combine)
    if totals == "airport":
        _keep_routine_reports(reports)
    elif totals == "running":
        _take_differences(reports)
    elif not totals and (is_summed or is_amount(reports.origin)):
        _check_not_running(reports, options.daily == "max")
        if is_summed and not options.combine and not options.absent:
            _check_no_special_reports(reports)
    if totals in ("airport", "running") and reports.ends_period is None:
        reports.ends_period = True

    if options.absent == "zero":
        _add_zeros(reports)
    if options.absent != "missing" and _has_only_wet_rows(reports):
        raise InputError(
            "the file has many gaps and hardly a 0, so it seems to leave out the dry "
            "times. If it has no row for them, give --absent zero; if it has blank "
            "cells, write 0 in them. If the gaps are real, give --absent missing"
        )


def _in_order(reports: Reports) -> tuple[IntArray, IntArray]:
    """The first valid row of each stamp, in order of time, and the times between."""
    rows = np.flatnonzero(reports.valid)
    seconds, first = np.unique(as_seconds(reports.utc[rows]), return_index=True)
    return rows[first], np.diff(seconds)


def _keep_routine_reports(reports: Reports) -> None:
    """Keep the reports at which the gauge is reset, which hold the hour's total.

    They are at the same minute of each hour, which may change over the years. Of a
    day's common minutes, it is the one with the most rain.
    """
    seconds = as_seconds(reports.clock)
    rows = pd.DataFrame({"day": seconds // DAY, "minute": seconds % HOUR // 60})
    by_minute = rows.assign(rain=reports.values).groupby(["day", "minute"])["rain"]
    minutes = by_minute.agg(["size", "sum", "count"]).round(9)
    most = minutes["size"].groupby("day").transform("max")
    common = minutes[minutes["size"] > most / 2]
    routine = common.sort_values(["sum", "count", "minute"]).groupby("day").tail(1)
    is_routine = pd.MultiIndex.from_frame(rows).isin(routine.index)
    reports.discard(~is_routine, "its rain is part of the next routine report's")


def _take_differences(reports: Reports) -> None:
    rows, strides = _in_order(reports)
    if len(rows) < 2:
        raise InputError("a running total needs two values; leave out --totals")
    before, after = reports.values[rows[:-1]], reports.values[rows[1:]]
    amounts = np.where(after < before / 2, after, after - before)
    amounts[strides > 1.5 * most_common(strides)] = np.nan
    amounts = np.append(np.nan, amounts)

    # A total that is reset each day does not fall if the day begins with more rain.
    of_day = as_seconds(reports.clock[rows]) % DAY
    is_wet = before > NOISE * before.max()
    falls = pd.Series(after < before)[is_wet].groupby(of_day[1:][is_wet]).mean()
    is_first = np.isin(of_day, falls.index[falls > 0.75])
    amounts[is_first] = reports.values[rows[is_first]]

    values = np.full(len(reports.values), np.nan)
    values[rows] = amounts.clip(0).round(12)
    reports.discard(np.isnan(values), "no running total comes just before it")
    reports.values = values


def _check_not_running(reports: Reports, takes_daily_max: bool) -> None:
    """Refuse values that hardly ever fall, or that fall only at one time of day."""
    rows, _ = _in_order(reports)
    values = reports.values[rows]
    of_day = as_seconds(reports.clock[rows[1:]]) % DAY
    noise = NOISE * abs(values).max()
    rises = of_day[np.diff(values) > noise]
    falls = of_day[np.diff(values) < -noise]
    if len(rises) < ENOUGH:
        return
    is_reset_daily = _bunched(falls) > 0.95 and _bunched(rises) < 0.8
    if is_reset_daily and takes_daily_max:  # which is then the day's total
        return
    if is_reset_daily or len(rises) > 4 * len(falls):
        raise InputError(
            "the values accumulate until they are reset, as ERA5-Land's do through "
            "each day, so they are running totals; give --totals running to read the "
            "amount of each step, or --totals own if each is one already"
        )


def _bunched(of_day: IntArray) -> float:
    """The share at the two commonest times of day: one time, in summer and winter."""
    return pd.Series(of_day).value_counts(normalize=True).iloc[:2].sum()


def _check_no_special_reports(reports: Reports) -> None:
    """Refuse to add up reports that come at odd times between the usual ones."""
    rows, strides = _in_order(reports)
    wet = strides[reports.values[rows[1:]] > 0]
    if len(wet) < ENOUGH:
        return
    early = wet[wet < 0.8 * most_common(strides)]
    if len(early) > 0.05 * len(wet) and np.mean(early == most_common(early)) < 0.5:
        raise InputError(
            "some reports come at odd times between the usual ones. If each is a "
            "running total since the last routine report, as at airports, give "
            "--totals airport; if each is the amount since the row before, --totals own"
        )


def _has_only_wet_rows(reports: Reports) -> bool:
    origin = reports.origin
    name = f"{origin.quantity} {origin.unit}"
    if not is_amount(origin) and not MAY_BE_RAIN.search(name):
        return False
    rows, strides = _in_order(reports)
    values = reports.values[rows]
    if len(values) < ENOUGH or np.mean(values <= 0) > 0.02:
        return False
    usual = most_common(strides)
    is_gap = strides > 1.5 * usual
    if is_gap.mean() < 0.05 or usual > 0.85 * strides.mean():
        return False
    return is_amount(origin) or _is_like_rain(values)


def _is_like_rain(values: FloatArray) -> bool:
    """Whether many values are near 0 and, unlike a river's, say little of the next."""
    if np.quantile(values, 0.1) > 0.2 * values.mean():
        return False
    return pd.Series(values).rank().autocorr() < 0.5


def _add_zeros(reports: Reports) -> None:
    """Give each step the sum of its rows, and 0 if it has none."""
    dates = reports.clock[reports.valid]
    inside = (reports.clock >= dates.min()) & (reports.clock <= dates.max())
    seconds = as_seconds(reports.utc[inside])
    strides = intervals(seconds)
    if (strides > DAY / 2).all():
        reports.utc = reports.clock
        seconds = as_seconds(reports.clock[inside].astype("datetime64[D]"))
        step = DAY
    else:
        step = np.gcd.reduce(strides)
        if step % HOUR:
            step = HOUR
        seconds = within_steps(reports, seconds, HOUR)
    seconds, amounts = nearest(seconds, reports.values[inside], 1, 0)
    start = -(-seconds[0] // HOUR) * HOUR
    places = -((start - seconds) // step)

    values = np.bincount(places, amounts).astype(float).round(9)
    for i in np.flatnonzero(np.diff(seconds) > YEAR):  # an outage, or a mistyped year
        values[places[i] + 1 : places[i + 1]] = np.nan
    utc = as_stamps(start + step * np.arange(len(values)))
    reports.set_rows(reports.clock_at(utc), utc, values)
    longest = strides[strides <= YEAR].max(initial=0) // DAY
    reports.origin.notice(
        f"A step with no row is read as 0. The longest such stretch has {longest} "
        "days, and one of over a year stays a gap."
    )
