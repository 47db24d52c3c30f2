"""A matplotlib figure in the one style, and what stands in for it on a caller's axes."""

import textwrap
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from tlets.core.errors import InputError
from tlets.core.files import PathLike, whole_file
from tlets.outputs.figures.style import own_style


class Picture(Figure):
    """A figure that saves itself whole, and displays in a notebook without pyplot."""

    def render(self, form: str = "png", dpi: int = 220) -> bytes:
        """A PDF is for a manuscript, which has its own caption, so its title goes into its metadata."""
        return self._rendered([form], dpi)[0]

    def _rendered(self, forms: list[str], dpi: int = 220) -> list[bytes]:
        """The layout is half of the work, so it is done once for all the forms."""
        engine, own_dpi = self.get_layout_engine(), self.dpi
        with matplotlib.rc_context(own_style()):
            try:
                self.dpi = dpi  # the sizes of texts are cached by it
                if not isinstance(self.canvas, FigureCanvasAgg):
                    FigureCanvasAgg(self)
                if engine:
                    engine.execute(self)
                self.set_layout_engine(None)
                return [
                    self._as_pdf() if form == "pdf" else self._bytes(format=form, dpi=dpi) for form in forms
                ]
            finally:
                self.set_layout_engine(engine)
                self.dpi = own_dpi

    def _as_pdf(self) -> bytes:
        titles = [text for text in self.texts if text.get_text() == self.get_suptitle()]
        width, height = self.get_size_inches()
        top = min((text.get_window_extent().y0 / self.dpi for text in titles), default=height)
        # With no date, the same input gives the same bytes.
        metadata = {"CreationDate": None, "Title": " ".join(self.get_suptitle().split())}
        try:
            for text in titles:
                text.set_visible(False)
            return self._bytes(format="pdf", metadata=metadata, bbox_inches=Bbox([[0, 0], [width, top]]))
        finally:
            for text in titles:
                text.set_visible(True)

    def _bytes(self, **options: Any) -> bytes:
        self.savefig(image := BytesIO(), **options)
        return image.getvalue()

    def files(self, stem: str) -> dict[str, bytes]:
        return dict(zip((f"{stem}.png", f"{stem}.pdf"), self._rendered(["png", "pdf"]), strict=True))

    def save(self, path: PathLike) -> None:
        with whole_file(path) as scratch:
            scratch.write_bytes(self.render(Path(path).suffix[1:]))

    def _repr_png_(self) -> bytes:
        return self.render(dpi=110)


class Guest:
    """Stands in for a figure on the caller's axes. What would go on the figure goes on those axes instead."""

    def __init__(self, ax: Any, rows: int, columns: int, squeeze: bool = True, **sharing: Any) -> None:
        given = np.ravel(np.array(ax, dtype=object))
        if not all(isinstance(axis, Axes) for axis in given):
            raise InputError(f"ax must be a matplotlib Axes or a sequence of them, not {type(ax).__name__}")
        if len(given) == rows * columns:
            self.grid = given.reshape(rows, columns)
            _share(self.grid, sharing)
        elif len(given) == 1:
            self.grid = _split(given[0], rows, columns, sharing)
        else:
            raise InputError(
                f"this figure has {rows} x {columns} panels, but ax holds {len(given)} Axes; "
                "give one Axes, or one for each panel"
            )
        self.axes = list(self.grid.flat)
        self.host = self.axes[0].figure.figure  # the whole figure, even from a subfigure
        self.panels = self.grid if not squeeze else self.grid.squeeze()[()]

    def suptitle(self, text: str, **_: Any) -> None:
        """The title of a lone panel that has none. Several panels have headings of their own."""
        axis = self.axes[0]
        if len(self.axes) == 1 and not any(axis.get_title(side) for side in ("left", "center", "right")):
            axis.set_title(_wrapped(text, axis, "width"))

    def supxlabel(self, text: str, **_: Any) -> None:
        for axis in self.grid[-1]:
            axis.set_xlabel(_wrapped(text, axis, "width"))

    def supylabel(self, text: str, **_: Any) -> None:
        for axis in self.grid[:, 0]:
            axis.set_ylabel(_wrapped(text, axis, "height"))

    def legend(self, *entries: Any, **options: Any) -> Any:
        """One legend for all panels: in an unused one, or else where it hides least of the last."""
        if not entries and "handles" not in options:
            found = {
                label: handle
                for axis in self.axes
                for handle, label in zip(*axis.get_legend_handles_labels(), strict=True)
            }
            entries = list(found.values()), list(found)
        free = [axis for axis in self.axes if axis.get_legend() is None] or self.axes
        axis = next((axis for axis in free if not axis.axison), free[-1])
        inside = {"loc": "best", "ncols": 1, "fontsize": 8, "frameon": True, "edgecolor": "none"}
        return axis.legend(*entries, **options | inside)

    def get_layout_engine(self) -> Any:
        """An engine that lays out nothing, because the layout is the caller's."""
        return ConstrainedLayoutEngine()


def _share(grid: np.ndarray, sharing: dict[str, Any]) -> None:
    """Link the scales as `subplots` would, except those that the caller has linked already."""
    for (row, column), axis in np.ndenumerate(grid):
        leaders = {True: grid[0, 0], "all": grid[0, 0], "row": grid[row, 0], "col": grid[0, column]}
        for name in "xy":
            leader = leaders.get(sharing.get(f"share{name}"), axis)
            if leader is not axis and len(getattr(axis, f"get_shared_{name}_axes")().get_siblings(axis)) == 1:
                getattr(axis, f"share{name}")(leader)


def _split(axis: Any, rows: int, columns: int, sharing: dict[str, Any]) -> np.ndarray:
    """New panels in the place of `axis`, which stays on its figure but shows nothing."""
    options = dict(sharing)
    spacing: dict[str, Any] = {
        key: options.pop(key) for key in ("width_ratios", "height_ratios") if key in options
    }
    spacing |= options.pop("gridspec_kw", {})
    if axis.figure.figure.get_layout_engine() is None:  # nothing else will make room for the headings
        spacing = {"hspace": 0.4, "wspace": 0.15 if options.get("sharey") else 0.35} | spacing
    if (place := axis.get_subplotspec()) is not None:
        grid = place.subgridspec(rows, columns, **spacing)
    else:
        edges = dict(zip(("left", "bottom", "right", "top"), axis.get_position().extents, strict=True))
        grid = axis.figure.add_gridspec(rows, columns, **edges, **spacing)
    axis.set_axis_off()
    return grid.subplots(squeeze=False, **options)


def _wrapped(text: str, axis: Any, side: str) -> str:
    inches = getattr(axis.bbox, side) / axis.figure.dpi
    return textwrap.fill(text, max(int(14 * inches), 16))  # about 14 characters fit in an inch
