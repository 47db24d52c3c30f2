"""What the check of a fit tells its user."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from by_hand import assert_shows, line, numbers, shaded
from helpers import scores
from matplotlib.figure import Figure
from pytest import approx
from studies import study_of

import tlets
from tlets.figures.check import model_checks
from tlets.model_check import checks_table


@cache
def fading():
    """The paper's model of a Gaussian series."""
    return tlets.fit_model("transformed_linear", scores(40_000, 0.5, seed=1))


@cache
def suited():
    return tlets.fit_model("gaussian", scores(3000, 0.5, seed=1))


def test_a_rejection_ends_the_summary_with_the_levels_and_a_family_to_try():
    check = fading().check()
    *_, about_tpdf, verdict = fading().summary().notes
    levels = check.trusted_levels
    assert verdict == check.verdict == check.summary().notes[-1]
    assert_shows(verdict, [check.p_value, levels[0], levels[-1]])
    assert "faster" in verdict
    assert "free_tail" in verdict
    assert numbers(about_tpdf) == ["0.975"]


def test_the_family_to_try_is_never_the_rejected_one():
    assert "gaussian" in replace(fading().check(), family="free_tail").verdict


def test_a_gaussian_model_of_lasting_extremes_is_sent_to_the_papers():
    series = tlets.ARMA(0.7).simulate(20_000, seed=1)
    check = tlets.fit_model("gaussian", series).check()
    assert (check.rejected, check.falls_faster) == (True, False)
    assert "slowly" in check.verdict
    assert "transformed_linear" in check.verdict
    assert_shows(numbers(check.verdict)[-1], [-check.height_error])
    assert "too low" in check.verdict


def test_a_pass_says_how_large_an_error_could_have_been_missed():
    check = suited().check()
    falls = [check.fall, check.model_fall]
    expected = [check.p_value, 3000, check.margin, 0.9, 0.99, *falls]
    assert_shows(suited().summary().notes[-1], expected)
    assert "TPDF" not in suited().summary().note


def test_a_record_that_cannot_be_checked_still_has_a_summary():
    x = scores(3000, 0.5, seed=1)
    after_highest = np.flatnonzero(x[:-1] > np.quantile(x, 0.98)) + 1
    x[after_highest] = np.nan
    fitted = tlets.fit_model("gaussian", x)
    with pytest.raises(tlets.InputError, match="0.99 quantile") as refusal:
        fitted.check()
    assert str(refusal.value) in fitted.summary().notes[-1]


def test_the_printed_table_and_the_figure_hold_the_checks_numbers():
    check = suited().check()
    figure = Figure()
    assert check.plot(figure.subplots(1, 3)) is figure
    cells = np.reshape(check.summary().rows, (3, len(check.levels), -1))
    for row, axis in enumerate(figure.axes):
        chi = check.simulated[:, row]
        lower, upper = np.percentile(chi, [2.5, 97.5], axis=0)
        drawn = line(axis, "Record").get_xydata()
        assert drawn == approx(np.c_[check.levels, check.observed[row]])
        assert shaded(axis.collections[0]) == approx(np.array([lower, upper]))
        expected = np.c_[check.observed[row], chi.mean(axis=0), lower, upper]
        assert_shows(cells[row, :, 2:5].ravel(), expected.ravel(), 3)


def test_the_models_of_a_study_each_have_their_own_column_and_row():
    study = study_of(scores(3000, 0.5, seed=1))
    checks = {name: study.check(name) for name in ("gaussian", "linear_positive")}
    axes = np.reshape(model_checks(study.record, checks).axes, (3, 2))
    rows = checks_table(study.record, checks).rows
    for column, check in enumerate(checks.values()):
        assert_shows(axes[0, column].get_title("left"), [check.p_value])
        falls = [check.fall, check.model_fall, check.margin, check.p_value]
        assert_shows(rows[column][1:5], falls)
        for row in range(3):
            model = axes[row, column].lines[0].get_ydata()
            assert model == approx(check.simulated[:, row].mean(axis=0))
