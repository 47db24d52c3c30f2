"""Forecasts, against the known conditional law of a Gaussian AR(1) on a daily cycle, and a real record."""

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from by_hand import KNOT, assert_shows, column, line, shaded
from helpers import AUTUMN
from pytest import approx
from scipy import signal, stats

import tlets
from tlets_stations.outputs.tables.forecast import forecast_table

pytestmark = pytest.mark.xdist_group("printed_forecasts")

PHI, MEAN, SD = 0.7, 20, 3  # in knots
LIMITS = ["lower", "median", "upper"]


def knots_of_ar1():
    times = pd.date_range(
        "2001-01-01", periods=50_000, freq="3h", tz="UTC", name="time"
    )
    noise = np.random.default_rng(1).normal(0, SD * np.sqrt(1 - PHI**2), len(times))
    knots = MEAN + hand.daily_cycle(times) + signal.lfilter([1], [1, -PHI], noise)
    return pd.Series(knots.round(4), times, name="wind_speed")


@pytest.fixture(scope="module")
def result():
    return hand.analyse(knots_of_ar1(), ("01-01", "12-31"), replicates=1, resamples=0)


def history(last):
    """Anomalies that grow to `last` as they would on average, in m/s."""
    times = pd.date_range("2020-06-01", periods=30, freq="3h", tz="UTC")
    return (
        pd.Series(
            MEAN + hand.daily_cycle(times) + last * PHI ** np.arange(30)[::-1], times
        )
        * KNOT
    )


def truth(last, horizon):
    """The times ahead, and the law at each, in knots."""
    times = pd.date_range("2020-06-04 18:00", periods=horizon, freq="3h", tz="UTC")
    decay = PHI ** np.arange(1, horizon + 1)
    return times, stats.norm(
        MEAN + hand.daily_cycle(times) + last * decay, SD * np.sqrt(1 - decay**2)
    )


@pytest.mark.slow
@pytest.mark.parametrize(("last", "level"), [(5, 0.9), (2, 0.6)])
def test_a_forecast_has_the_quantiles_and_chances_of_the_true_law(result, last, level):
    """From 20 histories that the AR(1) itself could have had, drawn backward from the last value."""
    (times, law), rng = truth(last, 12), np.random.default_rng(0)
    noises = rng.normal(0, SD * np.sqrt(1 - PHI**2), (20, 30)) * (np.arange(30) > 0)
    pasts = [
        history(last) + KNOT * x[::-1] for x in signal.lfilter([1], [1, -PHI], noises)
    ]
    frames = [result.forecast(past, 12, level, 23 * KNOT) for past in pasts]
    assert frames[0].index.tolist() == times.tolist()
    expected = law.ppf([[(1 - level) / 2], [0.5], [(1 + level) / 2]]).T
    misses = (np.array([frame[LIMITS] for frame in frames]) / KNOT - expected) / SD
    chances = np.array([frame["probability"] for frame in frames]) - law.sf(23)
    # From 400 paths, a quantile has a standard error of up to 0.11 SD, and a chance one of up to 0.025.
    assert np.sqrt(np.mean(misses**2)) < 0.14
    assert np.sqrt(np.mean(chances**2)) < 0.03
    assert abs(misses.mean(axis=0)).max() < 0.33
    assert abs(chances.mean(axis=0)).max() < 0.07
    assert abs(misses[..., 1].mean()) < 0.08


def true_chance_to_last(last, threshold, steps):
    law, lags = truth(last, steps)[1], np.arange(1, steps + 1)
    covariance = SD**2 * (
        PHI ** abs(lags - lags[:, None]) - PHI ** (lags + lags[:, None])
    )
    paths = np.random.default_rng(2).multivariate_normal(law.mean(), covariance, 50_000)
    return np.mean(paths.min(axis=1) > threshold)


@pytest.mark.slow
@pytest.mark.parametrize("missing", [0, 0.4])
def test_the_chance_to_last_is_that_of_the_true_paths_even_from_a_record_with_gaps(
    result, missing
):
    if missing:
        series = knots_of_ar1()
        kept = series[np.random.default_rng(3).random(len(series)) > missing]
        result = hand.analyse(kept, ("01-01", "12-31"), replicates=1, resamples=0)
    ahead = result.outlook(history(6), 24)
    for threshold, steps in [(21, 1), (19, 4), (17, 8), (14, 24)]:
        expected = true_chance_to_last(6, threshold, steps)
        assert ahead.chance_to_last(threshold * KNOT, steps) == approx(
            expected, abs=0.09
        )
    independent = np.prod(truth(6, 8)[1].sf(17))
    assert ahead.chance_to_last(17 * KNOT, 8) > independent + 0.05
    with pytest.raises(tlets.InputError, match="steps is 25, but the forecast has 24"):
        ahead.chance_to_last(10, 25)


