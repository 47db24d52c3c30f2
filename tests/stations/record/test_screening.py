"""Which values are certain faults, which are doubtful, and which are data."""

import numpy as np
import pandas as pd
import pytest
from helpers import scores, wind
from pytest import approx
from scipy import stats
from stations.made_up import (
    SEASON,
    SPEEDS,
    analysed,
    as_wind,
    daily,
    lengths,
    read,
    spoiled,
)

import tlets

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
WIND = as_wind(SPEEDS)
SEEDS = (11, 12, 13)


def screened(series, season=None, **options):
    return analysed(series, season, **options).side().screened


@pytest.mark.parametrize(
    ("kind", "length", "values", "is_certain"),
    [
        ("spike", 1, [55, 61, 48, 70], False),
        ("spike", 5, [50, 62, 44], False),
        ("spike", 8, [77.7], False),
        ("stuck sensor", 40, [14.5, 14.6], False),
        ("dead sensor", 144, [0], True),
        ("code for no value", 6, [-999, 9999], True),
    ],
)
def test_a_certain_fault_is_left_out_and_a_doubtful_one_only_on_request(
    kind, length, values, is_certain
):
    series, places = spoiled(WIND, length, values)
    found = screened(series, SEASON)
    assert list(found.findings) == [kind]
    assert set(places) <= set(found.findings[kind])
    lost = len(found.findings[kind])
    assert lost <= len(places) + 8
    kept = {
        choice: len(found.settled(choice).observed.values)
        for choice in ("leave_out", "keep", "drop")
    }
    assert kept["drop"] == len(series) - lost
    assert kept["leave_out"] == kept["keep"] == len(series) - lost * is_certain


def test_other_hours_with_a_spikes_value_stay():
    series = WIND.copy()
    series.iloc[3000:3009] = [12, 18, 25, 30, 33, 30, 25, 17, 11]
    series.iloc[[9000, 15000]] = 90, 30
    assert screened(series, SEASON).findings["spike"].tolist() == [9000]


def test_spikes_are_found_in_daily_temperatures_on_both_sides():
    series, places = spoiled((12 + 5 * daily(0.8, 1)).round(1), 1, [85, -60])
    assert screened(series).findings["spike"].tolist() == places.tolist()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "lost"),
    [
        ({"moving_mean": 8}, 8),
        ({"daily": "mean"}, 1),
        ({"daily": "max", "moving_mean": 3}, 3),
    ],
)
def test_a_spike_is_found_though_a_mean_would_hide_it(tmp_path, options, lost):
    true = read(SPEEDS, tmp_path, unit="m/s", **options).tz_localize(None)
    spiky = spoiled(SPEEDS, 1, [55, 61, 48, 70])[0]
    found = screened(read(spiky, tmp_path, unit="m/s", **options), SEASON)
    assert len(found.findings["spike"]) == 4 * lost
    assert len(found.observed.values) == np.sum(true.index.month >= 10)
    rest = found.settled("drop").observed
    assert rest.values == approx(true[rest.stamps].to_numpy())


def test_a_code_is_in_no_daily_mean(tmp_path):
    coded = spoiled(SPEEDS.rename("flow"), 1, [9999])[0]
    result = analysed(read(coded, tmp_path, daily="mean"), SEASON)
    assert len(result.events(SPEEDS.max())) == 0


def test_a_hurricane_a_squall_and_flash_floods_are_data():
    series = WIND.copy()
    series.iloc[3000:3009] = [12, 18, 27, 36, 48, 35, 26, 17, 11]
    series.iloc[9000] = 1.2 * SPEEDS.max()
    series["2005-10-01":"2005-10-08"] += 10
    assert screened(series, SEASON).findings == {}
    for seed in range(8):
        z = daily(0.6, seed)
        creek = pd.Series(stats.norm.sf(z) ** -0.4 - 1, z.index).round(1)
        found = screened(creek)
        assert found.left_out == []
        # Only a flood ten times as high as any other is doubted.
        assert all(x.lowest > 10 * creek.nlargest(3).min() for x in found.doubtful)


