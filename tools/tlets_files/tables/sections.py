"""Files with several tables: pasted exports, and downloads with one for each step."""

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.tables.header import Row, kind
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.names import is_known_name, quantity
from tlets_files.tables.sheet import SPACES
from tlets_files.units import speed_unit


def own_rows(layout: Layout, cells: pd.DataFrame) -> pd.DataFrame:
    """The rows under the layout's header and its repeats."""
    suspects = _lines_of_words(layout, cells)
    if not suspects:
        return cells
    sheet, separator = layout.sheet, layout.separator
    # The titles and the units come again with the header.
    familiar = list(map(_cleaned, sheet.rows(separator)[: layout.first + 2]))
    used = [i for i in cells if i < len(layout.header)]
    is_own = np.ones(len(cells), dtype=bool)
    for line, raw in sheet.rows_at(separator, layout.first, suspects).items():
        row = _cleaned(raw)
        if separator == SPACES and row[:1] == [""]:
            del row[0]
        if all(i < len(row) and key(row[i]) == layout.keys[i] for i in used):
            is_own[line - layout.first - 1 :] = True
        elif _cleaned(raw) not in familiar and _heads_columns(layout, raw, row):
            _account_for(layout, line, row)
            is_own[line - layout.first - 1 :] = False
    return cells[is_own]


def _lines_of_words(layout: Layout, cells: pd.DataFrame) -> set[int]:
    """The lines that hold words but neither a time nor a value, except a footer's."""
    first = next(iter(layout.time.values()))
    # Nearly every time starts with a figure, so few need a closer look.
    starts = cells[first].to_numpy().astype("U1")
    is_doubtful = (starts < "0") | (starts > "9")
    if not is_doubtful.any():
        return set()
    doubtful = cells[is_doubtful]
    words = (doubtful != "").any(axis=1)
    words &= ~doubtful[first].str.contains(r"\d.*\d|^\s*\d+\s*$")
    words &= ~doubtful[layout.value].str.fullmatch(r"[^a-zA-Z]*\d[^a-zA-Z]*")
    last = cells.index.difference(doubtful.index[words | (doubtful[first] == "")]).max()
    return set(doubtful.index[words & (doubtful.index < last)])


def _cleaned(row: Row) -> Row:
    names = [cell.lstrip("\ufeff\xef\xbb\xbf#% ").strip('"') for cell in row]
    while names and not names[-1]:
        names.pop()
    return names


def _heads_columns(layout: Layout, raw: Row, row: Row) -> bool:
    """Whether a row holds the names or units of columns, rather than a remark."""
    filled = list(filter(None, row))
    if any(kind(cell) != "text" for cell in filled):
        return False
    shared = len(set(map(key, filled)) & set(layout.keys))
    is_comment = raw[0].startswith("#")
    if any(map(speed_unit, filled)) and (len(row) > 1 or not is_comment):
        return True
    if is_comment or len(filled) < 2:
        return shared >= 2
    return shared > 0 or len(row) == len(layout.keys) or any(map(is_known_name, filled))


def _account_for(layout: Layout, line: int, row: Row) -> None:
    """Note another table, or refuse it if it may hold the same quantity."""
    names = listing(list(filter(None, row)), 5)
    text = (
        f"Line {line} starts another table ({names}), which is left out; "
        f"--header-line {line} reads it."
    )
    ours = key(quantity(layout.header[layout.value]))
    is_alike = any(speed_unit(cell) or key(quantity(cell)) == ours for cell in row)
    if layout.stands_alone or layout.sheet.header_line:
        layout.origin.notice(text)
    elif any(map(is_known_name, row)) and not is_alike:
        layout.origin.warn(text)
    else:
        raise InputError(
            f"line {line} starts a table with other columns or units ({names}); save "
            "each table as a file of its own and give them with --join, or read one "
            "of them with --header-line"
        )
