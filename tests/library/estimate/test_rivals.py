"""The fits of the paper's rivals, and how the tables report them."""

import re

import numpy as np
import pytest
import yaml
from helpers import ROOT, wind
from pytest import approx
from scipy import linalg, optimize, signal, stats
from statsmodels.tsa.arima_process import arma_acovf
from studies import study_of

import tlets
from tlets import tables
from tlets.claims.tables import comparison
from tlets.estimate.families import OPEN_FITS, family_from_file, fit_family
from tlets.estimate.gaussian import fit_likelihood
from tlets.estimate.simulate import simulate

pytestmark = pytest.mark.filterwarnings("error")


def with_gaps(ar, ma, n, seed=0):
    rng = np.random.default_rng(seed)
    noise = rng.normal(size=n + 500)
    x = signal.lfilter([1, *ma], [1, *np.negative(ar)], noise)[500:]
    x[rng.random(n) < 0.25] = np.nan
    x[50:80] = np.nan
    return x


def dense_deviance(x, ar, ma):
    """From the whole covariance matrix of the values that are present."""
    times = np.flatnonzero(~np.isnan(x))
    gamma = arma_acovf(np.append(1, np.negative(ar)), np.append(1, ma), len(x))
    root = linalg.cholesky(gamma[abs(times[:, None] - times)], lower=True)
    white = linalg.solve_triangular(root, x[times] - np.nanmean(x), lower=True)
    return len(times) * np.log(white @ white) + 2 * np.log(np.diag(root)).sum()


@pytest.mark.parametrize(
    ("ar", "ma"),
    [
        ([0.9], [-0.4]),
        ([-0.6], [0.2]),
        ([0.95], [0.6]),
        ([0.7], []),
        ([], [0.5]),
        ([1.2, -0.5], [0.4]),
        ([], [0.5, 0.3]),
    ],
)
def test_the_likelihood_fit_maximises_the_joint_density_across_gaps(ar, ma):
    x, p = with_gaps(ar, ma, 400), len(ar)
    best = optimize.minimize(
        lambda point: dense_deviance(x, point[:p], point[p:]),
        ar + ma,
        method="Nelder-Mead",
    )
    model, on_bound = fit_likelihood(x, (p, len(ma)), 30)
    assert model.ar + model.ma == approx(best.x, abs=1e-3)
    assert on_bound == ()


@pytest.mark.parametrize("seed", range(12))
def test_the_likelihood_fit_finds_the_best_of_several_maxima(seed):
    x = with_gaps([0.95], [-0.9], 200, seed)
    axis = np.sin(np.linspace(-1.5, 1.5, 15))
    least = min(dense_deviance(x, [phi], [theta]) for phi in axis for theta in axis)
    model, _ = fit_likelihood(x, (1, 1), 30)
    assert dense_deviance(x, model.ar, model.ma) <= least


def test_the_likelihood_fit_reports_a_bound():
    differenced = np.diff(np.random.default_rng(1).normal(size=300))
    differenced[-1] -= differenced.sum()
    model, on_bound = fit_likelihood(differenced, (0, 1), 30)
    assert (model.ma, on_bound) == ((-0.9999,), ("theta",))


@pytest.mark.parametrize(
    ("rival", "default", "other"),
    [("gaussian", "mle", "acf"), ("linear_real", "plain", "shrunk")],
)
def test_the_family_of_each_fit_ignores_the_setting(rival, default, other):
    x, setting = with_gaps([0.9], [-0.4], 4000), f"{rival}_fit"
    expected = {
        f"{rival}_{default}": tlets.fit_model(rival, x).parameters,
        f"{rival}_{other}": tlets.fit_model(rival, x, **{setting: other}).parameters,
    }
    first, second = expected.values()
    assert first != approx(second, abs=1e-3)
    for chosen in (default, other):
        sample = tlets.Sample(x, tlets.Settings(**{setting: chosen}))
        for name, family in OPEN_FITS[rival].items():
            assert family.estimate(sample).parameters == expected[name]


