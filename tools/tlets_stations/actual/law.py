"""The marginal law of the actual values: the record's own below a threshold, and a rounded GPD above it."""

import math
import re
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record
from tlets.estimate.marginal import gpd_cost, gpd_excess, gpd_log_survival, least_cost
from tlets_stations.actual.choices import (
    BROAD_SHARE,
    POINT_MASS_SHARE,
    SHAPE_PRIOR,
    TAIL_SHARE,
)
from tlets_stations.actual.rounding import NOT_ROUNDED, Rounding, find_rounding

MIN_EXCEEDANCES = 30  # values in the tail


@dataclass(frozen=True, eq=False)
class Tail:
    """A GPD for the `share` of values above `threshold`."""

    threshold: float
    share: float
    scale: float
    shape: float

    def share_above(self, x: FloatArray) -> FloatArray:
        return self.share * np.exp(
            gpd_log_survival(np.maximum(x - self.threshold, 0), self.scale, self.shape)
        )

    def value_at(self, share: FloatArray) -> FloatArray:
        return self.threshold + gpd_excess(share / self.share, self.scale, self.shape)


@dataclass(frozen=True, eq=False)
class Law:
    """The distinct `values`, the share of the record `above` each, and how the higher ones are rounded."""

    values: FloatArray
    above: FloatArray
    rounding: Rounding
    tail: Tail
    cluster: float  # the mean number of exceedances in a storm; they count as one in the tail's fit
    limit: float | None = (
        None  # an upper bound of the values, such as 0 for a negated speed
    )

    @property
    def is_capped(self) -> bool:
        """Whether the values pile up at their highest, as calms or saturated air do. There is then no tail."""
        return self.tail.threshold == self.limit

    @property
    def _limit(self) -> float:
        return math.inf if self.limit is None else self.limit

    def share_above(self, x: FloatArray | float) -> FloatArray:
        """The share of values strictly above `x`."""
        body = np.append(1, self.above)[np.searchsorted(self.values, x, "right")]
        edge = self.rounding.edge(x)
        return np.where(
            edge > self.tail.threshold,
            self.tail.share_above(edge) * (x < self._limit),
            body,
        )

    def edge(self, x: float) -> float:
        """The level that an unrounded value must exceed to be recorded as above `x`."""
        if x < self.values[0] or x >= self._limit:
            return x
        if (edge := float(self.rounding.edge(x))) > self.tail.threshold:
            return edge
        i = int(np.searchsorted(self.values, x, "right"))
        return float(self.values[i - 1 : i + 1].mean())

    def value_at(self, share: FloatArray) -> FloatArray:
        """The value, as it would be recorded, that has this `share` of the unrounded values above it."""
        found = self.values[
            np.minimum(np.searchsorted(-self.above, -share), len(self.values) - 1)
        ]
        in_tail = share < self.tail.share
        found[in_tail] = self.rounding.rounded(
            self.tail.value_at(np.maximum(share[in_tail], 1e-15))
        )
        return np.minimum(found, self._limit)

    def unrounded(self, share: FloatArray) -> FloatArray:
        """The value that has this `share` above it, like `value_at` but without rounding."""
        edges = (self.values[1:] + self.values[:-1]) / 2
        body = np.interp(-share, -self.above[:-1], edges, self.values[0])
        tail = np.minimum(self.tail.value_at(np.maximum(share, 1e-15)), self._limit)
        return np.where(share < self.tail.share, tail, body)


def fit_law(
    values: FloatArray, positions: IntArray, step_hours: int, limit: float | None = None
) -> Law:
    distinct, counts = np.unique(values, return_counts=True)
    above = 1 - np.cumsum(counts) / len(values)
    if len(distinct) > 1 and counts[-1] >= (
        5 if distinct[-1] == limit else max(POINT_MASS_SHARE * len(values), 20)
    ):
        top = float(distinct[-1])
        return Law(
            distinct,
            above,
            NOT_ROUNDED,
            Tail(top, float(above[-2]), 1e-9, 0.0),
            1.0,
            top,
        )
    shares = (
        max(TAIL_SHARE, MIN_EXCEEDANCES / len(values)),
        max(BROAD_SHARE, MIN_EXCEEDANCES / len(values)),
    )
    threshold, broad = (_tail_threshold(distinct, above, share) for share in shares)
    first = max(int(np.searchsorted(distinct, broad)) - 3, 0)
    rounding = find_rounding(distinct[first:], counts[first:], values.std() / 4)
    threshold, broad = float(rounding.edge(threshold)), float(rounding.edge(broad))
    high = positions[values > threshold]
    if len(high) < 10:
        raise InputError(
            f"only {len(high)} values stand out above the rest, too few for a tail; use more data"
        )
    cluster = len(high) / (
        1 + np.count_nonzero(np.diff(high) > max(24 // step_hours, 2))
    )

    def fit_above(start: float, centre: float, prior_sd: float) -> tuple[float, float]:
        """Fit a GPD's scale and shape above `start`. A storm counts as one value; the shape has a normal prior."""
        excess, weights = (
            distinct[distinct > start] - start,
            counts[distinct > start] / cluster,
        )

        def cost(scale: float, shape: float) -> float:
            penalty = (shape - centre) ** 2 / (2 * prior_sd**2)
            return (
                gpd_cost(excess, weights, scale, shape, rounding.resolution) + penalty
            )

        return least_cost(
            cost, float(np.average(excess, weights=weights)), tolerance=3e-4
        )

    # Storms are few, so the shape is pulled toward that of a broader tail.
    scale, shape = fit_above(threshold, fit_above(broad, 0.0, 1.0)[1], SHAPE_PRIOR)
    return Law(
        distinct,
        above,
        rounding,
        Tail(threshold, len(high) / len(values), scale, shape),
        float(cluster),
        limit,
    )


def natural_limit(record: Record) -> float | None:
    """The upper bound of the signed values, if any: 0 for a negated speed or flow, or 100 for a percentage."""
    x, origin = record.signed, record.origin
    is_percent = "%" in origin.unit or "humid" in origin.quantity.lower()
    if x.max() <= 0:
        # A temperature may keep to one side of 0 by chance, but its values do not crowd toward it.
        crowds = np.median(x) - x.mean() > 0.05 * x.std() and not re.search(
            "°|deg|^[CF]$", origin.unit
        )
        return 0.0 if origin.is_wind or is_percent or crowds else None
    return (
        100.0
        if x.max() <= 100 and ((is_percent and x.max() > 50) or np.sum(x > 99) >= 20)
        else None
    )


def _tail_threshold(distinct: FloatArray, above: FloatArray, share: float) -> float:
    """A threshold midway between two distinct values, with at least `share` and, if possible, three above it."""
    i = max(
        min(int(np.searchsorted(-above, -share, "right")) - 1, len(distinct) - 4), 0
    )
    return float(distinct[i : i + 2].mean())
