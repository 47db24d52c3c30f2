"""The recent values that a forecast starts from, placed on the record's time grid."""

import re
import warnings
from contextlib import suppress
from dataclasses import dataclass, fields
from itertools import combinations
from typing import Any

import numpy as np

from tlets._support.arrays import FloatArray, is_dated, vector
from tlets._support.errors import DataWarning, InputError
from tlets._support.files import PathLike
from tlets.estimate.anomalies import Record, describe_season, season_years
from tlets.estimate.origin import GUST, METRES_PER_SECOND, WIND, Origin
from tlets_files.options import ReadOptions
from tlets_files.preprocess import series_stamps
from tlets_files.regular import HOUR, nearest
from tlets_stations.answers.predictor import MEMORY
from tlets_stations.options import as_flags

KEPT = 3 * MEMORY  # a memory before the last value, which may itself be a memory old, and more for the chart
# In a file of another format these would give wrong values, and no error.
OF_ONE_FORMAT = {"unit", "timezone", "day_first", "decimal", "missing"}


@dataclass(frozen=True, eq=False)
class History:
    """The last steps, with NaN for a gap. `times` are stamps, or step numbers for a record without dates."""

    times: np.ndarray
    values: FloatArray
    step: Any

    def next_times(self, horizon: int) -> np.ndarray:
        return self.times[-1] + self.step * np.arange(1, horizon + 1)


def read_history(path: PathLike, fitted: Origin, options: dict[str, Any]) -> Any:
    """A file's series, read as the `fitted` record was wherever `options` leave that open and the file allows it."""
    kept = {name: value for name, value in _given(fitted).items() if name not in options}
    series, taken = _read_with_most(path, fitted, options, kept)
    if implied := _implied(Origin(**series.attrs["origin"]), fitted, options | taken):
        taken |= implied
        series = _read(path, **options | taken)
    unused = {name: value for name, value in kept.items() if name not in taken}
    notices = series.attrs["origin"]["notices"]
    if "timezone" in taken and any("--timezone is not used" in text for text in notices):
        notices = [text for text in notices if "--timezone is not used" not in text]
        unused["timezone"] = taken.pop("timezone")
    if unused:
        notices = [
            f"The record was read with {as_flags(unused)}, which cannot apply to the history.",
            *notices,
        ]
    if taken:
        notices = [f"The history is read with {as_flags(taken)}, as the record was.", *notices]
    series.attrs["origin"]["notices"] = notices
    return series


def on_floor_of(record: Record, series: Any) -> Any:
    """A whole file's series, whose steps that fail the condition take the record's floor in place of the file's."""
    floor = min(0.0, record.values.min())
    if not series.attrs["origin"]["floored"] or floor == 0:
        return series
    return series.mask(series <= min(0.0, series.min()), floor)


def _read(path: PathLike, **options: Any) -> Any:
    from tlets_files.reading import read  # here, because it loads pandas

    return read(path, **options)


def _given(fitted: Origin) -> dict[str, Any]:
    """The options that the record was read with."""
    names = {field.name for field in fields(ReadOptions)}
    given = {
        name: value for name, value in fitted.options.items() if name in names and value not in (None, (), [])
    }
    if str(given.get("value_column")).isdecimal() and fitted.columns.get("value"):
        given["value_column"] = fitted.columns["value"]  # that place may hold something else in another file
    return given


def _read_with_most(
    path: PathLike, fitted: Origin, options: dict[str, Any], kept: dict[str, Any]
) -> tuple[Any, dict[str, Any]]:
    """The series, and the most of `kept` that the file can be read with."""
    errors: list[InputError] = []
    optional = [name for name in kept if name != "where"]  # without its condition it is another series
    for size in range(len(optional), -1, -1):
        for names in combinations(optional, size):
            taken = {name: value for name, value in kept.items() if name in names or name not in optional}
            try:
                return _read_columns(path, fitted, options, taken)
            except InputError as error:
                errors.append(error)
    if "where" in kept:
        raise InputError(
            f"the history needs the columns of the record's condition, {kept['where']!r}, and must reach back "
            f"to a step that meets it. Reading it gave: {errors[0]}"
        )
    raise errors[0]


def _read_columns(
    path: PathLike, fitted: Origin, options: dict[str, Any], taken: dict[str, Any]
) -> tuple[Any, dict[str, Any]]:
    """With the record's own columns if the file has them, since an older analysis kept no options."""
    plain, failure = None, None
    try:
        plain = _read(path, **options | taken)
    except InputError as error:
        failure = error
    found: dict[str, Any] = (
        plain.attrs["origin"] if plain is not None else {"columns": {}, "format": fitted.format}
    )
    if found["format"] != fitted.format and (foreign := taken.keys() & OF_ONE_FORMAT):
        raise InputError(
            f"the file is not in the record's format; give {as_flags({n: taken[n] for n in foreign})}"
        )
    columns = {
        f"{role}_column": name
        for role, name in fitted.columns.items()
        if role in ("value", "time")
        and name != found["columns"].get(role)
        and f"{role}_column" not in options | taken
        and not name.isdecimal()
    }
    for size in range(len(columns), 0, -1):
        for names in combinations(columns, size):
            more = taken | {name: columns[name] for name in names}
            with suppress(InputError):
                return _read(path, **options | more), more
    if failure:
        raise failure
    return plain, taken


