"""Filling short gaps."""

import numpy as np
from helpers import scores
from pytest import approx

import tlets
from tlets_stations.record.gaps import fill_short_gaps


def test_a_filled_gap_is_as_rough_as_the_weather_and_a_long_one_stays():
    x, is_kept = scores(40_000, 0.3, 1), np.random.default_rng(2).random(40_000) > 0.1
    is_kept[[0, -1]], is_kept[100:110] = True, False
    filled = fill_short_gaps(tlets.prepare(np.where(is_kept, x, np.nan)))
    is_new = ~is_kept[filled.offsets]
    assert (filled.values[~is_new] == x[is_kept]).all()
    assert filled.values[is_new].std() == approx(1, abs=0.05)
    assert is_new.sum() > 3800
    assert 105 not in filled.offsets
