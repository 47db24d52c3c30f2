"""The recent values that a forecast starts from, placed on the record's time grid."""

import re
import warnings
from dataclasses import dataclass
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

KEPT = (
    3 * MEMORY
)  # steps: the last value may be MEMORY old and needs MEMORY before it; more for the chart
# These options define the series. The others describe a file, and could misread one of another format.
FOR_ANY_FORMAT = (
    "where",
    "with_files",
    "combine",
    "drop_spikes",
    "daily",
    "day_zone",
    "moving_mean",
)


@dataclass(frozen=True, eq=False)
class History:
    """The last steps, with NaN for a gap. `times` are stamps, or step numbers for a record without dates."""

    times: np.ndarray
    values: FloatArray
    step: Any

    def next_times(self, horizon: int) -> np.ndarray:
        return self.times[-1] + self.step * np.arange(1, horizon + 1)


def read_history(path: PathLike, fitted: Origin, options: dict[str, Any]) -> Any:
    """Read a history with the `fitted` record's options. `options` override those, and an empty value removes one.

    A table of another format takes only `FOR_ANY_FORMAT`. A netCDF file states its own unit and zone.
    """
    from tlets_files.reading import (  # here, because it loads pandas
        read,
        text_format_of,
    )

    saved = {
        name: value
        for name, value in _saved_options(fitted).items()
        if name not in options
    }
    options = {
        name: value for name, value in options.items() if value not in ("", [""], ("",))
    }
    is_alike = text_format_of(path) in ("", *fitted.format.split(" and "))
    taken = {
        name: value
        for name, value in saved.items()
        if is_alike or name in FOR_ANY_FORMAT
    }
    try:
        series = read(path, **options | taken)
    except InputError as error:
        if not taken:
            raise
        advice = "to overrule one, give it again, with '' to drop it"
        if "where" in taken:
            advice += ". The record's condition stays: the history needs its columns, and a step that meets it"
        raise InputError(
            f"{error}. The record's options apply here too ({as_flags(taken)}); {advice}"
        ) from None
    if implied := _implied(Origin(**series.attrs["origin"]), fitted, options | taken):
        taken |= implied
        series = read(path, **options | taken)
    found, notices = series.attrs["origin"], []
    if taken:
        notices.append(
            f"The history is read with {as_flags(taken)}, as the record was."
        )
    if unused := {name: value for name, value in saved.items() if name not in taken}:
        notices.append(
            f"The record was read with {as_flags(unused)}, which cannot apply to another format."
        )
    if fitted.columns.get("value") not in (None, found["columns"]["value"]):
        notices.append(
            f"The history is the column {found['columns']['value']}; --value-column chooses another."
        )
    found["notices"][:0] = notices
    return series


def on_floor_of(record: Record, series: Any) -> Any:
    """The series, with the steps that fail the condition set to the record's floor instead of the file's own."""
    floor = min(0.0, record.values.min())
    if not series.attrs["origin"]["floored"] or floor == 0:
        return series
    return series.mask(series <= min(0.0, series.min()), floor)


def _saved_options(fitted: Origin) -> dict[str, Any]:
    given = {
        name: value
        for name, value in fitted.options.items()
        if name in vars(ReadOptions())
    }
    if str(given.get("value_column")).isdecimal() and fitted.columns.get("value"):
        given["value_column"] = fitted.columns[
            "value"
        ]  # a column number may differ in another file
    return given


def _implied(found: Origin, fitted: Origin, used: dict[str, Any]) -> dict[str, Any]:
    """The record's unit and zone, where the file names none."""
    alike, implied = found.format == fitted.format, {}
    if fitted.unit and not found.unit:
        implied["unit"] = (
            fitted.file_unit
            if alike and fitted.file_unit in METRES_PER_SECOND
            else fitted.user_unit
        )
    is_open = (
        alike
        and "timezone" not in used
        and any("--timezone" in text for text in found.notices)
    )
    if is_open and re.fullmatch(r"UTC[+-]\S+|\w+/\S+|CET", fitted.time_zone):
        implied["timezone"] = fitted.time_zone
    return implied


