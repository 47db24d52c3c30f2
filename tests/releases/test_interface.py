"""A program written against a release keeps working. Each stored/interface_*.json lists one release's names."""

import json

import by_hand as hand
import interface
import pytest
import yaml
from helpers import AUTUMN, ROOT, wind

import tlets
from plumbing.config import full_schema

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("printed")]


@pytest.fixture(params=sorted((ROOT / "tests/stored").glob("interface_*.json")), ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    result = tlets.analyse(wind(3 * 8760), AUTUMN, replicates=2)
    result.answer = result.duration(9, 2)
    result.save(folder)
    schema = full_schema(yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text()))
    return interface.describe(ROOT, schema, result, hand.card(), folder)


@pytest.mark.parametrize("kind", ["arguments", "members", "flags", "config", "rules", "files"])
def test_no_released_name_is_gone(today, released, kind):
    assert [owner for owner in released[kind] if owner not in today[kind]] == []
    gone = {owner: set(names) - set(today[kind][owner]) for owner, names in released[kind].items()}
    assert {owner: names for owner, names in gone.items() if names} == {}


def test_released_arguments_keep_their_places(today, released):
    for function, names in released["arguments"].items():
        by_position = names[: names.index("*")]
        assert today["arguments"][function][: len(by_position)] == by_position, function
