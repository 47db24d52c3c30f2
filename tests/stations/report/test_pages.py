"""The pages, in a real browser."""

import calendar
import re

import numpy as np
import pandas as pd
import pytest
from browser import broken_words, cut_off, start_browser, visit
from helpers import run, wind
from pytest import approx
from stations.made_up import MPH, analysed, as_wind, lengths, spoiled, states

import tlets

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("pages")]
ZONE = "America/Los_Angeles"
PAGES = ["high/report.html", "low/report.html", "net/index.html", "change/report.html"]
STEADY = wind(8 * 8766, seed=3)
WINTRY = STEADY * (1 + 0.2 * np.cos(STEADY.index.day_of_year.to_numpy() / 58.1))
SPEEDS = WINTRY.round(2)[lambda x: x.index.month >= 10]
SPIKY = spoiled(SPEEDS, 1, [55, 61, 48, 70])[0]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    SPIKY.rename("wind_speed (m/s)").to_csv(folder / "station.csv")
    season = ["--season", "10-01:12-31"]
    asked = ["--threshold", "28mph", "--duration", 3]
    zone = ["--show-zone", ZONE]
    run(folder, "analyse", "station.csv", *season, *asked, *zone, "--out", "high")

    faulty = spoiled(WINTRY[:"2004"].round(1), 100, [0], count=2)[0]
    low = analysed(as_wind(faulty), below=True)
    low.answer = low.duration(3, 6)
    low.save(folder / "low", full=False)

    periods = ["--before", "2001:2004", "--after", "2005:2008"]
    run(folder, "compare", "station.csv", *season, *asked, *periods, "--out", "change")

    rows = ["path,key,name,latitude,longitude,years"]
    rows += ["station.csv,a,Viejas Grade,32.8,-116.7,2001:2003"]
    rows += ["station.csv,b,Lucky Five Ranch,36.9,-119.5,2006:2008"]
    rows += ["absent.csv,c,Nowhere,,,"]
    (folder / "list.csv").write_text("\n".join(rows))
    listed = ["--stations", "list.csv", "--numbers-only", "--jobs", 1]
    run(folder, "analyse", *listed, *season, *asked, "--out", "net", status=1)
    return folder


@pytest.fixture(scope="module")
def browser():
    with start_browser() as browser:
        yield browser


@pytest.fixture(scope="module")
def result(folder):
    return tlets.load(folder / "high")


def text_of(browser, selector="body"):
    return browser.find_element("css selector", selector).text


def choose(browser, threshold, duration):
    from selenium.webdriver.support.select import Select

    Select(browser.find_element("id", "threshold")).select_by_visible_text(threshold)
    Select(browser.find_element("id", "duration")).select_by_visible_text(duration)
    return text_of(browser, "#reply")


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize(
    ("width", "media"), [(1280, "screen"), (360, "screen"), (720, "print")]
)
def test_nothing_is_cut_off_and_no_word_is_broken(browser, folder, page, width, media):
    visit(browser, folder / page, width, media=media)
    assert cut_off(browser) == []
    assert broken_words(browser) == []
    assert not re.search(r"\b(nan|None|inf)\b", text_of(browser))
    assert browser.get_log("browser") == []


def test_the_page_opens_with_the_answer_and_its_menus(browser, folder, result):
    visit(browser, folder / "high/report.html")
    assert "above 28 mph for at least 3 hours" in text_of(browser, "h1")
    assert states(text_of(browser, "#headline p"), *result.answer.rate.at())
    assert browser.find_element("id", "menus").location["y"] < 700
    fetched = "return performance.getEntriesByType('resource').length"
    assert browser.execute_script(fetched) == 0


def test_the_menus_answer_other_questions_with_their_cautions(browser, folder, result):
    visit(browser, folder / "high/report.html")
    count = len(lengths(SPIKY, 30 * MPH, 6))
    answer = result.duration("30mph", 6)
    in_ten = answer.rate.times(10).at()
    assert states(choose(browser, "30 mph", "6 hours"), *in_ten, count, 8)
    with pytest.raises(tlets.InputError) as refusal:
        result.duration("50mph", 1)
    reply = choose(browser, "50 mph", "1 hour")
    assert str(refusal.value) in reply
    assert "Expect" not in reply

    visit(browser, folder / "low/report.html")
    assert tlets.load(folder / "low").duration(2, 6).mended in choose(
        browser, "2 m/s", "6 hours"
    )


def test_after_the_back_button_the_menus_and_their_answer_agree(browser, folder):
    from selenium.webdriver.support.wait import WebDriverWait

    visit(browser, folder / "high/report.html")
    first = text_of(browser, "#reply")
    reply = choose(browser, "30 mph", "12 hours")
    assert reply != first
    browser.get((folder / "net/index.html").as_uri())
    browser.back()
    WebDriverWait(browser, 10).until(lambda _: text_of(browser, "#reply") == reply)
    assert text_of(browser, "#duration :checked") == "12 hours"


def test_the_page_reads_without_scripts_and_every_fold_holds_a_table(browser, folder):
    visit(browser, folder / "high/report.html", scripts=False)
    assert not browser.find_element("id", "menus").is_displayed()
    browser.find_element("css selector", "#grid summary").click()
    assert "30 mph" in text_of(browser, "#grid table")
    for fold in browser.find_elements("tag name", "details"):
        assert fold.find_elements("css selector", "tbody td")


def test_a_whole_years_report_names_its_worst_month_and_no_season(browser, folder):
    visit(browser, folder / "low/report.html")
    cut_off(browser)
    assert "season" not in text_of(browser).partition("Choices made")[0].lower()
    months = pd.read_csv(folder / "low/tables/months.csv", index_col="month")
    assert months.share.idxmax() in (6, 7, 8)  # the wind is made weakest in summer
    said = text_of(browser, "#months + .answer")
    assert calendar.month_name[months.share.idxmax()] in said
    assert calendar.month_name[months.wait_mean.idxmax()] in said
    assert states(said, 100 * months.share.max(), months.wait_mean.max())


def test_the_longest_spells_come_first_with_their_local_dates_and_units(result):
    spells = result.events("28mph", 3, zone="UTC")
    longest = spells.loc[spells.hours.idxmax()]
    rows = result.table("events").rows
    shown = [int(row[0].split()[0]) for row in rows]
    assert shown == sorted(lengths(SPIKY, 28 * MPH, 3), reverse=True)[: len(rows)]
    assert rows[0][1] == f"{longest.start.tz_convert(ZONE):%Y-%m-%d %H:%M}"
    assert float(rows[0][3].removesuffix(" mph")) == approx(longest.peak, abs=0.06)


def test_the_figures_draw_the_numbers_of_the_answers(result):
    axis = result.plot("answer").axes[0]
    lines = {line.get_label(): dict(line.get_xydata()) for line in axis.lines}
    assert lines["Estimate"][3] == result.answer.rate.estimate
    assert lines["Observed"][3] == approx(len(lengths(SPIKY, 28 * MPH, 3)) / 8)
    axis = result.plot_return_levels().axes[0]
    (line,) = (line for line in axis.lines if line.get_label() == "6 hours")
    levels = result.return_levels(durations=6, unit="mph").level.tolist()
    assert line.get_ydata().tolist() == approx(levels, nan_ok=True)
