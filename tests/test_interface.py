"""A program written against a release keeps working. stored/interface_1.json lists the first release's names."""

import json

import interface
import pytest
import yaml
from helpers import AUTUMN, ROOT, wind

import tlets
from tlets.study.jobs.config import full_schema

pytestmark = pytest.mark.xdist_group("interface")
RELEASED = json.loads((ROOT / "tests/stored/interface_1.json").read_text())


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    tlets.analyse(wind(3 * 8760), AUTUMN, replicates=2).save(folder)
    schema = full_schema(yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text()))
    return interface.describe(ROOT, schema, folder)


@pytest.mark.parametrize("kind", RELEASED)
def test_no_released_name_is_gone(today, kind):
    assert [owner for owner in RELEASED[kind] if owner not in today[kind]] == []
    gone = {owner: set(names) - set(today[kind][owner]) for owner, names in RELEASED[kind].items()}
    assert {owner: names for owner, names in gone.items() if names} == {}


def test_released_arguments_keep_their_places(today):
    for function, names in RELEASED["arguments"].items():
        by_position = names[: names.index("*")]
        assert today["arguments"][function][: len(by_position)] == by_position, function
