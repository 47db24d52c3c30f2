"""The held-out score of actual spells, and the tables that set the model against the record."""

from dataclasses import replace

import by_hand as hand
import numpy as np
import pandas as pd
import pytest
from by_hand import HOURS, KNOT, assert_shows, column, line
from pytest import approx

import tlets
from tlets_stations.outputs.pages.findings import verdict
from tlets_stations.outputs.tables.held_out import (
    pooled_spell_errors,
    spell_ratios,
    spell_records,
)
from tlets_stations.record.layout import part_of
from tlets_stations.skill.spells import (
    Fold,
    SpellScore,
    counted,
)

printed = pytest.mark.xdist_group("printed")
LEVELS, DURATIONS = (0.95, 0.98, 0.99, 0.995, 0.999), (1, 3, 6, 12, 24)


def counts(seasons, thresholds):
    lengths = [hand.runs(hand.joined(seasons), threshold) for threshold in thresholds]
    return np.array([[np.sum(row >= steps) for steps in DURATIONS] for row in lengths])


def by_counting(seen, unseen):
    thresholds = np.nanquantile(seen, LEVELS) + 0.001
    ratio = np.isfinite(unseen).sum() / np.isfinite(seen).sum()
    return counts(unseen, thresholds), ratio * counts(seen, thresholds)


def simulated_like(result, like, copies):
    """Synthetic seasons from the public interface, given the gaps of `like`."""
    seasons = (
        result.simulate(copies * len(like), seed=9, family="free_tail")
        .to_numpy()
        .reshape(-1, like.shape[1])
    )
    return np.where(np.isnan(np.tile(like, (copies, 1))), np.nan, seasons)


def test_counting_scales_the_seen_spells_by_the_hours_and_adds_nothing():
    seasons, record = hand.speeds(), tlets.prepare(hand.knots() * KNOT, hand.SEASON)
    is_seen = record.seasons <= np.unique(record.seasons)[2]
    thresholds = np.nanquantile(seasons[:3], LEVELS) + 0.001
    fold = counted(part_of(record, is_seen), part_of(record, ~is_seen), thresholds)
    observed, expected = by_counting(seasons[:3], seasons[3:])
    assert expected.min() == 0  # a spell that was never seen is never expected
    assert (fold.observed == observed).all()
    assert fold.expected["counting"] == approx(expected)


@pytest.mark.slow
@printed
def test_counting_and_the_observed_spells_follow_the_protocol():
    seasons, score = hand.speeds(), hand.analysis().spell_score
    for fold, first in zip(score.folds, (0, 1), strict=True):
        observed, expected = by_counting(seasons[first::2], seasons[1 - first :: 2])
        assert (fold.observed == observed).all()
        assert fold.expected["counting"] == approx(expected)
    three = [1, 6, 10]
    observed, expected = by_counting(seasons[three], np.delete(seasons, three, axis=0))
    (fold,) = hand.card().short.folds
    assert np.array([fold.observed, fold.expected["counting"]]) == approx(
        np.array([observed, expected])
    )


@printed
def test_the_scored_spells_are_those_that_a_user_of_one_half_would_simulate():
    knots, seasons = hand.knots(), hand.speeds()
    half = hand.analyse(knots[knots.index.year % 2 == 1], hand.SEASON, replicates=1)
    thresholds = np.nanquantile(seasons[::2], LEVELS) + 0.001
    expected = counts(simulated_like(half, seasons[1::2], 150), thresholds) / 150
    assert hand.analysis().spell_score.folds[0].expected["free_tail"] == approx(
        expected, rel=0.08, abs=0.4
    )


