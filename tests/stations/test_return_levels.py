"""Return levels, and their score on unseen seasons."""

import json
import warnings
from functools import cache

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, eighteen_series, wind
from pytest import approx
from scipy import stats

import tlets
from tlets_files.storage import load_part, part_text
from tlets_stations.actual.layout import Layout
from tlets_stations.answers.levels import _against_record, sustained_maxima
from tlets_stations.outputs.tables.levels import held_out_levels
from tlets_stations.skill.levels import (
    HALVES,
    THREE,
    LevelFold,
    LevelScore,
    gumbel_levels,
    pooled_levels,
    score_levels,
    score_split,
)
from tlets_stations.skill.orders import OrderChoice
from tlets_stations.skill.scorecard import Scorecard
from tlets_stations.skill.spells import SpellScore
from tlets_stations.skill.validation import Validation

pytestmark = pytest.mark.slow

printed = pytest.mark.xdist_group("printed")
STEPS, PERIODS = (1, 3, 6, 12, 24), np.array([5, 10, 20])
DURATIONS = [hand.HOURS * steps for steps in STEPS]


def brute_maxima(seasons, steps=STEPS):
    """A row for each duration, from seasons in rows that have NaN at their gaps."""
    frame = pd.DataFrame(seasons.T)
    return np.array([frame.rolling(width).min().max() for width in steps])


def grid(frame, name="level"):
    return frame.pivot(index="duration", columns="period", values=name).to_numpy()


def card_of(scores):
    rest = Validation("halves", {}), OrderChoice([(1, 1)], [0.1]), [], SpellScore(""), SpellScore("")
    return Scorecard("Here", "2001", "m/s", 1, {}, *rest, return_levels=scores)


@cache
def station_scores():
    return score_levels(hand.analysis().record, hand.analysis().settings)


@pytest.mark.parametrize("missing", [0, 0.1, 0.4])
def test_a_sustained_maximum_bridges_neither_a_gap_nor_two_seasons(missing):
    rng, steps = np.random.default_rng(1), (1, 2, 3, 7, 12, 24)
    copies = rng.normal(size=(2, 6, 60)).round(1)
    season, step = np.nonzero(rng.random((6, 60)) >= missing)
    layout = Layout(61 * season + step - step[0], season, step)
    found = sustained_maxima(copies[:, season, step], layout, steps)
    for i, values in enumerate(copies):
        gappy = np.full_like(values, np.nan)
        gappy[season, step] = values[season, step]
        assert (found[:, i] == np.nan_to_num(brute_maxima(gappy, steps), nan=-np.inf)).all()


@printed
@pytest.mark.parametrize("below", [False, True])
def test_levels_grow_milder_with_duration_and_more_extreme_with_the_period(below):
    frame, sign = hand.analysis().return_levels(durations=DURATIONS, below=below), -1 if below else 1
    level = sign * grid(frame)
    assert (np.diff(level, axis=0) < 0).all()
    assert (np.diff(level, axis=1) > 0).all()
    assert ((frame.lower <= frame.level) & (frame.level <= frame.upper)).all()


@printed
@pytest.mark.parametrize("below", [False, True])
def test_a_level_does_not_depend_on_what_else_is_asked(below):
    every = (
        hand.analysis()
        .return_levels([2, 10, 1000], [3, 15, 72], below=below)
        .set_index(["period", "duration"])
    )
    alone = hand.analysis().return_levels(10, 15, below=below).iloc[0]
    assert every.loc[(10, 15), ["level", "lower", "upper"]].tolist() == [
        alone.level,
        alone.lower,
        alone.upper,
    ]


def test_storms_that_the_other_hours_do_not_foretell_raise_the_levels():
    speeds, storms = wind(30 * 8766), np.random.default_rng(0).gumbel(30, 3, 30)
    for year, storm in enumerate(storms, 2001):
        speeds[f"{year}-10-10 03:00" : f"{year}-10-10 08:00"] = storm
    result = tlets.Analysis(tlets.prepare(speeds, AUTUMN), tlets.Settings(resamples=0))
    frame = result.return_levels([2, 10], 3, family="free_tail")
    assert frame.level.to_numpy() == approx(np.quantile(storms, [0.5, 0.9]), rel=0.05)
    true = stats.gumbel_r.isf([0.5, 0.1], 30, 3)
    assert ((frame.lower < true) & (true < frame.upper)).all()
    assert frame.attrs["highest"] == speeds.max()


