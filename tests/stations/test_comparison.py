"""Has the risk changed? The comparison of two periods."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import run, strict_json, wind
from pytest import approx
from stations.made_up import KNOT, MPH, daily, lengths, states

import tlets

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
PERIODS, SPRING = ((2001, 2008), (2009, 2016)), "03-01:05-31"
STEADY = wind(16 * 8766)
RISEN = STEADY * np.where(STEADY.index.year > 2008, 1.3, 1)


def counted(series, years, threshold, steps):
    count = 0
    for year in range(years[0], years[1] + 1):
        text = "".join(
            np.where(series[f"{year}-03-01" : f"{year}-05-31"] > threshold, "x", " ")
        )
        count += sum(len(spell) >= steps for spell in text.split())
    return count


def test_the_counts_are_plain_counts_and_no_period_is_left_out_as_odd():
    doubled = STEADY * np.where(STEADY.index.year > 2013, 2, 1)
    found = tlets.compare(doubled, (2001, 2013), (2014, 2016), 11.005, 3, SPRING)
    early, late = (
        counted(doubled, (2001, 2013), 11.005, 3),
        counted(doubled, (2014, 2016), 11.005, 3),
    )
    assert (found.before.count, found.after.count) == (early, late)
    assert found.ratio == approx(late / 3 / (early / 13))
    assert 1 < found.lower < found.ratio < found.upper
    assert "instrument or site" in str(found)


@pytest.mark.parametrize("steps", [1, 6])
def test_gaps_in_one_period_do_not_pass_for_a_change(steps):
    lost = (STEADY.index.year <= 2008) & (
        np.random.default_rng(0).random(len(STEADY)) < 0.15
    )
    full, gappy = (
        tlets.compare(x, *PERIODS, 8, steps) for x in (STEADY, STEADY.mask(lost))
    )
    # Counting by the recorded hour would be this far off.
    assert abs(gappy.before.count / 0.85 / full.before.count - 1) > 0.15
    assert gappy.ratio == approx(full.ratio, rel=0.06)


def test_a_period_with_no_spell_gives_a_bound():
    found = tlets.compare(RISEN, *PERIODS, STEADY.max(), season=SPRING).to_dict()
    assert (found["before"]["count"], found["ratio"], found["upper"]) == (0, None, None)
    assert "at least" in found["sentence"]
    assert "cannot tell" in tlets.compare(RISEN, *PERIODS, 99, season=SPRING).sentence


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ((2001, 2008), (2008, 2016), "overlap"),
        ((2009, 2016), (2001, 2008), "swap"),
        ((2001, 2002), (2009, 2016), "too few seasons: 2001-2002 has 2"),
        ((1950, 1970), (2009, 2016), "has 0.*2001-2016"),
        ("long ago", (2009, 2016), "before: years must be"),
    ],
)
def test_bad_periods_are_named(before, after, message):
    with pytest.raises(tlets.InputError, match=message):
        tlets.compare(STEADY, before, after, 9, season=SPRING)


@pytest.mark.slow
def test_the_command_prints_and_reports_the_comparison_in_the_unit_asked(tmp_path):
    pd.DataFrame({"my speed": RISEN, "other": 1}).to_csv(tmp_path / "a b.csv")
    line = ["compare", "a b.csv", "--value-column", "my speed", "--unit", "knots"]
    line += ["--season", SPRING, "--before", "2001:2008", "--after", "2009:2016"]
    line += ["--threshold", "12mph", "--duration", 3, "--lull", 1, "--out", "out"]
    said = run(tmp_path, *line).stdout.splitlines()[0]
    springs = RISEN[RISEN.index.month.isin([3, 4, 5])]
    early, late = (
        len(lengths(part, 12 * MPH / KNOT, 3, lull=1))
        for part in (springs[:"2008"], springs["2009":])
    )
    assert states(said, 12, 3, 1, late / 8, late, early / 8, early, late / early)
    assert "more frequent" in said
    assert said in (tmp_path / "out/report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_fire_weather_at_grand_lake_has_become_more_frequent(shared, tmp_path):
    file = shared / "data/more_records/ERA5_CO_FWI_07_15.csv"
    options = "--before 1959:1978 --after 2002:2021 --threshold 34.4 --duration 2"
    options += " --value-column FWI --season 06-01:10-31 --json --out out"
    found = json.loads(run(tmp_path, "compare", file, *options.split()).stdout)
    assert (found["before"]["count"], found["after"]["count"]) == (4, 35)
    assert 1 < found["lower"] < found["ratio"] == approx(8.75)
    assert strict_json(tmp_path / "out/comparison.json")["comparisons"] == [found]
    result = tlets.analyse(tlets.read(file, value_column="FWI"), "06-01:10-31")
    answer = result.duration(34.4, 2)
    assert answer.rate.estimate > 1.3 * answer.whole_rate


def test_a_spell_across_new_year_counts_once_in_the_year_in_which_it_starts():
    series = daily(0, 1, 8)
    series["1974-12-28":"1975-01-04"] = [1, 2, 3, 3.2, 3.1, 3.3, 3, 2]
    found = tlets.compare(series, (1971, 1974), (1975, 1978), 1.5, 6)
    assert (found.before.count, found.after.count) == (1, 0)
