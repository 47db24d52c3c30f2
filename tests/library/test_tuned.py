"""Each tuned routine of the library against the plain line that it stands for. Nothing here is timed."""

import numpy as np
import pytest
from helpers import wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import signal, stats
from statsmodels.tsa.stattools import acovf

import tlets
from tlets._support.fast import arma_filter, by_rank, count_at_most, upper_quantiles
from tlets.estimate.families import fit_gaussian
from tlets.estimate.marginal import gpd_cost
from tlets.estimate.runs_and_sums import window_sums
from tlets.estimate.tpdf import tpdf_at_lag


def rough(seed, n=3000):
    """Positive values with ties and gaps."""
    rng = np.random.default_rng(seed)
    x = tlets.ARMA(0.7).simulate(n, rng).round(seed % 4 + 1)
    return np.where(rng.random(n) < 0.1 * (seed % 3), np.nan, x)


@given(st.integers(0, 999), st.sampled_from([0.5, 0.9, 0.975]))
def test_the_tpdf_at_every_lag_is_the_plain_estimator(seed, quantile):
    x = rough(seed)
    found = tlets.tpdf(x, 5, radial_quantile=quantile, bias_correction=False)
    assert found[1:] == approx([tpdf_at_lag(x, h, quantile) for h in range(1, 6)])


@pytest.mark.parametrize("shape", [-0.3, 0.2])
def test_the_gpd_cost_is_scipys_and_the_fit_is_its_minimum(shape):
    x = stats.genpareto.rvs(shape, size=4000, random_state=1)
    fit = tlets.fit_gpd(x, 0.8)
    excess = x[x > fit.threshold] - fit.threshold

    def cost(scale, shape):
        return gpd_cost(excess, np.ones(len(excess)), shape / scale, shape)

    least = cost(fit.scale, fit.shape)
    assert least == approx(-stats.genpareto.logpdf(excess, fit.shape, scale=fit.scale).sum())
    for a, b in [(0.002, 0), (-0.002, 0), (0, 0.002), (0, -0.002)]:
        assert cost(fit.scale + a, fit.shape + b) > least


@given(st.integers(0, 999), st.integers(1, 30))
def test_ranks_counts_and_sums_are_numpys(seed, width):
    x = rough(seed)
    there = x[~np.isnan(x)]
    ordered = np.sort(there)
    assert count_at_most(ordered, there) == approx(np.searchsorted(ordered, there, "right"))
    values = np.arange(len(there)) / 2
    assert (by_rank(there, values) == values[there.argsort(kind="stable").argsort()]).all()
    assert np.allclose(window_sums(x, width), np.convolve(x, np.ones(width), "valid"), equal_nan=True)


@given(st.floats(-0.9999, 0.9999), st.floats(-2, 2), st.integers(1, 5000))
def test_the_filter_is_scipys(phi, theta, n):
    x = tlets.frechet_noise(n, seed=n)
    assert arma_filter([0.7, theta], [1, -phi], x) == approx(
        signal.lfilter([0.7, theta], [1, -phi], x), abs=1e-8
    )


def test_the_gaussian_fit_has_statsmodels_autocorrelations_across_gaps():
    steps = np.where(np.random.default_rng(0).random(9000) < 0.2, np.nan, wind().to_numpy())
    sample = tlets.Sample(steps, tlets.Settings())
    gamma = acovf(
        stats.norm.ppf(sample.probabilities), adjusted=True, fft=False, missing="conservative", nlag=30
    )
    assert fit_gaussian(sample).parameters == approx(
        tlets.fit(gamma / gamma[0], curve="acf").model.parameters, abs=1e-6
    )


@given(
    st.integers(0, 99), st.sampled_from([50, 30_000]), st.sampled_from([0, 0.3]), st.sampled_from([1, 15, 24])
)
def test_quantiles_of_the_tail_are_numpys_even_if_the_thin_sample_misleads(seed, n, gaps, period):
    rng = np.random.default_rng(seed)
    x = (rng.normal(size=n) + 9 * (np.arange(n) % period == 0)).round(seed % 4)
    x[1:][rng.random(n - 1) < gaps] = np.nan
    assert upper_quantiles(x, [0.9, 0.999]) == approx(np.nanquantile(x, [0.9, 0.999]))
