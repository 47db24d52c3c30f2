"""Records that are read rightly, but would mislead."""

import numpy as np
import pandas as pd
import pytest
from helpers import scores, wind
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import read_text

import tlets
from tlets_files.inspection import inspect_record


def warnings(series, **options):
    return " ".join(tlets.prepare(series, **options).origin.warnings)


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.integers(0, 1000),
    st.sampled_from([("h", 9000), ("h", 30_000), ("D", 2500)]),
    st.sampled_from([1, 2]),
)
def test_a_clean_record_gets_no_warning(tmp_path, seed, shape, digits):
    wind(shape[1], freq=shape[0], seed=seed).round(digits).to_csv(tmp_path / "a.csv")
    assert tlets.inspect(tmp_path / "a.csv")["warnings"] == []


def test_spikes_stay_unless_they_are_dropped_and_a_storm_stays_even_then(tmp_path):
    series = wind()
    series.iloc[[0, 1000, 2000, 2001]] = [100, 95, 110, 105]
    series.iloc[3000:3009] = [12, 18, 27, 36, 48, 35, 26, 17, 11]
    series.to_csv(path := tmp_path / "a.csv")
    assert tlets.read(path).tolist() == series.tolist()
    kept = tlets.read(path, drop_spikes=True)
    assert (len(kept), kept.max()) == (8996, 48)
    found = tlets.inspect(path, drop_spikes=True, season="01-01:04-30")
    assert list(found["dropped"].values()) == [4]
    assert found["record"]["n"] == 120 * 24 + 9000 - 8760 - 4


def test_humidity_that_saturates_at_99_is_kept_and_a_code_of_99_is_not(tmp_path):
    z = pd.Series(scores(9000, 0.95, 0), wind().index, name="humidity")
    for humidity in (70 + 18 * z, 20 * np.exp(0.7 * z)):  # often, and in a far tail
        saturating = humidity.round().clip(5, 99)
        assert (saturating == 99).sum() > 40
        assert read_text(tmp_path, saturating).tolist() == saturating.tolist()
    coded = wind().mask(np.arange(9000) % 30 == 7, 99)
    assert len(read_text(tmp_path, coded)) == 8700


@pytest.mark.parametrize("highest", [99.0, 99.9])
def test_a_record_value_of_99_is_kept(tmp_path, highest):
    rain = (4 * (wind(3000, freq="D") - 5).clip(0)).round(1).rename("rain")
    rain *= 70 / rain.max()
    rain.iloc[1234] = highest
    assert read_text(tmp_path, rain.round(1)).max() == highest


def test_a_thinly_sampled_stretch_keeps_its_values(tmp_path):
    series = wind()
    thinned = series[(series.index.month != 6) | (series.index.hour % 3 == 0)]
    found = read_text(tmp_path, thinned)
    assert found.tolist() == thinned.tolist()
    assert "2001-06" in found.attrs["origin"]["warnings"][0]


@pytest.mark.parametrize("year", [1900, 2099])
def test_a_stray_date_adds_no_season_and_an_extreme_one_is_refused(tmp_path, year):
    sound = wind(3650, "2010-01-01", "D")
    stray = pd.Series([sound.median()], pd.to_datetime([f"{year}-09-27"]))

    def read(stray):
        return read_text(tmp_path, pd.concat([sound, stray]).rename_axis("time"))

    assert len(read(stray)) == 3651
    record = tlets.prepare(read(stray))
    assert record.identity == tlets.prepare(sound).identity
    assert f"{year}-09-27" in record.origin.warnings[0]
    with pytest.raises(tlets.InputError, match=f"{year}-09-27.*--years 2010:2019"):
        tlets.prepare(read(stray + 20))
    assert len(tlets.prepare(read(stray + 20), years="2010:2019").values) == 3650


def test_inspect_takes_the_low_side_and_gives_its_record(tmp_path):
    wind(2000).to_csv(path := tmp_path / "a.csv")
    found, record, parts = inspect_record(path, below=True, daily="min")
    assert (record.below, found["record"]["n"], len(parts.values)) == (True, 83, 2000)
    assert tlets.inspect(path, below=True, daily="min") == found


def test_dry_weather_and_showers_are_no_faults():
    rng = np.random.default_rng(0)
    rain = pd.Series(
        (rng.pareto(3, 9000) * (rng.random(9000) < 0.08)).round(2), wind().index
    )
    rain.iloc[2000:3000] = 0
    assert warnings(rain) == ""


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
