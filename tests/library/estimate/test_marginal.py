import numpy as np
import pytest
from helpers import wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from statsmodels.tools.numdiff import approx_hess

import tlets
from tlets._support.ranks import upper_quantiles


@pytest.mark.parametrize("shape", [-0.4, -0.1, 0.0, 0.3, 1.5])
def test_gpd_matches_scipy_and_a_numerical_hessian(shape):
    x = stats.genpareto.rvs(shape, scale=2, size=8000, random_state=1)
    gpd = tlets.fit_gpd(x, 0.9)
    excess = x[x > np.quantile(x, 0.9)] - np.quantile(x, 0.9)
    expected_shape, _, expected_scale = stats.genpareto.fit(excess, floc=0)
    assert (gpd.scale, gpd.shape) == approx(
        (expected_scale, expected_shape), rel=1e-3, abs=2e-4
    )
    information = approx_hess(
        np.array([gpd.scale, gpd.shape]),
        lambda p: -stats.genpareto.logpdf(excess, p[1], scale=p[0]).sum(),
    )
    assert [gpd.scale_se, gpd.shape_se] == approx(
        np.sqrt(np.diag(np.linalg.inv(information))), rel=0.01
    )
    assert gpd.survival(excess + gpd.threshold) == approx(
        stats.genpareto.sf(excess, gpd.shape, scale=gpd.scale)
    )


def test_too_few_exceedances_says_how_many_are_found_and_needed():
    with pytest.raises(tlets.InputError, match="only 7 values.*needs 30"):
        tlets.fit_gpd(np.arange(280.0))


@pytest.mark.parametrize("tail", [np.full(50, 9.0), 9 - np.linspace(0, 1, 50) ** 3])
def test_a_shape_at_or_below_minus_one_is_an_error(tail):
    with pytest.raises(tlets.InputError, match="at or below -1"):
        tlets.fit_gpd(np.concatenate([np.linspace(7, 8, 1950), tail]))


def test_cdf_counts_below_the_threshold_and_never_steps_down_at_ties():
    x = wind().round(1).to_numpy()
    marginal = tlets.fit_marginal(x)
    u = marginal.gpd.threshold
    assert (x == np.quantile(x, 0.975)).sum() > 1
    assert marginal.cdf([3.0, u]) == approx(
        [(x <= 3).sum() / 9001, (x <= u).sum() / 9001]
    )
    p = marginal.cdf(np.linspace(-5, 500, 50_001))
    assert (np.diff(p) >= 0).all()
    assert 0 < p[0] < p[-1] < 1


def test_quantile_inverts_cdf():
    x = wind().to_numpy()
    marginal = tlets.fit_marginal(x)
    assert marginal.quantile(marginal.cdf(x)) == approx(x)
    body = len(x) - marginal.gpd.n_exceedances
    assert (marginal.order_statistics(len(x))[:body] == np.sort(x)[:body]).all()


@given(st.lists(st.integers(-5, 5), min_size=1))
def test_to_frechet_follows_the_ranks(values):
    expected = stats.invweibull.ppf(
        stats.rankdata(values, "max") / (len(values) + 1), 2
    )
    found = tlets.to_frechet([np.nan, *values])
    assert np.isnan(found[0])
    assert found[1:] == approx(expected)


@given(
    st.lists(st.floats(-1e6, 1e6), min_size=1), st.lists(st.floats(0, 1), min_size=1)
)
def test_upper_quantiles_are_numpys(values, levels):
    assert upper_quantiles(np.array(values), levels) == approx(
        np.quantile(values, levels), abs=1e-8
    )


def test_mean_residual_life_is_the_mean_excess():
    mean, error = tlets.mean_residual_life([1, 2, 4, 8], [2, 7])
    assert (mean[0], error[0]) == approx((4, 2))
    assert np.isnan(mean[1])