def hourly(years, phi, seed):
    stamps = pd.date_range("2001", f"{2000 + years}-12-31 23:00", freq="h")
    return pd.Series(scores(len(stamps), phi, seed), stamps)


def thunderstorms(seed):
    z, rng = hourly(12, 0.9, seed), np.random.default_rng(seed)
    gusts = pd.Series(stats.weibull_min.isf(stats.norm.sf(z), 2.4, scale=5.5), z.index)
    storms = rng.choice(len(z), 36, replace=False)
    gusts.iloc[storms] = stats.genpareto.rvs(0.05, 12, 5, 36, random_state=rng)
    return as_wind(gusts.round(1)), 15.05, 1, False


def fog(seed):
    return (78 + 20 * hourly(8, 0.97, seed)).clip(5, 99).round(), 95, 12, False


def legal_minimum(seed):
    flow = 20 * np.exp(0.8 * hourly(12, 0.9995, seed))
    return flow.clip(lower=6).round(1), 6.5, 168, True


def thinly_sampled(seed):
    """For two years, in which its highest winds came, it reports every third hour."""
    speeds = wind(6 * 8766, seed=seed)
    is_thin = speeds.index.year.isin([2003, 2004])
    speeds["2003-02-01 03:00":"2003-02-01 09:00"] = [15, 18, 20, 21, 20, 18, 15]
    return as_wind(speeds[~is_thin | (speeds.index.hour % 3 == 0)]), 16.005, 1, False


@pytest.mark.slow
@pytest.mark.parametrize("case", [thunderstorms, fog, legal_minimum, thinly_sampled])
def test_a_sound_record_that_looks_odd_keeps_every_value_and_is_answered(case):
    for seed in SEEDS:
        series, threshold, steps, below = case(seed)
        result = analysed(series, below=below)
        assert result.side().record.values.tolist() == series.tolist()
        if seed == SEEDS[0] or result.side().screened.doubtful:
            count = len(lengths(series, threshold, steps, below=below))
            assert result.duration(threshold, steps).observed.count == count


@pytest.mark.slow
def test_sound_real_records_keep_their_extremes(shared):
    data = shared / "data"
    rain = tlets.read(data / "daily_records/san_martino.csv.gz")
    springs = analysed(rain, "03-01:05-31", years=(1921, 1950))
    assert springs.events(90).peak.max() == 99.0
    assert springs.return_levels(50, 1).level[0] > 88
    air = tlets.read(data / "records/viejas.csv", value_column="relative_humidity")
    assert len(analysed(air).events(90, 12)) == len(lengths(air, 90, 12)) == 34


@pytest.mark.slow
def test_no_real_record_loses_a_value_or_is_barred(shared):
    data = shared / "data"
    paths = [next(data.glob(f"records/*{name}*")) for name in (722594, 722556, 722029)]
    for name in ("cauquenes", "ngaruroro", "san_martino"):
        paths.append(data / f"daily_records/{name}.csv.gz")
    for path in paths:
        found = screened(tlets.read(path))
        assert (found.left_out, found.bars) == ([], {}), path


def test_one_season_in_another_unit_is_a_fault_but_the_last_three_are_a_change():
    one, last = WIND.copy(), WIND.copy()
    one["2004"] *= 1.94
    last["2010":] *= 1.94
    years = screened(as_wind(one), SEASON).observed.seasons
    assert set(SPEEDS.index.year) - set(years) == {2004}
    assert screened(as_wind(last), SEASON).findings == {}


@pytest.mark.parametrize(
    ("first", "last", "factor"),
    [("2004-09-10", "2005-05-20", 1.94), ("2003-03-05", "2004-06-15", 1 / 2.24)],
)
def test_a_stretch_in_another_unit_goes_whole_wherever_it_lies(first, last, factor):
    speeds = wind(10 * 8760, "2001-01-01")
    assert screened(as_wind(speeds), None).findings == {}
    speeds[first:last] *= factor
    (fault,) = screened(as_wind(speeds), None).left_out
    ends = speeds.index[[fault.first, fault.last]].tz_localize(None)
    assert all(abs(ends - pd.to_datetime([first, last])).days < 10)


