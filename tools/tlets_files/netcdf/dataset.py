"""Opening a netCDF file, and reading its times and its position."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from netCDF4 import Dataset, Variable, num2date

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.regular import DAY
from tlets_files.source import Source, check_rows

TRUE_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")


@contextmanager
def open_netcdf(source: Source) -> Iterator[Dataset]:
    if not source.is_netcdf:
        raise InputError("the file is not netCDF; download it again")
    try:
        # From disk, the library would pad a file that is cut short with zeros.
        with Dataset("record", memory=source.content) as dataset:
            yield dataset
    except InputError:
        raise
    except Exception as error:  # damage shows as errors of many kinds
        raise InputError(
            f"the netCDF file is damaged or incomplete ({error}); download it again"
        ) from None


def attribute(owner: Dataset | Variable, name: str, default: str = "") -> str:
    return str(getattr(owner, name, default))


def filled(values: np.ndarray) -> FloatArray:
    return np.ma.filled(values.astype(float), np.nan)


def time_axis(variable: Variable) -> np.ndarray:
    """The stamps of a CF time variable."""
    check_rows(variable.size)
    calendar = attribute(variable, "calendar", "standard").lower()
    if calendar not in (*TRUE_CALENDARS, "noleap", "365_day"):
        raise InputError(
            f"the calendar {calendar!r} is not the real one, so its dates cannot be "
            "used; convert it to the standard calendar, as xarray's convert_calendar "
            "does"
        )
    numbers = filled(variable[:])
    _check_times(numbers, 1e19)
    # Converting two dates and scaling is exact, and far faster than converting each.
    anchor = np.floor(numbers[0])
    try:
        dates = num2date([anchor, anchor + 1], variable.units, calendar)
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"times in {variable.units!r} cannot be read ({error}); export the series "
            "as CSV"
        ) from None
    zero, one = np.asarray(dates)
    seconds = (numbers - anchor) * (one - zero).total_seconds() + zero.microsecond / 1e6
    _check_times(seconds, 1e12)
    start = DAY * (zero.dayofyr - 1) + 3600 * zero.hour + 60 * zero.minute + zero.second
    whole = start + np.rint(seconds).astype(np.int64)
    year = np.datetime64(zero.year - 1970, "Y")
    if calendar in TRUE_CALENDARS:
        return year + whole.astype("timedelta64[s]")
    years, within = np.divmod(whole, 365 * DAY)
    starts = year + years
    is_leap = (starts + 1).astype("datetime64[D]") - starts == np.timedelta64(366, "D")
    within += DAY * (is_leap & (within >= 59 * DAY))  # 29 February becomes a gap
    return starts + within.astype("timedelta64[s]")


def _check_times(numbers: FloatArray, limit: float) -> None:
    usable = np.append(abs(numbers) < limit, len(numbers) > 0)
    if not usable.all():
        raise InputError(
            f"row {np.argmin(usable) + 1} has no usable time; download the file again"
        )


def position(dataset: Dataset) -> tuple[float | None, float | None]:
    """Latitude and longitude, with west negative."""
    if not {"latitude", "longitude"} <= dataset.variables.keys():
        return None, None
    north = float(np.ravel(dataset["latitude"][:])[0])
    east = float(np.ravel(dataset["longitude"][:])[0])
    return round(north, 4), round((east + 180) % 360 - 180, 4)
