from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from helpers import wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tlets
from tlets.estimate.runs_and_sums import tail_statistics


def direct_tpdf(x, max_lag, quantile):
    sigma = [1.0]
    for h in range(1, max_lag + 1):
        pairs = np.array(
            [pair for pair in zip(x, x[h:], strict=False) if not np.isnan(pair).any()]
        )
        r = np.hypot(*pairs.T)
        large = r > np.quantile(r, quantile)
        sigma.append(
            2 * np.mean(pairs[large].prod(axis=1) / r[large] ** 2)
            if large.any()
            else np.nan
        )
    return np.array(sigma)


@given(
    seed=st.integers(0, 10**6),
    quantile=st.sampled_from([0.3, 0.9, 0.975]),
    missing=st.sampled_from([0, 0.1, 0.6]),
    digits=st.sampled_from([0, 1, 9]),
    two_sided=st.booleans(),
    corrected=st.booleans(),
)
def test_tpdf_equals_the_direct_sum(
    seed, quantile, missing, digits, two_sided, corrected
):
    rng = np.random.default_rng(seed)
    x = tlets.to_frechet(tlets.ARMA(rng.uniform(-0.9, 0.9)).simulate(400, rng)).round(
        digits
    )
    x *= rng.choice([-1, 1], 400) if two_sided else 1
    x[rng.random(400) < missing] = np.nan
    shrunk = np.sign(x) * np.maximum(abs(x) - np.nanmean(abs(x)), 0) if corrected else x
    expected = direct_tpdf(shrunk, 4, quantile)
    options = {
        "radial_quantile": quantile,
        "bias_correction": corrected,
        "two_sided": two_sided,
    }
    if np.isnan(expected).any():
        with pytest.raises(tlets.InputError, match="tied"):
            tlets.tpdf(x, 4, **options)
    else:
        assert tlets.tpdf(x, 4, **options) == approx(expected, abs=1e-12)


def test_a_series_is_placed_on_its_time_axis():
    full = wind()
    holed = full.mask(np.random.default_rng(0).random(len(full)) < 0.2)
    expected = tlets.tpdf(tlets.to_frechet(holed.to_numpy()), 5)
    assert tlets.tpdf(tlets.to_frechet(holed.dropna()[::-1]), 5) == approx(expected)
    assert tlets.tpdf(tlets.to_frechet(holed.dropna().to_numpy()), 5) != approx(
        expected, abs=0.01
    )


def test_an_irregular_series_is_refused():
    series = pd.Series(1.0, pd.to_datetime([0, 60, 120, 150], unit="m"))
    with pytest.raises(tlets.InputError, match="regular time axis"):
        tlets.tpdf(series, 1)


def test_chi_counts_complete_pairs():
    x = [9, 9, 0, 9, np.nan, 9, 0, 0, 0, 0, 0, 9]
    assert tlets.chi(x, lags=[1, 2], levels=[0.5]).ravel() == approx([1 / 3, 2 / 4])


def test_runs_do_not_cross_a_gap():
    assert tlets.run_lengths([5, 5, np.nan, 5, 1, 5], threshold=1).tolist() == [2, 1, 1]


@given(
    st.lists(st.sampled_from([0.0, 1.0, 2.0, 3.5, np.nan]), min_size=5).map(
        lambda x: [*x, 0.0, 1.0, 2.0]
    )
)
def test_tail_statistics_equal_a_direct_count(values):
    found = tail_statistics(np.array(values), levels=[0.5])
    threshold = np.nanquantile(values, 0.5)
    runs = [
        len(list(run))
        for above, run in groupby(values, lambda v: v > threshold)
        if above
    ]
    sums = [sum(values[i : i + 3]) for i in range(len(values) - 2)]
    assert found["run_mean"][0] == approx(
        np.mean(runs) if runs else np.nan, nan_ok=True
    )
    assert found["run_sd"][0] == approx(
        np.std(runs, ddof=1) if runs[1:] else np.nan, nan_ok=True, abs=1e-6
    )
    assert found["run_rms"][0] == approx(
        np.mean(np.square(runs)) ** 0.5 if runs else np.nan, nan_ok=True
    )
    assert found["sum3"][0] == approx(np.nanquantile(sums, 0.5))
