"""Many stations: one failure stops no other, and what is up to date is skipped."""

import os
import re
import subprocess
import sys
import time
from contextlib import suppress

import pandas as pd
import psutil
import pytest
from helpers import command, run, strict_json
from pytest import approx
from stations.made_up import SEASON, SPEEDS, analysed, as_wind, lengths, spoiled

pytestmark = pytest.mark.slow
OPTIONS = ["--out", "out", "--season", "10-01:12-31", "--unit", "m/s"]
FIRST, SECOND = SPEEDS[:"2004"], SPEEDS["2005":"2008"]


def answers(folder):
    return pd.read_csv(folder / "out/tables/answers.csv", index_col="key")


def test_a_network_survives_a_bad_station_and_computes_only_what_has_changed(tmp_path):
    data = tmp_path / "data"
    data.mkdir()
    FIRST.to_csv(data / "first.csv")
    (data / "second.csv").write_text("<html>")
    line = ["analyse", "data", *OPTIONS, "--threshold", 9]

    def computed(*options):
        """The stations whose files are written."""
        files = "out/stations/*/[ns]*.json"
        before = {path: path.stat().st_mtime_ns for path in tmp_path.glob(files)}
        run(tmp_path, *line, "--jobs", 1, *options)
        new = (x for x in tmp_path.glob(files) if x.stat().st_mtime_ns != before.get(x))
        return {path.parent.name for path in new}

    said = command(tmp_path, *line, "--jobs", 2, "--numbers-only", status=1).stderr
    assert "1 of 2 stations failed" in said
    table = answers(tmp_path)
    assert "web page" in table.problem["second"]
    alone = analysed(as_wind(FIRST), SEASON).duration(9).rate
    assert table.loc["first", ["estimate", "lower", "upper"]].tolist() == approx(
        alone.at()
    )
    assert table.observed["first"] == approx(len(lengths(FIRST, 9)) / 4)
    assert [x.name for x in tmp_path.glob("out/stations/*/[!.]*")] == ["numbers.json"]

    SECOND.to_csv(data / "second.csv")
    assert computed("--numbers-only") == {"second"}
    assert computed("--report", "first") == {"first"}
    assert computed("--report", "first") == set()
    assert answers(tmp_path).estimate["first"] == table.estimate["first"]
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert re.findall(r'href="(stations.*?)"', page) == ["stations/first/report.html"]
    assert "no station 'c'" in run(tmp_path, *line, "--report", "c", status=2).stderr

    # New values arrive with an old date, as mv, unzip and wget leave it.
    SPEEDS["2005":"2009"].to_csv(data / "second.csv")
    os.utime(data / "second.csv", (1e9, 1e9))
    assert computed("--report", "first") == {"second"}
    assert answers(tmp_path).period["second"].endswith("2009")
    other = run(tmp_path, *line, "--years", "2002:2008", "--jobs", 1, status=1)
    assert "--force" in other.stderr


def test_a_list_settles_doubtful_values_for_each_station(tmp_path):
    spoiled(FIRST, 1, [55, 61, 48, 70])[0].to_csv(tmp_path / "a.csv")
    rows = ["path,key,faults", "a.csv,open,", "a.csv,real,keep", "a.csv,spiky,drop"]
    (tmp_path / "list.csv").write_text("\n".join(rows))
    line = ["analyse", "--stations", "list.csv", *OPTIONS, "--threshold", 25]
    run(tmp_path, *line, "--numbers-only", "--jobs", 1, status=1)
    table = answers(tmp_path)
    assert "--faults keep" in table.problem["open"]
    assert table.observed[["real", "spiky"]].tolist() == approx([1, 0])
    assert "4 values" in table.notes["spiky"]
    numbers = strict_json(tmp_path / "out/stations/spiky/numbers.json")
    assert numbers["settings"]["faults"] == "drop"


def test_validate_scores_the_stations_that_it_can(tmp_path):
    FIRST.to_csv(tmp_path / "long.csv")
    FIRST[:"2001"].to_csv(tmp_path / "short.csv")
    line = ["validate", "long.csv", "short.csv", *OPTIONS, "--jobs", 1]
    assert "short" in run(tmp_path, *line, status=1).stderr
    table = pd.read_csv(tmp_path / "out/tables/answer_errors.csv")
    assert table.record.tolist() == ["long", "long"]


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE


def test_a_killed_run_leaves_no_worker(tmp_path):
    for name in ("a.csv", "b.csv"):
        FIRST.to_csv(tmp_path / name)
    line = [sys.executable, "-m", "tlets", "analyse", "a.csv", "b.csv", *OPTIONS]
    line += ["--jobs", "2", "--full", "--replicates", "100000"]
    with subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.DEVNULL) as process:
        children = []
        while sum(child.cpu_times().user > 1 for child in children) < 2:
            assert process.poll() is None
            time.sleep(0.1)
            children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    for _ in range(300):
        alive = list(filter(is_alive, children))
        if not alive:
            break
        time.sleep(0.1)
    for child in alive:
        child.kill()
    assert alive == []
