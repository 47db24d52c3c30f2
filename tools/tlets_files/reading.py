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
from tlets_files import formats
from tlets_files.conditions.columns import settle_condition
from tlets_files.conditions.others import add_other_files
from tlets_files.conditions.parser import parse
from tlets_files.formats import cf, hadisd
from tlets_files.formats.base import is_typical, mark_typical
from tlets_files.joining import check_one_series, join
from tlets_files.netcdf import condition_variables, open_netcdf, variable_along
from tlets_files.options import ReadOptions
from tlets_files.provenance import attach_origin
from tlets_files.quality import check_few
from tlets_files.regular import regularise
from tlets_files.reports import Parts, Reports, discard_codes, discard_impossible_speeds
from tlets_files.source import Source
from tlets_files.spikes import find_spikes
from tlets_files.summaries import moving_mean, to_days
from tlets_files.tables.columns import infer_layout
from tlets_files.tables.flags import is_among, wanted_values
from tlets_files.tables.sheet import Sheet
from tlets_files.tables.table import read_table
from tlets_files.tables.zones import parse_zone, to_local
from tlets_files.units import settle_unit


def read(path: Paths, **options: Any) -> pd.Series:
    """One value for each step, from a file or from several files of one station.

    Speeds are in m/s if the file or `unit` names their unit. The index is in UTC, except that daily values keep
    their own dates. Missing steps are left out. `attrs["origin"]` says what was read and what was dropped.
    The keywords are those of `ReadOptions`.
    """
    given = ReadOptions(**options)
    return as_series(read_reports(path, given), given)


def text_format_of(path: PathLike) -> str:
    """The name that `read` gives to a table's format. It is empty for netCDF, or if reading needs options."""
    with suppress(InputError):
        if not (source := Source(path)).is_netcdf:
            origin = source.origin(formats.ANY_TABLE)
            formats.known_layout(Sheet(source), origin, ReadOptions())
            return origin.format
    return ""


def as_series(reports: Reports, options: ReadOptions) -> pd.Series:
    with naming(", ".join(reports.origin.files)):
        stamps, values, _ = regular_series(reports, options)
    series = pd.Series(
        values,
        pd.DatetimeIndex(stamps, tz="UTC", name="time"),
        name=reports.origin.quantity,
    )
    attach_origin(series, reports.origin, reports.failed, reports.parts)
    return series


def regular_series(
    reports: Reports, options: ReadOptions
) -> tuple[np.ndarray, FloatArray, int]:
    """The stamps, values and step in hours of the regular series, after any daily summary or moving mean."""
    origin = reports.origin
    zone = options.day_zone or options.timezone
    _use_local_dates(reports, zone)
    stamps, values, step = regularise(
        reports, options.combine or ("sum" if options.daily == "sum" else None)
    )
    reasons = max(origin.dropped, key=origin.dropped.__getitem__, default="")
    check_few(
        origin,
        np.count_nonzero(~np.isnan(reports.values)),
        origin.n_rows,
        f"rows have a value ({reasons})",
    )
    if options.drop_spikes:
        found = find_spikes(
            stamps.astype("datetime64[h]").astype(np.int64) // step,
            values,
            origin.is_wind,
        )
        origin.drop("isolated spike", found.sum())
        for stamp, value in zip(stamps[found], values[found], strict=True):
            is_near = abs(reports.utc - stamp) <= np.timedelta64(step, "h")
            reports.values[is_near & (reports.values == value)] = np.nan
        stamps, values = stamps[~found], values[~found]
    if not options.daily and not options.moving_mean:
        return stamps, values, step
    reports.parts = Parts(stamps, values, step, stamps, 1)
    series = pd.Series(values, stamps)
    if options.daily:
        series, step = to_days(reports, stamps, values, step, options.daily, zone), 24
    if options.moving_mean and len(series):
        series = moving_mean(reports, series, step, options.moving_mean)
    if series.empty:
        raise InputError(
            "no day or window has enough of its values; check --daily and --moving-mean"
        )
    return series.index.to_numpy("datetime64[s]"), series.to_numpy(), step


