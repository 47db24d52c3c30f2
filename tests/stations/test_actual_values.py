"""The model of the actual values: its parts against SciPy and plain loops, and its seasons against records."""

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, wind
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, signal, stats

import tlets
from tlets_stations.actual.counting import spell_counts
from tlets_stations.actual.law import SHAPE_PRIOR, fit_law
from tlets_stations.answers.agreement import chance_limits
from tlets_stations.outputs.pages.findings import about_answer, about_spells
from tlets_stations.record.layout import Layout, hours_of_year


def unfitted(series, season=None, **settings):
    """Only the steps that a test asks for are run."""
    return tlets.Analysis(tlets.prepare(series, season), tlets.Settings(**settings))


def record_and_model(result, seasons=200):
    observed = pd.Series(result.record.values, pd.DatetimeIndex(result.record.stamps))
    return observed, result.simulate(seasons, 1, "free_tail").tz_localize(None)


def share_by(series, threshold, labels):
    return (series > threshold).groupby(labels(series.index)).mean().to_numpy()


def ar1(n, phi, seed=0):
    return signal.lfilter(
        [np.sqrt(1 - phi**2)], [1, -phi], np.random.default_rng(seed).normal(size=n)
    )


@given(
    st.lists(st.sampled_from([0, 1, 2, 3, np.nan]), min_size=1, max_size=40).filter(
        lambda x: x[0] == x[0]
    )
)
def test_spells_are_counted_as_a_loop_would_and_never_join_two_copies(steps):
    steps = np.array(steps)
    there = np.flatnonzero(~np.isnan(steps))
    layout = Layout(there, np.zeros_like(there), np.zeros_like(there))
    expected = [
        [2 * np.sum(hand.runs(steps, level) >= d) for d in (1, 2, 4)]
        for level in (2, 0, 1)
    ]
    assert (
        spell_counts(
            np.tile(steps[there], (2, 1)), layout, [2, 0, 1], [1, 2, 4]
        ).tolist()
        == expected
    )


def test_the_tail_has_the_greatest_penalised_likelihood():
    values = stats.genpareto(0.2, scale=2).rvs(20_000, random_state=1)
    law = fit_law(values, 30 * np.arange(len(values)), 1)
    centre = stats.genpareto.fit(
        np.sort(values)[-2000:] - np.quantile(values, 0.9), floc=0
    )[0]
    excess = values[values > law.tail.threshold] - law.tail.threshold

    def cost(point):
        return hand.gpd_cost(point, excess) + (point[1] - centre) ** 2 / (
            2 * SHAPE_PRIOR**2
        )

    assert (law.cluster, len(excess)) == (1, approx(400, abs=1))
    assert [law.tail.scale, law.tail.shape] == approx(
        optimize.fmin(cost, [3, 0.1], disp=False), rel=0.01
    )


def test_a_rounded_tail_gives_the_true_share_above_any_threshold_and_stays_on_its_grid():
    true, knot = stats.genpareto(-0.05, scale=6), 1852 / 3600
    values = (true.rvs(200_000, random_state=1).round() * knot).round(1)
    values[np.flatnonzero(values == 12.3)[:10]] = 12.5  # a few reports off the grid
    law = fit_law(values, np.arange(len(values)), 1)
    for threshold, knots in [(5, 9.5), (12.31, 24.5), (12.8, 24.5), (15.4, 30.5)]:
        assert law.share_above(threshold + 1e-9) == approx(true.sf(knots), rel=0.06)
    drawn = law.value_at(np.geomspace(0.5, 3e-4, 2000))
    assert set(drawn) <= set((np.arange(99) * knot).round(1))


def test_the_cycle_finds_a_known_change_of_location_and_scale():
    times = pd.date_range("2001", periods=10 * 8760, freq="h")
    middle, width = (
        np.sin(times.day_of_year / 58.2),
        1 + 0.4 * np.cos(times.hour * np.pi / 12),
    )
    z = ar1(len(times), 0.5)
    climate = unfitted(pd.Series(np.exp((middle + width * z) / 3), times)).climate
    values, cells = (
        np.exp((middle + width * z).to_numpy() / 3),
        hours_of_year(times.to_numpy()),
    )
    found, central = climate.scores(values, cells), abs(z) < 2
    assert np.std((found - z)[central]) < 0.1
    assert climate.values(found, cells)[central] == approx(values[central], rel=0.02)


