"""Reading station files, whatever their format."""

import os
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError, naming
from tlets._support.files import PathLike
from tlets._support.storage import Paths, plain
from tlets_files.conditions.columns import settle_condition
from tlets_files.conditions.others import add_other_files
from tlets_files.conditions.parser import parse
from tlets_files.formats import known_layout
from tlets_files.formats.base import is_typical, mark_typical
from tlets_files.joining import check_one_series, join
from tlets_files.options import ReadOptions
from tlets_files.provenance import attach_origin
from tlets_files.quality import check_few
from tlets_files.regular import (
    DAY,
    HOUR,
    as_seconds,
    check_usable,
    intervals,
    regularise,
)
from tlets_files.reports import Parts, Reports, discard_impossible_speeds
from tlets_files.source import Source
from tlets_files.spikes import find_spikes
from tlets_files.summaries import moving_mean, to_days
from tlets_files.tables.columns import infer_layout
from tlets_files.tables.sheet import Sheet
from tlets_files.tables.table import read_table
from tlets_files.tables.zones import ZONE_UNUSED, parse_zone, to_local
from tlets_files.totals import settle_totals


def read(path: Paths, **options: Any) -> pd.Series:
    """One value for each step, from a file or from several files of one station.

    Speeds are in m/s if the file or `unit` names their unit. The index is in UTC,
    except that daily values keep their own dates. Missing steps are left out.
    `attrs["origin"]` says what was read and what was dropped. The keywords are those
    of `ReadOptions`.
    """
    given = ReadOptions(**options)
    return as_series(read_reports(path, given), given)


def text_format_of(path: PathLike) -> str:
    """The name of a table's format. It is empty for netCDF, or if it needs options."""
    with suppress(InputError):
        source = Source(path)
        if not source.is_netcdf:
            sheet = Sheet(source)
            known_layout(sheet, ReadOptions())
            return sheet.origin.format
    return ""


def read_reports(path: Paths, options: ReadOptions) -> Reports:
    """The rows of one or more files, with any condition judged."""
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if not paths:
        raise InputError("path is empty; give at least one file")
    if options.where:
        parse(options.where)  # a mistake in it is named before any file is read
    reports = join([_read_file(one, options) for one in paths])
    with naming(", ".join(reports.origin.files)):
        if not reports.may_repeat:
            check_one_series(reports)
        if options.with_files:
            add_other_files(reports, options, read_reports)
        if options.where:
            settle_condition(reports, options.where)
    if options.stamps:
        reports.ends_period = options.stamps == "end"
    for name, value in plain(options).items():
        if value not in (None, "", []):
            reports.origin.options[name] = value
    return reports


def _read_file(path: PathLike, options: ReadOptions) -> Reports:
    with naming(path):
        source = Source(path)
        if source.is_netcdf:
            from tlets_files.netcdf.reading import read_netcdf  # slow to import

            reports = read_netcdf(source, options)
        else:
            reports = _read_text(source, options)
    reports.origin.files = source.digests()
    if reports.origin.is_wind:
        discard_impossible_speeds(reports)
    return reports


def _read_text(source: Source, options: ReadOptions) -> Reports:
    if options.point:
        raise InputError(
            "--point is for netCDF grids; in a table, choose with --station COLUMN=NAME"
        )
    if source.is_parquet:
        options = replace(options, decimal=options.decimal or ".")
    sheet = Sheet(source, options.sheet, options.header_line)
    layout = known_layout(sheet, options) or infer_layout(sheet, options)
    reports = read_table(layout, options)
    if is_typical(reports.clock):
        mark_typical(reports.origin)
    return reports


def as_series(reports: Reports, options: ReadOptions) -> pd.Series:
    with naming(", ".join(reports.origin.files)):
        stamps, values, _ = regular_series(reports, options)
    index = pd.DatetimeIndex(stamps, tz="UTC", name="time")
    series = pd.Series(values, index, name=reports.origin.quantity)
    attach_origin(series, reports)
    return series


def regular_series(
    reports: Reports, options: ReadOptions
) -> tuple[np.ndarray, FloatArray, int]:
    """The stamps, values and step in hours, after any daily summary or moving mean."""
    origin = reports.origin
    zone = options.day_zone or options.timezone
    check_usable(reports)
    _date_daily_values(reports, zone)
    settle_totals(reports, options)
    combine = options.combine
    if options.daily == "sum" or options.totals:
        combine = combine or "sum"
    stamps, values, step = regularise(reports, combine)
    reason = max(origin.dropped, key=origin.dropped.__getitem__, default="")
    check_few(
        origin, reports.valid.sum(), origin.n_rows, f"rows have a value ({reason})"
    )

    if options.drop_spikes:
        steps = as_seconds(stamps) // (step * HOUR)
        spikes = find_spikes(steps, values, origin.is_wind)
        origin.drop("isolated spike", spikes.sum())
        for stamp, value in zip(stamps[spikes], values[spikes], strict=True):
            is_near = abs(reports.utc - stamp) <= np.timedelta64(step, "h")
            reports.values[is_near & (reports.values == value)] = np.nan
        stamps, values = stamps[~spikes], values[~spikes]

    if options.daily or options.moving_mean:
        parts = reports.parts = Parts(stamps, values, step, stamps, 1)
    if options.daily:
        stamps, values = to_days(reports, parts, options.daily, zone)
        step = 24
    if options.moving_mean and len(values):
        length = options.moving_mean
        stamps, values, parts.width = moving_mean(origin, stamps, values, step, length)
    if not len(values):
        raise InputError(
            "no day or window has enough of its values; check --daily and --moving-mean"
        )
    return stamps, values, step


def _date_daily_values(reports: Reports, zone: str | None) -> None:
    """Give each value of a daily record the local date of the day that it describes."""
    seconds = as_seconds(reports.utc[reports.valid])
    strides = intervals(seconds)
    if len(strides) < 2 or strides.min() < 23 * HOUR:
        return
    if reports.in_stated_utc and (seconds % DAY).any():
        if zone:
            reports.clock = to_local(reports.utc, parse_zone(zone))
            with suppress(ValueError):
                reports.origin.notices.remove(ZONE_UNUSED)
        elif np.median(seconds % DAY) > DAY / 2 and not (seconds % 900).any():
            raise InputError(
                f"the daily stamps, such as {reports.utc[0]} UTC, may be midnights "
                "east of Greenwich, whose date is the next day's; name the station's "
                "zone with --timezone, or give --timezone UTC to keep these dates"
            )
    of_day = np.median(as_seconds(reports.clock[reports.valid]) % DAY)
    if of_day == 0 and reports.ends_period:
        reports.clock = reports.clock - DAY
    elif of_day >= DAY - HOUR / 2:  # such as 23:59, which would round to the next day
        reports.clock = reports.clock - int(of_day)
