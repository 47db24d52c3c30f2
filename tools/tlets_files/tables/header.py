"""Finding the header of a table of no known format, under any title rows."""

import re
from collections import Counter
from itertools import chain

from tlets._support.errors import InputError
from tlets_files.source import check_columns
from tlets_files.tables.dates import date_parts, split_stamp
from tlets_files.tables.names import is_known_name
from tlets_files.tables.numbers import is_number
from tlets_files.tables.sheet import Sheet
from tlets_files.units import speed_unit


def kind(cell: str) -> str:
    """Classify a cell as "number", "date" (with or without a time), "clock", "text" or "empty"."""
    if not cell or is_number(cell):
        return "number" if cell else "empty"
    rest, _, _ = split_stamp(cell[:80])
    return "date" if date_parts(rest) else "text" if rest else "clock"


def usual_kind(cells: list[str]) -> str:
    """The kind of most cells. Marks for missing values are text, so a few numbers outweigh them."""
    kinds = Counter(map(kind, filter(None, cells)))
    others = kinds - Counter(text=kinds["text"])
    return (
        others.most_common(1)[0][0]
        if others.total() > kinds.total() / 10
        else "text"
        if kinds
        else "empty"
    )


def find_header(sheet: Sheet) -> tuple[list[str], list[str], int]:
    """The names of the columns, their units if a row gives them, and the first line of data."""
    every, given = sheet.rows(sheet.separator), sheet.header_line
    rows = [
        (i, row) for i, row in enumerate(every) if any(row) and i + 1 >= (given or 0)
    ]
    bulk = [every[i] for i in sheet.bulk]
    width = max(Counter(map(len, bulk)).most_common(1)[0][0], 2)
    check_columns(width)
    kinds = [usual_kind([row[i] for row in bulk if i < len(row)]) for i in range(width)]
    if not {"date", "number"} & set(kinds):
        raise InputError(
            "no table was found; give a file with a column of times and a column of values"
        )
    anchor = kinds.index("date" if "date" in kinds else "number")
    like_data = [
        anchor < len(row) and kind(row[anchor]) == kinds[anchor] for _, row in rows
    ]
    if given and (rows[0][0] + 1 != given or like_data[0]):
        raise InputError(
            f"line {given} does not name columns; give --header-line the line that does, counted from 1"
        )
    top, start = (
        (0, like_data.index(True))
        if given
        else _top_and_start([row for _, row in rows], like_data, kinds)
    )
    if top is None:
        return [str(i + 1) for i in range(width)], [], rows[start][0]
    units = next((row for _, row in rows[top + 1 : start] if len(row) > 1), [])
    if (
        units
        and kinds[anchor] == "date"
        and any(char.isdigit() for char in units[anchor % len(units)])
    ):
        units, start = (
            [],
            top + 1,
        )  # a first row with a mistyped date, not a row of units
    header = [name.lstrip("#% ") for name in rows[top][1]]
    if sheet.separator == " " and not header[0]:
        header = header[1:]
    if (
        len(header) == width - 1
        and sheet.separator != ","
        and kinds[0] == "number"
        and anchor > 0
    ):
        header.insert(0, "")  # R writes row names without a name above them
    if top and len(set(filter(None, header))) < len(list(filter(None, header))):
        header = _stacked(sheet, rows[top - 1][0], rows[top][0]) or header
    return header, units, rows[start][0]


def _stacked(sheet: Sheet, upper: int, lower: int) -> list[str] | None:
    """Join column names that span two lines, or return None if that makes them no more distinct.

    In a table separated by spaces, each upper word belongs to the nearest name below it.
    """
    tops, names = (sheet.rows(sheet.separator)[i] for i in (upper, lower))
    if sheet.separator == " ":
        words, below = (
            list(re.finditer(r"\S+", sheet.lines[i])) for i in (upper, lower)
        )
        homes = [
            min(below, key=lambda name: abs(sum(name.span()) - sum(word.span())))
            for word in words
        ]
        tops = [
            " ".join(
                word[0] for word, home in zip(words, homes, strict=True) if home is name
            )
            for name in below
        ]
    joined = [f"{top} {name}".strip() for top, name in zip(tops, names, strict=False)]
    return (
        joined
        if len(joined) == len(names) and len(set(joined)) > len(set(names))
        else None
    )


def _top_and_start(
    rows: list[list[str]], like_data: list[bool], kinds: list[str]
) -> tuple[int | None, int]:
    """The row of names, if there is one, and the first row of data."""
    # A row of metadata can look like data too, but the real header still lies ahead of it.
    named, passed = [], 0
    for n, row in enumerate(rows):
        passed += like_data[n] and all(
            kind(cell) in (usual, "text", "empty")
            for cell, usual in zip(row, kinds[:3], strict=False)
        )
        if passed > 6:
            break
        if not like_data[n] and _names(row, kinds) and any(like_data[n:]):
            named.append(n)
    last = rows.index(rows[named[-1]]) if named else 0  # a page break may repeat it
    start = like_data.index(
        True, last if sum(like_data[last:]) > sum(like_data) / 2 else 0
    )
    # Loggers and mesonets put units, and sometimes more, in rows between the names and the data.
    above = [n for n in named if start - 3 <= n < start]
    # A row of names with its own numbers below it heads a table of metadata, not the data.
    if above and _likeness(rows[above[-1]]) > 0:
        above = [
            n for n in above if not any(map(is_number, chain(*rows[n + 1 : above[-1]])))
        ]
    return max(above, key=lambda n: (_likeness(rows[n]), n), default=None), start


def _names(row: list[str], kinds: list[str]) -> bool:
    """Whether a row has words over most of the columns that hold data."""
    words = sum(kind(cell) == "text" for cell in row)
    return (
        words >= max(1, 0.5 * sum(k != "empty" for k in kinds))
        and len(row) > 1
        and "date" not in map(kind, row)
    )


def _likeness(row: list[str]) -> int:
    return 2 * sum(map(is_known_name, row)) - sum(
        bool(speed_unit(cell)) or cell.startswith(("(", "[")) for cell in row
    )
