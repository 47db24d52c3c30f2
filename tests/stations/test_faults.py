"""Faulty and changing records: each is mended or refused, and real extremes survive."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import command, scores, wind
from pytest import approx
from scipy import stats
from tlets_files.drift import find_drift

import tlets
from tlets_stations.actual.basis import basis_of

pytestmark = pytest.mark.filterwarnings("ignore::tlets.DataWarning")
SPEEDS = wind(12 * 8766, seed=4)[lambda x: x.index.month >= 10]
SEASON, DAYS = ("10-01", "12-31"), pd.date_range("1971", "2010-12-31")


def basis(series, season=SEASON, below=False, **settings):
    return basis_of(
        tlets.prepare(series, season, below=below), tlets.Settings(**settings)
    )


def analysed(series, season=SEASON, **settings):
    return tlets.Analysis(tlets.prepare(series, season), tlets.Settings(**settings))


def rate(result, threshold=11, steps=4):
    return result.duration(threshold, steps, "free_tail")


def spoiled(series, length, values, count=4):
    places = (
        np.linspace(700, len(series) - 700, count).astype(int)[:, None]
        + np.arange(length)
    ).ravel()
    x = series.copy()
    x.iloc[places] = np.resize(values, len(places))
    return x, places


@pytest.mark.parametrize(
    ("kind", "length", "values"),
    [
        ("spike", 1, [55, 61, 48, 70]),
        ("spike", 5, [50, 62, 44]),
        ("spike", 8, [77.7]),
        ("code for no value", 6, [-999, 9999]),
        ("stuck sensor", 80, [14.5, 14.6]),
        ("stuck sensor", 144, [0]),
    ],
)
def test_each_fault_is_left_out_and_little_else(kind, length, values):
    series, places = spoiled(SPEEDS, length, values)
    ((name, found),) = basis(series).screening.faults.items()
    assert name == kind
    assert set(places) <= set(found)
    assert len(found) <= len(places) + 8
    assert basis(series, faults="keep").sound.values.tolist() == series.tolist()


def test_faults_are_found_in_daily_temperatures_on_both_sides():
    series, places = spoiled(
        pd.Series(12 + 5 * scores(len(DAYS), 0.8, 1), DAYS).round(1), 1, [85, -60]
    )
    assert basis(series, None).screening.faults["spike"].tolist() == places.tolist()


@pytest.mark.parametrize(
    ("options", "lost"),
    [
        ({"moving_mean": 8}, 8),
        ({"daily": "mean"}, 1),
        ({"daily": "max", "moving_mean": 3}, 3),
    ],
)
def test_a_spike_is_found_though_a_mean_would_hide_it(tmp_path, options, lost):
    means = {}
    for name, series in {
        "sound": SPEEDS,
        "spiky": spoiled(SPEEDS, 1, [55, 61, 48, 70])[0],
    }.items():
        series.rename("wind_speed").rename_axis("time").to_csv(tmp_path / "x.csv")
        means[name] = tlets.read(tmp_path / "x.csv", unit="m/s", **options)
    found = basis(means["spiky"])
    assert len(found.screening.faults["spike"]) == 4 * lost
    assert found.sound.values == approx(
        means["sound"].tz_localize(None)[found.sound.stamps].to_numpy()
    )
    assert len(basis(means["spiky"], faults="keep").sound.values) == len(
        found.record.values
    )


def test_a_hurricane_a_squall_and_flash_floods_survive():
    series = SPEEDS.copy()
    series.iloc[3000:3009] = [12, 18, 27, 36, 48, 35, 26, 17, 11]
    series.iloc[9000] = 1.2 * SPEEDS.max()
    series["2005-10-01":"2005-10-08"] += 10
    assert basis(series).screening.faults == {}
    for seed in range(8):
        creek = pd.Series(
            stats.norm.sf(scores(len(DAYS), 0.6, seed)) ** -0.4 - 1, DAYS
        ).round(1)
        assert basis(creek, None).screening.faults == {}


def test_no_real_record_is_refused_and_only_lone_reports_and_dead_sensors_are_left_out(
    shared,
):
    for name, count in {
        "722594-99999": 3,
        "994390-99999": 0,
        "722029-99999": 0,
    }.items():
        (path,) = (shared / "data/records").glob(f"*{name}*")
        found = basis(tlets.read(path), None)
        assert (len(found.record.values) - len(found.sound.values), found.refusals) == (
            count,
            {},
        )
    for name in ("cauquenes", "ngaruroro", "san_martino"):
        found = basis(tlets.read(shared / f"data/daily_records/{name}.csv.gz"), None)
        assert (found.sound is found.record, found.refusals) == (True, {})


def test_one_season_in_another_unit_is_a_fault_but_the_last_three_are_the_present():
    one, last = SPEEDS.copy(), SPEEDS.copy()
    one["2004"] *= 1.94
    last["2010":] *= 1.94
    assert 2004 not in basis(one).sound.seasons
    assert basis(last).screening.faults == {}
    assert basis(last).present.values.mean() == approx(1.94 * SPEEDS.mean(), rel=0.05)


@pytest.mark.slow
def test_after_a_change_of_unit_the_answer_is_for_the_end_with_the_whole_records_beside_it():
    series, sound = (
        SPEEDS.where(SPEEDS.index.year > 2006, 2.237 * SPEEDS),
        analysed(SPEEDS),
    )
    changed, whole = analysed(series), analysed(series, as_of="whole")
    assert float(rate(changed).rate) == approx(float(rate(sound).rate), rel=0.3)
    assert rate(changed).whole_rate == approx(float(rate(whole).rate), rel=0.05)
    assert rate(changed).observed.counts == rate(whole).observed.counts
    assert rate(sound).whole_rate is rate(whole).whole_rate is None
    now, true = (
        one.return_levels(20, 1, family="free_tail").iloc[0] for one in (changed, sound)
    )
    assert now.level == approx(true.level, rel=0.08)
    assert now.whole > 1.8 * true.level


def test_a_trend_is_followed_to_its_end_a_steady_record_is_left_alone_and_celsius_replaces_fahrenheit():
    steady = [
        pd.Series(15 + 5 * scores(len(DAYS), 0.7, seed), DAYS).round(1)
        for seed in range(30)
    ]
    assert sum(basis(one, None).drift is not None for one in steady) <= 3
    warming = basis((steady[0] + 0.1 * (DAYS.year - 2010)).round(1), None)
    assert warming.present.values.mean() == approx(15, abs=0.5)
    converted = basis(
        steady[0].where(DAYS.year > 1985, 1.8 * steady[0] + 32), None
    ).present.values
    assert np.quantile(converted, [0.5, 0.999]) == approx(
        steady[0].quantile([0.5, 0.999]).to_numpy(), abs=1
    )


@pytest.mark.slow
def test_a_capped_record_answers_below_its_cap_and_refuses_above():
    capped = analysed(SPEEDS.clip(upper=13))
    assert float(rate(capped).rate) == approx(
        float(rate(analysed(SPEEDS)).rate), rel=0.05
    )
    for ask in (
        lambda: rate(capped, 13),
        lambda: capped.return_levels(50, 1, family="free_tail"),
    ):
        with pytest.raises(tlets.InputError, match="capped at 13.*--faults keep"):
            ask()
    assert capped.return_levels(
        2, [1, 24], family="free_tail"
    ).level.isna().tolist() == [True, False]
    assert basis(SPEEDS.clip(upper=13), below=True).refusals == {}


def outages(share):
    x, rng, storm = (
        SPEEDS.copy(),
        np.random.default_rng(0),
        (SPEEDS > 10).rolling(2).sum().to_numpy() == 2,
    )
    for start in np.flatnonzero(storm[1:] & ~storm[:-1]):
        if rng.random() < share:
            x.iloc[start + 2 : start + 20] = np.nan
    return x


@pytest.mark.slow
def test_outages_in_some_storms_are_filled_and_in_most_are_refused():
    true, mended = float(rate(analysed(SPEEDS)).rate), rate(analysed(outages(0.3)))
    assert float(mended.rate) == approx(true, rel=0.15)
    assert float(mended.observed.rate) < 0.85 * true
    with pytest.raises(tlets.InputError, match="outages cut off"):
        rate(analysed(outages(0.8)))


def test_gaps_at_random_or_every_night_are_no_outages_in_storms():
    rng = np.random.default_rng(0)
    lost = [
        np.convolve(rng.random(len(SPEEDS)) < 0.05 / n, np.ones(n), "same") > 0
        for n in [1, 5, 50] * 4
    ]
    for kept in [*(~one for one in lost), SPEEDS.index.hour < 8]:
        assert basis(SPEEDS[kept]).notes == []


def test_plain_flags_are_obeyed_and_unknown_ones_bar_the_side_that_they_touch(tmp_path):
    series, places = spoiled(SPEEDS, 10, [15, 19, 17])

    def read(good, bad, **options):
        series.to_frame().assign(
            quality_flag=np.where(np.isin(np.arange(len(series)), places), bad, good)
        ).to_csv(tmp_path / "a.csv")
        return tlets.read(tmp_path / "a.csv", **options)

    assert (
        len(read("ok", "Suspect"))
        == len(read("A", "X", keep="quality_flag=A"))
        == len(series) - 40
    )
    assert "--keep quality_flag=A" in basis(read("A", "X")).refusal(5)
    assert basis(read("A", "X"), below=True).refusals == {}


@pytest.mark.slow
def test_every_route_tells_of_a_fault_and_the_report_lists_it(tmp_path):
    spoiled(SPEEDS[:"2006"].clip(upper=14), 1, [66.6])[0].to_csv(tmp_path / "a.csv")
    options = [
        "--season",
        "10-01:12-31",
        "--replicates",
        2,
        "--threshold",
        11,
        "--out",
        "out",
    ]
    assert (
        "leave out faults: 4 values (spike)"
        in command(tmp_path, "analyse", "a.csv", *options).stdout
    )
    out = tmp_path / "out"
    assert pd.read_csv(out / "tables/faults.csv").highest.tolist() == [66.6] * 4
    assert "66.6" in (out / "report.html").read_text(encoding="utf-8")
    assert "4 values (spike)" in (out / "tables/table2.md").read_text(encoding="utf-8")
    assert pd.read_csv(out / "tables/grid.csv").threshold.max() < 14
    assert (
        "4 values"
        in json.loads(
            command(tmp_path, "ask", "out", "--threshold", 9, "--json").stdout
        )["notes"][0]
    )
    assert (
        "capped at 14"
        in command(tmp_path, "ask", "out", "--threshold", 15, status=2).stderr
    )
    with pytest.raises(tlets.InputError, match="capped"):
        tlets.compare(tlets.read(tmp_path / "a.csv"), (2001, 2003), (2004, 2006), 15)


def test_a_smooth_low_flow_brought_to_the_present_has_about_as_many_spells_as_its_last_years(
    shared,
):
    flow = tlets.read(
        shared / "data/daily_records/cauquenes.csv.gz", value_column="flow"
    )
    flow = flow.resample("D").max().ffill()[:"2000"]
    found = basis(flow * np.where(flow.index.year < 1991, 3, 1), None, below=True)
    assert found.drift
    starts = [
        np.diff((x.values < 0.231) * 1, prepend=0) == 1
        for x in (found.present, found.record)
    ]
    assert starts[0].mean() < 2 * starts[1][-8 * 365 :].mean()


def test_a_slow_rivers_droughts_are_seldom_taken_for_a_change_but_a_new_unit_is():
    days = DAYS[: 18 * 365]
    flows = [
        pd.Series(np.exp(scores(len(days), 0.99, seed)), days) for seed in range(100)
    ]
    assert sum(bool(find_drift(tlets.prepare(x, below=True))) for x in flows) <= 3
    assert find_drift(
        tlets.prepare(flows[0] * np.where(days.year < 1984, 35.3, 1), below=True)
    )
