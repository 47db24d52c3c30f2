"""The columns that are read beside the values: a condition's, and a gust's mean."""

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.conditions.blanks import gustless
from tlets_files.conditions.columns import as_column, named_columns
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports, without_codes
from tlets_files.tables.layout import Layout, likeness
from tlets_files.tables.names import quantity
from tlets_files.tables.numbers import Numbers, parse_numbers


def columns_beside(layout: Layout, options: ReadOptions) -> list[int | None]:
    """The further columns to load."""
    named = named_columns(options, _names(layout), layout.sheet.stem).values()
    wanted = [*named, _mean_column(layout)]
    return [_source(layout, i) for i in wanted if i is not None]


def add_beside(
    reports: Reports, layout: Layout, cells: pd.DataFrame, options: ReadOptions
) -> None:
    names = _names(layout)
    for name, i in named_columns(options, names, layout.sheet.stem).items():
        values = _numbers(layout, cells, i, options)
        is_time = i in layout.time.values()
        reports.beside[name] = as_column(names[i], values, options.missing, is_time)


def rows_without_gust(
    layout: Layout,
    cells: pd.DataFrame,
    clock: np.ndarray,
    numbers: Numbers,
    options: ReadOptions,
) -> np.ndarray:
    mean = _mean_column(layout)
    if mean is None:
        return np.zeros(len(cells), dtype=bool)
    codes = (*layout.variable.codes, *options.missing)
    gusts = without_codes(numbers.values, codes)
    means = without_codes(_numbers(layout, cells, mean, options), codes)
    blank = np.isnan(gusts) & ~numbers.unreadable
    return gustless(clock, gusts, blank, means, layout.origin)


def _names(layout: Layout) -> list[str]:
    return [*layout.header, *layout.format.packed]


def _source(layout: Layout, i: int) -> int | None:
    return i if i < len(layout.header) else layout.usual


def _mean_column(layout: Layout) -> int | None:
    """The gusts' mean speeds: the format's own, or the column named most like them."""
    if layout.origin.quantity != GUST:
        return None
    if layout.usual is not None and not layout.format.packed:
        return layout.usual
    names = _names(layout)
    means = [i for i, name in enumerate(names) if quantity(name) == WIND]
    gust = names[layout.value]
    return max(means, key=lambda i: likeness(gust, names[i]), default=None)


def _numbers(
    layout: Layout, cells: pd.DataFrame, i: int, options: ReadOptions
) -> FloatArray:
    name = _names(layout)[i]
    unpack = layout.format.packed.get(name, str)
    text = cells[_source(layout, i)]
    origin = Origin(quantity=quantity(name))
    return parse_numbers(text, options.decimal, origin, unpack).values
