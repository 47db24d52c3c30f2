"""What a release stored must open in every later one. Each archive is one format's config and analysis of
a simulated record. Never rewrite one; add another when the format changes."""

import shutil

import pytest
import yaml
from helpers import ROOT, strict_json, wind

import tlets
from tlets.study.jobs.config import checked_config


@pytest.fixture(params=sorted((ROOT / "tests/stored").glob("format_*.tar.xz")), ids=lambda path: path.name)
def stored(request, tmp_path):
    shutil.unpack_archive(request.param, tmp_path)
    return tmp_path


def within(old, new):
    """`new` without the keys that `old` lacks, which a later release may add."""
    if isinstance(old, dict):
        return {key: within(old[key], new[key]) for key in old}
    return new


def test_a_stored_analysis_opens_whole(stored):
    summary, result = strict_json(stored / "analysis/summary.json"), tlets.load(stored / "analysis")
    del summary["format_version"], summary["versions"]
    if summary.get("record_id") is None:  # its answer and its choice of family are corrected, from its record
        old, new = summary.pop("answer"), result.to_dict()["answer"]
        assert new["observed"] == old["observed"]
        assert new["rate"]["estimate"] == [result.duration(old["threshold"], old["steps"]).rate.at()[0]]
        assert new["rate"] != old["rate"]
        del summary["recommended"]
    assert within(summary, result.to_dict()) == summary
    assert len(result.simulate(2, seed=1)) == 2 * 61 * 24
    assert result.forecast(wind(48, "2005-10-10") / 2).notna().all(axis=None)


def test_a_stored_config_passes_the_schema_that_refuses_a_misspelt_one(stored):
    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    config = yaml.safe_load((stored / "config.yaml").read_text())
    checked_config(config, schema)
    with pytest.raises(tlets.InputError, match="sede"):
        checked_config(config | {"sede": 1}, schema)


@pytest.mark.parametrize(("source", "target"), [("ar1", "ma1"), ("arma11", "arma11_printed")])
def test_a_stored_part_in_the_wrong_place_is_refused(stored, source, target):
    curves = stored / "analysis/fit/curves"
    (curves / f"{target}.json").write_bytes((curves / f"{source}.json").read_bytes())
    with pytest.raises(tlets.InputError, match=f"{target}.json belongs to another analysis"):
        tlets.load(stored / "analysis")
