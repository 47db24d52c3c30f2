"""The chance of lasting: its calibration, its units and sides, and the command that gives it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, command, wind
from pytest import approx

import tlets
from tlets.estimate.origin import Origin
from tlets_stations.answers.forecast import lasted_in_record, steps_to_last
from tlets_stations.answers.history import on_floor_of, read_history
from tlets_stations.outputs.tables.forecast import forecast_table, lasting_table
from tlets_stations.skill.calibration import forecast_calibration
from tlets_stations.skill.forecasts import HeldOut
from tlets_stations.skill.splits import halves

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("lasting")]
MPH, KNOT = 0.44704, 1852 / 3600


def two_columns(speeds):
    return pd.DataFrame(
        {"wind_speed (knots)": speeds, "wind_gust (knots)": 2 * speeds}
    ).round(1)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, speeds = tmp_path_factory.mktemp("lasting"), wind(4 * 8760)
    two_columns(speeds[np.random.default_rng(0).random(len(speeds)) > 0.03]).to_csv(
        folder / "all.csv"
    )
    two_columns(speeds[:"2002-10-20"][-60:]).to_csv(folder / "now.csv")
    quick = ["--season", "09-22:12-22", "--replicates", "2", "--resamples", "0"]
    command(
        folder,
        "analyse",
        "all.csv",
        "--value-column",
        "wind_gust",
        "--out",
        "out",
        *quick,
    )
    return folder


@pytest.fixture(scope="module")
def result(folder):
    return tlets.load(folder / "out")


@pytest.fixture(scope="module")
def history(folder):
    return tlets.read(folder / "now.csv", value_column="wind_gust")


def counted(record, beyond, steps):
    hourly = (
        pd.Series(record.values, pd.DatetimeIndex(record.stamps)).asfreq("h").to_numpy()
    )
    windows = np.lib.stride_tricks.sliding_window_view(hourly, steps + 1)
    windows = windows[beyond(windows[:, 0]) & ~np.isnan(windows).any(axis=1)]
    return beyond(windows).all(axis=1).sum(), len(windows)


def test_a_duration_is_rounded_up_to_steps_and_has_a_limit(result, history):
    paths = np.array(result.outlook(history, 48).outcomes)
    threshold = np.quantile(paths[2], 0.3) + 0.01
    for duration, steps in [(1, 1), (2.1, 3), (48, 48)]:
        assert result.chance_to_last(history, threshold, duration) == np.mean(
            paths[:steps].min(0) > threshold
        )
    assert steps_to_last(replace(result.record, step_hours=3), 7) == 3
    assert steps_to_last(replace(result.record, step_hours=24), 7) == 7
    for duration in (0, 48.5):
        with pytest.raises(tlets.InputError, match="at most 48 hours"):
            result.chance_to_last(history, 5, duration)


def test_a_threshold_with_a_unit_sets_the_unit_of_the_frame_and_the_chart(
    result, history
):
    plain, worded = (
        result.forecast(history, threshold=value) for value in (12 * MPH, "12mph")
    )
    assert (plain.attrs["unit"], worded.attrs["unit"]) == ("m/s", "mph")
    assert worded.to_numpy() == approx(plain.to_numpy() / [MPH, MPH, MPH, 1])
    assert result.chance_to_last(history, "12 mph", 3) == result.chance_to_last(
        history, 12 * MPH, 3
    )
    lines = {
        line.get_label(): line
        for line in result.plot_forecast(history, threshold="12mph").axes[0].lines
    }
    assert lines["Median"].get_ydata()[1:] == approx(worded["median"].to_numpy())
    assert lines["12 mph"].get_ydata()[0] == approx(12)


def test_low_spells_are_strictly_below(result, history):
    ahead = result.outlook(history, 3)
    low, paths = (
        replace(ahead, record=replace(ahead.record, below=True)),
        np.array(ahead.outcomes),
    )
    tied = ahead.quantiles([0.6])[0, 0]
    assert low.frame(0.9, tied)["probability"].to_numpy() == approx(
        np.mean(paths < tied - 1e-9, axis=1)
    )
    assert low.chance_to_last(tied, 3) == np.mean(paths.max(axis=0) < tied - 1e-9)
    assert lasted_in_record(low.record, tied, 3) == counted(
        low.record, lambda x: x < tied - 1e-9, 3
    )
    assert "probability below" in forecast_table(low, 0.9, tied).header[-1]
    assert "stays below" in lasting_table(low, tied, 3).caption
    assert "The record has no hours above" in lasting_table(ahead, 99, 3).caption


def test_the_command_reads_the_same_column_and_answers_in_the_unit_and_zone_asked(
    folder, result, history
):
    asked = ["--threshold", "12mph", "--duration", "8", "--show-zone", "Asia/Tokyo"]
    said = command(folder, "forecast", "out", "now.csv", *asked).stdout
    table, row = (
        pd.read_csv(folder / f"out/forecast/{name}.csv")
        for name in ("forecast", "lasting")
    )
    chance, (lasted, cases) = (
        result.chance_to_last(history, 12 * MPH, 8),
        counted(result.record, lambda x: x > 12 * MPH, 8),
    )
    assert row.loc[0, ["threshold", "chance", "record_share"]].tolist() == approx(
        [12, chance, lasted / cases]
    )
    assert "stays above 12 mph for the next 8 hours" in said
    assert f"({lasted:,} of {cases:,})" in said
    assert "read with --value-column" in said
    assert table.time[0] == "2002-10-21 09:00:00+09:00"
    assert table["median"].to_numpy() == approx(
        result.forecast(history, 8)["median"].to_numpy() / MPH
    )


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (["--duration", "3"], "needs a --threshold"),
        (["--threshold", "9", "--duration", "49"], "at most 48 hours"),
    ],
)
def test_a_bad_duration_is_refused_before_the_file_is_read(folder, asked, message):
    assert (
        message
        in command(folder, "forecast", "out", "absent.csv", *asked, status=2).stderr
    )


def test_reading_options_are_kept_unless_overruled_or_out_of_place(tmp_path):
    path = tmp_path / "local.csv"
    rows = [
        f"01/02/2020 {hour:02}:00,{77 if hour == 5 else 10 + hour},{hour % 7}"
        for hour in range(24)
    ]
    path.write_text("\n".join(["time,wind_speed,wind_gust", *rows]))
    given = {
        "value_column": "wind_speed",
        "unit": "mph",
        "timezone": "UTC+02:00",
        "day_first": True,
        "missing": [77],
    }
    expected = tlets.read(path, **given)
    fitted = Origin(**expected.attrs["origin"])
    assert read_history(path, fitted, {}).equals(expected)
    assert read_history(path, fitted, {"unit": "knots"}).iloc[0] == approx(10 * KNOT)
    path.write_text("\n".join(["time,ws (knots),humidity", *rows]))
    with pytest.raises(
        tlets.InputError,
        match="no column 'wind_speed' for --value-column.*give it again",
    ):
        read_history(path, fitted, {})
    with pytest.raises(tlets.InputError, match="its unit is knots, not mph"):
        read_history(path, fitted, {"value_column": ""})
    other = read_history(path, fitted, {"value_column": "", "unit": ""})
    assert other.index.equals(expected.index)
    assert other.iloc[0] == approx(10 * KNOT)
    path.write_text(
        "\n".join(
            ["station,valid,sknt", *(f"RIV,2020-02-01 {h:02}:00,77" for h in range(24))]
        )
    )
    foreign = read_history(path, fitted, {})
    assert (foreign.iloc[0], foreign.index[0].hour) == (approx(77 * KNOT), 0)
    assert "--unit mph --timezone UTC+02:00" in foreign.attrs["origin"]["notices"][0]


def test_a_low_analysis_forecasts_the_values_themselves(result, history):
    low = tlets.Analysis(replace(result.record, below=True), result.settings)
    ours, theirs = low.forecast(history), result.forecast(history)
    assert ours.to_numpy() == approx(
        theirs.to_numpy(), abs=0.3 * result.record.values.std()
    )
    limit = theirs["median"].iloc[0] + 0.01
    assert low.chance_to_last(history, limit, 1) == approx(0.5, abs=0.15)


def calibration(record):
    """The mean chance and the share that happened, for each event."""
    rows = [
        row
        for fold in halves(record).folds
        for row in forecast_calibration(HeldOut(record, tlets.Settings(), *fold))
    ]
    totals = (
        pd.DataFrame(rows)
        .groupby(["quantile", "event", "hours"])
        .sum(numeric_only=True)
    )
    return totals.div(totals.forecasts, axis=0).reset_index()


def test_chances_of_low_spells_are_scored_below_low_quantiles(result):
    found = calibration(replace(result.record, below=True))
    assert set(found["quantile"]) == {0.05, 0.02}
    assert found.forecast.to_numpy() == approx(found.observed.to_numpy(), abs=0.1)


def test_nothing_is_forecast_to_pass_below_a_calm():
    calms = (wind(4 * 8760) - 3).clip(lower=0)
    assert (calms == 0).mean() > 0.05
    record = replace(tlets.prepare(calms, AUTUMN), below=True)
    assert not calibration(record)[["forecast", "observed"]].any(axis=None)


def test_the_history_keeps_the_records_condition_or_is_refused(tmp_path, result):
    path, times = (
        tmp_path / "now.csv",
        pd.date_range("2002-10-01", periods=24, freq="h", name="time"),
    )
    frame = pd.DataFrame(
        {"temperature": 5.0 + np.arange(24), "humidity": [10, 80] * 12}, times
    )
    frame.to_csv(path)
    fitted = Origin(
        **tlets.read(path, value_column="temperature", where="humidity < 15").attrs[
            "origin"
        ]
    )
    found = read_history(path, fitted, {})
    assert found.tolist() == frame.temperature.where(frame.humidity < 15, 0).tolist()
    cold = replace(result.record, values=np.array([-20.0, 30.0]))
    assert (
        on_floor_of(cold, found).tolist()
        == frame.temperature.where(frame.humidity < 15, -20).tolist()
    )
    with pytest.raises(tlets.InputError, match="the analysis with no condition"):
        result.forecast(found)
    for other in (frame[["temperature"]], frame.assign(humidity=80)):
        other.to_csv(path)
        with pytest.raises(tlets.InputError, match="record's condition"):
            read_history(path, fitted, {})
