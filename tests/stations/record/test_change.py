"""A record that has changed is answered for its end, if that makes a difference."""

import numpy as np
import pytest
from pytest import approx
from stations.made_up import (
    DAYS,
    SEASON,
    SPEEDS,
    analysed,
    as_wind,
    daily,
    lengths,
    sound,
)

import tlets
from tlets_stations.model.present import at_present
from tlets_stations.record.change import find_drift

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::tlets.DataWarning")]


def present(series, **options):
    record = tlets.prepare(series, **options)
    return at_present(record, find_drift(record), None).values


def test_after_a_change_of_unit_the_answer_is_for_the_end_beside_the_whole_records():
    series = as_wind(SPEEDS.where(SPEEDS.index.year > 2006, 2.237 * SPEEDS))
    changed = analysed(series, SEASON)
    now, true = changed.duration(11, 4), sound().duration(11, 4)
    whole = analysed(series, SEASON, as_of="whole").duration(11, 4)
    assert now.rate.estimate == approx(true.rate.estimate, rel=0.3)
    assert now.whole_rate == approx(whole.rate.estimate)
    assert now.observed.count == len(lengths(series, 11, 4))
    assert true.whole_rate is whole.whole_rate is None
    level, true_level = (one.return_levels(20, 1).iloc[0] for one in (changed, sound()))
    assert level.level == approx(true_level.level, rel=0.08)
    assert level.whole > 1.8 * true_level.level


def test_only_an_answer_outside_the_whole_records_interval_is_for_the_present():
    series = (15 + 5 * daily(0.7, 0) + 0.12 * (DAYS.year - 2010)).round(1)
    changed, whole = analysed(series), analysed(series, as_of="whole")
    are_moved = []
    for threshold, days in [(18, 3), (22, 2), (26, 3), (31, 2), (33, 3)]:
        ours, plain = (one.duration(threshold, days) for one in (changed, whole))
        are_moved.append(ours.whole_rate is not None)
        if are_moved[-1]:
            assert not plain.rate.lower <= ours.rate.estimate <= plain.rate.upper
        else:
            assert ours.rate == plain.rate
        assert sum("has changed" in note for note in ours.notes) == 1
    assert set(are_moved) == {True, False}
    ours, plain = changed.return_levels(), whole.return_levels()
    is_inside = ours.level.between(plain.lower, plain.upper)
    assert is_inside.any()
    # Inside the interval, the present's level stands only to keep the levels in order.
    floor = ours.groupby("duration")["level"].shift()
    is_kept = is_inside & (plain.level > floor)
    assert ours.level[is_kept].tolist() == approx(plain.level[is_kept].tolist())
    assert (ours.level >= floor)[floor.notna()].all()


@pytest.mark.parametrize("trend", [-0.02, 0.02])
def test_no_harder_question_has_a_higher_chance_in_a_changed_record(trend):
    result = analysed(20 * np.exp(0.3 * daily(0.7, 1) + trend * (DAYS.year - 2005)))
    thresholds = np.quantile(result.record.values, 0.9) * 1.15 ** np.arange(9)
    answers = [[result.duration(x, days) for days in (1, 2, 4)] for x in thresholds]
    assert answers[0][0].whole_rate is not None
    chances = np.array([[one.chance.estimate for one in row] for row in answers])
    assert np.diff(chances, axis=0).max() <= 1e-9
    assert np.diff(chances, axis=1).max() <= 1e-9
    assert len({tuple(one.longest.estimate) for one in answers[2]}) == 1
    simulated = result.simulate(200, seed=1)
    rate = len(lengths(simulated, thresholds[1], 1)) / 200
    assert rate == approx(answers[1][0].rate.estimate, rel=0.3)
    months = result.by_month(thresholds[0], 1)
    assert months.share.mean() == approx(answers[0][0].hours.estimate / 8766, rel=0.1)


def test_a_steady_record_is_left_alone_and_a_trend_or_a_new_scale_is_followed():
    steady = [(15 + 5 * daily(0.7, seed)).round(1) for seed in range(20)]
    assert sum(find_drift(tlets.prepare(one)) is not None for one in steady) <= 2
    warming = (steady[0] + 0.1 * (DAYS.year - 2010)).round(1)
    assert present(warming).mean() == approx(15, abs=0.5)
    converted = present(steady[0].where(DAYS.year > 1985, 1.8 * steady[0] + 32))
    levels = [0.5, 0.999]
    assert np.quantile(converted, levels) == approx(
        np.quantile(steady[0], levels), abs=1
    )


def test_a_slow_rivers_droughts_are_seldom_taken_for_a_change_but_a_new_unit_is():
    flows = [np.exp(daily(0.99, seed, 18)) for seed in range(60)]
    assert sum(bool(find_drift(tlets.prepare(x, below=True))) for x in flows) <= 3
    factors = np.where(flows[0].index.year < 1984, 35.3, 1)
    drift = find_drift(tlets.prepare(flows[0] * factors, below=True))
    assert drift.level[0] / drift.present > 10


def test_a_smooth_low_flow_that_is_brought_to_the_present_does_not_flicker(shared):
    path = shared / "data/daily_records/cauquenes.csv.gz"
    flow = tlets.read(path, value_column="flow").resample("D").max().ffill()[:"2000"]
    flow *= np.where(flow.index.year < 1991, 3, 1)
    moved, own = (
        np.diff(1 * (x < 0.231), prepend=0) == 1
        for x in (present(flow, below=True), flow.to_numpy())
    )
    assert moved.mean() < 2 * own[-8 * 365 :].mean()
