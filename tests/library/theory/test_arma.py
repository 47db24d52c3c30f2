import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from scipy.linalg import toeplitz
from statsmodels.tsa.arima_process import ArmaProcess, arma2ar, arma2ma

import tlets
from tlets import ARMA

coefficient = st.integers(-95, 95).map(lambda k: k / 100)


@st.composite
def polynomials(draw, moduli):
    """Coefficients after the 1, from up to one real and two complex inverse roots."""
    roots = [draw(moduli) * draw(st.sampled_from([-1, 1]))] * draw(st.integers(0, 1))
    if draw(st.booleans()):
        root = draw(moduli) * np.exp(1j * draw(st.floats(0.2, 2.9)))
        roots += [root, root.conjugate()]
    return np.atleast_1d(np.poly(roots)).real[1:]


def models(moduli):
    return st.builds(
        lambda ar, ma: ARMA(-ar, ma), polynomials(moduli), polynomials(moduli)
    )


causal = models(st.floats(0.1, 0.9))
stationary = models(st.floats(0.1, 0.9) | st.floats(1.15, 3))


@given(causal)
def test_weights_and_gamma_match_statsmodels(model):
    ar, ma = model.ar_polynomial, model.ma_polynomial
    assert model.psi(40) == approx(arma2ma(ar, ma, 41), abs=1e-10)
    assert model.pi(40) == approx(arma2ar(ar, ma, 41), abs=1e-10)
    assert model.gamma(10) == approx(ArmaProcess(ar, ma).acovf(11), rel=1e-7, abs=1e-9)
    assert np.convolve(model.psi(40), model.pi(40))[:41] == approx(
        np.eye(41)[0], abs=1e-9
    )


@given(stationary)
def test_causality_and_invertibility_match_statsmodels(model):
    process = ArmaProcess(model.ar_polynomial, model.ma_polynomial)
    assert (model.is_causal, model.is_invertible) == (
        process.isstationary,
        process.isinvertible,
    )


@given(stationary)
def test_two_sided_weights_solve_the_arma_equation(model):
    lags, psi = model.two_sided_psi()
    expected = np.zeros(len(psi))
    expected[-lags[0] : -lags[0] + len(model.ma) + 1] = model.ma_polynomial
    assert np.convolve(psi, model.ar_polynomial)[: len(psi)] == approx(
        expected, abs=1e-8
    )


@given(stationary)
def test_a_simulation_solves_the_arma_equation_for_its_noise(model):
    z = tlets.frechet_noise(60, seed=0)
    x = model.apply(z)
    assume(x.min() > 1e-300)  # below that, the transform has underflowed
    y = tlets.inverse_transform(x)
    noise = tlets.inverse_transform(z)
    left, right = (
        np.convolve(*pair)[4:60]
        for pair in ((y, model.ar_polynomial), (noise, model.ma_polynomial))
    )
    assert left == approx(right, abs=1e-6)


@given(stationary)
def test_the_causal_equivalent_keeps_gamma_up_to_scale(model):
    equivalent = model.causal_equivalent()
    assert equivalent.is_causal
    assert equivalent.is_invertible
    before, after = model.gamma(8), equivalent.gamma(8)
    assert after / after[0] == approx(before / before[0], abs=1e-8)


@given(causal)
def test_an_invertible_model_gives_back_its_noise(model):
    z = tlets.frechet_noise(700, seed=0).clip(max=5)
    assert model.recover_noise(model.apply(z)[100:])[-50:] == approx(z[-50:])


@given(coefficient, coefficient)
def test_closed_forms_equal_the_weight_sums(phi, theta):
    lags = np.arange(13)
    assert tlets.arma11_tpdf(phi, theta, lags) == approx(
        ARMA(phi, theta).tpdf(12), abs=1e-12
    )
    assert tlets.ar1_tpdf(phi, lags) == approx(ARMA(ar=phi).tpdf(12), abs=1e-12)
    assert tlets.ma1_tpdf(theta, lags) == approx(ARMA(ma=theta).tpdf(12), abs=1e-12)


@pytest.mark.parametrize(
    ("phi", "theta", "expected"),
    [
        (0.93, -0.51, [0.708809, 0.659192, 0.613049, 0.570135]),
        (-0.5, 0.8, [0.273723, 0.021898, 0.068431, 0.005474]),
        (-0.6, 0.2, [0, 0.247448, 0, 0.089081]),
        (-0.6, -0.4, [0, 0.529779, 0, 0.190720]),
        (0.5, -0.7, [0, 0, 0, 0]),
    ],
)
def test_tpdf_matches_independent_values(phi, theta, expected):
    assert ARMA([phi], [theta]).tpdf(4) == approx([1, *expected], abs=1e-6)


@given(stationary, st.integers(2, 5))
def test_the_angular_measure_gives_the_tpdf_and_has_consistent_marginals(model, length):
    assume(model.tail_ratio() > 1e-6)
    measure, raw = (
        model.angular_measure(length),
        model.tpdf(length - 1, normalise=False),
    )
    assert np.linalg.norm(measure.points, axis=1) == approx(1)
    assert measure.total_mass == approx(length * model.tail_ratio())
    assert measure.factor().min() >= 0
    assert measure.factor() @ measure.factor().T == approx(toeplitz(raw), abs=1e-9)
    assert measure.marginal([0, length - 1]).tpdf() == approx(raw[[0, -1]], abs=1e-9)


def test_results_stay_accurate_near_the_unit_circle():
    model, lags = ARMA([0.999]), np.arange(3001)
    assert model.tail_ratio() == approx(1 / (1 - 0.999**2), rel=1e-11)
    assert model.tpdf(3000) == approx(0.999**lags, rel=1e-11)
    assert model.chi(5) == approx(0.999 ** (2 * lags[:6]), rel=1e-11)
    assert tlets.fit(model.tpdf(30), (1, 0)).model.ar == approx((0.999,), abs=1e-7)


@pytest.mark.parametrize("phi", [0.999, 1 / 0.999])
def test_a_simulation_is_stationary_at_both_ends(phi):
    ends = np.array([ARMA([phi]).simulate_preimage(3, seed) for seed in range(60)])
    mean = stats.invweibull(2).expect(lambda z: z + np.log(-np.expm1(-z)), lb=0.05) / (
        1 - phi
    )
    assert np.median(ends, axis=0) == approx([mean] * 3, rel=0.05)


@pytest.mark.parametrize(
    "ar", [[1], [-1], [0, -1], [2, -1], [3, -3, 1], [0.3, 0.7], [2 * np.cos(1), -1]]
)
def test_an_ar_root_on_the_unit_circle_is_an_error(ar):
    model = ARMA(ar)
    assert not model.is_stationary
    assert not model.is_causal
    for call in (model.tpdf, model.psi, model.simulate):
        with pytest.raises(tlets.InputError, match="unit circle"):
            call(5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ARMA(ma=[1]).pi(3), "unit circle"),
        (lambda: ARMA(ma=[2]).recover_noise([1.0]), "not invertible"),
        (lambda: ARMA([2]).psi(3), "not causal"),
        (lambda: ARMA([2]).tpdf(3), "tail ratio is 0"),
    ],
)
def test_what_does_not_exist_is_an_error(call, message):
    with pytest.raises(tlets.InputError, match=message):
        call()


def test_common_factors_are_found():
    assert ARMA([0.5], [-0.5]).has_common_factors
    assert ARMA([1.4, -0.49], [-0.4, -0.21]).has_common_factors
    assert not ARMA([0.5], [-0.499]).has_common_factors
    assert not ARMA([0.5, 0], [0.2, 0]).has_common_factors
