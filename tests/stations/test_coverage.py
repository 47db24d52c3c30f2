"""That the intervals cover, that they are named for what they are, and that none is given without grounds."""

import shutil
from dataclasses import replace
from functools import cache

import by_hand as hand
import numpy as np
import pytest
from helpers import ROOT
from pytest import approx

import tlets
from tlets._support.errors import InputError
from tlets.estimate.anomalies import undated_record
from tlets.estimate.blocks import blocks_to_resample
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.intervals import gpd_intervals, measure_uncertainty
from tlets.estimate.origin import Origin
from tlets.estimate.resampling import bootstrap
from tlets.estimate.simulated_errors import simulate_estimates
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
from tlets_stations.workers import on_cores

SETTINGS = tlets.Settings(resamples=20)
FIVE = ("gpd.threshold", "gpd.scale", "gpd.shape", "transformed_linear.phi", "transformed_linear.theta")
INDEPENDENT = Estimate("gaussian", {"phi": 0.0, "theta": 0.0}, "given")


@cache
def autumns(count):
    return record_of(true_seasons(PAPER, count, 1, "test"))


def sample_of(record, settings=SETTINGS):
    return Sample(record.steps(settings.reach), settings)


def uncertainty(record, threads=1, **changes):
    own = sample_of(record, replace(SETTINGS, **changes))
    return measure_uncertainty(
        record, own.marginal.gpd, FAMILIES[PAPER_MODEL].estimate(own), own.settings, on_cores(threads)
    )


def test_whole_seasons_are_resampled_or_blocks_if_they_are_few():
    assert np.diff(blocks_to_resample(autumns(12)).edges).tolist() == [2208] * 12
    assert blocks_to_resample(autumns(4)).name.startswith("blocks of")


def test_each_resample_has_its_own_marginal():
    scales, _ = bootstrap(autumns(12), SETTINGS, lambda sample: sample.marginal.gpd.scale, 30)
    assert len(set(scales)) == 30


def test_simulation_finds_the_known_bias_and_error_of_a_mean_square_with_the_records_gaps():
    values = np.random.default_rng(0).normal(size=4000)
    values[1::2] = np.nan
    record = undated_record(values, Origin())
    own, n, largest = sample_of(record, replace(SETTINGS, threshold_quantile=0.9)), 2000, []

    def measure(sample):
        largest.append(np.nanmax(sample.steps))
        assert np.isnan(sample.steps[1:3999:2]).all()
        count = np.count_nonzero(~np.isnan(sample.steps))
        return np.array([np.nanmean(sample.steps), np.nanmean(sample.steps**2) + 100 / count])

    found = simulate_estimates(record, own, INDEPENDENT, measure, 400)
    assert len(found.rows) == 400
    assert found.standard_error == approx(np.sqrt([1 / n, 2 / n]), rel=0.12)
    assert found.bias == approx([0, 100 / n - 100 / (50 * n)], abs=1e-9)
    assert 0.1 < np.mean(np.array(largest) > np.nanmax(values)) < 0.9


@pytest.mark.slow
def test_the_five_intervals_cover_on_short_records_and_are_not_far_too_wide():
    records = map(record_of, true_seasons(PAPER, 1000, 1, "short")[:48].reshape(12, 4, -1))
    found = [parameter_intervals(record, replace(SETTINGS, seed=i)) for i, record in enumerate(records)]
    rows = covered(true_parameters(PAPER, SETTINGS), found)
    assert tuple(row.quantity for row in rows) == FIVE
    for row in rows:
        assert row.of_true >= 0.8, row
        assert 0.5 < row.width / (3.92 * row.sd) < 4, row


@pytest.mark.slow
def test_only_what_is_known_to_cover_has_limits():
    assert uncertainty(autumns(4)).confident == FIVE
    assert uncertainty(autumns(4), estimator="paper").confident == FIVE[:3]
    assert uncertainty(autumns(4), order=(2, 0)).confident == FIVE[:3]
    assert uncertainty(autumns(2)).confident == uncertainty(autumns(4), resamples=19).confident == ()


@pytest.mark.slow
def test_threads_change_nothing():
    one, two = (uncertainty(autumns(4), threads=n, resamples=80).intervals for n in (1, 2))
    np.testing.assert_equal({k: vars(x) for k, x in one.items()}, {k: vars(x) for k, x in two.items()})


def test_resamples_that_cannot_be_fitted_do_not_count():
    calls = iter(range(100))

    def measure(sample):
        if next(calls) % 2:
            raise InputError("no fit")
        return 1

    found, resampling = bootstrap(autumns(4), SETTINGS, measure, 20)
    assert (len(found), resampling.used, resampling.failed) == (10, 10, 10)


def test_the_gpds_limits_hold_its_estimates_and_stay_in_range():
    found = gpd_intervals(tlets.GPD(5, 300, 0.1, -0.9, 0, 0), np.array([-9, 0, 0]), np.array([1, 5, 0.2]), 9)
    assert found["gpd.threshold"].at()[1:] == approx((5, 14 + 2.306), abs=1e-3)
    assert found["gpd.scale"].at()[1] > 0
    assert found["gpd.shape"].at()[1] == -1


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 3])
def test_stored_limits_that_do_not_hold_the_truth_are_not_shown(tmp_path, version):
    shutil.unpack_archive(ROOT / f"tests/stored/format_{version}.tar.xz", tmp_path)
    assert tlets.load(tmp_path / "analysis").conf_int().lower.iloc[3:].isna().all()


def test_the_table_of_coverage_prints_each_share_and_width():
    table = coverage(
        [Coverage("free_tail", 15, 100, 80, [Covered("gpd.shape", -0.1, 0.93, -0.1, 0.05, 0.2164)])]
    )
    assert table.rows == [["gpd.shape", "93%; 0.216"]]


@pytest.mark.slow
def test_an_answers_coverage_is_the_share_of_its_intervals_that_hold_the_true_value(monkeypatch):
    seasons, find, made = true_seasons(FREE, 600, 5, "another") + CYCLE, answers._intervals, []
    spells = [runs[runs >= 6] for runs in (hand.runs(season, 8) for season in seasons)]
    rate = np.mean(list(map(len, spells)))

    def intervals(record, settings):
        """Of the four rates, one is too low, two hold the truth, and one is too high."""
        lower, upper = rate * np.array([(0.2, 0.8), (0.8, 1.2), (0.5, 1.5), (1.2, 2)][len(made)])
        made.append(made[0] if made else find(record, settings))
        return made[0] | {"answer.model": Interval(*np.array([[lower], [lower], [upper]]))}

    monkeypatch.setattr(answers, "_intervals", intervals)
    rows = {row.quantity: row for row in answers.measure_coverage("free_tail_short", 4, SETTINGS).rows}
    assert (rows["answer.model"].of_true, rows["answer.model"].width) == approx((0.5, 0.7 * rate))
    assert rows["answer.model"].true == approx(rate, rel=0.06)
    assert rows["answer.hours"].true == approx(np.mean(list(map(np.sum, spells))), rel=0.06)
    assert rows["answer.chance"].true == approx(np.mean([len(one) > 0 for one in spells]), abs=0.04)
    assert rows["return_level.1"].true == approx(np.quantile(seasons.max(axis=1), 0.9), rel=0.03)
