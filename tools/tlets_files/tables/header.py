"""Finding the header of a table of no known format, under any title rows."""

import re
from collections import Counter
from itertools import chain
from statistics import mode

from tlets._support.errors import InputError
from tlets_files.source import check_columns
from tlets_files.tables.dates import date_parts, split_stamp
from tlets_files.tables.names import is_known_name
from tlets_files.tables.numbers import is_number
from tlets_files.tables.sheet import SPACES, Sheet
from tlets_files.units import speed_unit

Row = list[str]


def kind(cell: str) -> str:
    """One of "empty", "number", "date" (with or without a time), "clock" and "text"."""
    if not cell:
        return "empty"
    if is_number(cell):
        return "number"
    rest, _, _ = split_stamp(cell[:80])
    if date_parts(rest):
        return "date"
    return "text" if rest else "clock"


def usual_kind(cells: Row) -> str:
    """The kind of most cells. A few numbers outweigh text, which may mark no value."""
    kinds = [kind(cell) for cell in cells if cell]
    others = [one for one in kinds if one != "text"]
    if len(others) > len(kinds) / 10:
        return mode(others)
    return "text" if kinds else "empty"


def find_header(sheet: Sheet) -> tuple[Row, Row, int]:
    """The names of the columns, their units if a row has them, and the data's line."""
    every, given = sheet.rows(sheet.separator), sheet.header_line or 0
    lines = [i for i, row in enumerate(every) if any(row) and i + 1 >= given]
    rows = [every[i] for i in lines]
    bulk = [every[i] for i in sheet.bulk]
    width = max(mode(map(len, bulk)), 2)
    check_columns(width)
    kinds = [usual_kind([row[i] for row in bulk if i < len(row)]) for i in range(width)]
    if "date" not in kinds and "number" not in kinds:
        raise InputError(
            "no table was found; give a file with a column of times and a column of "
            "values"
        )
    anchor = kinds.index("date" if "date" in kinds else "number")
    like_data = [anchor < len(x) and kind(x[anchor]) == kinds[anchor] for x in rows]
    if not given:
        top, start = _top_and_start(rows, like_data, kinds)
    elif lines[0] + 1 == given and not like_data[0]:
        top, start = 0, like_data.index(True)
    else:
        raise InputError(
            f"line {given} does not name columns; give --header-line the line that "
            "does, counted from 1"
        )
    if top is None:
        return [str(i + 1) for i in range(width)], [], lines[start]

    units = next((row for row in rows[top + 1 : start] if len(row) > 1), [])
    if units and "date" in kinds and re.search(r"\d", units[anchor % len(units)]):
        units, start = [], top + 1  # it is a first row of data with a mistyped date
    header = [name.lstrip("#% ") for name in rows[top]]
    if sheet.separator == SPACES and not header[0]:
        del header[0]
    has_row_names = sheet.separator != "," and kinds[0] == "number" and anchor > 0
    if has_row_names and len(header) == width - 1:
        header.insert(0, "")  # R writes no name above them
    if top and max(Counter(filter(None, header)).values(), default=0) > 1:
        header = _stacked(sheet, lines[top - 1], lines[top]) or header
    return header, units, lines[start]


def _stacked(sheet: Sheet, upper: int, lower: int) -> Row | None:
    """Join names that span two lines, unless that makes them no more distinct."""
    rows = sheet.rows(sheet.separator)
    tops, names = rows[upper], rows[lower]
    if sheet.separator == SPACES:  # each upper word belongs to the nearest name below
        middles = [sum(x.span()) for x in re.finditer(r"\S+", sheet.lines[lower])]
        tops = [""] * len(middles)
        for word in re.finditer(r"\S+", sheet.lines[upper]):
            distances = [abs(middle - sum(word.span())) for middle in middles]
            tops[distances.index(min(distances))] += f" {word[0]}"
    joined = [f"{top} {name}".strip() for top, name in zip(tops, names, strict=False)]
    if len(joined) == len(names) and len(set(joined)) > len(set(names)):
        return joined
    return None


def _top_and_start(
    rows: list[Row], like_data: list[bool], kinds: list[str]
) -> tuple[int | None, int]:
    """The row of names, if there is one, and the first row of data."""
    # A row of metadata can look like data too, but the real header still lies ahead.
    named, passed = [], 0
    for n, row in enumerate(rows):
        pairs = zip(row, kinds[:3], strict=False)
        if like_data[n]:
            passed += all(kind(x) in (usual, "text", "empty") for x, usual in pairs)
        elif _has_names(row, kinds) and any(like_data[n:]):
            named.append(n)
        if passed > 6:
            break
    last = rows.index(rows[named[-1]]) if named else 0  # a page break may repeat it
    if sum(like_data[last:]) <= sum(like_data) / 2:
        last = 0
    start = like_data.index(True, last)
    # Loggers put units, and sometimes more, in rows between the names and the data.
    above = [n for n in named if start - 3 <= n < start]
    # A row of names with its own numbers below it heads a table of metadata.
    if above and _score(rows[above[-1]]) > 0:
        end = above[-1]
        above = [n for n in above if not any(map(is_number, chain(*rows[n + 1 : end])))]
    return max(above, key=lambda n: (_score(rows[n]), n), default=None), start


def _has_names(row: Row, kinds: list[str]) -> bool:
    """Whether a row has words over most of the columns that hold data."""
    own = list(map(kind, row))
    filled = len(kinds) - kinds.count("empty")
    return (
        own.count("text") >= max(1, filled / 2) and len(row) > 1 and "date" not in own
    )


def _score(row: Row) -> int:
    """How much more a row is like one of names than one of units."""
    units = [cell for cell in row if speed_unit(cell) or cell.startswith(("(", "["))]
    return 2 * sum(map(is_known_name, row)) - len(units)
