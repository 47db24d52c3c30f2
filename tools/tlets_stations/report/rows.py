"""The results as rows of numbers, for CSV files, JSON and DataFrames."""

from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.origin import Origin
from tlets_stations.answer import Answer, ReturnLevels
from tlets_stations.asking.spells import every_spell
from tlets_stations.question import Question, in_unit
from tlets_stations.record.layout import (
    COMMON_YEAR,
    coverage,
    record_layout,
    season_name,
    season_stamps,
)
from tlets_stations.station import Station

Row = dict[str, Any]


def question_row(record: Record, asked: Question) -> Row:
    origin = in_unit(record.origin, asked.worded_in)
    return {
        "threshold": float(f"{asked.threshold / origin.user_factor:.12g}"),
        "unit": origin.user_unit,
        "duration": asked.steps * record.time_per_step,
        "duration_unit": record.time_unit,
        "per": season_name(record),
        "lull": asked.lull * record.time_per_step,
        "below": asked.below,
    }


def answer_row(station: Station, answer: Answer) -> Row:
    record = station.side(answer.asked.below).record
    row = {"question": answer.question} | question_row(record, answer.asked)
    row["rate"], row["lower"], row["upper"] = answer.rate.at()
    row |= answer.chance.named("chance")
    row |= answer.hours.named("hours")
    row |= answer.mean_length.named("mean_length")
    for i, period in enumerate(answer.periods):
        row |= answer.longest[i].named(f"longest_in_{period:g}")
    row |= answer.observed.rate.named("observed_rate")
    for name in ("count", "chance", "hours", "mean_length", "longest"):
        row[f"observed_{name}"] = getattr(answer.observed, name)
    return row | {
        "trusted": answer.trusted,
        "whole_rate": answer.whole_rate,
        "model_rate": answer.model_rate.estimate,
        "year_start": answer.year_start,
    }


def month_rows(answer: Answer) -> list[Row]:
    """In the calendar's order, with the waits in hours."""
    found = answer.months
    if found is None:
        raise InputError("months need dates; give a file with time stamps")
    rows = []
    for i, month in enumerate(found.months):
        row = {"month": month, "rate": found.rate[i]}
        row |= found.share[i].named("share") | found.wait_mean[i].named("wait_mean")
        row |= {"wait_median": found.wait_median[i], "wait_p90": found.wait_p90[i]}
        row |= {f"observed_{name}": x[i] for name, x in found.observed.items()}
        rows.append(row)
    return rows


def in_season_order(record: Record, months: list[Row]) -> list[Row]:
    if record.season is None:
        return months
    first = int(record.season[0][:2])
    return sorted(months, key=lambda row: (row["month"] - first) % 12)


def level_rows(record: Record, origin: Origin, found: ReturnLevels) -> list[Row]:
    names = ["level", "lower", "upper", "observed"]
    if np.isfinite(found.whole).any():
        names.append("whole")
    rows = []
    for j, period in enumerate(found.periods):
        for i, steps in enumerate(found.steps):
            row: Row = {"period": period if period % 1 else int(period)}
            row["duration"] = steps * record.time_per_step
            for name in names:
                row[name] = getattr(found, name)[i, j] / origin.user_factor
            row["beyond"] = found.beyond[i][j]
            row |= {"unit": origin.user_unit, "duration_unit": record.time_unit}
            rows.append(row)
    return rows


def event_rows(
    station: Station, asked: Question, origin: Origin, zone: str | None = None
) -> list[Row]:
    """The observed spells. The peak of a low spell is its lowest value."""
    record = station.side(asked.below).record
    spells = every_spell(record, asked).lasting(asked.steps)
    starts = station.times(record, spells.first, zone)
    ends = station.times(record, spells.last, zone)
    rows = []
    for i, (first, last) in enumerate(zip(spells.first, spells.last, strict=True)):
        peak = record.sign * np.max(record.sign * record.values[first : last + 1])
        hours = int(spells.lengths[i]) * record.step_hours
        row: Row = {"start": starts[i], "end": ends[i], "hours": hours}
        rows.append(row | {"peak": peak / origin.user_factor})
    return rows


def season_rows(record: Record, asked: Question) -> list[Row]:
    """A season is named by the year in which it starts."""
    spells = every_spell(record, asked).lasting(asked.steps)
    homes = record_layout(record).seasons[spells.first]
    rows = []
    for i, share in enumerate(coverage(record)):
        steps = spells.lengths[homes == i]
        row: Row = {"season": i + 1, "spells": len(steps)}
        row["hours"] = record.step_hours * int(steps.sum())
        rows.append(row | {"coverage": min(float(share), 1.0)})
    if record.start:
        first_day = str(season_stamps(record, COMMON_YEAR)[0])[5:10]
        for row, year in zip(rows, np.unique(record.seasons).tolist(), strict=True):
            row |= {"season": year, "start": f"{year}-{first_day}"}
    return rows
