"""The model's parts against known laws, and its seasons against records."""

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, scores
from pytest import approx
from scipy import stats
from stations.made_up import (
    KNOT,
    SEASON,
    SPEEDS,
    analysed,
    as_wind,
    daily,
    lengths,
    sound,
)

import tlets
from tlets_stations.model.climate import fit_climate
from tlets_stations.model.marginal import fit_marginal
from tlets_stations.record.layout import hours_of_year

slow = pytest.mark.slow
pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")


def record_and_model(result, seasons=200):
    observed = pd.Series(result.record.values, pd.DatetimeIndex(result.record.stamps))
    return observed, result.simulate(seasons, 1).tz_localize(None)


def share_by(series, threshold, labels):
    return (series > threshold).groupby(labels(series.index)).mean().to_numpy()


def test_a_rounded_tail_gives_the_true_share_above_a_threshold_and_keeps_its_grid():
    true = stats.genpareto(-0.05, scale=6)
    values = (true.rvs(200_000, random_state=1).round() * KNOT).round(1)
    values[np.flatnonzero(values == 12.3)[:10]] = 12.5  # a few reports off the grid
    law = fit_marginal(tlets.prepare(values))
    for threshold, knots in [(5, 9.5), (12.31, 24.5), (12.8, 24.5), (15.4, 30.5)]:
        assert law.share_above(threshold + 1e-9) == approx(true.sf(knots), rel=0.06)
    drawn = law.value_at(np.geomspace(0.5, 3e-4, 2000))
    assert set(drawn) <= set((np.arange(99) * KNOT).round(1))


def test_a_heavy_tail_is_followed_beyond_the_record():
    true = stats.genpareto(0.2, scale=2)
    law = fit_marginal(tlets.prepare(true.rvs(50_000, random_state=1)))
    shares = np.array([1e-2, 1e-3, 1e-5])
    assert law.value_at(shares) == approx(true.isf(shares), rel=0.15)


def test_the_cycle_finds_a_known_change_of_location_and_scale():
    times = pd.date_range("2001", periods=10 * 8760, freq="h")
    middle = np.sin(times.day_of_year.to_numpy() / 58.2)
    width = 1 + 0.4 * np.cos(times.hour.to_numpy() * np.pi / 12)
    z = scores(len(times), 0.5, 0)
    values = np.exp((middle + width * z) / 3)
    climate = fit_climate(tlets.prepare(pd.Series(values, times)))
    cells, central = hours_of_year(times.to_numpy()), abs(z) < 2
    found = climate.scores(values, cells)
    assert np.std((found - z)[central]) < 0.1
    assert climate.values(found, cells)[central] == approx(values[central], rel=0.02)


def test_synthetic_seasons_have_the_records_cycle_and_law_and_later_dates():
    observed, model = record_and_model(sound(), 40)
    sizes = model.groupby(model.index.year).size().to_dict()
    assert sizes == dict.fromkeys(range(2013, 2053), 2208)
    cycles = [x.groupby(x.index.hour).mean().to_numpy() for x in (model, observed)]
    assert cycles[0] == approx(cycles[1], abs=0.3)
    levels = [0.1, 0.5, 0.9, 0.99]
    assert np.quantile(model, levels) == approx(np.quantile(observed, levels), rel=0.04)


def test_a_seed_repeats_the_seasons_and_no_seed_does_not():
    assert sound().simulate(1, seed=3).equals(sound().simulate(1, seed=3))
    assert not sound().simulate(1).equals(sound().simulate(1))
    with pytest.raises(tlets.InputError, match="limit"):
        sound().simulate(10**6)


@slow
def test_calms_are_no_capped_sensor_and_synthetic_seasons_have_them():
    calm = as_wind((SPEEDS[:"2006"] - 4).clip(lower=0).round())
    simulated = analysed(calm, SEASON, below=True).simulate(60, seed=1)
    for hours in (1, 6, 12):
        seen, made = (lengths(x, 0.5, hours, below=True) for x in (calm, simulated))
        assert len(made) / 60 == approx(len(seen) / 6, rel=0.2)


@slow
def test_gusts_come_at_the_records_hours_and_in_its_months(shared):
    path = shared / "data/records/viejas.csv"
    result = analysed(tlets.read(path, value_column="wind_gust", unit="m/s"), AUTUMN)
    observed, model = record_and_model(result, 400)
    for labels in (lambda index: index.hour // 6, lambda index: index.month):
        expected = share_by(observed, 11.2, labels)
        assert share_by(model, 11.2, labels) == approx(expected, abs=0.009)
    assert np.isin(model, observed).mean() > 0.999
    assert len({result.simulate(20, seed).max() for seed in range(4)}) > 2


@slow
def test_a_river_floods_in_spring_and_never_runs_below_its_range(shared):
    flow = tlets.read(shared / "data/more_records/usgs_rdb_dv_04024430.txt")
    observed, model = record_and_model(analysed(flow))
    assert model.min() >= observed.min() == 18
    assert np.mean(model < 30) == approx(np.mean(observed < 30), rel=0.3)
    months = [share_by(x, 2000, lambda index: index.month) for x in (model, observed)]
    assert months[0] == approx(months[1], abs=0.025)
    assert months[0][0] < 0.002


@slow
def test_heat_comes_on_early_autumn_afternoons(shared):
    heat = tlets.read(shared / "data/more_records/march_afb_hourly_temperature.csv.gz")
    observed, model = record_and_model(analysed(heat, AUTUMN))
    for labels in (lambda index: index.hour // 3, lambda index: index.month):
        expected = share_by(observed, 33, labels)
        assert share_by(model, 33, labels) == approx(expected, abs=0.015)


@slow
def test_rain_keeps_its_dry_days_its_wet_season_and_its_rounding():
    z = daily(0.6, 0, 25)
    wetness = z + 0.5 * np.cos(z.index.day_of_year.to_numpy() / 58.2)
    result = analysed((6 * (wetness - 0.6).clip(0) ** 1.5).round(1))
    observed, model = record_and_model(result)
    assert np.mean(model == 0) == approx(np.mean(observed == 0), abs=0.01)
    assert (model == model.round(1)).all()
    quarters = [share_by(x, 0, lambda index: index.quarter) for x in (model, observed)]
    assert quarters[0] == approx(quarters[1], abs=0.03)
    assert lengths(model, 0).mean() == approx(lengths(observed, 0).mean(), rel=0.1)


@slow
@pytest.mark.parametrize("spread", [0, 0.4])
def test_seasons_differ_as_much_as_the_records_do(spread):
    times = pd.date_range("1950", "2009-12-31", freq="D")
    shifts = stats.norm.ppf((np.arange(60) + 0.5) / 60)
    shifts = np.random.default_rng(2).permutation(shifts)[times.year - 1950]
    values = spread * shifts + np.sqrt(1 - spread**2) * scores(len(times), 0.5, 0)
    both = record_and_model(analysed(pd.Series(values, times), year_start="01-01"))
    observed, model = (share_by(x, 1.5, lambda index: index.year).std() for x in both)
    assert model == approx(observed, rel=0.25)