def test_a_forecast_of_rain_keeps_its_dry_days_and_its_rounding():
    days = pd.date_range("1990-01-01", periods=8000, freq="D")
    z = signal.lfilter(
        [0.8], [1, -0.6], np.random.default_rng(4).normal(size=len(days))
    )
    rain = pd.Series(np.ceil(20 * np.maximum(z - 0.6, 0) ** 1.5), days, name="rain")
    outcomes = np.array(
        tlets.analyse(rain, replicates=1, resamples=0).outlook(rain[:500], 24).outcomes
    )
    assert np.mean(outcomes[12:] == 0) == approx(stats.norm.cdf(0.6), abs=0.04)
    assert outcomes.min() == 0
    assert (outcomes == outcomes.round()).all()


@pytest.mark.slow
def test_from_a_santa_ana_morning_the_chance_falls_as_the_records_share_does(shared):
    gusts = tlets.read(shared / "data/records/viejas.csv", value_column="wind_gust")
    result = tlets.analyse(gusts, AUTUMN, replicates=1, resamples=0)
    stamps = pd.DatetimeIndex(
        result.record.stamps[result.record.values > 11.2], tz="UTC"
    )
    chances, later = [], []
    for now in stamps[(stamps.hour >= 14) & (stamps.hour <= 18)]:
        around = gusts.reindex(
            pd.date_range(end=now + pd.Timedelta(hours=12), periods=36, freq="h")
        )
        if around.notna().all():
            chances.append(
                result.forecast(around[:24], 12, threshold=11.2)[
                    "probability"
                ].to_numpy()
            )
            later.append(around[24:].to_numpy() > 11.2)
    chance, share = np.mean(chances, axis=0), np.mean(later, axis=0)
    assert len(later) > 50
    assert chance[0] > chance[5] + 0.2 > chance[8] + 0.2
    assert chance == approx(share, abs=0.1)


def test_a_history_that_ends_in_a_gap_is_forecast_from_further_back(result):
    past, times = history(5), truth(5, 5)[0]
    late = pd.concat([past, pd.Series(np.nan, times[:2])])
    with pytest.warns(tlets.DataWarning, match="6 hours further ahead"):
        frame = result.forecast(late, 3)
    assert frame.index.tolist() == times[2:].tolist()
    earlier = result.forecast(past, 5)  # from the same values
    assert frame.to_numpy() == approx(earlier.to_numpy()[2:], abs=0.05 * SD * KNOT)


def test_a_higher_last_value_raises_the_next_step_even_where_the_record_has_few_like_it(
    result,
):
    lower, higher = (
        result.forecast(history(last), 1).to_numpy()[0] / KNOT for last in (9, 11)
    )
    assert higher - lower == approx([2 * PHI] * 3, rel=0.6)


def test_the_table_and_the_chart_give_the_forecast_in_knots(result):
    past, threshold = history(5), 23 * KNOT
    frame, middle = (
        result.forecast(past, 6, 0.8, threshold),
        result.forecast(past, 6, 0.5),
    )
    knots, table = (
        frame[LIMITS].to_numpy() / KNOT,
        forecast_table(result.outlook(past, 6), 0.8, threshold),
    )
    assert np.transpose([column(table.data, name) for name in LIMITS]) == approx(knots)
    assert column(table.data, "threshold") == approx([23] * 6)
    assert "80% interval" in table.caption
    assert table.header[-1] == "probability above 23 knots"
    for row, limits, chance in zip(
        table.rows, knots, frame["probability"], strict=True
    ):
        assert_shows(row[1:4], limits, 2)
        assert_shows(row[4], [chance], 3)
    axis = result.plot_forecast(past, 6, 0.8, threshold).axes[0]
    assert hand.present(line(axis, "Observed").get_ydata()) == approx(
        past.to_numpy() / KNOT
    )
    assert line(axis, "Median").get_ydata() == approx(
        [past.iloc[-1] / KNOT, *knots[:, 1]]
    )
    assert line(axis, "23 knots").get_ydata()[0] == approx(23)
    for area, label, limits in zip(
        axis.collections, ("80%", "50%"), (frame, middle), strict=True
    ):
        assert area.get_label() == f"{label} interval"
        assert shaded(area)[:, 1:] == approx(
            limits[["lower", "upper"]].to_numpy().T / KNOT
        )
