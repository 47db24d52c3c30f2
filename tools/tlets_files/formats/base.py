"""A text format, described as data."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.origin import WIND, Origin
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports
from tlets_files.tables.columns import chosen_time, describe_value
from tlets_files.tables.layout import Cells, Layout, key
from tlets_files.tables.sheet import SEPARATORS, Sheet


@dataclass(frozen=True)
class TextFormat:
    """A file is of this format if one of its first lines names `signature`, a `value` and a set of `time` columns."""

    name: str
    credit: str
    time: tuple[dict[str, str], ...]  # alternatives, each from role to column
    value: tuple[str, ...]  # alternatives, as patterns, best first
    signature: tuple[str, ...] = ()
    unit: str = ""
    # The quantity and unit of other columns.
    known: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    # Row filters as for --keep, used if the file has the column. {} stands for the value column's name.
    keep: tuple[str, ...] = ()
    offset: int | None = 0
    station: str = ""
    codes: tuple[float, ...] = ()
    day_first: bool | None = None
    extra: tuple[
        str, ...
    ] = ()  # more columns for `screen`; with them, any value column is screened
    unpack: Callable[[pd.Series], pd.Series] | None = None
    screen: Callable[[Reports, pd.Series, Cells], None] | None = None
    annotate: Callable[[Layout], None] | None = (
        None  # adds what the preamble or the first rows say
    )
    headless: Callable[[Sheet, Origin], Layout | None] | None = (
        None  # recognises a file with no header
    )

    def recognise(
        self, sheet: Sheet, origin: Origin, options: ReadOptions
    ) -> Layout | None:
        layout = (
            self.headless(sheet, origin)
            if self.headless
            else self._by_header(sheet, origin)
        )
        if layout is None or not self._find_columns(layout):
            return None
        origin.format, origin.credit, origin.quantity = self.name, self.credit, WIND
        layout.offset, layout.day_first, layout.codes = (
            self.offset,
            self.day_first,
            self.codes,
        )
        layout.station = layout.find(self.station) if self.station else None
        usual = layout.usual = layout.value
        if options.height is not None:
            raise InputError(
                f"a file of the format {self.name} has one height; leave out --height"
            )
        if options.time_column:
            layout.time = chosen_time(layout, options.time_column)
        if options.value_column:
            layout.value = layout.chosen(options.value_column, "--value-column")
        name = layout.header[layout.value]
        if layout.value == usual:
            layout.unit, layout.unpack = self.unit, self.unpack
        else:  # the format's unit and codes are those of its own column
            layout.codes = ()
            describe_value(layout, [])
        if name.lower() in self.known:
            (origin.quantity, layout.unit), layout.codes = (
                self.known[name.lower()],
                self.codes,
            )
        if layout.value == usual or self.extra:
            layout.screen, layout.extra = (
                self.screen,
                tuple(one.format(name) for one in self.extra),
            )
        wanted = (one.format(name) for one in self.keep)
        layout.keep = tuple(
            one for one in wanted if layout.find(one.partition("=")[0]) is not None
        )
        if self.annotate:
            self.annotate(layout)
        return layout

    def _by_header(self, sheet: Sheet, origin: Origin) -> Layout | None:
        wanted = [key(name) for name in self.signature]
        for number, line in enumerate(
            sheet.lines[: max(sheet.bulk, default=len(sheet.lines))]
        ):
            if sheet.header_line in (None, number + 1) and all(
                name.split()[0] in line.lower() for name in wanted
            ):
                for separator in SEPARATORS:
                    header = [
                        name.lstrip("# ") for name in sheet.rows(separator)[number]
                    ]
                    if set(wanted) <= set(map(key, header)):
                        return Layout(sheet, origin, separator, header, number + 1)
        return None

    def _find_columns(self, layout: Layout) -> bool:
        values = [
            i
            for pattern in self.value
            for i, name in enumerate(layout.header)
            if re.fullmatch(pattern, name, re.I)
        ]
        for columns in self.time:
            found = {
                role: i
                for role, name in columns.items()
                if (i := layout.find(name)) is not None
            }
            if values and len(set(found.values())) == len(columns):
                layout.time, layout.value = found, values[0]
                return True
        return False


def locate(
    layout: Layout,
    station: str = "",
    name: str = "",
    latitude: str = "",
    longitude: str = "",
) -> None:
    """Record a station's details, as far as they are given and make sense."""
    origin = layout.origin
    if station:
        origin.station_ids = [station]
    origin.name = (
        " ".join(filter(None, [name, f"({station})" if name and station else station]))
        or origin.name
    )
    try:
        north, east = (float(text.replace(",", ".")) for text in (latitude, longitude))
    except ValueError:
        return
    if abs(north) <= 90 and abs(east) <= 180:
        origin.latitude, origin.longitude = north, east


def locate_by_columns(layout: Layout, *columns: str) -> None:
    """Call `locate` with the first row's cells in `columns`, unless the first rows hold several stations."""
    samples = [layout.sample(column) for column in columns]
    if len(set(samples[0])) == 1:
        locate(layout, *(cells[0] if cells else "" for cells in samples))


def metar_offsets(layout: Layout, column: str) -> set[int]:
    """The clock's offsets from UTC, in seconds, by the first rows' METAR texts, which carry the time in UTC."""
    text, time, offsets = layout.find(column), layout.time.get("date"), set()
    if text is None or time is None:
        return set()
    for row in layout.sheet.rows(layout.separator)[layout.first :]:
        if len(row) > max(text, time):
            utc = re.search(r"\b(\d\d)(\d\d)(\d\d)Z\b", row[text])
            local = re.search(r"\d{4}-\d\d-(\d\d)[T ](\d\d):(\d\d)", row[time])
            if utc and local and abs(int(local[1]) - int(utc[1])) <= 1:
                minutes = sum(
                    (int(local[i]) - int(utc[i])) * size
                    for i, size in ((1, 1440), (2, 60), (3, 1))
                )
                offsets.add(1800 * round(minutes / 30))
    return offsets


def is_typical(clock: np.ndarray) -> bool:
    """Whether this is a typical meteorological year: consecutive calendar months taken from different years."""
    if len(clock) > 366 * 24 * 60:
        return False
    months = clock.astype("datetime64[M]").astype(np.int64)
    starts = np.append(0, np.flatnonzero(np.diff(months)) + 1)
    year, month = np.divmod(
        months[starts[np.diff(starts, append=len(months)) > 1]], 12
    )  # less any 24:00
    return bool(len(month) >= 3 and (np.diff(month) == 1).all() and np.diff(year).any())


def mark_typical(origin: Origin) -> None:
    if not origin.name.endswith("typical year"):
        origin.name += ", typical year"
    origin.warn(
        "A typical year joins months that were chosen for being ordinary, so it understates extremes."
    )
