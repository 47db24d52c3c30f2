"""The observed spells, one by one and season by season."""

from typing import Any

import numpy as np

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.answers.asked import View
from tlets_stations.answers.events import Events
from tlets_stations.outputs.tables.levels import level_digits
from tlets_stations.outputs.words import capital

MOST_ROWS = 300  # that are printed; the CSV has them all


def event_columns(record: Record, found: Events, view: View) -> dict[str, Any]:
    return {
        "start": view.times(record, found.first),
        "end": view.times(record, found.last),
        "hours": found.steps * record.step_hours,
        "peak": found.peaks / view.worded(record).origin.user_factor,
    }


def events(record: Record, event_list: Events, view: View) -> Table:
    record, question, clock = view.worded(record), event_list.question, view.clock(record)
    columns, digits = event_columns(record, event_list, view), level_digits(record)
    spells = list(zip(*columns.values(), strict=True))
    form = "%Y-%m-%d %H:%M" if record.step_hours < 24 else "%Y-%m-%d"

    def when(stamp: Any) -> str:
        return stamp.strftime(form) if record.start else f"step {stamp:,}"

    def exactly(stamp: Any) -> Any:
        return stamp.isoformat() if record.start else stamp

    printed = np.sort(np.argsort(-event_list.steps, kind="stable")[:MOST_ROWS])
    note = "The start and the end are the stamps of a spell's first and last value. A missing value ends a spell."
    if len(spells) > MOST_ROWS:
        note += f" These are the {MOST_ROWS} longest; the CSV has all of them."
    return Table(
        f"Observed spells {question.words(record)}: {len(spells):,}. {record.origin.name}, {record.period}.",
        [
            *(f"{name} ({clock})" if clock else name for name in ("Start", "End")),
            capital(record.time_unit),
            record.origin.user_label("Lowest" if question.below else "Peak"),
        ],
        [
            [
                when(spells[i][0]),
                when(spells[i][1]),
                f"{event_list.steps[i] * record.time_per_step}",
                number(spells[i][3], digits),
            ]
            for i in printed
        ],
        [
            {
                "start": exactly(start),
                "end": exactly(end),
                "hours": hours,
                "peak": peak,
                "unit": record.origin.user_unit,
            }
            for start, end, hours, peak in spells
        ],
        note,
        columns=("start", "end", "hours", "peak", "unit"),
    )


def season_counts(record: Record, event_list: Events) -> Table:
    seasons = list(zip(event_list.seasons, event_list.counts, event_list.coverage, strict=True))
    return Table(
        f"Observed spells {event_list.question.words(record)}, by season. {record.origin.name}, {record.period}.",
        ["Season", "Spells", "Share of the season recorded"],
        [[str(season), f"{count:,}", f"{share:.0%}"] for season, count, share in seasons],
        [{"season": season, "spells": count, "coverage": share} for season, count, share in seasons],
        "A season is named by the year in which it starts." if record.season else "",
    )
