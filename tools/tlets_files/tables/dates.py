"""Dates and times of day. If day and month could be either way round, the user says."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.regular import DAY
from tlets_files.tables.zones import offset_seconds

MONTH_NAMES = (
    "jan ene gen, feb fév fev, mar mär mrt mrz, apr avr abr, may mai mei mag, "
    "jun juin giu, jul juil lug, aug aoû ago, sep set, oct okt ott out, nov, "
    "dec dez déc dic"
)
MONTHS = {
    name: i
    for i, names in enumerate(MONTH_NAMES.split(","), 1)
    for name in names.split()
}
ZONE = r"(?P<zone>\(?(?:utc|gmt)?\s?[+-]\d{1,2}(?::?\d\d)?\)?|\(?[a-z]{1,4}\)?)"
CLOCK = re.compile(
    r"(?:^|(?<=[\st_,@-]))(?P<hour>\d{1,2})"
    r"(?:(?:[:h]|\.(?=\d\d(?:\.\d\d)?\s*$)(?<=\s\d\d\.))(?P<minute>\d\d)"
    r"(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?|(?=\s?[ap]\.?m))"
    rf"\s*(?P<half>[ap]\.?m\b\.?)?\s*{ZONE}?(?=\s|$)",
    re.A,
)
# 20010131T2300Z, 20010131:2300 and 2001-01-31 23, where nothing marks the time as such.
BARE_CLOCK = re.compile(
    r"(?<=\d)[t\s_:](?P<hour>\d\d)(?P<minute>\d\d)?(?P<second>\d\d)?(?P<half>)"
    rf"\s*{ZONE}?$",
    re.A,
)
# 2014-04-01-00 and 2014040100:03
HOUR_JOINED = re.compile(r"(\d{4}([-/.]?)\d\d\2\d\d)\2(\d\d)(:\d\d)?", re.A)
NUMERIC = re.compile(
    r"(\d{1,4})[-/. ]+(\d{1,2})[-/. ]+(\d{1,4})\.?|(\d{4})(\d\d)(\d\d)", re.A
)
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+")


@dataclass
class Reading:
    """What settles dates that could be read in several ways."""

    latest: int  # no two-digit year is later
    day_first: bool | None
    spelt: str = ""  # the order in the column's name: dmy, mdy or ymd


def spelt_order(name: str) -> str:
    """The order of the parts in a name such as "Date (yy-mm-dd)"."""
    found = re.search(r"(dd|mm|yy)y*[-/. ](mm|dd)[-/. ](dd|yy)", name.lower())
    return "".join(part[0] for part in found.groups()) if found else ""


def split_stamp(text: str) -> tuple[str, float, float]:
    """The date's text, the seconds since midnight, and the UTC offset.

    The seconds are NaN if the time is impossible, and the offset if there is none.
    """
    text = " ".join(text.lower().replace("'", " ").split())
    if joined := HOUR_JOINED.fullmatch(text):
        text = f"{joined[1]} {joined[3]}{joined[4] or ':00'}"
    match = CLOCK.search(text)
    if not match:
        match = BARE_CLOCK.search(text)
        if not match or not date_parts(text[: match.start()]):
            return text, 0.0, np.nan
    before = text[: match.start()].removesuffix("t").removesuffix(" a")
    rest = f"{before} {text[match.end() :]}".strip(" _,@-")
    hour, minute, second = (int(match[x] or 0) for x in ("hour", "minute", "second"))
    if match["half"]:
        if hour > 12:
            return rest, np.nan, np.nan
        hour = hour % 12 + 12 * match["half"].startswith("p")
    seconds = 3600 * hour + 60 * minute + second  # so 24:00 ends the day
    zone = (match["zone"] or "").strip("()")
    offset: float | None = np.nan
    if zone not in ("", "h", "hrs", "uhr", "lst", "lt"):
        offset = offset_seconds(zone)
    if offset is None or minute > 59 or second > 60 or seconds > DAY:
        return rest, np.nan, np.nan
    return rest, seconds, offset


def date_parts(text: str) -> tuple[int, int, int, bool] | None:
    """Three numbers, and whether their order is open. If not, it is ymd."""
    text = WEEKDAY.sub("", text)
    if match := NUMERIC.fullmatch(text):
        a, b, c = filter(None, match.groups())
        is_open = len(a) <= 2 and len(c) in (2, 4)
        if is_open or (len(a) == 4 and len(c) <= 2):
            return int(a), int(b), int(c), is_open
        return None
    plain = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b", "", text)
    words = re.findall(r"[^\W\d_]+", plain)
    numbers = re.findall(r"[0-9]+", text)
    lengths = sorted(map(len, numbers))
    if len(words) != 1 or lengths not in ([1, 2], [2, 2], [1, 4], [2, 4]):
        return None
    month = MONTHS.get(words[0][:4]) or MONTHS.get(words[0][:3])
    if len(numbers[0]) == 4:
        numbers.reverse()
    return (int(numbers[1]), month, int(numbers[0]), False) if month else None


def full_years(years: FloatArray, texts: Iterable[str], latest: int) -> FloatArray:
    """Place two-digit years so that they span little, and end no later than `latest`.

    A year that is written with four digits, as a climate model's 0001 is, stays.
    """
    is_short = (years >= 0) & (years < 100)
    if is_short.any():
        is_short &= [not re.search(r"\d{4}", text) for text in texts]
    if not is_short.any():
        return years
    # The record ends where the widest gap starts.
    short = np.unique(years[is_short])
    gaps = np.diff(short, append=short[0] + 100)
    end = latest
    if gaps.max() > 1:
        end -= (latest - short[np.argmax(gaps)]) % 100
    return np.where(is_short, end - (end - years) % 100, years)


def midnights(year: FloatArray, month: FloatArray, day: FloatArray) -> FloatArray:
    """Seconds since 1970, or NaN if there is no such day."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    count = np.where(valid, 12 * (year - 1970) + month - 1, 0).astype(np.int64)
    months = np.arange(count.min(), count.max() + 2).astype("datetime64[M]")
    starts = months.astype("datetime64[D]").astype(np.int64)
    which = count - count.min()
    days = starts[which] + np.floor(day) - 1
    return np.where(valid & (days < starts[which + 1]), days * DAY, np.nan)


