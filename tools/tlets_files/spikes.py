"""Spikes: peaks that stand alone, far above every storm of their record."""

import numpy as np

from tlets._support.arrays import FloatArray, IntArray

REACH = 3  # steps within which a value is a neighbour
PEAKS = 50  # the highest peaks are judged, and show what the record's storms are like
ALONE = 1 / 3  # a peak stands alone if its neighbours have under this share of its rise
FEW = 2  # with more lone peaks among the storms, the record is of a place that has them
MANY = 10  # so many lone peaks are a kind of storm, unless a gap sets them apart
LEAP = 1.6  # the least factor between a spike and the highest storm
LEAP_AMONG_LONE = 2.0  # ... and the same where some storms stand alone too


def stretches(
    steps: IntArray, marked: np.ndarray, reach: int = 1
) -> tuple[IntArray, IntArray]:
    """The first and last index of each stretch of marks up to `reach` steps apart."""
    joined = marked[:-1] & marked[1:] & (np.diff(steps) <= reach)
    first = np.flatnonzero(marked & ~np.append(False, joined))
    last = np.flatnonzero(marked & ~np.append(joined, False))
    return first, last


def beside(
    steps: IntArray, x: FloatArray, first: IntArray, last: IntArray
) -> FloatArray:
    """The values just before and after each stretch, or NaN if none is within reach."""
    near = np.diff(steps) <= REACH
    before = np.append(np.nan, np.where(near, x[:-1], np.nan))
    after = np.append(np.where(near, x[1:], np.nan), np.nan)
    return np.array([before[first], after[last]])


def find_spikes(steps: IntArray, values: FloatArray, is_wind: bool) -> np.ndarray:
    """Mark the spikes among `values`, which lie at increasing `steps`."""
    rise = values - np.median(values)
    found = np.zeros(len(values), dtype=bool)
    while True:  # a lower spike can hide beside a higher one
        left = np.flatnonzero(~found)
        cores, heights, alone = _peaks(steps[left], rise[left])
        count = _count_spikes(heights, alone, is_wind)
        if count == 0:
            return found
        for core in cores[:count]:
            found[left[core]] = True


def _peaks(
    steps: IntArray, rise: FloatArray
) -> tuple[list[IntArray], FloatArray, np.ndarray]:
    """The highest peaks, in order: their cores, heights, and whether they stand alone.

    A peak's core is the stretch around it that keeps over half of its rise.
    """
    is_high = rise > max(np.quantile(rise, 0.95), 0)
    first, last = stretches(steps, is_high, REACH)
    high = np.append(rise * is_high, 0)
    heights = np.maximum.reduceat(high, np.append(first, 0))[:-1]
    order = np.argsort(-heights, kind="stable")[:PEAKS]
    cores, alone = [], []
    for i in order:
        near = np.arange(max(first[i] - 1, 0), min(last[i] + 2, len(rise)))
        starts, ends = stretches(steps[near], rise[near] > heights[i] / 2, REACH)
        top = np.searchsorted(ends, np.argmax(rise[near] == heights[i]))
        sides = beside(steps[near], rise[near], starts[top], ends[top])
        cores.append(near[starts[top] : ends[top] + 1])
        alone.append(np.fmax(*sides) < ALONE * heights[i])
    return cores, heights[order], np.array(alone, dtype=bool)


def _count_spikes(heights: FloatArray, alone: np.ndarray, is_wind: bool) -> int:
    """How many of the highest peaks are spikes."""
    # Only a peak above every storm that builds and fades can be one.
    leading = int(np.argmin(np.append(alone, False)))
    for count in range(min(leading, len(heights) - 10), 0, -1):
        storms = heights[count:]
        are_rare = alone[count:].sum() <= FEW and count < MANY
        if are_rare and heights[0] > LEAP * storms[0]:
            return count
        leap = LEAP_AMONG_LONE
        if not is_wind:
            # Rain and floods can leap by a power of the factor by which they grow as
            # storms get ten times as rare.
            growth = storms[2] / storms[:30][-1]
            leap = max(leap, growth**3)
        limit = storms[0] * leap
        typical = np.exp(np.log(heights[:count]).mean())
        if heights[count - 1] > limit or (count < MANY and typical > limit):
            return count
    return 0
