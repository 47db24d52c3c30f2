"""The columns that are read beside a table's values: those of a condition, and a gust's mean speed."""

import difflib

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import GUST, WIND
from tlets_files.conditions.blanks import gustless
from tlets_files.conditions.columns import as_column, named_columns
from tlets_files.conditions.logic import Column
from tlets_files.options import ReadOptions
from tlets_files.reports import without_codes
from tlets_files.tables.layout import Layout
from tlets_files.tables.names import quantity
from tlets_files.tables.numbers import parse_numbers


def columns_beside(layout: Layout, options: ReadOptions) -> list[int]:
    """The indices of the extra columns to load: those of the condition, and the mean speed if the values are gusts."""
    named = [
        *named_columns(options, _names(layout), layout.sheet.stem).values(),
        _mean_column(layout),
    ]
    return [
        i if i < len(layout.header) else layout.usual or 0
        for i in named
        if i is not None
    ]


def condition_columns(
    layout: Layout, cells: pd.DataFrame, options: ReadOptions
) -> dict[str, Column]:
    names = _names(layout)
    return {
        name: as_column(
            names[i],
            _numbers(layout, cells, i, options),
            options.missing,
            i in layout.time.values(),
        )
        for name, i in named_columns(options, names, layout.sheet.stem).items()
    }


def rows_without_gust(
    layout: Layout,
    cells: pd.DataFrame,
    clock: np.ndarray,
    gusts: FloatArray,
    unreadable: np.ndarray,
    options: ReadOptions,
) -> np.ndarray:
    if (mean := _mean_column(layout)) is None:
        return np.zeros(len(gusts), dtype=bool)
    gusts, means = (
        without_codes(values, (*layout.codes, *options.missing))
        for values in (gusts, _numbers(layout, cells, mean, options))
    )
    return gustless(clock, gusts, np.isnan(gusts) & ~unreadable, means, layout.origin)


def _names(layout: Layout) -> list[str]:
    return [*layout.header, *layout.packed]


def _mean_column(layout: Layout) -> int | None:
    """The mean speed's column, if the values are gusts: the format's own, or the one named most like the gusts."""
    names, gust = _names(layout), layout.header[layout.value]
    if layout.origin.quantity != GUST:
        return None
    if layout.usual is not None and not layout.packed:
        return layout.usual
    means = [i for i, name in enumerate(names) if quantity(name) == WIND]
    return max(
        means,
        key=lambda i: difflib.SequenceMatcher(None, gust, names[i]).ratio(),
        default=None,
    )


def _numbers(
    layout: Layout, cells: pd.DataFrame, i: int, options: ReadOptions
) -> FloatArray:
    name = _names(layout)[i]
    text = (
        cells[i] if i < len(layout.header) else layout.packed[name](cells[layout.usual])
    )
    return parse_numbers(text, options.decimal, quantity(name) in (WIND, GUST))[0]