@pytest.mark.slow
def test_gusts_come_at_the_records_hours_and_in_its_months(shared):
    gusts = tlets.read(
        shared / "data/records/viejas.csv", value_column="wind_gust", unit="m/s"
    )
    result = unfitted(gusts, AUTUMN)
    observed, model = record_and_model(result, 400)
    for labels in (lambda index: index.hour // 6, lambda index: index.month):
        assert share_by(model, 11.2, labels) == approx(
            share_by(observed, 11.2, labels), abs=0.009
        )
    assert np.mean(model[model.index.hour >= 18] > 11.2) * 92 * 6 == approx(17, abs=3)
    assert np.isin(model, observed).mean() > 0.999
    assert len({result.simulate(20, seed, "free_tail").max() for seed in range(4)}) > 2


def test_a_river_floods_in_spring_and_never_runs_below_its_range(shared):
    observed, model = record_and_model(
        unfitted(tlets.read(shared / "data/more_records/usgs_rdb_dv_04024430.txt"))
    )
    assert model.min() == observed.min() == 18
    months = [share_by(x, 2000, lambda index: index.month) for x in (model, observed)]
    assert months[0] == approx(months[1], abs=0.025)
    assert months[0][0] < 0.002


@pytest.mark.slow
def test_heat_comes_on_early_autumn_afternoons(shared):
    heat = tlets.read(shared / "data/more_records/march_afb_hourly_temperature.csv.gz")
    observed, model = record_and_model(unfitted(heat, AUTUMN))
    for labels in (lambda index: index.hour // 3, lambda index: index.month):
        assert share_by(model, 33, labels) == approx(
            share_by(observed, 33, labels), abs=0.01
        )
    assert model.groupby(model.index.hour).mean().to_numpy() == approx(
        observed.groupby(observed.index.hour).mean().to_numpy(), abs=0.7
    )


def test_rain_keeps_its_dry_days_its_wet_season_and_its_rounding():
    days = pd.date_range("1990", periods=9000, freq="D")
    wetness = ar1(len(days), 0.6) + 0.5 * np.cos(days.day_of_year.to_numpy() / 58.2)
    observed, model = record_and_model(
        unfitted(pd.Series((6 * (wetness - 0.6).clip(0) ** 1.5).round(1), days))
    )
    assert np.mean(model == 0) == approx(np.mean(observed == 0), abs=0.01)
    assert (model == model.round(1)).all()
    quarters = [share_by(x, 0, lambda index: index.quarter) for x in (model, observed)]
    assert quarters[0] == approx(quarters[1], abs=0.03)
    assert hand.runs(model, 0).mean() == approx(hand.runs(observed, 0).mean(), rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("true_spread", [0, 0.4])
def test_seasons_differ_as_much_as_the_records_do(true_spread):
    times = pd.date_range("1950", "2009-12-31", freq="D")
    shifts = np.random.default_rng(2).permutation(
        stats.norm.ppf((np.arange(60) + 0.5) / 60)
    )[times.year - 1950]
    result = unfitted(
        pd.Series(
            true_spread * shifts + np.sqrt(1 - true_spread**2) * ar1(len(times), 0.5),
            times,
        )
    )
    assert result.persistence["free_tail"].season_spread == approx(
        true_spread, abs=0.08
    )
    observed, model = (
        share_by(x, 1.5, lambda index: index.year).std()
        for x in record_and_model(result)
    )
    assert model == approx(observed, rel=0.25)


@pytest.mark.slow
def test_with_half_the_hours_missing_the_model_gives_the_whole_rate_and_blames_the_gaps():
    speeds = wind(12 * 8766)
    true = len(hand.runs(speeds, 9)) / len(speeds) * 2208
    result = unfitted(
        speeds[np.random.default_rng(0).random(len(speeds)) < 0.5], AUTUMN, resamples=20
    )
    answer = result.duration(9)
    assert answer.rate.at()[0] == approx(true, rel=0.15)
    assert answer.trusted
    bend = 100 * (answer.observed.rate.at()[0] / true - 1)
    said = about_answer(result.record, answer)[-1].partition("leave that about ")[2]
    assert float(said.partition("% too high")[0]) == approx(bend, abs=15)
    assert result.agreement.holds.mean() > 0.9
    assert (
        "by the model"
        in about_spells(
            result.record, result.observed, result.spells, result.agreement
        )[0]
    )


@pytest.mark.slow
def test_where_the_model_fails_the_answer_is_the_records():
    result = unfitted(wind(12 * 8766), AUTUMN, resamples=20)
    noise = tlets.Family(
        "noise", lambda sample: {}, lambda parameters, n, rng: rng.random(n)
    )
    answer = tlets.Analysis(result.record, result.settings, families=[noise]).duration(
        9, 4, "noise"
    )
    assert float(answer.model_rate) < float(answer.observed.rate) / 10
    assert float(answer.rate) == approx(float(answer.observed.rate), rel=0.02)
    assert float(answer.mean_length) == approx(answer.seen.mean_length, rel=0.02)


@pytest.mark.parametrize("expected", [0.01, 3, 40, 900])
def test_the_limits_of_chance_are_negative_binomial(expected):
    variance = 1.5 * expected + (expected / 10) ** 2
    law = stats.nbinom(expected**2 / (variance - expected), expected / variance)
    assert chance_limits(expected) == approx(law.ppf([0.025, 0.975]))


@pytest.mark.slow
def test_no_interval_rules_a_spell_out():
    far = unfitted(wind(7 * 8766), AUTUMN).duration(999, 3, "free_tail")
    assert far.rate.at() == approx((0, 0, 1 / 70))
