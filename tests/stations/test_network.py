import csv
import gzip
import operator
import os
import re

import pytest
from helpers import HADISD, Project, command, strict_json, wind

import tlets
from tlets_files.downloads import listing
from tlets_stations.workers import Failure, in_processes

pytestmark = pytest.mark.slow

QUICK = ["--season", "09-22:12-22", "--replicates", "2"]


def rows(path):
    with open(path, encoding="utf-8") as file:
        return {row["key"]: row for row in csv.DictReader(file)}


def test_the_command_and_the_workflow_survive_a_bad_station_resume_and_agree(tmp_path):
    """The first station begins with its numbers alone, and gets its report on demand."""
    project, network = (
        Project(tmp_path),
        {"stations": "data", "season": "09-22:12-22", "threshold": 9},
    )
    wind(2 * 8760).to_csv(project / "data/first.csv")
    (project / "data/second.csv").write_text("<html>")
    line = [
        "analyse",
        "data",
        "--out",
        "out",
        "--jobs",
        "2",
        "--threshold",
        9,
        "--estimator",
        "paper",
        *QUICK,
    ]

    def run_both(status, reports, *options):
        project.configure(network=network | {"reports": reports}, replicates=2)
        said = command(tmp_path, *line, *options, status=status).stderr
        logged = project.run("network", succeeds=not status)
        ours, theirs = (
            rows(project / f"{out}/tables/stations.csv")
            for out in ("out", "results/network")
        )
        for key, row in ours.items():  # the workflow's are full, and have more columns
            assert row.items() <= theirs[key].items()
        return ours, rows(project / "out/tables/answers.csv")["first"], said, logged

    def stamps():
        return [
            path.stat().st_mtime_ns
            for path in sorted(tmp_path.rglob("stations/*/[ns]*.json"))
        ]

    table, quick, *outputs = run_both(1, False, "--numbers-only")
    assert all(
        "1 of 2 stations failed" in text and "web page" in text for text in outputs
    )
    assert "web page" in table["second"]["problem"]
    assert [path.name for path in tmp_path.glob("out/stations/*/[!.]*")] == [
        "numbers.json"
    ]

    wind(2 * 8760, seed=1).to_csv(project / "data/second.csv")
    table, full, *_ = run_both(0, ["first"], "--report", "first")
    assert (full, table["second"]["problem"]) == (quick, "")
    summary = strict_json(project / "out/stations/first/summary.json")
    assert float(table["first"]["transformed_linear.phi"]) == pytest.approx(
        summary["fits"]["arma11"]["phi"]
    )
    page = (project / "out/index.html").read_text(encoding="utf-8")
    assert set(re.findall(r'href="(stations.*?)"', page)) == {
        "stations/first/report.html"
    }
    assert (
        "no station 'c'" in command(tmp_path, *line, "--report", "c", status=2).stderr
    )

    before = stamps()
    command(tmp_path, *line, "--report", "first")
    assert (len(before), stamps()) == (4, before)
    wind(2 * 8760, seed=2).to_csv(project / "data/second.csv")
    os.utime(project / "data/second.csv", (1e9, 1e9))  # as mv, unzip and wget leave it
    assert ["station", "1"] in map(
        str.split, project.run("network", "--dry-run").splitlines()
    )


def test_hadisd_stations_are_fetched_by_id(shared, server, tmp_path):
    content = gzip.compress(
        (shared / "data/records" / HADISD.format("722594-99999")).read_bytes(), 1
    )
    for station in ("722594-99999", "000001-99999"):
        address = server.serve(f"{station}.nc.gz", content).replace(station, "{id}")
    project = Project(tmp_path)
    network = {
        "stations": ["722594-99999", "000001-99999"],
        "hadisd_url": address,
        "season": "09-22:12-22",
    }
    project.configure(network=network | {"reports": False}, replicates=2)
    project.run("network", online=True, succeeds=False)
    table = rows(project / "results/network/tables/stations.csv")
    assert (table["722594-99999"]["problem"], table["722594-99999"]["unit"]) == (
        "",
        "m/s",
    )
    assert "expects 000001-99999" in table["000001-99999"]["problem"]


def test_a_crash_is_one_stations_failure():
    tasks = {"a": (os._exit, 3), "b": (int, "x"), "c": (int, "2")}
    found = in_processes(operator.call, tasks, 1)
    assert "process died" in found["a"].reason
    assert isinstance(found["b"], Failure)
    assert found["c"] == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_list_is_read_as_a_spreadsheet_saves_it(tmp_path, encoding):
    (tmp_path / "list.csv").write_text(
        "path,name\r\na.csv,Zürich\r\nb.csv,Genève\r\n", encoding
    )
    found = listing.stations(str(tmp_path / "list.csv"), {})
    assert [study["name"] for study in found.values()] == ["Zürich", "Genève"]


def test_a_list_gives_each_station_its_own_options_and_folder(tmp_path):
    (tmp_path / "list.csv").write_text(
        "Path;unit;latitude;keep\na/x.csv;mph;1,5;Wind Flag=A,B\nb/X.csv;;\n../$(y).csv;;\n"
    )
    found = listing.stations(str(tmp_path / "list.csv"), {"unit": "knots"})
    assert len({key.lower() for key in found}) == 3
    assert found["y"]["unit"] == "knots"
    assert next(iter(found.values())) == {
        "path": str(tmp_path / "a/x.csv"),
        "unit": "mph",
        "latitude": 1.5,
        "keep": "Wind Flag=A,B",
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("path,nmae\na,b", "did you mean name"),
        ("path,latitude\na,91", "line 2: '91' is not a valid latitude"),
        ("hadisd\n722860", "not a HadISD id"),
        ("path\na\na", "listed twice"),
        ("path", "no station"),
    ],
)
def test_a_bad_list_is_explained(tmp_path, text, message):
    (tmp_path / "list.csv").write_text(text)
    with pytest.raises(tlets.InputError, match=message):
        listing.stations(str(tmp_path / "list.csv"), {})
