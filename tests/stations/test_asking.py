"""The analyst's questions, in the library, on the command line and on the page."""

import itertools
import json
import shutil

import numpy as np
import pandas as pd
import pytest
from browser import cut_off, start_browser, visit
from helpers import command, strict_json, wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tlets
from tlets_stations.actual.counting import spells_above
from tlets_stations.outputs.words import how_often
from tlets_stations.record.layout import Layout

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("asking")]
MPH, SEASON, ZONE = 0.44704, ("01-01", "01-31"), "America/Los_Angeles"


def by_hand(values, beyond, lull):
    """Each spell's first and last place, in values that hold NaN for a missing step."""
    spells, is_open = [], False
    for i, value in enumerate(values):
        if np.isnan(value) or (is_open and i - spells[-1][1] > lull + 1):
            is_open = False
        if beyond(value):
            if is_open:
                spells[-1][1] = i
            else:
                spells.append([i, i])
            is_open = True
    return spells


def lengths_by_season(series, beyond, lull=0):
    seasons = [
        part.asfreq("h").to_numpy() for _, part in series.groupby(series.index.year)
    ]
    return [
        np.array([j - i + 1 for i, j in by_hand(season, beyond, lull)])
        for season in seasons
    ]


@pytest.fixture(scope="module")
def series():
    every = wind(3652 * 24, seed=3)
    return every[every.index.month == 1].drop(every.index[300:304])


@pytest.fixture(scope="module")
def folder(series, tmp_path_factory):
    folder = tmp_path_factory.mktemp("asking")
    series.rename("wind_speed (m/s)").to_csv(folder / "station.csv")
    options = "--season 01-01:01-31 --replicates 5 --resamples 40 --threshold 25mph --duration 3 --show-zone"
    command(folder, "analyse", "station.csv", "--out", "out", *options.split(), ZONE)
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return tlets.load(folder / "out")


@pytest.fixture(scope="module")
def simulated(result):
    return result.simulate(600, seed=5)


@given(
    st.lists(st.sampled_from([0.0, 1.0, 1.0, np.nan]), min_size=1, max_size=40),
    st.integers(0, 3),
)
def test_a_spell_survives_a_lull_but_not_a_gap(values, lull):
    values = np.array([0.0, *values])
    positions = np.flatnonzero(~np.isnan(values))
    layout = Layout(positions, 0 * positions, 0 * positions)
    found = next(spells_above(values[positions], layout, [0.5], lull))
    expected = by_hand(values, lambda x: x > 0.5, lull)
    assert [
        [positions[i], positions[j]]
        for i, j in zip(found.first, found.last, strict=True)
    ] == expected
    assert found.lengths.tolist() == [j - i + 1 for i, j in expected]


@pytest.mark.parametrize(
    ("threshold", "lull", "below"), [(10, 0, False), (10, 1, False), (2.5, 1, True)]
)
def test_the_events_are_those_counted_by_hand(result, series, threshold, lull, below):
    hourly = series.asfreq("h")
    spells = by_hand(hourly, lambda x: x < threshold if below else x > threshold, lull)
    spells = [hourly.iloc[i : j + 1] for i, j in spells if j - i + 1 >= 3]
    found = result.events(threshold, 3, lull=lull, below=below)
    assert len(spells) > 10
    assert list(found.start) == [spell.index[0].tz_localize("UTC") for spell in spells]
    assert list(found.end) == [spell.index[-1].tz_localize("UTC") for spell in spells]
    assert list(found.hours) == [len(spell) for spell in spells]
    assert list(found.peak) == approx(
        [spell.min() if below else spell.max() for spell in spells]
    )


