"""The one plot style."""

import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec

import numpy as np
from numpy.typing import ArrayLike

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets._support.replicates import Band
from tlets.estimate.anomalies import Record
from tlets.figures.rc import STYLE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from tlets.figures.picture import Picture as Picture
else:
    Picture = Any  # so that annotations do not load matplotlib

P = ParamSpec("P")
# An array of the caller's Axes, which `drawing_on` sets.
CALLERS_AXES: ContextVar[np.ndarray | None] = ContextVar("axes", default=None)

# Okabe and Ito's colours, which stay distinct under every common colour blindness.
BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
MARKERS = "os^vDP"
GREY = "#6E6E6E"
WIDTH = 7.0  # inches: a journal page's text width


def styled(draw: Callable[P, Picture]) -> Callable[P, Picture]:
    """Make a figure function draw in this style, and leave the caller's alone."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> Picture:
        import matplotlib

        axes = CALLERS_AXES.get()
        if axes is None:
            with matplotlib.rc_context(STYLE):
                return draw(*args, **kwargs)
        # A title goes where the caller's go, so that a later set_title replaces it.
        kept = {
            name: matplotlib.rcParams[name]
            for name in ("axes.titlelocation", "font.family")
        }
        with matplotlib.rc_context(STYLE | kept), warnings.catch_warnings():
            # The spare figure has no panels, so its legend is empty.
            warnings.filterwarnings("ignore", "No artists with labels")
            _move_labels(draw(*args, **kwargs), axes)
        return axes[0].figure.figure

    return wrapper


@contextmanager
def drawing_on(ax: object) -> Iterator[None]:
    """Make `panels` use `ax`: a matplotlib Axes for each panel, or else None."""
    axes = None
    if ax is not None:
        axes = np.ravel(np.array(ax, dtype=object))
    token = CALLERS_AXES.set(axes)
    try:
        yield
    finally:
        CALLERS_AXES.reset(token)


def _move_labels(spare: Picture, axes: np.ndarray) -> None:
    """Put a whole figure's legend and labels on the caller's axes."""
    if spare.legends:
        lines = {
            line.get_label(): line
            for axis in axes
            for line in axis.get_legend_handles_labels()[0]
        }
        axes[-1].legend(
            handles=list(lines.values()),
            title=spare.legends[0].get_title().get_text(),
            fontsize=8,
        )
    axes[-1].set_xlabel(spare.get_supxlabel() or axes[-1].get_xlabel())
    axes[0].set_ylabel(spare.get_supylabel() or axes[0].get_ylabel())
    if len(axes) == 1 and not any(map(axes[0].get_title, ("left", "center", "right"))):
        axes[0].set_title(spare.get_suptitle())


def blank(height: float) -> Picture:
    from tlets.figures import picture

    return picture.Picture(figsize=(WIDTH, height), layout="constrained")


def panels(
    title: str, rows: int, columns: int, height: float, **sharing: Any
) -> tuple[Picture, Any]:
    """A figure, and its Axes or its array of them, as from `plt.subplots`.

    Within `drawing_on` the axes are the caller's, and the figure is a spare.
    """
    from matplotlib.axes import Axes

    figure = blank(height)
    figure.suptitle(textwrap.fill(literal(title), 74))
    axes = CALLERS_AXES.get()
    if axes is None:
        return figure, figure.subplots(rows, columns, **sharing)
    if len(axes) != rows * columns or not all(isinstance(axis, Axes) for axis in axes):
        raise InputError(
            f"this figure needs {rows * columns} matplotlib Axes in ax, one for each "
            f"panel; make them with plt.subplots({rows}, {columns})"
        )
    grid = axes.reshape(rows, columns)
    if sharing.get("squeeze", True):
        return figure, grid.squeeze()[()]
    return figure, grid


def ribbon(
    axis: "Axes", x: ArrayLike, band: Band, colour: str, label: str, **line: Any
) -> None:
    """The mean of a `Band` as a line, in its shaded range."""
    axis.fill_between(x, band.lower, band.upper, color=colour, alpha=0.2, linewidth=0)
    axis.plot(x, band.mean, color=colour, label=label, **line)


def date_axis(axis: "Axes") -> None:
    from matplotlib import dates

    locator = dates.AutoDateLocator(maxticks=12)
    axis.xaxis.set(
        major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator)
    )


def station(record: Record) -> str:
    if record.origin.condition:
        return f"{record.subject}, where {record.origin.condition}"
    return record.subject


def literal(text: str) -> str:
    """`text` as matplotlib can set it: with no mathematics, in letters that it has."""
    if not text.isascii():
        from anyascii import anyascii
        from matplotlib.font_manager import FontProperties, findfont, get_font

        known = get_font(findfont(FontProperties())).get_charmap()
        text = "".join(
            letter if letter.isascii() or ord(letter) in known else anyascii(letter)
            for letter in text
        )
    return text.replace("$", r"\$")


def sentence(text: str) -> str:
    return literal(text[:1].upper() + text[1:])


def stems(
    axis: "Axes", sigma: FloatArray, colour: str, label: str | None = None
) -> None:
    lags = np.arange(len(sigma))
    axis.vlines(lags, 0, sigma, color=colour, linewidth=1.3)
    axis.plot(
        lags, sigma, "o", color=colour, markersize=2.8, label=label, clip_on=False
    )
    axis.set_ylim(0, 1.04)
    axis.locator_params(axis="x", integer=True, steps=[1, 2, 5, 10])


def level_axis(axis: "Axes", levels: Sequence[float] | FloatArray) -> None:
    """Show quantile levels on a logit x axis, which spreads out the high ones."""
    axis.set_xscale("logit")
    axis.set_xticks(levels, [f"{level:g}" for level in levels])
    axis.set_xticks([], minor=True)
    axis.set_xlabel("Quantile level")


def legend_below(figure: Picture, axis: "Axes") -> None:
    """Put the legend of one panel under the whole figure, in one row."""
    handles, labels = axis.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels))
