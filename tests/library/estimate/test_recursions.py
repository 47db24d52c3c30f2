import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import solve_toeplitz, toeplitz
from statsmodels.tsa.stattools import innovations_algo, levinson_durbin

import tlets

SIGMA = tlets.ARMA(0.93, -0.51).tpdf(30)


def test_innovations_match_the_reference_values():
    found = tlets.innovations(SIGMA, order=5)
    assert found.coefficients == approx(
        [0.421103, 0.394553, 0.377511, 0.390495, 0.530226], abs=1e-6
    )
    assert found.errors == approx(
        [1, 0.497590, 0.448190, 0.437353, 0.434648, 0.433952], abs=1e-6
    )


@given(st.floats(0.05, 0.95), st.floats(0, 0.9), st.integers(1, 8))
def test_the_recursions_agree_with_statsmodels_and_scipy(phi, theta, order):
    sigma = tlets.ARMA(phi, theta).tpdf(10)
    error, coefficients, partial, *_ = levinson_durbin(sigma, order, isacov=True)
    ours = tlets.durbin_levinson(sigma, order)
    assert [*ours.coefficients, *ours.partial, ours.errors[-1]] == approx(
        [*coefficients, *partial, error], abs=1e-8
    )
    assert ours.coefficients == approx(
        solve_toeplitz(sigma[:order], sigma[1 : order + 1]), abs=1e-8
    )
    weights, _ = innovations_algo(sigma, order + 1)
    assert tlets.innovations(sigma, order).coefficients == approx(
        weights[order, :order], abs=1e-8
    )


def test_an_ar2_is_recovered_and_its_partial_tpdf_ends_at_lag_two():
    sigma = tlets.ARMA(ar=[0.5, 0.3]).tpdf(10)
    assert tlets.yule_walker(sigma, 2).model.ar == approx((0.5, 0.3))
    assert tlets.partial_tpdf(sigma)[2:] == approx([0.3] + [0] * 8, abs=1e-9)


def test_an_indefinite_tpdf_is_repaired_and_says_so():
    sigma = np.array([1, 0.9, 0.1, 0.9])
    with pytest.warns(tlets.DataWarning) as warned:
        found = tlets.innovations(sigma, 3)
    factor = 0.99 / (1 - np.linalg.eigvalsh(toeplitz(sigma)).min())
    assert found.errors[1] == approx(1 - (0.9 * factor) ** 2)
    assert str(warned[0].message) in found.summary().notes
    with pytest.warns(tlets.DataWarning):
        repaired = tlets.repair([1, 0.9, 0.1]).sigma
    assert np.linalg.eigvalsh(toeplitz(repaired)).min() == approx(0.01)
    assert tlets.repair(SIGMA).sigma.tolist() == SIGMA.tolist()


def test_the_predictor_of_an_ar1_scales_its_last_value_even_across_a_gap():
    sigma, powers = tlets.ARMA(0.8).tpdf(10), 0.8 ** np.arange(1, 5)
    assert tlets.predict([9, 0.2, 3], sigma, 3) == approx(
        tlets.transformed_scale(powers[:3], 3.0)
    )
    assert tlets.predict([9, 3, np.nan], sigma, 3) == approx(
        tlets.transformed_scale(powers[1:], 3.0)
    )


def test_the_predictor_solves_the_normal_equations():
    x = np.array([1.0, 7, 0.5, 4])
    weights = np.linalg.solve(toeplitz(SIGMA[:4]), SIGMA[2:6])
    assert tlets.predict(x, SIGMA, 2, n=4)[1] == approx(
        np.log1p(np.exp(weights @ np.log(np.expm1(x[::-1]))))
    )
