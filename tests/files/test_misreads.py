"""Files that are easily misread. Each is read rightly, or refused with its cause."""

import gzip
import zipfile
from datetime import date, timedelta

import netCDF4
import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import wind
from pytest import approx
from samples import MPH, SAMPLES

import tlets

WIND = wind(900)


@pytest.fixture
def save(tmp_path):
    def write(*parts):
        (path := tmp_path / "record").write_text("".join(parts), encoding="utf-8")
        return path

    return write


def table(
    series=WIND, header="time,wind_speed (m/s)", stamp="%Y-%m-%d %H:%M", row="{},{}"
):
    return (
        header
        + "\n"
        + "".join(
            row.format(time.strftime(stamp), x) + "\n" for time, x in series.items()
        )
    )


def assert_read(path, series=WIND, **options):
    found = tlets.read(path, **options)
    assert found.index.tz_localize(None).tolist() == series.index.tolist()
    assert found.tolist() == approx(series.tolist(), rel=1e-6)


@pytest.mark.parametrize("at", [20, 800])
@pytest.mark.parametrize(
    "header",
    ["time,wind_speed (km/h)", "time,temp,wind_speed (m/s)", "Zeit,Wind (kn)", "a,b"],
)
def test_a_later_table_that_is_laid_out_otherwise_is_refused_and_can_be_chosen(
    save, header, at
):
    path = save(
        table(WIND[:at]),
        "\n",
        table(WIND[at:], header, row="{}" + ",0" * (header.count(",") - 1) + ",{}"),
    )
    with pytest.raises(tlets.InputError, match=f"line {at + 3} starts a table"):
        tlets.read(path)
    assert_read(path, WIND[:at], header_line=1)
    assert len(tlets.read(path, header_line=at + 3)) == 900 - at


def test_a_later_row_of_other_units_is_refused(save):
    first, second = (
        table(part, f"time,wind_speed\nUTC,{unit}")
        for part, unit in [(WIND[:500], "m/s"), (WIND[500:], "mph")]
    )
    with pytest.raises(tlets.InputError, match="line 504"):
        tlets.read(save(first, second))
    assert_read(save(first, second.replace("mph", "m/s")))


@pytest.mark.parametrize("at", [3, 500])
def test_a_repeated_header_and_remarks_are_passed_over(save, at):
    title = "Export of one station\n"
    assert_read(
        save(
            title,
            table(WIND[:at]),
            "# moved, then restarted\nPage 2\n",
            title,
            table(WIND[at:]),
            "End,of file\n",
        )
    )


def test_a_table_of_another_quantity_is_left_out_with_a_warning(save):
    path = save(
        table(WIND[:500]), table(WIND[:500] + 20, "time,temperature"), table(WIND[500:])
    )
    assert_read(path)
    assert "--header-line 502" in tlets.inspect(path)["warnings"][0]


def test_open_meteos_daily_table_is_not_mixed_in(save):
    place = SAMPLES["open_meteo"][1].partition("time,")[0].replace("3600", "0")
    days = table(
        WIND.resample("D").mean() + 9, "time,wind_speed_10m_mean (mp/h)", "%Y-%m-%d"
    )
    assert_read(
        save(place, table(WIND, "time,wind_speed_10m (mp/h)"), "\n", days), WIND * MPH
    )


def test_a_unit_that_changes_far_down_its_column_is_refused(save):
    later = table(WIND[800:], "", row="{},{},mph")
    with pytest.raises(tlets.InputError, match="several units .* line 803"):
        tlets.read(
            save(table(WIND[:800], "time,wind_speed,unit", row="{},{},m/s"), later)
        )


@pytest.mark.parametrize(
    "preamble",
    [
        "Channel:\t2\nDate:\t2020-03-17 00:00:00\nUnits:\tm/s\n\n" * 300,
        "long_name,wind_speed,Mean wind speed,knots\ntype,wind_speed,float\n" * 60
        + "data\n",
        "Source,Time Zone,Local Time Zone,Wind Speed Units\nX,-7,-7,m/s\n",
        "month,year\n" + "".join(f"{month},2008\n" for month in range(1, 13)),
        "From,To,Height\n" + "2008-01-01,2009-01-01,30\n" * 12 + "\n",
    ],
    ids=range(5),
)
@pytest.mark.parametrize("n", [30, 900])
def test_the_header_is_found_from_where_the_data_begin(save, preamble, n):
    assert_read(save(preamble, table(WIND[:n])), WIND[:n])


@pytest.mark.parametrize("line", [0, 2, 5000])
def test_a_header_line_that_is_none_is_refused(save, line):
    with pytest.raises(tlets.InputError, match="header.line"):
        tlets.read(save(table()), header_line=line)


