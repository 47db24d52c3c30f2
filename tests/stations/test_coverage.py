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
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.origin import Origin
from tlets_stations.blocks import blocks_to_resample
from tlets_stations.coverage import answers
from tlets_stations.coverage.estimates import (
    CYCLE,
    FREE,
    PAPER,
    Coverage,
    Covered,
    measure_coverage,
    record_of,
    true_seasons,
)
from tlets_stations.families import FAMILIES, adopt
from tlets_stations.interval import Interval
from tlets_stations.outputs.tables.ours import coverage
from tlets_stations.uncertainty.intervals import (
    COEFFICIENT,
    GPD_SCALES,
    corrected_interval,
    measure_uncertainty,
    rough_range,
    share_of_resamples,
)
from tlets_stations.uncertainty.resampling import bootstrap
from tlets_stations.uncertainty.simulation import simulate_estimates

SETTINGS = tlets.Settings(resamples=20)
FIVE = ("gpd.threshold", "gpd.scale", "gpd.shape", "transformed_linear.phi", "transformed_linear.theta")
INDEPENDENT = Estimate("gaussian", {"phi": 0.0, "theta": 0.0}, "given")


@cache
def autumns(count):
    return record_of(true_seasons(PAPER, count, 1, "test"))


def sample_of(record, settings=SETTINGS):
    return Sample(record.steps(settings.reach), settings)


def uncertainty(record, family=FAMILIES[PAPER_MODEL], threads=1, **changes):
    own = sample_of(record, replace(SETTINGS, **changes))
    fits = {
        PAPER_MODEL: FAMILIES[PAPER_MODEL].estimate(own),
        family.name: adopt(family, family.estimate(own)),
    }
    return measure_uncertainty(record, own.marginal.gpd, fits, own.settings, threads)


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
    assert found.used == 400
    assert found.standard_error == approx(np.sqrt([1 / n, 2 / n]), rel=0.12)
    assert found.bias == approx([0, 100 / n - 100 / (50 * n)], abs=1e-9)
    assert 0.1 < np.mean(np.array(largest) > np.nanmax(values)) < 0.9


@pytest.mark.slow
def test_the_five_intervals_cover_on_short_records_and_are_not_far_too_wide():
    rows = {row.quantity: row for row in measure_coverage("paper_short", 20, SETTINGS).rows}
    for name in FIVE:
        assert rows[name].endless == approx(rows[name].true, abs=0.06)
        assert rows[name].of_true >= 0.8, name
        assert 0.5 < rows[name].width / (3.92 * rows[name].sd) < 1.8, name
    assert [name for name, row in rows.items() if row.kind == "95% interval"] == list(FIVE)


@pytest.mark.slow
def test_only_what_is_known_to_cover_is_called_95_percent():
    assert uncertainty(autumns(4)).confident == FIVE
    assert uncertainty(autumns(4), order=(1, 0)).confident == FIVE[:3]
    short = uncertainty(autumns(2))
    assert {short.kind(key) for key in FIVE} == {"rough range"}


@pytest.mark.slow
def test_a_higher_order_has_rough_ranges_for_its_coefficients():
    found = uncertainty(autumns(4), order=(2, 0))
    assert (found.confident, found.kind("transformed_linear.phi2")) == (FIVE[:3], "rough range")


@pytest.mark.slow
def test_threads_change_nothing():
    one, two = (uncertainty(autumns(4), threads=n, resamples=80).intervals for n in (1, 2))
    np.testing.assert_equal({k: vars(x) for k, x in one.items()}, {k: vars(x) for k, x in two.items()})


def test_resamples_are_shared_out_and_too_few_give_no_interval():
    assert [share_of_resamples(n) for n in (19, 20, 200)] == [(0, 0), (20, 20), (50, 150)]
    found = uncertainty(autumns(4), resamples=19)
    assert all(np.isnan([x.lower, x.upper]).all() for x in found.intervals.values())
    assert found.kind("gpd.shape") == "none"
    assert "needs 20" in found.resampling.note


def test_resamples_that_cannot_be_fitted_do_not_count():
    calls = iter(range(100))

    def fit(sample):
        if next(calls) % 2:
            raise InputError("no fit")
        return {"mean": np.nanmean(sample.steps)}

    found = uncertainty(autumns(4), tlets.Family("fickle", fit, lambda _, n, rng: rng.random(n)))
    assert np.isnan(found.intervals["fickle.mean"].lower).all()
    assert "10 more could not be fitted. That is too few" in found.resampling.note


