"""An answer month by month, as a DataFrame and as a table."""

import calendar
from collections.abc import Callable

import pandas as pd

from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.figures.style import station
from tlets_stations.answers.duration import Answer
from tlets_stations.interval import figures, with_range
from tlets_stations.outputs.tables.answers import given, with_limits
from tlets_stations.outputs.tables.frame import Format, Row, listing
from tlets_stations.outputs.words import in_time_unit, whole_range


def month_frame(answer: Answer | None) -> pd.DataFrame:
    """A row for each month, in the calendar's order, with the waits in hours."""
    if not (found := given(answer).months):
        raise InputError("months need dates; give a file with time stamps")
    return pd.DataFrame(
        {"month": found.months, "rate": found.rate}
        | found.share.named("share")
        | found.wait_mean.named("wait_mean")
        | {"wait_median": found.wait_median, "wait_p90": found.wait_p90}
        | {f"observed_{name}": values for name, values in found.observed.items()}
    )


def months_as_shown(record: Record, answer: Answer | None) -> pd.DataFrame:
    """`month_frame` for display: in the season's order, with names, percentages, and waits in `time_unit`."""
    first = int(record.season[0][:2]) if record.season else 1
    frame = month_frame(answer).sort_values(
        "month", key=lambda months: (months - first) % 12
    )
    frame.update(100 * frame.filter(like="share"))
    frame.update(in_time_unit(record, frame.filter(like="wait")))
    return frame.assign(month=[calendar.month_abbr[month] for month in frame.month])


def month_table(record: Record, answer: Answer | None) -> Table:
    def share(row: Row) -> str:
        written: Callable[..., str] = (
            whole_range if row["share_upper"] > 10 else with_range
        )
        return f"{written(row['share'], row['share_lower'], row['share_upper'])} ({figures(row['observed_share'])})"

    def wait(row: Row) -> str:
        return f"{with_limits('wait_mean')(row)} ({figures(row['observed_wait_mean'])})"

    columns: dict[str, Format] = {
        "Month": "{month}",
        "Spells": "{rate:sig} ({observed_rate:sig})",
        "Share of time (%)": share,
        f"Mean wait ({record.time_unit})": wait,
        "Median wait": "{wait_median:,.0f} ({observed_wait_median:,.0f})",
        "9 in 10 within": "{wait_p90:,.0f} ({observed_wait_p90:,.0f})",
    }
    note = (
        "Square brackets hold 95% intervals, and round ones the record's own figure. A wait is the time until so long "
        "a stretch can start. The record's short gaps are filled. "
        "A wait is n/a if too many run past a gap or the season."
    )
    if record.season:
        note += " A month counts only its days in the season."
    caption = f"Spells {given(answer).question}, by month. {station(record)}."
    return listing(
        caption, month_frame(answer), columns, note, months_as_shown(record, answer)
    )
