"""Choosing the time columns of a table of no known format."""

import re
import shlex
from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets_files.options import ReadOptions
from tlets_files.tables import names
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.numbers import plain_numbers
from tlets_files.tables.stamps import by_format

DIGITS = re.compile(r"(?:1[6-9]|2[01])\d\d[01]\d[0-3]\d(?:\d\d){0,3}(?:\.0)?")
YEAR_MONTH_DAY = re.compile(r"(?:1[6-9]|2[01])\d\d (?:0?\d|1[0-2]) [0-3]?\d")
CLOCK_NAME = re.compile("(time|zeit|uhrzeit|hora|heure|tijd)( hhmm)?")
SPELT = {
    "yyyy": "%Y",
    "yy": "%y",
    "mm": "%m",
    "ddd": "%j",
    "dd": "%d",
    "hh": "%H",
    "mi": "%M",
    "ss": "%S",
}


def choose_time(layout: Layout, kinds: list[str], options: ReadOptions) -> None:
    if options.time_column:
        layout.time = chosen_time(layout, options.time_column)
    elif options.time_format:
        layout.time = _fitting(layout, options.time_format)
    else:
        layout.time = _inferred(layout, kinds)
    layout.time_format = _spelt_out(layout, list(layout.time.values()))


def chosen_time(layout: Layout, option: str) -> dict[str, int]:
    """The columns that --time-column names."""
    given = option.split(",") if layout.find(option) is None else [option]
    return by_role(layout, [layout.chosen(x.strip(), "--time-column") for x in given])


def by_role(layout: Layout, columns: Sequence[int]) -> dict[str, int]:
    """Give roles to a date and a time, or to a year and the parts that follow it."""
    second = names.bare(layout.header[columns[:2][-1]])
    if len(columns) > 1 and re.fullmatch(names.PARTS["day_of_year"], second):
        roles = ["year", "day_of_year", "clock", "minute"]
    elif len(columns) > 2:
        roles = ["year", "month", "day", "clock", "minute"]
    else:
        roles = ["date", "clock"]
    roles += map(str, columns)  # any further columns can serve a --time-format
    return dict(zip(roles, columns, strict=False))


def _fits(layout: Layout, columns: Sequence[int], form: str) -> bool:
    rows = zip(*(layout.sample(i)[:40] for i in columns), strict=False)
    cells = pd.DataFrame(rows, dtype=object)
    if cells.empty:
        return False
    seconds, _ = by_format([cells[i] for i in cells], form, 9999)
    return bool(np.isfinite(seconds).mean() > 0.8)


def _fitting(layout: Layout, form: str) -> dict[str, int]:
    """The first column, or the first few side by side, with times of this form."""
    width = len(layout.header)
    for count, first in product(range(1, 7), range(width)):
        columns = range(first, first + count)
        if first + count <= width and _fits(layout, columns, form):
            return {str(i): i for i in columns}
    raise InputError(
        f"no column has times like --time-format {form!r}; correct it, or give "
        "--time-column"
    )


def _spelt_out(layout: Layout, columns: Sequence[int]) -> str | None:
    """The format that a name such as "Date (YYMMDDhhmm)" spells, if the cells fit."""
    part = f"(?:{'|'.join(SPELT)})"
    name = "|".join(layout.header[i] for i in columns).lower()
    spelt = " ".join(re.findall(rf"{part}(?:[-/.: ]?{part})+", name))
    spelt = re.sub(r"(hh\W?)mm", r"\1mi", spelt)
    form = re.sub(part, lambda found: SPELT[found[0]], spelt)
    return form if "%y" in form.lower() and _fits(layout, columns, form) else None


def _inferred(layout: Layout, kinds: list[str]) -> dict[str, int]:
    bare = list(map(names.bare, layout.header))
    parts = _named_parts(bare, kinds)
    named = [i for i, name in enumerate(bare) if names.TIME.search(name)]
    numbers = [i for i in named if kinds[i] == "number"]
    large = [i for i in numbers if _is_large(layout, i, 5_000)]

    clock = {role: parts[role] for role in ("clock", "minute") if role in parts}
    clocks = [i for i in [*named, *range(len(kinds))] if kinds[i] == "clock"]
    clocks += [i for i in numbers if i not in large and CLOCK_NAME.fullmatch(bare[i])]
    if clocks and not clock:
        clock = {"clock": clocks[0]}

    dates = [i for i, kind in enumerate(kinds) if kind == "date"] or large
    for roles in (("year", "month", "day"), ("year", "day_of_year")):
        if not dates and parts.keys() >= set(roles):
            return {role: parts[role] for role in roles} | clock
    timed = [i for i in dates if _has_hours(layout.sample(i))]
    timed = timed or [i for i in dates if _is_large(layout, i, 1e8)]
    dates = timed or dates or _digits_of_dates(layout)
    dates = [i for i in dates if re.search(r"\b(utc|gmt)\b", layout.keys[i])] or dates
    if len(dates) == 1:
        return {"date": dates[0]} | ({} if timed else clock)
    if dates:
        rivals = [layout.header[i] for i in dates]
        raise InputError(
            f"several columns hold times ({listing(rivals)}); choose one, as in "
            f"--time-column {shlex.quote(rivals[0])}{or_header(layout)}"
        )
    return _unnamed_parts(layout)


def _named_parts(bare: list[str], kinds: list[str]) -> dict[str, int]:
    parts: dict[str, int] = {}
    for role, pattern in names.PARTS.items():
        found = [i for i, name in enumerate(bare) if re.fullmatch(pattern, name)]
        found = [i for i in found if i not in parts.values()]
        if found and kinds[found[0]] in ("number", "clock"):
            parts[role] = found[0]
    if "clock" not in parts:
        parts.pop("minute", None)
    return parts


def _has_hours(cells: list[str]) -> bool:
    return len({cell.partition(":")[0][-2:] for cell in cells if ":" in cell}) > 1


def _is_large(layout: Layout, column: int, limit: float) -> bool:
    cells = pd.Series(layout.sample(column), dtype=object)
    return bool(np.sum(abs(plain_numbers(cells)) > limit) > len(cells) / 2)


def _digits_of_dates(layout: Layout) -> list[int]:
    """The first column of dates such as 20010131. A long number may be anything."""
    for i in range(len(layout.header)):
        cells = set(layout.sample(i))
        dates = set(filter(DIGITS.fullmatch, cells))
        if len(cells) > 1 and len(dates) > 0.8 * len(cells):
            return [i]
    return []


def _unnamed_parts(layout: Layout) -> dict[str, int]:
    """A year, month and day side by side, and the next column if the days repeat."""
    rows = list(filter(any, layout.sheet.rows(layout.separator)[layout.first :]))
    for i in range(len(layout.header) - 3):
        days = [" ".join(row[i : i + 3]) for row in rows]
        if len(list(filter(YEAR_MONTH_DAY.fullmatch, days))) > 0.9 * len(days):
            count = 3 if len(set(days)) > len(days) / 2 else 4
            return by_role(layout, range(i, i + count))
    raise InputError(
        f"no column of times was found among {listing(layout.header)}; name it with "
        f"--time-column, and --time-format if need be{or_header(layout)}"
    )


def or_header(layout: Layout) -> str:
    if layout.first > 1:
        return ", or give the line that names the columns with --header-line"
    return ""
