"""Return levels, and their score on unseen seasons."""

from dataclasses import replace

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from helpers import AUTUMN, wind
from pytest import approx
from scipy import stats

import tlets
from tlets_stations.actual.counting import spells_above
from tlets_stations.actual.gev import l_moments, shape_of, standard_level, variate_of
from tlets_stations.actual.maxima import sustained_maxima
from tlets_stations.answers.levels import _against_record
from tlets_stations.outputs.tables.scores import return_levels
from tlets_stations.record.layout import Layout
from tlets_stations.skill.scorecard import level_rows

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
        assert (
            found[:, i] == np.nan_to_num(brute_maxima(gappy, steps), nan=-np.inf)
        ).all()


@printed
@pytest.mark.parametrize("below", [False, True])
def test_levels_grow_milder_with_duration_and_more_extreme_with_the_period(below):
    frame, sign = (
        hand.analysis().return_levels(durations=DURATIONS, below=below),
        -1 if below else 1,
    )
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


@pytest.mark.parametrize("shape", [-0.3, 0, 0.3])
def test_the_l_moments_are_scipys_and_give_the_gevs_quantiles(shape):
    law = stats.genextreme(-shape, 20, 3)
    sample = law.ppf((np.arange(50_000) + 0.5) / 50_000)
    mean, spread, skewness = l_moments(sample)
    assert [mean, spread, skewness] == approx(stats.lmoment(sample, [1, 2, 3]))
    assert mean + spread * standard_level(
        shape_of(skewness), variate_of(PERIODS)
    ) == approx(law.isf(1 / PERIODS), rel=0.003)


@pytest.mark.parametrize("lull", [1, 2, 3])
def test_with_lulls_the_maximum_is_the_highest_level_that_still_has_a_spell(lull):
    rng = np.random.default_rng(lull)
    for _ in range(30):
        positions = np.flatnonzero(np.append(True, rng.random(39) > 0.1))
        x, layout = (
            rng.normal(size=len(positions)),
            Layout(positions, 0 * positions, 0 * positions),
        )
        levels = np.sort(x)
        reached = [
            one.lengths.max() >= 6
            for one in spells_above(x, layout, levels - 1e-9, lull)
        ]
        assert sustained_maxima(x[None], layout, [6], lull).item() == max(
            levels[reached], default=-np.inf
        )


def test_the_highest_value_is_said_to_lie_beyond_a_level_only_if_it_clearly_does():
    record = tlets.prepare(wind(3 * 8760), AUTUMN)

    def notes(shortfall):
        level = np.array([[record.values.max() - shortfall]])
        return _against_record(record, [1], [50], level, [np.zeros(3)])

    assert notes(0.001) == []
    (note,) = notes(1)
    assert f"level of period 50. That happens by chance in {1 - 0.98**3:.0%}" in note


@printed
def test_the_scored_levels_are_those_of_a_user_of_one_half_and_the_other_half_is_scored():
    knots = hand.knots().interpolate()
    maxima, passed, losses = (
        brute_maxima(knots.to_numpy().reshape(12, -1) * hand.KNOT),
        [],
        [],
    )
    for first in (0, 1):
        half = hand.analyse(
            knots[knots.index.year % 2 != first],
            hand.SEASON,
            seed=3,
            replicates=1,
            resamples=0,
        )
        excess = maxima[:, 1 - first :: 2] - grid(
            half.return_levels(5, DURATIONS, family="free_tail")
        )
        passed.append(excess > 0)
        losses.append(
            np.where(excess > 0, 0.8 * excess, -0.2 * excess) / half.record.values.std()
        )
    rows = level_rows(
        tlets.prepare(hand.read(knots), hand.SEASON), tlets.Settings(seed=3)
    )
    row = return_levels([replace(hand.card(), rows={"return_levels": rows})]).data[0]
    assert row["chance"] == approx(0.2, rel=0.02)
    assert (row["period"], row["method"], row["steps"], row["cases"]) == (
        5,
        "tlets",
        "all",
        60,
    )
    assert [row["passed"], row["quantile_loss"]] == approx(
        [np.mean(passed), np.mean(losses)]
    )


@printed
def test_a_record_of_too_few_seasons_is_told_so():
    record = tlets.prepare(hand.read(hand.knots()), hand.SEASON, (2001, 2003))
    card = replace(
        hand.card(), rows={"return_levels": level_rows(record, tlets.Settings())}
    )
    assert "needs four full seasons" in return_levels([card]).rows[0][0]