@printed
def test_the_scored_levels_are_those_that_a_user_of_one_half_is_given():
    knots = hand.knots()
    half = hand.analyse(knots[knots.index.year % 2 == 1], hand.SEASON, seed=3, replicates=1, resamples=0)
    given = grid(half.return_levels(PERIODS.tolist(), DURATIONS, family="free_tail"))
    assert station_scores()[0].folds[0].levels["model"] == approx(given, rel=1e-6)


@printed
def test_the_gumbel_law_sees_only_the_fitted_seasons_and_the_others_are_scored():
    maxima, (halves, three) = brute_maxima(hand.speeds()), station_scores()
    for fold, seen in zip(
        [*halves.folds, *three.folds], (range(0, 12, 2), range(1, 12, 2), [1, 6, 10]), strict=True
    ):
        assert fold.maxima == approx(np.delete(maxima, seen, axis=1))
        for row, levels in zip(maxima[:, seen], fold.levels["gumbel"], strict=True):
            scale = stats.lmoment(row, 2) / np.log(2)
            law = stats.gumbel_r(row.mean() - stats.gumbel_r.mean() * scale, scale)
            assert levels == approx(law.isf(1 / PERIODS))


def test_gumbel_levels_from_three_seasons_are_unbiased():
    samples = stats.gumbel_r(20, 3).rvs((4000, 3), random_state=np.random.default_rng(1))
    found = np.mean([gumbel_levels(sample) for sample in samples], axis=0)
    assert found == approx(stats.gumbel_r(20, 3).isf(1 / PERIODS), abs=0.3)


def test_the_table_pools_passes_and_quantile_loss_over_the_cases_that_every_method_has():
    model, gumbel = np.full((2, 3), 10.0), np.array([[13.0] * 3, [np.nan] * 3])
    maxima = np.array([[8, 10, 12, np.nan, 14], [1, 2, 3, 4, 5]])
    fold = LevelFold([1, 3], {"model": model, "gumbel": gumbel}, maxima, spread=2.0)
    table = held_out_levels([card_of([LevelScore(HALVES, [fold])])])
    # Once in 5, a unit above the level costs 0.8 and a unit below it 0.2.
    assert table.rows[:2] == [
        ["Half of the seasons", "5", "Model", "4", "50.0%", "20%", f"{(0.2 * 2 + 0.8 * 6) / 4 / 2:.3f}"],
        ["Half of the seasons", "5", "Gumbel", "4", "25.0%", "20%", f"{(0.2 * 9 + 0.8 * 1) / 4 / 2:.3f}"],
    ]
    assert {row["steps"] for row in table.data} == {"all", 1}


def test_a_record_of_too_few_seasons_is_told_so():
    record = tlets.prepare(hand.read(hand.knots()), hand.SEASON, (2001, 2003))
    (row,) = held_out_levels([card_of(score_levels(record, tlets.Settings()))]).rows
    assert "fewer than 4 full seasons" in row[0]


def test_a_scorecard_loads_with_its_levels_and_also_from_before_it_had_any(tmp_path):
    fold = LevelFold([1], {"model": np.ones((1, 3))}, np.array([[0.5, np.nan, 3]]), 1.0)
    card, path = card_of([LevelScore(THREE, [fold])]), tmp_path / "scorecard.json"
    stored = json.loads(part_text(card))
    path.write_text(json.dumps(stored))
    assert held_out_levels([load_part(path, Scorecard)[0]]).data == held_out_levels([card]).data
    del stored["content"]["return_levels"]
    path.write_text(json.dumps(stored))
    assert held_out_levels([load_part(path, Scorecard)[0]]).header == ["Not scored"]


def test_unseen_years_of_the_eighteen_series_pass_no_level_too_often(shared):
    with warnings.catch_warnings(action="ignore", category=tlets.DataWarning):
        records = [tlets.prepare(series) for series in eighteen_series(shared)]
    rows = pd.DataFrame(pooled_levels([score_split(record, HALVES, tlets.Settings()) for record in records]))
    ours, gumbel = (rows[rows.method == method] for method in ("model", "gumbel"))
    assert ours.cases.min() > 350
    assert (ours.passed - 1 / ours.period).between(-0.05, 0.025).all()
    assert ours.quantile_loss.sum() < gumbel.quantile_loss.sum()


def test_the_highest_value_is_said_to_lie_beyond_a_level_only_if_it_clearly_does():
    record = tlets.prepare(wind(3 * 8760), AUTUMN)

    def notes(shortfall):
        level = np.array([[record.values.max() - shortfall]])
        return _against_record(record, [1], [50], level, [np.zeros(3)])

    assert notes(0.001) == []
    (note,) = notes(1)
    assert f"level of period 50. That happens by chance in {1 - 0.98**3:.0%}" in note
