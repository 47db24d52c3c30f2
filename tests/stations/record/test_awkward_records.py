"""Awkward files, on their way to a record."""

import numpy as np
import pandas as pd
import pytest
from helpers import wind

import tlets


@pytest.fixture
def save(tmp_path):
    def write(content):
        (path := tmp_path / "record.csv").write_text(
            content if isinstance(content, str) else content.to_csv()
        )
        return path

    return write


def hours(series):
    return dict(zip(series.index.strftime("%d %H"), series, strict=True))


def test_reports_go_to_the_nearest_hour_and_the_closest_is_kept(save):
    times = {
        "00:51": 1,
        "01:20": 9,
        "01:59": 2,
        "02:40": 9,
        "03:05": 3,
        "03:50": 4,
        "04:10": 9,
    }
    text = "time,ws\n" + "".join(
        f"2020-01-01 {time},{value}\n" for time, value in times.items()
    )
    assert hours(tlets.read(save(text))) == {
        "01 01": 1,
        "01 02": 2,
        "01 03": 3,
        "01 04": 4,
    }


def test_24_00_ends_the_day(save):
    text = "date,time,ws\n2020-01-31,23:00,1\n2020-01-31,24:00,2\n2020-02-01,01:00,3\n"
    assert hours(tlets.read(save(text))) == {"31 23": 1, "01 00": 2, "01 01": 3}


def test_dropped_and_blank_rows_agree_and_a_gap_parts_a_run(save):
    series = wind()
    series.iloc[100:105] = [30, 31, np.nan, 32, 33]
    blank, dropped = (
        tlets.prepare(tlets.read(save(s))).steps(48) for s in (series, series.dropna())
    )
    np.testing.assert_array_equal(blank, dropped)
    assert tlets.run_lengths(blank, 20).tolist() == [2, 2]


def test_a_three_hourly_record_is_not_fitted_as_hourly(save):
    with pytest.warns(tlets.DataWarning, match="3-hourly, not hourly"):
        result = tlets.analyse(tlets.read(save(wind(freq="3h"))), replicates=2)
    assert result.record.step_hours == 3
    assert result.to_dict(full=False)["step_hours"] == 3


def test_a_change_of_step_is_reported_and_its_thin_stretch_is_kept(save):
    series = wind()
    found = tlets.inspect(save(pd.concat([series[:3000:3], series[3000:]])))
    assert "changes step" in found["warnings"][0]
    assert found["n_steps"] == 7000


@pytest.mark.parametrize("code", [999.9, -9999, -2e30, 99.9])
@pytest.mark.parametrize("name", ["wind_speed", "flow"])
def test_codes_are_counted_and_named_and_never_storms(save, code, name):
    series = wind(500).rename(name)
    series.iloc[[5, 6, 99]] = code
    found = tlets.inspect(save(series))
    assert found["max"] < 30
    assert found["dropped"] == {
        f"code {code:g} (taken for missing)".replace("e+", "e"): 3
    }


@pytest.mark.parametrize("order", [1, -1])
def test_local_time_keeps_both_repeated_hours(save, order):
    series = wind(72, "2020-10-31").tz_localize("UTC")
    local = series.tz_convert("America/Los_Angeles").tz_localize(None)
    assert local.index.duplicated().sum() == 1
    assert hours(
        tlets.read(save(local[::order]), timezone="America/Los_Angeles")
    ) == hours(series)


def test_daily_flow_with_negative_values_keeps_its_step_and_unit(save):
    flow = (wind(6000, "1990-01-01", "D") - 6).rename("flow (m3/s)")
    result = tlets.analyse(tlets.read(save(flow)), replicates=2)
    assert (result.record.step_hours, result.record.origin.unit) == (24, "m3/s")
    assert result.record.values == pytest.approx(flow.to_numpy())
    assert result.simulate(2, seed=1).min() < 0


@pytest.mark.slow
def test_heavy_rounding_warns_and_gives_finite_numbers():
    with pytest.warns(tlets.DataWarning, match="heavily rounded"):
        result = tlets.analyse((wind() / 3).round() * 3)
    assert np.isfinite(result.tpdf.tpdf).all()
    assert np.isfinite(result.return_levels()[["level", "lower", "upper"]]).all(
        axis=None
    )


def test_two_conditions_give_two_identities(save):
    table = wind(2000).to_frame().assign(humidity=wind(2000, seed=1).round() * 5)
    path = save(table)
    # The humidity comes in fives, so the values are the same under both.
    one, other = (
        tlets.prepare(tlets.read(path, where=f"humidity < {x}")) for x in (41, 42)
    )
    assert one.values.tolist() == other.values.tolist()
    assert one.identity != other.identity


@pytest.fixture
def files(tmp_path):
    here = wind(8766).to_frame().assign(waves=1)
    here.to_csv(tmp_path / "here.csv")
    there = wind(8766, seed=2).rename("wind_speed (mph)").to_frame()
    there["humidity"] = 5 * wind(8766, seed=1)
    there.tz_localize("UTC").tz_convert("-08:00")[:6000].to_csv(tmp_path / "46026.csv")
    return tmp_path, here, there


def test_a_condition_takes_another_files_columns_in_its_own_zone_and_unit(files):
    folder, frame, there = files
    where = "46026.wind_speed > 6 and humidity < 40 and here.wind_speed > 3"
    series = tlets.read(
        folder / "here.csv", where=where, with_files=[folder / "46026.csv"]
    )
    met = (there.iloc[:, 0] > 6) & (there.humidity < 40) & (frame.wind_speed > 3)
    assert series.tolist() == frame.wind_speed.where(met, 0).iloc[:6000].tolist()


@pytest.mark.parametrize(
    ("where", "rows", "message"),
    [
        ("wind_speed > 6", 6000, "write here.wind_speed or 46026.wind_speed"),
        ("pressure > 6", 6000, "no file has the column 'pressure'"),
        ("humidity < 40", 100, "overlaps only 100"),
        (None, 6000, "add --where"),
    ],
)
def test_a_clash_a_missing_column_and_little_overlap_are_named(
    files, where, rows, message
):
    folder, _, there = files
    there.iloc[:rows].to_csv(folder / "46026.csv")
    with pytest.raises(tlets.InputError, match=message):
        tlets.read(folder / "here.csv", where=where, with_files=folder / "46026.csv")
