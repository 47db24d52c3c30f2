"""The one plot style."""

import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import TYPE_CHECKING, Any, ParamSpec, cast

from tlets.outputs.figures import fonts
from tlets.records.record import Record

if TYPE_CHECKING:
    from tlets.outputs.figures.picture import Picture as Picture
else:
    Picture = Any  # so that annotations do not load matplotlib

P = ParamSpec("P")
_LENT: ContextVar[Any] = ContextVar("the caller's axes", default=None)

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
MARKERS = "os^vDP"
GREY = "#6E6E6E"
WIDTH = 7.0  # inches: a journal page's text width

STYLE: Any = {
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


def own_style() -> Any:
    return STYLE | {"font.family": fonts.family()}


def styled(draw: Callable[P, Picture]) -> Callable[P, Picture]:
    """Draw in this style without changing the caller's."""

    @wraps(draw)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> Picture:
        import matplotlib

        from tlets.outputs.figures.picture import Guest

        # A title goes where the caller's go, so that a later set_title replaces it.
        kept = {"axes.titlelocation": matplotlib.rcParams["axes.titlelocation"]}
        with matplotlib.rc_context(own_style() if _LENT.get() is None else STYLE | kept):
            figure: Any = draw(*args, **kwargs)
        return figure.host if isinstance(figure, Guest) else figure

    return wrapper


@contextmanager
def drawing_on(ax: Any) -> Iterator[None]:
    """Make each `styled` function that uses `panels` draw into `ax`, and return the figure that holds it.

    `ax` is a matplotlib Axes, which is split if there are several panels, or one Axes for each panel, row by
    row. With None, a figure is made as usual.
    """
    token = _LENT.set(ax)
    try:
        yield
    finally:
        _LENT.reset(token)


def blank(height: float) -> Picture:
    from tlets.outputs.figures import picture

    return picture.Picture(figsize=(WIDTH, height), layout="constrained")


def panels(title: str, rows: int, columns: int, height: float, **sharing: Any) -> tuple[Picture, Any]:
    if (lent := _LENT.get()) is not None:
        from tlets.outputs.figures.picture import Guest

        guest = Guest(lent, rows, columns, **sharing)
        guest.suptitle(literal(title))
        return cast(Picture, guest), guest.panels
    figure = blank(height)
    figure.suptitle(textwrap.fill(literal(title), 74))
    return figure, figure.subplots(rows, columns, **sharing)


def ribbon(axis: Any, x: Any, band: Any, colour: str, label: str, **line: Any) -> None:
    """The mean of a `Band` as a line, in its shaded range."""
    axis.fill_between(x, band.lower, band.upper, color=colour, alpha=0.2, linewidth=0)
    axis.plot(x, band.mean, color=colour, label=label, **line)


def date_axis(axis: Any) -> None:
    from matplotlib import dates

    locator = dates.AutoDateLocator(maxticks=12)
    axis.xaxis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))


def station(record: Record) -> str:
    return f"{record.origin.name}, {record.period}"


def literal(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics, and spell in Latin letters what its font lacks."""
    if not text.isascii():
        from anyascii import anyascii
        from matplotlib.font_manager import FontProperties, findfont, get_font

        known = get_font(findfont(FontProperties())).get_charmap()
        text = "".join(
            letter if letter.isascii() or ord(letter) in known else anyascii(letter) for letter in text
        )
    return text.replace("$", r"\$")


def sentence(text: str) -> str:
    return literal(text[:1].upper() + text[1:])
