"""The extremal index, and the max-ARMA of the journal version."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import tlets
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.journal import simulate_max_arma


def test_the_extremal_index_matches_exdex_on_the_cheeseboro_gusts(shared):
    gusts = pd.read_csv(
        shared / "data/more_records/cheeseboro_january_gusts.csv",
        index_col=0,
        parse_dates=True,
    )
    found = tlets.extremal_index(gusts["gust_mph"], 45, k=3)
    assert found.estimate == approx(0.2405, abs=5e-5)
    assert found.standard_error == approx(0.02336, abs=5e-6)


def test_the_extremal_index_maximises_the_likelihood_of_gaps_counted_by_hand():
    x = np.array([0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, np.nan, 1, 1, 0, 1, 0, 0, 0, 0, 0])
    # With K = 1 the whole gaps are 0, 4, 0, 1 and the censored ones 2, 0, 0, 4.
    best = optimize.minimize_scalar(
        lambda t: -(2 * np.log(1 - t) + 2 * 3 * np.log(t) - t * 6 / 20 * 11),
        bounds=(0.01, 0.99),
    )
    assert tlets.extremal_index(x, 0.5).estimate == approx(best.x, abs=1e-4)


def test_a_models_extremal_index_is_the_share_of_its_largest_weight():
    assert tlets.ARMA(ar=[0.93], ma=[-0.51]).extremal_index() == approx(
        1 / (1 + 0.42**2 / (1 - 0.93**2))
    )


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("max_arma", {"phi": 0.6, "theta": 1.3}),
        ("linear_real", {"phi": 0.7, "theta": -0.2}),
        ("linear_positive", {"phi": 0.5, "theta": 0.8}),
    ],
)
def test_each_closed_form_is_what_a_long_simulation_shows(family, parameters):
    x = FAMILIES[family].simulate(parameters, 3_000_000, np.random.default_rng(0))
    found = tlets.extremal_index(x, np.quantile(x, 0.999), k=3).estimate
    assert FAMILIES[family].extremal_index(parameters) == approx(found, rel=0.1)


def test_max_arma_has_the_law_of_its_recursion_and_is_recovered():
    phi, theta, n = 0.8, 0.95, 100_000
    z, plain = tlets.frechet_noise(n, seed=1), np.zeros(n)
    for t in range(1, n):
        plain[t] = max(phi * plain[t - 1], z[t], theta * z[t - 1])
    ours = simulate_max_arma({"phi": phi, "theta": theta}, n, np.random.default_rng(2))
    for statistic in (lambda x: x[1:], np.diff):
        assert (
            stats.ks_2samp(
                statistic(ours).round(6), statistic(np.log(plain[1:])).round(6)
            ).statistic
            < 0.015
        )
    assert tlets.fit_model("max_arma", ours).parameters["phi"] == approx(phi, abs=0.05)
