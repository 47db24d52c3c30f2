"""The paper's steps on one record, and their summary, with the library alone."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import tlets
from tlets.estimate.anomalies import undated_record
from tlets.estimate.catalogue import with_own
from tlets.estimate.origin import Origin
from tlets.estimate.study import Study
from tlets.estimate.summary import paper_summary

VALUES = np.log(tlets.ARMA(0.9).simulate(20_000, seed=1))
RECORD = undated_record(VALUES, Origin())
SETTINGS = tlets.Settings(replicates=20, estimator="paper")


def test_a_saved_fit_is_simulated_in_place_of_a_new_one():
    study = Study(RECORD, SETTINGS)
    study.known_fits["max_arma"] = tlets.Estimate(
        "max_arma", {"phi": 0, "theta": 0}, ""
    )
    runs = study.simulation("max_arma").statistics["run_mean"].mean
    assert runs == approx(1 / np.array(SETTINGS.levels), abs=0.01)


def test_the_summary_holds_the_named_families_and_the_record():
    noise = tlets.Family("noise", lambda _: {"a": 2}, lambda _, n, rng: rng.random(n))
    summary = paper_summary(Study(RECORD, SETTINGS, with_own([noise])), ["noise"])
    assert list(summary["models"]) == ["noise"]
    model = summary["models"]["noise"]
    assert model["parameters"] == {"a": 2}
    assert model["run_mean"][0] == approx(1 / 0.95, abs=0.01)
    assert not model["bands"]["run_mean"]["holds_observed"][0]
    assert summary["anomaly_q95"] == approx(np.quantile(VALUES, 0.95))
    assert summary["fits"]["ar1"]["phi"] == approx(0.9, abs=0.05)


def test_reprs_show_the_estimates_and_not_the_data():
    study = Study(RECORD, replace(SETTINGS, replicates=2))
    fitted = tlets.fit_model("linear_positive", VALUES[:3000])
    fit = tlets.fit(study.tpdf.tpdf)
    results = [fitted, fitted.check(), study.simulation("linear_positive")]
    for text in map(repr, [*results, fit, study.diagnostics, study.synthetic]):
        assert len(text) < 400, text
        assert "array" not in text
    assert repr(fit.model) in repr(fit)


@pytest.mark.slow
def test_the_journal_versions_methods_need_neither_tool_nor_pandas():
    program = """
import sys
sys.modules.update(tlets_stations=None, tlets_files=None, pandas=None, matplotlib=None)
import tlets, tlets.interval_table, tlets.estimate.summary
x = tlets.ARMA(0.8).simulate(20_000, seed=1)
assert tlets.choose_order(x, max_order=1).order == (1, 0)
fitted = tlets.fit_model("max_arma", x)
assert abs(fitted.parameters["phi"] - 0.8) < 0.1
assert fitted.summary().notes[-1] == fitted.check().verdict
assert abs(tlets.extremal_index(x, sorted(x)[-200], k=3).estimate - 0.36) < 0.15
"""
    subprocess.run([sys.executable, "-c", program], check=True)
