"""A statistician's own family and order, and the parts of a saved analysis."""

import json
import shutil

import numpy as np
import pytest
from helpers import AUTUMN, strict_json, wind
from pytest import approx
from scipy.signal import lfilter
from scipy.stats import norm

import tlets
from tlets_stations.study.parts import part_files

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("extending")]
SPEEDS = wind(4 * 8760)


def fit_ar1(sample):
    z = norm.ppf(sample.probabilities)
    return {"rho": np.nanmean(z[1:] * z[:-1]) / np.nanmean(z**2)}


def simulate_ar1(parameters, n, rng):
    return lfilter([1], [1, -parameters["rho"]], rng.normal(size=n + 200))[200:]


AR1 = tlets.Family("my_ar1", fit_ar1, simulate_ar1)
NOISE = tlets.Family(
    "noise", lambda sample: {}, lambda parameters, n, rng: rng.random(n)
)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saved") / "out"
    result = tlets.analyse(
        SPEEDS, AUTUMN, replicates=20, resamples=4, families=[AR1, NOISE]
    )
    result.save(folder)
    return result, folder


@pytest.fixture
def copied(saved, tmp_path):
    return shutil.copytree(saved[1], tmp_path / "copy")


def test_an_own_family_is_fitted_and_simulated_alone():
    fitted = tlets.fit_model(
        AR1, simulate_ar1({"rho": 0.7}, 50_000, np.random.default_rng(0))
    )
    assert fitted.parameters == approx({"rho": 0.7}, abs=0.01)
    series = fitted.simulate(50_000, seed=1)
    assert np.corrcoef(series[1:], series[:-1])[0, 1] == approx(0.7, abs=0.02)


def test_an_own_family_is_scored_beside_ours_and_stays_out_of_the_papers_tables(saved):
    result, folder = saved
    summary = strict_json(folder / "summary.json")
    assert summary["models"]["noise"]["run_mean"][0] == approx(
        1 / 0.95, abs=0.01
    )  # geometric runs
    errors = summary["validation"]["errors"]
    assert errors["my_ar1"]["run_mean"] < errors["noise"]["run_mean"] / 2
    assert "my_ar1" in result.table("our_runs").header
    assert "my_ar1" not in result.table("table2").header


def test_an_own_family_leaves_no_trace_in_the_next_analysis(saved):
    assert "my_ar1" not in tlets.analyse(SPEEDS, AUTUMN, replicates=1).fits


def test_saved_results_of_an_own_family_load_and_need_its_definition_only_to_simulate(
    saved,
):
    result, folder = saved
    assert tlets.load(folder).to_dict() == result.to_dict()
    with pytest.raises(tlets.InputError, match="my_ar1.*families="):
        tlets.load(folder).simulate(1, 1, "my_ar1")
    assert (
        tlets.load(folder, families=[AR1])
        .simulate(1, 1, "my_ar1")
        .equals(result.simulate(1, 1, "my_ar1"))
    )


@pytest.mark.parametrize(
    ("family", "message"),
    [
        (tlets.Family("gaussian", fit_ar1, simulate_ar1), "is taken"),
        (
            tlets.Family("a", lambda sample: 0.5, simulate_ar1),
            "dictionary of parameters",
        ),
        (
            tlets.Family("a", lambda sample: {"rho": np.nan}, simulate_ar1),
            "rho of a must be a finite",
        ),
        (
            tlets.Family("a", fit_ar1, lambda parameters, n, rng: np.zeros(n - 1)),
            "simulate of a must return",
        ),
    ],
)
def test_a_faulty_family_is_named(family, message):
    with pytest.raises(tlets.InputError, match=message):
        tlets.fit_model(family, SPEEDS).simulate(10, seed=1)


def test_the_analysis_runs_at_another_order():
    truth = tlets.ARMA([0.05, 0.8], [0.1])
    result = tlets.analyse(
        np.log(truth.simulate(100_000, seed=1)), order=(2, 1), replicates=2
    )
    assert result.fit("transformed_linear").parameters == approx(
        truth.parameters, abs=0.15
    )
    rows = {row["model"]: row for row in result.table("table1").data}
    assert list(rows)[:5] == ["ma1", "ar1", "arma11", "arma21", "arma11_printed"]
    assert rows["arma21"]["ss"] < rows["arma11"]["ss"] / 2
    assert list(result.fit("gaussian").parameters) == ["phi1", "phi2", "theta"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tlets.analyse(SPEEDS, replicate=3), "did you mean replicates"),
        (lambda: tlets.validate(SPEEDS, sede=3), "did you mean seed"),
        (lambda: tlets.fit_model("gaussian", SPEEDS, maxlag=3), "did you mean max_lag"),
        (lambda: tlets.read("a.csv", units="mph"), "did you mean unit"),
        (lambda: tlets.analyse(SPEEDS, order=(2, 2), max_lag=3), "at most max_lag"),
        (lambda: tlets.analyse(SPEEDS, order=2), "must be a list"),
        (lambda: tlets.analyse(SPEEDS, replicates=2.5), "whole number of at least 1"),
    ],
)
def test_a_misspelt_or_bad_keyword_is_an_input_error(call, message):
    with pytest.raises(tlets.InputError, match=message):
        call()


def test_an_analysis_saved_before_a_family_and_a_setting_were_added_still_loads(copied):
    summary = strict_json(copied / "summary.json")
    del summary["models"]["markov_logistic"], summary["settings"]["order"]
    (copied / "summary.json").write_text(json.dumps(summary))
    for path in copied.glob("fit/*/markov_logistic.json"):
        path.unlink()
    result = tlets.load(copied)
    assert result.settings.order == (1, 1)
    assert 0 < result.model("markov_logistic").parameters["alpha"] < 1


@pytest.mark.parametrize(
    ("series", "seed", "part", "cause"),
    [
        (wind(4 * 8760, seed=1), 1, "diagnostics", "another record"),
        (wind(4 * 8760, seed=1), 1, "record", "another record"),
        (SPEEDS, 2, "synthetic", "seed = 2, not 1"),
    ],
)
def test_a_part_copied_in_from_another_analysis_is_refused(
    copied, series, seed, part, cause
):
    other = tlets.analyse(series, AUTUMN, replicates=1, seed=seed)
    getattr(other, part)
    (copied / f"fit/{part}.json").write_text(part_files(other)[f"fit/{part}.json"])
    with pytest.raises(
        tlets.InputError, match=f"{part}.json belongs to another analysis.*{cause}"
    ):
        tlets.load(copied)
