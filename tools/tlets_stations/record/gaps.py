"""Filling gaps from similar stretches of the record, and finding outages in storms."""

from dataclasses import replace

import numpy as np
from scipy.special import pdtrc

from tlets._support.arrays import IntArray
from tlets.estimate.anomalies import Record
from tlets_files.spikes import stretches
from tlets_stations.record.layout import record_layout

SHORT_GAP = 3  # steps; so short a gap is filled, lest it cut a long spell in two
LONGEST_OUTAGE = 120  # steps; a longer one is not filled
STORM_LEVELS = (0.9, 0.95, 0.97, 0.98, 0.99, 0.995)
MIN_DONORS = 20


def gap_sizes(record: Record) -> IntArray:
    """The steps that are missing after each value. Seasons have no gap between them."""
    sizes = np.append(np.diff(record.offsets) - 1, 0)
    if record.season:
        sizes[:-1] *= np.diff(record.seasons) == 0
    return sizes * (record.gaps == "keep")


def fill_short_gaps(record: Record) -> Record:
    sizes = gap_sizes(record)
    return fill(record, np.flatnonzero((sizes > 0) & (sizes <= SHORT_GAP)))


def outages(record: Record) -> IntArray:
    """The index of the value before each longer gap that begins in a storm."""
    sizes = gap_sizes(record)
    in_storm = record.signed > np.quantile(record.signed, STORM_LEVELS[0])
    return np.flatnonzero(in_storm & (sizes > SHORT_GAP) & (sizes <= LONGEST_OUTAGE))


def fill(record: Record, gaps: IntArray) -> Record:
    """Fill the gap after each of these indices, by hot-deck imputation.

    A gap takes the values of the unbroken stretch whose ends are most like its own. A
    straight line would be smoother than the weather, and so make spells too long.
    """
    if len(gaps) == 0:
        return record
    from scipy.spatial import KDTree

    steps, sizes = record.offsets, gap_sizes(record)
    # A little noise chooses at random among stretches whose ends are equal.
    noise = np.random.default_rng(0).normal(0, 1e-4 * record.values.std(), len(steps))
    x = record.signed + noise
    least = min(x[gaps].min(), np.quantile(x, STORM_LEVELS[0]))
    starts = np.flatnonzero(x >= least)

    every = np.arange(len(steps))
    offsets, sources, follows = [steps], [every], [every]
    for size in np.unique(sizes[gaps]):
        own = gaps[sizes[gaps] == size]
        donors = starts[starts + size + 1 < len(x)]
        donors = donors[steps[donors + size + 1] - steps[donors] == size + 1]
        if len(donors) < MIN_DONORS:
            continue
        weight = 1 / np.sqrt(size)  # the far end of a long gap says less of its start
        ends = np.column_stack([x[donors], weight * x[donors + size + 1]])
        tree = KDTree(ends, balanced_tree=False, compact_nodes=False)
        _, nearest = tree.query(np.column_stack([x[own], weight * x[own + 1]]))
        later = np.arange(1, size + 1)
        offsets.append((steps[own, None] + later).ravel())
        sources.append((donors[nearest, None] + later).ravel())
        follows.append(np.repeat(own, size))

    order = np.argsort(np.concatenate(offsets))
    filled, source = np.concatenate(offsets)[order], np.concatenate(sources)[order]
    failed = record.failed
    if failed is not None:
        failed = filled[np.isin(steps[source], failed)]
    return replace(
        record,
        offsets=filled,
        values=record.values[source],
        seasons=record.seasons[np.concatenate(follows)[order]],
        failed=failed,
    )


def share_cut(record: Record) -> float:
    """The share of storms that end in a longer gap, if clearly beyond chance."""
    x, layout = record.signed, record_layout(record)
    before_gap = gap_sizes(record) > SHORT_GAP
    # Some hours of the day, and some months of the record, simply have more gaps.
    chances = []
    for group in (layout.cells % 24, 12 * layout.seasons + layout.months):
        rates = np.bincount(group, before_gap) / np.maximum(np.bincount(group), 1)
        chances.append(rates[group])
    shares = [0.0]
    for level in np.quantile(x, STORM_LEVELS):
        is_high = x > level
        has_lasted = is_high & np.roll(is_high, 1)
        for storm in (is_high, has_lasted):
            seen = before_gap[storm].sum()
            expected = max(chance[storm].sum() for chance in chances)
            if seen >= max(5, 2 * expected) and pdtrc(seen - 1, expected) < 1e-4:
                count = len(stretches(record.offsets, storm)[0])
                shares.append((seen - expected) / count)
    return max(shares)
