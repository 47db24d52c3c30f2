"""That the intervals cover, that they are named for what they are, and that none is given without grounds."""

import shutil
from dataclasses import replace

import by_hand as hand
import numpy as np
import pytest
from helpers import ROOT
from pytest import approx

import tlets
from tlets_stations.coverage import answers
from tlets_stations.coverage.estimates import (
    CYCLE,
    FREE,
    PAPER,
    Coverage,
    Covered,
    covered,
    parameter_intervals,
    record_of,
    true_parameters,
    true_seasons,
)
from tlets_stations.interval import Interval
from tlets_stations.outputs.tables.ours import coverage

SETTINGS = tlets.Settings(resamples=20)
FIVE = (
    "gpd.threshold",
    "gpd.scale",
    "gpd.shape",
    "transformed_linear.phi",
    "transformed_linear.theta",
)


@pytest.mark.slow
def test_the_five_intervals_cover_on_short_records_and_are_not_far_too_wide():
    records = map(
        record_of, true_seasons(PAPER, 1000, 1, "short")[:48].reshape(12, 4, -1)
    )
    found = [
        parameter_intervals(record, replace(SETTINGS, seed=i))
        for i, record in enumerate(records)
    ]
    rows = covered(true_parameters(PAPER, SETTINGS), found)
    assert tuple(row.quantity for row in rows) == FIVE
    for row in rows:
        assert row.of_true >= 0.8, row
        assert 0.5 < row.width / (3.92 * row.sd) < 4, row


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 3])
def test_stored_limits_that_do_not_hold_the_truth_are_not_shown(tmp_path, version):
    shutil.unpack_archive(ROOT / f"tests/stored/format_{version}.tar.xz", tmp_path)
    assert tlets.load(tmp_path / "analysis").conf_int().lower.iloc[3:].isna().all()


def test_the_table_of_coverage_prints_each_share_and_width():
    table = coverage(
        [
            Coverage(
                "free_tail",
                15,
                100,
                80,
                [Covered("gpd.shape", -0.1, 0.93, -0.1, 0.05, 0.2164)],
            )
        ]
    )
    assert table.rows == [["gpd.shape", "93%; 0.216"]]


@pytest.mark.slow
def test_an_answers_coverage_is_the_share_of_its_intervals_that_hold_the_true_value(
    monkeypatch,
):
    seasons, find, made = (
        true_seasons(FREE, 600, 5, "another") + CYCLE,
        answers._intervals,
        [],
    )
    spells = [runs[runs >= 6] for runs in (hand.runs(season, 8) for season in seasons)]
    rate = np.mean(list(map(len, spells)))

    def intervals(record, settings):
        """Of the four rates, one is too low, two hold the truth, and one is too high."""
        lower, upper = rate * np.array(
            [(0.2, 0.8), (0.8, 1.2), (0.5, 1.5), (1.2, 2)][len(made)]
        )
        made.append(made[0] if made else find(record, settings))
        return made[0] | {
            "answer.model": Interval(*np.array([[lower], [lower], [upper]]))
        }

    monkeypatch.setattr(answers, "_intervals", intervals)
    rows = {
        row.quantity: row
        for row in answers.measure_coverage("free_tail_short", 4, SETTINGS).rows
    }
    assert (rows["answer.model"].of_true, rows["answer.model"].width) == approx(
        (0.5, 0.7 * rate)
    )
    assert rows["answer.model"].true == approx(rate, rel=0.06)
    assert rows["answer.hours"].true == approx(
        np.mean(list(map(np.sum, spells))), rel=0.06
    )
    assert rows["answer.chance"].true == approx(
        np.mean([len(one) > 0 for one in spells]), abs=0.04
    )
    assert rows["return_level.1"].true == approx(
        np.quantile(seasons.max(axis=1), 0.9), rel=0.03
    )
