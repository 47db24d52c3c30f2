import json
import shutil
from html.parser import HTMLParser

import pandas as pd
import pytest
from helpers import command, strict_json, wind
from pytest import approx

import tlets

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("command")]
NAME = "=<b>$x_1$ & 50%</b>"
QUICK = [
    "--season",
    "09-22:12-22",
    "--replicates",
    "4",
    "--resamples",
    "20",
    "--estimator",
    "paper",
]
QUESTION = ["--threshold", "20", "--duration", "3", "--name", NAME]
KNOT = 1852 / 3600


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("command")
    (2 * wind(3 * 8760)).rename("wind speed (knots)").to_csv(folder / "a; b.csv")
    (folder / "said").write_text(
        command(
            folder,
            "analyse",
            "a; b.csv",
            "--out",
            "out",
            *QUICK,
            *QUESTION,
            "--jobs",
            3,
            "--full",
        ).stdout
    )
    return folder


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [
            value for name, value in attributes if name in ("src", "href")
        ]

    def handle_data(self, data):
        self.text += data


def test_the_answer_comes_first_and_in_the_users_unit(folder):
    question = "above 20 knots for at least 3 hours"
    assert question in (folder / "said").read_text().splitlines()[1]
    text = Page(folder / "out/report.html").text
    assert (
        text.index(question)
        < text.index("Can the model be trusted")
        < text.index("Diagnostics")
    )
    assert strict_json(folder / "out/summary.json")["answer"]["threshold"] == approx(
        20 * KNOT
    )


def test_the_report_is_self_contained_and_a_name_stays_text(folder):
    page = Page(folder / "out/report.html")
    assert len(page.addresses) > 10
    assert all(address.startswith(("data:", "#")) for address in page.addresses)
    assert NAME in page.text
    assert "b" not in page.tags
    assert (folder / "out/report.html").read_text(encoding="utf-8").count(
        "<script"
    ) == 1  # the menus' own
    assert r"\$x\_1\$ \& 50\%" in (folder / "out/tables/table1.tex").read_text(
        encoding="utf-8"
    )


def test_the_library_on_one_core_writes_the_files_of_the_command_on_three(
    folder, tmp_path
):
    speeds = tlets.read(folder / "a; b.csv")
    speeds.attrs["origin"]["name"] = NAME
    direct = tlets.analyse(
        speeds, "09-22:12-22", replicates=4, resamples=20, estimator="paper"
    )
    direct.answer = direct.duration("20 knots", 3)
    direct.save(tmp_path, full=False)
    files = [path.relative_to(tmp_path) for path in tmp_path.rglob("[!.]*.*")]
    different = [
        f.name
        for f in files
        if (tmp_path / f).read_bytes() != (folder / "out" / f).read_bytes()
    ]
    assert sorted(different) == ["report.html", "summary.json"]
    brief, full = (
        strict_json(path / "summary.json") for path in (tmp_path, folder / "out")
    )
    assert brief["answer"]["rate"] == full["answer"]["rate"]
    assert {"format_version": 4} | tlets.load(folder / "out").to_dict() == full
    # What the short form leaves out is computed when it is asked for.
    assert (
        tlets.load(tmp_path).table("agreement").as_csv()
        == (folder / "out/tables/agreement.csv").read_text()
    )


def test_a_rerun_keeps_the_saved_questions_and_prints_only_the_new_answer(
    folder, tmp_path
):
    shutil.copytree(folder / "out", tmp_path / "out")
    said = command(
        folder,
        "analyse",
        "a; b.csv",
        "--out",
        tmp_path / "out",
        *QUICK,
        "--threshold",
        25,
    ).stdout
    assert ("above 25 knots" in said, "above 20 knots" in said) == (True, False)
    new, kept = strict_json(tmp_path / "out/summary.json")["answers"]
    assert new["threshold"] == approx(25 * KNOT)
    assert kept["rate"] == strict_json(folder / "out/summary.json")["answer"]["rate"]
    assert "For statisticians" not in Page(tmp_path / "out/report.html").text


def test_inspect_prints_text_and_json(folder):
    assert "knots, converted to m/s" in command(folder, "inspect", "a; b.csv").stdout
    assert (
        json.loads(command(folder, "inspect", "a; b.csv", "--json").stdout)["n_valid"]
        == 3 * 8760
    )


def test_simulate_writes_seasons_that_read_back_and_replaces_nothing_unasked(folder):
    command(folder, "simulate", "out", "--out", "synthetic.csv", "--seasons", "2")
    expected = tlets.load(folder / "out").simulate(2, seed=1)
    assert tlets.read(folder / "synthetic.csv").tolist() == approx(
        expected.tolist(), abs=1e-4
    )
    assert (
        "--force"
        in command(folder, "simulate", "out", "--out", "synthetic.csv", status=2).stderr
    )
    assert (
        "was analysed"
        in command(
            folder, "simulate", "out", "--out", "a; b.csv", "--force", status=2
        ).stderr
    )


def test_forecast_answers_in_the_users_unit(folder):
    (2 * wind(48, "2020-10-01")).rename("ws (knots)").to_csv(folder / "now.csv")
    command(folder, "forecast", "out", "now.csv", "--threshold", "10")
    table = pd.read_csv(folder / "out/forecast/forecast.csv")
    expected = tlets.load(folder / "out").forecast(
        tlets.read(folder / "now.csv"), threshold=10 * KNOT
    )
    assert table["median"].tolist() == approx(list(expected["median"] / KNOT))
    assert table.probability.tolist() == approx(expected.probability.tolist())
    assert (folder / "out/forecast/forecast.png").read_bytes().startswith(b"\x89PNG")


def test_validate_agrees_with_analyse(folder):
    command(folder, "validate", "a; b.csv", "--out", "scores", *QUICK)
    scored = strict_json(folder / "scores/validation.json")["records"][0]["validation"]
    assert scored == strict_json(folder / "out/summary.json")["validation"]
    assert (folder / "scores/figures/errors.png").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyse", "none.csv", "--out", "x"], "does not exist"),
        (["analyse", "a; b.csv", "--out", "x", "--season", "autumn"], "season must be"),
        (["analyse", "a; b.csv", "--out", "x", "--lull", "1"], "needs a --threshold"),
        (["analyse", "a; b.csv", "--out", "."], "--force"),
        (
            ["analyse", "a; b.csv", "--out", "out", "--years", "2002:2003"],
            "another analysis",
        ),
        (["simulate", ".", "--out", "x"], "no saved analysis"),
    ],
)
def test_bad_input_exits_with_one_message_and_writes_nothing(
    folder, arguments, message
):
    before = sorted(folder.rglob("*"))
    (line,) = command(folder, *arguments, status=2).stderr.splitlines()
    assert message in line
    assert sorted(folder.rglob("*")) == before
