"""The law of the values: the record's own up to a threshold, then a rounded GPD."""

import math
import re
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import gpd_cost, gpd_excess, gpd_log_survival, least_cost
from tlets_stations.model.rounding import NOT_ROUNDED, Rounding, find_rounding
from tlets_stations.record.layout import record_layout
from tlets_stations.record.screening import plateau

TAIL_SHARE = 0.02  # of the values; close to the paper's threshold
MIN_EXCEEDANCES = 30
# Storms are few, so the GPD's shape has a normal prior, centred on the shape of a
# broader tail. Its standard deviation is about how much wind's shape varies by station.
# A record of one season needs it; with three or more it changes little.
BROAD_SHARE = 0.1
SHAPE_PRIOR = 0.1
PILE_SHARE = 0.002  # so many ties at the maximum, as of calms, leave no tail to fit


@dataclass(frozen=True, eq=False)
class Marginal:
    """The distinct `values` and the share `above` each, with a GPD for `tail_share`."""

    values: FloatArray
    above: FloatArray
    rounding: Rounding
    threshold: float
    tail_share: float
    scale: float
    shape: float
    limit: float | None  # an upper bound of the values, such as 0 for a negated speed

    @property
    def is_capped(self) -> bool:
        """Whether the values pile up at their highest, as calms or wet air do."""
        return self.threshold == self.limit

    @property
    def ceiling(self) -> float:
        return math.inf if self.limit is None else self.limit

    def share_above(self, x: FloatArray | float) -> FloatArray:
        """The share of the values that are strictly above `x`."""
        body = np.append(1, self.above)[np.searchsorted(self.values, x, "right")]
        excess = np.maximum(self.rounding.edge(x) - self.threshold, 0)
        survival = np.exp(gpd_log_survival(excess, self.scale, self.shape))
        tail = self.tail_share * survival * (x < self.ceiling)
        return np.where(excess > 0, tail, body)

    def edge(self, x: float) -> float:
        """The level that an unrounded value must pass to be recorded as above `x`."""
        if x < self.values[0] or x >= self.ceiling:
            return x
        edge = float(self.rounding.edge(x))
        if edge > self.threshold:
            return edge
        i = int(np.searchsorted(self.values, x, "right"))
        return float(self.values[i - 1 : i + 1].mean())

    def value_at(self, share: FloatArray) -> FloatArray:
        """The value that has this `share` above it, as it would be recorded."""
        places = np.searchsorted(-self.above, -share)
        found = self.values[np.minimum(places, len(self.values) - 1)]
        in_tail = share < self.tail_share
        found[in_tail] = self.rounding.rounded(self._in_tail(share[in_tail]))
        return np.minimum(found, self.ceiling)

    def unrounded(self, share: FloatArray) -> FloatArray:
        edges = (self.values[1:] + self.values[:-1]) / 2
        body = np.interp(-share, -self.above[:-1], edges, self.values[0])
        tail = np.minimum(self._in_tail(share), self.ceiling)
        return np.where(share < self.tail_share, tail, body)

    def _in_tail(self, share: FloatArray) -> FloatArray:
        chance = np.maximum(share, 1e-15) / self.tail_share
        return self.threshold + gpd_excess(chance, self.scale, self.shape)


def fit_marginal(record: Record) -> Marginal:
    values = record.signed
    n = len(values)
    distinct, counts = np.unique(values, return_counts=True)
    above = 1 - np.cumsum(counts) / n
    top = float(distinct[-1])
    limit = None if record.below else plateau(record)
    if limit is None:
        limit = natural_limit(record)
    pile = 5 if top == limit else max(PILE_SHARE * n, 20)
    if len(distinct) > 1 and counts[-1] >= pile:
        return Marginal(distinct, above, NOT_ROUNDED, top, above[-2], 1e-9, 0.0, top)

    def threshold_for(share: float) -> float:
        """Midway between two values, with three distinct ones above it if possible."""
        i = int(np.searchsorted(-above, -max(share, MIN_EXCEEDANCES / n), "right")) - 1
        i = max(min(i, len(distinct) - 4), 0)
        return float(distinct[i : i + 2].mean())

    first = max(int(np.searchsorted(distinct, threshold_for(BROAD_SHARE))) - 3, 0)
    rounding = find_rounding(distinct[first:], counts[first:], values.std() / 4)
    threshold = float(rounding.edge(threshold_for(TAIL_SHARE)))
    broad = float(rounding.edge(threshold_for(BROAD_SHARE)))
    high = record_layout(record).positions[values > threshold]
    if len(high) < 10:
        raise InputError(
            f"only {len(high)} values stand out above the rest, too few for a tail; "
            "use more data"
        )
    storms = 1 + np.count_nonzero(np.diff(high) > max(24 // record.step_hours, 2))

    def fit_above(start: float, centre: float, sd: float) -> tuple[float, float]:
        """The GPD's scale and shape, where a storm counts as one value."""
        excess = distinct[distinct > start] - start
        weights = counts[distinct > start] * storms / len(high)

        def cost(scale: float, shape: float) -> float:
            prior = (shape - centre) ** 2 / (2 * sd**2)
            return gpd_cost(excess, weights, scale, shape, rounding.resolution) + prior

        return least_cost(cost, float(np.average(excess, weights=weights)), 3e-4)

    _, broad_shape = fit_above(broad, 0.0, 1.0)
    scale, shape = fit_above(threshold, broad_shape, SHAPE_PRIOR)
    share = len(high) / n
    return Marginal(distinct, above, rounding, threshold, share, scale, shape, limit)


def natural_limit(record: Record) -> float | None:
    """The bound of the signed values: 0 for a negated flow, or 100 for a percentage."""
    x = record.signed
    origin = record.origin
    is_percent = "%" in origin.unit or re.search(r"humid|\brh\b", origin.quantity, re.I)
    if x.max() <= 0:
        # A temperature may keep to one side of 0, but does not crowd toward it, or end
        # in a plateau as visibility does.
        is_temperature = re.search("°|deg|^[CF]$", origin.unit)
        crowds = np.median(x) - x.mean() > 0.05 * x.std() and not is_temperature
        is_capped = record.below and not is_temperature and plateau(record)
        if origin.is_wind or is_percent or crowds or is_capped:
            return 0.0
    elif x.max() <= 100 and ((is_percent and x.max() > 50) or np.sum(x > 99) >= 20):
        return 100.0
    return None
