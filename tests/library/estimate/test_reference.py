"""Three real records against an independent implementation."""

import json

import pytest
from helpers import AUTUMN, HADISD
from pytest import approx

import tlets
from tlets._support.storage import plain
from tlets.estimate.study import Study
from tlets.estimate.summary import paper_summary


@pytest.mark.parametrize(
    "name", [HADISD.format("722108-99999"), HADISD.format("722556-12925"), "viejas.csv"]
)
def test_record_matches_the_reference(shared, name):
    expected = json.loads((shared / "reference.json").read_text())[name]
    record = tlets.prepare(tlets.read(shared / "data/records" / name), AUTUMN)
    study = Study(record, tlets.Settings(estimator="paper"))
    study.curve_fits = {model: study.curve(model) for model in expected["fits"]}
    found = plain(paper_summary(study, []))
    assert found["n"] == expected["n"]
    assert found["gpd"]["n_exceedances"] == expected["gpd"]["n_exceedances"]
    assert found["anomaly_q95"] == approx(expected["anomaly_q95"], abs=0.001)
    assert found["gpd"]["threshold"] == approx(expected["gpd"]["threshold"], abs=0.001)
    for key in ("scale", "shape"):
        assert found["gpd"][key] == approx(expected["gpd"][key], abs=0.003)
    assert found["tpdf"] == approx(expected["tpdf"], abs=0.003)
    for model, values in expected["fits"].items():
        assert found["fits"][model] == approx(values, abs=0.01)
    for key, values in expected["observed"].items():
        assert found["observed"][key] == approx(values, abs=0.001)
