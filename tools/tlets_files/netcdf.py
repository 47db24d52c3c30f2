"""What the netCDF formats share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.conditions.columns import as_column, named_columns
from tlets_files.conditions.logic import Column
from tlets_files.options import ReadOptions
from tlets_files.source import Source, check_rows
from tlets_files.tables.layout import find_column

TRUE_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


@contextmanager
def open_netcdf(source: Source) -> Iterator[Any]:
    import netCDF4

    if not source.is_netcdf:
        raise InputError("the file is not netCDF; download it again")
    content = (
        source.content
    )  # from disk, the library would pad a classic file that is cut short with zeros
    try:
        with netCDF4.Dataset("record", memory=content) as dataset:
            yield dataset
    except InputError:
        raise
    except Exception as error:  # damage shows as errors of many kinds
        raise InputError(
            f"the netCDF file is damaged or incomplete ({error}); download it again"
        ) from None


def time_axis(variable: Any) -> np.ndarray:
    """The stamps of a CF time variable."""
    import netCDF4

    check_rows(variable.size)
    calendar = str(getattr(variable, "calendar", "standard")).lower()
    if calendar not in (*TRUE_CALENDARS, "noleap", "365_day"):
        raise InputError(
            f"the calendar {calendar!r} is not the real one, so its dates cannot be used; convert it "
            "to the standard calendar, as xarray's convert_calendar does"
        )
    numbers = np.ma.filled(variable[:].astype(float), np.nan)
    if not len(numbers) or not (usable := abs(numbers) < 1e19).all():
        raise InputError(
            f"row {np.argmin(usable) + 1 if len(numbers) else 1} has no usable time; download the file again"
        )
    # Converting two dates and scaling is exact for a fixed unit, and far faster than converting each.
    anchor = np.floor(numbers[0])
    try:
        zero, one = np.ravel(
            netCDF4.num2date([anchor, anchor + 1], variable.units, calendar)
        )  # type: ignore[arg-type]
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"times in {variable.units!r} cannot be read ({error}); export the series as CSV"
        ) from None
    seconds = (numbers - anchor) * (one - zero).total_seconds() + zero.microsecond / 1e6
    if not (usable := abs(seconds) < 1e12).all():
        raise InputError(
            f"row {np.argmin(usable) + 1} has no usable time; download the file again"
        )
    whole = (
        np.rint(seconds).astype(np.int64)
        + 86400 * (zero.dayofyr - 1)
        + 3600 * zero.hour
        + 60 * zero.minute
        + zero.second
    )
    if calendar in TRUE_CALENDARS:
        return np.datetime64(zero.year - 1970, "Y") + whole.astype("timedelta64[s]")
    years, within = np.divmod(whole, 365 * 86400)
    starts = (years + zero.year - 1970).astype("datetime64[Y]")
    is_leap = (starts + 1).astype("datetime64[D]") - starts == np.timedelta64(366, "D")
    within += 86400 * (is_leap & (within >= 59 * 86400))  # 29 February becomes a gap
    return starts + within.astype("timedelta64[s]")


def _along(dataset: Any, time: str) -> list[str]:
    """The variables that hold one number for each step of `time`."""
    axis = dataset[time]
    return [
        name
        for name, one in dataset.variables.items()
        if name != time
        and set(axis.dimensions) <= set(one.dimensions)
        and one.size == axis.size
        and np.dtype(one.dtype).kind in "iuf"
    ]


def variable_along(dataset: Any, time: str, name: str) -> FloatArray:
    names = _along(dataset, time)
    variable = dataset[names[find_column(name, names, "--keep")]]
    stored = np.ma.ravel(variable[:])
    values = np.ma.filled(stored.astype(float), np.nan)
    if (
        stored.dtype == np.float32
    ):  # convert through text, or a stored 0.1 would come out above 0.1
        distinct, which = np.unique(values, return_inverse=True)
        values = distinct.astype(np.float32).astype(str).astype(float)[which]
    codes = np.hstack(
        [getattr(variable, key, np.nan) for key in ("missing_value", "flagged_value")]
    )
    return np.where(np.isin(values, codes.astype(float)), np.nan, values)


def condition_variables(
    dataset: Any, time: str, options: ReadOptions, stem: str
) -> dict[str, Column]:
    names = _along(dataset, time)
    found = named_columns(options, names, stem).items()
    return {
        name: as_column(
            names[i], variable_along(dataset, time, names[i]), options.missing
        )
        for name, i in found
    }


def position(dataset: Any) -> tuple[float | None, float | None]:
    """Latitude and longitude, with west negative."""
    if not {"latitude", "longitude"} <= dataset.variables.keys():
        return None, None
    latitude, longitude = (
        float(np.ravel(dataset[name][:])[0]) for name in ("latitude", "longitude")
    )
    return round(latitude, 4), round((longitude + 180) % 360 - 180, 4)
