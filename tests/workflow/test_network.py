"""A network through the workflow."""

import csv
import gzip
import os

import pytest
from helpers import HADISD, Project, run, wind

pytestmark = pytest.mark.slow
SEASON = "09-22:12-22"


def answers(folder):
    with (folder / "tables/answers.csv").open(encoding="utf-8") as file:
        return {row["key"]: row for row in csv.DictReader(file)}


def test_the_workflow_survives_a_bad_station_and_agrees_with_the_command(tmp_path):
    project = Project(tmp_path)
    wind(2 * 8760).to_csv(project / "data/first.csv")
    (project / "data/second.csv").write_text("<html>")
    network = {"stations": "data", "season": SEASON, "threshold": 9, "reports": False}
    project.configure(network=network)
    assert "1 of 2 stations failed" in project.run("network", succeeds=False)

    options = "--season", SEASON, "--threshold", 9, "--numbers-only", "--jobs", 1
    run(tmp_path, "analyse", "data", "--out", "out", *options, status=1)
    theirs = answers(project / "results/network")
    assert theirs == answers(project / "out")
    assert float(theirs["first"]["estimate"]) > 0
    assert "web page" in theirs["second"]["problem"]

    wind(2 * 8760, seed=2).to_csv(project / "data/first.csv")
    os.utime(project / "data/first.csv", (1e9, 1e9))  # as mv, unzip and wget leave it
    plan = project.run("network", "--dry-run").splitlines()
    assert ["station", "2"] in map(str.split, plan)


def test_hadisd_stations_are_fetched_by_id(shared, server, tmp_path):
    stations = ["722594-99999", "000001-99999"]
    record = (shared / "data/records" / HADISD.format(stations[0])).read_bytes()
    for station in stations:
        address = server.serve(f"{station}.nc.gz", gzip.compress(record, 1))
    project = Project(tmp_path)
    network = {"stations": stations, "season": SEASON, "reports": False}
    project.configure(
        network=network | {"hadisd_url": address.replace(station, "{id}")}
    )
    project.run("network", online=True, succeeds=False)
    right, wrong = map(answers(project / "results/network").get, stations)
    assert (right["problem"], right["unit"]) == ("", "m/s")
    assert "expects 000001-99999" in wrong["problem"]
