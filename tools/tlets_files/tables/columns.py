"""Choosing the value, station and zone columns of a table of no known format."""

import re
import shlex

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST
from tlets_files.options import ReadOptions
from tlets_files.tables import names
from tlets_files.tables.flags import flag_columns
from tlets_files.tables.header import find_header, usual_kind
from tlets_files.tables.layout import Layout, listing
from tlets_files.tables.sheet import Sheet
from tlets_files.tables.times import choose_time, or_header
from tlets_files.tables.zones import ABBREVIATIONS, offset_seconds
from tlets_files.units import known_unit, speed_unit, split_unit

ZONE_IN_NAME = re.compile(
    r"(?:utc|gmt) ?[+-][\d:]+|(?<![a-z])(?:utc|gmt|(?:[aecmph]|ak)st)(?![a-z])"
)
NOT_ONLY_ZONES = {"z", "ut", "wet", "west", "est"}  # also directions, states or flags


def infer_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    header, units, first = find_header(sheet)
    layout = Layout(sheet, sheet.separator, header, first, is_inferred=True)
    for i, name in reversed(list(enumerate(header))):
        if names.STATION.fullmatch(names.bare(name)):
            layout.station = i
        if _holds_zones(name, layout.sample(i)[:60]):
            layout.zone_column = i
    choose_time(layout, column_kinds(layout), options)
    for i in layout.time.values():
        if hint := ZONE_IN_NAME.search(header[i].lower()):
            layout.offset = offset_seconds(hint[0])
        if re.search(r"\b(?:lst|local)\b", layout.keys[i]):
            layout.origin.time_zone = "local time, offset unknown"

    choose_value(layout, options, units)
    _describe_usgs(layout, options)
    layout.flags = flag_columns(layout)
    by_name = bool(options.value_column)
    layout.northward = names.note_choice(layout.origin, header, layout.value, by_name)
    return layout


def column_kinds(layout: Layout) -> list[str]:
    return [usual_kind(layout.sample(i)[:60]) for i in range(len(layout.header))]


def _holds_zones(name: str, sample: list[str]) -> bool:
    cells = set(map(str.lower, sample))
    if "zone" not in name.lower():
        cells -= NOT_ONLY_ZONES
    are_zones = cells and cells <= ABBREVIATIONS.keys()
    return bool(are_zones or names.ZONE.fullmatch(names.bare(name)))


def choose_value(layout: Layout, options: ReadOptions, units: list[str]) -> None:
    """Choose the column of values, and take its quantity and unit from the table.

    The unit may be in its name, in a row of `units`, or in a column of its own.
    """
    if options.value_column:
        layout.value = layout.chosen(options.value_column, "--value-column")
    elif layout.usual is None:
        layout.value = _only_value(layout, options.height)
    else:
        layout.value = layout.usual
    name = layout.header[layout.value]
    if name and not name.isdecimal():
        layout.origin.quantity = names.quantity(name)
    below = "".join(units[layout.value :][:1]).strip("()[]-– ")
    layout.unit = split_unit(name)[1] or known_unit(below)
    if layout.origin.is_wind and layout.unit.lower() in ("m", "min", "hour", "day"):
        layout.unit = speed_unit(below) or ""  # that was a height, or a mean's length
    layout.unit_column = layout.match("units?(?: of measure)?")


def _only_value(layout: Layout, height: float | None) -> int:
    header, kinds = layout.header, column_kinds(layout)
    free = [
        i
        for i, name in enumerate(header)
        if i not in (*layout.time.values(), layout.zone_column)
        and kinds[i] not in ("date", "clock")
        and names.could_be_value(name)
    ]
    # A column that starts with a long gap could be the one that is wanted.
    numbers = [i for i in free if kinds[i] in ("number", "empty")]
    numbers = [i for i in numbers if not _is_an_id(layout.sample(i))] or numbers
    found = names.choose_wind(header, free, height) or numbers or free
    if len(found) == 1:
        if names.quantity(header[found[0]]) == GUST:
            layout.origin.notice(
                "The file has gusts but no mean speed, so the gusts are analysed."
            )
        return found[0]
    if found:
        rivals = [header[i] for i in found]
        problem = f"several columns could hold the values ({listing(rivals)})"
    elif all(map(str.isdecimal, header)):
        raise InputError("the file has times but no column of values; add one")
    else:
        rivals = header[-1:]
        problem = f"no column of values was found among {listing(header)}"
    raise InputError(
        f"{problem}; choose one, as in --value-column {shlex.quote(rivals[0])}"
        + or_header(layout)
    )


def _is_an_id(cells: list[str]) -> bool:
    """Whether the cells repeat one long number, which is not a code for no value."""
    return len(set(cells)) == 1 and bool(re.fullmatch(r"(?!9999)\d{6,}", cells[0]))


def _describe_usgs(layout: Layout, options: ReadOptions) -> None:
    """Take the quantity and unit from the US Geological Survey's list of its codes."""
    name = layout.header[layout.value]
    if not re.fullmatch(r"\d+(?:_\d{5})+", name):
        return
    codes = name.replace("_", r"\s+")
    comments = "\n".join(layout.sheet.lines)
    if found := re.search(rf"^#\s+{codes}\s+(.+), ([^,(\n]+)", comments, re.M):
        unit = found[2].strip().replace("cubic feet per second", "cfs")
        layout.origin.quantity = found[1].lower()
        if not options.unit:
            layout.unit = known_unit(unit) or unit
