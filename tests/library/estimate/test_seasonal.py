"""Margins that change with the day of the season, and the chance of a bad season."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import tlets

DAYS = 60
MEAN = 10 + 6 * np.sin(np.linspace(0, np.pi, DAYS))


def seasons(count=40, seed=0):
    return np.random.default_rng(seed).gumbel(MEAN, 2, (count, DAYS))


def test_a_gpd_above_a_given_threshold_is_scipys():
    x = stats.genpareto.rvs(0.2, size=3000, random_state=1)
    fit, (shape, _, scale) = (
        tlets.fit_gpd(x, threshold=1.5),
        stats.genpareto.fit(x[x > 1.5], floc=1.5),
    )
    assert (fit.threshold, fit.n_exceedances) == (1.5, np.sum(x > 1.5))
    assert (fit.shape, fit.scale) == approx((shape, scale), abs=1e-3)


@given(st.integers(0, 99), st.sampled_from([3, 14, 100]))
def test_values_come_back_from_their_probabilities(seed, window):
    x = seasons(seed=seed)
    law = tlets.SeasonalMarginal(x, window, 0.95)
    assert law.quantile(law.cdf(x)) == approx(x)


def test_a_days_law_is_that_of_its_neighbours_and_stops_at_the_seasons_ends():
    x = seasons()
    x[3, 5] = np.nan
    law = tlets.SeasonalMarginal(x, window=4)
    p = law.cdf(x)
    assert np.isnan(p).sum() == 1
    for day, pool in [(0, x[:, :5]), (30, x[:, 26:35]), (59, x[:, 55:])]:
        threshold = np.sort(pool.ravel())[int(0.975 * (pool.size + 1)) - 1]
        ranks = np.array([np.sum(pool <= value) for value in x[:, day]])
        tail = 0.975 + 0.025 * stats.genpareto.cdf(
            x[:, day], law.gpd.shape, threshold, law.gpd.scale
        )
        assert p[:, day] == approx(
            np.where(x[:, day] < threshold, ranks / (pool.size + 1), tail)
        )


@pytest.mark.parametrize("level", [0.5, 0.95, 0.975, 0.99, 0.998])
def test_simulated_days_pass_each_true_quantile_as_often_as_they_should(level):
    law = tlets.SeasonalMarginal(seasons(2000), window=1)
    above = law.simulate(tlets.ARMA(ma=[0.8, 0.5]), 5000, seed=1) > stats.gumbel_r.ppf(
        level, MEAN, 2
    )
    for part in np.split(above, 3, axis=1):  # early, high and late in the season
        assert part.mean() == approx(1 - level, rel=0.04 + 0.01 / np.sqrt(1 - level))


def test_independent_days_give_the_binomial_chance_and_dependent_ones_a_larger():
    law = tlets.SeasonalMarginal(
        np.random.default_rng(0).exponential(size=(3000, DAYS)), window=DAYS
    )
    alone, together = (
        law.simulate(model, 20_000, seed=1) for model in (tlets.ARMA(), tlets.ARMA(0.8))
    )
    assert tlets.season_chance(alone, np.log(20), 6) == approx(
        stats.binom.sf(5, DAYS, 0.05), rel=0.08
    )
    assert tlets.season_chance(together, np.log(20), 10) > 20 * stats.binom.sf(
        9, DAYS, 0.05
    )


def test_no_pair_of_the_tpdf_joins_two_seasons():
    x = np.random.default_rng(0).normal(size=(4000, 2))
    x[1:, 0] = x[:-1, 1]  # each season opens as the last one closed
    assert tlets.SeasonalMarginal(x).tpdf(x, 1)[1] < 0.15


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tlets.SeasonalMarginal(np.arange(500.0)), "a row for each season"),
        (
            lambda: tlets.SeasonalMarginal(seasons()).cdf(np.ones((2, 5))),
            "each of 60 days",
        ),
        (lambda: tlets.SeasonalMarginal(seasons(3)), "the tail fit needs 30"),
        (lambda: tlets.fit_gpd(np.arange(99), threshold=np.nan), "threshold must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(tlets.InputError, match=message):
        call()
