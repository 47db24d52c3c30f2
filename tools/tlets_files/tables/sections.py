"""Files that hold more than one table: pasted exports, and downloads with a table for each time step."""

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.tables.header import kind
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.names import is_known_name, quantity
from tlets_files.units import speed_unit

Row = list[str]


def own_rows(layout: Layout, cells: pd.DataFrame) -> pd.DataFrame:
    """The rows under the layout's header and its repeats. Another table of the same quantity is refused."""
    suspects = _lines_of_words(layout, cells)
    if not suspects:
        return cells
    header, top = layout.header, layout.sheet.rows(layout.separator)[: layout.first + 2]
    familiar = {
        _cleaned(row) for row in top
    }  # the titles and the units, which come again with the header
    used = [i for i in cells.columns if i < len(header)]
    is_own, turns = True, {0: True}
    for line, raw in layout.sheet.rows_at(
        layout.separator, layout.first, suspects
    ).items():
        row = _cleaned(raw, layout.separator)
        if all(i < len(row) and _same(row[i], header[i]) for i in used):
            is_own = True
        elif _cleaned(raw) not in familiar and _heads_columns(raw, list(row), header):
            _account_for(layout, line, list(row))
            is_own = False
        turns[line - layout.first - 1] = is_own
    own = np.array(list(turns.values()))[
        np.searchsorted(list(turns), np.arange(len(cells)), "right") - 1
    ]
    return cells[own]


def _lines_of_words(layout: Layout, cells: pd.DataFrame) -> set[int]:
    """The numbers of the lines that hold words but neither a time nor a value, except those of a footer."""
    stamps = cells[next(iter(layout.time.values()))]
    # Nearly every time starts with a figure, so few need a closer look.
    starts = stamps.to_numpy().astype("U1")
    doubtful = cells[(starts < "0") | (starts > "9")]
    times = stamps[doubtful.index]
    words = ~times.str.contains(r"\d.*\d|^\s*\d+\s*$") & (doubtful != "").any(axis=1)
    words &= ~doubtful[layout.value].str.fullmatch(r"[^a-zA-Z]*\d[^a-zA-Z]*")
    if not words.any():
        return set()
    last = cells.index[~cells.index.isin(doubtful.index[words | (times == "")])].max()
    return set(doubtful.index[words & (doubtful.index < last)])


def _cleaned(row: Row, separator: str = "") -> tuple[str, ...]:
    names = [cell.lstrip("\ufeff\xef\xbb\xbf#% ").strip('"') for cell in row]
    while names and not names[-1]:
        names.pop()
    return tuple(names[1:] if separator == " " and names[:1] == [""] else names)


def _same(one: str, other: str) -> bool:
    return key(one) == key(other)


def _heads_columns(raw: Row, row: Row, header: Row) -> bool:
    """Whether a row holds the names or units of columns, rather than a remark."""
    filled = [cell for cell in row if cell]
    if any(kind(cell) != "text" for cell in filled):
        return False
    shared = len(set(map(key, filled)) & set(map(key, header)))
    if any(map(speed_unit, filled)) and (len(row) > 1 or not raw[0].startswith("#")):
        return True
    if raw[0].startswith("#"):
        return shared >= 2
    return len(filled) >= 2 and (
        shared > 0 or len(row) == len(header) or any(map(is_known_name, filled))
    )


def _account_for(layout: Layout, line: int, row: Row) -> None:
    names, ours = (
        listing([cell for cell in row if cell], 5),
        layout.header[layout.value],
    )
    text = f"Line {line} starts another table ({names}), which is left out; --header-line {line} reads it."
    if layout.stands_alone:
        layout.origin.notice(text)
    elif any(
        speed_unit(cell) or _same(quantity(cell), quantity(ours)) for cell in row
    ) or not any(map(is_known_name, row)):
        raise InputError(
            f"line {line} starts a table with other columns or units ({names}); save each table as a file of its "
            "own and give them with --join, or read one of them with --header-line"
        )
    else:
        layout.origin.warn(text)
