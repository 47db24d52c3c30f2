"""The commands on one station."""

import errno
import itertools
import json
import re
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from helpers import command, run, strict_json, wind
from pytest import approx
from stations.made_up import KNOT, MPH, SEASON, SPEEDS, daily, lengths, states

import tlets

pytestmark = pytest.mark.xdist_group("commands")
slow = pytest.mark.slow
NAME = "=<b>$x_1$ & 50%</b>"
KNOTS = (2 * SPEEDS[:"2005"]).rename("wind speed (knots)")
ANALYSE = ["analyse", "a; b.csv", "--season", "10-01:12-31"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("commands")
    KNOTS.to_csv(folder / "a; b.csv")
    asked = ["--threshold", 20, "--duration", 3, "--name", NAME]
    done = command(folder, *ANALYSE, *asked, "--out", "out", "--jobs", 2)
    (folder / "said").write_text(done.stdout)
    return folder


@pytest.fixture
def copied(folder, tmp_path):
    return shutil.copytree(folder, tmp_path / "copy")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [x for name, x in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def stamps(folder):
    files = (path for path in folder.rglob("[!.]*") if path.is_file())
    return {path: path.stat().st_mtime_ns for path in files}


@slow
def test_the_answer_comes_first_in_the_files_unit_and_beside_the_count(folder):
    _, question, *lines = (folder / "said").read_text().splitlines()
    assert "above 20 knots for at least 3 hours" in question
    answer = tlets.load(folder / "out").answer
    spells = lengths(KNOTS, 20, 3)
    assert states(lines[0], *answer.rate.at())
    assert states(lines[1], spells.mean(), spells.sum() / 5)
    assert states(lines[2], len(spells), 5, len(spells) / 5, spells.max())
    summary = strict_json(folder / "out/summary.json")
    assert summary["answer"]["threshold"] == approx(20 * KNOT)
    assert "gpd" not in summary
    assert not list(folder.glob("out/*/*[123].*"))


@slow
def test_the_report_is_self_contained_and_a_name_stays_text(folder):
    page = Page(folder / "out/report.html")
    assert len(page.addresses) > 5
    assert all(address.startswith(("data:", "#")) for address in page.addresses)
    assert NAME in page.text
    assert "b" not in page.tags
    assert page.tags.count("script") == 1


@slow
def test_the_library_writes_the_files_of_the_command(folder, tmp_path):
    speeds = tlets.read(folder / "a; b.csv")
    speeds.attrs["origin"]["name"] = NAME
    direct = tlets.analyse(speeds, SEASON)
    direct.answer = direct.duration("20 knots", 3)
    direct.save(tmp_path, full=False)
    ours, theirs = (
        {path.relative_to(root): path.read_bytes() for path in stamps(root)}
        for root in (tmp_path, folder / "out")
    )
    assert ours.keys() == theirs.keys()
    assert [name for name in ours if ours[name] != theirs[name]] == []


@slow
def test_a_rerun_keeps_the_saved_questions_and_prints_only_the_new_answer(copied):
    before = strict_json(copied / "out/summary.json")["answer"]
    options = ["--threshold", 25, "--name", NAME, "--full", "--replicates", 2]
    said = run(copied, *ANALYSE, "--out", "out", *options).stdout
    assert ("above 25 knots" in said, "above 20 knots" in said) == (True, False)
    summary = strict_json(copied / "out/summary.json")
    new, kept = summary["answers"]
    assert new["threshold"] == approx(25 * KNOT)
    assert kept["rate"] == before["rate"]
    latex = (copied / "out/tables/table1.tex").read_text(encoding="utf-8")
    assert r"\$x\_1\$ \& 50\%" in latex
    run(copied, "ask", "out", "--threshold", 30)
    assert "30 knots" in (copied / "out/tables/answers.md").read_text(encoding="utf-8")
    assert strict_json(copied / "out/summary.json")["models"] == summary["models"]


@slow
def test_asking_adds_to_the_report_and_refits_nothing(copied, monkeypatch):
    out = copied / "out"
    (out / "notes.txt").write_text("mine")
    monkeypatch.delattr("tlets_stations.asking.answerer.fit_model")
    options = "--threshold 20mph --threshold 30mph --duration 3 --duration 6 --lull 1"
    rows = json.loads(run(copied, "ask", "out", *options.split(), "--json").stdout)
    result = tlets.load(out)
    for row, (mph, hours) in zip(
        rows, itertools.product([20, 30], [3, 6]), strict=True
    ):
        same = result.duration(mph * MPH, hours, lull=1)
        assert (row["threshold"], row["unit"], row["duration"]) == (mph, "mph", hours)
        assert (row["rate"], row["lower"], row["upper"]) == approx(same.rate.at())
        assert row["chance"] == same.chance.estimate
        assert row["observed_count"] == len(lengths(KNOTS, mph * MPH / KNOT, hours, 1))
    assert (out / "notes.txt").read_text() == "mine"
    assert len(pd.read_csv(out / "tables/answers.csv")) == 5
    assert "20 knots for at least 3 hours" in Page(out / "report.html").text
    assert result.answer.question == rows[0]["question"]
    levels = pd.read_csv(out / "tables/return_levels.csv")
    assert levels.level.tolist() == approx(list(result.return_levels().level / MPH))


@slow
def test_two_questions_at_once_are_both_saved(copied):
    def ask(threshold):
        command(copied, "ask", "out", "--threshold", threshold)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(ask, [22, 24]))
    assert set(pd.read_csv(copied / "out/tables/answers.csv").threshold) == {20, 22, 24}


@slow
def test_with_a_threshold_the_headline_answers_for_the_period_asked(folder):
    before = stamps(folder)
    asked = ["--threshold", 20, "--duration", 3, "--period", 100, "--no-save"]
    said = run(folder, "ask", "out", *asked).stdout
    row = json.loads(run(folder, "ask", "out", *asked, "--json").stdout)
    level = tlets.load(folder / "out").return_levels(100, 3, "knots").level[0]
    of_period = " ".join(line for line in said.splitlines() if "once in 100" in line)
    assert states(of_period, 100, level, 100, row["longest_in_100"])
    assert row["longest_in_100"] < row["longest_in_100_upper"] < 100
    assert stamps(folder) == before


@slow
def test_inspect_prints_text_and_json(folder):
    assert "knots, converted to m/s" in run(folder, "inspect", "a; b.csv").stdout
    found = json.loads(run(folder, "inspect", "a; b.csv", "--below", "--json").stdout)
    assert found["n_valid"] == len(KNOTS)


@slow
def test_simulate_writes_seasons_that_read_back_and_replaces_nothing_unasked(copied):
    def simulate(name, *options, status=0):
        return run(copied, "simulate", "out", "--out", name, *options, status=status)

    simulate("new.csv", "--seasons", 2)
    expected = tlets.load(copied / "out").simulate(2, seed=1).tolist()
    assert tlets.read(copied / "new.csv").tolist() == approx(expected, abs=1e-4)
    assert "--force" in simulate("new.csv", status=2).stderr
    assert "was analysed" in simulate("a; b.csv", "--force", status=2).stderr
    assert "outputs" in simulate("out/summary.json", "--force", status=2).stderr


@slow
def test_validate_writes_the_librarys_scores(copied):
    run(copied, "validate", *ANALYSE[1:], "--out", "scores")
    rows = strict_json(copied / "scores/validation.json")["tables"]["answer_errors"]
    assert rows == tlets.validate(tlets.read(copied / "a; b.csv"), SEASON).rows


@slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyse none.csv --out x", "does not exist"),
        ("analyse --out x", "give station files"),
        ("analyse FILE --out x --season autumn", "season must be"),
        ("analyse FILE --out x --lull 1", "needs a --threshold"),
        ("analyse FILE --out x --year-start 31-12", "month and a day"),
        ("analyse FILE --out x --numbers-only", "for a network"),
        ("analyse FILE --out x --replicates 2000000000", "at most 1,000,000"),
        ("analyse FILE --out x --where rain>1", "rain"),
        ("analyse FILE --out .", "--force"),
        ("analyse FILE --out said", "is a file"),
        ("analyse FILE --out out --years 2002:2003", "another analysis"),
        ("compare FILE --out x --before 2001:2002 --after 2003:2005", "--threshold"),
        ("simulate . --out x", "no saved analysis"),
        ("ask out --threshold 25furlongs", "is not known"),
        ("ask out --threshold 9 --duration 3 --lull 3", "shorter than the duration"),
        ("ask out --duration 0", "must be above 0"),
        ("analyse FILE --out x --threshold 9 --duration -3", "must be above 0"),
        ("ask out --period 1", "above 1"),
        ("ask out --by month", "needs a --threshold"),
        ("ask out --threshold 9 --faults mend", "faults"),
        ("ask out --threshold 9 --show-zone Mars/Olympus", "is not known"),
        ("ask nowhere --threshold 9", "holds no saved analysis"),
    ],
)
def test_bad_input_exits_with_one_message_and_changes_nothing(folder, line, message):
    before = stamps(folder), sorted(folder.iterdir())
    words = ["a; b.csv" if word == "FILE" else word for word in line.split()]
    (said,) = run(folder, *words, status=2).stderr.splitlines()
    assert message in said
    assert (stamps(folder), sorted(folder.iterdir())) == before