def test_an_epw_file_is_read_in_its_own_zone_and_is_typical_only_if_it_says_so(save):
    top = (
        "LOCATION,Made up,-,XXX,Own,123456,10.0,-20.0,-3.0,5\nCOMMENTS 1,\n"
        "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n"
    )
    rows = [
        f"1995,1,1,{hour},60,?9,{'7,' * 15}{speed},{'0,' * 12}0\n"
        for hour, speed in [(23, 1.5), (24, 2.5)]
    ]
    found = tlets.inspect(save(top, *rows))
    assert (found["name"], found["mean"]) == ("Made up (123456)", 2)
    assert tlets.inspect(save(top.replace("Own", "TMYx"), *rows))["name"].endswith(
        "typical year"
    )
    assert found["record"]["last"] == "1995-01-02T03:00:00"


def test_months_from_years_in_no_order_are_a_typical_year(save):
    months = pd.concat(
        [wind(600, start) for start in ("2012-01-01", "2007-02-01", "2015-03-01")]
    )
    path = save(table(months, "time(UTC),WS10m", "%Y%m%d:%H%M"))
    assert_read(path, months.sort_index())
    assert "typical year" in tlets.inspect(path)["name"]


@pytest.mark.parametrize("stamp", ["%d.%m.%Y", "%d.%m.%y", "%Y.%m.%d"])
def test_dotted_dates(save, stamp):
    days = wind(400, freq="D")
    assert_read(save(table(days, "Datum;Wind", stamp, "{};{}")), days)


@pytest.mark.parametrize("years_ago", [3, 78, 99, 104, None])
def test_a_two_digit_year_keeps_the_record_whole_and_in_the_past(save, years_ago):
    start = (
        date(date.today().year - years_ago, 1, 1)
        if years_ago
        else date.today() - timedelta(36524 + 700)
    )
    days = wind(3000 if years_ago == 104 else 730, start, "D")
    assert_read(save(table(days, stamp="%m/%d/%y")), days)


@pytest.mark.parametrize(
    ("zone", "text"),
    [
        ("America/Halifax", "%Z"),
        ("Europe/London", "%z"),
        ("Europe/Rome", "Europe/Rome"),
    ],
)
def test_a_column_of_zones_is_used(save, zone, text):
    series = wind(400, "2020-10-20")
    local = series.tz_localize("UTC").tz_convert(zone)
    assert_read(
        save(table(local, "time,tz_cd,wind_speed", f"%Y-%m-%d %H:%M,{text}")), series
    )


def test_an_unknown_zone_in_a_column_is_named(save):
    assert (
        "'XYZ'"
        in tlets.inspect(save(table(WIND, "time,tz,wind_speed", row="{},XYZ,{}")))[
            "warnings"
        ][0]
    )


def test_dates_that_a_spreadsheet_half_swapped_are_refused(tmp_path):
    days = wind(90, freq="D")
    cells = [
        date(day.year, day.day, day.month) if day.day <= 12 else f"{day:%d/%m/%Y}"
        for day in days.index
    ]
    pd.DataFrame({"date": cells, "wind": days.to_numpy()}).to_excel(
        tmp_path / "a.xlsx", index=False
    )
    with pytest.raises(tlets.InputError, match="line 14: .* swapped"):
        tlets.read(tmp_path / "a.xlsx")


def test_dwds_ten_minute_stamps_change_to_utc_in_2000(save):
    rows = "".join(
        f"3;{stamp};{x}\n"
        for stamp, x in [(199912312200, 1), (199912312300, 2), (200001010000, 3)]
    )
    assert tlets.read(
        save("STATIONS_ID;MESS_DATUM;FF_10\n", rows)
    ).index.hour.tolist() == [21, 22, 0]


def test_the_old_lcd_layout_is_in_mph(save):
    assert_read(
        save(table(WIND, "STATION,DATE,HOURLYWindSpeed", row="WBAN:00001,{},{}")),
        WIND * MPH,
    )


@pytest.mark.parametrize(
    ("words", "unit"),
    [("north mast", None), ("10 m", None), ("m³/s", "m³/s"), ("deg C", "deg C")],
)
def test_only_a_known_unit_is_taken_from_brackets(save, words, unit):
    path = save(table(header=f"time,level ({words})"))
    assert tlets.inspect(path)["unit"] == unit
    if unit:
        with pytest.raises(tlets.InputError, match="says that its unit is"):
            tlets.read(path, unit="cm")
    else:
        assert tlets.inspect(path, unit="cm")["unit"] == "cm"


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [("wind", "<1", 0), ("wind", "< 0.5", 0), ("rain", "T", 0), ("wind", ">40", 40)],
)
def test_a_bound_is_a_value_and_no_gap(save, name, cell, value):
    marked = WIND.astype(object).where(WIND > 2, cell)
    path = save(table(marked, f"time,{name}"))
    assert_read(path, WIND.where(WIND > 2, value))
    found = tlets.inspect(path)
    assert any(repr(cell) in text for text in found["warnings" if value else "notices"])


