import numpy as np
import pytest
from pytest import approx

import tlets
from tlets import ARMA


@pytest.mark.parametrize(
    "model",
    [
        ARMA(ma=[0.6]),
        ARMA([-0.6], [-0.4]),
        ARMA([0.93], [-0.51]),
        ARMA([0.5, 0.3]),
        ARMA([1.2, -0.3], [-0.4]),
    ],
)
def test_least_squares_recovers_a_model_from_its_tpdf(model):
    result = tlets.fit(model.tpdf(30), model.order)
    assert result.model.parameters == approx(model.parameters, abs=1e-4)
    assert not result.on_bound


@pytest.mark.parametrize("seed", range(4))
def test_no_point_of_a_fine_grid_beats_the_fit(seed):
    rng = np.random.default_rng(seed)
    sigma = ARMA(*rng.uniform(-0.9, 0.9, 2)).tpdf(30) + np.append(
        0, rng.uniform(0, 0.15, 30)
    )
    axis = np.linspace(-0.995, 0.995, 200)
    grid = tlets.arma11_tpdf(axis[:, None, None], axis[:, None], np.arange(31))
    assert tlets.fit(sigma).ss <= ((grid - sigma) ** 2).sum(axis=2).min() + 1e-9


@pytest.mark.parametrize(
    "order", [(0, 1), (0, 3), pytest.param((2, 1), marks=pytest.mark.slow)]
)
def test_a_fit_on_its_bound_says_so_and_is_causal_and_invertible(order):
    result = tlets.fit(np.ones(11), order)
    assert result.model.is_causal
    assert result.model.is_invertible
    marked = [name for name, _, mark in result.summary().rows if mark]
    assert marked == list(result.on_bound) != []
    roots = [np.roots(result.model.ar_polynomial), np.roots(result.model.ma_polynomial)]
    assert abs(np.concatenate(roots)).max() == approx(0.9999, abs=1e-4)
