"""An answer states what it leaves out, and is refused only if it depends on a doubt."""

import json
from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import run, strict_json
from pytest import approx
from stations.made_up import (
    SEASON,
    SPEEDS,
    analysed,
    as_wind,
    daily,
    lengths,
    sound,
    spoiled,
    states,
)

import tlets

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("faults"),
    pytest.mark.filterwarnings("ignore::tlets.DataWarning"),
]
SPIKY, PLACES = spoiled(as_wind(SPEEDS), 1, [55, 61, 48, 70])
PERIODS = (2001, 2006), (2007, 2012)
OPTIONS = ["--unit", "m/s", "--season", "10-01:12-31"]


@cache
def spiky(faults="leave_out"):
    return analysed(SPIKY, SEASON, faults=faults)


def refusal(ask, *arguments, **options):
    with pytest.raises(tlets.InputError) as error:
        ask(*arguments, **options)
    return str(error.value)


def test_an_answer_that_does_not_depend_on_doubtful_values_is_given_with_them():
    answer = spiky().duration(9, 1)
    assert answer.trusted
    assert answer.observed.count == len(lengths(SPIKY, 9)) > len(lengths(SPEEDS, 9))
    assert spiky().by_month(9, 3).rate.tolist() == approx(
        sound().by_month(9, 3).rate.tolist(), rel=0.03
    )


@pytest.mark.parametrize(
    "ask",
    [
        lambda result: result.duration(25),
        lambda result: result.by_month(25),
        lambda result: result.return_levels(20, 1),
        lambda result: result.simulate(2, seed=1),
    ],
    ids=["duration", "by_month", "return_levels", "simulate"],
)
def test_an_answer_that_depends_on_them_is_refused_until_they_are_settled(ask):
    said = refusal(ask, spiky())
    for stamp in SPIKY.index[PLACES]:
        assert f"{stamp:%Y-%m-%d %H:%M}" in said
    assert "--faults keep" in said
    assert "--faults drop" in said
    assert str(ask(spiky("keep"))) != str(ask(spiky("drop")))


def test_a_refusal_gives_the_figures_of_both_choices():
    choices = spiky("keep"), spiky("drop")
    rates = [one.duration(19).rate.estimate for one in choices]
    assert states(refusal(spiky().duration, 19).partition("With them")[2], *rates)
    levels = [one.return_levels(20, 1).level[0] for one in choices]
    said = refusal(spiky().return_levels, 20, 1)
    assert states(said.partition("With them")[2], *levels)
    assert levels[1] == approx(sound().return_levels(20, 1).level[0], rel=0.02)
    assert levels[0] > 40


def test_only_the_levels_that_depend_on_them_are_blank():
    with pytest.warns(tlets.DataWarning, match="--faults keep"):
        frame = spiky().return_levels(2, [1, 12])
    assert np.isnan(frame.level[0])
    assert frame.level[1] == approx(sound().return_levels(2, 12).level[0], rel=0.02)


def test_the_menus_give_no_figure_where_the_answer_is_refused():
    rows = pd.DataFrame(spiky().table("grid").data)
    assert rows.rate.isna().tolist() == (~rows.trusted).tolist()
    assert not rows.trusted[(rows.threshold >= 25) & (rows.duration == 1)].any()
    assert rows.trusted[(rows.threshold <= 10) & (rows.duration <= 6)].all()
    assert 0 < rows.trusted.mean() < 1


def test_a_comparison_that_depends_on_them_is_refused():
    series = SPIKY.where((SPIKY.index.year > 2006) | (SPIKY < 40), SPEEDS)
    series["2003-11-01 00:00":"2003-11-01 04:00"] = [12, 17, 21, 17, 12]

    def compare(threshold, **options):
        return tlets.compare(series, *PERIODS, threshold, season=SEASON, **options)

    assert "--faults drop" in refusal(compare, 20)
    assert compare(20, faults="keep").after.count == 2
    dropped = compare(20, faults="drop")
    assert dropped.after.count == 0
    assert states(dropped.notes[0], 2, 2)  # values, and the ratio as read
    assert compare(9).after.count == len(lengths(series["2007":], 9))


