"""Forecasts, against the known conditional law of a Gaussian AR(1) on a daily cycle."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, scores, wind
from pytest import approx
from scipy import signal, stats
from stations.made_up import MPH, SEASON, SPEEDS, analysed, as_wind, daily, sound

import tlets

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("forecast")]
PHI, SD = 0.7, 3
LIMITS = ["lower", "median", "upper"]
RECENT = SPEEDS["2003-10-01":"2003-10-03"]


def mean_at(times):
    return 20 + 3 * np.sin(2 * np.pi * times.hour.to_numpy() / 24)


@cache
def fitted(missing=0):
    times = pd.date_range("2001", periods=50_000, freq="3h", tz="UTC")
    series = pd.Series(mean_at(times) + SD * scores(len(times), PHI, 1), times)
    is_kept = np.random.default_rng(3).random(len(series)) >= missing
    return analysed(series.round(4)[is_kept])


def history(last):
    """Anomalies that grow to `last` as they would on average."""
    times = pd.date_range("2020-06-01", periods=30, freq="3h", tz="UTC")
    return pd.Series(mean_at(times) + last * PHI ** np.arange(30)[::-1], times)


def truth(last, horizon):
    """The times ahead, and the law at each."""
    times = pd.date_range("2020-06-04 18:00", periods=horizon, freq="3h", tz="UTC")
    decay = PHI ** np.arange(1, horizon + 1)
    return times, stats.norm(mean_at(times) + last * decay, SD * np.sqrt(1 - decay**2))


@pytest.mark.parametrize(("last", "level"), [(5, 0.9), (2, 0.6)])
def test_a_forecast_has_the_quantiles_and_chances_of_the_true_law(last, level):
    """From 20 histories that the AR(1) could have had, drawn back from its end."""
    (times, law), rng = truth(last, 12), np.random.default_rng(0)
    noises = rng.normal(0, SD * np.sqrt(1 - PHI**2), (20, 30)) * (np.arange(30) > 0)
    pasts = [history(last) + x[::-1] for x in signal.lfilter([1], [1, -PHI], noises)]
    frames = [fitted().forecast(past, 12, level, 23) for past in pasts]
    assert frames[0].index.tolist() == times.tolist()
    expected = law.ppf([[(1 - level) / 2], [0.5], [(1 + level) / 2]]).T
    misses = (np.array([frame[LIMITS] for frame in frames]) - expected) / SD
    chances = np.array([frame["probability"] for frame in frames]) - law.sf(23)
    # Every history draws on much the same 400 paths, which overlap in time. From one
    # record to another, a chance near a half has a standard deviation of about 0.05.
    assert np.sqrt(np.mean(misses**2)) < 0.14
    assert np.sqrt(np.mean(chances**2)) < 0.04
    assert abs(misses.mean(axis=0)).max() < 0.33
    assert abs(chances.mean(axis=0)).max() < 0.13
    assert abs(misses[..., 1].mean()) < 0.08


def true_chance_to_last(last, threshold, steps):
    lags, rng = np.arange(1, steps + 1), np.random.default_rng(2)
    correlation = PHI ** abs(lags - lags[:, None]) - PHI ** (lags + lags[:, None])
    mean = truth(last, steps)[1].mean()
    paths = rng.multivariate_normal(mean, SD**2 * correlation, 50_000)
    return np.mean(paths.min(axis=1) > threshold)


@pytest.mark.parametrize("missing", [0, 0.4])
def test_the_chance_to_last_is_that_of_the_true_paths_even_with_gaps(missing):
    ahead = fitted(missing).outlook(history(6), 24)
    for threshold, steps in [(21, 1), (19, 4), (17, 8), (14, 24)]:
        expected = true_chance_to_last(6, threshold, steps)
        assert ahead.chance_to_last(threshold, steps) == approx(expected, abs=0.09)
    assert ahead.chance_to_last(17, 8) > np.prod(truth(6, 8)[1].sf(17)) + 0.02
    with pytest.raises(tlets.InputError, match="steps is 25, but the forecast has 24"):
        ahead.chance_to_last(10, 25)


def test_a_duration_is_rounded_up_to_steps_and_has_a_limit():
    paths = fitted().outlook(history(5), 48).outcomes
    for hours, steps in [(1, 1), (7, 3), (144, 48)]:
        found = fitted().chance_to_last(history(5), 19, hours)
        assert found == np.mean(paths[:steps].min(axis=0) > 19)
    for hours in (0, 145):
        with pytest.raises(tlets.InputError, match="at most 144 hours"):
            fitted().chance_to_last(history(5), 19, hours)


def test_a_history_that_ends_in_a_gap_is_forecast_from_further_back():
    past, times = history(5), truth(5, 5)[0]
    late = pd.concat([past, pd.Series(np.nan, times[:2])])
    with pytest.warns(tlets.DataWarning, match="gap: 2 of"):
        frame = fitted().forecast(late, 3)
    assert frame.index.tolist() == times[2:].tolist()
    earlier = fitted().forecast(past, 5).to_numpy()[2:]
    assert frame.to_numpy() == approx(earlier, abs=0.05 * SD)


def test_a_higher_last_value_raises_the_next_step_even_where_the_record_has_few():
    lower, higher = (fitted().forecast(history(x), 1).to_numpy()[0] for x in (9, 11))
    assert higher - lower == approx([2 * PHI] * 3, rel=0.6)


def test_a_forecast_of_rain_keeps_its_dry_days_and_its_rounding():
    rain = np.ceil(20 * (daily(0.6, 4, 22) - 0.6).clip(0) ** 1.5)
    outcomes = analysed(rain).outlook(rain[:500], 24).outcomes
    assert np.mean(outcomes[12:] == 0) == approx(stats.norm.cdf(0.6), abs=0.04)
    assert outcomes.min() == 0
    assert (outcomes == outcomes.round()).all()


def test_from_a_santa_ana_morning_the_chance_falls_as_the_records_share_does(shared):
    gusts = tlets.read(shared / "data/records/viejas.csv", value_column="wind_gust")
    result = analysed(gusts, AUTUMN)
    record = result.record
    stamps = pd.DatetimeIndex(record.stamps[record.values > 11.2], tz="UTC")
    chances, later = [], []
    for now in stamps[(stamps.hour >= 14) & (stamps.hour <= 18)]:
        end = now + pd.Timedelta(hours=12)
        around = gusts.reindex(pd.date_range(end=end, periods=36, freq="h"))
        if around.notna().all():
            ahead = result.forecast(around[:24], 12, threshold=11.2)
            chances.append(ahead.probability.to_numpy())
            later.append(around[24:].to_numpy() > 11.2)
    chance = np.mean(chances, axis=0)
    assert len(later) > 50
    assert chance[0] > chance[5] + 0.2 > chance[8] + 0.2
    assert chance == approx(np.mean(later, axis=0), abs=0.1)


def test_forecasts_cover_on_new_data():
    unseen = wind(2000, "2020-10-02", seed=5).clip(upper=SPEEDS.max())
    hits = []
    for end in range(30, 1990, 8):
        ahead = sound().forecast(unseen[:end], horizon=2, level=0.8)
        outcome = unseen[end : end + 2].to_numpy()
        hits.append((ahead.lower <= outcome) & (outcome <= ahead.upper))
    assert np.mean(hits, axis=0) == approx([0.8, 0.8], abs=0.07)


def test_a_threshold_with_a_unit_sets_the_unit_of_the_frame_and_the_chart():
    plain, worded = (sound().forecast(RECENT, 6, 0.8, x) for x in (12 * MPH, "12mph"))
    assert (plain.attrs["unit"], worded.attrs["unit"]) == ("m/s", "mph")
    assert worded.to_numpy() == approx(plain.to_numpy() / [MPH, MPH, MPH, 1])
    axis = sound().plot_forecast(RECENT, 6, 0.8, "12mph").axes[0]
    lines = {line.get_label(): line.get_ydata() for line in axis.lines}
    assert lines["Median"] == approx([RECENT.iloc[-1] / MPH, *worded["median"]])
    assert lines["12 mph"][0] == approx(12)
    (band,) = (one for one in axis.collections if "80%" in one.get_label())
    corners = pd.DataFrame(band.get_paths()[0].vertices).groupby(0)[1]
    assert corners.min().tolist()[1:] == approx(worded.lower.tolist())
    assert corners.max().tolist()[1:] == approx(worded.upper.tolist())


def test_a_low_analysis_forecasts_the_values_themselves_and_counts_strictly_below():
    calms = as_wind((SPEEDS - 3).clip(lower=0).round(1))
    low, recent = analysed(calms, SEASON, below=True), calms[:"2003-10-03"]
    high = analysed(calms, SEASON).forecast(recent)
    assert low.forecast(recent).to_numpy() == approx(high.to_numpy(), abs=0.9)
    paths = low.outlook(recent, 3).outcomes
    tied = np.sort(paths[0])[250]
    found = low.forecast(recent, 3, threshold=tied).probability
    assert found.tolist() == approx(np.mean(paths < tied - 1e-9, axis=1))
    assert low.chance_to_last(recent, 0, 1) == 0 == paths.min()


def test_a_gap_in_the_history_is_named():
    with pytest.warns(tlets.DataWarning, match="gap: 1 of its last 24.*2003-10-03T21"):
        dropped = sound().forecast(RECENT.drop(RECENT.index[-3]))
    with pytest.warns(tlets.DataWarning, match="gap"):
        blank = sound().forecast(RECENT.mask(RECENT.index == RECENT.index[-3]))
    assert dropped.equals(blank)


@pytest.mark.parametrize(
    ("past", "options", "message"),
    [
        (RECENT, {"horizon": 49}, "at most 48"),
        (RECENT, {"level": 90}, "level"),
        (RECENT.to_numpy(), {}, "time stamps"),
    ],
)
def test_a_bad_argument_is_named(past, options, message):
    with pytest.raises(tlets.InputError, match=message):
        sound().forecast(past, **options)