def parse_dates(
    texts: Sequence[str], reading: Reading
) -> tuple[FloatArray, np.ndarray]:
    """The midnight of each date, and whether the order of its parts was open.

    That order is settled once, from all the dates together.
    """
    unknown = (np.nan, np.nan, np.nan, False)
    a, b, c, flags = np.array([date_parts(x) or unknown for x in texts], dtype=float).T
    is_open = flags == 1
    orders = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}

    def read(order: str) -> FloatArray:
        year, month, day = np.where(is_open, orders[order], orders["ymd"])
        return midnights(full_years(year, texts, reading.latest), month, day)

    if not is_open.any():
        return read("ymd"), is_open
    readings = {order: read(order)[is_open] for order in orders}
    examples = np.array(texts, dtype=object)[is_open]
    return read(_choose_order(readings, examples, reading)), is_open


def _choose_order(
    days: dict[str, FloatArray], texts: np.ndarray, reading: Reading
) -> str:
    failures = {order: np.isnan(days[order]).sum() for order in days}
    if reading.day_first is not None:
        chosen = "dmy" if reading.day_first else "mdy"
    elif failures.get(reading.spelt) == min(failures.values()):
        return reading.spelt
    else:
        chosen = min("dmy", "mdy", key=failures.__getitem__)
    # 12-09-22 could start with the year. Days lie close together only if read right.
    span = np.nan_to_num(np.ptp(days[chosen]), nan=np.inf)
    if np.ptp(days["ymd"]) < span:
        raise InputError(
            f"dates such as {texts[0]} seem to start with a two-digit year; write it "
            "with four, or name the column as in Date (yy-mm-dd)"
        )
    differ = days["dmy"] != days["mdy"]
    both_fit = failures["dmy"] == failures["mdy"] == 0
    if reading.day_first is None and both_fit and differ.any():
        raise InputError(
            f"in dates such as {texts[differ][0]}, day or month could come first; give "
            "--day-first or --month-first"
        )
    return chosen
