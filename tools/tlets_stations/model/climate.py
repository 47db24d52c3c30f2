"""The cycle and the marginal law together: all of the model but its dependence."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.model.cycle import Cycle, fit_cycle
from tlets_stations.model.marginal import Marginal, fit_marginal
from tlets_stations.record.layout import record_layout

GRID = np.linspace(-10, 14, 161)  # of marginal scores
BEYOND = 50.0  # a marginal score that nothing passes


@dataclass(frozen=True, eq=False)
class Climate:
    """The map from conditional scores, which are always standard normal, to values.

    The cycle gives marginal scores that are only nearly normal. `exact` corrects each
    score of `GRID`, so that the share of the record above any value is the marginal's.
    """

    cycle: Cycle
    marginal: Marginal
    exact: FloatArray

    def level(self, share: FloatArray | float) -> FloatArray:
        """The marginal score that has this `share` above it."""
        return np.interp(-ndtri(share), self.exact, GRID, -BEYOND, BEYOND)

    def share(self, y: FloatArray) -> FloatArray:
        """The inverse of `level`."""
        return ndtr(-np.interp(y, GRID, self.exact))

    def values(self, z: FloatArray, cells: IntArray) -> FloatArray:
        """From conditional scores, whose last axis runs over `cells`."""
        y = self.cycle.marginal(z, self.cycle.needed(cells))
        return self.marginal.value_at(self.share(y))

    def scores(self, values: FloatArray, cells: IntArray) -> FloatArray:
        """To conditional scores. A rounded value has the median of those it covers."""
        needed = self.cycle.needed(cells)
        least = 0.1 * self.marginal.above[self.marginal.above > 0].min()
        known = np.nan_to_num(values)
        ends = []
        for side in (-1, 1):
            share = self.marginal.share_above(known + side * 1e-9 * (1 + abs(known)))
            y = self.level(np.clip(share, least, 1 - least))
            ends.append(ndtr(-self.cycle.conditional(y, needed)))
        middle = np.clip(np.mean(ends, axis=0), 1e-6, 1 - 1e-6)
        return np.where(np.isnan(values), np.nan, -ndtri(middle))


def fit_climate(record: Record) -> Climate:
    marginal = fit_marginal(record)
    cells = record_layout(record).cells
    cycle = fit_cycle(record.signed, cells, record.step_hours)
    used, counts = np.unique(cells, return_counts=True)
    chances = ndtr(-cycle.conditional(GRID[:, None], cycle.needed(used)))
    shares = np.clip(chances @ counts / len(cells), 1e-300, 1 - 1e-15)
    return Climate(cycle, marginal, -ndtri(shares))
