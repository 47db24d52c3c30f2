"""Forecasts, against the known conditional law of a Gaussian AR(1) on a daily cycle."""

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from by_hand import KNOT, assert_shows, column, line, shaded
from pytest import approx
from scipy import signal, stats

import tlets
from tlets.outputs.tables.forecast import forecast_table

pytestmark = pytest.mark.xdist_group("printed_forecasts")

PHI, MEAN, SD = 0.7, 20, 3  # in knots
LIMITS = ["lower", "median", "upper"]


@pytest.fixture(scope="module")
def result():
    times = pd.date_range("2001-01-01", periods=50_000, freq="3h", tz="UTC", name="time")
    noise = np.random.default_rng(1).normal(0, SD * np.sqrt(1 - PHI**2), len(times))
    knots = MEAN + hand.daily_cycle(times) + signal.lfilter([1], [1, -PHI], noise)
    series = pd.Series(knots.round(4), times, name="wind_speed")
    return hand.analyse(series, ("01-01", "12-31"), replicates=1, resamples=0)


def history(last):
    """Anomalies that grow to `last` as they would on average, in m/s."""
    times = pd.date_range("2020-06-01", periods=30, freq="3h", tz="UTC")
    return pd.Series(MEAN + hand.daily_cycle(times) + last * PHI ** np.arange(30)[::-1], times) * KNOT


def truth(last, horizon):
    """The times ahead, and the law at each, in knots."""
    times = pd.date_range("2020-06-04 18:00", periods=horizon, freq="3h", tz="UTC")
    decay = PHI ** np.arange(1, horizon + 1)
    return times, stats.norm(MEAN + hand.daily_cycle(times) + last * decay, SD * np.sqrt(1 - decay**2))


@pytest.mark.parametrize(("last", "level"), [(5, 0.9), (2, 0.6)])
def test_a_forecast_has_the_quantiles_and_chances_of_the_true_law(result, last, level):
    frame, (times, law) = result.forecast(history(last), 12, level, 23 * KNOT), truth(last, 12)
    assert frame.index.tolist() == times.tolist()
    expected = law.ppf([[(1 - level) / 2], [0.5], [(1 + level) / 2]]).T
    misses = frame[LIMITS].to_numpy() / KNOT - expected
    # A model of the extremes may miss a third of what the last value tells, but not the law that it fades to.
    assert (abs(misses).max(axis=1) < 0.2 * SD + last * PHI ** np.arange(1, 13) / 3).all()
    assert abs(misses[6:].mean(axis=0)).max() < 0.1 * SD
    assert frame["probability"].to_numpy() == approx(law.sf(23), abs=0.1)


def test_a_history_that_ends_in_a_gap_is_forecast_from_further_back(result):
    past, times = history(5), truth(5, 5)[0]
    late = pd.concat([past, pd.Series(np.nan, times[:2])])
    with pytest.warns(tlets.DataWarning, match="6 hours further ahead"):
        frame = result.forecast(late, 3)
    assert frame.index.tolist() == times[2:].tolist()
    earlier = result.forecast(past, 5)  # from the same values
    assert frame.to_numpy() == approx(earlier.to_numpy()[2:], abs=0.05 * SD * KNOT)


def test_a_higher_last_value_raises_the_next_step_even_where_the_record_has_few_like_it(result):
    lower, higher = (result.forecast(history(last), 1).to_numpy()[0] / KNOT for last in (9, 11))
    assert higher - lower == approx([2 * PHI] * 3, rel=0.6)


def test_the_table_and_the_chart_give_the_forecast_in_knots(result):
    past, threshold = history(5), 23 * KNOT
    frame, middle = result.forecast(past, 6, 0.8, threshold), result.forecast(past, 6, 0.5)
    knots, table = frame[LIMITS].to_numpy() / KNOT, forecast_table(result.outlook(past, 6), 0.8, threshold)
    assert np.transpose([column(table.data, name) for name in LIMITS]) == approx(knots)
    assert column(table.data, "threshold") == approx([23] * 6)
    assert "80% interval" in table.caption
    assert table.header[-1] == "probability above 23 knots"
    for row, limits, chance in zip(table.rows, knots, frame["probability"], strict=True):
        assert_shows(row[1:4], limits, 2)
        assert_shows(row[4], [chance], 3)
    axis = result.plot_forecast(past, 6, 0.8, threshold).axes[0]
    assert hand.present(line(axis, "Observed").get_ydata()) == approx(past.to_numpy() / KNOT)
    assert line(axis, "Median").get_ydata() == approx([past.iloc[-1] / KNOT, *knots[:, 1]])
    assert line(axis, "23 knots").get_ydata()[0] == approx(23)
    for area, label, limits in zip(axis.collections, ("80%", "50%"), (frame, middle), strict=True):
        assert area.get_label() == f"{label} interval"
        assert shaded(area)[:, 1:] == approx(limits[["lower", "upper"]].to_numpy().T / KNOT)
