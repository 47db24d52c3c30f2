"""Simulated seasons of values."""

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray, Seed, generator, whole
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets_files.source import MAX_ROWS
from tlets_stations.estimate.estimator import Estimator
from tlets_stations.model.model import copies_in_batch
from tlets_stations.record.layout import season_stamps, stamped_layout, whole_season

MOST_SEASONS = 5000  # so that the years keep four digits


def synthetic_seasons(
    record: Record, estimator: Estimator, seasons: int, seed: Seed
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
    model = estimator.model
    signed = []
    for layout in layouts:
        scores = model.scores(layout, 1, rng)[0]
        signed.append(model.climate.values(scores, layout.cells))
    values = record.sign * _within_law(np.concatenate(signed), estimator) + 0.0
    return pd.Series(values, index, name=f"synthetic {record.origin.quantity}")


def _within_law(values: FloatArray, estimator: Estimator) -> FloatArray:
    """Bring each rare value within the 95% limits of its return level.

    The model has one kind of storm, so its tail can be far off if the record has two.
    """
    climate = estimator.model.climate
    tops = np.sort(estimator.seasons.max(axis=1)).astype(float)[::-1]
    rank = np.arange(1, len(tops) // 2)
    modelled = climate.marginal.value_at(climate.share(tops[rank - 1]))
    periods = ((len(tops) + 1) / rank).tolist()
    _, lower, upper = estimator.law().level(periods, [1])[:, 0, ::-1]
    least = np.interp(values, modelled[::-1], lower, left=-np.inf)
    most = np.interp(values, modelled[::-1], upper, left=np.inf)
    moved = np.clip(values, least, most)
    is_moved = moved != values
    values[is_moved] = climate.marginal.rounding.rounded(moved[is_moved])
    return values
