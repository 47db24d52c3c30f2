"""Time zones, and the step from local clocks to UTC."""

import re
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.units import NARROW

# CST and the other American abbreviations are read as American. Most others have several meanings.
ABBREVIATIONS = {
    "z": 0,
    "ut": 0,
    "utc": 0,
    "gmt": 0,
    "cet": 1,
    "cest": 2,
    "mez": 1,
    "mesz": 2,
    "hst": -10,
}
ABBREVIATIONS |= {
    "bst": 1,
    "wet": 0,
    "west": 1,
    "eet": 2,
    "eest": 3,
    "jst": 9,
    "nzst": 12,
    "nzdt": 13,
}
ABBREVIATIONS |= {"awst": 8, "aest": 10, "aedt": 11}
ABBREVIATIONS |= {
    f"{zone}{kind}t": hours + (kind == "d")
    for zone, hours in {"a": -4, "e": -5, "c": -6, "m": -7, "p": -8, "ak": -9}.items()
    for kind in "sd"
}


def offset_seconds(text: str) -> int | None:
    """The offset that "UTC-8", "+05:30" or "PST" names."""
    text = text.translate(NARROW).lower().strip(" .").replace(" ", "").replace("−", "-")
    if text in ABBREVIATIONS:
        return 3600 * ABBREVIATIONS[text]
    match = re.fullmatch(r"(?:utc|gmt)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", text, re.A)
    return (
        int(f"{match[1]}1") * (3600 * int(match[2]) + 60 * int(match[3] or 0))
        if match
        else None
    )


def cell_offset(text: str) -> int | None:
    """As `offset_seconds`, for a column of zones, in which a bare number is hours."""
    if re.fullmatch(r"[+-]?(0?\d|1[0-4])(\.\d+)?", text.strip(), re.A):
        return round(3600 * float(text))
    return offset_seconds(text)


def is_zone_name(text: str) -> bool:
    return text in available_timezones()


def offset_name(seconds: float) -> str:
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return (
        f"UTC{'-' if seconds < 0 else '+'}{hours:02}:{minutes:02}" if seconds else "UTC"
    )


def parse_zone(name: str) -> int | ZoneInfo:
    """A fixed offset in seconds, or a zone with its rules."""
    # CET, EET and WET also name zones with daylight saving, and are read as those.
    if (
        name.upper() not in ("CET", "EET", "WET")
        and (offset := offset_seconds(name)) is not None
    ):
        return offset
    known = {zone.lower(): zone for zone in available_timezones()}
    if name.lower() not in known:
        raise InputError(
            f"--timezone {name} is not known; use a name like America/Los_Angeles, or UTC-08:00"
        )
    return ZoneInfo(known[name.lower()])


def to_utc(clock: np.ndarray, zone: int | ZoneInfo) -> np.ndarray:
    """UTC stamps, with NaT for a time that the clocks skipped. `clock` is in the file's order."""
    if isinstance(zone, int):
        return clock - np.timedelta64(zone, "s")
    steps = np.diff(clock).astype(np.int64)
    order = slice(None, None, -1 if (steps < 0).sum() > (steps > 0).sum() else 1)
    local = pd.DatetimeIndex(clock[order])
    summer = np.ones(len(local), dtype=bool)
    latest: dict[object, pd.Timestamp] = {}
    # When the clocks go back, a stamp belongs to the second pass once the clock has already been that far.
    for i in np.flatnonzero(
        local.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna()
    ):
        stamp = local[i]
        summer[i] = stamp.date() not in latest or stamp > latest[stamp.date()]
        if summer[i]:
            latest[stamp.date()] = stamp
    zoned = local.tz_localize(zone, ambiguous=summer, nonexistent="NaT")
    return zoned.tz_convert(None).to_numpy("datetime64[s]")[order]


def to_local(utc: np.ndarray, zone: int | ZoneInfo) -> np.ndarray:
    if isinstance(zone, int):
        return utc + np.timedelta64(zone, "s")
    return (
        pd.DatetimeIndex(utc, tz="UTC")
        .tz_convert(zone)
        .tz_localize(None)
        .to_numpy("datetime64[s]")
    )
