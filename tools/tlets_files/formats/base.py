"""From a format's declaration to the layout of a file, and what formats share."""

import re
from collections.abc import Callable

import numpy as np

from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.options import ReadOptions
from tlets_files.tables.columns import choose_value
from tlets_files.tables.layout import Format, Layout, key
from tlets_files.tables.rows import plain_name
from tlets_files.tables.sheet import SEPARATORS, SPACES, Sheet, split
from tlets_files.tables.times import by_role, chosen_time
from tlets_files.tables.zones import zone_name

RAIN = "precipitation"


def recognise(form: Format, sheet: Sheet, options: ReadOptions) -> Layout | None:
    """The layout of a file, if it is of this format."""
    layout = form.headless(sheet) if form.headless else _by_header(form, sheet)
    variables = {**form.values, **form.others}
    if not layout or layout.match(*variables) is None or not _find_time(form, layout):
        return None
    if options.height is not None:
        raise InputError(
            f"a file of the format {form.name} has one height; leave out --height"
        )
    layout.adopt(form)
    if options.time_column:
        layout.time = chosen_time(layout, options.time_column)
    layout.usual = layout.match(*form.values)
    choose_value(layout, options, [])
    layout.declare(variables)

    layout.station = layout.match(form.station)
    if station := layout.first_cell(form.station):
        details = ("(station )?name", "lat(itude)?", "lon(gitude)?")
        locate(layout.origin, station, *map(layout.first_cell, details))
    if form.station_in_name and (found := re.search(form.station_in_name, sheet.stem)):
        locate(layout.origin, found[0])
    if form.annotate:
        form.annotate(layout)
    return layout


def _by_header(form: Format, sheet: Sheet) -> Layout | None:
    wanted = set(map(key, form.signature))
    words = " ".join(wanted).split()
    for number, line in enumerate(sheet.lines[: max(sheet.bulk, default=None)], 1):
        is_allowed = sheet.header_line in (None, number)
        if is_allowed and all(word in line.lower() for word in words):
            for separator in SEPARATORS:
                header = [name.lstrip("# ") for name in split(line, separator)]
                if wanted <= set(map(key, header)):
                    return Layout(sheet, separator, header, number)
    return None


def _find_time(form: Format, layout: Layout) -> bool:
    for text in form.time:
        names = text.split(",")
        columns = [i for i in map(layout.find, names) if i is not None]
        if len(set(columns)) == len(names):
            layout.time = by_role(layout, columns)
            return True
    return False


def unnamed(line: str, names: str, sheet: Sheet) -> Layout | None:
    """The layout of a file with no header, if its lines fit a pattern."""
    lines = list(filter(str.strip, sheet.lines))[:3]
    if lines and all(re.fullmatch(line, text) for text in lines):
        return Layout(sheet, SPACES, names.split())
    return None


def trace_as(code: str) -> Callable[[str], str]:
    """The `unpack` of amounts in which `code` stands for a trace."""
    pattern = re.compile(rf"\s*{re.escape(code)}(?:[.,]0*)?\s*")
    return lambda text: "trace" if pattern.fullmatch(text) else text


def locate(
    origin: Origin,
    station: str = "",
    name: str = "",
    latitude: str = "",
    longitude: str = "",
) -> None:
    """Record a station's details, as far as they are given and make sense."""
    if station:
        origin.station_ids = [plain_name(station)]
    if name and station:
        name += f" ({station})"
    origin.name = name or station or origin.name
    try:
        north, east = (float(text.replace(",", ".")) for text in (latitude, longitude))
    except ValueError:
        return
    if abs(north) <= 90 and abs(east) <= 180:
        origin.latitude, origin.longitude = north, east


def keep_standard_time(layout: Layout, offset: int | None) -> None:
    layout.offset = offset
    layout.origin.time_zone = "local standard time, offset unknown"
    if offset is not None:
        layout.origin.time_zone = f"{zone_name(offset)} (local standard time)"


def metar_offsets(layout: Layout, column: str) -> set[int]:
    """The clock's offsets in seconds, by the times in UTC in the first METAR texts."""
    text, time = layout.find(column), layout.time.get("date")
    if text is None or time is None:
        return set()
    offsets = set()
    for row in layout.sheet.rows(layout.separator)[layout.first :]:
        if len(row) > max(text, time):
            utc = re.search(r"\b(\d\d)(\d\d)(\d\d)Z\b", row[text])
            local = re.search(r"\d{4}-\d\d-(\d\d)[T ](\d\d):(\d\d)", row[time])
            if utc and local:
                days, hours, minutes = (int(local[i]) - int(utc[i]) for i in (1, 2, 3))
                if abs(days) <= 1:
                    offsets.add(1800 * round(48 * days + 2 * hours + minutes / 30))
    return offsets


def is_typical(clock: np.ndarray) -> bool:
    """Whether this is a typical year: successive months taken from different years."""
    if len(clock) > 366 * 24 * 60:
        return False
    months = clock.astype("datetime64[M]").astype(np.int64)
    starts = np.flatnonzero(np.diff(months, prepend=months[:1] - 1))
    is_long = np.diff(starts, append=len(months)) > 1  # unlike a last 24:00
    year, month = np.divmod(months[starts[is_long]], 12)
    return bool(len(month) >= 3 and (np.diff(month) == 1).all() and np.diff(year).any())


def mark_typical(origin: Origin) -> None:
    origin.name = origin.name.removesuffix(", typical year") + ", typical year"
    origin.warn(
        "A typical year joins months that were chosen for being ordinary, so it "
        "understates extremes."
    )
