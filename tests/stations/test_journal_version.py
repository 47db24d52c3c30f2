"""The extremal index, max-ARMA, daily records, and the paper's conclusions on other records."""

import csv
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from helpers import Project, wind
from pytest import approx
from scipy import optimize, stats

import tlets
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.journal import simulate_max_arma
from tlets_stations.skill.clustering import limit
from tlets_stations.skill.conclusions import about_fits, conclude


def test_the_extremal_index_matches_exdex_on_the_cheeseboro_gusts(shared):
    gusts = pd.read_csv(
        shared / "data/more_records/cheeseboro_january_gusts.csv", index_col=0, parse_dates=True
    )
    found = tlets.extremal_index(gusts["gust_mph"], 45, k=3)
    assert found.estimate == approx(0.2405, abs=5e-5)
    assert found.standard_error == approx(0.02336, abs=5e-6)


def test_the_extremal_index_maximises_the_likelihood_of_gaps_counted_by_hand():
    x = np.array([0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, np.nan, 1, 1, 0, 1, 0, 0, 0, 0, 0])
    # With K = 1 the whole gaps are 0, 4, 0, 1 and the censored ones 2, 0, 0, 4.
    best = optimize.minimize_scalar(
        lambda t: -(2 * np.log(1 - t) + 2 * 3 * np.log(t) - t * 6 / 20 * 11), bounds=(0.01, 0.99)
    )
    assert tlets.extremal_index(x, 0.5).estimate == approx(best.x, abs=1e-4)


def test_a_models_extremal_index_is_the_share_of_its_largest_weight():
    assert tlets.ARMA(ar=[0.93], ma=[-0.51]).extremal_index() == approx(1 / (1 + 0.42**2 / (1 - 0.93**2)))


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
    assert limit(tlets.Estimate(family, parameters, "given")) == approx(found, rel=0.1)


def test_max_arma_has_the_law_of_its_recursion_and_is_recovered():
    phi, theta, n = 0.8, 0.95, 100_000
    z, plain = tlets.frechet_noise(n, seed=1), np.zeros(n)
    for t in range(1, n):
        plain[t] = max(phi * plain[t - 1], z[t], theta * z[t - 1])
    ours = simulate_max_arma({"phi": phi, "theta": theta}, n, np.random.default_rng(2))
    for statistic in (lambda x: x[1:], np.diff):
        assert (
            stats.ks_2samp(statistic(ours).round(6), statistic(np.log(plain[1:])).round(6)).statistic < 0.015
        )
    assert tlets.fit_model("max_arma", ours).parameters["phi"] == approx(phi, abs=0.05)


@pytest.mark.slow
def test_a_daily_record_has_defaults_in_days():
    daily = wind(4000, freq="D")
    result = tlets.analyse(daily, replicates=2)
    assert len(result.to_dict()["tpdf"]) == 14
    assert "Sum of 7" in " ".join(result.table("validation").header)
    assert np.ptp(result.plot("figure1").axes[0].get_xlim()) == approx(90, rel=0.15)
    assert len(tlets.analyse(daily, replicates=2, max_lag=30).tpdf.tpdf) == 31


def test_each_conclusion_follows_its_own_numbers():
    def model(run, total):
        means = {"run_mean": np.full(2, run), "sum3": np.full(2, total)}
        return SimpleNamespace(statistics={name: SimpleNamespace(mean=x) for name, x in means.items()})

    observed = SimpleNamespace(statistics={"run_mean": np.array([2, np.nan]), "sum3": np.full(2, 10)})
    simulated = {
        "transformed_linear": model(2.2, 13),
        "gaussian": model(1, 11),
        "linear_real": model(3, 5),
        "linear_positive": model(4, 8),
    }
    record = tlets.prepare(wind())
    findings = conclude(
        record, tlets.fit_gpd(record.anomalies), observed, simulated, tlets.Settings()
    ).findings
    assert {one.key for one in findings[4:] if one.holds} == {
        "run_mean.gaussian",
        "run_mean.linear_positive",
        "run_mean.closest",
        "sum3.linear_real",
    }


@pytest.mark.slow
def test_the_workflow_counts_the_conclusions_over_the_records_that_can_be_had(tmp_path):
    project = Project(tmp_path)
    wind().to_csv(project / "data/hourly.csv")
    wind(4000, freq="D").to_csv(project / "data/daily.csv")
    (project / "list.csv").write_text(
        "key,path,url\nhere,data/hourly.csv,\naway,,http://127.0.0.1/away.csv\n"
    )
    elsewhere = {"stations": "list.csv", "studies": ["daily"]}
    project.configure(studies={"daily": {"path": "data/daily.csv"}}, elsewhere=elsewhere, replicates=3)
    assert "Skipped 1 of the 2 other records" in project.run("elsewhere")
    tables = project / "results/conclusions_elsewhere/tables"
    with (tables / "conclusions.csv").open(encoding="utf-8") as file:
        hourly, daily = (
            row for row in csv.DictReader(file) if (row["key"], row["control"]) == ("negative_theta", "")
        )
    theta = tlets.analyse(tlets.read(project / "data/daily.csv"), replicates=2).to_dict()["fits"]["arma11"][
        "theta"
    ]
    assert float(daily["value"]) == approx(theta)
    count = (float(hourly["value"]) < 0) + (theta < 0)
    text = (tables / "conclusions.md").read_text(encoding="utf-8")
    assert f"{count} of 2" in next(line for line in text.splitlines() if "θ is negative" in line)


def test_white_noise_meets_two_conclusions_under_the_papers_fit_and_neither_under_ours():
    noise = tlets.Sample(np.random.default_rng(1).normal(size=20_000), tlets.Settings())
    assert [one.holds for one in about_fits(noise)] == [True, True, False, False]
