"""Spikes: peaks that stand alone, far above every storm of their record."""

import numpy as np

from tlets._support.arrays import FloatArray, IntArray

REACH = 3  # steps within which a value is a neighbour
PEAKS = 50  # the highest peaks are judged, and show what the record's storms are like
ALONE = 1 / 3  # a peak stands alone if its neighbours have under this share of its rise
MANY = 6  # with this many lone peaks among them, such peaks are a kind of storm
LEAP = 1.6  # the least factor between a spike and the highest storm


def stretches(steps: IntArray, marked: np.ndarray, reach: int = 1) -> tuple[IntArray, IntArray]:
    """The first and last index of each stretch of marks up to `reach` steps apart."""
    joined = marked[:-1] & marked[1:] & (np.diff(steps) <= reach)
    first = np.flatnonzero(marked & ~np.append(False, joined))
    last = np.flatnonzero(marked & ~np.append(joined, False))
    return first, last


def beside(steps: IntArray, x: FloatArray, first: IntArray, last: IntArray) -> FloatArray:
    """The values just before and after each stretch, or NaN if none is within reach."""
    near = np.diff(steps) <= REACH
    before = np.append(np.nan, np.where(near, x[:-1], np.nan))
    after = np.append(np.where(near, x[1:], np.nan), np.nan)
    return np.array([before[first], after[last]])


def find_spikes(steps: IntArray, values: FloatArray) -> np.ndarray:
    """Mark the spikes among `values`, which lie at increasing `steps`."""
    rise = values - np.median(values)
    found = np.zeros(len(values), dtype=bool)
    while True:  # a lower spike can hide beside a higher one
        left = np.flatnonzero(~found)
        cores, heights, alone = _peaks(steps[left], rise[left])
        count = _count_spikes(heights, alone)
        if count == 0:
            return found
        for core in cores[:count]:
            found[left[core]] = True


def _peaks(steps: IntArray, rise: FloatArray) -> tuple[list[IntArray], FloatArray, np.ndarray]:
    """The highest peaks, in order: their cores, heights, and whether they stand alone.

    A peak's core is the stretch around it that keeps over half of its rise.
    """
    is_high = rise > max(np.quantile(rise, 0.95), 0)
    first, last = stretches(steps, is_high, REACH)
    heights = np.maximum.reduceat(np.append(rise * is_high, 0), np.append(first, 0))[:-1]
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


def _count_spikes(heights: FloatArray, alone: np.ndarray) -> int:
    """How many of the highest peaks are spikes."""
    # Only a peak above every storm that builds and fades can be one.
    leading = int(np.argmin(np.append(alone, False)))
    for count in range(leading, 0, -1):
        storms = heights[count:]
        if len(storms) < 10:
            continue
        if alone.sum() < MANY:
            return leading * bool(heights[0] > LEAP * storms[0])
        # A heavy tail grows by a large factor as storms get ten times as rare.
        growth = storms[2] / storms[:30][-1]
        if heights[count - 1] > max(LEAP, growth**2) * storms[0]:
            return count
    return 0