@pytest.mark.parametrize(
    "name", ["inspect", "analyse", "ask", "validate", "compare", "simulate", "forecast"]
)
def test_each_command_has_its_help(tmp_path, name):
    assert f"tlets {name}" in run(tmp_path, name, "--help").stdout


def test_a_read_only_folder_is_found_before_the_file_is_read(tmp_path, monkeypatch):
    def refuse(**_):  # permissions would not stop root
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    said = run(tmp_path, "analyse", "unread.csv", "--out", "out", status=2).stderr
    assert "cannot be written to (Read-only" in said


def test_running_out_of_memory_is_one_message(tmp_path, monkeypatch):
    name = "tlets_stations.cli.network.record_with_reports"
    monkeypatch.setattr(name, lambda *_: bytearray(2**62))
    done = run(tmp_path, "analyse", "a.csv", "--out", "out", status=2)
    (line,) = done.stderr.splitlines()
    assert "memory ran out" in line


@slow
def test_a_flashy_rivers_low_flow_is_printed_with_its_digits(tmp_path):
    flow = (0.5 * np.exp(2.5 * daily(0.98, 1))).round(5)
    flow.rename("flow").to_csv(tmp_path / "river.csv")
    asked = ["--below", "--period", 10, "--duration", 1]
    said = run(tmp_path, "analyse", "river.csv", *asked, "--out", "out").stdout
    done = run(tmp_path, "ask", "out", *asked, "--json", "--no-save")
    (row,) = json.loads(done.stdout)
    printed = float(re.search(r"below ([\d.]+)", said)[1])
    assert printed == approx(row["level"], rel=0.2)


