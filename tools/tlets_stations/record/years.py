"""Where a year starts, in a record that has no season."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record, Season, calendar, season_years

EXTREME = 0.95  # the quantile beyond which values keep the start of the year away
FROM_MARCH = ("03-01", "02-28")  # a whole year too, but for the leap day


def parse_day(text: str) -> date:
    try:
        month, day = map(int, text.replace("/", "-").split("-"))
        return date(2000, month, day)  # a leap year, so that 02-29 is a day
    except ValueError:
        problem = f"year_start must be a month and a day, as in 10-01; not {text!r}"
        raise InputError(problem) from None


def year_from(start: str) -> Season:
    """The first and the last day of the year that starts on this day."""
    first = parse_day(start)
    last = first - timedelta(days=1)
    return f"{first:%m-%d}", f"{last:%m-%d}"


def with_years(record: Record, start: str | None) -> Record:
    """The record with years that begin on `start`, or else far from its extremes.

    A season that fills the year is taken as such a year, so that it cuts no spell.
    """
    if record.season and record.season in (year_from(record.season[0]), FROM_MARCH):
        start = record.season[0]
    elif record.season or record.start is None:
        return record
    year = year_from(start or _quietest_month(record))
    _, seasons = season_years(record.stamps, year)
    return replace(record, season=None, seasons=seasons, year_start=year[0])


def counted_back(record: Record) -> Record:
    """The record with years that end where it does, so that its last year is whole."""
    if record.season or record.start is None:
        return record
    day_after = record.stamps[-1].item() + timedelta(days=1)
    return with_years(record, f"{day_after:%m-%d}")


def _quietest_month(record: Record) -> str:
    is_extreme = record.signed >= np.quantile(record.signed, EXTREME)
    _, month, day, _ = calendar(record.stamps[is_extreme])
    places = month - 1 + (day - 1) / 31
    # A von Mises kernel, so that extremes in both spring and autumn are avoided too.
    angles = 2 * np.pi * np.subtract.outer(np.arange(12), places) / 12
    nearness = np.exp(2 * np.cos(angles)).sum(axis=1)
    return f"{np.argmin(nearness) + 1:02}-01"
