"""Parsing dates and times of day. Where the order of day and month is ambiguous, the user is asked."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.tables.zones import offset_seconds

MONTH_NAMES = (
    "jan ene gen, feb fév fev, mar mär mrt mrz, apr avr abr, may mai mei mag, jun juin giu, jul juil lug, aug aoû ago, "
    "sep set, oct okt ott out, nov, dec dez déc dic"
)
MONTHS = {
    name: i
    for i, names in enumerate(MONTH_NAMES.split(","), 1)
    for name in names.split()
}
_ZONE = r"(?P<zone>\(?(?:utc|gmt)?\s?[+-]\d{1,2}(?::?\d\d)?\)?|\(?[a-z]{1,4}\)?)"
CLOCK = re.compile(
    r"(?:^|(?<=[\st_,@-]))(?P<hour>\d{1,2})"
    r"(?:(?:[:h]|\.(?=\d\d(?:\.\d\d)?\s*$)(?<=\s\d\d\.))(?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?|(?=\s?[ap]\.?m))"
    rf"\s*(?P<half>[ap]\.?m\b\.?)?\s*{_ZONE}?(?=\s|$)",
    re.A,
)
# 20010131T2300Z, 20010131:2300, 2001-01-31 23 and the like, in which nothing marks the time of day as such.
BARE_CLOCK = re.compile(
    rf"(?<=\d)[t\s_:](?P<hour>\d\d)(?P<minute>\d\d)?(?P<second>\d\d)?(?P<half>)\s*{_ZONE}?$",
    re.A,
)
HOUR_JOINED = re.compile(
    r"^(\d{4}([-/.]?)\d\d\2\d\d)\2(\d\d)(:\d\d)?$", re.A
)  # 2014-04-01-00, 2014040100:03
NUMERIC = re.compile(
    r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{1,4})\.?|(\d{4})(\d\d)(\d\d)", re.A
)
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")
Parts = tuple[
    int, int, int, str
]  # three numbers and their order: ymd, or ??y if day and month could swap


def split_stamp(text: str) -> tuple[str, float, float]:
    """The date's text, the seconds since midnight (NaN if impossible), and the UTC offset (NaN if none)."""
    text = " ".join(text.lower().replace("'", " ").split())
    text = HOUR_JOINED.sub(
        lambda found: f"{found[1]} {found[3]}{found[4] or ':00'}", text
    )
    match = CLOCK.search(text)
    if (
        not match
        and (bare := BARE_CLOCK.search(text))
        and date_parts(text[: bare.start()])
    ):
        match = bare
    if not match:
        return text, 0.0, np.nan
    rest = (
        text[: match.start()].removesuffix("t").removesuffix(" a")
        + " "
        + text[match.end() :]
    ).strip(" _,@-")
    hour, minute, second = (
        int(match[part] or 0) for part in ("hour", "minute", "second")
    )
    if match["half"]:
        hour = hour % 12 + 12 * match["half"].startswith("p") if hour <= 12 else 99
    seconds = (
        3600 * hour + 60 * minute + second
    )  # 24:00 is thereby the midnight that ends the day
    zone = (match["zone"] or "").strip("()")
    offset = (
        np.nan if zone in ("", "h", "hrs", "uhr", "lst", "lt") else offset_seconds(zone)
    )
    if offset is None or minute > 59 or second > 60 or seconds > 86400:
        return rest, np.nan, np.nan
    return rest, seconds, offset


def date_parts(text: str) -> Parts | None:
    text = WEEKDAY.sub("", text)
    if match := NUMERIC.fullmatch(text):
        a, b, c = (part for part in match.groups() if part)
        if len(a) == 4 and len(c) <= 2:
            return int(a), int(b), int(c), "ymd"
        return (
            (int(a), int(b), int(c), "??y")
            if len(a) <= 2 and len(c) in (2, 4)
            else None
        )
    words = re.findall(
        r"[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b", "", text)
    )
    numbers = re.findall(r"[0-9]+", text)
    month = (
        MONTHS.get(words[0][:4], MONTHS.get(words[0][:3])) if len(words) == 1 else None
    )
    if not month or sorted(map(len, numbers)) not in ([1, 2], [2, 2], [1, 4], [2, 4]):
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return int(year), month, int(day), "ymd"


