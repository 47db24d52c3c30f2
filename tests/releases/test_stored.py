"""What a release stored must open in every later one.

Each archive holds one format's config and analyses of simulated records. Never rewrite
one; add another when the format changes.
"""

import json
import shutil
import warnings

import pytest
import yaml
from helpers import ROOT, run, strict_json, wind
from pytest import approx

import tlets
from plumbing.config import checked_config
from tlets._support.storage import FORMAT_VERSION

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::tlets.DataWarning")]
ARCHIVES = sorted(path.name[:-7] for path in ROOT.glob("tests/stored/*.tar.xz"))
FORMATS = [name for name in ARCHIVES if name.startswith("format")]
FOLDERS = [f"{name}/analysis" for name in ARCHIVES]
FOLDERS += ["format_3/low", "format_4/changed", "format_5/year"]
PROSE = {"notes", "mended", "refusal"}
REMADE = ("answer", "answers", "return_levels", "versions", "record_id")


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    root = tmp_path_factory.mktemp("stored")
    for name in ARCHIVES:
        shutil.unpack_archive(ROOT / f"tests/stored/{name}.tar.xz", root / name)
    return root


def assert_within(old, new):
    """`new` may have more keys, other wording, and other last digits."""
    if isinstance(old, dict):
        for key in old.keys() - PROSE:
            assert_within(old[key], new[key])
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            assert_within(*pair)
    elif isinstance(old, float):
        assert new == approx(old, rel=1e-4)
    else:
        assert new == old


def assert_holds(new, old):
    """Every key and number of a stored summary is there, or else under `earlier`."""
    old = dict(old)
    if old.pop("format_version") < FORMAT_VERSION:
        for key in REMADE:
            assert new["earlier"][key] == old.pop(key, None)
    old.pop("versions", None)
    assert_within(old, new)


@pytest.mark.parametrize("name", FOLDERS)
def test_a_stored_analysis_opens_whole(stored, name):
    old = strict_json(stored / name / "summary.json")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = tlets.load(stored / name)
    is_earlier = old["format_version"] < FORMAT_VERSION
    assert any("made again" in str(one.message) for one in caught) == is_earlier
    new = result.to_dict(full=name == "format_1/analysis")
    assert_holds(new, old)

    saved = old.get("answers") or [old["answer"]]
    for was, now in zip(saved, new["answers"], strict=True):
        for key in was.keys() & {"question", "threshold", "steps", "lull", "below"}:
            assert now[key] == was[key]
        if was.get("whole_rate") is None and old["format_version"] > 1:
            assert (
                was["rate"]["lower"] <= now["rate"]["estimate"] <= was["rate"]["upper"]
            )
    if "return_levels" in old:
        for key in ("periods", "steps"):
            assert new["return_levels"][key] == old["return_levels"][key]
    if result.record.season and not result.record.origin.condition:
        result = tlets.load(stored / name, faults="drop")
        assert len(result.simulate(2, seed=1)) == 2 * 61 * 24
        assert result.forecast(wind(48, "2005-10-10") / 2).notna().all(axis=None)


@pytest.mark.parametrize("name", FORMATS)
def test_the_papers_tables_are_made_again_with_the_stored_numbers(stored, name):
    old = strict_json(stored / name / "analysis/summary.json")
    result = tlets.load(stored / name / "analysis")
    assert result.tpdf.tpdf[1:] == approx(old["tpdf"])
    rows = {row["model"]: row for row in result.table("table1").data}
    for model, fit in old["fits"].items():
        assert {key: rows[model][key] for key in fit} == approx(fit, abs=1e-4)
    runs = result.table("table2").as_text()
    for family in ("transformed_linear", "gaussian", "linear_real", "linear_positive"):
        model = old["models"][family]
        assert result.fit(family).parameters == model["parameters"]
        statistics = result.simulation(family).statistics
        for key in ("run_mean", "sum3"):
            assert statistics[key].mean == approx(model[key])
        assert f"{model['run_mean'][0]:.2f}" in runs


def test_stored_questions_come_back_with_their_condition_and_view(stored):
    result = tlets.load(stored / "asked_2/analysis")
    assert result.record.origin.condition == "humidity < 60"
    assert [question.lull for question in result.questions] == [1, 0, 0]
    assert (result.view.zone, result.view.unit) == ("America/Los_Angeles", "mph")
    assert result.settings.as_of == "whole"


def test_a_stored_year_keeps_its_start_and_its_choice_about_faults(stored):
    result = tlets.load(stored / "format_5/year")
    assert (result.answer.year_start, result.view.periods) == ("04-01", (10, 100))
    assert result.record.values.min() == 0 < result.events(20).peak.min()


def test_stored_low_spells_give_their_months(stored):
    shares = [row["share"] for row in strict_json(stored / "format_3/months.json")]
    result = tlets.load(stored / "format_3/low")
    assert result.by_month("10mph", 3).share.tolist() == approx(shares, rel=0.1)


def test_a_stored_record_with_a_fault_and_a_change_answers_as_it_did(stored):
    before = strict_json(stored / "format_4/changed.json")
    asked = "ask changed --threshold 9 --duration 3 --json --no-save --faults drop"
    again = json.loads(run(stored / "format_4", *asked.split()).stdout)
    for key in ("rate", "whole_rate"):
        assert again[key] == approx(before[key], rel=0.05)
    assert again["observed_count"] == before["observed_count"]


@pytest.mark.parametrize("name", ["format_1", "asked_2"])
def test_a_new_question_loses_no_file_no_key_and_no_question(stored, tmp_path, name):
    folder = shutil.copytree(stored / name / "analysis", tmp_path / "out")
    old = strict_json(folder / "summary.json")
    parts = {path: path.read_bytes() for path in folder.glob("fit/**/*.json")}
    questions = tlets.load(folder).questions
    for threshold in (10, 11):
        run(tmp_path, "ask", "out", "--threshold", threshold)
    assert {path: path.read_bytes() for path in parts} == parts
    assert_holds(strict_json(folder / "summary.json"), old)
    assert tlets.load(folder).questions[2:] == questions


def test_the_keys_that_ask_printed_are_still_printed(stored):
    before = strict_json(stored / "asked_2/asked.json")
    asked = "ask analysis --threshold 20mph --duration 3 --lull 1 --json --no-save"
    again = json.loads(run(stored / "asked_2", *asked.split()).stdout)
    assert before.keys() - again.keys() <= {"family"}
    assert again["model_rate"] == approx(before["rate"], rel=0.1)
    assert again["observed_count"] == before["observed_count"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_stored_config_passes_the_schema_that_refuses_a_misspelt_one(stored, name):
    config = yaml.safe_load((stored / name / "config.yaml").read_text())
    assert checked_config(config | {"odd_seasons": "keep"})["faults"] == "keep"
    with pytest.raises(tlets.InputError, match="sede"):
        checked_config(config | {"sede": 1})


@pytest.mark.parametrize("target", FOLDERS)
def test_a_record_from_another_analysis_is_refused(stored, tmp_path, target):
    source = "format_4/analysis" if "changed" in target else "format_4/changed"
    folder = shutil.copytree(stored / target, tmp_path / "out")
    shutil.copy(stored / source / "fit/record.json", folder / "fit")
    with pytest.raises(tlets.InputError, match="record.json belongs to another"):
        tlets.load(folder)
