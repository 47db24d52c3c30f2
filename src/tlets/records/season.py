"""The part of the year, and the years, that an analysis keeps."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import IntArray

Season = tuple[str, str]


def parse_season(season: str | Sequence[str] | None) -> Season | None:
    """The first and last day as MM-DD, from "09-22:12-22" or from the two of them."""
    if season is None:
        return None
    try:
        first, last = season.split(":") if isinstance(season, str) else season
        return _day(first).strftime("%m-%d"), _day(last).strftime("%m-%d")
    except (ValueError, TypeError, AttributeError):
        raise InputError(
            f"season must be its first and last day, month first, as in 09-22:12-22; not {season!r}"
        ) from None


def parse_years(years: str | Sequence[int] | None) -> tuple[int, int] | None:
    if years is None:
        return None
    text = ":".join(map(str, years)) if isinstance(years, list | tuple) else str(years)
    match = re.fullmatch(r"(\d{4})(?::(\d{4}))?", text)
    if not match or match[1] > (match[2] or match[1]):
        raise InputError(f"years must be the first and last year, as in 1973:2019; not {years!r}")
    return int(match[1]), int(match[2] or match[1])


def describe_season(season: Season | None) -> str:
    return " to ".join(f"{d.day} {d:%B}" for d in map(_day, season)) if season else "the whole year"


def calendar(stamps: np.ndarray) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """Year, month (1-12), day of the month and hour."""
    days = stamps.astype("datetime64[D]")
    hour = (stamps - days) // np.timedelta64(1, "h")
    # Finding the month is slow, so it is done once for each day.
    is_new = np.diff(days.astype(np.int64), prepend=np.iinfo(np.int32).min) != 0
    days, which = days[is_new], np.cumsum(is_new) - 1
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    return (year + 1970)[which], (month + 1)[which], ((days - months).astype(np.int64) + 1)[which], hour


def season_years(stamps: np.ndarray, season: Season | None) -> tuple[np.ndarray, IntArray]:
    """Whether each stamp lies in the season, and the year in which its season starts."""
    year, month, day, _ = calendar(stamps)
    first, last = (int(text.replace("-", "")) for text in season or ("01-01", "12-31"))
    begun, unfinished = 100 * month + day >= first, 100 * month + day <= last
    return (begun & unfinished, year) if first <= last else (begun | unfinished, year - ~begun)


def _day(text: str) -> date:
    month, day = map(int, text.split("-"))
    return date(2000, month, day)  # a leap year, so that 02-29 is a day
