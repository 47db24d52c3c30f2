"""What the netCDF formats share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets_files.conditions.columns import as_column, named_columns
from tlets_files.conditions.logic import Column
from tlets_files.options import ReadOptions
from tlets_files.source import Source, check_rows

TRUE_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


@contextmanager
def open_netcdf(source: Source) -> Iterator[Any]:
    import netCDF4

    if not source.is_netcdf:
        raise InputError("the file is not netCDF; download it again")
    with source.open() as file:
        content = file.read()  # from disk, the library would pad a classic file that is cut short with zeros
    try:
        with netCDF4.Dataset("record", memory=content) as dataset:
            yield dataset
    except InputError:
        raise
    except (
        OSError,
        RuntimeError,
        LookupError,
        AttributeError,
        ValueError,
        TypeError,
        OverflowError,
    ) as error:
        raise InputError(f"the netCDF file is damaged or incomplete ({error}); download it again") from None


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
        zero, one = np.ravel(netCDF4.num2date([anchor, anchor + 1], variable.units, calendar))  # type: ignore[arg-type]
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"times in {variable.units!r} cannot be read ({error}); export the series as CSV"
        ) from None
    seconds = (numbers - anchor) * (one - zero).total_seconds() + zero.microsecond / 1e6
    if not (usable := abs(seconds) < 1e12).all():
        raise InputError(f"row {np.argmin(usable) + 1} has no usable time; download the file again")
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


def condition_variables(dataset: Any, time: str, options: ReadOptions, stem: str) -> dict[str, Column]:
    """Those that a condition names, among the variables that hold one number for each step of `time`."""
    axis = dataset[time]
    names = [
        name
        for name, variable in dataset.variables.items()
        if name != time
        and set(axis.dimensions) <= set(variable.dimensions)
        and variable.size == axis.size
        and np.dtype(variable.dtype).kind in "iuf"
    ]

    def load(i: int) -> Column:
        variable = dataset[names[i]]
        stored = np.ma.ravel(variable[:])
        values = np.ma.filled(stored.astype(float), np.nan)
        if stored.dtype == np.float32:  # or 0.1 would be stored as more than 0.1
            distinct, which = np.unique(values, return_inverse=True)
            values = distinct.astype(np.float32).astype(str).astype(float)[which]
        codes = [getattr(variable, name, np.nan) for name in ("missing_value", "flagged_value")]
        return as_column(names[i], values, [*options.missing, *np.hstack(codes).astype(float)])

    return {name: load(i) for name, i in named_columns(options, names, stem).items()}


def position(dataset: Any) -> tuple[float | None, float | None]:
    """Latitude and longitude, with west negative."""
    if not {"latitude", "longitude"} <= dataset.variables.keys():
        return None, None
    latitude, longitude = (float(np.ravel(dataset[name][:])[0]) for name in ("latitude", "longitude"))
    return round(latitude, 4), round((longitude + 180) % 360 - 180, 4)
