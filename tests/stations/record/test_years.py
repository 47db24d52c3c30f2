"""A year starts where it does no harm, and cuts no spell."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from stations.made_up import DAYS, analysed, daily, lengths

import tlets

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
slow = pytest.mark.slow
WINTER = np.cos(2 * np.pi * DAYS.day_of_year.to_numpy() / 365.25)  # 1 at New Year
FLOW = (20 * np.exp(0.25 * daily(0.97, 5) - WINTER)).round(2)
LOW, LONG = 11, 80  # most winters have such a drought, and it spans New Year
DROUGHTS = lengths(FLOW, LOW, LONG, below=True)


@cache
def river(season=None, year_start=None):
    return analysed(FLOW, season, below=True, year_start=year_start)


@slow
@pytest.mark.parametrize("year_start", [None, "01-01"])
def test_no_spell_is_cut_at_new_year_even_where_the_year_starts_there(year_start):
    result = river(year_start=year_start)
    answer = result.duration(LOW, LONG)
    assert answer.observed.count == len(DROUGHTS) > 20
    assert answer.observed.longest == 24 * DROUGHTS.max()
    assert answer.rate.estimate == approx(len(DROUGHTS) / 40, rel=0.12)
    assert answer.model_rate.estimate == approx(len(DROUGHTS) / 40, rel=0.25)
    assert answer.longest.estimate[0] / 24 == approx(np.median(DROUGHTS), rel=0.2)
    simulated = lengths(result.simulate(200, seed=1), LOW, LONG, below=True)
    assert len(simulated) / 200 == approx(len(DROUGHTS) / 40, rel=0.25)


@slow
def test_the_year_starts_far_from_the_extremes_that_are_asked_about():
    assert river().duration(LOW, LONG).year_start == "07-01"
    assert river().return_levels(10, 1).attrs["year_start"] == "07-01"
    assert river().side(below=False).record.year_start == "01-01"


@slow
def test_a_spell_belongs_to_the_year_in_which_it_starts():
    result = analysed(FLOW, below=True, year_start="10-01")
    result.answer = result.duration(LOW, LONG)
    assert result.answer.year_start == "10-01"
    starts = result.events(LOW, LONG).start
    years = [start.year - (start.month < 10) for start in starts]
    counts = {
        row["season"]: row["spells"] for row in result.table("season_counts").data
    }
    assert counts == {year: years.count(year) for year in range(1970, 2011)}


@pytest.mark.parametrize("season", ["01-01:12-31", "10-01:09-30", "03-01:02-29"])
def test_a_season_that_fills_the_year_is_a_year_that_starts_there(season):
    result = river(season)
    assert result.events(LOW, LONG).hours.tolist() == (24 * DROUGHTS).tolist()
    assert result.side().record.year_start == season[:5]


def test_a_season_from_march_to_28_february_fills_the_year_too():
    result = river("03-01:02-28")
    found = result.events(LOW, LONG)
    unbroken = FLOW[(DAYS.month != 2) | (DAYS.day != 29)]
    assert found.hours.sum() == 24 * lengths(unbroken, LOW, LONG, below=True).sum()
    assert result.side().record.year_start == "03-01"


@pytest.mark.parametrize("text", ["13-01", "October", "02-30", "2001-10-01"])
def test_a_bad_start_of_the_year_is_refused(text):
    with pytest.raises(tlets.InputError, match="year_start"):
        tlets.analyse(FLOW, year_start=text)


@slow
def test_moving_every_stamp_by_half_a_year_changes_no_answer():
    moved = analysed(FLOW.shift(182, freq="D"), below=True)
    for threshold, days in [(LOW, LONG), (6, 7), (4.5, 7)]:
        here, there = (one.duration(threshold, days) for one in (river(), moved))
        assert there.observed.count == here.observed.count
        assert there.rate.at() == approx(here.rate.at(), rel=0.1, abs=0.005)
        assert there.chance.estimate == approx(here.chance.estimate, 0.1, 0.002)
    here, there = (one.return_levels(durations=[1, 7]) for one in (river(), moved))
    assert there.level.tolist() == approx(here.level.tolist(), rel=0.02)


@slow
@pytest.mark.parametrize("day", [20, -20])
@pytest.mark.parametrize("last", ["1982-12-31", "1982-08-31"])
def test_the_highest_value_counts_in_a_partial_first_or_last_year(day, last):
    """The years start in July, and the record on 1 May or in January."""
    first = "1971-05-01" if last == "1982-08-31" else "1971-01-01"
    series = (20 + 2 * daily(0.6, 2) + WINTER).round(1)[first:last]
    plain = analysed(series, year_start="07-01").return_levels(50, 1)
    series.iloc[day - 2 : day + 3] = [25, 31, 36, 31, 25]
    raised = analysed(series, year_start="07-01").return_levels(50, 1)
    assert raised.attrs["highest"] == 36
    assert raised.level[0] > plain.level[0] + 2


@slow
def test_a_daily_record_of_220_years_is_answered(tmp_path):
    days = pd.date_range("1801", "2020-12-31", name="date")
    values = np.random.default_rng(1).gumbel(size=len(days)).round(2)
    pd.Series(values, days, name="level").to_csv(tmp_path / "long.csv")
    result = analysed(tlets.read(tmp_path / "long.csv"))
    true = np.log(365.25) - np.log(-np.log(0.99))
    assert result.return_levels(100, 1).level[0] == approx(true, abs=0.7)
    assert result.events(5).start.iloc[0].year == 1801
    assert result.simulate(100, seed=1).index[-1].year >= 2120
