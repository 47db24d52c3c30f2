"""The one plot style."""

import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec

import numpy as np

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.anomalies import Record

if TYPE_CHECKING:
    from tlets.figures.picture import Picture as Picture
else:
    Picture = Any  # so that annotations do not load matplotlib

P = ParamSpec("P")
CALLERS_AXES: ContextVar[Any] = ContextVar(
    "the caller's axes", default=None
)  # set by `drawing_on`

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
MARKERS = "os^vDP"
GREY = "#6E6E6E"
WIDTH = 7.0  # inches: a journal page's text width

STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.titlesize": 10.5,
    "figure.titleweight": "bold",
    "figure.labelsize": 9.5,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "agg.path.chunksize": 10_000,
}


def styled(draw: Callable[P, Picture]) -> Callable[P, Picture]:
    """Make a figure function draw in this style, without changing the caller's matplotlib settings."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> Picture:
        import matplotlib

        if (axes := CALLERS_AXES.get()) is None:
            with matplotlib.rc_context(STYLE):
                return draw(*args, **kwargs)
        # A title goes where the caller's go, so that a later set_title replaces it.
        kept = {
            name: matplotlib.rcParams[name]
            for name in ("axes.titlelocation", "font.family")
        }
        with matplotlib.rc_context(STYLE | kept), warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "No artists with labels"
            )  # the spare figure has no panels
            _move_labels(draw(*args, **kwargs), axes)
        return axes[0].figure.figure

    return wrapper


@contextmanager
def drawing_on(ax: Any) -> Iterator[None]:
    """Make `panels` use `ax`: a matplotlib Axes for each panel, row by row. With None, it makes its own."""
    token = CALLERS_AXES.set(
        None if ax is None else np.ravel(np.array(ax, dtype=object))
    )
    try:
        yield
    finally:
        CALLERS_AXES.reset(token)


def _move_labels(spare: Picture, axes: Any) -> None:
    """Put the legend and the labels of a whole figure on the caller's axes, and leave the caller's figure alone."""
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
    """A figure and its axes. Within `drawing_on` the axes are the caller's, and the figure is a spare."""
    from matplotlib.axes import Axes

    figure = blank(height)
    figure.suptitle(textwrap.fill(literal(title), 74))
    if (axes := CALLERS_AXES.get()) is None:
        return figure, figure.subplots(rows, columns, **sharing)
    if len(axes) != rows * columns or not all(isinstance(axis, Axes) for axis in axes):
        raise InputError(
            f"this figure needs {rows * columns} matplotlib Axes in ax, one for each panel; "
            f"make them with plt.subplots({rows}, {columns})"
        )
    grid = axes.reshape(rows, columns)
    return figure, grid.squeeze()[()] if sharing.get("squeeze", True) else grid


def ribbon(axis: Any, x: Any, band: Any, colour: str, label: str, **line: Any) -> None:
    """The mean of a `Band` as a line, in its shaded range."""
    axis.fill_between(x, band.lower, band.upper, color=colour, alpha=0.2, linewidth=0)
    axis.plot(x, band.mean, color=colour, label=label, **line)


def date_axis(axis: Any) -> None:
    from matplotlib import dates

    locator = dates.AutoDateLocator(maxticks=12)
    axis.xaxis.set(
        major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator)
    )


def station(record: Record) -> str:
    condition = f", where {record.origin.condition}" if record.origin.condition else ""
    return f"{record.origin.name}, {record.period}{condition}"


def literal(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics, and spell in Latin letters what its font lacks."""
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


def stems(axis: Any, sigma: FloatArray, colour: str, label: str | None = None) -> None:
    lags = np.arange(len(sigma))
    axis.vlines(lags, 0, sigma, color=colour, linewidth=1.3)
    axis.plot(
        lags, sigma, "o", color=colour, markersize=2.8, label=label, clip_on=False
    )
    axis.set_ylim(0, 1.04)
    axis.xaxis.get_major_locator().set_params(integer=True, steps=[1, 2, 5, 10])


def level_axis(axis: Any, levels: Any) -> None:
    """Make the x axis show quantile levels on a logit scale, which spreads out the high ones."""
    axis.set_xscale("logit")
    axis.set_xticks(levels, [f"{level:g}" for level in levels])
    axis.set_xticks([], minor=True)
    axis.set_xlabel("Quantile level")
