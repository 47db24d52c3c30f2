"""Choosing the time, value and station columns of a table of no known format."""

import re

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, Origin
from tlets_files.options import ReadOptions
from tlets_files.tables import names
from tlets_files.tables.header import find_header, usual_kind
from tlets_files.tables.layout import Layout, key, listing
from tlets_files.tables.sheet import Sheet
from tlets_files.tables.zones import ABBREVIATIONS, offset_seconds
from tlets_files.units import known_unit, speed_unit, split_unit


def infer_layout(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout:
    header, units, first = find_header(sheet)
    layout = Layout(sheet, origin, sheet.separator, header, first, rows_may_spill=False)
    kinds = [usual_kind(layout.sample(i)[:60]) for i in range(len(header))]
    stations = [i for i, name in enumerate(header) if names.STATION.fullmatch(names.bare(name))]
    layout.station = stations[0] if stations else None
    layout.time = chosen_time(layout, options.time_column) if options.time_column else _time(layout, kinds)
    layout.zone_column = _zones(layout)
    if options.value_column:
        layout.value = layout.chosen(options.value_column, "--value-column")
    else:
        layout.value = _value(layout, kinds, stations, options.height)
    describe_value(layout, units)
    layout.northward = names.note_choice(origin, header, layout.value, bool(options.value_column))
    for i in layout.time.values():
        hint = re.search(
            r"(?:utc|gmt) ?[+-][\d:]+|(?<![a-z])(?:utc|gmt|(?:[aecmph]|ak)st)(?![a-z])", header[i].lower()
        )
        layout.offset = offset_seconds(hint[0]) if hint else layout.offset
        if re.search(r"\b(?:lst|local)\b", key(header[i])):
            origin.time_zone = "local time, offset unknown"
    return layout


def describe_value(layout: Layout, units: list[str]) -> None:
    """Take the quantity and the unit from the value column's name, a row of units, or a column of them."""
    name = layout.header[layout.value]
    layout.origin.quantity = "value" if name.isdecimal() or not name else names.quantity(name)
    below = units[layout.value].strip("()[]-– ") if layout.value < len(units) else ""
    layout.unit_column = next((i for word in ("unit", "units") if (i := layout.find(word)) is not None), None)
    layout.unit = split_unit(name)[1] or known_unit(below)
    if layout.origin.is_wind and layout.unit.lower() in ("m", "min", "hour", "day"):
        layout.unit = speed_unit(below) or ""  # of a height, or of the time over which it is averaged


def _zones(layout: Layout) -> int | None:
    """The column of time zones, known by its name or by what it holds."""
    for i, name in enumerate(layout.header):
        cells = {cell.lower() for cell in layout.sample(i)[:60]}
        wordless = cells - {"z", "ut", "wet", "west", "est"}  # these could be a direction, a state or a flag
        if names.ZONE.fullmatch(names.bare(name)) or (
            cells <= ABBREVIATIONS.keys() and (wordless or (cells and "zone" in name.lower()))
        ):
            return i
    return None


def chosen_time(layout: Layout, option: str) -> dict[str, int]:
    """One column, or several separated by commas: date,time or year,month,day,hour,minute."""
    given = [option] if layout.find(option) is not None else option.split(",")
    columns = [layout.chosen(name.strip(), "--time-column") for name in given]
    roles = ("date", "clock") if len(columns) <= 2 else tuple(names.PARTS)
    if len(columns) > len(roles):
        raise InputError("--time-column takes at most five columns: year,month,day,hour,minute")
    return dict(zip(roles, columns, strict=False))


def _time(layout: Layout, kinds: list[str]) -> dict[str, int]:
    bare = [names.bare(name) for name in layout.header]
    parts: dict[str, int] = {}
    for role, pattern in names.PARTS.items():
        found = [i for i, name in enumerate(bare) if re.fullmatch(pattern, name) and i not in parts.values()]
        if found and kinds[found[0]] in ("number", "clock") and (role != "minute" or "clock" in parts):
            parts[role] = found[0]
    named = [i for i, name in enumerate(bare) if names.TIME.search(name) and kinds[i] == "number"]
    named = [i for i in named if i not in parts.values() or _is_large(layout, i, 5_000)]
    large = [i for i in named if _is_large(layout, i, 5_000)]
    clocks = [i for i, kind in enumerate(kinds) if kind == "clock"]
    clocks.sort(key=lambda i: not names.TIME.search(bare[i]))
    clocks += [
        i for i in named if i not in large and re.fullmatch("time|zeit|uhrzeit|hora|heure|tijd", bare[i])
    ]
    clock = {role: parts[role] for role in ("clock", "minute") if role in parts}
    clock = clock or ({"clock": clocks[0]} if clocks else {})

    dates = [i for i, kind in enumerate(kinds) if kind == "date"] or large
    timed = [
        i for i in dates if len({cell.partition(":")[0][-2:] for cell in layout.sample(i) if ":" in cell}) > 1
    ]
    timed = timed or [i for i in dates if _is_large(layout, i, 1e8)]
    if not dates and {"year", "month", "day"} <= parts.keys():
        return {role: parts[role] for role in ("year", "month", "day")} | clock
    dates = timed or dates or [i for i in (0, 1)[: len(kinds)] if _is_large(layout, i, 1e7)][:1]
    dates = [i for i in dates if re.search(r"\b(?:utc|gmt)\b", key(layout.header[i]))] or dates
    if len(dates) == 1:
        return {"date": dates[0]} | ({} if timed else clock)
    found_text = listing([layout.header[i] for i in dates] or layout.header)
    problem = (
        f"several columns hold times ({found_text})"
        if dates
        else f"no column of times was found among {found_text}"
    )
    raise InputError(f"{problem}; choose with --time-column{_or_header(layout)}")


def _or_header(layout: Layout) -> str:
    return ", or give the line that names the columns with --header-line" if layout.first > 1 else ""


def _is_large(layout: Layout, column: int, limit: float) -> bool:
    digits = [
        cell
        for cell in layout.sample(column)
        if re.fullmatch(r"-?\d+([.,]\d+)?(e\+?\d+)?", cell.lower(), re.A)
    ]
    return sum(abs(float(cell.replace(",", "."))) > limit for cell in digits) > len(layout.sample(column)) / 2


def _value(layout: Layout, kinds: list[str], stations: list[int], height: float | None) -> int:
    header = layout.header
    free = [
        i
        for i in range(len(header))
        if i not in (*layout.time.values(), *stations, layout.zone_column)
        and kinds[i] not in ("date", "clock")
    ]
    free = [
        i for i in free if names.could_be_value(header[i]) and not names.TIME.search(names.bare(header[i]))
    ]
    winds = names.choose_wind(header, free, height)
    # A column that starts with a long gap could be the one that is wanted, so it counts as a rival.
    found = winds or [i for i in free if kinds[i] in ("number", "empty")] or free
    if len(found) != 1:
        rivals = listing([header[i] for i in found] or header)
        problem = (
            f"several columns could hold the values ({rivals})"
            if found
            else f"no column of values was found among {rivals}"
        )
        raise InputError(f"{problem}; choose with --value-column{_or_header(layout)}")
    if names.quantity(header[found[0]]) == GUST:
        layout.origin.notice("The file has gusts but no mean speed, so the gusts are analysed.")
    return found[0]
