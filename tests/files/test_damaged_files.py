"""Whatever is in a file, the outcome is a result or a clear error."""

import gzip
import json

import numpy as np
import pytest
from helpers import wind
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import SAMPLES

import tlets
from tlets_files import source

TEXTS = [
    wind(30).to_csv().encode(),
    *(text.encode() for _, text, *_ in SAMPLES.values()),
]
PIECES = st.binary(max_size=4) | st.sampled_from(
    [
        b'"',
        b",",
        b";",
        b"\n",
        b"\r",
        b" ",
        b"-",
        b":",
        b"inf",
        b"1e999",
        b"nan",
        b"9" * 30,
        "²".encode(),
        b"#",
    ]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12) | st.just(10**6), PIECES),
    min_size=1,
    max_size=4,
)


def damage(content, edits):
    for share, length, piece in edits:
        start = int(share * len(content))
        content = content[:start] + piece + content[start + length :]
    return content


def read_or_refuse(path, content):
    path.write_bytes(content)
    try:
        json.dumps(tlets.inspect(path), allow_nan=False)
        series = tlets.read(path)
    except tlets.InputError as error:
        message = str(error)
    else:
        assert np.isfinite(series).all()
        assert series.index.is_unique
        assert series.index.is_monotonic_increasing
        return
    assert path.name in message


@pytest.mark.slow
@settings(max_examples=400)
@given(st.sampled_from(TEXTS), EDITS)
def test_damaged_text(tmp_path, text, edits):
    read_or_refuse(tmp_path / "damaged", damage(text, edits))


@given(EDITS)
def test_damaged_gzip(tmp_path, edits):
    read_or_refuse(
        tmp_path / "damaged", damage(gzip.compress(TEXTS[0], mtime=0), edits)
    )


@given(EDITS)
def test_a_damaged_workbook(tmp_path, edits):
    if not (whole := tmp_path / "whole.xlsx").exists():
        wind(30).to_excel(whole)
    read_or_refuse(tmp_path / "damaged", damage(whole.read_bytes(), edits))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"time,ws\n", "no rows|no table"),
        (b"\x89HDF\r\n\x1a\n" + bytes(99), "netCDF"),
        (gzip.compress(TEXTS[0], mtime=0)[:-20], "cut short"),
        (TEXTS[0].replace(b"2001-01-01 05", b"1001-01-01 05"), "(row|line) 7"),
    ],
    ids=range(6),
)
def test_the_message_names_the_cause(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(tlets.InputError, match=message):
        tlets.read(tmp_path / "a")


@pytest.mark.parametrize(
    ("limit", "message"), [("MAX_BYTES", "GiB unpacked"), ("MAX_ROWS", "1,000 rows")]
)
def test_a_file_past_a_limit_is_refused_before_it_is_parsed(
    tmp_path, monkeypatch, limit, message
):
    monkeypatch.setattr(source, limit, 1000)
    monkeypatch.delattr("pandas.read_csv")
    (tmp_path / "a").write_bytes(
        gzip.compress(b"time,ws\n" + b"2020-01-01 00:00,1\n" * 5000)
    )
    with pytest.raises(tlets.InputError, match=message):
        tlets.read(tmp_path / "a")
