"""Maxima, L-moments, waits and ratios, against brute force and SciPy."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from tlets_stations.estimate.gev import l_moments, shape_of, standard_level, variate_of
from tlets_stations.estimate.maxima import sustained_maxima
from tlets_stations.estimate.periods import SeasonCounts, rate_ratio
from tlets_stations.estimate.waits import waits_by_month
from tlets_stations.model.spells import spells_above
from tlets_stations.record.layout import Layout


def one_season(positions, joined=False):
    return Layout(positions, 0 * positions, 0 * positions, joined)


@pytest.mark.parametrize("missing", [0, 0.1, 0.4])
def test_a_sustained_maximum_bridges_neither_a_gap_nor_two_seasons(missing):
    rng, steps = np.random.default_rng(1), (1, 2, 3, 7, 12, 24)
    copies = rng.normal(size=(2, 6, 60)).round(1)
    is_there = rng.random((6, 60)) >= missing
    season, step = np.nonzero(is_there)
    layout = Layout(61 * season + step - step[0], season, step)
    found = sustained_maxima(copies[:, season, step], layout, steps)
    for i, values in enumerate(copies):
        frame = pd.DataFrame(np.where(is_there, values, np.nan).T)
        expected = np.array([frame.rolling(width).min().max() for width in steps])
        assert (found[:, i] == np.nan_to_num(expected, nan=-np.inf)).all()


def test_in_whole_years_a_stretch_runs_on_and_counts_where_it_starts():
    years = np.array([[0, 0, 0, 5, 6], [7, 4, 0, 1, 1.0]])
    layout = one_season(np.arange(5), joined=True)
    assert sustained_maxima(years, layout, [3]).ravel().tolist() == [5, 0]
    assert spells_above(years, layout, 3).lengths.tolist() == [4]


@pytest.mark.parametrize("lull", [1, 2, 3])
def test_with_lulls_the_maximum_is_the_highest_level_that_still_has_a_spell(lull):
    rng = np.random.default_rng(lull)
    for _ in range(30):
        layout = one_season(np.flatnonzero(np.append(True, rng.random(39) > 0.1)))
        x = rng.normal(size=len(layout))
        reached = [v for v in x if spells_above(x, layout, v - 1e-9, lull).lasting(6)]
        found = sustained_maxima(x[None], layout, [6], lull).item()
        assert found == max(reached, default=-np.inf)


@pytest.mark.parametrize("shape", [-0.3, 0, 0.3])
def test_the_l_moments_are_scipys_and_give_the_gevs_quantiles(shape):
    law, periods = stats.genextreme(-shape, 20, 3), np.array([5, 10, 20])
    sample = law.ppf((np.arange(50_000) + 0.5) / 50_000)
    mean, spread, skewness = l_moments(sample)
    assert [mean, spread, skewness] == approx(stats.lmoment(sample, [1, 2, 3]))
    levels = mean + spread * standard_level(shape_of(skewness), variate_of(periods))
    assert levels == approx(law.isf(1 / periods), rel=0.003)


def test_censored_waits_are_scipys_kaplan_meier_and_an_unknown_mean_is_not_given():
    rng = np.random.default_rng(1)
    layout = one_season(np.flatnonzero(rng.random(3000) > 0.03))
    x = rng.random(len(layout))
    times, censored = [], []
    for stretch in np.split(x, np.flatnonzero(np.diff(layout.positions) > 1) + 1):
        for start in range(len(stretch)):
            ahead = np.flatnonzero(stretch[start:] > 0.9)
            times.append(ahead[0] if len(ahead) else len(stretch) - start - 1)
            censored.append(len(ahead) == 0)
    curve = stats.ecdf(stats.CensoredData.right_censored(times, censored))
    survival = curve.sf.evaluate(np.arange(max(times) + 1))
    common, rare = (
        waits_by_month(spells_above(x, layout, level), 1, layout)
        for level in (0.9, 0.999)
    )
    assert common["wait_mean"][0] == approx(survival.sum() / (1 - survival[-1]))
    assert common["wait_median"][0] == np.argmax(survival <= 0.5)
    assert np.isnan(rare["wait_mean"][0])


def ratio_of(*periods):
    return rate_ratio(
        *(SeasonCounts(np.arange(len(x)), x, np.ones(len(x))) for x in periods)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mean", "ratio", "n"), [(0.3, 1, 20), (5, 1, 4), (2, 3, 15), (30, 0.5, 10)]
)
def test_the_interval_covers_the_ratio_of_overdispersed_counts(mean, ratio, n):
    rng = np.random.default_rng(0)
    means = np.array([[mean], [mean * ratio]]) * rng.gamma(4, 1 / 4, (300, 2, n))
    found = [ratio_of(*counts) for counts in rng.poisson(means)]
    assert 0.915 < np.mean([one.lower <= ratio <= one.upper for one in found]) < 0.99


@pytest.mark.slow
def test_a_change_is_found_as_often_as_by_scipys_permutation_test():
    def rise(early, late, axis):
        return late.sum(axis) - early.sum(axis)

    rng, ours, theirs = np.random.default_rng(1), 0, 0
    for counts in rng.poisson(np.array([[1], [2]]) * rng.gamma(1, 1, (200, 2, 15))):
        ours += ratio_of(*counts).lower > 1
        test = stats.permutation_test(counts, rise, n_resamples=999, random_state=0)
        theirs += test.pvalue <= 0.05 and test.statistic > 0
    assert ours >= theirs > 20


@pytest.mark.parametrize(("early", "late"), [(0, 1), (0, 3), (1, 2), (2, 0)])
def test_a_few_spells_rule_out_neither_a_rise_nor_a_fall(early, late):
    def period(count):
        years = np.arange(30)
        return SeasonCounts(years, 1 * (years < count), 1 - years / 1e5)

    ratio = rate_ratio(period(early), period(late))
    assert ratio.lower < 0.7 < 1.5 < ratio.upper