def test_components_in_a_zipped_table_give_the_speed_at_the_chosen_height(tmp_path):
    parts = {"u10": -0.6, "v10": 0.8, "u100": 1.2, "v100": -1.6}
    frame = pd.DataFrame(
        {name: WIND * share for name, share in parts.items()}
    ).rename_axis("valid_time")
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.csv", frame.to_csv())
    assert_read(path)
    assert_read(path, 2 * WIND, height=100)
    assert "signed component" in tlets.inspect(path, value_column="u10")["warnings"][0]
    with pytest.raises(tlets.InputError, match="one of 10, 100"):
        tlets.read(path, height=50)


def netcdf(
    path, variables, axes=None, calendar="standard", units="days since 2003-12-31 00:00"
):
    """Each variable has its own unit, and its values over time and the other axes."""
    axes = {"time": range(1, 501)} | (axes or {})
    with netCDF4.Dataset(path, "w") as dataset:
        for name, values in axes.items():
            dataset.createDimension(name, len(values))
            dataset.createVariable(name, "f8", name)[:] = values
        dataset["time"].setncatts({"units": units, "calendar": calendar})
        for name, (unit, values) in variables.items():
            dataset.createVariable(name, "f8", tuple(axes))[:] = values
            dataset[name].units = unit
    return path


SPEEDS = WIND.to_numpy()[:500]


def test_a_no_leap_calendar_skips_29_february_and_others_are_named(tmp_path):
    days = pd.date_range("2004-01-01", periods=501).drop("2004-02-29")
    assert_read(
        netcdf(tmp_path / "a", {"sfcWind": ("m s-1", SPEEDS)}, calendar="noleap"),
        pd.Series(SPEEDS, days),
    )
    with pytest.raises(tlets.InputError, match="calendar '360_day'"):
        tlets.read(
            netcdf(tmp_path / "b", {"sfcWind": ("m s-1", SPEEDS)}, calendar="360_day")
        )


def test_one_point_and_height_of_a_grid_are_read(tmp_path):
    axes = {"height": [10, 80], "lat": [33, 34], "lon": [242, 243, 244]}
    values = SPEEDS[:, None, None, None] + np.arange(12).reshape(2, 2, 3)
    path = netcdf(
        tmp_path / "a",
        {"wind_speed": ("knots", values), "tas": ("K", values + 270)},
        axes,
    )
    chosen = {"point": "33.9,-117.25", "height": 80}
    assert tlets.read(path, **chosen).tolist() == approx((SPEEDS + 10) * 1852 / 3600)
    assert tlets.read(path, **chosen, value_column="tas").tolist() == approx(
        SPEEDS + 280
    )
    for change, message in [
        ({"point": None}, "--point"),
        ({"height": None}, "--height"),
        ({"point": "34,117"}, "outside"),
    ]:
        with pytest.raises(tlets.InputError, match=message):
            tlets.read(path, **chosen | change)


def test_the_wind_is_found_among_the_netcdf_files_of_an_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(netcdf(tmp_path / "a", {"tp": ("m", SPEEDS / 9)}), "accum.nc")
        archive.write(
            netcdf(
                tmp_path / "b",
                {"u10": ("m s**-1", -0.6 * SPEEDS), "v10": ("m s**-1", 0.8 * SPEEDS)},
            ),
            "instant.nc",
        )
    assert tlets.read(tmp_path / "a.zip").tolist() == approx(SPEEDS)
    assert tlets.read(tmp_path / "a.zip", value_column="tp").tolist() == approx(
        SPEEDS / 9
    )


@pytest.mark.parametrize("zone", [None, "Asia/Tokyo"])
def test_parquet(tmp_path, zone):
    series = WIND.tz_localize("UTC").tz_convert(zone)
    series.astype("float32").to_frame().to_parquet(tmp_path / "a")
    assert_read(tmp_path / "a")


def test_a_far_cell_of_a_workbook_is_ignored_if_empty_and_named_if_not(tmp_path):
    WIND.to_excel(path := tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path)
    book.active["XFD1048576"].number_format = "0.0"
    book.save(path)
    assert_read(path)
    book.active["XFD1048576"] = "x"
    book.save(path)
    with pytest.raises(tlets.InputError, match="row 1048576 and column XFD"):
        tlets.read(path)


@pytest.mark.parametrize("before", ["", table()], ids=["first", "later"])
def test_an_endless_line_is_refused_before_it_is_parsed(tmp_path, monkeypatch, before):
    monkeypatch.delattr("pandas.read_csv")
    (tmp_path / "a").write_bytes(gzip.compress((before + "1," * 10**6).encode()))
    with pytest.raises(
        tlets.InputError,
        match=f"line {before.count(chr(10)) + 1} is longer than the limit",
    ):
        tlets.read(tmp_path / "a")
