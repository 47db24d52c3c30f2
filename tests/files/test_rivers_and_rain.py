"""The files of hydrologists, each made up in its provider's layout."""

import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import wind
from pytest import approx
from samples import SAMPLES, read_text

import tlets

FLOW = wind(500, "2009-01-01", "D")


def rows(form, series=FLOW):
    return "".join(form.format(day, x) + "\n" for day, x in series.items())


def assert_read(found, expected=FLOW, unit=""):
    dates = found.index.tz_localize(None).normalize()
    assert dates.tolist() == expected.index.tolist()
    assert found.tolist() == approx(expected.tolist())
    assert found.attrs["origin"]["unit"] == unit


def survey():
    qualifiers = np.full(len(FLOW), "", dtype=object)
    qualifiers[[3, 4, 5]] = ["['ESTIMATED', 'ICE']", "['ICE']", "['EQUIP']"]
    columns = {
        "monitoring_location_id": "USGS-01234567",
        "statistic_id": "00003",
        "time": FLOW.index,
        "value": FLOW,
        "unit_of_measure": "ft^3/s",
        "qualifier": qualifiers,
        "last_modified": pd.date_range("2025", periods=len(FLOW), freq="7min"),
    }
    return pd.DataFrame(columns)


def test_the_surveys_csv_gives_its_unit_and_keeps_its_estimates(tmp_path):
    found = read_text(tmp_path, survey())
    assert_read(found, FLOW.drop(FLOW.index[[4, 5]]), "cfs")
    assert "ESTIMATED" in " ".join(found.attrs["origin"]["notices"])
    found = read_text(tmp_path, survey(), keep="qualifier=", unit="ft3/s")
    assert_read(found, FLOW.drop(FLOW.index[[3, 4, 5]]), "cfs")


def test_the_surveys_means_and_maxima_are_not_averaged(tmp_path):
    both = pd.concat([survey(), survey().assign(statistic_id="00001", value=FLOW + 9)])
    with pytest.raises(tlets.InputError, match="--keep"):
        read_text(tmp_path, both)


def test_the_bureaus_totals_of_several_days_are_no_days_rain(tmp_path):
    header = (
        "Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall "
        "amount (millimetres),Period over which rainfall was measured (days),Quality\n"
    )
    row = "IDCJAC0009,012345,{:%Y,%m,%d},{},"
    text = header + rows(row + "1,Y", FLOW[:-1]) + rows(row + "3,N", FLOW[-1:])
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("IDCJAC0009_012345_1800_Data.csv", text)
        archive.writestr("IDCJAC0009_012345_1800_Note.txt", "Notes")
    assert_read(tlets.read(tmp_path / "a.zip"), FLOW[:-1], "mm")


def test_camels_flows_and_weather(tmp_path):
    row = "01234567 {:%Y %m %d} {:8.2f} "
    text = rows(row + "A:e", FLOW[:-1]) + rows(row + "M", 0 * FLOW[-1:] - 999)
    assert_read(read_text(tmp_path, text), FLOW[:-1], "cfs")
    top = " 46.84\n 353.00\n2260093113\nYear Mnth Day Hr dayl(s) prcp(mm/day) tmax(C)\n"
    text = top + rows("{:%Y %m %d} 12\t30172.51\t{}\t-3.20")
    assert_read(read_text(tmp_path, text), unit="mm/day")


@pytest.mark.parametrize("header", ["", "gauge_id;year;month;day;flow\n"])
def test_a_stations_number_is_neither_the_time_nor_the_value(tmp_path, header):
    assert_read(read_text(tmp_path, header + rows("6335020;{:%Y;%m;%d};{}")))


def test_ndbc_gives_wave_heights_in_metres(tmp_path):
    text = SAMPLES["ndbc"][1].replace("WDIR", "WVHT").replace(" 180 ", " 99.00 ", 1)
    text = text.replace(" 180 ", " 2.50 ")
    found = read_text(tmp_path, text, value_column="WVHT", unit="metres")
    assert (found.tolist(), found.attrs["origin"]["unit"]) == ([2.5] * 3, "m")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date (yy-mm-dd),Time", "{:%y-%m-%d},09:00,{}"),
        ("Date (yy-mm-dd)", "{:%y/%m/%d} 09:00,{}"),
        ("Date (dd.mm.yyyy),Time", "{:%d.%m.%Y},09:00,{}"),
        ("Date (mm/dd/yy)", "{:%m/%d/%y},{}"),
    ],
)
def test_a_name_that_spells_out_the_date_settles_its_order(tmp_path, header, row):
    text = f"{header},flow\n" + rows(row, FLOW[:12])
    assert_read(read_text(tmp_path, text), FLOW[:12])


def test_a_spelt_out_two_digit_year_keeps_the_record_in_one_piece(tmp_path):
    old = wind(3000, "1921-01-01", "D")
    text = "Date (yy-mm-dd),flow\n" + rows("{:%y-%m-%d},{}", old)
    assert_read(read_text(tmp_path, text), old)


def test_a_no_break_space_makes_no_second_station(tmp_path):
    text = "date,station,flow\n" + rows("{:%F},Mill Creek,{}")
    text = text.replace("Mill Creek", "Mill\N{NO-BREAK SPACE}Creek", 1)
    assert_read(read_text(tmp_path, text))
    assert_read(read_text(tmp_path, text, station="mill creek"))


def test_a_daily_record_may_span_centuries(tmp_path):
    long = wind(91_000, "1772-01-01", "D")
    record = tlets.prepare(read_text(tmp_path, long, moving_mean=2))
    assert (len(record.values), record.seasons[-1]) == (90_999, 2021)


def test_a_finer_record_past_the_limit_is_not_told_to_correct_a_row():
    with pytest.raises(tlets.InputError, match="200 years; give a part"):
        tlets.prepare(wind(150_000, "1800-01-01", "12h"))