def by_loop(is_workable, hours):
    """For each hour: whether it lies in a window, and the wait for one to start."""
    x = is_workable.to_numpy()
    inside, waits, wait = np.zeros(len(x)), [], np.nan
    for t in reversed(range(len(x))):
        wait += 1
        if x[t : t + hours].sum() == hours:
            inside[t : t + hours], wait = 1, 0
        waits.append(wait)
    return pd.DataFrame({"inside": inside, "wait": waits[::-1]}, is_workable.index)


@slow
def test_the_planners_months_are_those_of_a_loop(tmp_path):
    whole = wind(5 * 8766).to_frame()
    season = 1 + 0.3 * np.cos(whole.index.day_of_year.to_numpy() / 58)
    whole["waves"] = (wind(len(whole), seed=1) * season).round(2)
    is_lost = np.random.default_rng(0).random(len(whole)) < 0.002
    whole.assign(waves=whole.waves.mask(is_lost)).to_csv(tmp_path / "a.csv")
    reading = ["--value-column", "waves", "--below", "--where", "wind_speed < 8"]
    run(tmp_path, "analyse", "a.csv", *reading, "--out", "out")
    asking = ["ask", "out", "--threshold", "7", "--duration", "12", "--no-save"]
    asking += ["--by", "month"]
    found = pd.DataFrame(json.loads(run(tmp_path, *asking, "--json").stdout))

    is_workable = (whole.waves < 7) & (whole.wind_speed < 8)
    hours = by_loop(is_workable, 12)
    months = hours.groupby(hours.index.month)
    shares, waits = months.inside.mean(), months.wait.mean()
    assert found.observed_share.tolist() == approx(shares.tolist(), abs=0.005)
    assert found.observed_wait_mean.tolist() == approx(waits.tolist(), rel=0.06)
    longest = months.wait.quantile(0.9).tolist()
    assert found.observed_wait_p90.tolist() == approx(longest, rel=0.06, abs=1)
    assert found.share.tolist() == approx(shares.tolist(), abs=0.06)
    limits = found.wait_mean_lower, found.wait_mean_upper
    assert found.wait_mean.between(*limits, inclusive="neither").all()

    result = tlets.load(tmp_path / "out")
    answer = result.duration(7, 12)
    assert answer.observed.count == len(lengths(1.0 * is_workable[~is_lost], 0.5, 12))
    assert found.rate.sum() == approx(answer.rate.estimate)
    assert result.duration(999, 12).observed.hours < 0.9 * 8760  # the condition holds
    said = run(tmp_path, *asking).stdout
    assert "wind_speed < 8" in said.splitlines()[0]
    assert states(said, 100 * hours.inside.mean())
    table = said[said.index("\nMonth") :].splitlines()
    assert max(map(len, table)) <= 100
