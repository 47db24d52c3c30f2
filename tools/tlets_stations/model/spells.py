"""Finding spells in a record, or in simulated copies of one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets.estimate.anomalies import Record
from tlets_stations.record.layout import Layout


@dataclass(frozen=True, eq=False)
class Spells:
    """The indices of each spell's `first` and `last` value, and its length in steps."""

    first: IntArray
    last: IntArray
    lengths: IntArray

    def __len__(self) -> int:
        return len(self.first)

    def lasting(self, steps: int) -> "Spells":
        kept = self.lengths >= steps
        return Spells(self.first[kept], self.last[kept], self.lengths[kept])


def signed_limit(record: Record, threshold: float) -> float:
    """The threshold for the record's signed values.

    It is raised a little, so that a value that equals it after a change of unit does
    not pass it. Nor does a step that fails the record's condition.
    """
    limit = record.sign * threshold + 1e-6 * abs(threshold)
    if record.below and record.origin.floored:
        return max(limit, record.signed.min())
    return limit


def spells_above(x: np.ndarray, layout: Layout, level: float, lull: int = 0) -> Spells:
    """The spells strictly above `level`, where each row of `x` is a copy of `layout`.

    A spell survives up to `lull` steps at or below the level, but no missing one.
    """
    return next(_by_level(x.ravel(), layout, [level], lull))


def spell_counts(
    x: FloatArray, layout: Layout, levels: FloatArray, durations: Sequence[int]
) -> FloatArray:
    """The spells above each of the increasing `levels` (rows), by least duration."""
    counts = []
    for spells in _by_level(x.ravel(), layout, levels.tolist(), lull=0):
        counts.append([np.count_nonzero(spells.lengths >= d) for d in durations])
    return np.array(counts, dtype=float)


def _by_level(
    x: np.ndarray, layout: Layout, levels: list[float], lull: int
) -> Iterator[Spells]:
    high = np.flatnonzero(x > levels[0])
    copies, places = np.divmod(high, len(layout))
    steps = copies * layout.span + layout.positions[places]
    for level in levels:  # each level's spells lie within those of the one before
        kept = np.flatnonzero(x[high] > level)
        high, steps = high[kept], steps[kept]
        strides = np.diff(steps)
        ends = strides > lull + 1
        if lull:
            ends |= strides != np.diff(high)
        breaks = np.flatnonzero(ends)
        first = np.append(0, breaks + 1)[: len(high)]
        last = np.append(breaks, len(high) - 1)[: len(high)]
        yield Spells(high[first], high[last], steps[last] - steps[first] + 1)
