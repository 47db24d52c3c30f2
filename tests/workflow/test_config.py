"""The workflow's config: its schema, and what is refused."""

import shutil

import pytest
from helpers import ROOT

import tlets
from plumbing import config as workflow
from tlets._support.settings import Settings, options_of
from tlets._support.storage import checksum
from tlets.estimate.catalogue import FAMILIES
from tlets_files.options import LABEL_KEYS, QUESTION_KEYS, RECORD_KEYS, ReadOptions

CONFIG = workflow.project_yaml("config/config.yaml")
SCHEMA = workflow.project_yaml(workflow.SCHEMA)
LIMITS = (
    "enum",
    "minimum",
    "maximum",
    "exclusiveMinimum",
    "exclusiveMaximum",
    "minItems",
    "maxItems",
)


def assert_same_limits(option, stated):
    stated = stated.get("items", {}) | stated
    assert [stated.get(word) for word in LIMITS] == [
        option.schema.get(word) for word in LIMITS
    ], option.help


def with_study(name, /, **keys):
    """As Snakemake merges --configfile and --config into the config."""
    return CONFIG | {"studies": {name: CONFIG["studies"][name] | keys}}


def test_the_schema_has_every_setting_with_its_limits_and_no_other():
    others = {
        "format_version",
        "families",
        "studies",
        "network",
        "elsewhere",
        "attribution",
    }
    stated = {}
    for key in SCHEMA["properties"].keys() - others:
        entry = SCHEMA["properties"][key]
        if "properties" in entry:
            stated |= {(key, name): one for name, one in entry["properties"].items()}
        else:
            stated["", key] = entry
    options = {
        (one.section, one.key or name): one
        for name, one in options_of(Settings).items()
    }
    assert stated.keys() == options.keys()
    for key, option in options.items():
        assert_same_limits(option, stated[key])


@pytest.mark.parametrize(
    ("groups", "options"),
    [
        (["reading"], options_of(ReadOptions)),
        (["reading", "part"], RECORD_KEYS),
        (["labels"], LABEL_KEYS),
        (["question"], QUESTION_KEYS),
    ],
)
def test_the_schema_has_the_keys_of_a_study_with_their_limits(groups, options):
    stated = {
        key: one
        for group in groups
        for key, one in SCHEMA["$defs"][group]["properties"].items()
    }
    assert stated.keys() == options.keys()
    for key, option in options.items():
        assert_same_limits(option, stated[key])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"replicate": 3}, "unknown key replicate; did you mean replicates?"),
        ({"tpdf": {"maxlag": 3}}, "unknown key tpdf.maxlag"),
        ({"tpdf": {"max_lag": 1}}, "tpdf.max_lag: 1 is less than"),
        (
            {"studies": {"a": {"path": "a.csv", "saeson": "x"}}},
            "unknown key studies.a.saeson",
        ),
        (
            {"studies": {"a": {"path": "a.csv", "season": "autumn"}}},
            "studies.a: season must be",
        ),
        (
            {"studies": {"a": {"season": "09-22:12-22"}}},
            "studies.a: give the record as path",
        ),
        ({"network": {"stations": "data", "yaers": 2001}}, "unknown key network.yaers"),
        ({"studies": {"a b": {"path": "a.csv"}}}, "only letters"),
        (
            {"families": {"mine": "absent.py"}},
            "families.mine: there is no file absent.py",
        ),
        *(
            ({"families": {name: "a.py"}}, "families: a family's name")
            for name in [*FAMILIES, "a b"]
        ),
    ],
)
def test_a_bad_config_is_an_error_that_names_the_key(change, message):
    with pytest.raises(tlets.InputError) as caught:
        workflow.checked_config(CONFIG | change)
    assert message in str(caught.value)


@pytest.mark.parametrize("name", CONFIG["studies"])
def test_other_data_cannot_take_the_place_of_a_bundled_record(name, tmp_path):
    (tmp_path / "other.csv").write_text("time,wind\n")
    for keys in ({}, {"sha256": None}, {"sha256": checksum(tmp_path / "other.csv")}):
        with pytest.raises(
            tlets.InputError, match=f"studies.{name}: .*a study of its own"
        ):
            workflow.checked_config(
                with_study(name, path=str(tmp_path / "other.csv"), **keys)
            )


def test_a_path_to_the_very_file_keeps_the_labels(shared, tmp_path):
    workflow.checked_config(
        with_study("viejas", path=str(next((shared / "data").rglob("viejas.csv"))))
    )
    copy = shutil.copy(ROOT / CONFIG["studies"]["example"]["path"], tmp_path)
    workflow.checked_config(with_study("example", path=copy))


def test_other_data_may_come_with_labels_of_their_own():
    workflow.checked_config(
        with_study("example", path="mine.csv", name="Mine", credit="Me")
    )
