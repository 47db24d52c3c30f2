"""What a release stored must open in every later one. Each archive is one format's config and analysis of
a simulated record. Never rewrite one; add another when the format changes."""

import json
import shutil

import pytest
import yaml
from helpers import ROOT, command, strict_json, wind
from pytest import approx

import tlets
from plumbing.config import checked_config

pytestmark = pytest.mark.slow
KEPT = (
    "question",
    "threshold",
    "steps",
    "lull",
    "below",
    "family",
    "observed",
    "seen",
    "periods",
    "worded_in",
)


@pytest.fixture(
    params=sorted((ROOT / "tests/stored").glob("format_*.tar.xz")),
    ids=lambda path: path.name,
)
def stored(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path)
    return tmp_path


@pytest.fixture
def asked(tmp_path):
    """Three questions about hours that meet a condition. `asked.json` has what the last one printed."""
    shutil.unpack_archive(ROOT / "tests/stored/asked_2.tar.xz", tmp_path)
    return tmp_path


def within(old, new):
    """`new` without the keys that `old` lacks, which a later release may add."""
    if isinstance(old, dict):
        return {key: within(old[key], new[key]) for key in old}
    if isinstance(old, list) and len(old) == len(new):
        return list(map(within, old, new))
    return new


def without_corrected(summary, result):
    """The answers and levels of formats 2 and 3 are worked out anew. The questions and the counts must stay."""
    new = result.to_dict()
    for old, found in zip(summary.pop("answers"), new["answers"], strict=True):
        assert [found[key] for key in KEPT] == [old[key] for key in KEPT]
        assert found["model_rate"]["estimate"] == approx(
            old.get("model_rate", old["rate"])["estimate"], rel=0.05
        )
        assert old["rate"]["lower"] <= found["rate"]["estimate"] <= old["rate"]["upper"]
    old, found = summary.pop("return_levels"), new["return_levels"]
    assert [found[key] for key in ("periods", "observed", "maxima")] == [
        old[key] for key in ("periods", "observed", "maxima")
    ]
    assert (summary["settings"].pop("odd_seasons"), new["settings"]["faults"]) == (
        "leave_out",
        "leave_out",
    )
    assert new["settings"]["as_of"] == "whole"
    del summary["answer"]
    return summary


def test_a_stored_analysis_opens_whole(stored):
    summary, result = (
        strict_json(stored / "analysis/summary.json"),
        tlets.load(stored / "analysis"),
    )
    del summary["versions"]
    if summary.pop("format_version") in (2, 3):
        summary = without_corrected(summary, result)
    if (
        summary.get("record_id") is None
    ):  # its answer and its choice of family are corrected, from its record
        old, new = summary.pop("answer"), result.to_dict()["answer"]
        assert new["observed"] == old["observed"]
        assert new["rate"]["estimate"] == [
            result.duration(old["threshold"], old["steps"]).rate.at()[0]
        ]
        assert new["rate"] != old["rate"]
        del summary["recommended"]
    assert within(summary, result.to_dict()) == summary
    assert len(result.simulate(2, seed=1)) == 2 * 61 * 24
    assert result.forecast(wind(48, "2005-10-10") / 2).notna().all(axis=None)


def test_stored_questions_and_their_condition_open_whole(asked):
    summary, result = (
        strict_json(asked / "analysis/summary.json"),
        tlets.load(asked / "analysis"),
    )
    del summary["format_version"], summary["versions"]
    summary = without_corrected(summary, result)
    assert within(summary, result.to_dict()) == summary
    assert result.record.origin.condition == "humidity < 60"
    assert [answer.lull for answer in result.asked.answers] == [1, 0, 0]
    assert result.view.zone == "America/Los_Angeles"


def test_stored_low_spells_under_a_condition_open_whole_and_give_their_months(tmp_path):
    shutil.unpack_archive(ROOT / "tests/stored/format_3.tar.xz", tmp_path)
    summary, result = (
        strict_json(tmp_path / "low/summary.json"),
        tlets.load(tmp_path / "low"),
    )
    del summary["format_version"], summary["versions"]
    summary = without_corrected(summary, result)
    assert within(summary, result.to_dict()) == summary
    assert (result.record.below, result.record.origin.condition) == (
        True,
        "humidity < 60",
    )
    shares = [row["share"] for row in strict_json(tmp_path / "months.json")]
    assert result.by_month("10mph", 3).share.tolist() == approx(shares, rel=0.1)


def test_a_stored_record_with_a_fault_and_a_change_opens_whole_and_answers_as_it_did(
    tmp_path,
):
    shutil.unpack_archive(ROOT / "tests/stored/format_4.tar.xz", tmp_path)
    summary, result = (
        strict_json(tmp_path / "changed/summary.json"),
        tlets.load(tmp_path / "changed"),
    )
    del summary["format_version"], summary["versions"]
    assert within(summary, result.to_dict()) == summary
    before = strict_json(tmp_path / "changed.json")
    asked = ["ask", "changed", "--threshold", 9, "--duration", 3, "--json", "--no-save"]
    again = json.loads(command(tmp_path, *asked).stdout)
    assert (again["rate"], again["whole_rate"]) == approx(
        (before["rate"], before["whole_rate"]), rel=0.05
    )
    assert again["observed_count"] == before["observed_count"]


def test_a_stored_analysis_takes_a_new_question_and_keeps_its_old_ones(asked):
    before = strict_json(asked / "asked.json")
    question = ["--threshold", "20mph", "--duration", 3, "--lull", 1]
    again = json.loads(
        command(asked, "ask", "analysis", *question, "--json", "--no-save").stdout
    )
    assert before.keys() <= again.keys()
    assert again["model_rate"] == approx(before["rate"], rel=0.05)
    assert again["observed_count"] == before["observed_count"]
    command(asked, "ask", "analysis", "--threshold", 10)
    assert len(tlets.load(asked / "analysis").asked.answers) == 4


def test_a_stored_config_passes_the_schema_that_refuses_a_misspelt_one(stored):
    config = yaml.safe_load((stored / "config.yaml").read_text())
    assert checked_config(config | {"odd_seasons": "keep"})["faults"] == "keep"
    with pytest.raises(tlets.InputError, match="sede"):
        checked_config(config | {"sede": 1})


@pytest.mark.parametrize(
    ("source", "target"), [("ar1", "ma1"), ("arma11", "arma11_printed")]
)
def test_a_stored_part_in_the_wrong_place_is_refused(stored, source, target):
    curves = stored / "analysis/fit/curves"
    (curves / f"{target}.json").write_bytes((curves / f"{source}.json").read_bytes())
    with pytest.raises(
        tlets.InputError, match=f"{target}.json belongs to another analysis"
    ):
        tlets.load(stored / "analysis")
