"""The recent values that a forecast starts from, placed on the record's time grid."""

import re
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from tlets.analysis.answers.predictor import MEMORY
from tlets.core.errors import DataWarning, InputError
from tlets.core.files import PathLike
from tlets.maths.arrays import FloatArray, is_dated, vector
from tlets.records.origin import GUST, METRES_PER_SECOND, WIND, Origin
from tlets.records.preprocess import series_stamps
from tlets.records.readers.reading import read
from tlets.records.record import Record
from tlets.records.regular import HOUR, nearest
from tlets.records.season import describe_season, season_years

KEPT = 3 * MEMORY  # a memory before the last value, which may itself be a memory old, and more for the chart


@dataclass(frozen=True, eq=False)
class History:
    """The last steps, with NaN for a gap. `times` are stamps, or step numbers for a record without dates."""

    times: np.ndarray
    values: FloatArray
    step: Any

    def next_times(self, horizon: int) -> np.ndarray:
        return self.times[-1] + self.step * np.arange(1, horizon + 1)


def read_history(path: PathLike, fitted: Origin, options: dict[str, Any]) -> Any:
    """A file's series. What the file leaves open is taken from the record that was `fitted`, with a notice."""
    series = read(path, **options)
    found, taken = Origin(**series.attrs["origin"]), {}
    alike = found.format == fitted.format
    if fitted.unit and not found.unit:
        taken["unit"] = (
            fitted.file_unit if alike and fitted.file_unit in METRES_PER_SECOND else fitted.user_unit
        )
    if alike and any("--timezone" in text for text in found.notices) and "timezone" not in options:
        taken |= (
            {"timezone": fitted.time_zone}
            if re.fullmatch(r"UTC[+-]\S+|\w+/\S+|CET", fitted.time_zone)
            else {}
        )
    if taken:
        series = read(path, **options | taken)
        series.attrs["origin"]["notices"] = [
            *(
                f"The history is read with --{name} {value}, as the record was."
                for name, value in taken.items()
            ),
            *(text for text in series.attrs["origin"]["notices"] if "is not used" not in text),
        ]
    return series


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
    highest, amount = np.nanmax(history.values[-MEMORY:]), record.origin.amount
    if highest > record.values.max():
        _warn(
            f"The history reaches {amount(highest)}, above anything in the record ({amount(record.values.max())}), "
            "so the forecast extrapolates. Check its unit."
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


def _warn(text: str) -> None:
    warnings.warn(text, DataWarning, stacklevel=5)