def test_a_rough_range_holds_its_estimate_and_counts_only_usable_draws():
    draws = np.tile(np.arange(1.0, 80), (3, 1)).T
    draws[19:, 2] = np.nan
    found = rough_range([40, 100, 10], list(draws))
    assert found.lower == approx([2, 2, np.nan], nan_ok=True)
    assert found.upper == approx([78, 100, np.nan], nan_ok=True)


def test_a_corrected_interval_holds_its_estimate_and_stays_in_range():
    shape = GPD_SCALES["gpd.shape"]
    assert corrected_interval(0.1, -0.05, 0.1, shape).at() == approx((0.1, -0.046, 0.346), abs=1e-4)
    assert corrected_interval(0.1, -0.5, 0.1, shape).at()[1] == 0.1
    assert corrected_interval(-0.9, 0, 0.2, shape).at()[1] == -1
    assert corrected_interval(0.1, 0, 5, GPD_SCALES["gpd.scale"]).at()[1] > 0
    assert corrected_interval(0.99, 0, 20, COEFFICIENT).at() == (0.99, -0.9999, 0.9999)


@pytest.mark.slow
def test_the_percentile_intervals_of_format_1_are_kept_as_rough_ranges(tmp_path):
    shutil.unpack_archive(ROOT / "tests/stored/format_1.tar.xz", tmp_path)
    table = tlets.load(tmp_path / "analysis").table("intervals")
    assert table.data[0]["kind"] == "rough range"
    assert "%" not in table.as_text() + table.as_csv()


def test_the_table_of_coverage_prints_each_share_and_width():
    rows = [
        Covered("transformed_linear.phi", np.nan, 0.9, np.nan, 0.88, 0.9, 0.01, 0.04, "95% interval"),
        Covered("gpd.shape", -0.1, -0.11, 0.93, 0.91, -0.1, 0.05, 0.2164, "95% interval"),
        Covered("run_mean.0.99", 2.4, 2.4, 0.7, 0.7, 2.4, 0.3, 1.5, "rough range"),
    ]
    table = coverage([Coverage("free_tail", 15, 100, 80, rows)])
    assert table.rows == [
        ["transformed_linear.phi", "95% interval", "(88); 0.040"],
        ["gpd.shape", "95% interval", "93 (91); 0.216"],
        ["run_mean.0.99", "rough range", "70; 1.500"],
    ]
    assert "100 simulated records, with 80 resamples" in table.note


@pytest.mark.slow
def test_an_answers_coverage_is_the_share_of_its_intervals_that_hold_the_true_value(monkeypatch):
    """test_one_answer.py holds the coverage itself, on 1,600 real cases."""
    seasons, find, made = true_seasons(FREE, 600, 5, "another") + CYCLE, answers._intervals, []
    spells = [runs[runs >= 6] for runs in (hand.runs(season, 8) for season in seasons)]
    rate = np.mean(list(map(len, spells)))

    def intervals(record, settings):
        """Of the four rates, one is too low, two hold the truth, and one is too high."""
        lower, upper = rate * np.array([(0.2, 0.8), (0.8, 1.2), (0.5, 1.5), (1.2, 2)][len(made)])
        made.append(made[0] if made else find(record, settings))
        return made[0] | {"answer.model": Interval(*np.array([[lower], [lower], [upper]]))}

    monkeypatch.setattr(answers, "_intervals", intervals)
    rows = {row.quantity: row for row in answers.answer_coverage("free_tail_short", 4, SETTINGS)}
    assert (rows["answer.model"].of_true, rows["answer.model"].width) == approx((0.5, 0.7 * rate))
    assert rows["answer.model"].true == approx(rate, rel=0.06)
    assert rows["answer.hours"].true == approx(np.mean(list(map(np.sum, spells))), rel=0.06)
    assert rows["answer.chance"].true == approx(np.mean([len(one) > 0 for one in spells]), abs=0.04)
    assert rows["return_level.1"].true == approx(np.quantile(seasons.max(axis=1), 0.9), rel=0.03)
