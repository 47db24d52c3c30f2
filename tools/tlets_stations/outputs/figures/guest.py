"""Drawing a figure on a caller's axes."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from tlets._support.errors import InputError
from tlets.figures.style import LENT


@contextmanager
def drawing_on(ax: Any) -> Iterator[None]:
    """Make each `styled` function that uses `panels` draw into `ax`, and return the figure that holds it.

    `ax` is a matplotlib Axes, which is split if there are several panels, or one Axes for each panel, row by
    row. With None, a figure is made as usual.
    """
    token = LENT.set(None if ax is None else partial(Guest, ax))
    try:
        yield
    finally:
        LENT.reset(token)


class Guest:
    """Stands in for a figure on the caller's axes. What would go on the figure goes on those axes instead."""

    def __init__(self, ax: Any, rows: int, columns: int, squeeze: bool = True, **sharing: Any) -> None:
        from matplotlib.axes import Axes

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
        from matplotlib.layout_engine import ConstrainedLayoutEngine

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
