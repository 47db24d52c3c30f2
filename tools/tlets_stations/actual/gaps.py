"""Filling short gaps, so that they do not cut a long spell or a wait in two."""

import numpy as np

from tlets._support.arrays import FloatArray, IntArray
from tlets_stations.actual.layout import Layout

MAX_FILLED = 3  # steps
MIN_DONORS = 200


def fill_short_gaps(values: FloatArray, layout: Layout) -> tuple[FloatArray, Layout, IntArray]:
    """The filled values, their layout, and for each the index of the recorded value at or before it.

    A gap takes the values of the unbroken stretch whose two ends are most like its own (hot-deck imputation). A
    straight line would be smoother than the weather, and so make spells too long.
    """
    from scipy.spatial import KDTree

    positions, rng = layout.positions, np.random.default_rng(0)
    missing, fills = np.append(np.diff(positions) - 1, 0), np.full((len(values), MAX_FILLED + 1), np.nan)
    fills[:, 0] = values
    jittered = values + rng.normal(
        0, 1e-4 * values.std(), len(values)
    )  # to choose among equal ends at random
    for size in range(1, MAX_FILLED + 1):
        gaps = np.flatnonzero(missing == size)
        donors = np.flatnonzero(positions[size + 1 :] - positions[: -size - 1] == size + 1)
        if len(gaps) and len(donors) >= MIN_DONORS:
            ends = KDTree(
                np.column_stack([jittered[donors], jittered[donors + size + 1]]), balanced_tree=False
            )
            nearest = donors[ends.query(np.column_stack([jittered[gaps], jittered[gaps + 1]]))[1]]
            fills[gaps, : size + 1] = np.column_stack(
                [values[gaps], values[nearest[:, None] + np.arange(1, size + 1)]]
            )
    source, later = np.nonzero(~np.isnan(fills))
    return (
        fills[source, later],
        Layout(positions[source] + later, layout.seasons[source], layout.cells[source]),
        source,
    )
