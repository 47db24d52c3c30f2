"""netCDF files that follow the CF conventions, and the credit for ERA5, which also comes as CSV."""

import re
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.formats.base import locate
from tlets_files.grid import choose_point
from tlets_files.netcdf import time_axis
from tlets_files.options import ReadOptions
from tlets_files.reports import BLANK, Reports, discard_codes
from tlets_files.source import Source
from tlets_files.tables import names
from tlets_files.tables.columns import infer_layout
from tlets_files.tables.layout import Layout, NoSuchColumn, key, listing
from tlets_files.tables.sheet import Sheet
from tlets_files.units import settle_unit

COMPONENT = re.compile(r"u(10|100)")


def credit_era5(origin: Origin, eastward: str) -> None:
    place = (
        f" ({origin.latitude}, {origin.longitude})"
        if origin.latitude is not None
        else ""
    )
    origin.format, origin.name = (
        "ERA5",
        f"ERA5 reanalysis at {eastward[1:].strip()} m{place}",
    )
    origin.credit = "ERA5 reanalysis, Copernicus Climate Change Service"


def recognise_era5(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout | None:
    if not any(
        re.match(r"(?=.*\bvalid time\b).*\bu ?100?\b", key(line))
        for line in sheet.lines[:9]
    ):
        return None
    layout = infer_layout(sheet, origin, options)
    layout.offset = 0
    if layout.northward is not None:
        if any(len(set(layout.sample(name))) > 1 for name in ("latitude", "longitude")):
            raise InputError(
                "the ERA5 file holds several grid points; keep the rows of one"
            )
        locate(
            layout,
            "",
            "",
            *("".join(layout.sample(name)[:1]) for name in ("latitude", "longitude")),
        )
        layout.unit = layout.unit or "m/s"
        credit_era5(origin, layout.header[layout.value])
        origin.format = "ERA5 table"
    return layout


def holds(dataset: Any, options: ReadOptions) -> bool:
    """Whether the file has the variable that is asked for, or by default the wind."""
    if options.value_column:
        return options.value_column in dataset.variables
    described = [_described(variable) for variable in dataset.variables.values()]
    return bool(names.choose_wind(described, range(len(described)), None))


def read(dataset: Any, source: Source, options: ReadOptions) -> Reports:
    origin, time = source.origin("CF netCDF"), _time(dataset, options.time_column)
    stamps = time_axis(time)
    variables = _choose(dataset, time, origin, options)
    place = choose_point(dataset, variables[0], time, origin, options)
    parts = [_series(variable, place, time) for variable in variables]
    values = np.hypot(*parts) if len(parts) == 2 else parts[0]
    origin.columns = {
        "time": time.name,
        "value": ", ".join(variable.name for variable in variables),
    }
    origin.credit = str(getattr(dataset, "institution", ""))
    is_era5 = len(parts) == 2 and _is_era5(dataset, variables[0], time)
    if is_era5:
        credit_era5(origin, variables[0].name)
    origin.n_rows = len(values)
    origin.drop(BLANK, np.isnan(values).sum())
    reports = Reports(stamps, stamps, values, origin)
    discard_codes(reports, options.missing)
    stated = str(getattr(variables[0], "units", "m/s" if is_era5 else ""))
    reports.values = reports.values * settle_unit(
        origin, "" if stated == "1" else stated, options.unit
    )
    if len(parts) == 2 and origin.file_unit == "m/s":
        origin.file_unit += " (u and v components)"
    return reports


def _time(dataset: Any, name: str | None) -> Any:
    found = {
        key: variable
        for key, variable in dataset.variables.items()
        if variable.ndim == 1
        and " since " in str(getattr(variable, "units", ""))
        and name in (None, key)
    }
    if not found:
        raise InputError(
            'the netCDF file has no such time axis as "hours since 2000-01-01"; export the series as CSV'
        )
    return found[
        max(
            found, key=lambda key: (found[key].size, key == "valid_time", key == "time")
        )
    ]


def _described(variable: Any) -> str:
    """The variable's name, or its standard or long name if only that shows it to be a wind."""
    titles = [
        variable.name,
        *(str(getattr(variable, key, "")) for key in ("standard_name", "long_name")),
    ]
    winds = (
        t
        for t in titles
        if names.quantity(t) in (WIND, GUST) or re.match("(east|north)ward_wind", t)
    )
    title = next(winds, variable.name)
    is_component = (
        re.fullmatch(r"[uv]\d+m?", variable.name, re.I) or "component" in title.lower()
    )
    return variable.name if is_component else title


def _choose(dataset: Any, time: Any, origin: Origin, options: ReadOptions) -> list[Any]:
    """Choose the variable to read, or the two components of the wind."""
    variables = [
        variable
        for name, variable in dataset.variables.items()
        if time.dimensions[0] in variable.dimensions
        and np.dtype(variable.dtype).kind in "iuf"
        and name not in (time.name, getattr(time, "bounds", ""), "expver")
        and name not in dataset.dimensions
    ]
    keys, described = (
        [variable.name for variable in variables],
        list(map(_described, variables)),
    )
    by_name = bool(options.value_column) and "," not in str(options.value_column)
    if options.value_column:
        found = [
            i
            for i, key in enumerate(keys)
            if key == options.value_column.split(",")[0].strip()
        ]
    else:
        in_names = any(names.height_in(text) is not None for text in described)
        found = names.choose_wind(
            described, range(len(keys)), options.height if in_names else None
        )
        found = found or list(range(len(keys)))
    if len(found) != 1:
        raise NoSuchColumn(
            f"give --value-column one of the file's variables: {listing(keys) or 'it has none in time'}"
        )
    origin.quantity = names.quantity(described[found[0]])
    northward = names.note_choice(origin, described, found[0], by_name)
    return [variables[i] for i in (found[0], northward) if i is not None]


def _series(variable: Any, place: dict[str, int], time: Any) -> FloatArray:
    values = variable[
        tuple(place.get(name, slice(None)) for name in variable.dimensions)
    ]
    kept = [name for name in variable.dimensions if name not in place]
    values = np.moveaxis(
        np.ma.filled(values.astype(float), np.nan), kept.index(time.dimensions[0]), 0
    )
    # ERA5's recent months come from a preliminary version (expver), which fills only what the final one lacks.
    return np.fmax.reduce(values.reshape(time.size, -1), axis=1)


def _is_era5(dataset: Any, eastward: Any, time: Any) -> bool:
    """Whether the file is from ERA5: it has ERA5's variable names and a standard calendar, and names no other maker."""
    maker = " ".join(
        str(getattr(dataset, key, "")) for key in ("institution", "source", "title")
    ).strip()
    return (
        bool(COMPONENT.fullmatch(eastward.name))
        and re.search("standard|gregorian", getattr(time, "calendar", "standard"))
        is not None
        and (not maker or re.search("ECMWF|ERA5|Medium-Range", maker, re.I) is not None)
    )
