"""From a table's time columns to UTC, and to the periods that its values describe."""

import re
from datetime import UTC, datetime

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.regular import DAY, YEAR, as_seconds
from tlets_files.reports import Reports
from tlets_files.tables import zones
from tlets_files.tables.dates import Reading, spelt_order
from tlets_files.tables.layout import Layout
from tlets_files.tables.names import bare
from tlets_files.tables.numbers import each
from tlets_files.tables.stamps import Stamps, by_format, parse_stamps

HOUR_24 = re.compile(
    r"^\s*24(?:00)*(?:\.0)?\s*$|(?<![\d:])24[:.h]00|\d{4}(?:\D?\d\d){2}\D?24"
)


def read_stamps(layout: Layout, cells: pd.DataFrame, options: ReadOptions) -> Stamps:
    columns = {role: cells[i] for role, i in layout.time.items()}
    now = datetime.now(UTC)
    if form := options.time_format or layout.time_format:
        return by_format(list(columns.values()), form, now.year)
    reading = Reading(now.year, options.day_first)
    if layout.format.day_first is not None:
        reading.day_first = layout.format.day_first
    reading.spelt = spelt_order(layout.origin.columns["time"])
    seconds, offsets = parse_stamps(columns, reading)
    if layout.offset and (offsets == 0).any():  # so that a day keeps its local date
        shift = layout.offset * (offsets == 0)
        return seconds + shift, offsets + shift
    ahead = seconds - now.timestamp()
    future = cells[layout.value].to_numpy()[ahead > DAY]
    if not (ahead > YEAR).any() and re.search(r"\d", "".join(future)):
        reading.latest -= 1  # values in the future belong to the last century
        return parse_stamps(columns, reading)
    return seconds, offsets


def ends_period(
    layout: Layout, cells: pd.DataFrame, seconds: FloatArray
) -> bool | None:
    """Whether a stamp ends its value's period or starts it, if the file shows which."""
    at_midnight = seconds.astype(np.int64) % DAY == 0
    column = layout.time.get("clock", list(layout.time.values())[-1])
    midnights = cells[column].to_numpy()[at_midnight][:50]
    if len(midnights) and all(map(HOUR_24.search, midnights)):
        return True
    if at_midnight.all():  # plain dates
        return None
    name = bare(layout.origin.columns["time"])
    if re.search(r"\b(?:start|begin)", name):
        return False
    if layout.fits(layout.format.ending, layout.value) or re.search(r"\bend", name):
        return True
    return None


def stated_offsets(
    layout: Layout, cells: pd.DataFrame, seconds: FloatArray, carried: FloatArray
) -> FloatArray:
    """Each stamp's own offset, or else that of its format or of a column of zones."""
    if layout.offsets:
        return layout.offsets(seconds)
    if layout.zone_column is None:
        return carried
    texts = cells[layout.zone_column].str.strip()
    named = set(texts.unique()) - {""}
    unknown = sorted(text for text in named if zones.cell_offset(text) is None)
    if not unknown:
        stated = each(texts, zones.cell_offset).astype(float)
        return np.where(np.isnan(carried), stated, carried)
    if len(unknown) < len(named):
        raise InputError(
            f"line {(texts == unknown[0]).idxmax()}: the zone {unknown[0][:30]!r} is "
            "not known; write it as an offset, such as -08:00"
        )
    if len(named) == 1 and unknown[0] in zones.available_timezones():
        layout.zone = unknown[0]
    else:
        layout.origin.warn(
            f"The zone {unknown[0][:30]!r} in column "
            f"{layout.header[layout.zone_column]} is not known, so that column is not "
            "used."
        )
    return carried


def in_utc(
    reports: Reports, carried: FloatArray, fixed: int | None, given: str | None
) -> np.ndarray:
    """The stamps in UTC, by `carried` offsets, or a `fixed` one, or a `given` zone."""
    origin, is_bare = reports.origin, np.isnan(carried)
    zone = zones.parse_zone(given or "UTC")
    if given and (fixed is not None or not is_bare.any()):
        origin.notice(zones.ZONE_UNUSED)
    if not is_bare.any():
        origin.time_zone = zones.zone_name(carried[0])
        if np.ptp(carried):
            origin.time_zone = "the offset on each stamp"
    elif fixed is not None:
        zone = fixed
        if origin.time_zone == "UTC":
            origin.time_zone = zones.zone_name(fixed)
    elif given:
        origin.time_zone = zones.zone_name(zone)
    elif "unknown" in origin.time_zone:
        origin.notice(
            "The stamps are local, at an unknown offset from UTC, and are used as they "
            "stand; see --timezone."
        )
    elif (as_seconds(reports.clock) % DAY).any():
        origin.notice(
            "The stamps name no time zone, and are taken as UTC. If they are local, "
            "give --timezone."
        )
    utc = reports.clock - np.nan_to_num(carried).astype("timedelta64[s]")
    usable = is_bare & reports.valid
    utc[usable] = zones.to_utc(reports.clock[usable], zone)
    if np.isnat(utc).any():
        i = np.argmax(np.isnat(utc))
        raise InputError(
            f"line {reports.lines[i]}: the clocks of {zone} skipped "
            f"{reports.clock[i]}; if the stamps keep standard time all year, give "
            "--timezone as an offset, such as UTC-08:00"
        )
    return utc
