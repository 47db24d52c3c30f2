"""Records that are read rightly, but would mislead."""

import numpy as np
import pandas as pd
import pytest
from helpers import command, wind
from hypothesis import given, settings
from hypothesis import strategies as st

import tlets


def warnings(series, **options):
    return " ".join(tlets.prepare(series, **options).origin.warnings)


@pytest.mark.slow
@settings(max_examples=25)
@given(
    st.integers(0, 1000),
    st.sampled_from([("h", 9000), ("h", 30_000), ("D", 2500)]),
    st.sampled_from([1, 2]),
)
def test_a_clean_record_gets_no_warning(tmp_path, seed, shape, digits):
    wind(shape[1], freq=shape[0], seed=seed).round(digits).to_csv(tmp_path / "a.csv")
    assert tlets.inspect(tmp_path / "a.csv")["warnings"] == []


@pytest.mark.slow
def test_spikes_are_counted_and_can_be_dropped_and_a_storm_is_kept(tmp_path):
    series = wind()
    series.iloc[[0, 1000, 2000, 2001]] = [50, 45, 70, 60]
    series.iloc[3000:3009] = [12, 18, 27, 36, 48, 35, 26, 17, 11]
    series.to_csv(path := tmp_path / "a.csv")
    (warning,) = tlets.inspect(path)["warnings"]
    assert "4 values (spike)" in warning
    assert tlets.inspect(path, season="04-01:12-01")["warnings"] == []
    kept = tlets.read(path, drop_spikes=True)
    assert (len(kept), kept.max(), warnings(kept)) == (8996, 48, "")
    shown = command(
        tmp_path, "inspect", path, "--drop-spikes", "--season", "01-01:04-30"
    ).stdout
    assert "4: isolated spike" in shown
    assert f"{120 * 24 + 9000 - 8760 - 4:,} values of 1 January to 30 April" in shown


def test_dry_weather_and_showers_are_no_faults():
    rng = np.random.default_rng(0)
    rain = pd.Series(
        (rng.pareto(3, 9000) * (rng.random(9000) < 0.08)).round(2), wind().index
    )
    rain.iloc[2000:3000] = 0
    assert warnings(rain) == ""


@pytest.mark.parametrize(
    ("years", "said"),
    [(["2004", "2005", "2006"], "around 2001"), (["2003"], "season out of line")],
)
def test_a_shift_in_level_is_dated(tmp_path, years, said):
    series = wind(6 * 8760)
    for year in years:
        series.loc[year] *= 0.6
    series.to_csv(tmp_path / "a.csv")
    (warning,) = tlets.inspect(tmp_path / "a.csv")["warnings"]
    assert said in warning


def test_a_capped_sensor_is_named():
    series = wind().clip(upper=13)
    assert "capped at 13" in warnings(series)


def test_weekdays_only_is_cured_by_concatenating():
    series = wind(2000, freq="B")
    assert "Saturday or Sunday" in warnings(series)
    assert warnings(series, gaps="concatenate") == ""


@pytest.mark.parametrize(
    "options",
    [
        {"season": "03-01:03-03"},
        {"where": "humidity < 1"},
        {"value_column": "rare"},
        {"station": "b"},
    ],
)
def test_an_option_that_leaves_almost_nothing_is_named(tmp_path, options):
    frame = (
        wind()
        .to_frame()
        .assign(humidity=np.arange(9000) / 50, station="a", rare=wind()[:90])
    )
    other = frame[:50].assign(station="b")
    pd.concat([frame, other]).to_csv(tmp_path / "a.csv")
    found = tlets.inspect(tmp_path / "a.csv", **{"station": "a"} | options)
    assert any(text.startswith("Only ") for text in found["warnings"])
