"""The shared files whose right readings are known."""

import json

import pytest
from pytest import approx

import tlets


def outcome(path, expected):
    try:
        warned = tlets.inspect(path, **expected["options"])["warnings"]
    except tlets.InputError as error:
        return {"refused"}, str(error)
    series, right = tlets.read(path, **expected["options"]), expected.get("right", {})
    first, last = (str(stamp.tz_localize(None)) for stamp in series.index[[0, -1]])
    found = {
        "n": len(series),
        "mean": series.mean(),
        "max": series.max(),
        "first": first,
        "last": last,
    }
    close = {
        key: approx(value, rel=0.002) if key in ("mean", "max") else value
        for key, value in right.items()
    }
    is_right = right and {key: found[key] for key in right} == close
    words = {
        "warned": warned,
        "right": is_right,
        "right, with no warning": is_right and not warned,
    }
    return {word for word, holds in words.items() if holds}, (found, warned)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("folder", "count"), [("awkward", 21), ("more_formats", 7), ("more_awkward", 11)]
)
def test_each_file_has_its_expected_outcome(shared, folder, count):
    files = json.loads((shared / "data" / folder / "expected.json").read_text())
    assert len(files) == count
    wrong = {}
    for name, expected in files.items():
        found, details = outcome(shared / "data" / folder / name, expected)
        if not found & set(expected["outcome"].split(" or ")):
            wrong[name] = details
    assert wrong == {}