@pytest.mark.slow
@printed
def test_the_tables_print_the_errors_and_ratios_of_the_folds():
    result = hand.analysis()
    folds, table = result.spell_score.folds, result.table("spell_score")
    errors = {
        name: np.mean(
            [
                abs(np.log1p(fold.observed) - np.log1p(fold.expected[name]))
                for fold in folds
            ]
        )
        for name in ["counting", *hand.FAMILIES]
    }
    assert dict(
        zip(column(table.data, "method"), column(table.data, "error"), strict=True)
    ) == approx(errors)
    card = hand.card()
    for (name, error), own, pooled in zip(
        errors.items(), table.rows, pooled_spell_errors([card]).rows, strict=True
    ):
        (short,) = card.short.folds
        few = [
            abs(np.log1p(short.observed) - np.log1p(short.expected[key])).mean()
            for key in (name, "counting")
        ]
        assert_shows(own[1:], [error, error / errors["counting"]])
        assert_shows(
            pooled[1:], [error, error / errors["counting"], few[0], few[0] / few[1]]
        )
    counting = errors["counting"]
    assert_shows(spell_records([card]).rows[0][1:], list(errors.values()))
    expected, observed = (
        sum(fold.expected["free_tail"] for fold in folds),
        sum(fold.observed for fold in folds),
    )
    assert_shows(
        spell_ratios([card, card]).rows[1][1:3],
        np.c_[expected[1, :2] / observed[1, :2], 2 * observed[1, :2]].ravel(),
    )
    agreeing, tested = verdict(
        result.record, result.agreement, result.spell_score, None
    )
    assert_shows(tested, [errors[result.spell_score.recommended] / counting], 2)
    assert_shows(
        agreeing, [sum(column(result.table("agreement").data, "agrees")), 20], 0
    )


@pytest.mark.parametrize(("rival", "chosen"), [(0.8, "free_tail"), (0.7, "gaussian")])
def test_another_family_is_recommended_only_if_it_is_clearly_better(rival, chosen):
    errors = {"counting": 0.1, "gaussian": rival, "free_tail": 1}
    fold = Fold(
        np.zeros((1, 1)),
        {name: np.full((1, 1), np.expm1(error)) for name, error in errors.items()},
    )
    assert SpellScore("", [fold]).recommended == chosen
    assert replace(SpellScore("", [fold]), folds=[]).recommended == "free_tail"


@pytest.mark.slow
@printed
def test_the_record_is_compared_with_seasons_that_have_its_gaps_by_level_hour_and_month():
    result, seasons = hand.analysis(), hand.speeds()
    assert (
        result.to_dict()["recommended"]
        == result.validation.recommended
        == result.agreement.family
        == "free_tail"
    )
    thresholds, simulated = (
        hand.knots().quantile(hand.LEVELS).round(1).to_numpy() * KNOT,
        simulated_like(result, seasons, 80),
    )
    observed, expected = counts(seasons, thresholds), counts(simulated, thresholds) / 80
    table, axis = result.table("agreement"), result.plot("agreement").axes[0]
    assert column(table.data, "observed") == observed.ravel().tolist()
    assert column(table.data, "expected") == approx(
        expected.ravel().tolist(), rel=0.08, abs=0.8
    )
    assert column(table.data, "duration")[:5] == [HOURS * steps for steps in DURATIONS]
    assert_shows(
        table.rows[0][:3],
        [
            thresholds[0] / KNOT,
            *np.c_[observed[0, :2], column(table.data, "expected")[:2]].ravel(),
        ],
    )
    assert axis.lines[0].get_ydata() == approx(column(table.data, "expected")[:5])
    assert axis.lines[1].get_ydata().tolist() == observed[0].tolist()

    data, figure = pd.DataFrame(result.table("timing").data), result.plot("timing")
    times = hand.stamps()
    for axis, (by, labels) in zip(
        figure.axes, {"month": times.month, "hour": times.hour}.items(), strict=True
    ):
        seen = HOURS * pd.Series(seasons.ravel() > thresholds[1]).groupby(labels).sum()
        model = (
            HOURS
            * pd.Series((simulated > thresholds[1]).reshape(80, -1).mean(axis=0))
            .groupby(labels)
            .sum()
        )
        rows = data[data.by == by]
        assert rows.key.tolist() == seen.index.tolist()
        assert (
            rows.observed.tolist()
            == [bar.get_height() for bar in axis.patches]
            == seen.tolist()
        )
        assert (
            rows.expected.tolist()
            == line(axis, "Model").get_ydata().tolist()
            == approx(model.tolist(), rel=0.12, abs=2)
        )


@printed
def test_on_unseen_seasons_the_model_expects_about_as_many_spells_as_come():
    folds = hand.analysis().spell_score.folds
    ratios = sum(one.expected["free_tail"][:2, :2] for one in folds) / sum(
        one.observed[:2, :2] for one in folds
    )
    assert ratios == approx(np.ones((2, 2)), abs=0.25)
