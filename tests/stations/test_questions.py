"""Intervals, duration answers, synthetic seasons and forecasts."""

from itertools import groupby

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, wind
from pytest import approx
from scipy.stats import chi2

import tlets

pytestmark = pytest.mark.xdist_group("questions")
SPEEDS = wind(12 * 8766)


@pytest.fixture(scope="module")
def result():
    return tlets.analyse(SPEEDS, AUTUMN, replicates=5, resamples=30)


def spells_per_season(series, threshold, shortest):
    seasons = [season for _, season in series.groupby(series.index.year)]
    lengths = [
        len(list(run))
        for season in seasons
        for high, run in groupby(season > threshold)
        if high
    ]
    return sum(length >= shortest for length in lengths) / len(seasons)


def test_the_sensitivity_rows_are_refits(result):
    trial = next(
        t
        for t in result.sensitivity.trials
        if (t.setting, t.value) == ("radial_quantile", 0.99)
    )
    refit = tlets.analyse(SPEEDS, AUTUMN, replicates=1, radial_quantile=0.99).fit(
        "transformed_linear"
    )
    assert refit.parameters == approx({"phi": trial.phi, "theta": trial.theta})
    assert trial.phi != result.fit("transformed_linear").parameters["phi"]


@pytest.mark.slow
def test_the_duration_answer_agrees_with_counting_the_record_and_synthetic_seasons(
    result,
):
    answer = result.duration(10, 3, family="free_tail")
    actual = pd.Series(result.record.values, pd.DatetimeIndex(result.record.stamps))
    assert answer.observed.rate.at()[0] == approx(spells_per_season(actual, 10, 3))
    estimate, lower, upper = answer.rate.at()
    assert estimate == approx(
        spells_per_season(result.simulate(300, 1, "free_tail"), 10, 3), rel=0.08
    )
    assert lower < estimate < upper


def test_a_threshold_never_seen_has_an_upper_limit_and_a_note(result):
    answer = result.duration(60, family="gaussian")
    assert answer.observed.rate.at() == approx((0, 0, chi2.ppf(0.975, 2) / 2 / 12))
    assert "extrapolate" in answer.notes[0]


def test_synthetic_seasons_have_the_daily_cycle_and_later_dates(result):
    series = result.simulate(40, seed=1, family="gaussian")
    assert (len(series), str(series.index[0])) == (
        40 * 2208,
        "2013-09-22 00:00:00+00:00",
    )
    assert series.groupby(series.index.hour).mean().to_numpy() == approx(
        result.record.cycle[9], abs=0.3
    )


@pytest.mark.slow
def test_forecasts_cover_on_new_data(result):
    unseen = wind(2000, "2020-09-24", seed=5).clip(upper=result.record.values.max())
    hits = []
    for end in range(30, 1990, 5):
        ahead = result.forecast(unseen[:end], horizon=2, level=0.8)
        hits.append(
            unseen[end : end + 2].to_numpy()
            == np.clip(unseen[end : end + 2], *ahead[["lower", "upper"]].T.values)
        )
    assert np.mean(hits, axis=0) == approx([0.8, 0.8], abs=0.06)


def test_a_forecast_from_a_storm_decays_and_its_probability_fits_its_quantiles(result):
    history = pd.Series(12.0, pd.date_range("2020-10-01", periods=30, freq="h"))
    ahead = result.forecast(history, horizon=24)
    drawn = [
        line.get_ydata()[-1] for line in result.plot_forecast(history, 24).axes[0].lines
    ]
    assert approx(ahead["median"].iloc[-1]) in drawn
    assert str(ahead.index[0]) == "2020-10-02 06:00:00+00:00"
    assert ahead["median"].iloc[0] > 10 > ahead["median"].iloc[-1]
    chance = result.forecast(
        history, 1, threshold=ahead.upper.iloc[0]
    ).probability.iloc[0]
    assert chance == approx(0.05, abs=0.005)


def test_a_gap_in_the_history_is_named(result):
    history = SPEEDS["2003-10-01":"2003-10-03"]
    with pytest.warns(tlets.DataWarning, match="gap: 1 of its last 24.*2003-10-03T21"):
        dropped = result.forecast(history.drop(history.index[-3]))
    with pytest.warns(tlets.DataWarning, match="gap"):
        assert dropped.equals(
            result.forecast(history.mask(history.index == history.index[-3]))
        )


@pytest.mark.parametrize(
    ("options", "message"), [({"horizon": 49}, "at most 48"), ({"level": 90}, "level")]
)
def test_a_bad_forecast_argument_is_named(result, options, message):
    with pytest.raises(tlets.InputError, match=message):
        result.forecast(SPEEDS[:"2003-10-03"], **options)
