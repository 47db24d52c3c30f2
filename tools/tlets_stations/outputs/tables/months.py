"""An answer month by month, as rows and as a table."""

import calendar
from typing import Any

from tlets._support.errors import InputError
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets_stations.answers.duration import Answer
from tlets_stations.answers.months import WAITS, Months
from tlets_stations.interval import figures, with_range
from tlets_stations.outputs.tables.answers import given


def months_of(answer: Answer | None) -> Months:
    if not (months := given(answer).months):
        raise InputError("months need dates; give a file with time stamps")
    return months


def in_season(record: Record, months: Months) -> list[int]:
    """The places of the months, in the order in which the season has them."""
    first = int(record.season[0][:2]) if record.season else 1
    return sorted(range(len(months.months)), key=lambda i: (months.months[i] - first) % 12)


def month_rows(answer: Answer | None) -> list[dict[str, Any]]:
    found = months_of(answer)
    return [
        {"month": month, "rate": found.rate[i]}
        | found.share.columns(i, "share")
        | found.wait_mean.columns(i, "wait_mean")
        | {name: getattr(found, name)[i] for name in WAITS[1:]}
        | {f"observed_{name}": values[i] for name, values in found.observed.items()}
        for i, month in enumerate(found.months)
    ]


def month_table(record: Record, answer: Answer | None) -> Table:
    found, data, rows = months_of(answer), month_rows(answer), []
    for i in in_season(record, found):
        seen = {name: values[i] for name, values in found.observed.items()}
        share = "{:.0f} [{:.0f}, {:.0f}]".format if found.share.upper[i] > 0.1 else with_range
        rows.append(
            [
                calendar.month_abbr[found.months[i]],
                f"{figures(found.rate[i])} ({figures(seen['rate'])})",
                f"{share(*(100 * x for x in found.share.at(i)))} ({figures(100 * seen['share'])})",
                f"{with_range(*found.wait_mean.at(i))} ({figures(seen['wait_mean'])})",
                *(
                    f"{getattr(found, name)[i]:,.0f} ({seen[name]:,.0f})".replace("nan", "n/a")
                    for name in WAITS[1:]
                ),
            ]
        )
    note = (
        "Square brackets hold 95% intervals, and round ones the record's own figure. A wait is the hours until so long "
        "a stretch can start. The record leaves out a wait that meets a gap, so its waits are too short."
    )
    if record.season:
        note += " A month counts only its days in the season, and the weather at the season's end is taken to go on."
    return Table(
        f"Spells {given(answer).question}, by month. {record.origin.name}, {record.period}.",
        ["Month", "Spells", "Share of time (%)", "Mean wait (hours)", "Median wait", "9 in 10 within"],
        rows,
        data,
        note,
    )
