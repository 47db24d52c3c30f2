"""The observed figures and the rivals behind docs/evidence.md, against brute force."""

import itertools
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT
from pytest import approx
from scipy import stats

sys.path.append(str(ROOT / "evidence"))

import constants
import forecasts
import held_out
import plain
import pooled
import records
import scores
from sheet import Sheet


def days(values, start="2001-01-01") -> pd.Series:
    index = pd.date_range(start, periods=len(values), freq="D")
    return pd.Series(values, index, dtype=float)


def brute_count(years: list[pd.Series], threshold: float, duration: int) -> int:
    count = 0
    for year in years:
        for is_above, run in itertools.groupby(year > threshold):
            count += is_above and len(list(run)) >= duration
    return count


def test_a_spell_is_strictly_above_and_ends_at_a_gap():
    series = pd.concat([days([2, 1, 2, 2]), days([2, 2, 2, 0], "2003-01-01")])
    assert plain.spells(series, 1, 1).to_numpy().tolist() == [
        [2001, 1],
        [2001, 2],
        [2003, 3],
    ]
    assert len(plain.spells(series, 1, 3)) == 1


def test_a_spell_across_new_year_counts_once_in_the_half_where_it_starts():
    first = days([0, 0, 2, 2], "2001-12-28")
    second = days([2, 0, 2, 0], "2002-01-01")
    assert scores.spells_in(first, second, 1, 1)["length"].tolist() == [3]
    assert scores.spells_in(second, first, 1, 1)["length"].tolist() == [1]


def test_the_forecasts_loss_and_coverage_are_those_worked_by_hand():
    limits = np.array([[[1.0, 2.0, 3.0]] * 3])
    found = forecasts.score(limits, np.array([[2.0, 3.0, 5.0]]))
    assert found["inside"].tolist() == [1, 0.5, 0]
    assert found["loss"].tolist() == approx(np.array([0.1, 0.6, 3.6]) / 3)


def test_a_trial_edits_a_copy_of_the_tool_and_leaves_the_tool_alone():
    edit = "EQUAL_WEIGHT_COUNT = ", "EQUAL_WEIGHT_COUNT = 2 * "
    edited = constants.edited_tool("estimate.rates", *edit)
    rates = sys.modules["tlets_stations.estimate.rates"]
    count = rates.EQUAL_WEIGHT_COUNT
    assert edited.law.prior_weight(count) == approx(0.8)
    assert rates.prior_weight(count) == approx(0.5)


def test_waits_are_cut_at_a_gap_and_averaged_by_kaplan_and_meier():
    series = pd.concat([days([0, 0, 0, 1, 1, 0, 0, 0]), days([1, 1, 1], "2003-01-01")])
    steps = plain.windows(series, 0.5, 2)
    waits = [3, 2, 1, 0, 2, 1, 0, np.nan, 0, 0, np.nan]
    assert steps["wait"].tolist() == approx(waits, nan_ok=True)
    assert steps["inside"].tolist() == (series > 0).tolist()
    sample = stats.CensoredData(uncensored=[3, 2, 1, 0, 0, 0], right=[2, 1, 0])
    survival = stats.ecdf(sample).sf.evaluate(np.arange(4))
    assert plain.mean_wait(steps) == approx(survival.sum())


@pytest.mark.parametrize("shape", [-0.3, 0.2])
def test_the_rival_gev_finds_a_known_law(shape):
    law = stats.genextreme(-shape, loc=10, scale=2)
    maxima = law.ppf((np.arange(20_000) + 0.5) / 20_000)
    assert plain.gev_level(maxima, 50) == approx(law.isf(1 / 50), rel=0.002)


def test_only_nearly_complete_seasons_are_kept_and_their_gaps_are_filled():
    series = days(np.arange(730))
    series.iloc[[5, *range(400, 430)]] = np.nan
    (year,) = records.complete_seasons(series, None, 0.95)
    assert len(year) == 365
    assert year.iloc[4:7].tolist() == [4, 4, 6]


def test_the_pooled_ratio_is_that_of_the_summed_errors():
    rows = pd.DataFrame(
        {
            "score": "rate",
            "kind": "extreme",
            "side": "high",
            "series": ["a", "b"],
            "observed": [0, 3],
            "tlets": [1, 1],
            "rival": [7, 1],
        }
    )
    totals = pooled.errors(rows).set_index(["side", "series"])
    found = pooled.pooled_ratio(totals)
    assert found["ratio"] == approx(np.log(4) / np.log(16))
    assert (found["this series"], found["ratio without"]) == ("a", approx(1))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::tlets.DataWarning")
def test_low_spells_are_scored_beside_a_plain_count(tmp_path):
    noise = np.random.default_rng(1).normal(size=365 * 40 + 13)
    series = days(20 + np.convolve(noise, np.ones(4), "valid"))
    years = records.complete_seasons(series, records.AUTUMN, 0.95)
    seen, unseen = records.alternate(years, 0)
    sheet = Sheet(tmp_path / "scores.csv")
    source = records.DAILY[0]
    rows = held_out.fold_rows(source, "low", records.AUTUMN, seen, unseen)
    sheet.add("x", "low", 0, rows)
    assert Sheet(sheet.path).has("x", "low", 0)
    assert not Sheet(sheet.path).has("x", "low", 1)

    rates = sheet.read().query("score == 'rate'")
    assert len(rates) == 6 * len(scores.DURATIONS)
    negated = [-year for year in years]
    for row in rates.itertuples():
        threshold = np.quantile(-seen, row.level) + 0.001
        assert row.rival == brute_count(negated[0::2], threshold, row.duration)
        assert row.observed == brute_count(negated[1::2], threshold, row.duration)
    common = rates.query("rival > 20")
    assert common["tlets"].tolist() == approx(common["rival"].tolist(), rel=0.1)
