"""The calibrated fit and the fit to rounded values, against known truth."""

import by_hand as hand
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats
from studies import study_of

import tlets


def series(model, n, seed=1):
    return np.log(tlets.to_frechet(model.simulate_preimage(n, seed)))


def fitted(x, **keywords):
    return tlets.fit_model("transformed_linear", x, **keywords)


@pytest.mark.parametrize(
    ("phi", "theta"), [(0.7, -0.3), (0.5, -0.3), (0.93, -0.51), (0, 0.5)]
)
def test_the_default_fit_finds_the_truth_and_its_tpdf(phi, theta):
    found = fitted(series(tlets.ARMA(phi, theta), 100_000))
    assert found.parameters == approx({"phi": phi, "theta": theta}, abs=0.06)
    assert found.tpdf == approx(hand.curve(phi, theta, 30), abs=0.03)


def test_the_papers_fit_is_least_squares_and_takes_the_floor_for_memory():
    x = series(tlets.ARMA(0.7, -0.3), 100_000)
    found = fitted(x, estimator="paper").parameters
    assert found == approx(hand.fitted(hand.tpdf(x)), abs=1e-3)
    assert found["phi"] > 0.8


@pytest.mark.parametrize("order", [(0, 0), (1, 0), (1, 1)])
def test_independent_values_are_reported_as_independent(order):
    found = fitted(np.random.default_rng(1).normal(size=50_000), order=order)
    assert list(found.parameters.values()) == [0] * sum(order)
    assert found.tpdf[1:] == approx(0, abs=0.02)
    simulated = found.simulate(5000, 1)
    assert stats.spearmanr(simulated[:-1], simulated[1:])[0] == approx(0, abs=0.05)


def test_a_clearly_negative_phi_is_found():
    assert fitted(series(tlets.ARMA(-0.6, 0.9), 100_000)).parameters["phi"] == approx(
        -0.6, abs=0.1
    )


def test_gaps_and_ties_are_allowed_for():
    x = series(tlets.ARMA(0.6), 100_000)
    x = np.where(
        np.random.default_rng(0).random(len(x)) < 0.3,
        np.nan,
        np.maximum(x, np.quantile(x, 0.7)),
    )
    assert fitted(x, order=(1, 0)).parameters["phi"] == approx(0.6, abs=0.03)


def test_a_higher_order_is_found():
    found = fitted(series(tlets.ARMA([0.4, 0.3]), 100_000), order=(2, 0))
    assert found.parameters == approx({"phi1": 0.4, "phi2": 0.3}, abs=0.04)


@settings(max_examples=3)
@given(st.floats(0.1, 100), st.floats(-50, 50))
def test_the_fit_does_not_depend_on_the_unit(factor, shift):
    x = series(tlets.ARMA(0.7), 3000)
    assert fitted(factor * x + shift, order=(1, 0)).parameters == approx(
        fitted(x, order=(1, 0)).parameters
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "model", [tlets.ARMA(), tlets.ARMA(ma=0.5), tlets.ARMA(0.7), tlets.ARMA(0.7, -0.3)]
)
def test_the_true_order_is_chosen(model):
    assert tlets.choose_order(series(model, 20_000), max_order=1).order == model.order


@pytest.mark.slow
def test_the_intervals_hold_the_true_parameters_and_exclude_the_papers_fit():
    study = study_of(series(tlets.ARMA(0.7, -0.3), 20_000), resamples=40)
    for name, true, biased in [("phi", 0.7, 0.86), ("theta", -0.3, -0.62)]:
        key = f"transformed_linear.{name}"
        lower, upper = study.uncertainty.limits(key, "calibrated")
        assert lower < true < upper
        assert not lower < biased < upper


@pytest.mark.parametrize(
    ("shape", "scale", "step"), [(0, 1, 1), (0.2, 2, 1), (-0.2, 3, 0.5)]
)
def test_rounded_values_give_the_true_shape_by_scipys_interval_likelihood(
    shape, scale, step
):
    exact = stats.genpareto.rvs(shape, scale=scale, size=400_000, random_state=1)
    x = np.round(exact / step) * step + 0.37
    tail = tlets.fit_gpd(x)
    values, counts = np.unique(
        x[x > tail.threshold] - tail.threshold, return_counts=True
    )

    def cost(point):
        law = stats.genpareto(point[1], scale=point[0])
        return -counts @ np.log(law.sf(values - step / 2) - law.sf(values + step / 2))

    assert values[0] == approx(step / 2)
    assert [tail.scale, tail.shape] == approx(
        optimize.fmin(cost, [tail.scale * 1.1, tail.shape + 0.03], disp=False), abs=1e-3
    )
    others = (
        stats.genpareto.rvs(shape, scale=scale, size=400_000, random_state=seed)
        for seed in range(8)
    )
    assert np.mean(
        [tlets.fit_gpd(np.round(y / step) * step).shape for y in others]
    ) == approx(shape, abs=0.02)


def test_whole_knots_in_tenths_of_a_metre_a_second_count_as_rounded():
    knots = np.random.default_rng(1).exponential(1.5, 400_000).round()
    assert tlets.fit_gpd((knots * 1852 / 3600).round(1)).shape == approx(0, abs=0.04)
