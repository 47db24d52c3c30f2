"""From a table's time columns to UTC."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports
from tlets_files.tables import zones
from tlets_files.tables.layout import Layout
from tlets_files.tables.stamps import by_format, parse_stamps


def read_stamps(
    layout: Layout, cells: pd.DataFrame, options: ReadOptions
) -> tuple[FloatArray, FloatArray]:
    columns = {role: cells[i] for role, i in layout.time.items()}
    day_first = options.day_first if layout.day_first is None else layout.day_first
    now = datetime.now(UTC)
    if form := options.time_format or layout.time_format:
        return by_format(list(columns.values()), form, now.year)
    seconds, offsets = parse_stamps(columns, day_first, now.year)
    if (
        layout.offset and (offsets == 0).any()
    ):  # so that a day's value keeps its local date
        return seconds + layout.offset * (offsets == 0), offsets + layout.offset * (
            offsets == 0
        )
    ahead = seconds - now.timestamp()
    if (
        not (ahead > 366 * 86400).any()
        and cells[layout.value][ahead > 86400].str.contains(r"\d").any()
    ):
        return parse_stamps(
            columns, day_first, now.year - 1
        )  # future dates belong to the last century
    return seconds, offsets


def stated_offsets(
    layout: Layout, cells: pd.DataFrame, seconds: FloatArray, carried: FloatArray
) -> FloatArray:
    """Each stamp's own offset, or else the one that its format or a column of zones gives it."""
    if layout.offsets:
        return layout.offsets(seconds)
    if layout.zone_column is None:
        return carried
    which, texts = pd.factorize(cells[layout.zone_column])
    named = {text.strip() for text in texts} - {""}
    unknown = sorted(text for text in named if zones.cell_offset(text) is None)
    if len(named) == 1 and unknown and zones.is_zone_name(unknown[0]):
        layout.zone = unknown[0]
    elif 0 < len(unknown) < len(named):
        line = cells.index[
            np.argmax(cells[layout.zone_column].str.strip() == unknown[0])
        ]
        raise InputError(
            f"line {line}: the zone {unknown[0][:30]!r} is not known; write it as an offset, such as -08:00"
        )
    elif unknown:
        name = layout.header[layout.zone_column]
        layout.origin.warn(
            f"The zone {unknown[0][:30]!r} in column {name} is not known, so that column is not used."
        )
    else:
        stated = np.array([zones.cell_offset(text) for text in texts], dtype=float)[
            which
        ]
        return np.where(np.isnan(carried), stated, carried)
    return carried


def in_utc(
    reports: Reports, carried: FloatArray, fixed: int | None, given: str | None
) -> np.ndarray:
    """The stamps in UTC, by each one's `carried` offset, or else the file's `fixed` one, or else the `given` zone."""
    origin, bare = reports.origin, np.isnan(carried)
    zone = zones.parse_zone(given) if given else None
    if zone is not None and (not bare.any() or fixed is not None):
        origin.notice("The file states its own time zone, so --timezone is not used.")
    if not bare.any():
        distinct = np.unique(carried)
        origin.time_zone = (
            zones.offset_name(distinct[0])
            if len(distinct) == 1
            else "the offset on each stamp"
        )
    elif fixed is not None:
        zone = fixed
        origin.time_zone = (
            zones.offset_name(fixed) if origin.time_zone == "UTC" else origin.time_zone
        )
    elif zone is not None:
        origin.time_zone = (
            zones.offset_name(zone) if isinstance(zone, int) else str(zone)
        )
    elif "unknown" in origin.time_zone:
        origin.notice(
            "The stamps are local, at an unknown offset from UTC, and are used as they stand; see --timezone."
        )
    elif (reports.clock != reports.clock.astype("datetime64[D]")).any():
        origin.notice(
            "The stamps name no time zone, and are taken as UTC. If they are local, give --timezone."
        )
    utc = reports.clock - np.nan_to_num(carried).astype("timedelta64[s]")
    usable = bare & ~np.isnan(reports.values)
    utc[usable] = zones.to_utc(reports.clock[usable], zone or 0)
    if (skipped := np.isnat(utc)).any():
        i = np.argmax(skipped)
        raise InputError(
            f"line {reports.row(i)}: the clocks of {zone} skipped {reports.clock[i]}; if the stamps keep "
            "standard time all year, give --timezone as an offset, such as UTC-08:00"
        )
    return utc
