"""A value belongs to the period that it describes, and totals are read as written."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
from helpers import scores
from pytest import approx
from samples import read_text

import tlets

ENDS = pd.date_range("2015-03-01 01:00", "2015-06-01", freq="h")
STARTS = ENDS - pd.Timedelta("1h")
DAYS = pd.date_range("1991", "2000-12-31")


def showers(stamps, phi=0.8, seed=3):
    amounts = 0.1 + np.random.default_rng(seed).gamma(0.7, 3, len(stamps))
    is_wet = scores(len(stamps), phi, seed + 1) > 0.8
    return pd.Series((is_wet * amounts).round(1), stamps.rename("time"), name="rain")


RAIN = showers(ENDS)
BY_DAY = RAIN.groupby(STARTS.normalize())


@pytest.fixture
def read(tmp_path):
    return lambda table, **options: read_text(tmp_path, table, **options)


def assert_same(found, expected):
    assert found.index.tz_localize(None).tolist() == expected.index.tolist()
    assert found.tolist() == approx(expected.tolist(), abs=1e-6)


DATES, HOURS = STARTS.strftime("%Y-%m-%d"), (STARTS.hour + 1).astype(str).str.zfill(2)


@pytest.mark.parametrize("how", ["max", "sum"])
@pytest.mark.parametrize(
    ("times", "options"),
    [
        ({"date": DATES, "hour": HOURS}, {}),
        ({"time": DATES + " " + HOURS + ":00"}, {}),
        ({"time": STARTS.strftime("%Y%m%d") + HOURS}, {}),
        ({"end_time": ENDS}, {}),
        ({"time": ENDS}, {"stamps": "end"}),
        ({"time": STARTS}, {}),
    ],
)
def test_the_last_hour_of_a_day_stays_in_that_day(read, times, options, how):
    table = pd.DataFrame(times | {"rain": RAIN.to_numpy()})[8:-8]
    assert_same(read(table, daily=how, **options), BY_DAY.agg(how)[1:-1])


def test_whole_days_from_one_to_midnight_end_their_hours(read):
    assert_same(read(RAIN, daily="sum"), BY_DAY.sum())
    calendar_days = RAIN.groupby(ENDS.normalize()).sum()
    assert_same(read(RAIN, daily="sum", stamps="start"), calendar_days[1:-1])


@pytest.mark.parametrize(("stamps", "closed"), [(None, "right"), ("start", "left")])
def test_quarter_hours_add_up_to_their_own_day(read, stamps, closed):
    rain = showers(pd.date_range("2015-03-01 12:00", periods=3000, freq="15min"))
    expected = rain.resample("24h", closed=closed, label="left").sum()
    assert_same(read(rain, daily="sum", stamps=stamps), expected[1:-1])


@pytest.mark.parametrize("clock", ["24:00", "23:59", "09:00"])
def test_a_daily_value_keeps_its_date(read, clock):
    rain = showers(DAYS[:99])
    table = {"time": rain.index.strftime(f"%Y-%m-%d {clock}"), "rain": rain}
    found = read(pd.DataFrame(table))
    assert_same(found.set_axis(found.index.normalize()), rain)


def test_netcdf_bounds_and_era5s_names_show_where_a_period_ends(tmp_path):
    def write(name, unit, values):
        with netCDF4.Dataset(tmp_path / name, "w") as file:
            ends = np.arange(len(values)) + 1
            file.createDimension("time", len(ends))
            file.createVariable("time", "f8", "time")[:] = ends
            file.createVariable(name, "f8", "time")[:] = values
            file["time"].units = f"{unit} since 2015-03-01"
            if unit == "days":
                file.createDimension("side", 2)
                file.createVariable("b", "f8", ("time", "side"))
                file["b"][:] = np.c_[ends - 1, ends]
                file["time"].bounds = "b"
        return tmp_path / name

    assert_same(tlets.read(write("pr", "days", BY_DAY.sum())), BY_DAY.sum())
    hourly = write("tp", "hours", RAIN[:-1])
    assert_same(tlets.read(hourly, daily="sum"), BY_DAY.sum()[:-1])


def test_knmi_gives_rain_in_tenths_and_a_trace_as_minus_one(read):
    rain = showers(DAYS[:400])
    tenths = (10 * rain).round().mask(rain.eq(0) & (rain.index.day % 3 == 0), -1)
    dates = rain.index.strftime("%Y%m%d")
    found = read(pd.DataFrame({"# STN": 235, "YYYYMMDD": dates, "RH": tenths}))
    assert_same(found, rain)
    assert found.attrs["origin"]["unit"] == "mm"


def airport():
    """Routine reports at :56, and from May at :53, with specials while it rains."""
    early = pd.to_timedelta(np.where(STARTS.month < 5, 4, 7), "min")
    routine = RAIN.set_axis(ENDS - early)
    wet = routine[routine > 0][::2]
    minutes = np.random.default_rng(0).integers(1, 56, len(wet))
    specials = wet.set_axis(wet.index - pd.to_timedelta(minutes, "min"))
    return pd.concat([routine, (specials * (1 - minutes / 60)).round(1)]).sort_index()


@pytest.mark.parametrize(
    ("time", "name", "station"),
    [("valid", "p01m", "station"), ("DATE", "HourlyPrecipitation", "STATION")],
)
def test_an_airports_special_reports_are_not_added(read, time, name, station):
    rain = airport()
    table = pd.DataFrame({station: "ZZW00000001", time: rain.index, name: rain})
    assert_same(read(table), RAIN)
    assert_same(read(table, daily="sum"), BY_DAY.sum())


def test_special_reports_in_a_plain_table_are_not_added_on_a_guess(read):
    rain = airport().rename_axis("time")
    with pytest.raises(tlets.InputError, match="--totals airport"):
        read(rain, daily="sum")
    assert_same(read(rain, daily="sum", totals="airport"), BY_DAY.sum())
    assert read(rain, daily="sum", totals="own").sum() == approx(rain.sum())


def test_lincolns_days_are_those_of_its_own_summaries(shared):
    path = shared / "data/formats/lcd_v2_USW00014939_2023-01.csv"
    stated = pd.read_csv(path).DailyPrecipitation.dropna().replace("T", "0")
    found = tlets.read(path, value_column="HourlyPrecipitation", daily="sum")
    # The file rounds each hour's hundredths of an inch down, and each day's.
    assert found.tolist() == approx(stated.astype(float).tolist(), abs=0.6)


def test_a_total_that_runs_through_the_day_is_refused_or_undone(read):
    running = BY_DAY.cumsum().round(1)
    for options in ({}, {"daily": "sum"}):
        with pytest.raises(tlets.InputError, match="--totals running"):
            read(running, **options)
    assert_same(read(running, totals="running"), RAIN)
    assert_same(read(running, totals="running", daily="sum"), BY_DAY.sum())
    assert_same(read(running, daily="max"), BY_DAY.sum())
    after_gap = read(running.drop(ENDS[[100]]), totals="running")
    assert_same(after_gap, RAIN.drop(ENDS[[100, 101]]))


def test_so_is_one_that_runs_through_the_year(read):
    rain = showers(DAYS, phi=0.3)
    running = rain.groupby(DAYS.year).cumsum().round(1)
    with pytest.raises(tlets.InputError, match="--totals running"):
        read(RAIN.cumsum().round(1), daily="max")
    with pytest.raises(tlets.InputError, match="--totals running"):
        read(running)
    assert_same(read(running, totals="running"), rain[1:])


@pytest.mark.parametrize(
    "sound",
    [
        RAIN.where(ENDS.hour.isin([15, 16, 17]), 0),
        BY_DAY.transform("mean").round(3),
        RAIN.rolling(24, min_periods=1).mean().round(3),
        RAIN.resample("6h", closed="right", label="right").sum(),
    ],
    ids=["afternoon storms", "days spread evenly", "smooth", "six-hourly"],
)
def test_amounts_that_do_not_accumulate_are_added(read, sound):
    assert read(sound, daily="sum").sum() == approx(sound.sum())


@pytest.mark.parametrize(
    "rain", [RAIN, showers(DAYS, 0.3), showers(DAYS, 0.3).rename("P (mm)")]
)
def test_a_gauge_with_only_wet_rows_is_refused_or_filled(read, rain):
    wet = rain[rain > 0]
    with pytest.raises(tlets.InputError, match="--absent zero"):
        read(wet)
    assert_same(read(wet, absent="zero"), rain[wet.index[0] : wet.index[-1]])
    assert_same(read(wet, absent="missing"), wet)


def test_filling_adds_up_tips_and_leaves_blanks_and_lost_years_as_gaps(read):
    tips = "time,rain\n2001-01-01 00:10:07,0.2\n2001-01-01 00:40:31,0.2\n"
    tips += "2001-01-01 03:00:00,\n2001-01-01 04:59:00,0.2\n2003-01-01 00:30:00,0.2\n"
    found = read(tips, absent="zero")
    assert found.tolist() == [0.4, 0, 0, 0.2, 0.2]
    assert found.index.hour.tolist() == [1, 2, 4, 5, 1]


@pytest.mark.parametrize("name", ["flow", "value", "runoff (mm)"])
def test_real_gaps_in_rain_or_a_river_stay_gaps(read, name):
    kept = np.random.default_rng(0).random(len(DAYS)) < 0.6
    flow = np.exp(1.5 * scores(len(DAYS), 0.9, 0)).round(3)
    river = pd.Series(flow, DAYS.rename("time"), name=name)
    for sound in (showers(DAYS, 0.3)[kept], river[kept]):
        assert_same(read(sound), sound)


def test_a_mean_of_days_needs_every_day(read):
    flow = (showers(DAYS[:60]) + 5).rename("flow")
    expected = flow.rolling(7).mean()[6:].drop(DAYS[20:27])
    assert_same(read(flow.drop(DAYS[20]), moving_mean=7), expected)
