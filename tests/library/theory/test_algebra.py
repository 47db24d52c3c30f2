from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tlets
from tlets import inverse_transform, transform
from tlets import transformed_scale as scale
from tlets import transformed_sum as add

positive = st.floats(1e-6, 50)
scalar = st.floats(-3, 3)


@pytest.mark.parametrize(
    "x", [1e-300, 1e-100, 1e-17, 1e-8, 0.1, 1.0, 30.0, 700.0, 800.0]
)
def test_the_preimage_matches_exact_arithmetic(x):
    with localcontext(prec=400):
        expected = float((Decimal(x).exp() - 1).ln())
    assert inverse_transform(x) == approx(expected, rel=1e-15, abs=0)


@given(st.floats(-300, 300))
def test_the_round_trip_is_accurate_over_600_orders_of_magnitude(exponent):
    x = 10.0**exponent
    assert transform(inverse_transform(x)) == approx(x, rel=2e-13, abs=0)


@given(positive, positive, positive)
def test_addition_is_an_abelian_group(x, y, z):
    assert add(x, y) == add(y, x)
    assert add(add(x, y), z) == approx(add(x, add(y, z)))
    assert add(x, np.log(2)) == approx(x)
    assert add(x, scale(-1, x)) == approx(np.log(2))


@given(scalar, scalar, positive, positive)
def test_scalars_distribute_and_associate(a, b, x, y):
    assert scale(a, add(x, y)) == approx(add(scale(a, x), scale(a, y)))
    assert scale(a + b, x) == approx(add(scale(a, x), scale(b, x)))
    assert scale(a, scale(b, x)) == approx(scale(a * b, x))


def test_a_matrix_product_is_a_sum_of_multiples():
    found = tlets.transformed_matmul([[1, -2], [0.5, 3]], [4.0, 0.2])
    assert found == approx(
        [add(4.0, scale(-2, 0.2)), add(scale(0.5, 4.0), scale(3, 0.2))]
    )


@pytest.mark.parametrize("first_lag", [-4, -1, 0, 2])
def test_a_filter_equals_the_direct_sum_and_is_missing_where_a_term_is(first_lag):
    psi, z = [0.5, -1.0, 2.0], tlets.frechet_noise(12, seed=0)
    z[6] = np.nan
    y = dict(enumerate(np.log(np.expm1(z))))
    sums = [
        sum(w * y.get(t - j, np.nan) for j, w in enumerate(psi, first_lag))
        for t in range(12)
    ]
    assert tlets.transformed_filter(psi, z, first_lag) == approx(
        np.log1p(np.exp(sums)), nan_ok=True
    )


def test_hill_finds_the_tail_index_and_the_power_transform_makes_it_two():
    x = np.random.default_rng(0).pareto(3.5, 200_000) + 1
    alpha = tlets.hill(x)
    assert alpha == approx(3.5, rel=0.05)
    assert tlets.hill(tlets.power_transform(x, alpha)) == approx(2)
    assert tlets.hill(np.exp([0.0, 1, 2, 4]), k=2) == approx(0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: inverse_transform([1, -1]), "x must be positive"),
        (lambda: transform(np.inf), "y holds an infinity"),
        (lambda: add(1, 0), "x2 must be positive"),
        (lambda: add([1, 2], [1, 2, 3]), "x1 and x2"),
        (lambda: scale(np.nan, 1), "a holds NaN"),
        (lambda: tlets.transformed_matmul([[1, 2]], [1.0]), "a needs one column"),
        (lambda: tlets.transformed_filter([1, 1, 1], [1.0, 2.0]), "psi covers"),
        (lambda: tlets.tpdf([]), "x is empty"),
        (lambda: tlets.tpdf([1, -1, 2], 1), "x holds negative"),
        (lambda: tlets.tpdf([1, np.inf, 2], 1), "x holds an infinity"),
        (lambda: tlets.tpdf([1, 2, 3], 3), "max_lag reaches 3"),
        (lambda: tlets.tpdf([1, 2, 3], 1, radial_quantile=97.5), "radial_quantile"),
        (lambda: tlets.chi([1, 2, 3], lags=[5]), "lags reaches 5"),
        (lambda: tlets.to_frechet(["a"]), "x must hold real numbers"),
        (lambda: tlets.hill([1, 2], k=2), "k is 2"),
        (lambda: tlets.power_transform([1], -1), "alpha"),
        (lambda: tlets.ARMA(ar=[np.nan]), "ar holds NaN"),
        (lambda: tlets.ARMA(0.5).simulate(0), "n must be"),
        (lambda: tlets.ARMA(0.5).simulate(5, seed=-1), "seed must be"),
        (lambda: tlets.ARMA(0.5).tpdf(-1), "max_lag must be"),
        (lambda: tlets.fit([0.7, 0.6, 0.5]), "sigma must start with 1"),
        (lambda: tlets.fit([1, 0.6], (1, 1)), "order"),
        (lambda: tlets.ar1_tpdf(1.0, [1]), "phi must lie"),
    ],
)
def test_an_invalid_argument_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
