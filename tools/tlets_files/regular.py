"""From reports at any times to one value for each step."""

import re

import numpy as np

from tlets._support.arrays import FloatArray, IntArray, most_common
from tlets._support.errors import InputError
from tlets._support.ranks import upper_quantiles
from tlets.estimate.origin import GUST, Origin
from tlets.estimate.series import nearest
from tlets_files.quality import check_few
from tlets_files.reports import Reports

HOUR, DAY = 3600, 86400
MAX_YEARS = 200
LONGEST_STEP = 7 * DAY
AMOUNT = re.compile(
    r"^(?!.*(?:rate|intens|cumul|depth|water|/))(?=.*(?:precip|prcp|rain|nieders|neerslag|pluie|\brr\b))"
)
RULES = {
    "nearest": "the report that is nearest to its stamp",
    "max": "the highest value of the step that ends at its stamp",
    "sum": "the sum over the step that ends at its stamp, and is missing if a part is",
    "mean": "the mean of the step that ends at its stamp",
}
WINDOW = 56  # intervals over which a change of step is judged: a week of three-hourly reports


def regularise(
    reports: Reports, combine: str | None = None
) -> tuple[np.ndarray, FloatArray, int]:
    """Stamps, values, and the step in hours: the commonest interval, and at least one hour.

    `combine` says how several reports become one; by default that follows from the quantity. Reports with the same
    stamp are averaged. None of this depends on the order of the rows.
    A report that fails the condition, or has no gust, takes the floor of the series.
    """
    check_usable(reports)
    origin, phase = reports.origin, 0
    valid, given = _floored(reports)
    seconds = _seconds(reports.utc[valid])
    slots = nearest(seconds, given, HOUR, 0)[0]
    step = most_common(np.diff(slots)) if len(slots) > 1 else HOUR
    if step > LONGEST_STEP:
        raise InputError(
            f"the values are {step / DAY:.0f} days apart; spells need a step of a week or less"
        )
    if step > HOUR:
        if step >= DAY:  # a day's value belongs to its own date, wherever that is
            seconds, step = _seconds(reports.clock[valid]), round(step / DAY) * DAY
        phase = most_common((seconds + HOUR // 2) // HOUR * HOUR % step)
        _report_coarse_step(origin, step, slots)
    distinct, _ = np.unique(
        seconds, return_counts=True
    )  # with counts it sorts, which beats its hashing
    how = _combination(origin, distinct, step, combine)
    slots, values = combined(seconds, given, step, phase, how)
    n_valid = np.count_nonzero(~np.isnan(reports.values))
    if how == "nearest":
        origin.drop(
            "another report is closer to the step, or shares its stamp",
            n_valid - len(slots),
        )
    if not len(slots):
        raise InputError(
            "no step has all of its parts, so none has a sum; see --combine"
        )
    _report_coarser_stretches(origin, slots, step)
    _report_strays(origin, slots)
    if reports.verdicts is not None:
        judged, unmet = combined(
            seconds,
            1.0 * reports.unmet[valid],
            step,
            phase,
            "nearest" if how == "nearest" else "mean",
        )
        unmet = unmet[np.isin(judged, slots)]
        _report_condition(origin, unmet < 1, step)
        if not reports.without_gust.any():
            reports.failed = slots[unmet > 0].astype("datetime64[s]")
    return slots.astype("datetime64[s]"), values, step // HOUR


def _combination(
    origin: Origin, seconds: IntArray, step: int, given: str | None
) -> str:
    """Choose the rule that combines the reports within a step, and note it in `origin`."""
    strides = np.diff(seconds)
    if len(strides) == 0 or np.mean(strides < 0.9 * step) < 0.02:
        return given or "nearest"
    usual, is_amount = (
        most_common(strides),
        AMOUNT.search(f"{origin.quantity} {origin.unit}".lower()),
    )
    # Irregular reports of rain, as airports make, each repeat what has fallen since the hour.
    is_summed = is_amount and usual < step and np.mean(strides == usual) > 0.5
    how = given or (
        "max" if origin.quantity == GUST else "sum" if is_summed else "nearest"
    )
    often = (
        f"a value every {usual / 60:g} minutes"
        if usual < step
        else "more than one report in some steps"
    )
    origin.combined = f"The file has {often}, but the analysis is {_step_name(step)}: each step has {RULES[how]}."
    origin.notice(f"{origin.combined} --combine changes that.")
    if is_amount and not given and not is_summed:
        origin.warn(
            "Only one of a step's amounts is kept. If they should be added up, give --combine sum."
        )
    return how


def combined(
    seconds: IntArray, values: FloatArray, step: int, phase: int, how: str
) -> tuple[IntArray, FloatArray]:
    """Combine the reports into one value for each of the times phase + k step, by the rule `how`."""
    if how == "nearest":
        return nearest(seconds, values, step, phase)
    seconds, values = nearest(seconds, values, 1, 0)
    slots, first, counts = np.unique(
        phase - (phase - seconds) // step * step, return_index=True, return_counts=True
    )
    if how == "max":
        return slots, np.maximum.reduceat(values, first)
    sums = np.add.reduceat(values, first).round(9)
    whole = counts >= step // most_common(np.diff(seconds, append=seconds[-1] + step))
    return (slots, sums / counts) if how == "mean" else (slots[whole], sums[whole])


def _floored(reports: Reports) -> tuple[np.ndarray, FloatArray]:
    """The rows to use and their values, with the floor for a row that fails the condition or has no gust.

    Such a row is left out if another with the same stamp has a measurement.
    """
    valid = ~np.isnan(reports.values)
    low = valid & (reports.unmet | reports.without_gust)
    if not low.any():
        return valid, reports.values[valid]
    reports.origin.floored = True
    values = np.where(low, min(0.0, reports.values[valid].min()), reports.values)
    valid[low] = ~np.isin(
        _seconds(reports.utc[low]), _seconds(reports.utc[valid & ~low])
    )
    return valid, values[valid]


def _report_condition(origin: Origin, met: np.ndarray, step: int) -> None:
    steps = {HOUR: "hours", DAY: "days"}.get(step, "steps")
    if not met.any():
        raise InputError(
            f"only reports between the {steps} meet --where {origin.condition!r}; widen the condition"
        )
    check_few(origin, met.sum(), len(met), f"{steps} meet --where", few=100)
    origin.notice(
        f"{met.sum():,} of the {len(met):,} {steps} read ({met.mean():.1%}) meet the condition "
        f"{origin.condition}. The others are in no spell, and do not count as missing."
    )


def check_usable(reports: Reports) -> None:
    if np.isnan(reports.values).all():
        reasons = "; ".join(
            f"{count} {reason}" for reason, count in reports.origin.dropped.items()
        )
        raise InputError(
            f"no row has a usable value ({reasons}); check the column, or see --value-column"
        )
    check_span(reports)


def check_span(reports: Reports) -> None:
    rows = np.flatnonzero(~np.isnan(reports.values))
    seconds = _seconds(reports.clock[rows])
    if len(rows) and np.ptp(seconds) > MAX_YEARS * 365.25 * DAY:
        stray = rows[
            np.argmax(abs(seconds - upper_quantiles(seconds.astype(float), [0.5])[0]))
        ]
        raise InputError(
            f"row {reports.row(stray)} is dated {reports.clock[stray]}, so the record spans more than the limit "
            f"of {MAX_YEARS} years; correct or remove that row"
        )


def _seconds(stamps: np.ndarray) -> IntArray:
    return stamps.astype("datetime64[s]").astype(np.int64)


def _report_coarse_step(origin: Origin, step: int, hours: IntArray) -> None:
    name = _step_name(step)
    if step < DAY:
        origin.warn(
            f"The record is {name}, not hourly, and is analysed at that step; shorter spells cannot be seen."
        )
    finer = _share_nearby(np.diff(hours) < 0.9 * step) > 0.8
    if finer.any():
        origin.warn(
            f"The record changes step: it is finer {_dates(hours[1:][finer])}, and is thinned to {name} there."
        )


def _report_coarser_stretches(origin: Origin, slots: IntArray, step: int) -> None:
    gaps = np.diff(slots)
    coarser = (_share_nearby(gaps == step) < 0.2) & (gaps > step)
    if coarser.any():
        origin.warn(
            f"The record changes step: it is mostly {_step_name(step)}, but "
            f"{_step_name(most_common(gaps[coarser]))} in stretches {_dates(slots[1:][coarser])}. "
            "The steps between those values count as gaps."
        )


def _report_strays(origin: Origin, slots: IntArray) -> None:
    """Warn of groups of up to three steps that lie over a year from all the others."""
    parts = np.cumsum(np.diff(slots, prepend=slots[0]) > 366 * DAY)
    strays = (np.bincount(parts)[parts] <= 3) & (np.bincount(parts).max() > WINDOW)
    if strays.any():
        date = slots[strays].astype("datetime64[s]")[0]
        origin.warn(
            f"A value dated {date} lies over a year from the others. Its year may be mistyped."
        )


def _share_nearby(flags: np.ndarray) -> FloatArray:
    """The share of true flags in the window around each; NaN throughout if there are too few to tell."""
    if len(flags) < WINDOW:
        return np.full(len(flags), np.nan)
    totals = np.append(0, np.cumsum(flags))
    return np.pad(
        (totals[WINDOW:] - totals[:-WINDOW]) / WINDOW,
        (WINDOW // 2, WINDOW // 2 - 1),
        "edge",
    )


def _step_name(step: int) -> str:
    return {HOUR: "hourly", DAY: "daily"}.get(step, f"{step // HOUR}-hourly")


def _dates(seconds: IntArray) -> str:
    first, last = (seconds[[0, -1]] // DAY).astype("datetime64[D]")
    return f"between {first} and {last}"
