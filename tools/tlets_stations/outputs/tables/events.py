"""The observed spells, one by one and season by season."""

import numpy as np
import pandas as pd

from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets_stations.answers.asked import View
from tlets_stations.answers.question import Question
from tlets_stations.answers.spells import level_digits, spell_frame
from tlets_stations.outputs.tables.frame import listing
from tlets_stations.outputs.words import capital, in_time_unit
from tlets_stations.record.layout import record_layout, whole_season

MAX_PRINTED = 50  # spells; the CSV has them all


def event_frame(record: Record, question: Question, view: View) -> pd.DataFrame:
    """The `start`, `end`, `hours` and `peak` of each spell, in the view's zone and unit."""
    spells = spell_frame(record, question)
    return spells.assign(
        start=view.times(record, spells.start.to_numpy()),
        end=view.times(record, spells.end.to_numpy()),
        hours=spells.steps * record.step_hours,
        peak=spells.peak / view.worded(record).origin.user_factor,
    )[["start", "end", "hours", "peak"]]


def season_frame(record: Record, question: Question) -> pd.DataFrame:
    """Each `season`'s `spells`, the `hours` in them, and its `coverage`, the share of its steps that are recorded."""
    layout, spells = record_layout(record), spell_frame(record, question)
    return pd.DataFrame(
        {
            "season": np.unique(record.seasons)
            if record.start
            else np.arange(1, layout.n_seasons + 1),
            "spells": np.bincount(spells.season, minlength=layout.n_seasons),
            "hours": record.step_hours
            * np.bincount(spells.season, spells.steps, layout.n_seasons).astype(int),
            "coverage": np.minimum(
                np.bincount(layout.seasons) / len(whole_season(record)), 1
            ),
        }
    )


def events(record: Record, question: Question, view: View) -> Table:
    frame, record = event_frame(record, question, view), view.worded(record)
    printed = frame.nlargest(MAX_PRINTED, "hours").sort_index()
    stamp, zone = "step {:,}", f" ({view.clock(record)})" if view.clock(record) else ""
    if record.start:
        stamp = "{:%Y-%m-%d %H:%M}" if record.step_hours < 24 else "{:%Y-%m-%d}"
        frame = frame.assign(
            **{
                name: [time.isoformat() for time in frame[name]]
                for name in ("start", "end")
            }
        )
    peak = record.origin.user_label("Lowest" if question.below else "Peak")
    return listing(
        f"Observed spells {question.words(record)}: {len(frame):,}. {station(record)}.",
        frame.assign(unit=record.origin.user_unit),
        {
            f"Start{zone}": lambda row: stamp.format(row["start"]),
            f"End{zone}": lambda row: stamp.format(row["end"]),
            capital(record.time_unit): lambda row: (
                f"{in_time_unit(record, row['hours']):.0f}"
            ),
            peak: f"{{peak:z.{level_digits(record)}f}}",
        },
        f"These are the {MAX_PRINTED} longest; the CSV has all of them."
        if len(frame) > MAX_PRINTED
        else "",
        printed,
    )


def season_counts(record: Record, question: Question) -> Table:
    return listing(
        f"Observed spells {question.words(record)}, by season. {station(record)}.",
        season_frame(record, question),
        {
            "Season": "{season}",
            "Spells": "{spells:,}",
            f"{capital(record.time_unit)} in them": lambda row: (
                f"{in_time_unit(record, row['hours']):,.0f}"
            ),
            "Share of the season recorded": "{coverage:.0%}",
        },
        "A season is named by the year in which it starts." if record.season else "",
    )
