"""The search for spells, against a plain loop."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from stations.made_up import spells_in

from tlets_stations.model.spells import spell_counts, spells_above
from tlets_stations.record.layout import Layout

STEPS = st.lists(st.sampled_from([0, 1, 2, 3, np.nan]), max_size=40)


def laid_out(steps):
    values = np.array([3.0, *steps])
    there = np.flatnonzero(~np.isnan(values))
    return values, there, Layout(there, 0 * there, 0 * there)


@given(STEPS, st.integers(0, 3))
def test_a_spell_survives_a_lull_but_not_a_gap(steps, lull):
    values, there, layout = laid_out(steps)
    found = spells_above(values[there], layout, 1, lull)
    expected = spells_in(values, lambda x: x > 1, lull)
    assert np.transpose([there[found.first], there[found.last]]).tolist() == expected
    assert found.lengths.tolist() == [last - first + 1 for first, last in expected]


@given(STEPS)
def test_spells_are_counted_by_level_and_never_join_two_copies_of_a_season(steps):
    values, there, layout = laid_out(steps)
    levels, durations = np.array([0, 1, 2]), [1, 2, 4]
    found = spell_counts(np.tile(values[there], (2, 1)), layout, levels, durations)
    for level, counts in zip(levels, found, strict=True):
        spells = spells_in(values, lambda x, level=level: x > level)
        lengths = np.array([last - first + 1 for first, last in spells])
        assert counts.tolist() == [2 * np.sum(lengths >= d) for d in durations]
