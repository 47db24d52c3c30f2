"""The ways to the paper's record, and its check. Every station here is made up."""

import gzip

import netCDF4
import numpy as np
import pandas as pd
import pytest
from helpers import Project, strict_json, wind

import tlets
from compendium import records
from compendium.daily_table import check_daily
from compendium.preprocess import preprocess
from tlets_files.downloads import sources

ID, OLD_ID = "123456-00001", "123456-99999"


def hadisd(station=ID, latitude=10.0):
    speeds = wind(3 * 8760)
    dataset = netCDF4.Dataset("made up", "w", memory=1, format="NETCDF3_64BIT_OFFSET")
    dataset.setncatts({"station_id": station, "hadisd_version": "0.1"})
    dataset.createDimension("time", len(speeds))
    dataset.createDimension("place", 1)
    for name, along, values in [
        ("time", "time", np.arange(len(speeds))),
        ("windspeeds", "time", speeds.to_numpy()),
        ("latitude", "place", latitude),
        ("longitude", "place", -20),
    ]:
        dataset.createVariable(name, "f8", along)[:] = values
    dataset["time"].units = "hours since 2001-01-01 00:00"
    return bytes(dataset.close())


def isd(station, start):
    lines = [
        f"0000{station.replace('-', '')}{time:%Y%m%d%H%M}"
        f"4+10000-020000FM-15+0005XXXX V0201801N{speed * 10:04.0f}122000199"
        for time, speed in wind(1100, start, seed=int(start[:4])).items()
    ]
    return gzip.compress("\n".join(lines).encode(), 1)


