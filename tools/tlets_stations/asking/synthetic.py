"""Simulated seasons of values."""

import numpy as np
import pandas as pd

from tlets._support.arrays import Seed, generator, whole
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_files.source import MAX_ROWS
from tlets_stations.model.model import Model, copies_in_batch
from tlets_stations.record.layout import season_stamps, stamped_layout, whole_season

MOST_SEASONS = 5000  # so that the years keep four digits


def synthetic_seasons(
    record: Record, model: Model, seasons: int, seed: Seed
) -> pd.Series:
    """They are dated after the record, so that none can pass for an observation."""
    season = whole_season(record)
    most = min(MOST_SEASONS, MAX_ROWS // len(season))
    if whole(seasons, "seasons", 1) > most:
        raise InputError(
            f"seasons is {seasons:,}, above the limit of {most:,}; simulate again with "
            "other seeds"
        )
    if record.start is None:
        layouts = [season.repeated(seasons)]
        index = pd.RangeIndex(seasons * len(season), name="hour")
    else:
        first = int(record.seasons[-1]) + 1
        stamps = [season_stamps(record, first + i) for i in range(seasons)]
        size = 4 * copies_in_batch(season)  # at a time, to bound the memory
        starts = range(0, seasons, size)
        layouts = [stamped_layout(record, stamps[i : i + size]) for i in starts]
        zone = "UTC" if record.in_utc else None
        index = pd.DatetimeIndex(np.concatenate(stamps), tz=zone, name="time")
    rng = generator(seed)
    signed = []
    for layout in layouts:
        scores = model.scores(layout, 1, rng)[0]
        signed.append(model.climate.values(scores, layout.cells))
    values = record.sign * np.concatenate(signed) + 0.0
    return pd.Series(values, index, name=f"synthetic {record.origin.quantity}")