def test_the_linear_rival_on_the_real_line_is_not_biased_toward_independence():
    rng, n = np.random.default_rng(0), 100_000
    noise = stats.invweibull.rvs(2, size=n, random_state=rng) * rng.choice([-1, 1], n)
    x = signal.lfilter([1], [1, -0.5], noise)
    found = tlets.fit_model("linear_real", x, order=(1, 0)).parameters
    assert found == approx({"phi": 0.5}, abs=0.04)


@pytest.fixture(scope="module")
def result():
    return study_of(wind(2 * 8760), "09-22:12-22", replicates=5)


@pytest.mark.parametrize("make", [tables.table2, tables.table3])
def test_a_table_marks_a_fit_on_a_bound_and_names_the_gaussian_fit(result, make):
    fits = {
        "gaussian": tlets.Estimate("gaussian", {"theta": 0.9999}, "eye", ("theta",)),
        "linear_real": tlets.Estimate("linear_real", {"phi": 0.5}, "ear"),
    }
    simulated = {name: result.simulation(name) for name in fits}
    table = make(result.record, result.observed, simulated, fits, "paper")
    assert table.header[3:] == ["Gaussian*", "Linear on ℝ"]
    assert "Gaussian (θ = 0.9999)" in table.note
    assert "Linear" not in table.note
    assert re.findall(r"\b(?:eye|ear)\b", table.caption) == ["eye", "ear"]
    marks = {(row["series"], row.get("on_bound", "")) for row in table.data}
    assert marks == {("observed", ""), ("gaussian", "theta"), ("linear_real", "")}


@pytest.mark.parametrize("rival", OPEN_FITS)
def test_the_comparison_shows_both_fits_and_counts_each_apart(result, rival):
    published = yaml.safe_load((ROOT / "config/published.yaml").read_text())
    record, gpd, settings = result.record, result.gpd, result.settings
    fits = {name: result.fit(name) for name in published["sum3"] if name != "observed"}
    simulated = {name: result.simulation(name) for name in fits}
    levels = settings.levels
    for name, family in OPEN_FITS[rival].items():
        fits[name] = fit_family(record, gpd, result.tpdf, family, settings)
        simulated[name] = simulate(record, gpd, family, fits[name], levels, 5, 1)
    first, second = OPEN_FITS[rival]
    published["sum3"][rival] = simulated[first].statistics["sum3"].mean
    fits[second] = tlets.Estimate(second, {"phi": 0}, "eye", ("phi",))
    estimates = record, gpd, result.tpdf, result.diagnostics, result.curve_fits
    table = comparison(published, *estimates, result.observed, fits, simulated)

    def count(rows):
        verdicts = [row["verdict"] for row in rows]
        return f"{verdicts.count('agrees')} of {len(verdicts)} agree"

    assert rival not in {row["model"] for row in table.data}
    others = [row for row in table.data if row["model"] not in (first, second)]
    assert f". {count(others)}" in table.caption
    for name in (first, second):
        own = [row for row in table.data if row["model"] == name]
        sums = [row["ours"] for row in own if row["where"].startswith("Table 3")]
        assert sums == approx(simulated[name].statistics["sum3"].mean)
        assert f"({name}): {count(own)}" in table.caption
    used = fits | dict(result.curve_fits)
    for printed, row in zip(table.rows, table.data, strict=True):
        on_bound = used[row["model"]].on_bound if row["model"] else ()
        assert row["on_bound"].split() == list(on_bound)
        assert printed[1].endswith("*") == bool(on_bound)
    assert f"{OPEN_FITS[rival][second].title} (φ = 0)" in table.note


FAMILY = "tlets.Family('a', lambda sample: {'b': 2}, lambda b, n, rng: 0, title='Mine')"


def test_a_file_may_define_one_family_under_any_name(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(f"import tlets\none = {FAMILY}\n")
    family = family_from_file("chosen", path)
    assert (family.name, family.title) == ("chosen", "Mine")
    assert family.estimate(None) == tlets.Estimate("chosen", {"b": 2}, "its own fit")
    path.write_text(f"import tlets\none = {FAMILY}\ntwo = {FAMILY}\n")
    with pytest.raises(tlets.InputError, match="2 families"):
        family_from_file("chosen", path)