@pytest.mark.parametrize("lull", [0, 2])
def test_the_models_part_is_what_synthetic_seasons_show_and_the_records_is_counted(
    result, series, simulated, lull
):
    answer = result.duration(12, 4, lull=lull)
    every = lengths_by_season(simulated, lambda x: x > 12, lull)
    long = [lengths[lengths >= 4] for lengths in every]
    assert float(answer.model_rate) == approx(np.mean([len(x) for x in long]), rel=0.12)
    assert answer.models[answer.family]["chance"] == approx(
        np.mean([len(x) > 0 for x in long]), abs=0.06
    )

    seen = lengths_by_season(series, lambda x: x > 12, lull)
    long_seen = np.concatenate([lengths[lengths >= 4] for lengths in seen])
    assert answer.observed.counts[0] == len(long_seen)
    assert answer.seen.hours == approx(long_seen.sum() / 10, rel=0.001)
    assert answer.seen.mean_length == approx(long_seen.mean())
    assert answer.seen.longest == long_seen.max()
    assert answer.seen.chance == np.mean(
        [lengths.max(initial=0) >= 4 for lengths in seen]
    )


def test_low_spells_are_the_high_spells_of_the_series_turned_over(result, series):
    low = result.duration(2.5, 3, family="free_tail", below=True)
    counted = sum(
        np.sum(lengths >= 3) for lengths in lengths_by_season(series, lambda x: x < 2.5)
    )
    assert low.question == "below 2.5 m/s for at least 3 hours"
    assert low.observed.counts[0] == counted
    assert low.rate.at()[0] == approx(counted / 10, rel=0.25)


def test_a_threshold_with_a_unit_is_answered_in_it(result):
    assert (
        result.duration("25 mph", 3).rate.at() == result.duration(25 * MPH, 3).rate.at()
    )
    assert result.duration("25 mph", 3).question == "above 25 mph for at least 3 hours"
    assert list(result.events("25mph", 3).peak) == approx(
        list(result.events(25 * MPH, 3).peak / MPH)
    )
    plain, converted = (
        result.return_levels(10, 6),
        result.return_levels(10, 6, unit="mph"),
    )
    assert converted.level[0] == approx(plain.level[0] / MPH)
    table = [
        row
        for row in result.table("return_levels").data
        if (row["period"], row["duration"]) == (10, 6)
    ]
    assert (table[0]["level"], table[0]["unit"]) == (
        approx(converted.level[0], rel=0.01),
        "mph",
    )


def test_times_are_shown_in_the_chosen_zone(result):
    first = result.events("25mph", 3, zone="UTC").start[0]
    assert (
        result.table("events").rows[0][0]
        == f"{first - pd.Timedelta(hours=8):%Y-%m-%d %H:%M}"
    )
    hours = {
        row["key"]: row["observed"]
        for row in result.table("timing").data
        if row["by"] == "hour"
    }
    in_utc = dict(
        zip(result.agreement.hours.keys, result.agreement.hours.observed, strict=True)
    )
    assert hours == {(hour - 8) % 24: count for hour, count in in_utc.items()}


@pytest.mark.parametrize(
    ("rate", "per", "words"),
    [
        (0.049, "season", "once in 20 seasons"),
        (1.0, "year", "once a year"),
        (3.24, "season", "3.2 times a season"),
        (0.5, "92 days", "once in 2 stretches of 92 days"),
        (0, "season", "less than once in 10,000 seasons"),
    ],
)
def test_rates_are_given_in_everyday_words(rate, per, words):
    assert how_often(rate, per) == words