def test_hurricanes_and_gusts_hide_no_spike_far_above_them():
    speeds = WIND.copy()
    for i, top in enumerate([50, 52, 54]):  # each builds and fades
        speeds.iloc[2000 * i + np.arange(500, 541)] = top - 2.2 * abs(
            np.arange(-20, 21)
        )
    speeds.iloc[7000:12_000:500] = 22
    assert screened(as_wind(speeds)).faults == []
    speeds.iloc[13_000] = 112
    assert [fault.highest for fault in screened(as_wind(speeds)).doubtful] == [112]


def test_a_stretch_in_another_unit_hides_no_spike():
    speeds = WIND.copy()
    speeds["2004"] *= 1.94
    speeds.iloc[speeds.index.searchsorted("2008-10-15")] = 2.2 * WIND.max()
    found = screened(as_wind(speeds), SEASON)
    assert [fault.highest for fault in found.doubtful] == [2.2 * WIND.max()]


@pytest.mark.slow
@pytest.mark.parametrize("station", [994110, 994390])
def test_the_gulf_stations_lose_their_doubled_months_and_no_others(shared, station):
    speeds = tlets.read(next(shared.glob(f"data/records/*{station}*")))
    record = screened(speeds[:"2016"]).observed
    kept = pd.Series(record.values, record.stamps)
    assert kept.resample("MS").mean().max() < 9
    assert kept["2001-03":"2002-04"].empty
    for sound in (slice(None, "2001-01"), slice("2002-07", "2016")):
        assert kept[sound].count() == speeds[sound].count()


@pytest.mark.parametrize("seed", range(3))
def test_the_calms_of_cups_that_stall_are_no_faults(seed):
    speeds = 5 * np.sqrt(-np.log(stats.norm.sf(scores(50_000, 0.95, seed))))
    speeds = np.where(speeds < 1.5, 0, speeds.round(1))
    series = pd.Series(speeds, pd.date_range("2001", periods=50_000, freq="h"))
    assert screened(as_wind(series), None).faults == []


def test_gaps_at_random_or_every_night_are_no_outages_in_storms():
    rng = np.random.default_rng(0)
    masks = [SPEEDS.index.hour < 8]
    for size in [1, 5, 50] * 3:
        starts = rng.random(len(SPEEDS)) < 0.05 / size
        masks.append(np.convolve(starts, np.ones(size), "same") == 0)
    for kept in masks:
        assert screened(SPEEDS[kept], SEASON).faults == []


def test_plain_flags_are_obeyed_and_unknown_ones_bar_the_side_that_they_touch(tmp_path):
    series, places = spoiled(SPEEDS[:"2003"], 10, [15, 19, 17])
    is_flagged = np.isin(np.arange(len(series)), places)

    def flagged(good, bad, **options):
        table = series.to_frame().assign(quality_flag=np.where(is_flagged, bad, good))
        return read(table, tmp_path, **options)

    assert len(flagged("ok", "Suspect")) == len(series) - 40
    assert len(flagged("A", "X", keep="quality_flag=A")) == len(series) - 40
    result = analysed(flagged("A", "X"), SEASON)
    for ask in (lambda: result.duration(5), result.simulate):
        with pytest.raises(tlets.InputError, match="--keep quality_flag=A"):
            ask()
    assert result.side(below=True).screened.bars == {}


def test_analyse_warns_of_a_stuck_sensor_with_its_dates():
    series = wind()
    series.iloc[1000:1060] = 4.0
    with pytest.warns(tlets.DataWarning, match=r"6\d values \(stuck.*2001-02-11 1"):
        tlets.analyse(as_wind(series))


@pytest.mark.parametrize(
    ("name", "word"),
    [("spikes", "spike"), ("level_shift", "changed"), ("clean_hourly", None)],
)
def test_inspect_warns_of_spikes_and_of_a_shift(shared, name, word):
    found = tlets.inspect(shared / f"data/awkward/{name}.csv")["warnings"]
    if word:
        assert word in " ".join(found)
    else:
        assert found == []


@pytest.mark.parametrize("series", [wind(200), 0 * wind(2000)])
def test_a_record_too_short_or_flat_to_fit_is_refused(series):
    with pytest.raises(tlets.InputError):
        tlets.analyse(series)
