"""Steps 5 and 11: what the record itself shows, before any model of its dependence."""

from dataclasses import dataclass

import numpy as np

from tlets.core.settings import MIN_REACH, Settings
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray, upper_quantiles
from tlets.maths.gpd import GPD, fit_gpd
from tlets.maths.spells import tail_statistics
from tlets.records.record import Record


@dataclass(frozen=True, eq=False)
class Observed(Brief, shown="levels thresholds statistics"):
    """The record's quantiles and tail statistics at each level."""

    levels: tuple[float, ...]
    thresholds: FloatArray
    statistics: dict[str, FloatArray]
    anomaly_q95: float


def fit_tail(record: Record, settings: Settings) -> GPD:
    return fit_gpd(record.anomalies, settings.threshold_quantile)


def observe(record: Record, settings: Settings) -> Observed:
    *thresholds, q95 = upper_quantiles(record.anomalies, [*settings.levels, 0.95])
    statistics = tail_statistics(record.steps(MIN_REACH), settings.levels)
    return Observed(settings.levels, np.array(thresholds), statistics, float(q95))