def _use_local_dates(reports: Reports, zone: str | None) -> None:
    """Give daily values their local dates if they are stamped in UTC at a time other than midnight."""
    stamps = (
        np.unique(reports.utc[~np.isnan(reports.values)])
        .astype("datetime64[s]")
        .astype(np.int64)
    )
    is_daily = len(stamps) > 2 and np.diff(stamps).min() >= 23 * 3600
    if not (is_daily and reports.in_stated_utc and (stamps % 86400).any()):
        return
    if zone:
        reports.clock = to_local(reports.utc, parse_zone(zone))
        reports.origin.notices = [
            text for text in reports.origin.notices if "--timezone is not" not in text
        ]
    elif np.median(stamps % 86400) > 12 * 3600 and not (stamps % 900).any():
        raise InputError(
            f"the daily stamps, such as {reports.utc[0]} UTC, may be midnights east of Greenwich, whose date is the "
            "next day's; name the station's zone with --timezone, or give --timezone UTC to keep these dates"
        )


def read_reports(path: Paths, options: ReadOptions) -> Reports:
    """Read the rows of one or more files, and judge any condition, without putting them on a regular time axis."""
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if not paths:
        raise InputError("path is empty; give at least one file")
    if options.where:
        parse(options.where)  # a mistake in it is named before any file is read
    parts = []
    for one in paths:
        with naming(one):
            source = Source(one)
            parts.append(_read_file(source, options))
            parts[-1].origin.files = source.digests()
    reports = parts[0] if len(parts) == 1 else join(parts)
    if (
        formats.ANY_TABLE in reports.origin.format
    ):  # the known formats repeat stamps by design
        with naming(", ".join(reports.origin.files)):
            check_one_series(reports)
    if options.where:
        with naming(", ".join(reports.origin.files)):
            add_other_files(
                reports,
                options,
                Source(paths[0]).stem if options.with_files else "",
                read_reports,
            )
            settle_condition(reports, options.where)
    given = plain(
        vars(options) | {"missing": [float(code) for code in options.missing]}
    )
    reports.origin.options = {
        name: value for name, value in given.items() if value not in (None, "", [])
    }
    return reports


def _read_file(source: Source, options: ReadOptions) -> Reports:
    if source.is_netcdf:
        reports = _read_netcdf(source, options)
    else:
        if options.point:
            raise InputError(
                "--point is for netCDF grids; in a table, choose with --station COLUMN=NAME"
            )
        if source.is_parquet:
            options = replace(options, decimal=options.decimal or ".")
        sheet, origin = (
            Sheet(source, options.sheet, options.header_line),
            source.origin(formats.ANY_TABLE),
        )
        layout = formats.known_layout(sheet, origin, options) or infer_layout(
            sheet, origin, options
        )
        reports = read_table(layout, options)
        if is_typical(reports.clock):
            mark_typical(origin)
    discard_impossible_speeds(reports)
    return reports


def _read_netcdf(source: Source, options: ReadOptions) -> Reports:
    if len(source.members) > 1:
        source = _wanted_member(source, options)
    with open_netcdf(source) as dataset:
        if hadisd.recognises(dataset) and options.value_column in (None, "windspeeds"):
            if options.point or options.height is not None:
                raise InputError(
                    "a HadISD file has one place and one height; leave out --point and --height"
                )
            reports = hadisd.read(dataset, source)
            settle_unit(replace(reports.origin), "m/s", options.unit)
            discard_codes(reports, options.missing)
        else:
            reports = cf.read(dataset, source, options)
        reports.beside = condition_variables(
            dataset, reports.origin.columns["time"], options, source.stem
        )
        for name, values in wanted_values(options.keep).items():
            cells = (
                pd.Series(variable_along(dataset, reports.origin.columns["time"], name))
                .astype(str)
                .replace("nan", "")
            )
            reports.discard(~is_among(cells, values), f"{name} is not one to keep")
    origin = reports.origin
    if options.station not in (None, *origin.station_ids):
        raise InputError(
            f"only {' or '.join(origin.station_ids) or 'one series'} can be read here; leave out --station"
        )
    if options.timezone:
        origin.notice("The file states its own time zone, so --timezone is not used.")
    return reports


def _wanted_member(archive: Source, options: ReadOptions) -> Source:
    found = []
    for member in (Source(archive.path, name) for name in archive.members):
        with open_netcdf(member) as dataset:
            if cf.holds(dataset, options):
                found.append(member)
    if len(found) != 1:
        raise InputError(
            f"{len(found)} of the archive's {len(archive.members)} files hold {options.value_column or 'the wind'}; "
            "name a variable with --value-column, or unpack it and give the files with --join"
        )
    return found[0]
