"""Time zones, and the step from local clocks to UTC."""

import re
from datetime import date
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.units import NARROW

ZONE_UNUSED = "The file states its own time zone, so --timezone is not used."
# CST and its like are read as American. Most abbreviations have several meanings.
NAMES_BY_HOURS = {
    -10: "hst",
    -9: "akst",
    -8: "pst akdt",
    -7: "mst pdt",
    -6: "cst mdt",
    -5: "est cdt",
    -4: "ast edt",
    -3: "adt",
    0: "z ut utc gmt wet",
    1: "cet mez bst west",
    2: "cest mesz eet",
    3: "eest",
    8: "awst",
    9: "jst",
    10: "aest",
    11: "aedt",
    12: "nzst",
    13: "nzdt",
}
ABBREVIATIONS = {
    name: hours for hours, names in NAMES_BY_HOURS.items() for name in names.split()
}


def offset_seconds(text: str) -> int | None:
    """The offset that "UTC-8", "+05:30" or "PST" names."""
    text = text.translate(NARROW).lower().strip(" .").replace(" ", "").replace("−", "-")
    if text in ABBREVIATIONS:
        return 3600 * ABBREVIATIONS[text]
    match = re.fullmatch(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", text, re.A)
    if not match:
        return None
    sign, hours, minutes = match.groups("0")
    return 3600 * int(sign + hours) + 60 * int(sign + minutes)


def cell_offset(text: str) -> int | None:
    """As `offset_seconds`, for a column of zones, in which a bare number is hours."""
    if re.fullmatch(r"[+-]?(0?\d|1[0-4])([.,]\d+)?", text.strip(), re.A):
        return round(3600 * float(text.replace(",", ".")))
    return offset_seconds(text)


def zone_name(zone: float | ZoneInfo) -> str:
    if isinstance(zone, ZoneInfo):
        return str(zone)
    if not zone:
        return "UTC"
    hours, minutes = divmod(round(abs(zone) / 60), 60)
    return f"UTC{'-' if zone < 0 else '+'}{hours:02}:{minutes:02}"


def parse_zone(name: str) -> int | ZoneInfo:
    """A fixed offset in seconds, or a zone with its rules."""
    offset = offset_seconds(name)
    # CET, EET and WET also name zones with daylight saving, and are read as those.
    if offset is not None and name.upper() not in ("CET", "EET", "WET"):
        return offset
    for zone in available_timezones():
        if zone.lower() == name.lower():
            return ZoneInfo(zone)
    raise InputError(
        f"--timezone {name} is not known; use a name like America/Los_Angeles, or "
        "UTC-08:00"
    )


def to_utc(clock: np.ndarray, zone: int | ZoneInfo) -> np.ndarray:
    """UTC stamps, with NaT for a time that the clocks skipped.

    `clock` is in the file's order, which tells the two passes of a repeated hour apart.
    """
    if isinstance(zone, int):
        return clock - zone
    steps = np.diff(clock).astype(np.int64)
    if (steps < 0).sum() > (steps > 0).sum():
        return to_utc(clock[::-1], zone)[::-1]
    local = pd.DatetimeIndex(clock)
    repeated = local.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward")
    summer = np.ones(len(local), dtype=bool)
    latest: dict[date, pd.Timestamp] = {}
    # A stamp belongs to the second pass once the clock has already been that far.
    for i in np.flatnonzero(repeated.isna()):
        stamp = local[i]
        summer[i] = stamp.date() not in latest or stamp > latest[stamp.date()]
        if summer[i]:
            latest[stamp.date()] = stamp
    zoned = local.tz_localize(zone, ambiguous=summer, nonexistent="NaT")
    return zoned.tz_convert(None).to_numpy("datetime64[s]")


def to_local(utc: np.ndarray, zone: int | ZoneInfo) -> np.ndarray:
    if isinstance(zone, int):
        return utc + zone
    zoned = pd.DatetimeIndex(utc, tz="UTC").tz_convert(zone)
    return zoned.tz_localize(None).to_numpy("datetime64[s]")