def test_asking_adds_to_the_report_and_refits_nothing(folder, result, tmp_path):
    out = shutil.copytree(folder / "out", tmp_path / "out")
    (out / "notes.txt").write_text("mine")
    fits = {path: path.stat().st_mtime_ns for path in out.glob("fit/*/*.json")}
    options = (
        "--threshold 20mph --threshold 30mph --duration 3 --duration 6 --lull 1 --json"
    )
    rows = json.loads(command(tmp_path, "ask", "out", *options.split()).stdout)
    for row, (threshold, hours) in zip(
        rows, itertools.product([20, 30], [3, 6]), strict=True
    ):
        same = result.duration(threshold * MPH, hours, lull=1)
        assert (row["threshold"], row["unit"], row["duration"]) == (
            threshold,
            "mph",
            hours,
        )
        assert (row["rate"], row["lower"], row["upper"]) == approx(same.rate.at())
        assert (row["chance"], row["observed_count"]) == (
            same.chance.at()[0],
            same.observed.counts[0],
        )
    assert fits == {path: path.stat().st_mtime_ns for path in fits}
    assert (out / "notes.txt").read_text() == "mine"
    assert (
        len(pd.read_csv(out / "tables/answers.csv"))
        == len(strict_json(out / "summary.json")["answers"])
        == 5
    )
    assert "Above 25 mph for at least 3 hours" in (out / "report.html").read_text()
    assert tlets.load(out).answer.question == rows[0]["question"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("ask out --threshold 25furlongs", "is not known"),
        ("ask out --threshold 9 --duration 3 --lull 3", "shorter than the duration"),
        ("ask out --period 1", "above 1 season"),
        ("ask out --lull 3", "needs a --threshold"),
        ("ask out --threshold 9 --show-zone Mars/Olympus", "is not known"),
        ("ask nowhere --threshold 9", "holds no saved analysis"),
        ("analyse station.csv --out new --replicates 2000000000", "at most 1,000,000"),
        ("analyse station.csv --out new --where rain>1", "rain"),
    ],
)
def test_an_impossible_question_gets_one_message_and_changes_nothing(
    folder, options, said
):
    before = {path: path.stat().st_mtime_ns for path in folder.rglob("*.*")}
    done = command(folder, *options.split(), status=2)
    assert said in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert before == {path: path.stat().st_mtime_ns for path in folder.rglob("*.*")}


@pytest.fixture(scope="module")
def browser():
    with start_browser() as browser:
        yield browser


@pytest.mark.parametrize(
    ("width", "media"), [(1280, "screen"), (390, "screen"), (720, "print")]
)
def test_no_column_is_cut_off(browser, folder, width, media):
    visit(browser, folder / "out/report.html", width, media=media)
    assert cut_off(browser) == []


def test_the_page_opens_with_the_answer_and_folds_the_paper_away(
    browser, folder, result
):
    visit(browser, folder / "out/report.html")
    text = browser.find_element("tag name", "body").text
    assert text.startswith(
        "How often does the wind speed stay above 25 mph for at least 3 hours?"
    )
    assert how_often(result.answer.rate.at()[0], "season") in text.splitlines()[2]
    assert "Our addition" not in text
    assert "misprint" not in text
    assert "m/s; UTC" in text  # the file's unit, not the question's
    assert browser.get_log("browser") == []
    assert (
        browser.execute_script("return performance.getEntriesByType('resource').length")
        == 0
    )


def test_the_menus_answer_other_questions(browser, folder, result, series):
    from selenium.webdriver.support.select import Select

    visit(browser, folder / "out/report.html")
    Select(browser.find_element("id", "threshold")).select_by_visible_text("22 mph")
    Select(browser.find_element("id", "duration")).select_by_visible_text("6 hours")
    reply = browser.find_element("id", "reply").text
    counted = sum(
        np.sum(lengths >= 6)
        for lengths in lengths_by_season(series, lambda x: x > 22 * MPH)
    )
    assert f"The record holds {counted} in 10 seasons" in reply
    assert how_often(result.duration("22mph", 6).rate.at()[0], "season") in reply


def test_the_page_reads_without_scripts_and_in_print(browser, folder):
    visit(browser, folder / "out/report.html", scripts=False)
    text = browser.find_element("tag name", "body").text
    assert "tables/grid.csv" in text
    assert not browser.find_element("id", "menus").is_displayed()
    visit(browser, folder / "out/report.html", scripts=False, media="print")
    assert browser.execute_script(
        "return [...document.images].every(image => image.checkVisibility())"
    )