def full_years(years: FloatArray, latest: int) -> FloatArray:
    """Two-digit years are placed so that they span as little as they can, and end no later than `latest`."""
    is_short = (years >= 0) & (years < 100)
    short = np.unique(years[is_short])
    if not len(short):
        return years
    # The record ends where the widest gap starts.
    gaps = np.diff(short, append=short[0] + 100)
    last = short[np.argmax(gaps)] if gaps.max() > 1 else latest % 100
    end = latest - (latest - last) % 100
    return np.where(is_short, end - (end - years) % 100, years)


def written_years(years: FloatArray, texts: Iterable[str], latest: int) -> FloatArray:
    """As `full_years`, but a year that is written with four digits, as a climate model's 0001 is, stays as it is."""
    if not (years < 100).any():
        return years
    is_full = np.array([bool(re.search(r"\d{4}", text)) for text in texts])
    return np.where(
        is_full, years, full_years(np.where(is_full, np.nan, years), latest)
    )


def midnights(year: FloatArray, month: FloatArray, day: FloatArray) -> FloatArray:
    """Seconds since 1970, or NaN if there is no such day."""
    valid = (
        (year >= 1)
        & (year <= 9999)
        & (month >= 1)
        & (month <= 12)
        & (day >= 1)
        & (day <= 31)
    )
    months = (
        np.where(valid, 12 * (year - 1970) + month - 1, 0)
        .astype(np.int64)
        .astype("datetime64[M]")
    )
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64)
    return np.where(
        valid & (days.astype("datetime64[M]") == months),
        days.astype(np.int64) * 86400.0,
        np.nan,
    )


def parse_dates(
    texts: Sequence[str], day_first: bool | None, latest: int
) -> tuple[FloatArray, np.ndarray]:
    """The midnight of each date, and whether its day and month could have been either way round.

    Their order is settled once, from all the dates together.
    """
    parts = [date_parts(text) for text in texts]
    a, b, c = np.array([p[:3] if p else (np.nan,) * 3 for p in parts], dtype=float).T
    open_ = np.array([bool(p and p[3] == "??y") for p in parts])
    if open_.any():
        numbers = a[open_], b[open_], c[open_]
        day_first = _day_comes_first(
            np.array(texts, dtype=object)[open_], *numbers, day_first, latest
        )
    year, month, day = np.where(open_, (c, b, a) if day_first else (c, a, b), (a, b, c))
    return midnights(written_years(year, texts, latest), month, day), open_


def _day_comes_first(
    texts: np.ndarray,
    a: FloatArray,
    b: FloatArray,
    c: FloatArray,
    given: bool | None,
    latest: int,
) -> bool:
    readings = {
        "day": midnights(full_years(c, latest), b, a),
        "month": midnights(full_years(c, latest), a, b),
        "year": midnights(full_years(a, latest), b, c),
    }
    failures = {name: int(np.isnan(days).sum()) for name, days in readings.items()}
    chosen = (
        ("month", "day")[given]
        if given is not None
        else min(("day", "month"), key=failures.__getitem__)
    )
    # 12-09-22 could also start with the year. A record's days lie close together only if they are read right.
    if not failures["year"] and np.ptp(readings["year"]) < np.nan_to_num(
        np.ptp(readings[chosen]), nan=np.inf
    ):
        raise InputError(
            f"dates such as {texts[0]} seem to start with a two-digit year; write it with four"
        )
    if (
        given is None
        and not failures["day"]
        and not failures["month"]
        and (a != b).any()
    ):
        example = texts[np.argmax(a != b)]
        raise InputError(
            f"in dates such as {example}, day or month could come first; give --day-first or --month-first"
        )
    return chosen == "day"
