import gzip
import hashlib
import re

import pytest

import tlets
from tlets_files.downloads import sources
from tlets_files.downloads.download import Remote

BODY = b"time,wind_speed\n" + b"2001-01-01 00:00,1\n" * 200


@pytest.fixture(autouse=True)
def no_pause_between_tries(monkeypatch):
    monkeypatch.setattr("pooch.core.time.sleep", lambda seconds: None)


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
        ("a.csv", BODY, "0" * 64, "SHA-256"),
        ("a.csv.gz", gzip.compress(BODY, mtime=0)[:-12], None, "cut short"),
        ("a.nc.gz", gzip.compress(BODY, mtime=0), None, "not netCDF"),
        ("a.nc", b"\x89HDF\r\n\x1a\n" + bytes(99), None, "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_download_names_its_cause_and_leaves_nothing(server, tmp_path, name, reply, sha256, cause):
    url = server.serve(name, reply)
    with pytest.raises(tlets.Unavailable, match=cause) as error:
        Remote(url, sha256, tmp_path).fetch(timeout=0.3 if reply == "stall" else 10)
    assert url in str(error.value)
    assert str(tmp_path / name) in str(error.value)
    assert server.requests[name] == (1 if reply == 404 else 3)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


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


@pytest.mark.parametrize("names", [("asos.py?station=A", "asos.py?station=B"), ("2018/x.csv", "2019/x.csv")])
def test_addresses_that_end_alike_keep_their_own_downloads(server, tmp_path, names):
    remotes = [Remote(server.serve(name, BODY + name.encode()), folder=tmp_path) for name in names]
    for _ in range(2):
        assert [remote.fetch().read_bytes() for remote in remotes] == [BODY + name.encode() for name in names]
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
    (tmp_path / re.search(r"put it at +(\S+)", str(error.value))[1]).write_bytes(BODY + b"own")
    assert sources.download(studies[0]).read_bytes() == BODY + b"own"
    assert not sources.is_here(studies[1])


def test_a_download_of_unknown_address_is_used_only_if_its_checksum_is_pinned(tmp_path):
    (tmp_path / "downloads").mkdir()
    (tmp_path / "downloads/x.csv").write_bytes(BODY)
    url = "http://127.0.0.1/x.csv"
    assert Remote(url, hashlib.sha256(BODY).hexdigest(), tmp_path).fetch().read_bytes() == BODY
    with pytest.raises(tlets.Unavailable, match="if it is this record, move it"):
        Remote(f"{url}?other", folder=tmp_path).fetch()
