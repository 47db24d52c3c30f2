"""A forecast of the actual values, as whole paths that follow the record's daily and yearly cycle."""

import math
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray, finite, probability, whole
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_stations.actual.counting import just_above
from tlets_stations.answers.history import History, recent
from tlets_stations.answers.predictor import HORIZON, Predictor
from tlets_stations.answers.question import parse_threshold, split_threshold
from tlets_stations.record.layout import hours_of_year

LIMITS = ["lower", "median", "upper"]


@dataclass(frozen=True, eq=False)
class Forecast:
    """For each of `times`, equally likely `outcomes` in the unit of the series.

    Element j of every array belongs to the same path.
    """

    record: Record
    history: History
    times: np.ndarray
    outcomes: list[FloatArray]

    def quantiles(self, levels: Any) -> FloatArray:
        """The quantiles of the outcomes, a row per level. Each is an outcome, so it is rounded as the record is."""
        return np.quantile(self.outcomes, levels, axis=1, method="inverted_cdf")

    def first(self, steps: int) -> "Forecast":
        """The same paths, cut short after this many steps."""
        return replace(self, times=self.times[:steps], outcomes=self.outcomes[:steps])

    def chance_to_last(self, threshold: float | str, steps: int) -> float:
        """The chance that each of the next values is above a threshold, or below it for low spells.

        Parameters
        ----------
        threshold
            A number in the unit of the series, or text with a unit, such as "25mph".
        steps
            How many values, up to the forecast's horizon.
        """
        if whole(steps, "steps", 1) > len(self.outcomes):
            raise InputError(
                f"steps is {steps}, but the forecast has {len(self.outcomes)}; lower it, or raise the horizon"
            )
        limit, _ = parse_threshold(threshold, self.record.origin, 1.0)
        return float(
            _beyond(self.record, self.outcomes[:steps], limit).all(axis=0).mean()
        )

    def frame(self, level: float, threshold: float | str | None) -> pd.DataFrame:
        """The median and an interval for each step, in the unit that `attrs["unit"]` names.

        Parameters
        ----------
        level
            The chance that the interval covers.
        threshold
            Adds `probability`. The frame is in the threshold's unit if it has one, or else in that of the series.
        """
        tail, origin = (1 - probability(level, "level")) / 2, self.record.origin
        limits, unit, chances = self.quantiles([tail, 0.5, 1 - tail]), origin.unit, {}
        if threshold is not None:
            limit, worded = parse_threshold(threshold, origin, 1.0)
            chances["probability"] = _beyond(self.record, self.outcomes, limit).mean(
                axis=1
            )
            if split_threshold(threshold)[1]:
                limits, unit = limits / worded.user_factor, worded.user_unit
        if self.record.start is None:
            index = pd.Index(self.times, name="hour")
        else:
            index = pd.DatetimeIndex(
                self.times, tz="UTC" if self.record.in_utc else None, name="time"
            )
        frame = pd.DataFrame(dict(zip(LIMITS, limits, strict=True)) | chances, index)
        frame.attrs["unit"] = unit
        return frame

    def worded_for(
        self, threshold: float | str | None, bare_factor: float = 1.0
    ) -> tuple["Forecast", float | None]:
        """This forecast worded in the threshold's unit, and the threshold in the unit of the series.

        A threshold with no unit is multiplied by `bare_factor`.
        """
        if threshold is None:
            return self, None
        limit, origin = parse_threshold(threshold, self.record.origin, bare_factor)
        return replace(self, record=replace(self.record, origin=origin)), limit


def forecast(
    record: Record, predictor: Predictor, history: Any, horizon: int
) -> Forecast:
    check_horizon(horizon)
    if record.below and record.origin.condition:
        raise InputError(
            "low spells under a condition cannot be forecast; analyse the file without --where"
        )
    past = recent(record, history)
    times = past.next_times(horizon)
    last = np.flatnonzero(~np.isnan(past.values))[-1:]
    if (
        record.start
        and np.isnan(record.cycle_at(np.append(past.times[last], times))).any()
    ):
        raise InputError(
            f"the record has no values in the month or hour around {times[0]}, so their mean is not known; "
            "analyse a record that covers them"
        )
    before, after = (
        hours_of_year(t) if record.start else np.zeros_like(t)
        for t in (past.times, times)
    )
    climate, late = predictor.climate, len(past.values) - 1 - last[0]
    scores = climate.scores(record.sign * past.values, before)
    paths = predictor.paths(scores, last, before[last])[0][0]
    signed = climate.values(paths[:, late : late + horizon].astype(float), after)
    outcomes = record.sign * signed + 0.0  # or a calm could be shown as -0
    return Forecast(record, past, times, list(outcomes.T))


def check_horizon(horizon: int) -> None:
    if whole(horizon, "horizon", 1) > HORIZON:
        raise InputError(
            f"horizon is {horizon}, but forecasts reach at most {HORIZON} steps; lower it"
        )


def steps_to_last(record: Record, duration: float) -> int:
    """The steps that cover `duration` hours, or days for a daily record, if a forecast reaches that far."""
    steps = math.ceil(
        min(finite(duration, "duration") / record.time_per_step - 1e-9, HORIZON + 1)
    )
    if not 1 <= steps <= HORIZON:
        raise InputError(
            f"duration must be above 0 and at most {record.span(HORIZON)}, as far as forecasts reach, "
            f"not {duration:g}"
        )
    return steps


def lasted_in_record(record: Record, threshold: float, steps: int) -> tuple[int, int]:
    """The number of values beyond `threshold` that stayed so for `steps` more steps, and the number of cases.

    A case is a value beyond the threshold whose next `steps` values are all recorded.
    """
    beyond = _beyond(record, record.values, threshold)
    known = beyond[:-steps] & (
        record.offsets[steps:] - record.offsets[:-steps] == steps
    )
    so_far = np.cumsum(beyond)
    return int(np.sum(known & (so_far[steps:] - so_far[:-steps] == steps))), int(
        known.sum()
    )


def shown_zone(record: Record, zone: ZoneInfo | None) -> ZoneInfo | None:
    """`zone`, if the record's times can be shown in it."""
    return zone if record.start and record.in_utc else None


def _beyond(record: Record, values: Any, threshold: float) -> np.ndarray:
    return record.sign * np.asarray(values) > just_above(record.sign * threshold)
