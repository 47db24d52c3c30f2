"""A record that has changed, as it would be in the climate at its end."""

import math
from dataclasses import replace

import numpy as np

from tlets.estimate.anomalies import Record
from tlets_stations.model.marginal import natural_limit
from tlets_stations.model.rounding import find_rounding
from tlets_stations.record.change import Drift
from tlets_stations.record.years import counted_back


def at_present(record: Record, drift: Drift, cap: float | None) -> Record:
    """Move the values to today's level, and round them like the latest.

    Calms, dry days and values at a limit stay as they are.
    """
    x = record.values
    years = counted_back(record).seasons
    latest = record.sign * x[years >= drift.years[-3:][0]]
    upper = record.sign * latest[latest >= np.median(latest)]
    close = min(latest.std() / 4, upper.std() / 2)
    rounding = find_rounding(*np.unique(upper, return_counts=True), close)
    # Equal neighbours share their rounding error, or a smooth record would flicker.
    errors = np.random.default_rng(0).uniform(-0.5, 0.5, len(x))
    errors = errors[np.cumsum(np.diff(x, prepend=x[0]) != 0)]
    moved = drift.to_present(x + rounding.resolution * errors, years)

    lowest = -math.inf
    low_limit = natural_limit(replace(record, below=True))
    if record.origin.floored or x.min() == 0 or low_limit == 0:
        lowest = min(x.min(), max(drift.to_present(x, years).min(), 0))
    highest = natural_limit(replace(record, below=False)) if cap is None else cap
    if highest is None:
        highest = math.inf
    moved = np.clip(rounding.rounded(moved), lowest, highest)
    return replace(record, values=np.where((x == lowest) | (x == highest), x, moved))
