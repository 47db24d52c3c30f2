import numpy as np
import pytest
from helpers import wind
from pytest import approx
from scipy import stats
from scipy.signal import lfilter

import tlets
from tlets.estimate.catalogue import FAMILIES


def classical(noise, phi=0.8, theta=-0.4):
    return lfilter([1, theta], [1, -phi], noise)


@pytest.mark.parametrize("method", ["acf", "mle"])
def test_gaussian_recovers_its_parameters_across_gaps(method):
    rng = np.random.default_rng(0)
    x = np.exp(classical(rng.normal(size=12_000)) / 3)
    x[rng.random(len(x)) < 0.25] = np.nan
    found = tlets.fit_model("gaussian", x, gaussian_fit=method).parameters
    assert found == approx({"phi": 0.8, "theta": -0.4}, abs=0.05)


@pytest.mark.parametrize(("method", "tolerance"), [("plain", 0.1), ("shrunk", 0.07)])
def test_linear_real_recovers_its_parameters(method, tolerance):
    rng = np.random.default_rng(0)
    x = classical(
        stats.invweibull.rvs(2, size=100_000, random_state=rng)
        * rng.choice([-1, 1], 100_000)
    )
    found = tlets.fit_model("linear_real", x, linear_real_fit=method).parameters
    assert found == approx({"phi": 0.8, "theta": -0.4}, abs=tolerance)


def test_transformed_linear_allows_the_negative_theta_that_linear_positive_cannot():
    x = tlets.ARMA([0.93], [-0.51]).simulate(103_630, seed=1)
    assert tlets.fit_model("transformed_linear", x).parameters == approx(
        {"phi": 0.93, "theta": -0.51}, abs=0.07
    )
    positive = tlets.fit_model("linear_positive", x)
    assert positive.parameters["theta"] == 0
    assert positive.estimate.on_bound == ("theta",)


@pytest.mark.parametrize("family", FAMILIES)
def test_simulations_are_seeded_and_have_the_observed_marginal(family):
    series = wind()
    fitted = tlets.fit_model(family, series)
    simulated = fitted.simulate(20_000, seed=3)
    assert (simulated == fitted.simulate(20_000, seed=3)).all()
    assert (simulated != fitted.simulate(20_000, seed=4)).any()
    levels = [0.1, 0.5, 0.95, 0.99]
    assert np.quantile(simulated, levels) == approx(
        np.quantile(series, levels), rel=0.02
    )
    assert tlets.chi(simulated)[0, 0] > 0.25
    assert fitted.simulate(5, seed=3).shape == (5,)


def test_an_unknown_family_lists_the_known():
    with pytest.raises(tlets.InputError, match="'garch'.*transformed_linear"):
        tlets.fit_model("garch", wind())


def test_a_daily_series_gets_the_daily_lags_as_in_an_analysis():
    daily = wind(4000, freq="D")
    fitted = [
        tlets.fit_model("transformed_linear", daily.to_numpy(), max_lag=lag).parameters
        for lag in (14, 30)
    ]
    assert (
        tlets.fit_model("transformed_linear", daily).parameters
        == fitted[0]
        != fitted[1]
    )
