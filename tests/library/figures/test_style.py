"""Figures on the caller's axes, which leave the caller's settings alone."""

import os
import subprocess
import sys

import pytest
from helpers import wind
from matplotlib.figure import Figure
from studies import plot, study_of

import tlets
from tlets.figures.style import drawing_on

pytestmark = pytest.mark.xdist_group("feel")


@pytest.fixture(scope="module")
def result():
    return study_of(wind(3000))


@pytest.mark.parametrize(
    ("name", "count"), [("mean_residual_life", 1), ("figure2", 4), ("chi", 2)]
)
def test_a_figure_keeps_to_the_callers_axes(result, name, count):
    figure = Figure(layout="constrained")
    other, *lent = figure.subplots(1, count + 1)
    layout = figure.get_layout_engine().get()
    with drawing_on(lent):
        assert plot(result, name) is figure
    assert (figure.texts, figure.legends, figure.get_layout_engine().get()) == (
        [],
        [],
        layout,
    )
    assert not other.has_data()
    for part in ("get_legend", "get_xlabel", "get_ylabel", "has_data"):
        assert any(getattr(axis, part)() for axis in figure.axes), part
    assert plot(result, name) is not figure


@pytest.mark.parametrize(
    ("ax", "words"), [("left", "matplotlib Axes"), (Figure().subplots(3), "needs 4")]
)
def test_the_wrong_axes_are_refused(result, ax, words):
    with pytest.raises(tlets.InputError, match=words), drawing_on(ax):
        plot(result, "figure2")


@pytest.mark.slow
def test_importing_and_drawing_leave_the_process_and_matplotlibs_folder_alone(tmp_path):
    program = """
import ctypes, gc, os, matplotlib.font_manager, scipy.linalg, scipy.special
def state():
    settings = dict(os.environ), gc.get_threshold(), dict(matplotlib.rcParams)
    return settings, sorted(os.listdir())
matplotlib.use("agg")
before, ctypes.CDLL = state(), None
import numpy, tlets
for name in tlets.__all__:
    getattr(tlets, name)
noise = numpy.random.default_rng(0).normal(size=3000)
tlets.fit_model("transformed_linear", noise).check().plot()
assert state() == before
"""
    environment = os.environ | {"MPLCONFIGDIR": str(tmp_path)}
    subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment, check=True
    )
