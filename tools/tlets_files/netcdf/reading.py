"""From a netCDF file to reports, with the variables that --where and --keep name."""

import numpy as np
import pandas as pd
from netCDF4 import Dataset, Variable

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.conditions.columns import as_column, named_columns
from tlets_files.netcdf import cf, hadisd
from tlets_files.netcdf.dataset import filled, open_netcdf
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports, discard_codes
from tlets_files.source import Source, stem_of
from tlets_files.tables.flags import is_among, wanted_values
from tlets_files.tables.layout import find_column
from tlets_files.tables.zones import ZONE_UNUSED
from tlets_files.units import check_unit


def read_netcdf(source: Source, options: ReadOptions) -> Reports:
    if len(source.members) > 1:
        source = _wanted_member(source, options)
    with open_netcdf(source) as dataset:
        if hadisd.recognises(dataset) and options.value_column in (None, "windspeeds"):
            if options.point or options.height is not None:
                raise InputError(
                    "a HadISD file has one place and one height; leave out --point and "
                    "--height"
                )
            check_unit("m/s", options.unit)
            reports = hadisd.read(dataset, source)
            discard_codes(reports, options.missing)
        else:
            reports = cf.read(dataset, source, options)

        names = _along(dataset, dataset[reports.origin.columns["time"]])
        for name, i in named_columns(options, names, stem_of(source.path)).items():
            values = _values(dataset[names[i]])
            reports.beside[name] = as_column(names[i], values, options.missing)
        for name, wanted in wanted_values(options.keep).items():
            values = _values(dataset[names[find_column(name, names, "--keep")]])
            cells = pd.Series(values.astype(str)).replace("nan", "")
            reports.discard(~is_among(cells, wanted), f"{name} is not one to keep")
    stations = reports.origin.station_ids
    if options.station not in (None, *stations):
        raise InputError(
            f"only {' or '.join(stations) or 'one series'} can be read here; leave out "
            "--station"
        )
    if options.timezone:
        reports.origin.notice(ZONE_UNUSED)
    return reports


def _wanted_member(archive: Source, options: ReadOptions) -> Source:
    found = []
    for name in archive.members:
        member = Source(archive.path, name)
        with open_netcdf(member) as dataset:
            if cf.holds(dataset, options):
                found.append(member)
    if len(found) != 1:
        raise InputError(
            f"{len(found)} of the archive's {len(archive.members)} files hold "
            f"{options.value_column or 'the wind'}; name a variable with "
            "--value-column, or unpack it and give the files with --join"
        )
    return found[0]


def _along(dataset: Dataset, time: Variable) -> list[str]:
    """The variables that hold one number for each step of `time`."""
    return [
        name
        for name, one in dataset.variables.items()
        if name != time.name
        and set(time.dimensions) <= set(one.dimensions)
        and one.size == time.size
        and np.dtype(one.dtype).kind in "iuf"
    ]


def _values(variable: Variable) -> FloatArray:
    stored = np.ma.ravel(variable[:])
    values = filled(stored)
    if stored.dtype == np.float32:  # through text, or a stored 0.1 would be above 0.1
        distinct, which = np.unique(values, return_inverse=True)
        values = distinct.astype(np.float32).astype(str).astype(float)[which]
    for name in ("missing_value", "flagged_value"):
        codes = np.array(getattr(variable, name, np.nan), dtype=float)
        values[np.isin(values, codes)] = np.nan
    return values
