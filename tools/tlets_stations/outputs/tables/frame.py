"""Tables built from one DataFrame, which becomes the CSV, and from formats, which give the printed cells.

A format is a function of a row, or text such as "{rate:.2f} ({count:,})". In text, a number that does not exist is
printed as n/a, and the specification `sig` gives about two significant figures.
"""

import math
from collections.abc import Callable, Mapping
from string import Formatter
from typing import Any

import pandas as pd

from tlets._support.table import Table
from tlets_stations.interval import figures

Row = dict[str, Any]
Format = str | Callable[[Row], str]


class _Numbers(Formatter):
    def format_field(self, value: Any, specification: str) -> str:
        if isinstance(value, float) and not math.isfinite(value):
            return "n/a"
        return (
            figures(value) if specification == "sig" else format(value, specification)
        )


def cell(form: Format, row: Row) -> str:
    return _Numbers().vformat(form, (), row) if isinstance(form, str) else form(row)


def listing(
    caption: str,
    data: pd.DataFrame | list[Row],
    columns: Mapping[str, Format],
    note: str = "",
    printed: pd.DataFrame | None = None,
) -> Table:
    """A table with a row for each row of `data`, or of `printed` if given. `columns` maps headings to formats."""
    frame = pd.DataFrame(data)
    rows = (frame if printed is None else printed).to_dict("records")
    cells = [[cell(form, row) for form in columns.values()] for row in rows]
    return Table(
        caption,
        list(columns),
        cells,
        frame.to_dict("records"),
        note,
        columns=tuple(frame),
    )


def crosstab(
    caption: str,
    data: pd.DataFrame | list[Row],
    corner: str,
    down: Format,
    across: Format,
    inside: Format,
    note: str = "",
) -> Table:
    """A printed cell for each row of `data`, in the row that `down` names and the column that `across` names."""
    data = pd.DataFrame(data).to_dict("records")
    cells = {(cell(down, row), cell(across, row)): cell(inside, row) for row in data}
    sides, headings = (list(dict.fromkeys(key[i] for key in cells)) for i in (0, 1))
    rows = [
        [side, *(cells.get((side, heading), "") for heading in headings)]
        for side in sides
    ]
    return Table(caption, [corner, *headings], rows, data, note)


def not_scored(caption: str, problem: str) -> Table:
    return listing(caption, [{"problem": problem}], {"Not scored": "{problem}"})
