"""A forecast from recent values, as whole paths that follow the record's cycle."""

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from tlets._support.arrays import FloatArray, is_dated, probability, vector, whole
from tlets._support.errors import DataWarning, InputError
from tlets.estimate.anomalies import Record, describe_season, season_years
from tlets.estimate.origin import GUST, WIND, Origin
from tlets.estimate.series import nearest, series_stamps
from tlets_stations.estimate.predictor import HORIZON, MEMORY, Predictor
from tlets_stations.model.climate import Climate
from tlets_stations.model.spells import signed_limit
from tlets_stations.question import Threshold, parse_threshold
from tlets_stations.record.layout import hours_of_year

if TYPE_CHECKING:
    import pandas as pd

KEPT = 2 * MEMORY  # steps; the last known value may be nearly MEMORY old


@dataclass(frozen=True, eq=False)
class Forecast:
    """Equally likely paths, in the unit of the series.

    `outcomes` has a row for each of `times`, and a column for each path. The history's
    last steps are `past`, with NaN for a gap, at `past_times`.
    """

    record: Record
    past_times: np.ndarray
    past: FloatArray
    times: np.ndarray
    outcomes: FloatArray

    def limits(self, level: float) -> FloatArray:
        """The lower limits, medians and upper limits, rounded as the record is."""
        tail = (1 - probability(level, "level")) / 2
        shares = [tail, 0.5, 1 - tail]
        return np.quantile(self.outcomes, shares, axis=1, method="inverted_cdf")

    def beyond(self, threshold: Threshold) -> np.ndarray:
        value, _ = parse_threshold(threshold, self.record.origin)
        return self.record.sign * self.outcomes > signed_limit(self.record, value)

    def chance_to_last(self, threshold: Threshold, steps: int) -> float:
        """The chance that each of the next `steps` values is beyond the threshold."""
        if whole(steps, "steps", 1) > len(self.times):
            raise InputError(
                f"steps is {steps}, but the forecast has {len(self.times)}; lower it, "
                "or raise the horizon"
            )
        return float(self.beyond(threshold)[:steps].all(axis=0).mean())


def forecast(
    record: Record,
    climate: Climate,
    predictor: Predictor,
    history: "pd.Series",
    horizon: int,
) -> Forecast:
    check_horizon(horizon)
    if record.below and record.origin.condition:
        raise InputError(
            "low spells under a condition cannot be forecast; analyse the file without "
            "--where"
        )
    times, past = _recent(record, history, horizon)
    _check_values(record, times[:KEPT], past)
    last = np.flatnonzero(~np.isnan(past))[-1]
    cells = np.zeros(len(times), dtype=np.int64)
    if record.start:
        _check_dates(record, times[[last, *range(KEPT, len(times))]])
        cells = hours_of_year(times)
    scores = climate.scores(record.sign * past, cells[:KEPT])
    paths = predictor.paths(scores[: last + 1], cells[last])
    late = KEPT - 1 - last
    signed = climate.values(paths[:, late : late + horizon], cells[KEPT:])
    outcomes = record.sign * signed.T + 0.0  # or a calm could be shown as -0
    return Forecast(record, times[:KEPT], past, times[KEPT:], outcomes)


def check_horizon(horizon: int) -> None:
    if whole(horizon, "horizon", 1) > HORIZON:
        raise InputError(
            f"horizon is {horizon}, but forecasts reach at most {HORIZON} steps; "
            "lower it"
        )


def _recent(
    record: Record, history: "pd.Series", horizon: int
) -> tuple[np.ndarray, FloatArray]:
    """The times of the last steps and of those ahead, and the last steps' values."""
    values = vector(history, "history", gaps=True)
    offsets = np.arange(1 - KEPT, horizon + 1)
    past = np.full(KEPT, np.nan)
    if record.start is None:
        return len(values) - 1 + offsets, np.append(past, values)[-KEPT:]
    if not is_dated(history):
        raise InputError(
            "history needs time stamps, to place it in the daily cycle; give a Series "
            "with a time index"
        )
    if "origin" in history.attrs:
        _check_source(record.origin, Origin(**history.attrs["origin"]))
    elif record.origin.condition:
        _warn(
            f"The analysis counts steps that fail {record.origin.condition!r} as low, "
            "so the history must do so too."
        )
    clock, utc = series_stamps(history, "history")
    seconds = (utc if record.step_hours < 24 else clock).astype(np.int64)
    step = 3600 * record.step_hours
    phase = int(record.stamps[0].astype(np.int64)) % step
    last = (seconds.max() - phase + step // 2) // step * step + phase
    grid = last + step * offsets
    usable = ~np.isnan(values) & (seconds >= grid[0])
    if usable.any():
        slots, kept = nearest(seconds[usable], values[usable], step, phase)
        past[(slots - grid[0]) // step] = kept
    return grid.astype("datetime64[s]"), past


def _check_dates(record: Record, times: np.ndarray) -> None:
    if not season_years(times[1:2], record.season)[0].all():
        season = describe_season(record.season)
        _warn(f"The forecast lies outside the season that was fitted, {season}.")
    if np.isnan(record.cycle_at(times)).any():
        raise InputError(
            f"the record has no values in the month or hour around {times[1]}, so "
            "their mean is not known; analyse a record that covers them"
        )


def _check_values(record: Record, times: np.ndarray, past: FloatArray) -> None:
    latest = past[-MEMORY:]
    missing = np.isnan(latest)
    if missing.all():
        span = record.span(MEMORY)
        raise InputError(f"history has no value in its last {span}; give recent data")
    if missing.any():
        _warn(
            f"The history has a gap: {missing.sum()} of its last {MEMORY} steps are "
            f"missing, the latest at {times[-MEMORY:][missing][-1]}. The forecast uses "
            "the others."
        )
    for sign in {1, record.sign}:
        reached = sign * np.nanmax(sign * latest)
        known = sign * np.max(sign * record.values)
        if sign * reached > sign * known:
            _warn(
                f"The history reaches {record.origin.amount(reached)}, beyond anything "
                f"in the record ({record.origin.amount(known)}), so the forecast "
                "extrapolates. Check its unit."
            )


def _check_source(fitted: Origin, given: Origin) -> None:
    is_converted = given.file_unit != given.unit
    if given.unit not in ("", fitted.unit) and (fitted.unit or is_converted):
        raise InputError(
            f"history is read in {given.unit}, but the analysis is in "
            f"{fitted.unit or 'no named unit'}; analyse again with --unit, or give a "
            "history in the same unit"
        )
    if {fitted.quantity, given.quantity} == {WIND, GUST}:
        raise InputError(
            f"history holds the {given.quantity}, but the analysis is of the "
            f"{fitted.quantity}; choose its column with --value-column"
        )
    if given.condition.split() != fitted.condition.split():
        raise InputError(
            f"the history's condition is {given.condition or 'none'}, but that of the "
            f"analysis is {fitted.condition or 'none'}; read both alike"
        )
    if ("unknown" in given.time_zone) != ("unknown" in fitted.time_zone):
        _warn(
            "Only one of the history and the record has a known time zone, so the "
            "daily cycle may be shifted."
        )
    ours, theirs = set(fitted.station_ids), set(given.station_ids)
    if ours and theirs and not ours & theirs:
        _warn(f"The history is of {given.name}, but the model is of {fitted.name}.")


def _warn(text: str) -> None:
    warnings.warn(text, DataWarning, stacklevel=6)
