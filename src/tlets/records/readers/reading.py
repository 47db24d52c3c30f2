"""Reading station files, whatever their format."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import pandas as pd

from tlets.core.errors import InputError, naming
from tlets.core.files import Paths
from tlets.core.settings import ReadOptions
from tlets.core.storage import plain
from tlets.records.provenance import attach_origin
from tlets.records.readers import formats
from tlets.records.readers.codes import discard_codes, discard_impossible_speeds
from tlets.records.readers.conditions.applying import settle_condition
from tlets.records.readers.conditions.parser import parse
from tlets.records.readers.joining import check_one_series, join
from tlets.records.readers.netcdf import judge_steps, open_netcdf
from tlets.records.readers.source import Source
from tlets.records.readers.tables.columns import infer_layout
from tlets.records.readers.tables.sheet import Sheet
from tlets.records.readers.tables.table import read_table
from tlets.records.readers.units import settle_unit
from tlets.records.regular import regularise
from tlets.records.reports import Reports


def read(path: Paths, **options: Any) -> pd.Series:
    """One value for each step, from a file or from several files of one station.

    Speeds are in m/s if the file or `unit` names their unit. The index is in UTC, except that daily values keep
    their own dates. Missing steps are left out. `attrs["origin"]` says what was read and what was dropped.
    The keywords are those of `ReadOptions`.
    """
    reports = read_reports(path, ReadOptions(**options))
    with naming(", ".join(reports.origin.files)):
        stamps, values, _ = regularise(reports)
    series = pd.Series(values, pd.DatetimeIndex(stamps, tz="UTC", name="time"), name=reports.origin.quantity)
    attach_origin(series, reports.origin)
    return series


def read_reports(path: Paths, options: ReadOptions) -> Reports:
    """The rows as they stand."""
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if not paths:
        raise InputError("path is empty; give at least one file")
    if options.where:
        parse(options.where)  # a mistake in it is named before any file is read
    parts = []
    for one in paths:
        with naming(one), ThreadPoolExecutor(1) as pool:
            source = Source(one)
            digests = pool.submit(source.digests)  # a sixth of the work on a large file, so it runs alongside
            parts.append(_read_file(source, options))
            parts[-1].origin.files = digests.result()
    reports = parts[0] if len(parts) == 1 else join(parts)
    if formats.ANY_TABLE in reports.origin.format:  # the known formats repeat stamps by design
        with naming(", ".join(reports.origin.files)):
            check_one_series(reports)
    if options.where:
        with naming(", ".join(reports.origin.files)):
            settle_condition(reports, options.where)
    given = plain(vars(options) | {"missing": [float(code) for code in options.missing]})
    reports.origin.options = {name: value for name, value in given.items() if value not in (None, "", [])}
    return reports


def _read_file(source: Source, options: ReadOptions) -> Reports:
    if source.is_netcdf:
        reports = _read_netcdf(source, options)
    else:
        sheet, origin = Sheet(source, options.sheet), source.origin(formats.ANY_TABLE)
        layouts = (known.recognise(sheet, origin, options) for known in formats.TEXT)
        reports = read_table(
            next(filter(None, layouts), None) or infer_layout(sheet, origin, options), options
        )
    discard_impossible_speeds(reports)
    return reports


def _read_netcdf(source: Source, options: ReadOptions) -> Reports:
    with open_netcdf(source) as dataset:
        known = next((module for module in formats.NETCDF if module.recognises(dataset)), None)
        if known is None:
            raise InputError("the netCDF file is neither HadISD nor ERA5 winds; export the series as CSV")
        reports = known.read(dataset, source)
        if options.where:
            time = reports.origin.columns["time"]
            reports.verdicts = judge_steps(dataset, time, options.where, options.missing)
    origin = reports.origin
    for option, fixed in (("value_column", [origin.columns["value"]]), ("station", origin.station_ids)):
        if getattr(options, option) not in (None, *fixed):
            flag = option.replace("_", "-")
            raise InputError(
                f"only {' or '.join(fixed) or 'one series'} can be read here; leave out --{flag}"
            )
    if options.timezone:
        origin.notice("The file states its own time zone, so --timezone is not used.")
    settle_unit(replace(origin), "m/s", options.unit)
    discard_codes(reports, options.missing)
    return reports