def recent(record: Record, history: Any) -> History:
    values = vector(history, "history", gaps=True)
    if record.start is None:
        padded = np.append(np.full(KEPT, np.nan), values)[-KEPT:]
        return _checked(
            record, History(np.arange(len(values) - KEPT, len(values)), padded, 1)
        )
    if not is_dated(history):
        raise InputError(
            "history needs time stamps, to place it in the daily cycle; give a Series with a time index"
        )
    _check_source(record.origin, getattr(history, "attrs", {}).get("origin", {}))
    clock, utc = series_stamps(history, "history")
    seconds, step = (
        (utc if record.step_hours < 24 else clock).astype(np.int64),
        record.step_hours * HOUR,
    )
    phase = int(record.stamps[0].astype(np.int64)) % step
    last = (seconds.max() - phase + step // 2) // step * step + phase
    grid, placed = last + step * np.arange(1 - KEPT, 1), np.full(KEPT, np.nan)
    usable = ~np.isnan(values) & (seconds >= grid[0])
    if usable.any():
        slots, kept = nearest(seconds[usable], values[usable], step, phase)
        placed[(slots - grid[0]) // step] = kept
    found = History(
        grid.astype("datetime64[s]"), placed, np.timedelta64(record.step_hours, "h")
    )
    if not season_years(found.next_times(1), record.season)[0].all():
        _warn(
            f"The forecast lies outside the season that was fitted, {describe_season(record.season)}."
        )
    return _checked(record, found)


def _checked(record: Record, history: History) -> History:
    missing = np.isnan(history.values[-MEMORY:])
    if missing.all():
        raise InputError(
            f"history has no value in its last {record.span(MEMORY)}; give more recent data"
        )
    if missing.any():
        late = int(np.argmin(missing[::-1]))
        _warn(
            f"The history has a gap: {missing.sum()} of its last {MEMORY} steps are missing, the latest at "
            f"{history.times[-MEMORY:][missing][-1]}. The forecast uses the others"
            + (f", so it looks {record.span(late)} further ahead." if late else ".")
        )
    amount = record.origin.amount
    for sign, side in [(1, "above"), (-1, "below")] if record.below else [(1, "above")]:
        reached, known = (
            np.nanmax(sign * history.values[-MEMORY:]),
            np.max(sign * record.values),
        )
        if reached > known:
            _warn(
                f"The history reaches {amount(sign * reached)}, {side} anything in the record "
                f"({amount(sign * known)}), so the forecast extrapolates. Check its unit."
            )
    return history


def _check_source(fitted: Origin, attributes: dict[str, Any]) -> None:
    if not attributes:
        if fitted.condition:
            _warn(
                f"The analysis counts steps that fail {fitted.condition!r} as low, so the history must do so too."
            )
        return
    given = Origin(**attributes)
    if (
        given.unit
        and given.unit != fitted.unit
        and (fitted.unit or given.file_unit != given.unit)
    ):
        raise InputError(
            f"history is read in {given.unit}, but the analysis is in {fitted.unit or 'no named unit'}; "
            "analyse again with --unit, or give a history in the same unit"
        )
    if {fitted.quantity, given.quantity} == {WIND, GUST}:
        raise InputError(
            f"history holds the {given.quantity}, but the analysis is of the {fitted.quantity}; "
            "choose its column with --value-column"
        )
    if given.condition.split() != fitted.condition.split():
        ours, theirs = (
            f"the condition {o.condition!r}" if o.condition else "no condition"
            for o in (given, fitted)
        )
        raise InputError(
            f"history is read with {ours}, but the analysis with {theirs}; read both alike"
        )
    if ("unknown" in given.time_zone) != ("unknown" in fitted.time_zone):
        _warn(
            "Only one of the history and the record has a known time zone, so the daily cycle may be shifted."
        )
    if (
        given.station_ids
        and fitted.station_ids
        and not set(given.station_ids) & set(fitted.station_ids)
    ):
        _warn(
            f"The history is of {given.name}, but the model was fitted to {fitted.name}."
        )


def _warn(text: str) -> None:
    warnings.warn(text, DataWarning, stacklevel=5)
