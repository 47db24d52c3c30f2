"""A forecast of the actual values, with the daily cycle restored."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tlets.analysis.answers.history import History, recent
from tlets.analysis.answers.predictor import HORIZON, Predictor
from tlets.analysis.answers.spells import just_above
from tlets.core.errors import InputError
from tlets.maths.arrays import FloatArray, finite, probability, whole
from tlets.records.record import Record


@dataclass(frozen=True, eq=False)
class Forecast:
    """For each of `times`, equally likely `outcomes` in the unit of the series."""

    record: Record
    history: History
    times: np.ndarray
    outcomes: list[FloatArray]

    def quantiles(self, levels: Any) -> FloatArray:
        """A row for each level."""
        return np.array([np.quantile(values, levels) for values in self.outcomes]).T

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
    before, after = (record.cycle_at(t) if record.start else np.zeros(len(t)) for t in (past.times, times))
    anomalies = past.values - before
    if (
        np.isnan(after).any()
        or np.isnan(anomalies[-1]) != np.isnan(past.values[-1])
        or np.isnan(anomalies).all()
    ):
        raise InputError(
            f"the record has no values in the month or hour around {times[0]}, so their mean is not known; "
            "analyse a record that covers them"
        )
    last = np.flatnonzero(~np.isnan(anomalies))[-1:]
    ahead = len(anomalies) - last[0] + np.arange(horizon)
    predictor.train(ahead)
    predicted = predictor.predict(anomalies, last, ahead)[0]
    outcomes = [
        np.maximum(predictor.outcomes(value, lead) + mean, record.floor)
        for value, lead, mean in zip(predicted, ahead.tolist(), after, strict=True)
    ]
    return Forecast(record, past, times, outcomes)
