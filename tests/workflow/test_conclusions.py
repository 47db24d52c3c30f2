"""The paper's conclusions on other records."""

import csv

import numpy as np
import pytest
from helpers import Project, wind
from pytest import approx

import tlets
from compendium.conclusion_tables import rejections_table
from compendium.conclusions import (
    CHECKED,
    CheckOutcome,
    Conclusions,
    about_fits,
    about_models,
)


def test_each_conclusion_follows_its_own_numbers_under_both_gaussian_fits():
    means = {
        "transformed_linear": 2.2,
        "gaussian_mle": 2.1,
        "gaussian_acf": 1,
        "linear_real": 3,
        "linear_positive": 4,
    }
    levels = {name: np.array([mean, 1]) for name, mean in means.items()}
    findings = about_models("run_mean", np.array([2, np.nan]), levels)
    assert {one.key.removeprefix("run_mean.") for one in findings if one.holds} == {
        "gaussian_acf",
        "linear_positive",
        "closest.gaussian_acf",
    }
    margins = [one.value for one in findings if "closest" in one.key]
    assert margins == approx([np.log(2.2 / 2.1), np.log(2.2 / 3)])


def test_rejections_are_counted_by_model_among_the_records_that_were_checked():
    def record(step_hours, *outcome):
        checks = dict.fromkeys(CHECKED, CheckOutcome(0.5, False, True, 0.1, 0))
        checks["linear_real"] = CheckOutcome(*outcome)
        return Conclusions("", "", step_hours, [], {}, {}, checks)

    table = rejections_table(
        [
            record(1, 0.01, True, True, 0.1, 0.2),
            record(1, 0.01, True, False, 0.1, 0),
            record(3, 0.5, False, True, 0.1, 0.2),
            record(24, 0.5, False, True, 0.1, 0),
            Conclusions("", "", 1, [], {}, {}),
        ]
    )
    counts = [row[2:] for row in table.rows]
    assert counts[1:3] == [["0 of 3", "0", "0"], ["2 of 3", "1", "1"]]
    assert counts[4:] == [["0 of 1", "0", "0"]] * 4


@pytest.mark.slow
def test_the_workflow_counts_the_conclusions_over_the_records_that_can_be_had(tmp_path):
    project = Project(tmp_path)
    wind().to_csv(project / "data/hourly.csv")
    wind(4000, freq="D").to_csv(project / "data/daily.csv")
    (project / "list.csv").write_text(
        "key,path,url\nhere,data/hourly.csv,\naway,,http://127.0.0.1/away.csv\n"
    )
    elsewhere = {"stations": "list.csv", "studies": ["daily"]}
    project.configure(
        studies={"daily": {"path": "data/daily.csv"}}, elsewhere=elsewhere, replicates=3
    )
    assert "Skipped 1 of the 2 other records" in project.run("elsewhere")
    tables = project / "results/conclusions_elsewhere/tables"
    with (tables / "conclusions.csv").open(encoding="utf-8") as file:
        hourly, daily = (
            row
            for row in csv.DictReader(file)
            if (row["key"], row["control"]) == ("negative_theta", "")
        )
    theta = tlets.analyse(
        tlets.read(project / "data/daily.csv"), replicates=2
    ).to_dict()["fits"]["arma11"]["theta"]
    assert float(daily["value"]) == approx(theta)
    with (tables / "rejections.csv").open(encoding="utf-8") as file:
        checks = [row for row in csv.DictReader(file) if row["step_hours"] == "1"]
    record = tlets.prepare(tlets.read(project / "data/hourly.csv"))
    fitted = tlets.fit_model("transformed_linear", record.anomalies, estimator="paper")
    assert float(checks[0]["p_value"]) == approx(fitted.check().p_value)
    count = (float(hourly["value"]) < 0) + (theta < 0)
    text = (tables / "conclusions.md").read_text(encoding="utf-8")
    assert f"{count} of 2" in next(
        line for line in text.splitlines() if "θ is negative" in line
    )


def test_white_noise_meets_two_conclusions_only_under_the_papers_fit():
    noise = tlets.Sample(np.random.default_rng(1).normal(size=20_000), tlets.Settings())
    assert [one.holds for one in about_fits(noise)] == [True, True, False, False]
