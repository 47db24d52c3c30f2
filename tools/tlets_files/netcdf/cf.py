"""netCDF files that follow the Climate and Forecast (CF) conventions."""

import re

import numpy as np
from netCDF4 import Dataset, Variable

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.formats.models import ERA5, credit_era5
from tlets_files.netcdf.dataset import attribute, filled, time_axis
from tlets_files.netcdf.grid import choose_point
from tlets_files.options import ReadOptions
from tlets_files.regular import DAY, as_seconds
from tlets_files.reports import BLANK, Reports, discard_codes
from tlets_files.source import Source
from tlets_files.tables import names
from tlets_files.tables.layout import NoSuchColumn, listing
from tlets_files.units import settle_unit


def holds(dataset: Dataset, options: ReadOptions) -> bool:
    """Whether the file has the variable that is asked for, or by default the wind."""
    if options.value_column:
        return options.value_column in dataset.variables
    described = list(map(_described, dataset.variables.values()))
    return bool(names.choose_wind(described, range(len(described)), None))


def read(dataset: Dataset, source: Source, options: ReadOptions) -> Reports:
    origin = source.origin("CF netCDF")
    time = _time(dataset, options.time_column)
    stamps = time_axis(time)
    variables = _choose(dataset, time, origin, options)
    first, is_pair = variables[0], len(variables) == 2
    place = choose_point(dataset, first, time, origin, options)
    parts = [_series(variable, place, time) for variable in variables]
    values = np.hypot(*parts) if is_pair else parts[0]
    origin.columns = {"time": time.name, "value": ", ".join(x.name for x in variables)}
    origin.credit = attribute(dataset, "institution")
    unit = attribute(first, "units")
    if is_pair and _is_era5(dataset, first, time):
        credit_era5(origin, first.name)
        unit = unit or "m/s"
    origin.n_rows = len(values)
    origin.drop(BLANK, np.isnan(values).sum())
    reports = Reports(stamps, stamps, values, origin)
    reports.ends_period = _ends_period(dataset, first, time, stamps)
    discard_codes(reports, options.missing)
    reports.values *= settle_unit(origin, "" if unit == "1" else unit, options.unit)
    if is_pair and origin.file_unit == "m/s":
        origin.file_unit += " (u and v components)"
    return reports


def _time(dataset: Dataset, name: str | None) -> Variable:
    found = [
        variable
        for variable in dataset.variables.values()
        if variable.ndim == 1
        and " since " in attribute(variable, "units")
        and name in (None, variable.name)
    ]
    if not found:
        raise InputError(
            'the netCDF file has no such time axis as "hours since 2000-01-01"; export '
            "the series as CSV"
        )
    return max(found, key=lambda x: (x.size, x.name == "valid_time", x.name == "time"))


def _ends_period(
    dataset: Dataset, variable: Variable, time: Variable, stamps: np.ndarray
) -> bool | None:
    """Whether a stamp ends its value's period, by the bounds or by ERA5's names."""
    bounds = dataset.variables.get(attribute(time, "bounds"))
    if bounds is not None and bounds.shape == (time.size, 2):
        start, end = bounds[-1]
        if start < end == time[-1]:
            return True
    if re.fullmatch(ERA5.ending, variable.name) and (as_seconds(stamps) % DAY).any():
        return True
    return None


def _described(variable: Variable) -> str:
    """The variable's name, or its standard or long name if only that shows a wind."""
    name = variable.name
    if re.fullmatch(r"[uv]\d+m?", name, re.I):
        return name
    for kind in ("name", "standard_name", "long_name"):
        title = attribute(variable, kind)
        is_component = re.match("(east|north)ward_wind", title)
        if is_component or names.quantity(title) in (WIND, GUST):
            return name if "component" in title.lower() else title
    return name


def _choose(
    dataset: Dataset, time: Variable, origin: Origin, options: ReadOptions
) -> list[Variable]:
    """Choose the variable to read, or the two components of the wind."""
    axes = (time.name, attribute(time, "bounds"), "expver", *dataset.dimensions)
    keys = [
        name
        for name, variable in dataset.variables.items()
        if time.dimensions[0] in variable.dimensions
        and np.dtype(variable.dtype).kind in "iuf"
        and name not in axes
    ]
    described = [_described(dataset[name]) for name in keys]
    every = range(len(keys))
    wanted, comma, _ = (options.value_column or "").partition(",")
    if wanted:
        found = [i for i in every if keys[i] == wanted.strip()]
    else:
        height = options.height if any(map(names.height_in, described)) else None
        found = names.choose_wind(described, every, height) or list(every)
    if len(found) != 1:
        raise NoSuchColumn(
            "give --value-column one of the file's variables: "
            + (listing(keys) or "it has none in time")
        )
    origin.quantity = names.quantity(described[found[0]])
    by_name = bool(wanted) and not comma
    northward = names.note_choice(origin, described, found[0], by_name)
    return [dataset[keys[i]] for i in (found[0], northward) if i is not None]


def _series(variable: Variable, place: dict[str, int], time: Variable) -> FloatArray:
    index = tuple(place.get(name, slice(None)) for name in variable.dimensions)
    kept = [name for name in variable.dimensions if name not in place]
    values = np.moveaxis(filled(variable[index]), kept.index(time.dimensions[0]), 0)
    # ERA5's preliminary version (expver) fills only the months that the final lacks.
    return np.fmax.reduce(values.reshape(time.size, -1), axis=1)


def _is_era5(dataset: Dataset, eastward: Variable, time: Variable) -> bool:
    """Whether the file has ERA5's names and calendar, and names no other maker."""
    maker = " ".join(attribute(dataset, x) for x in ("institution", "source", "title"))
    return bool(
        eastward.name in ("u10", "u100")
        and re.search("standard|gregorian", attribute(time, "calendar", "standard"))
        and re.search(r"ECMWF|ERA5|Medium-Range|^\s*$", maker, re.I)
    )
