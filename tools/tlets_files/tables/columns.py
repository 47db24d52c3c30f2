"""Choosing the time, value and station columns of a table of no known format."""

import re
import shlex
from collections.abc import Sequence
from itertools import islice, product

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, Origin
from tlets_files.options import ReadOptions
from tlets_files.tables import names
from tlets_files.tables.flags import flag_columns
from tlets_files.tables.header import find_header, usual_kind
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.sheet import Sheet
from tlets_files.tables.stamps import by_format
from tlets_files.tables.zones import ABBREVIATIONS, offset_seconds
from tlets_files.units import known_unit, speed_unit, split_unit

DIGITS = re.compile(r"(?:18|19|20|21)\d\d[01]\d[0-3]\d(?:\d\d){0,3}(?:\.0)?")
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


def infer_layout(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout:
    header, units, first = find_header(sheet)
    layout = Layout(sheet, origin, sheet.separator, header, first, rows_may_spill=False)
    kinds = [usual_kind(layout.sample(i)[:60]) for i in range(len(header))]
    stations = [
        i for i, name in enumerate(header) if names.STATION.fullmatch(names.bare(name))
    ]
    layout.station = stations[0] if stations else None
    layout.time = _any_time(layout, kinds, options)
    layout.time_format = _spelt_out(layout, list(layout.time.values()))
    layout.zone_column = _zones(layout)
    if options.value_column:
        layout.value = layout.chosen(options.value_column, "--value-column")
    else:
        layout.value = _value(layout, kinds, stations, options.height)
    describe_value(layout, units)
    _describe_usgs(layout, options)
    layout.flags = flag_columns(layout)
    layout.northward = names.note_choice(
        origin, header, layout.value, bool(options.value_column)
    )
    for i in layout.time.values():
        hint = re.search(
            r"(?:utc|gmt) ?[+-][\d:]+|(?<![a-z])(?:utc|gmt|(?:[aecmph]|ak)st)(?![a-z])",
            header[i].lower(),
        )
        layout.offset = offset_seconds(hint[0]) if hint else layout.offset
        if re.search(r"\b(?:lst|local)\b", key(header[i])):
            origin.time_zone = "local time, offset unknown"
    return layout


def describe_value(layout: Layout, units: list[str]) -> None:
    """Take the quantity and the unit from the value column's name, a row of units, or a column of them."""
    name = layout.header[layout.value]
    layout.origin.quantity = (
        "value" if name.isdecimal() or not name else names.quantity(name)
    )
    below = units[layout.value].strip("()[]-– ") if layout.value < len(units) else ""
    layout.unit_column = next(
        (i for word in ("unit", "units") if (i := layout.find(word)) is not None), None
    )
    layout.unit = split_unit(name)[1] or known_unit(below)
    if layout.origin.is_wind and layout.unit.lower() in ("m", "min", "hour", "day"):
        layout.unit = (
            speed_unit(below) or ""
        )  # of a height, or of the time over which it is averaged


def _describe_usgs(layout: Layout, options: ReadOptions) -> None:
    """Take the quantity and unit from the comment in which a US Geological Survey file explains its column codes."""
    if re.fullmatch(r"\d+(?:_\d{5})+", name := layout.header[layout.value]):
        codes = name.replace("_", r"\s+")
        if found := re.search(
            rf"^#\s+{codes}\s+(.+), ([^,(\n]+)", "\n".join(layout.sheet.lines), re.M
        ):
            unit = found[2].strip().replace("cubic feet per second", "cfs")
            layout.origin.quantity, layout.unit = (
                found[1].lower(),
                "" if options.unit else known_unit(unit) or unit,
            )


def _zones(layout: Layout) -> int | None:
    """The column of time zones, known by its name or by what it holds."""
    for i, name in enumerate(layout.header):
        cells = {cell.lower() for cell in layout.sample(i)[:60]}
        wordless = cells - {
            "z",
            "ut",
            "wet",
            "west",
            "est",
        }  # these could be a direction, a state or a flag
        if names.ZONE.fullmatch(names.bare(name)) or (
            cells <= ABBREVIATIONS.keys()
            and (wordless or (cells and "zone" in name.lower()))
        ):
            return i
    return None


def _any_time(layout: Layout, kinds: list[str], options: ReadOptions) -> dict[str, int]:
    if options.time_column:
        return chosen_time(layout, options.time_column)
    return (
        _fitting(layout, options.time_format)
        if options.time_format
        else _time(layout, kinds)
    )


def chosen_time(layout: Layout, option: str) -> dict[str, int]:
    """The columns that --time-column names, by role: one column, or date,time, or year,month,day,hour,minute."""
    given = [option] if layout.find(option) is not None else option.split(",")
    columns = [layout.chosen(name.strip(), "--time-column") for name in given]
    roles: tuple[str, ...] = (
        ("date", "clock")
        if len(columns) <= 2
        else ("year", "month", "day", "clock", "minute")
    )
    if len(columns) > 1 and re.fullmatch(
        names.PARTS["day_of_year"], names.bare(layout.header[columns[1]])
    ):
        roles = ("year", "day_of_year", "clock", "minute")
    return dict(
        zip((*roles, *map(str, columns)), columns, strict=False)
    )  # more can serve a --time-format


def _fits(layout: Layout, columns: Sequence[int], form: str) -> bool:
    cells = pd.DataFrame(
        [pd.Series(list(layout.sample(i)[:40]), dtype=object) for i in columns]
    ).dropna(axis=1)
    rows = [row for _, row in cells.iterrows()]
    return (
        cells.size > 0
        and float(np.isfinite(by_format(rows, form, 9999)[0]).mean()) > 0.8
    )


def _fitting(layout: Layout, form: str) -> dict[str, int]:
    """The first column, or the first few side by side, that hold times of this form."""
    for count, first in product(range(1, 7), range(len(layout.header))):
        if first + count <= len(layout.header) and _fits(
            layout, columns := range(first, first + count), form
        ):
            return {str(i): i for i in columns}
    raise InputError(
        f"no column has times like --time-format {form!r}; correct it, or give --time-column"
    )


def _spelt_out(layout: Layout, columns: Sequence[int]) -> str | None:
    """The strftime format that a name such as "Date (YYMMDDhhmm)" spells out, if the cells match it."""
    part = f"(?:{'|'.join(SPELT)})"
    spelt = " ".join(
        " ".join(re.findall(rf"{part}(?:[-/.: ]?{part})+", layout.header[i].lower()))
        for i in columns
    )
    form = re.sub(
        part, lambda found: SPELT[found[0]], re.sub(r"(hh\W?)mm", r"\1mi", spelt)
    )
    return form if "%y" in form.lower() and _fits(layout, columns, form) else None


def _time(layout: Layout, kinds: list[str]) -> dict[str, int]:
    bare = [names.bare(name) for name in layout.header]
    parts: dict[str, int] = {}
    for role, pattern in names.PARTS.items():
        found = [
            i
            for i, name in enumerate(bare)
            if re.fullmatch(pattern, name) and i not in parts.values()
        ]
        if (
            found
            and kinds[found[0]] in ("number", "clock")
            and (role != "minute" or "clock" in parts)
        ):
            parts[role] = found[0]
    named = [
        i
        for i, name in enumerate(bare)
        if names.TIME.search(name) and kinds[i] == "number"
    ]
    named = [i for i in named if i not in parts.values() or _is_large(layout, i, 5_000)]
    large = [i for i in named if _is_large(layout, i, 5_000)]
    clocks = [i for i, kind in enumerate(kinds) if kind == "clock"]
    clocks.sort(key=lambda i: not names.TIME.search(bare[i]))
    clocks += [
        i
        for i in named
        if i not in large
        and re.fullmatch("(time|zeit|uhrzeit|hora|heure|tijd)( hhmm)?", bare[i])
    ]
    clock = {role: parts[role] for role in ("clock", "minute") if role in parts}
    clock = clock or ({"clock": clocks[0]} if clocks else {})

    dates = [i for i, kind in enumerate(kinds) if kind == "date"] or large
    timed = [
        i
        for i in dates
        if len(
            {cell.partition(":")[0][-2:] for cell in layout.sample(i) if ":" in cell}
        )
        > 1
    ]
    timed = timed or [i for i in dates if _is_large(layout, i, 1e8)]
    for roles in (("year", "month", "day"), ("year", "day_of_year")):
        if not dates and parts.keys() >= set(roles):
            return {role: parts[role] for role in roles} | clock
    # Under any other name, only the digits of a date will do. A long number may be anything.
    digits = (
        i
        for i in range(len(kinds))
        if len(cells := set(layout.sample(i))) > 1
        and np.mean([bool(DIGITS.fullmatch(x)) for x in cells]) > 0.8
    )
    dates = timed or dates or list(islice(digits, 1))
    dates = [
        i for i in dates if re.search(r"\b(?:utc|gmt)\b", key(layout.header[i]))
    ] or dates
    if len(dates) == 1:
        return {"date": dates[0]} | ({} if timed else clock)
    found_text = listing([layout.header[i] for i in dates] or layout.header)
    problem = (
        f"several columns hold times ({found_text})"
        if dates
        else f"no column of times was found among {found_text}"
    )
    example = shlex.quote(layout.header[dates[0] if dates else 0])
    spelling = "" if dates else ", with --time-format if need be"
    raise InputError(
        f"{problem}; choose one, as in --time-column {example}{spelling}{_or_header(layout)}"
    )


def _or_header(layout: Layout) -> str:
    return (
        ", or give the line that names the columns with --header-line"
        if layout.first > 1
        else ""
    )


def _is_large(layout: Layout, column: int, limit: float) -> bool:
    digits = [
        cell
        for cell in layout.sample(column)
        if re.fullmatch(r"-?\d+([.,]\d+)?(e\+?\d+)?", cell.lower(), re.A)
    ]
    return (
        sum(abs(float(cell.replace(",", "."))) > limit for cell in digits)
        > len(layout.sample(column)) / 2
    )


def _value(
    layout: Layout, kinds: list[str], stations: list[int], height: float | None
) -> int:
    header = layout.header
    free = [
        i
        for i in range(len(header))
        if i not in (*layout.time.values(), *stations, layout.zone_column)
        and kinds[i] not in ("date", "clock")
    ]
    free = [
        i
        for i in free
        if names.could_be_value(header[i])
        and not names.TIME.search(names.bare(header[i]))
    ]
    winds = names.choose_wind(header, free, height)
    # A column that starts with a long gap could be the one that is wanted, so it counts as a rival.
    found = winds or [i for i in free if kinds[i] in ("number", "empty")] or free
    if not found and all(name.isdecimal() for name in header):
        raise InputError("the file has times but no column of values; add one")
    if len(found) != 1:
        rivals = listing([header[i] for i in found] or header)
        problem = (
            f"several columns could hold the values ({rivals})"
            if found
            else f"no column of values was found among {rivals}"
        )
        example = shlex.quote(header[found[0] if found else -1])
        raise InputError(
            f"{problem}; choose one, as in --value-column {example}{_or_header(layout)}"
        )
    if names.quantity(header[found[0]]) == GUST:
        layout.origin.notice(
            "The file has gusts but no mean speed, so the gusts are analysed."
        )
    return found[0]