@pytest.fixture
def study(server, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("time.sleep", lambda seconds: server.pauses.append(seconds))
    server.pauses = []
    return {
        "name": "Made up",
        "url": server.serve("first/a.nc", 503),
        "also_at": [server.serve("second/a.nc", 404)],
        "isd": {"url": server.serve("{year}/{id}-{year}.gz"), "ids": [ID, OLD_ID]},
        "expect": {"id": ID, "latitude": 10, "longitude": -20},
        "season": "09-22:12-22",
        "years": "2001:2003",
    }


def serve_isd(server):
    """2001 is split between the two ids, and 2002 is absent."""
    for station, start in [
        (OLD_ID, "2001-09-22"),
        (ID, "2001-11-07"),
        (ID, "2003-09-22"),
    ]:
        server.serve(f"{start[:4]}/{station}-{start[:4]}.gz", isd(station, start))


def try_download(study):
    return records.try_downloads({"": study})


def origin(study):
    assert bool(try_download(study)) == (records.whole_file(study) is None)
    return preprocess(study).origin


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_dropped_in_file_is_known_by_its_station_and_needs_no_request(
    study, server, tmp_path, pack
):
    (tmp_path / "data").mkdir()
    (tmp_path / f"data/hadisd_{ID}.nc").write_bytes(hadisd("654321-00001"))
    assert not records.local_files(study)
    (tmp_path / "data/renamed").write_bytes(pack(hadisd()))
    assert str(records.own_file(study)) == "data/renamed"
    assert origin(study).name == "Made up (HadISD 0.1)"
    assert not server.requests


def test_the_first_host_is_enough(study, server):
    server.serve("first/a.nc", hadisd())
    assert origin(study).source == "HadISD 0.1"
    assert server.requests == {"first/a.nc": 1}


@pytest.mark.parametrize("first", ["error", "page", "other station", "other place"])
def test_the_second_host_serves_when_the_first_fails(study, server, first):
    replies = {
        "error": 503,
        "page": b"<html>Moved</html>",
        "other station": hadisd("654321-00001"),
        "other place": hadisd(latitude=11),
    }
    server.serve("first/a.nc", replies[first])
    server.serve("second/a.nc", hadisd())
    found = origin(study)
    assert (found.station_ids, found.latitude) == ([ID], 10)
    assert server.requests == {"first/a.nc": 3, "second/a.nc": 1}


def test_isd_resumes_pauses_names_absent_years_and_is_labelled(study, server):
    serve_isd(server)
    last = f"2003/{ID}-2003.gz"
    server.serve(last, 503, 503, 503, *server.replies[last])
    assert "goes on where they stopped" in try_download(study)
    assert not records.local_files(study)
    found = origin(study)
    assert "ISD has no values for the season in 2002." in found.warnings
    assert found.name == "Made up (NOAA ISD, not the paper's quality control)"
    assert found.n_rows == 3 * 1100
    asked = {
        name: count for name, count in server.requests.items() if name.endswith(".gz")
    }
    assert asked == {
        f"{y}/{one}-{y}.gz": 1 for y in (2001, 2002, 2003) for one in (ID, OLD_ID)
    } | {last: 4}
    assert server.pauses.count(0.25) == 6


def test_an_isd_file_of_another_year_is_refused(study, server):
    server.serve(f"2001/{ID}-2001.gz", isd(ID, "2002-09-22"))
    assert f"not the ISD record of {ID} for 2001" in try_download(study)


def test_a_server_with_no_year_is_asked_again(study, server):
    assert "has no year" in try_download(study)
    serve_isd(server)
    try_download(study)
    assert records.local_files(study)


def test_the_fall_back_gives_its_reason_and_lasts_only_until_hadisd_is_back(
    study, server, monkeypatch
):
    serve_isd(server)
    for _ in range(2):
        assert records.worth_trying(study)
        said = try_download(study)
        assert all(part in said for part in ("ISD files stand in", "503", "404"))
        assert records.local_files(study)
    assert {
        count for name, count in server.requests.items() if name.endswith(".gz")
    } == {1}
    with monkeypatch.context() as patch:
        patch.setenv("TLETS_OFFLINE", "1")
        assert not records.worth_trying(study)
        assert "ISD files stand in" in try_download(study)
    server.serve("first/a.nc", hadisd())
    assert origin(study).source == "HadISD 0.1"
    assert not records.worth_trying(study)


@pytest.mark.slow
def test_the_workflow_falls_back_on_isd_and_returns_to_hadisd(study, server, tmp_path):
    project, target = Project(tmp_path), "results/a/fit/record.json"
    project.configure(studies={"a": study})
    serve_isd(server)
    project.run(target, online=True)
    assert "NOAA ISD" in strict_json(project / target)["content"]["origin"]["name"]
    written = (project / target).stat().st_mtime_ns
    assert "503" in project.run(target, online=True)
    assert (project / target).stat().st_mtime_ns == written
    server.serve("first/a.nc", hadisd())
    project.run(target, online=True)
    assert "HadISD" in strict_json(project / target)["content"]["origin"]["name"]


def test_several_mirrors_are_searched(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "second").mkdir()
    (tmp_path / "second/a.csv").write_text("time,wind\n")
    monkeypatch.setenv("TLETS_MIRROR", "first:second")
    assert (
        sources.download({"url": "http://127.0.0.1/a.csv"}).read_text() == "time,wind\n"
    )


def test_the_daily_check_counts_agreeing_days_and_tells_another_record():
    hourly = wind(24 * 500 + 8).tz_localize("UTC")
    local = hourly.tz_convert("Etc/GMT+8").tz_localize(None).iloc[8:]
    daily = local.resample("D").apply(lambda day: day.nlargest(4).mean()).round(1)
    daily.iloc[:7] += 0.2
    found = check_daily(tlets.prepare(hourly), tlets.prepare(daily))
    assert (found.shared, found.agreeing, found.verdict) == (
        500,
        493,
        "the same record",
    )
    other = pd.Series(daily.to_numpy()[::-1], daily.index)
    assert (
        check_daily(tlets.prepare(hourly), tlets.prepare(other)).verdict
        == "NOT the same record"
    )


@pytest.mark.filterwarnings("ignore::tlets.DataWarning")
def test_the_stations_typical_year_agrees_with_its_daily_record(shared):
    hourly = tlets.read(shared / "data/formats/tmy3_722860TYA_sep-dec.csv")
    daily = tlets.read(
        shared / "data/more_records/santa_ana_wildfires.csv",
        value_column="windspeeds",
        day_first=False,
    )
    found = check_daily(tlets.prepare(hourly), tlets.prepare(daily))
    assert found.shared >= 86
    assert found.agreeing / found.shared > 0.9
    assert found.correlation > 0.995
