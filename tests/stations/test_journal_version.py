"""Daily records, and the paper's conclusions on other records."""

import csv
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import Project, wind
from pytest import approx

import tlets
from tlets_stations.skill.conclusions import about_fits, conclude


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
