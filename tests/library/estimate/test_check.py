"""The check of a fit: its numbers by hand, and its rates of rejection."""

import by_hand as hand
import numpy as np
import pytest
from helpers import scores
from pytest import approx
from scipy.stats import rankdata
from studies import study_of

import tlets
from tlets.estimate.check import LEVELS, Check


def check(series, family="transformed_linear", **settings):
    return tlets.fit_model(family, series, **settings).check()


def counted_chi(x, lag, level):
    threshold = np.nanquantile(x, level)
    later = x[lag:][x[:-lag] > threshold]
    return np.mean(hand.present(later) > threshold)


def counted_fall(x):
    return np.mean([counted_chi(x, h, 0.9) - counted_chi(x, h, 0.99) for h in (1, 2)])


def test_a_users_family_is_checked_with_the_records_gaps_and_ties():
    x = scores(4000, 0.7, seed=1).round(1)
    x[1:-1][np.random.default_rng(1).random(3998) < 0.2] = np.nan
    there = ~np.isnan(x)
    falls = [counted_fall(x)]

    def simulate(parameters, n, rng):
        drawn = scores(n, 0.6, rng)
        series = np.full(n, np.nan)
        ranks = rankdata(drawn[there], "ordinal").astype(int)
        series[there] = np.sort(x[there])[ranks - 1]
        falls.append(counted_fall(series))
        return drawn

    found = check(x, tlets.Family("mine", lambda sample: {}, simulate))
    distances = abs(np.array(falls) - np.mean(falls))
    assert len(falls) == 100
    assert found.p_value == np.mean(distances >= distances[0])
    assert found.fall == approx(falls[0])
    assert found.model_fall == approx(np.mean(falls[1:]))
    assert found.margin == approx(np.quantile(distances[1:], 0.95))
    assert (found.n, found.levels[-1]) == (there.sum(), 0.995)
    for row in found.table.data:
        assert row["observed"] == approx(counted_chi(x, row["lag"], row["level"]))


def test_the_band_of_independent_values_is_about_the_share_above_the_level():
    noise = tlets.Family("noise", lambda _: {}, lambda _, n, rng: rng.random(n))
    found = check(scores(10_000, 0, seed=1), noise)
    row = found.table.data[0]
    half_width = 1.96 * 0.9 * np.sqrt(0.1 / 1000)  # of a hypergeometric share
    assert (row["lag"], row["level"], row["inside"]) == (1, 0.9, True)
    assert [row["lower"], row["model"], row["upper"]] == approx(
        [0.1 - half_width, 0.1, 0.1 + half_width], abs=0.005
    )


def test_a_study_and_a_fitted_model_have_the_same_check_which_follows_the_seed():
    x = scores(3000, 0.7, seed=1)
    of_study = study_of(x, seed=4).check("gaussian").simulated
    np.testing.assert_array_equal(of_study, check(x, "gaussian", seed=4).simulated)
    assert not np.array_equal(of_study, check(x, "gaussian", seed=5).simulated)


def made_up(observed):
    """A check whose model has a χ from 0.45 to 0.55 at every level."""
    simulated = np.linspace(0.45, 0.55, 99)[:, None, None] * np.ones((2, len(LEVELS)))
    return Check("gaussian", 1000, (1, 2), LEVELS, np.array([observed] * 2), simulated)


@pytest.mark.parametrize(
    ("observed", "trusted"),
    [
        ([0.5, 0.5, 0.5, 0.4, 0.5, 0.3], (0.9, 0.93, 0.95)),
        ([0.6, 0.6, 0.5, 0.5, 0.4, 0.3], (0.95, 0.965)),
        ([0.4, 0.5, 0.5, 0.5, 0.6, 0.7], (0.93, 0.95, 0.965)),
        ([0.6, 0.6, 0.4, 0.5, 0.5, 0.5], ()),
        ([0.54, 0.5, 0.5, 0.5, 0.5, 0.46], LEVELS[:-1]),
    ],
)
def test_trust_ends_where_the_model_first_errs_as_it_is_rejected_for(observed, trusted):
    found = made_up(observed)
    assert found.p_value == 0.01
    assert found.trusted_levels == trusted


@pytest.mark.parametrize(("height", "error"), [(0.2, 0.3), (0.54, 0), (0.6, -0.1)])
def test_the_right_fall_at_the_wrong_height_is_noticed(height, error):
    found = made_up([height] * len(LEVELS))
    assert (found.p_value, found.height_error) == approx((1, error))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "count", "most"), [(10_000, 4, 2), (100_000, 1, 1)], ids=["short", "long"]
)
def test_true_models_are_seldom_rejected(n, count, most):
    rejected = 0
    for model in (tlets.ARMA(), tlets.ARMA(0.7, -0.3), tlets.ARMA(0.93, -0.51)):
        for seed in range(count):
            rejected += check(model.simulate_preimage(n, seed + 100)).rejected
    assert rejected <= most


@pytest.mark.slow
@pytest.mark.parametrize(("phi", "count", "least"), [(0.7, 1, 1), (0.95, 3, 2)])
def test_long_gaussian_series_are_rejected_for_fading(phi, count, least):
    checks = [check(scores(100_000, phi, seed)) for seed in range(count)]
    assert sum(one.rejected and one.falls_faster for one in checks) >= least
