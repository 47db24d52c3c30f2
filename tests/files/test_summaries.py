"""Daily and moving summaries against pandas, and files that are easily misread."""

import numpy as np
import pandas as pd
import pytest
from helpers import wind
from pytest import approx

import tlets

ZONE, HOURLY = (
    "America/Los_Angeles",
    wind(9000).tz_localize("UTC").rename("temperature"),
)
DAYS = pd.date_range("2001", periods=3000, name="time")


@pytest.fixture
def read(tmp_path):
    def read(content, how=tlets.read, **options):
        (tmp_path / "a.csv").write_text(
            content if isinstance(content, str) else content.to_csv()
        )
        return how(tmp_path / "a.csv", **options)

    return read


@pytest.mark.parametrize("how", ["max", "min", "mean", "sum"])
def test_days_are_local_and_one_with_too_few_hours_is_a_gap(read, how):
    series = HOURLY.drop(HOURLY.index[[*range(200, 212), 500]])
    days = series.tz_convert(ZONE).resample("D")
    expected = days.agg(how).tz_localize(None)
    gaps = [
        "2000-12-31",
        "2001-01-09",
        "2002-01-10",
        *(["2001-01-21"] if how == "sum" else []),
    ]
    expected = expected.drop(pd.to_datetime(gaps))
    for found in (
        read(series, daily=how, day_zone=ZONE),
        read(series.tz_convert(ZONE), daily=how),
    ):
        assert found.index.tz_localize(None).tolist() == expected.index.tolist()
        assert found.to_numpy() == approx(expected.to_numpy())


def test_a_moving_mean_needs_three_quarters_of_its_steps_and_is_named(read):
    series = HOURLY.drop(HOURLY.index[[100, 300, 301, 302]])
    expected = series.asfreq("h").rolling(8, min_periods=6).mean().iloc[7:].dropna()
    found = read(series, moving_mean=8)
    assert (found.index.tolist(), found.to_numpy()) == (
        expected.index.tolist(),
        approx(expected.to_numpy()),
    )
    assert "8-hour mean" in found.attrs["origin"]["name"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"daily": "median"}, "max or min"),
        ({"moving_mean": 4}, "multiple of the record's step"),
        ({"moving_mean": 6, "where": "temperature > 1"}, "only --daily max"),
    ],
)
def test_a_summary_that_has_no_meaning_is_refused(read, options, message):
    with pytest.raises(tlets.InputError, match=message):
        read(HOURLY[::3], **options)


def test_the_surveys_seven_day_means_are_those_of_pandas(shared):
    path = shared / "data/more_records/usgs_rdb_dv_04024430.txt"
    table = pd.read_csv(path, sep="\t", comment="#", dtype=str)[1:]
    flow = pd.to_numeric(table.iloc[:, 3], errors="coerce")
    flow = flow.set_axis(pd.to_datetime(table.datetime)).asfreq("D")
    found = tlets.read(path, moving_mean=7)
    assert found.tolist() == approx(flow.rolling(7).mean().dropna().tolist())
    assert found.attrs["origin"]["unit"] == "cfs"


def test_99_among_whole_numbers_is_a_value_even_if_later_ones_have_decimals(read):
    x = np.random.default_rng(0).normal(90, 20, 9000).round(3)
    x[:6000] = x[:6000].round()
    assert read(pd.Series(x, HOURLY.index, name="ozone")).tolist() == x.tolist()


@pytest.mark.parametrize("code", [-1, -9])
def test_a_lone_negative_number_is_a_gap_in_a_flow_but_not_in_a_temperature(read, code):
    rng = np.random.default_rng(0)
    flow = pd.Series(rng.lognormal(1, 1, 3000).round(), DAYS, name="flow")
    assert (
        read(flow.mask(flow.index.day == 3, code)).tolist()
        == flow[flow.index.day != 3].tolist()
    )
    assert (
        read(
            pd.Series(rng.normal(7, 3, 3000).round().clip(-1), DAYS, name="temp")
        ).min()
        == -1
    )


@pytest.mark.parametrize("zone", ["Europe/Helsinki", "Asia/Tokyo", ZONE])
def test_local_midnights_in_utc_keep_their_dates(read, zone):
    series = pd.Series(
        np.arange(3000.0) % 17, DAYS.tz_localize(zone).tz_convert("UTC"), name="x"
    )
    assert read(series, timezone=zone).index.tz_localize(None).tolist() == DAYS.tolist()
    if zone != ZONE:
        with pytest.raises(tlets.InputError, match="--timezone"):
            read(series)


def test_a_models_early_years_are_kept(read):
    days = np.datetime64("0005-01-01") + np.arange(800)
    dates = "".join(f"{day},{i % 7}.5\n" for i, day in enumerate(days))
    assert (
        read("date,x\n" + dates).index[0].year
        == read("year,month,day,x\n" + dates.replace("-", ",")).index[0].year
        == 5
    )


def test_a_mistyped_year_adds_no_season(read):
    found = read(
        HOURLY.to_csv().replace("2001-03-03 05", "2101-03-03 05"), tlets.inspect
    )
    assert (found["record"]["period"], found["record"]["n"]) == (
        "the whole year, 2001-2002",
        8999,
    )
    assert "2101-03-03" in found["warnings"][0]


def test_a_file_of_one_column_is_told_so(read):
    with pytest.raises(tlets.InputError, match="has one column"):
        read(HOURLY.to_csv(index=False))


def test_a_single_precision_value_that_equals_the_threshold_is_not_above_it():
    assert tlets.run_lengths(
        pd.Series([0.1, 0.1, 0, 0.3], dtype="float32"), 0.1
    ).tolist() == [1]


def test_the_parts_of_one_station_join_although_their_reports_give_other_positions(
    tmp_path,
):
    header = "STATION,DATE,LATITUDE,LONGITUDE,NAME,WND\n"
    for day, latitude in ((1, 30.1), (2, 30.3)):
        rows = (
            f"72254013904,2020-01-0{day}T{h:02}:00:00,{latitude},-97.7,A,"
            f'"100,1,N,00{h + 10},1"\n'
            for h in range(24)
        )
        (tmp_path / f"{day}.csv").write_text(header + "".join(rows))
    assert len(tlets.read([tmp_path / "1.csv", tmp_path / "2.csv"])) == 48


@pytest.mark.parametrize(
    ("element", "quantity"), [("WSF2", "wind speed"), ("WSF5", "gust speed")]
)
def test_only_the_briefest_of_ghcns_fastest_winds_are_gusts(read, element, quantity):
    assert (
        read(
            f"USW00000001200101{element}"
            + "".join(f"{50 + day:5}   " for day in range(31))
        ).name
        == quantity
    )
