"""Synthetic seasons with time stamps and the daily cycle."""

import numpy as np
import pandas as pd

from tlets.core.errors import InputError
from tlets.maths.arrays import Seed, whole
from tlets.models.fitted import FittedModel
from tlets.records.readers.source import MAX_ROWS
from tlets.records.record import Record
from tlets.records.template import season_stamps, template

APART = 1000  # steps simulated between two seasons, after which a model has forgotten the first
MAX_SEASONS = 5000  # so that the years keep four digits


def synthetic_seasons(record: Record, model: FittedModel, seasons: int, seed: Seed) -> pd.Series:
    """They are dated in the years after the record, so that none can pass for an observation of it."""
    length = len(template(record).cycle)
    if whole(seasons, "seasons", 1) > (most := min(MAX_SEASONS, MAX_ROWS // length)):
        raise InputError(
            f"seasons is {seasons:,}, above the limit of {most:,}; simulate again with other seeds"
        )
    name = f"synthetic {record.origin.quantity}"
    if record.start is None:
        return pd.Series(model.simulate(seasons * length, seed), name=name).rename_axis("hour")
    first = int(record.seasons[-1]) + 1
    stamps = np.concatenate([season_stamps(record, first + i) for i in range(seasons)])
    strides = np.diff(stamps, prepend=stamps[:1]) // np.timedelta64(record.step_hours, "h")
    positions = np.cumsum(np.minimum(strides, APART))
    anomalies = model.simulate(int(positions[-1]) + 1, seed)[positions]
    index = pd.DatetimeIndex(stamps, tz="UTC" if record.in_utc else None, name="time")
    return pd.Series(np.maximum(anomalies + record.cycle_at(stamps), record.floor), index, name=name)
