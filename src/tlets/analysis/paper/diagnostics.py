"""The checks that the paper mentions but does not show."""

from dataclasses import dataclass

import numpy as np

from tlets.core.settings import MIN_REACH
from tlets.core.table import Brief
from tlets.maths.arrays import FloatArray, upper_quantiles
from tlets.maths.dependence import chi
from tlets.maths.gpd import GPD, mean_residual_life
from tlets.records.record import Record

CHI_LAGS = (1, 3, 12)
CHI_LEVELS = (0.8, 0.85, 0.9, 0.93, 0.95, 0.965, 0.975, 0.98, 0.985, 0.99, 0.993, 0.995, 0.997, 0.998, 0.999)
FEWEST = 15  # values above a threshold, below which a point is mostly noise


@dataclass(frozen=True, eq=False)
class Diagnostics(Brief, shown="thresholds tail_observed chi_lags chi_upper"):
    """Mean residual life, the tail's QQ points, and chi (a row for each lag) in both tails."""

    thresholds: FloatArray
    mean_excess: FloatArray
    mean_excess_se: FloatArray
    tail_observed: FloatArray
    tail_fitted: FloatArray
    chi_lags: tuple[int, ...]
    chi_levels: FloatArray
    chi_upper: FloatArray
    chi_lower: FloatArray


def diagnose(record: Record, gpd: GPD) -> Diagnostics:
    values, steps = record.anomalies, record.steps(MIN_REACH)
    highest = 1 - FEWEST / len(values)
    ends = upper_quantiles(values, [min(0.8, highest), highest])
    thresholds = np.linspace(min(ends[0], gpd.threshold), ends[1], 80)
    tail = np.sort(values[values > gpd.threshold])
    fitted = gpd.inverse_survival(np.arange(len(tail), 0, -1) / (len(tail) + 1))
    levels = np.array([u for u in CHI_LEVELS if u <= max(highest, CHI_LEVELS[0])])
    upper, lower = (chi(side, CHI_LAGS, levels) for side in (steps, -steps))
    mean, error = mean_residual_life(values, thresholds)
    return Diagnostics(thresholds, mean, error, tail, fitted, CHI_LAGS, levels, upper, lower)