def test_a_certain_fault_is_stated_under_the_answer_with_the_figure_as_read(tmp_path):
    series, places = spoiled(SPEEDS, 100, [14.5])
    series.to_csv(tmp_path / "a.csv")
    asked = ["--threshold", 14, "--duration", 24]
    said = run(tmp_path, "analyse", "a.csv", *OPTIONS, *asked, "--out", "out").stdout
    result = tlets.load(tmp_path / "out")
    lost = len(series) - len(result.side().record.values)
    assert lost == approx(len(places), abs=8)
    assert result.answer.observed.count == 0
    as_read = said.splitlines()[3]
    assert states(as_read, lost)
    rate = float(as_read.split("gives ")[1].split()[0])
    assert 10 * result.answer.rate.estimate < rate < 4 / 12  # it has 4 in 12 seasons
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert as_read.strip() in page.partition("Try another")[0]
    assert pd.read_csv(tmp_path / "out/tables/faults.csv")["values"].sum() == lost
    assert f"{lost} values" in result.table("table1").as_text()
    assert states(result.return_levels(10, 1).attrs["notes"][0], lost)
    assert states(result.by_month(10, 3).attrs["notes"][0], lost)
    for more in ([], ["--by", "month"]):
        rows = run(tmp_path, "ask", "out", *asked, *more, "--json", "--no-save").stdout
        assert as_read.strip() in rows


def test_the_choice_is_saved_and_can_be_made_later(tmp_path):
    spiky().save(tmp_path / "out", full=False)
    asking = ["ask", "out", "--threshold", 19, "--json"]
    assert "--faults drop" in run(tmp_path, *asking, status=2).stderr
    dropped = json.loads(run(tmp_path, *asking, "--faults", "drop").stdout)
    assert dropped["rate"] == approx(spiky("drop").duration(19).rate.estimate)
    assert strict_json(tmp_path / "out/summary.json")["settings"]["faults"] == "drop"
    assert json.loads(run(tmp_path, *asking, "--no-save").stdout) == dropped
    kept = tlets.load(tmp_path / "out", faults="keep").answer
    assert kept.observed.count == dropped["observed_count"] + 4
    unsettled = tlets.load(tmp_path / "out", faults="leave_out").answer
    assert not unsettled.trusted
    assert "--faults keep" in unsettled.notes[0]
    with pytest.raises(tlets.InputError, match="faults"):
        tlets.load(tmp_path / "out", faults="mend")


def test_a_capped_record_answers_below_its_cap_and_refuses_above():
    capped = analysed(as_wind(SPEEDS.clip(upper=13)), SEASON)
    true = sound().duration(11, 4).rate.estimate
    assert capped.duration(11, 4).rate.estimate == approx(true, rel=0.05)
    for said in (refusal(capped.duration, 13), refusal(capped.return_levels, 50, 1)):
        assert "capped at 13" in said
        assert "--faults keep" in said
    assert capped.return_levels(2, [1, 24]).level.isna().tolist() == [True, False]
    assert capped.side(below=True).screened.bars == {}
    assert "capped" in refusal(tlets.compare, SPEEDS.clip(upper=13), *PERIODS, 15)


def outages(share):
    series, rng = as_wind(SPEEDS), np.random.default_rng(0)
    storm = (SPEEDS > 10).rolling(2).sum().to_numpy() == 2
    for start in np.flatnonzero(storm[1:] & ~storm[:-1]):
        if rng.random() < share:
            series.iloc[start + 2 : start + 20] = np.nan
    return series


def test_outages_in_some_storms_are_filled_only_on_request():
    true = sound().duration(11, 4).rate.estimate
    assert "--faults drop" in refusal(analysed(outages(0.3), SEASON).duration, 11, 4)
    filled = analysed(outages(0.3), SEASON, faults="drop").duration(11, 4)
    assert filled.rate.estimate == approx(true, rel=0.15)
    assert filled.observed.rate.estimate < 0.85 * true
    assert "gaps" in filled.mended


@pytest.mark.parametrize("faults", ["leave_out", "drop"])
def test_outages_in_most_storms_cannot_be_mended(faults):
    result = analysed(outages(0.8), SEASON, faults=faults)
    assert "outages cut off" in refusal(result.duration, 11, 4)
    assert "outages cut off" in refusal(result.simulate, 2)


def test_a_river_gauges_zeros_are_doubtful():
    true = (50 * np.exp(0.7 * daily(0.98, 21, 25))).round(1)
    series = spoiled(true, 9, [0], count=6)[0]
    said = refusal(analysed(series, below=True).return_levels, 10, 7)
    assert "--faults drop" in said
    dropped, clean = (
        analysed(x, below=True, faults="drop").return_levels(10, 7).level[0]
        for x in (series, true)
    )
    assert dropped == approx(clean, rel=0.05)
