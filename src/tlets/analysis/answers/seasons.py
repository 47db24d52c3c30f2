"""Synthetic seasons of actual values, with time stamps."""

from typing import TYPE_CHECKING

import numpy as np

from tlets.analysis.actual.layout import Layout, stamped_layout, whole_season
from tlets.analysis.actual.model import ActualModel, copies_in_batch
from tlets.core.errors import InputError
from tlets.maths.arrays import Seed, generator, whole
from tlets.records.readers.source import MAX_ROWS
from tlets.records.record import Record
from tlets.records.template import season_stamps

if TYPE_CHECKING:
    import pandas as pd

MAX_SEASONS = 5000  # so that the years keep four digits


def synthetic_seasons(record: Record, model: ActualModel, seasons: int, seed: Seed) -> "pd.Series":
    """They are dated in the years after the record, so that none can pass for an observation of it."""
    import pandas as pd

    season, rng = whole_season(record), generator(seed)
    if whole(seasons, "seasons", 1) > (most := min(MAX_SEASONS, MAX_ROWS // len(season))):
        raise InputError(
            f"seasons is {seasons:,}, above the limit of {most:,}; simulate again with other seeds"
        )
    name = f"synthetic {record.origin.quantity}"
    if record.start is None:
        steps = np.arange(seasons * len(season))
        layout = Layout(steps, steps // len(season), np.zeros_like(steps))
        return pd.Series(record.sign * model.values(layout, rng), name=name).rename_axis("hour")
    stamps = [season_stamps(record, int(record.seasons[-1]) + 1 + i) for i in range(seasons)]
    size = 2 * copies_in_batch(season)  # seasons at a time, to bound the memory
    values = [
        model.values(stamped_layout(record, stamps[i : i + size]), rng) for i in range(0, seasons, size)
    ]
    index = pd.DatetimeIndex(np.concatenate(stamps), tz="UTC" if record.in_utc else None, name="time")
    return pd.Series(record.sign * np.concatenate(values) + 0.0, index, name=name)
