"""The parameters' intervals, and their table."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import AUTUMN
from pytest import approx

import tlets
from tlets import interval_table
from tlets._support.errors import InputError
from tlets._support.replicates import serial_map
from tlets.estimate.anomalies import dated_record, undated_record
from tlets.estimate.blocks import blocks_to_resample
from tlets.estimate.catalogue import FAMILIES
from tlets.estimate.families import PAPER_MODEL, Estimate, Sample
from tlets.estimate.intervals import (
    Interval,
    Uncertainty,
    gpd_intervals,
    measure_uncertainty,
)
from tlets.estimate.origin import Origin
from tlets.estimate.resampling import Resampling, bootstrap
from tlets.estimate.simulated_errors import simulate_estimates

SETTINGS = tlets.Settings(resamples=20)
FIVE = (
    "gpd.threshold",
    "gpd.scale",
    "gpd.shape",
    "transformed_linear.phi",
    "transformed_linear.theta",
)
INDEPENDENT = Estimate("gaussian", {"phi": 0.0, "theta": 0.0}, "given")


@cache
def autumns(count):
    stamps = np.arange("2001", str(2001 + count), dtype="datetime64[h]")
    values = np.log(tlets.ARMA(0.93, -0.51).simulate(len(stamps), seed=1))
    return dated_record(stamps.astype("datetime64[s]"), values, 1, Origin(), AUTUMN)


def sample_of(record, settings=SETTINGS):
    return Sample(record.steps(settings.reach), settings)


def uncertainty(record, mapper=serial_map, **changes):
    own = sample_of(record, replace(SETTINGS, **changes))
    return measure_uncertainty(
        record,
        own.marginal.gpd,
        FAMILIES[PAPER_MODEL].estimate(own),
        own.settings,
        mapper,
    )


def test_whole_seasons_are_resampled_or_blocks_if_they_are_few():
    assert np.diff(blocks_to_resample(autumns(12)).edges).tolist() == [2208] * 12
    assert blocks_to_resample(autumns(4)).name.startswith("blocks of")


def test_each_resample_has_its_own_marginal():
    scales, _ = bootstrap(
        autumns(12), SETTINGS, lambda sample: sample.marginal.gpd.scale, 30
    )
    assert len(set(scales)) == 30


@pytest.mark.slow
def test_simulation_finds_the_bias_and_error_of_a_mean_square_with_gaps():
    values = np.random.default_rng(0).normal(size=4000)
    values[1::2] = np.nan
    record = undated_record(values, Origin())
    own = sample_of(record, replace(SETTINGS, threshold_quantile=0.9))
    n = 2000
    largest = []

    def measure(sample):
        largest.append(np.nanmax(sample.steps))
        assert np.isnan(sample.steps[1:3999:2]).all()
        count = np.count_nonzero(~np.isnan(sample.steps))
        return np.array(
            [np.nanmean(sample.steps), np.nanmean(sample.steps**2) + 100 / count]
        )

    found = simulate_estimates(record, own, INDEPENDENT, measure, 400)
    assert len(found.rows) == 400
    assert found.standard_error == approx(np.sqrt([1 / n, 2 / n]), rel=0.12)
    assert found.bias == approx([0, 100 / n - 100 / (50 * n)], abs=1e-9)
    assert 0.1 < np.mean(np.array(largest) > np.nanmax(values)) < 0.9


@pytest.mark.slow
def test_only_what_is_known_to_cover_has_limits():
    assert uncertainty(autumns(4)).confident == FIVE
    assert uncertainty(autumns(4), estimator="paper").confident == FIVE[:3]
    assert uncertainty(autumns(4), order=(2, 0)).confident == FIVE[:3]
    assert (
        uncertainty(autumns(2)).confident
        == uncertainty(autumns(4), resamples=19).confident
        == ()
    )


@pytest.mark.slow
def test_the_order_of_the_work_changes_nothing():
    def backward(work, items, what):
        return [work(item) for item in reversed(items)][::-1]

    one = uncertainty(autumns(4), serial_map, resamples=80).intervals
    two = uncertainty(autumns(4), backward, resamples=80).intervals
    assert tuple(one) == FIVE
    np.testing.assert_equal(
        {k: vars(x) for k, x in one.items()}, {k: vars(x) for k, x in two.items()}
    )


def test_resamples_that_cannot_be_fitted_do_not_count():
    calls = iter(range(100))

    def measure(sample):
        if next(calls) % 2:
            raise InputError("no fit")
        return 1

    found, resampling = bootstrap(autumns(4), SETTINGS, measure, 20)
    assert (len(found), resampling.used, resampling.failed) == (10, 10, 10)


def test_the_gpds_limits_hold_its_estimates_and_stay_in_range():
    found = gpd_intervals(
        tlets.GPD(5, 300, 0.1, -0.9, 0, 0),
        np.array([-9, 0, 0]),
        np.array([1, 5, 0.2]),
        9,
    )
    assert found["gpd.threshold"].at()[1:] == approx((5, 14 + 2.306), abs=1e-3)
    assert found["gpd.scale"].at()[1] == approx(0.1 * np.exp(-5 * 2.306), rel=1e-3)
    assert found["gpd.shape"].at()[1] == -1


def test_the_table_marks_a_bound_and_gives_the_papers_fit_no_limits():
    gpd = tlets.GPD(5, 300, 2, -0.1, 0, 0)
    model = Estimate(PAPER_MODEL, {"phi": 0.9, "theta": 0.9999}, "given", ("theta",))
    limits = {FIVE[3]: Interval.spanning(0.9, np.array([0.8, 0.95]))}
    known = Uncertainty(Resampling("", 20, 0), limits, tuple(limits), 20)
    table = interval_table.intervals(autumns(2), gpd, model, known, "calibrated")
    assert table.rows[3][1:] == ["0.900", "0.800", "0.950"]
    assert table.rows[4][2:] == ["n/a", "n/a"]
    assert "bound" in table.rows[4][1]
    assert table.as_csv().splitlines()[4] == f"{FIVE[3]},0.9,0.8,0.95,95% interval"
    papers = interval_table.intervals(autumns(2), gpd, model, known, "paper")
    assert papers.rows[3][1:] == ["0.900", "n/a", "n/a"]
