"""`tlets forecast`, which reads its file as the record was read."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import run
from pytest import approx
from stations.made_up import KNOT, MPH, SEASON, SPEEDS, analysed, read, sound, states

import tlets
from tlets.estimate.origin import Origin
from tlets_stations.cli.forecast import read_history


def record_of(series, **changes):
    return replace(sound().record, origin=Origin(**series.attrs["origin"]), **changes)


@pytest.mark.slow
def test_the_command_reads_the_same_column_and_answers_in_the_unit_and_zone(tmp_path):
    table = pd.DataFrame({"ws (knots)": SPEEDS, "wind_gust (knots)": 2 * SPEEDS})
    table = table.round(1)[:"2004"]
    table[:"2002-10-20"][-60:].to_csv(tmp_path / "now.csv")
    gusts = read(table.drop(table.index[::41]), tmp_path, value_column="wind_gust")
    result = analysed(gusts, SEASON)
    result.save(tmp_path / "out", full=False)
    asked = ["--threshold", "12mph", "--duration", 8, "--show-zone", "Asia/Tokyo"]
    said = run(tmp_path, "forecast", "out", "now.csv", *asked).stdout

    history = tlets.read(tmp_path / "now.csv", value_column="wind_gust")
    chance = result.chance_to_last(history, 12 * MPH, 8)
    windows = np.lib.stride_tricks.sliding_window_view(gusts.asfreq("h"), 9)
    cases = windows[(windows[:, 0] > 12 * MPH) & ~np.isnan(windows).any(axis=1)]
    lasted = np.sum(cases.min(axis=1) > 12 * MPH)
    row = pd.read_csv(tmp_path / "out/forecast/lasting.csv").iloc[0]
    assert [row.threshold, row.chance] == approx([12, chance])
    assert (row.record_lasted, row.record_cases) == (lasted, len(cases))
    assert states(said, 100 * chance, lasted, len(cases))
    assert "--value-column" in said
    ahead = pd.read_csv(tmp_path / "out/forecast/forecast.csv")
    assert ahead.time[0] == "2002-10-21 09:00:00+09:00"
    expected = result.forecast(history, 8)["median"] / MPH
    assert ahead["median"].tolist() == approx(expected.tolist())
    assert (tmp_path / "out/forecast/forecast.png").read_bytes().startswith(b"\x89PNG")

    run(tmp_path, "forecast", "out", "now.csv", "--threshold", 10)
    ahead = pd.read_csv(tmp_path / "out/forecast/forecast.csv")
    expected = result.forecast(history, threshold=10 * KNOT).probability
    assert ahead.probability.tolist() == approx(expected.tolist())
    assert not (tmp_path / "out/forecast/lasting.csv").exists()
    for options, message in [
        (["--duration", 3], "needs a --threshold"),
        (["--threshold", 9, "--duration", 49], "at most 48 hours"),
    ]:
        done = run(tmp_path, "forecast", "out", "absent.csv", *options, status=2)
        assert message in done.stderr


def test_reading_options_are_kept_unless_overruled_or_out_of_place(tmp_path):
    path = tmp_path / "local.csv"
    rows = [
        f"01/02/2020 {h:02}:00,{77 if h == 5 else 10 + h},{h % 7}" for h in range(24)
    ]
    path.write_text("\n".join(["time,wind_speed,wind_gust", *rows]))
    options = {"value_column": "wind_speed", "unit": "mph", "timezone": "UTC+02:00"}
    expected = tlets.read(path, **options, day_first=True, missing=[77])
    record = record_of(expected)

    def history(**given):
        return read_history(path, record, given)[0]

    assert history().equals(expected)
    assert history(unit="knots").iloc[0] == approx(10 * KNOT)
    path.write_text("\n".join(["time,ws (knots),humidity", *rows]))
    with pytest.raises(tlets.InputError, match="'wind_speed'.*give it again"):
        history()
    with pytest.raises(tlets.InputError, match="knots, not mph"):
        history(value_column="")
    other = history(value_column="", unit="")
    assert other.index.equals(expected.index)
    assert other.iloc[0] == approx(10 * KNOT)
    rows = [f"RIV,2020-02-01 {hour:02}:00,77" for hour in range(24)]
    path.write_text("\n".join(["station,valid,sknt", *rows]))
    foreign, notices = read_history(path, record, {})
    assert (foreign.iloc[0], foreign.index[0].hour) == (approx(77 * KNOT), 0)
    assert "--unit mph" in notices[0]


def test_the_history_keeps_the_records_condition_or_is_refused(tmp_path):
    path = tmp_path / "station.csv"
    times = pd.date_range("2002-10-01", periods=24, freq="h", name="time")
    frame = pd.DataFrame(
        {"heat": 5.0 + np.arange(24), "humidity": [10, 80] * 12}, times
    )
    series = read(frame, tmp_path, value_column="heat", where="humidity < 15")
    for floor in (0, -20):
        record = record_of(series, values=np.array([floor, 30.0]))
        found, _ = read_history(path, record, {})
        assert found.tolist() == frame.heat.where(frame.humidity < 15, floor).tolist()
    with pytest.raises(tlets.InputError, match="condition"):
        sound().forecast(found)
    for other in (frame[["heat"]], frame.assign(humidity=80)):
        other.to_csv(path)
        with pytest.raises(tlets.InputError, match="condition must stay"):
            read_history(path, record, {})
