"""From reports at any times to one value for each step."""

import re

import numpy as np

from tlets._support.arrays import FloatArray, IntArray, most_common
from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, Origin
from tlets.estimate.series import DAY, HOUR, nearest
from tlets_files.quality import check_few
from tlets_files.reports import Reports

YEAR = 366 * DAY
MAX_YEARS, MAX_DAILY_YEARS = 200, 2000
AMOUNT = re.compile(
    r"^(?!.*(?:rate|intens|cumul|depth|water|drain|terrain|/))"
    r".*(?:precip|prcp|rain|nieders|neerslag|pluie|lluvia|\b(?:rr|tp|ppt|pcp)\b)"
)
RULES = {
    "nearest": "the report that is nearest to its stamp",
    "max": "the highest value of the step that {} at its stamp",
    "sum": "the sum over the step that {} at its stamp, and is missing if a part is",
    "mean": "the mean of the step that {} at its stamp",
}
WINDOW = 56  # a change of step is judged over this many intervals: 3-hourly, a week


def regularise(
    reports: Reports, combine: str | None = None
) -> tuple[np.ndarray, FloatArray, int]:
    """Stamps, values, and the step in hours: the commonest interval, at least an hour.

    `combine` says how several reports become one; by default that follows from the
    quantity. Reports with the same stamp are averaged, in any order of the rows.
    """
    check_usable(reports)
    origin = reports.origin
    valid, given = _floored(reports)
    seconds = as_seconds(reports.utc[valid])
    hours, _ = nearest(seconds, given, HOUR, 0)
    step = most_common(np.diff(hours)) if len(hours) > 1 else HOUR
    if step > 7 * DAY:
        raise InputError(
            f"the values are {step / DAY:.0f} days apart; spells need a step of a week "
            "or less"
        )
    if step >= DAY:  # a day's value belongs to its own date, wherever that is
        seconds = as_seconds(reports.clock[valid])
        step = round(step / DAY) * DAY
    phase = most_common((seconds + HOUR // 2) // HOUR * HOUR % step)

    how = _choose_rule(reports, intervals(seconds), step, combine)
    if how != "nearest":
        seconds = within_steps(reports, seconds, step)
    slots, values = combined(seconds, given, step, phase, how)
    if not len(slots):
        raise InputError(
            "no step has all of its parts, so none has a sum; see --combine"
        )
    if how == "nearest":
        reason = "another report is closer to the step, or shares its stamp"
        origin.drop(reason, reports.valid.sum() - len(slots))
    _report_steps(origin, hours, slots, step)

    if reports.beside:
        rule = "nearest" if how == "nearest" else "mean"
        judged, unmet = combined(seconds, 1.0 * reports.unmet[valid], step, phase, rule)
        unmet = unmet[np.isin(judged, slots)]
        _report_condition(origin, unmet < 1, step)
        if not reports.gustless.any():
            reports.failed = as_stamps(slots[unmet > 0])
    return as_stamps(slots), values, step // HOUR


def as_seconds(stamps: np.ndarray) -> IntArray:
    return stamps.astype("datetime64[s]").astype(np.int64)


def as_stamps(seconds: np.ndarray) -> np.ndarray:
    return seconds.astype(np.int64).astype("datetime64[s]")


def intervals(seconds: IntArray) -> IntArray:
    """The times between successive distinct stamps."""
    ordered = np.sort(seconds)
    strides = ordered[1:] - ordered[:-1]
    return strides[strides > 0]


def is_amount(origin: Origin) -> bool:
    """Whether the values are amounts of rain, by their name."""
    return bool(AMOUNT.search(f"{origin.quantity} {origin.unit}".lower()))


def within_steps(reports: Reports, seconds: IntArray, step: int) -> IntArray:
    """Times that round up to the stamp of the step that each report is a part of.

    That stamp ends its step, unless the reports' own stamps start their periods.
    """
    if reports.ends_period is False:
        return seconds - step + 1
    if (as_seconds(reports.clock[reports.valid]) % HOUR).any():
        reports.ends_period = True
    return seconds


def combined(
    seconds: IntArray, values: FloatArray, step: int, phase: int, how: str
) -> tuple[IntArray, FloatArray]:
    """One value for each of the times phase + k step, by the rule `how`."""
    if how == "nearest":
        return nearest(seconds, values, step, phase)
    seconds, values = nearest(seconds, values, 1, 0)
    ends = phase - (phase - seconds) // step * step
    slots, first, counts = np.unique(ends, return_index=True, return_counts=True)
    if how == "max":
        return slots, np.maximum.reduceat(values, first)
    sums = np.add.reduceat(values, first).round(9)
    if how == "mean":
        return slots, sums / counts
    usual = most_common(np.diff(seconds, append=seconds[-1] + step))
    is_whole = counts >= step // usual
    return slots[is_whole], sums[is_whole]


def _choose_rule(
    reports: Reports, strides: IntArray, step: int, given: str | None
) -> str:
    """Choose the rule that combines the reports within a step, and make a note."""
    origin = reports.origin
    if len(strides) == 0 or np.mean(strides < 0.9 * step) < 0.02:
        return given or "nearest"
    usual = most_common(strides)
    if given:
        how = given
    elif origin.quantity == GUST:
        how = "max"
    elif is_amount(origin) and usual < step and np.mean(strides == usual) > 0.5:
        how = "sum"
    else:
        how = "nearest"
        if is_amount(origin):
            origin.warn(
                "Only one of a step's amounts is kept. If they should be added up, "
                "give --combine sum; if each is the total since the last routine "
                "report, give --totals airport."
            )
    often = "more than one report in some steps"
    if usual < step:
        often = f"a value every {usual / 60:g} minutes"
    rule = RULES[how].format("starts" if reports.ends_period is False else "ends")
    origin.combined = (
        f"The file has {often}, but the analysis is {_step_name(step)}: each step has "
        f"{rule}."
    )
    origin.notice(f"{origin.combined} --combine changes that.")
    return how


def _floored(reports: Reports) -> tuple[np.ndarray, FloatArray]:
    """The rows to use and their values.

    A row that fails the condition or has no gust takes the floor of the series, and is
    left out if another with the same stamp has a measurement.
    """
    valid, values = reports.valid, reports.values
    low = valid & (reports.unmet | reports.gustless)
    if low.any():
        reports.origin.floored = True
        values = np.where(low, min(0.0, np.nanmin(values)), values)
        seconds = as_seconds(reports.utc)
        valid[low] = ~np.isin(seconds[low], seconds[valid & ~low])
    return valid, values[valid]


def _report_condition(origin: Origin, met: np.ndarray, step: int) -> None:
    steps = {HOUR: "hours", DAY: "days"}.get(step, "steps")
    if not met.any():
        raise InputError(
            f"only reports between the {steps} meet --where {origin.condition!r}; "
            "widen the condition"
        )
    check_few(origin, met.sum(), len(met), f"{steps} meet --where", few=100)
    origin.notice(
        f"{met.sum():,} of the {len(met):,} {steps} read ({met.mean():.1%}) meet the "
        f"condition {origin.condition}. The others are in no spell, and do not count "
        "as missing."
    )


def check_usable(reports: Reports) -> None:
    """Refuse reports that have no value, or that span more than the limit."""
    if not reports.valid.any():
        dropped = reports.origin.dropped
        reasons = "; ".join(f"{dropped[reason]} {reason}" for reason in dropped)
        raise InputError(
            f"no row has a usable value ({reasons}); check the column, or see "
            "--value-column"
        )
    rows = np.flatnonzero(reports.valid)
    seconds = as_seconds(reports.clock[rows])
    years = np.ptp(seconds) / (365.25 * DAY)
    if years <= MAX_YEARS:
        return
    strides = intervals(seconds)
    limit = MAX_DAILY_YEARS if np.median(strides) > DAY / 2 else MAX_YEARS
    if years <= limit:
        return
    problem = f"the record spans more than the limit of {limit:,} years"
    if strides.max() < 10 * YEAR:
        raise InputError(f"{problem}; give a part of it")
    far = rows[np.argmax(abs(seconds - np.median(seconds)))]
    raise InputError(
        f"row {reports.lines[far]} is dated {reports.clock[far]}, so {problem}; "
        "correct or remove that row"
    )


def find_strays(seconds: IntArray) -> np.ndarray:
    """Mark the groups of up to three steps that lie over a year from all the others."""
    group = np.cumsum(np.diff(seconds, prepend=seconds[0]) > YEAR)
    sizes = np.bincount(group)
    return (sizes[group] <= 3) & (sizes.max() > WINDOW)


def _report_steps(origin: Origin, hours: IntArray, slots: IntArray, step: int) -> None:
    """Warn of a coarse step, of stretches with another step, and of stray dates."""
    name = _step_name(step)
    if HOUR < step < DAY:
        origin.warn(
            f"The record is {name}, not hourly, and is analysed at that step; shorter "
            "spells cannot be seen."
        )
    finer = _share_nearby(np.diff(hours) < 0.9 * step) > 0.8
    if finer.any():
        origin.warn(
            f"The record changes step: it is finer {_dates(hours[1:][finer])}, and is "
            f"thinned to {name} there."
        )
    gaps = np.diff(slots)
    coarser = (_share_nearby(gaps == step) < 0.2) & (gaps > step)
    if coarser.any():
        origin.warn(
            f"The record changes step: it is mostly {name}, but "
            f"{_step_name(most_common(gaps[coarser]))} in stretches "
            f"{_dates(slots[1:][coarser])}. The steps between those values count as "
            "gaps."
        )
    strays = as_stamps(slots[find_strays(slots)])
    if len(strays):
        origin.warn(
            f"A value dated {strays[0]} lies over a year from the others. Its year may "
            "be mistyped, so it adds no season to the analysis."
        )


def _share_nearby(flags: np.ndarray) -> FloatArray:
    """The share of true flags in the window around each; NaN if there are too few."""
    if len(flags) < WINDOW:
        return np.full(len(flags), np.nan)
    totals = np.append(0, np.cumsum(flags))
    shares = (totals[WINDOW:] - totals[:-WINDOW]) / WINDOW
    return np.pad(shares, (WINDOW // 2, WINDOW // 2 - 1), "edge")


def _step_name(step: int) -> str:
    return {HOUR: "hourly", DAY: "daily"}.get(step, f"{step // HOUR}-hourly")


def _dates(seconds: IntArray) -> str:
    first, last = as_stamps(seconds[[0, -1]]).astype("datetime64[D]")
    return f"between {first} and {last}"
