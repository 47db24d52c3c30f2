"""What the netCDF formats share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray
from tlets.records.readers.conditions.applying import judge
from tlets.records.readers.conditions.columns import as_column
from tlets.records.readers.conditions.logic import Column
from tlets.records.readers.source import Source, check_rows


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
    # Converting two dates and scaling is exact for a fixed unit, and far faster than converting each.
    calendar = getattr(variable, "calendar", "standard")
    zero, one = np.ravel(netCDF4.num2date([0, 1], variable.units, calendar, False, True))  # type: ignore[arg-type]
    seconds = np.ma.filled(variable[:].astype(float), np.nan) * (one - zero).total_seconds()
    if not (usable := abs(seconds) < 1e12).all():
        raise InputError(f"row {np.argmin(usable) + 1} has no usable time; download the file again")
    return np.datetime64(zero, "s") + np.rint(seconds).astype("timedelta64[s]")


def judge_steps(dataset: Any, time: str, where: str, missing: Sequence[float]) -> FloatArray:
    """The verdicts of a condition on the variables that hold one number for each step of `time`."""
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
        return as_column(names[i], values, [*missing, *np.hstack(codes).astype(float)])

    return judge(where, names, load)


def position(dataset: Any) -> tuple[float | None, float | None]:
    """Latitude and longitude, with west negative."""
    if not {"latitude", "longitude"} <= dataset.variables.keys():
        return None, None
    latitude, longitude = (float(np.ravel(dataset[name][:])[0]) for name in ("latitude", "longitude"))
    return round(latitude, 4), round((longitude + 180) % 360 - 180, 4)
