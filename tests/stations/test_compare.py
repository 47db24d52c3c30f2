"""Has the risk changed? The comparison of two periods."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import command, strict_json, wind
from pytest import approx
from scipy import stats

import tlets
from tlets_stations.answers.seasons import SeasonCounts
from tlets_stations.change.periods import rate_ratio

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
PERIODS, SPRING = ((2001, 2008), (2009, 2016)), "03-01:05-31"
STEADY = wind(16 * 8766)
RISEN = STEADY * np.where(STEADY.index.year > 2008, 1.3, 1)


def whole(counts):
    return SeasonCounts(
        np.arange(len(counts)), np.asarray(counts), np.ones(len(counts))
    )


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
    assert "has changed" in " ".join(found.notes)
    assert "instrument or site" in str(found)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mean", "ratio", "n"), [(0.3, 1, 20), (5, 1, 4), (2, 3, 15), (30, 0.5, 10)]
)
def test_the_interval_covers_the_ratio_of_overdispersed_counts(mean, ratio, n):
    rng = np.random.default_rng(0)
    draws = rng.poisson(
        np.array([[mean], [mean * ratio]]) * rng.gamma(4, 1 / 4, (300, 2, n))
    )
    found = [rate_ratio(whole(early), whole(late)) for early, late in draws]
    assert 0.915 < np.mean([one.lower <= ratio <= one.upper for one in found]) < 0.99


@pytest.mark.slow
def test_a_change_is_found_as_often_as_by_scipys_permutation_test():
    rng, ours, theirs = np.random.default_rng(1), 0, 0
    for early, late in rng.poisson(
        np.array([[1], [2]]) * rng.gamma(1, 1, (200, 2, 15))
    ):
        ours += rate_ratio(whole(early), whole(late)).lower > 1
        test = stats.permutation_test(
            [early, late], lambda a, b, axis: b.sum(axis) - a.sum(axis), random_state=0
        )
        theirs += test.pvalue <= 0.05 and test.statistic > 0
    assert ours >= theirs > 20


@pytest.mark.parametrize("steps", [1, 6])
def test_gaps_in_one_period_do_not_pass_for_a_change(steps):
    lost = (STEADY.index.year <= 2008) & (
        np.random.default_rng(0).random(len(STEADY)) < 0.15
    )
    full, gappy = (
        tlets.compare(x, *PERIODS, 8, steps) for x in (STEADY, STEADY.mask(lost))
    )
    assert (
        abs(gappy.before.count / 0.85 / full.before.count - 1) > 0.15
    )  # what counting by the hour would say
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
    options = "--unit knots --season 03-01:05-31 --before 2001:2008 --after 2009:2016 --threshold 12mph --duration 3"
    said = command(
        tmp_path,
        "compare",
        "a b.csv",
        "--value-column",
        "my speed",
        *options.split(),
        "--lull",
        1,
        "--out",
        "comparison",
    ).stdout
    assert said.startswith(
        "Spells above 12 mph for at least 3 hours, with lulls of up to 1 hour came"
    )
    assert "have become more frequent" in said.splitlines()[0]
    assert said.splitlines()[0] in (tmp_path / "comparison/report.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.slow
def test_fire_weather_at_grand_lake_has_become_more_frequent(shared, tmp_path):
    file = shared / "data/more_records/ERA5_CO_FWI_07_15.csv"
    options = "--before 1959:1978 --after 2002:2021 --threshold 34.4 --duration 2 --value-column FWI --json"
    done = command(
        tmp_path,
        "compare",
        file,
        *options.split(),
        "--season",
        "06-01:10-31",
        "--out",
        "out",
    )
    found = json.loads(done.stdout)
    assert (found["before"]["count"], found["after"]["count"], found["ratio"]) == (
        4,
        35,
        approx(8.75),
    )
    assert 1 < found["lower"] < 8.75 < found["upper"]
    assert strict_json(tmp_path / "out/comparison.json")["comparisons"] == [found]
    result = tlets.analyse(
        tlets.read(file, value_column="FWI"), "06-01:10-31", replicates=2
    )
    answer = result.duration(34.4, 2)
    assert float(answer.rate) > 1.3 * answer.whole_rate
