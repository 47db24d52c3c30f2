"""The climate of the actual values: their daily and annual cycle and their marginal law, without dependence."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.actual.cycle import Cycle, fit_cycle
from tlets_stations.actual.law import Law, fit_law, natural_limit
from tlets_stations.record.layout import record_layout
from tlets_stations.record.screening import plateau

GRID = np.linspace(-10, 14, 161)  # of marginal scores
MAX_SCORE = 50.0  # a marginal score that nothing passes


@dataclass(frozen=True, eq=False)
class Climate:
    """The map from conditional scores, which are standard normal at every hour, to values.

    The cycle gives marginal scores that are only nearly normal. `exact` corrects each score of `GRID`, so that the
    share of the record's hours above any value is the law's.
    """

    cycle: Cycle
    law: Law
    exact: FloatArray

    def level(self, share: FloatArray | float) -> FloatArray:
        """The marginal score that has this `share` above it."""
        return np.interp(-ndtri(share), self.exact, GRID, -np.inf, np.inf)

    def level_of(self, threshold: float) -> float:
        """A threshold as a marginal score, which is finite even where no value can pass it."""
        return float(
            np.clip(self.level(self.law.share_above(threshold)), -MAX_SCORE, MAX_SCORE)
        )

    def share(self, y: FloatArray) -> FloatArray:
        """The share of the values above the marginal score `y`. This is the inverse of `level`."""
        return ndtr(-np.interp(y, GRID, self.exact))

    def values(self, z: FloatArray, cells: IntArray) -> FloatArray:
        """Convert conditional scores to values. The last axis of `z` runs over `cells`."""
        return self.law.value_at(
            self.share(self.cycle.marginal(z, self.cycle.needed(cells)))
        )

    def scores(self, values: FloatArray, cells: IntArray) -> FloatArray:
        """Convert values to conditional scores. A rounded value covers a range of scores, and gets their median."""
        needed, least = (
            self.cycle.needed(cells),
            0.1 * self.law.above[self.law.above > 0].min(),
        )
        ends = []
        for x in (values - 1e-9 * (1 + abs(values)), values + 1e-9 * (1 + abs(values))):
            share = np.clip(self.law.share_above(np.nan_to_num(x)), least, 1 - least)
            ends.append(ndtr(-self.cycle.conditional(self.level(share), needed)))
        middle = np.clip((ends[0] + ends[1]) / 2, 1e-6, 1 - 1e-6)
        return np.where(np.isnan(values), np.nan, -ndtri(middle))


def describe_climate(record: Record) -> Climate:
    values, layout = record.signed, record_layout(record)
    law = fit_law(values, layout.positions, record.step_hours, _limit(record))
    cycle = fit_cycle(values, layout.cells, record.step_hours)
    cells, counts = np.unique(layout.cells, return_counts=True)
    shares = (
        ndtr(-cycle.conditional(GRID[:, None], cycle.needed(cells)))
        @ counts
        / len(layout)
    )
    return Climate(cycle, law, -ndtri(np.clip(shares, 1e-300, 1 - 1e-15)))


def _limit(record: Record) -> float | None:
    cap = None if record.below else plateau(record)
    return natural_limit(record) if cap is None else cap
