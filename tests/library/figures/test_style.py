"""Short reprs, standard errors in summaries, and figures on the caller's axes."""

import os
import subprocess
import sys

import numpy as np
import pytest
from helpers import AUTUMN, wind
from matplotlib.figure import Figure
from pytest import approx

import tlets
from tlets.estimate.intervals import Uncertainty
from tlets.estimate.orders import OrderChoice
from tlets_stations.interval import Interval
from tlets_stations.skill.scorecard import Scorecard
from tlets_stations.skill.spells import Fold, SpellScore
from tlets_stations.skill.validation import Validation
from tlets_stations.study.overview import overview

pytestmark = pytest.mark.xdist_group("feel")
SIGMA = tlets.ARMA(ar=[0.9], ma=[-0.4]).tpdf(30)


@pytest.fixture(scope="module")
def result():
    return tlets.analyse(wind(3 * 8760), AUTUMN, replicates=2)


def test_reprs_show_the_estimates_and_not_the_data(result):
    found = [
        result.model("gaussian"),
        result.simulation("gaussian"),
        result.diagnostics,
        result.synthetic,
    ]
    for text in map(repr, [tlets.fit(SIGMA), *found]):
        assert len(text) < 400, text
        assert "array" not in text
    assert "model=ARMA(" in repr(tlets.fit(SIGMA))


def test_an_interval_reads_as_a_number():
    one, many = Interval(*np.array([[1.82], [1.1], [3.4]])), Interval(*np.ones((3, 30)))
    assert (repr(one), float(one)) == ("1.8 [1.1, 3.4]", 1.82)
    assert repr(Interval(*np.array([[0.892], [0.887], [0.9]]))) == "0.892 [0.887, 0.9]"
    assert repr(many).endswith("30 in all)")
    with pytest.raises(TypeError, match="30 estimates"):
        float(many)


def test_a_scorecard_sets_each_family_beside_counting():
    spells = SpellScore(
        "halves",
        [Fold(np.zeros(1), {"counting": np.expm1([2]), "free_tail": np.expm1([1])})],
    )
    rest = (
        Validation("halves", {}),
        OrderChoice([(1, 1)], [0.1]),
        spells,
        SpellScore("three"),
    )
    card = Scorecard("Here", "2001", {}, *rest, {})
    assert [row[1:3] for row in card.summary().rows] == [
        ["2.000", "1.000"],
        ["1.000", "0.500"],
    ]
    assert "name='Here'" in repr(card)


def test_summaries_give_standard_errors_or_say_what_does(result):
    for summarised in (result.gpd, result.model("gaussian")):
        assert summarised.summary().rows[-1][2] == f"{result.gpd.shape_se:.4f}"
    assert "conf_int" in str(tlets.fit(SIGMA))


def test_the_overview_says_where_each_error_comes_from(result):
    known = Uncertainty(
        None,
        {"gpd.shape": Interval(*np.array([[0], [-0.196], [0.196]]))},
        ("gpd.shape",),
    )
    bare, full = (
        overview(result.record, result.gpd, result.fits, u, "paper")
        for u in (None, known)
    )
    assert (bare.data[2]["standard error"], bare.data[2]["kind"]) == (
        result.gpd.shape_se,
        "likelihood",
    )
    assert (full.data[2]["standard error"], full.data[2]["kind"]) == (
        approx(0.1),
        "95% interval",
    )
    assert np.isnan(bare.data[3]["standard error"])
    assert "conf_int" in bare.note


@pytest.mark.parametrize(
    ("name", "count"), [("mean_residual_life", 1), ("figure2", 4), ("chi", 2)]
)
def test_a_figure_keeps_to_the_callers_axes(result, name, count):
    figure = Figure(layout="constrained")
    other, *lent = figure.subplots(1, count + 1)
    layout = figure.get_layout_engine().get()
    assert result.plot(name, ax=lent) is figure
    assert (figure.texts, figure.legends, figure.get_layout_engine().get()) == (
        [],
        [],
        layout,
    )
    assert not other.has_data()
    for part in ("get_legend", "get_xlabel", "get_ylabel", "has_data"):
        assert any(getattr(axis, part)() for axis in figure.axes), part
    assert result.plot(name) is not figure


@pytest.mark.parametrize(
    ("ax", "words"), [("left", "matplotlib Axes"), (Figure().subplots(3), "needs 4")]
)
def test_the_wrong_axes_are_refused(result, ax, words):
    with pytest.raises(tlets.InputError, match=words):
        result.plot("tpdf", ax)


@pytest.mark.slow
def test_importing_and_drawing_leave_the_process_and_matplotlibs_folder_alone(tmp_path):
    program = """
import ctypes, gc, os, matplotlib.font_manager, scipy.linalg, scipy.special
def state():
    return dict(os.environ), gc.get_threshold(), dict(matplotlib.rcParams), sorted(os.listdir())
matplotlib.use("agg")
before, ctypes.CDLL = state(), None
import numpy, tlets
for name in tlets.__all__:
    getattr(tlets, name)
tlets.analyse(numpy.random.default_rng(0).normal(size=3000), replicates=1).plot("figure2")
assert state() == before
"""
    environment = os.environ | {"MPLCONFIGDIR": str(tmp_path)}
    subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment, check=True
    )