def _implied(found: Origin, fitted: Origin, used: dict[str, Any]) -> dict[str, Any]:
    """The record's unit and zone, where the file names none."""
    alike, implied = found.format == fitted.format, {}
    if fitted.unit and not found.unit:
        implied["unit"] = (
            fitted.file_unit if alike and fitted.file_unit in METRES_PER_SECOND else fitted.user_unit
        )
    is_open = alike and "timezone" not in used and any("--timezone" in text for text in found.notices)
    if is_open and re.fullmatch(r"UTC[+-]\S+|\w+/\S+|CET", fitted.time_zone):
        implied["timezone"] = fitted.time_zone
    return implied


def recent(record: Record, history: Any) -> History:
    values = vector(history, "history", gaps=True)
    if record.start is None:
        padded = np.append(np.full(KEPT, np.nan), values)[-KEPT:]
        return _checked(record, History(np.arange(len(values) - KEPT, len(values)), padded, 1))
    if not is_dated(history):
        raise InputError(
            "history needs time stamps, to place it in the daily cycle; give a Series with a time index"
        )
    _check_source(record.origin, getattr(history, "attrs", {}).get("origin", {}))
    clock, utc = series_stamps(history, "history")
    seconds, step = (utc if record.step_hours < 24 else clock).astype(np.int64), record.step_hours * HOUR
    phase = int(record.stamps[0].astype(np.int64)) % step
    last = (seconds.max() - phase + step // 2) // step * step + phase
    grid, placed = last + step * np.arange(1 - KEPT, 1), np.full(KEPT, np.nan)
    usable = ~np.isnan(values) & (seconds >= grid[0])
    if usable.any():
        slots, kept = nearest(seconds[usable], values[usable], step, phase)
        placed[(slots - grid[0]) // step] = kept
    found = History(grid.astype("datetime64[s]"), placed, np.timedelta64(record.step_hours, "h"))
    if not season_years(found.next_times(1), record.season)[0].all():
        _warn(f"The forecast lies outside the season that was fitted, {describe_season(record.season)}.")
    return _checked(record, found)


def _checked(record: Record, history: History) -> History:
    missing = np.isnan(history.values[-MEMORY:])
    if missing.all():
        raise InputError(f"history has no value in its last {record.span(MEMORY)}; give more recent data")
    if missing.any():
        late = int(np.argmin(missing[::-1]))
        _warn(
            f"The history has a gap: {missing.sum()} of its last {MEMORY} steps are missing, the latest at "
            f"{history.times[-MEMORY:][missing][-1]}. The forecast uses the others"
            + (f", so it looks {record.span(late)} further ahead." if late else ".")
        )
    amount = record.origin.amount
    for sign, side in [(1, "above"), (-1, "below")] if record.below else [(1, "above")]:
        reached, known = np.nanmax(sign * history.values[-MEMORY:]), np.max(sign * record.values)
        if reached > known:
            _warn(
                f"The history reaches {amount(sign * reached)}, {side} anything in the record "
                f"({amount(sign * known)}), so the forecast extrapolates. Check its unit."
            )
    return history


def _check_source(fitted: Origin, given: dict[str, Any]) -> None:
    if (
        given.get("unit")
        and given["unit"] != fitted.unit
        and (fitted.unit or given["file_unit"] != given["unit"])
    ):
        raise InputError(
            f"history is read in {given['unit']}, but the analysis is in {fitted.unit or 'no named unit'}; "
            "analyse again with --unit, or give a history in the same unit"
        )
    if {fitted.quantity, given.get("quantity")} == {WIND, GUST}:
        raise InputError(
            f"history holds the {given['quantity']}, but the analysis is of the {fitted.quantity}; "
            "choose its column with --value-column"
        )
    if given and given.get("condition", "").split() != fitted.condition.split():
        raise InputError(
            f"history is read with {_condition(given.get('condition', ''))}, but the analysis with "
            f"{_condition(fitted.condition)}; read both alike"
        )
    if fitted.condition and not given:
        _warn(
            f"The analysis counts steps that fail {fitted.condition!r} as low, so the history must do so too."
        )
    if given and ("unknown" in given["time_zone"]) != ("unknown" in fitted.time_zone):
        _warn(
            "Only one of the history and the record has a known time zone, so the daily cycle may be shifted."
        )
    if (
        given.get("station_ids")
        and fitted.station_ids
        and not set(given["station_ids"]) & set(fitted.station_ids)
    ):
        _warn(f"The history is of {given['name']}, but the model was fitted to {fitted.name}.")


def _condition(text: str) -> str:
    return f"the condition {text!r}" if text else "no condition"


def _warn(text: str) -> None:
    warnings.warn(text, DataWarning, stacklevel=5)
