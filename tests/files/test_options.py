"""The general options, and the providers that need them, on files of our own."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
from helpers import wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import tlets
from tlets_files.regular import combined
from tlets_files.units import speed_unit

HOURLY, DAILY = wind(900, "2004-03-20"), wind(400, "2011-01-01", "D").round(1)
FINE = wind(1200, "2014-04-01 00:15", "15min")
KNOT = 1852 / 3600


@pytest.fixture
def read(tmp_path):
    def read(content, top="", **options):
        text = (
            content
            if isinstance(content, str)
            else pd.DataFrame(content).to_csv(index=False)
        )
        (tmp_path / "a.csv").write_text(top + text, encoding="utf-8")
        return tlets.read(tmp_path / "a.csv", **options)

    return read


def assert_same(found, expected):
    assert found.index.tz_localize(None).tolist() == expected.index.tolist()
    assert found.tolist() == approx(expected.tolist())


def warned(series):
    return " ".join(series.attrs["origin"]["warnings"])


@pytest.mark.parametrize(
    ("name", "given", "how"),
    [
        ("rain (mm)", None, "sum"),
        ("gust", None, "max"),
        ("wind", "mean", "mean"),
        ("x", "sum", "sum"),
        ("wind", None, "last"),
    ],
)
def test_finer_values_are_combined_over_the_hour_that_ends_at_the_stamp(
    read, name, given, how
):
    found = read({"time": FINE.index, name: FINE.to_numpy()}, combine=given)
    expected = FINE.resample("h", closed="right", label="right").agg(how)
    assert_same(found[-300:], expected)
    assert "15 minutes" in found.attrs["origin"]["combined"]


def test_a_sum_with_a_part_missing_is_missing(read):
    found = read({"time": FINE.index.delete(5), "rain": np.delete(FINE.to_numpy(), 5)})
    assert found.index[:2].hour.tolist() == [1, 3]


@given(
    st.lists(
        st.tuples(st.integers(0, 60), st.integers(0, 9)),
        min_size=1,
        max_size=40,
        unique_by=lambda x: x[0],
    )
)
def test_the_peak_of_each_step_is_pandas_in_any_order_of_rows(rows):
    tens, values = np.transpose(rows)
    expected = pd.Series(values).groupby(np.ceil(tens / 6)).max()
    slots, peaks = combined(600 * tens, 1.0 * values, 3600, 0, "max")
    assert (slots.tolist(), peaks.tolist()) == (
        (3600 * expected.index).tolist(),
        expected.tolist(),
    )


@pytest.mark.parametrize("form", ["%y%m%d%H%M", "%y%m%d%H%M%S", "%Y%j%H"])
def test_digits_are_not_taken_for_unix_time_and_are_read_by_their_format(read, form):
    later = HOURLY.set_axis(HOURLY.index + pd.DateOffset(years=10))
    table = {"time": later.index.strftime(form), "wind": later.to_numpy()}
    with pytest.raises(tlets.InputError, match="--time-format"):
        read(table)
    assert_same(read(table, time_format=form), later)


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"time": "%Y-%m-%d-%H"}, {}),
        ({"time": "%Y%m%d%H:%M"}, {}),
        ({"Time (YYMMDDhhmm)": "%y%m%d%H%M"}, {}),
        ({"Date (DDMMYYYY)": "%d%m%Y", "Time (hhmm)": "%H%M"}, {}),
        ({"Year": "%Y", "DOY": "%-j", "HHMM": "%-H%M"}, {}),
        ({"poste": "55123001", "quand": "%Y%m%d%H"}, {}),
        ({"a": "%y", "b": "%-j", "c": "%-H%M"}, {"time_format": "%y %j %H%M"}),
        (
            {"when": "%d|%m|%Y at %Hh"},
            {"time_format": "%d|%m|%Y at %Hh", "time_column": "when"},
        ),
    ],
)
def test_other_spellings_of_the_time(read, columns, options):
    table = {name: HOURLY.index.strftime(form) for name, form in columns.items()} | {
        "wind": HOURLY.to_numpy()
    }
    text = pd.DataFrame(table).to_csv(index=False, sep="\t")
    assert_same(read(text, **options), HOURLY)


def test_a_format_takes_hour_24_as_the_end_of_the_day(read):
    found = read(
        "y,d,t,wind\n1959,90,2300,1\n1959,90,2400,2\n1959,91,100,3\n",
        time_format="%Y,%j,%H%M",
    )
    assert found.index[1] == pd.Timestamp("1959-04-01", tz="UTC")


def test_a_flag_is_warned_of_until_keep_uses_it(read):
    flags = np.resize(["ok", "", "OK", "x"], len(HOURLY))
    table = {
        "time": HOURLY.index,
        "wind": HOURLY.to_numpy(),
        "wind_flag": flags,
        "rh": 1,
        "rh_flag": flags,
    }
    assert "x (225)" in warned(read(table))
    assert "--keep" in warned(read(table))
    assert "rh_flag" not in warned(read(table))
    found = read(table, keep="wind_flag=ok,")
    assert_same(found, HOURLY[flags != "x"])
    assert "flag" not in warned(found)
    with pytest.raises(tlets.InputError, match="no row has wind_flag=good.*x"):
        read(table, keep=["wind_flag=good"])


def test_keep_picks_one_instrument_in_a_table_and_good_flags_in_netcdf(read, tmp_path):
    parts = [
        pd.DataFrame(
            {"time": HOURLY.index, "sensor": i * 1.0, "wind": i * HOURLY.to_numpy()}
        )
        for i in (1, 2)
    ]
    assert_same(read(pd.concat(parts), keep="sensor=2"), 2 * HOURLY)
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("time", 900)
        for name, values in {
            "time": np.arange(900),
            "wind_speed": HOURLY,
            "qc": np.arange(900) % 9 == 4,
        }.items():
            file.createVariable(name, "f8", "time")[:] = values
        file["time"].units, file["wind_speed"].units = (
            "hours since 2004-03-20",
            "meter second-1",
        )
    assert_same(
        tlets.read(tmp_path / "a.nc", keep="qc=0"), HOURLY[np.arange(900) % 9 != 4]
    )


@pytest.mark.parametrize(
    ("name", "factor", "unit"),
    [
        ("rain (0.1 mm)", 0.1, "mm"),
        ("Wind Speed, mph (S/N 2)", 0.44704, "m/s"),
        ("Temp, °C (S/N 2)", 1, "°C"),
        ("wind (0.1 kt)", KNOT / 10, "m/s"),
    ],
)
def test_a_leading_factor_and_a_unit_after_a_comma(read, name, factor, unit):
    found = read({"time": HOURLY.index, name: HOURLY.to_numpy()})
    assert_same(found, factor * HOURLY)
    assert found.attrs["origin"]["unit"] == unit
    assert speed_unit("m.s-1") == "m/s"


def test_tenths_that_pass_for_metres_per_second_are_warned_of(read):
    assert "tenths" in warned(
        read({"time": HOURLY.index, "wind (m/s)": 8 * HOURLY.to_numpy()})
    )


def test_names_on_two_lines(read):
    rows = "".join(f"{t:%Y-%m-%d\t%H:%M}\t{x}\t{2 * x}\n" for t, x in HOURLY.items())
    top = "\t\tWind\tHi\nDate\tTime\tSpeed\tSpeed\n"
    assert_same(read(rows, top), HOURLY)
    assert_same(read(rows, top, value_column="Hi Speed"), 2 * HOURLY)


def test_a_month_to_a_row(read):
    wide = (
        DAILY.groupby([DAILY.index.year, DAILY.index.month, DAILY.index.day])
        .first()
        .unstack()
    )
    assert_same(
        read(wide.rename_axis(["Year", "Month"]).add_prefix("D").reset_index()), DAILY
    )
    lines = [
        f"ZZX00000001{year}{month:02}{element}"
        + "".join(
            f"{-9999 if np.isnan(x) else round(10 * x):5} {'X' if day == 3 else ' '}W"
            for day, x in row.items()
        )
        for (year, month), row in wide.iterrows()
        for element in ("TMAX", "AWND")
    ]
    for element, unit in ((None, "m/s"), ("tmax", "°C")):
        found = read("\n".join(lines), value_column=element)
        assert_same(found, DAILY[DAILY.index.day != 3])
        assert found.attrs["origin"]["unit"] == unit


def test_a_ghcnh_gust_has_its_own_quality_code_and_a_unit(read):
    table = {
        "STATION": "ZZ1",
        "DATE": HOURLY.index,
        "wind_speed": 1,
        "wind_speed_Quality_Code": 1,
    }
    table |= {
        "wind_gust": HOURLY.to_numpy(),
        "wind_gust_Quality_Code": np.where(np.arange(900) == 7, 3, 1),
    }
    found = read(table, value_column="wind_gust")
    assert_same(found, HOURLY.drop(HOURLY.index[7]))
    assert found.attrs["origin"]["unit"] == "m/s"


def test_midas_keeps_to_current_hourly_rows_in_knots(read):
    good = pd.DataFrame(
        {"ob_end_time": HOURLY.index, "ob_hour_count": 1, "version_num": 1, "src_id": 8}
    )
    good = good.assign(
        mean_wind_speed=HOURLY.to_numpy(),
        meto_stmp_time=HOURLY.index + pd.Timedelta("77min"),
    )
    others = [
        good[::9].assign(mean_wind_speed=50, **{name: x})
        for name, x in (("version_num", 0), ("ob_hour_count", 24))
    ]
    assert_same(
        read(pd.concat([good, *others]), "Conventions,G,BADC-CSV,1\ndata\n"),
        KNOT * HOURLY,
    )


def test_nsrdb_gives_its_zone_and_unit_in_its_first_two_lines(read):
    local = HOURLY.index - pd.Timedelta("7h")
    table = {
        part.title(): getattr(local, part)
        for part in ("year", "month", "day", "hour", "minute")
    }
    top = "Source,Location ID,Time Zone,Local Time Zone,Wind Speed Units\n"
    top += "NSRDB,1,-7,-6,m/s\n"
    found = read(table | {"Wind Speed": HOURLY.to_numpy()}, top)
    assert_same(found, HOURLY)
    assert found.attrs["origin"]["unit"] == "m/s"


@pytest.mark.parametrize(
    ("station", "date", "name", "factor", "quantity"),
    [
        ("STATIONS_ID", "MESS_DATUM", "FM", 1, "wind speed"),
        ("STATIONS_ID", "MESS_DATUM", "FX_911", 1, "gust speed"),
        ("STN", "YYYYMMDD", "FG", 10, "wind speed"),
        ("STN", "YYYYMMDD", "FXX", 10, "gust speed"),
    ],
)
def test_the_gust_and_daily_files_of_dwd_and_knmi(
    read, station, date, name, factor, quantity
):
    found = read(
        {
            station: 3,
            date: DAILY.index.strftime("%Y%m%d"),
            name: factor * DAILY.to_numpy(),
        }
    )
    assert_same(found, DAILY)
    assert (found.attrs["origin"]["unit"], found.name) == ("m/s", quantity)


def test_open_meteos_daily_unix_stamps_keep_their_local_date(read):
    table = {
        "time": DAILY.index.as_unit("s").asi8 - 7200,
        "wind_speed_10m_max (m/s)": DAILY.to_numpy(),
    }
    assert_same(
        read(table, "latitude,longitude,utc_offset_seconds\n1,2,7200\n\n"), DAILY
    )
