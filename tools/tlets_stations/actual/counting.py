"""Finding spells in a record, or in many simulated copies of one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.record.layout import Layout


@lru_cache(maxsize=4)
def normal_scores(n: int) -> FloatArray:
    """`n` evenly spread quantiles of the standard normal law. Callers share the array, so it is read-only."""
    scores = ndtri((np.arange(n) + 0.5) / n)
    scores.flags.writeable = False
    return scores


@dataclass(frozen=True, eq=False)
class Found:
    """Each spell's `first` and `last` value, as indices into the flattened series, and its length in steps."""

    first: IntArray
    last: IntArray
    lengths: IntArray

    def lasting(self, steps: int) -> "Found":
        kept = self.lengths >= steps
        return Found(self.first[kept], self.last[kept], self.lengths[kept])


def just_above(threshold: Any) -> Any:
    """The threshold raised slightly, so that a value equal to it after a change of unit does not exceed it."""
    return threshold + 1e-6 * abs(threshold)


def signed_limit(record: Record, threshold: float) -> float:
    """The threshold for the record's signed values. A step that fails the record's condition never exceeds it."""
    limit = just_above(record.sign * threshold)
    return (
        max(limit, record.signed.min())
        if record.below and record.origin.floored
        else limit
    )


def spells_above(
    x: FloatArray, layout: Layout, levels: Sequence[float] | FloatArray, lull: int = 0
) -> Iterator[Found]:
    """For each of the increasing `levels`, the spells strictly above it. Each row of `x` is a copy of `layout`.

    A spell survives up to `lull` steps at or below the level, but no missing one.
    """
    flat = x.ravel()
    high = np.flatnonzero(flat > levels[0])
    copies, places = np.divmod(high, len(layout))
    steps, values = copies * layout.span + layout.positions[places], flat[high]
    for level in levels:
        kept = np.flatnonzero(
            values > level
        )  # each level's spells lie within those of the level before
        high, steps, values = high[kept], steps[kept], values[kept]
        strides = np.diff(steps)
        breaks = np.flatnonzero(
            (strides > lull + 1) | (strides != np.diff(high)) if lull else strides != 1
        )
        first, last = (
            np.append(0, breaks + 1)[: len(high)],
            np.append(breaks, len(high) - 1)[: len(high)],
        )
        yield Found(high[first], high[last], steps[last] - steps[first] + 1)


def spell_counts(
    x: FloatArray,
    layout: Layout,
    levels: Sequence[float] | FloatArray,
    durations: Sequence[int] | IntArray,
    lull: int = 0,
) -> FloatArray:
    """The number of spells above each of `levels` (rows) that last at least each of `durations`, over all copies."""
    order = np.argsort(levels)
    counts = np.empty((len(levels), len(durations)))
    for row, found in zip(
        order, spells_above(x, layout, np.asarray(levels)[order], lull), strict=True
    ):
        counts[row] = [np.count_nonzero(found.lengths >= steps) for steps in durations]
    return counts
