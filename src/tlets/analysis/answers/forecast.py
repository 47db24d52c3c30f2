"""A forecast of the actual values, as whole paths that follow the record's daily and yearly cycle."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tlets.analysis.actual.counting import just_above
from tlets.analysis.actual.layout import hours_of_year
from tlets.analysis.answers.history import History, recent
from tlets.analysis.answers.predictor import HORIZON, Predictor
from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray, finite, probability, whole
from tlets.records.record import Record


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
        """A row for each level. Each is one of the outcomes, so it is rounded as the record is."""
        return np.quantile(self.outcomes, levels, axis=1, method="inverted_cdf")

    def chance_to_last(self, threshold: float, steps: int) -> float:
        """The chance that each of the next `steps` values is above `threshold`."""
        if whole(steps, "steps", 1) > len(self.outcomes):
            raise InputError(
                f"steps is {steps}, but the forecast has {len(self.outcomes)}; lower it, or raise the horizon"
            )
        limit = just_above(finite(threshold, "threshold"))
        return float(np.mean(np.min(self.outcomes[:steps], axis=0) > limit))

    def frame(self, level: float, threshold: float | None) -> pd.DataFrame:
        tail = (1 - probability(level, "level")) / 2
        columns = dict(zip(("lower", "median", "upper"), self.quantiles([tail, 0.5, 1 - tail]), strict=True))
        if threshold is not None:
            limit = just_above(finite(threshold, "threshold"))
            columns["probability"] = np.array([np.mean(values > limit) for values in self.outcomes])
        if self.record.start is None:
            return pd.DataFrame(columns, pd.Index(self.times, name="hour"))
        return pd.DataFrame(
            columns, pd.DatetimeIndex(self.times, tz="UTC" if self.record.in_utc else None, name="time")
        )


def forecast(record: Record, predictor: Predictor, history: Any, horizon: int) -> Forecast:
    if whole(horizon, "horizon", 1) > HORIZON:
        raise InputError(f"horizon is {horizon}, but forecasts reach at most {HORIZON} steps; lower it")
    past = recent(record, history)
    times = past.next_times(horizon)
    last = np.flatnonzero(~np.isnan(past.values))[-1:]
    if record.start and np.isnan(record.cycle_at(np.append(past.times[last], times))).any():
        raise InputError(
            f"the record has no values in the month or hour around {times[0]}, so their mean is not known; "
            "analyse a record that covers them"
        )
    before, after = (hours_of_year(t) if record.start else np.zeros_like(t) for t in (past.times, times))
    climate, late = predictor.climate, len(past.values) - 1 - last[0]
    paths = predictor.paths(climate.scores(past.values, before), last, before[last])[0]
    outcomes = climate.values(paths[:, late : late + horizon].astype(float), after)
    return Forecast(record, past, times, list(outcomes.T))
