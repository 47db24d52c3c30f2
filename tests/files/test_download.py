import gzip
import hashlib
import os
import re
import socket
import time
from email.utils import formatdate

import pytest

import tlets
from compendium import records
from tlets_files.downloads import sources
from tlets_files.downloads.download import Remote

BODY = b"time,wind_speed\n" + b"2001-01-01 00:00,1\n" * 200


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    asked = []
    monkeypatch.setattr("time.sleep", asked.append)
    return asked


def test_a_download_is_retried_shows_progress_and_is_kept(server, tmp_path, capsys):
    url = server.serve("a.csv", 503, (BODY[:50], len(BODY)), BODY)
    remote = Remote(url, hashlib.sha256(BODY).hexdigest(), tmp_path)
    assert remote.fetch().read_bytes() == BODY
    assert "100%" in capsys.readouterr().err
    remote.fetch()
    assert server.requests["a.csv"] == 3


@pytest.mark.parametrize(
    ("name", "reply", "sha256", "cause"),
    [
        ("a.csv", 404, None, "404"),
        ("a.csv", "stall", None, "timed out"),
        ("a.csv", b"", None, "empty"),
        ("a.csv", b"\n<!DOCTYPE html><html>Moved</html>", None, "web page"),
        ("a.csv", (BODY[:50], len(BODY)), None, "IncompleteRead"),
        ("a.csv", b'{"error": "Quota exceeded"}', None, "JSON.*Quota exceeded"),
        (
            "a.csv",
            b'[\n  {"message": "No such station"}\n]\n',
            None,
            "JSON.*No such station",
        ),
        ("a.csv", BODY, "0" * 64, "SHA-256"),
        ("a.csv.gz", gzip.compress(BODY, mtime=0)[:-12], None, "cut short"),
        ("a.nc.gz", gzip.compress(BODY, mtime=0), None, "not netCDF"),
        ("a.nc", b"\x89HDF\r\n\x1a\n" + bytes(99), None, "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_download_names_its_cause_and_leaves_nothing(
    server, tmp_path, name, reply, sha256, cause
):
    url = server.serve(name, reply)
    with pytest.raises(tlets.Unavailable, match=cause) as error:
        Remote(url, sha256, tmp_path).fetch(timeout=0.3 if reply == "stall" else 10)
    assert url in str(error.value)
    assert str(tmp_path / name) in str(error.value)
    assert server.requests[name] == (1 if reply == 404 else 3)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("asked", "waited"), [("20", 20), ("date", 20), ("soon", 1), ("0", 1)]
)
def test_retry_after_is_honoured(server, tmp_path, pauses, asked, waited):
    header = formatdate(time.time() + 20, usegmt=True) if asked == "date" else asked
    url = server.serve("a.csv", {"Retry-After": header}, BODY)
    assert Remote(url, folder=tmp_path).fetch().read_bytes() == BODY
    assert pauses == [pytest.approx(waited, rel=0.25)]


def test_a_long_wait_is_left_to_a_later_run(server, tmp_path, pauses):
    with pytest.raises(tlets.Unavailable, match="503.*wait of 3,600 s"):
        Remote(
            server.serve("a.csv", {"Retry-After": "3600"}, BODY), folder=tmp_path
        ).fetch()
    assert (pauses, server.requests["a.csv"]) == ([], 1)


@pytest.mark.parametrize(
    "half", [BODY[:1900], BODY[:1916]], ids=["within a line", "after a line"]
)
def test_a_file_of_no_stated_length_is_kept_only_whole(server, tmp_path, half):
    url = server.serve("a.csv", (half, None), (BODY, None))
    assert Remote(url, folder=tmp_path).fetch().read_bytes() == BODY


def test_a_file_that_always_stops_within_a_line_is_not_kept(server, tmp_path):
    remote = Remote(server.serve("a.csv", (BODY[:1900], None)), folder=tmp_path)
    with pytest.raises(tlets.Unavailable, match="states no length"):
        remote.fetch()
    assert not remote.local_copy()


def test_a_pinned_or_packed_file_needs_no_length_and_no_last_line_break(
    server, tmp_path
):
    body = BODY.strip()
    Remote(
        server.serve("a.csv", (body, None)), hashlib.sha256(body).hexdigest(), tmp_path
    ).fetch()
    Remote(
        server.serve("a.csv.gz", (gzip.compress(body), None)), folder=tmp_path
    ).fetch()
    assert server.requests["a.csv"] == 1


def test_a_download_has_the_users_usual_mode(server, tmp_path):
    before = os.umask(0o027)
    try:
        file = Remote(server.serve("a.csv", BODY), folder=tmp_path).fetch()
    finally:
        os.umask(before)
    assert file.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("reply", [404, 503, b"<html>Moved</html>"])
def test_one_failure_does_not_stop_the_rest_of_a_list(
    server, tmp_path, monkeypatch, reply
):
    monkeypatch.chdir(tmp_path)
    studies = {
        "a": {"url": server.serve("a.csv", reply)},
        "b": {"url": server.serve("b.csv", BODY)},
    }
    assert "a.csv" in records.try_downloads(studies)
    assert records.local_files(studies["b"])


def test_a_host_that_is_down_is_asked_for_one_record_of_a_list(
    server, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    studies = {
        name: {"url": server.serve(name, {"Retry-After": "3600"})}
        for name in ("a.csv", "b.csv")
    }
    assert "503" in records.try_downloads(studies)
    assert server.requests == {"a.csv": 1}


def test_a_host_that_cannot_be_reached_does_not_stop_other_hosts(
    server, tmp_path, monkeypatch, pauses
):
    monkeypatch.chdir(tmp_path)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        studies = {
            name: {"url": f"http://127.0.0.1:{deaf.getsockname()[1]}/{name}.csv"}
            for name in "ab"
        }
        studies["c"] = {"url": server.serve("c.csv", BODY)}
        assert "a.csv" in records.try_downloads(studies)
    assert pauses == [1, 2]
    assert records.local_files(studies["c"])


def test_offline_makes_no_request(server, tmp_path, monkeypatch):
    monkeypatch.setenv("TLETS_OFFLINE", "1")
    with pytest.raises(tlets.Unavailable, match="TLETS_OFFLINE"):
        Remote(server.serve("a.csv", BODY), folder=tmp_path).fetch()
    assert not server.requests


def test_the_mirror_comes_first_and_is_checked(server, tmp_path, monkeypatch):
    (tmp_path / "a.csv").write_bytes(BODY)
    monkeypatch.setenv("TLETS_MIRROR", str(tmp_path))
    url = server.serve("a.csv", 500)
    with pytest.raises(tlets.InputError, match="SHA-256"):
        Remote(url, "0" * 64, tmp_path / "data").fetch()
    assert Remote(url, folder=tmp_path / "data").fetch().read_bytes() == BODY
    assert not server.requests


@pytest.mark.parametrize(
    "names", [("asos.py?station=A", "asos.py?station=B"), ("2018/x.csv", "2019/x.csv")]
)
def test_addresses_that_end_alike_keep_their_own_downloads(server, tmp_path, names):
    remotes = [
        Remote(server.serve(name, BODY + name.encode()), folder=tmp_path)
        for name in names
    ]
    for _ in range(2):
        assert [remote.fetch().read_bytes() for remote in remotes] == [
            BODY + name.encode() for name in names
        ]
    assert list(server.requests.values()) == [1, 1]


def test_one_dropped_in_file_does_not_serve_two_addresses(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/x.csv").write_bytes(BODY)
    studies = [{"url": f"http://127.0.0.1/{year}/x.csv"} for year in (2017, 2018, 2019)]
    assert sources.download(studies[0]).read_bytes() == BODY
    studies[2]["sha256"] = hashlib.sha256(BODY).hexdigest()
    sources.mark_namesakes(studies)
    assert sources.download(studies[2]).read_bytes() == BODY
    with pytest.raises(tlets.Unavailable) as error:
        sources.download(studies[0])
    (tmp_path / re.search(r"put it at +(\S+)", str(error.value))[1]).write_bytes(
        BODY + b"own"
    )
    assert sources.download(studies[0]).read_bytes() == BODY + b"own"
    assert not records.local_files(studies[1])


def test_a_download_of_unknown_address_is_used_only_if_its_checksum_is_pinned(tmp_path):
    (tmp_path / "downloads").mkdir()
    (tmp_path / "downloads/x.csv").write_bytes(BODY)
    url = "http://127.0.0.1/x.csv"
    assert (
        Remote(url, hashlib.sha256(BODY).hexdigest(), tmp_path).fetch().read_bytes()
        == BODY
    )
    with pytest.raises(tlets.Unavailable, match="if it is this record, move it"):
        Remote(f"{url}?other", folder=tmp_path).fetch()
