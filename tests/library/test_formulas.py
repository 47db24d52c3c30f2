"""Each formula against plain NumPy or SciPy, and that it is behind the tables."""

import sys
from functools import cache, partial
from pkgutil import resolve_name

import numpy as np
import pytest
from helpers import AUTUMN, wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from statsmodels.tsa.stattools import acovf
from studies import study_of, table

import tlets
from tlets._support.ranks import by_rank, upper_quantiles
from tlets.estimate.families import fit_gaussian
from tlets.estimate.marginal import gpd_cost
from tlets.estimate.runs_and_sums import window_sums

SPEEDS = wind(2 * 8760)


def rough(seed, n=3000):
    """Positive values with ties and gaps."""
    rng = np.random.default_rng(seed)
    x = tlets.ARMA(0.7).simulate(n, rng).round(seed % 4 + 1)
    return np.where(rng.random(n) < 0.1 * (seed % 3), np.nan, x)


def plain_tpdf(x, h, quantile):
    r = np.sqrt(x[:-h] ** 2 + x[h:] ** 2)
    return 2 * np.mean(
        (x[:-h] * x[h:] / r**2)[r > np.nanquantile(r, quantile, method="lower")]
    )


@given(st.integers(0, 999), st.sampled_from([0.5, 0.9, 0.975]))
def test_the_tpdf_at_every_lag_is_the_plain_estimator(seed, quantile):
    x = rough(seed)
    found = tlets.tpdf(x, 5, radial_quantile=quantile, bias_correction=False)
    assert found[1:] == approx([plain_tpdf(x, h, quantile) for h in range(1, 6)])


@pytest.mark.parametrize("shape", [-0.3, 0.2])
def test_the_gpd_cost_is_scipys_and_the_fit_is_its_minimum(shape):
    x = stats.genpareto.rvs(shape, size=4000, random_state=1)
    fit = tlets.fit_gpd(x, 0.8)
    excess = x[x > fit.threshold] - fit.threshold

    def cost(scale, shape):
        return gpd_cost(excess, np.ones(len(excess)), scale, shape)

    least = cost(fit.scale, fit.shape)
    assert least == approx(
        -stats.genpareto.logpdf(excess, fit.shape, scale=fit.scale).sum()
    )
    for a, b in [(0.002, 0), (-0.002, 0), (0, 0.002), (0, -0.002)]:
        assert cost(fit.scale + a, fit.shape + b) > least


@given(st.integers(0, 999), st.integers(1, 30))
def test_ranks_and_sums_are_numpys(seed, width):
    x = rough(seed)
    there = x[~np.isnan(x)]
    values = np.arange(len(there)) / 2
    assert (
        by_rank(there, values) == values[there.argsort(kind="stable").argsort()]
    ).all()
    assert np.allclose(
        window_sums(x, width), np.convolve(x, np.ones(width), "valid"), equal_nan=True
    )


def test_the_gaussian_fit_has_statsmodels_autocorrelations_across_gaps():
    steps = np.where(
        np.random.default_rng(0).random(9000) < 0.2, np.nan, wind().to_numpy()
    )
    sample = tlets.Sample(steps, tlets.Settings(gaussian_fit="acf"))
    gamma = acovf(
        stats.norm.ppf(sample.probabilities),
        adjusted=True,
        fft=False,
        missing="conservative",
        nlag=30,
    )
    assert fit_gaussian(sample).parameters == approx(
        tlets.fit(gamma / gamma[0], curve="acf").model.parameters, abs=1e-6
    )


@given(
    st.integers(0, 99),
    st.sampled_from([50, 30_000]),
    st.sampled_from([0, 0.3]),
    st.sampled_from([1, 15, 24]),
)
def test_quantiles_of_the_tail_are_numpys(seed, n, gaps, period):
    rng = np.random.default_rng(seed)
    x = (rng.normal(size=n) + 9 * (np.arange(n) % period == 0)).round(seed % 4)
    x[1:][rng.random(n - 1) < gaps] = np.nan
    assert upper_quantiles(x, [0.9, 0.999]) == approx(np.nanquantile(x, [0.9, 0.999]))


def printed(number):
    study = study_of(SPEEDS, AUTUMN, replicates=1, estimator="paper")
    study.curve_fits = {name: study.curve(name) for name in ("ma1", "ar1", "arma11")}
    return table(study, f"table{number}").as_markdown()


unedited = cache(printed)


def edit(monkeypatch, name, change):
    """Replace a function by `change` of it, wherever the library has imported it."""
    function = resolve_name(name)
    changed = partial(change, function)
    for key, module in list(sys.modules.items()):
        if key.startswith("tlets.") and vars(module).get(function.__name__) is function:
            monkeypatch.setattr(module, function.__name__, changed)


def halved(function, *arguments, **keywords):
    return function(*arguments, **keywords) / 2


def squared(function, *arguments, **keywords):
    return function(*arguments, **keywords) ** 2


def weighted(function, curves, target):
    weights = np.arange(len(target), 0, -1) ** 2.0
    return function(weights * curves, weights * target)


@pytest.mark.parametrize(
    ("name", "change", "number"),
    [
        ("estimate.anomalies:mean_cycle", halved, 3),
        (
            "estimate.marginal:gpd_cost",
            lambda f, x, n, scale, shape, step: f(x, n, scale, shape) + 99 * shape**2,
            1,
        ),
        (
            "estimate.marginal:gpd_log_survival",
            lambda f, x, scale, shape: f(x**1.2, scale, shape),
            3,
        ),
        ("estimate.marginal:gpd_excess", halved, 3),
        ("estimate.marginal:frechet_quantile", squared, 1),
        ("estimate.tpdf:tpdf_at_lag", halved, 1),
        ("estimate.least_squares:residuals", weighted, 2),
        ("theory.closed_forms:ma1_tpdf", squared, 1),
        ("theory.closed_forms:ar1_tpdf", squared, 1),
        ("theory.closed_forms:arma11_tpdf", squared, 2),
        ("theory.closed_forms:arma11_acf", squared, 2),
        ("theory.algebra:frechet_noise", squared, 2),
        ("theory.algebra:unchecked_preimage", squared, 2),
        ("theory.polynomials:divide", lambda f, ma, ar, y: f([1], ar, y), 2),
        ("estimate.runs_and_sums:run_lengths", squared, 2),
        ("estimate.runs_and_sums:window_sums", halved, 3),
    ],
)
def test_an_edit_to_a_formula_changes_the_tables(monkeypatch, name, change, number):
    before = unedited(number)
    edit(monkeypatch, f"tlets.{name}", change)
    assert printed(number) != before


@pytest.mark.parametrize("order", [(1, 0), (1, 1), (2, 1)])
def test_the_fit_is_the_minimum_of_a_weighted_sum_of_squares(monkeypatch, order):
    target = 0.6 * 0.5 ** np.arange(31) + 0.4 * 0.97 ** np.arange(31)
    edit(monkeypatch, "tlets.estimate.least_squares:residuals", weighted)
    found = tlets.fit(target, order)
    for name in found.model.parameters:
        for step in (-1e-3, 1e-3):
            moved = found.model.parameters | {name: found.model.parameters[name] + step}
            curve = tlets.ARMA.from_parameters(moved).tpdf(30)
            assert np.sum(weighted(np.subtract, curve, target) ** 2) > found.ss
