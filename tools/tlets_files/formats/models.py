"""The formats of model output and of typical years."""

import re

from tlets._support.errors import InputError
from tlets.estimate.origin import WIND, Origin
from tlets_files.formats.base import keep_standard_time, locate, mark_typical
from tlets_files.options import ReadOptions
from tlets_files.tables.columns import infer_layout
from tlets_files.tables.layout import Format, Layout, Variable, key
from tlets_files.tables.sheet import ANY_TABLE, SEPARATORS, Sheet
from tlets_files.tables.zones import cell_offset, zone_name
from tlets_files.units import known_unit

# ERA5, as a table. Its accumulations and maxima are those of the step before the stamp.

ERA5 = Format(
    ANY_TABLE,
    ending="tp|cp|lsp|sf|pev|s{0,2}ro|s[st]rd?|fg10|m[xn]2t|mtpr",
    may_repeat=False,
)


def credit_era5(origin: Origin, eastward: str) -> None:
    origin.format = "ERA5"
    origin.credit = "ERA5 reanalysis, Copernicus Climate Change Service"
    origin.name = f"ERA5 reanalysis at {eastward[1:].strip()} m"
    if origin.latitude is not None:
        origin.name += f" ({origin.latitude}, {origin.longitude})"


def recognise_era5(sheet: Sheet, options: ReadOptions) -> Layout | None:
    names = re.compile(rf"(?=.*\bvalid time\b).*\b(u ?100?|{ERA5.ending})\b")
    if not any(names.match(key(line)) for line in sheet.lines[:9]):
        return None
    layout = infer_layout(sheet, options)
    layout.adopt(ERA5)
    if layout.northward is not None:
        place = ("latitude", "longitude")
        for i in map(layout.find, place):
            if i is not None and len(set(layout.sample(i))) > 1:
                raise InputError(
                    "the ERA5 file holds several grid points; keep the rows of one"
                )
        locate(layout.origin, "", "", *map(layout.first_cell, place))
        layout.unit = layout.unit or "m/s"
        credit_era5(layout.origin, layout.header[layout.value])
        layout.origin.format = "ERA5 table"
    return layout


# Open-Meteo and NREL's NSRDB: two lines about the place, and then an ordinary table.

OPEN_METEO = Format(
    "Open-Meteo",
    "Open-Meteo (model output, not station data)",
    ending="(precipitation|rain|showers|snowfall|wind ?gusts|[a-z]+ radiation)"
    "(?!.*instant).*",
    offset=None,
)
NSRDB = Format("NSRDB", "NSRDB (model output, not station data)", offset=None)


def recognise_two_lines(sheet: Sheet, options: ReadOptions) -> Layout | None:
    marks = re.compile("utc offset seconds|location id.*time zone")
    tops = [i for i, line in enumerate(sheet.lines[:20]) if marks.search(key(line))]
    if not tops:
        return None
    rows = list(filter(any, sheet.rows(sheet.separator)[tops[0] :]))
    place = {key(column[0]): column[-1] for column in zip(*rows[:2], strict=False)}
    if "utc offset seconds" not in place:
        form, offset = NSRDB, cell_offset(place.get("time zone", ""))
    elif "location id" in place:
        raise InputError(
            "the Open-Meteo file holds several places; download one at a time"
        )
    else:
        form, stated = OPEN_METEO, place["utc offset seconds"]
        offset = int(stated) if re.fullmatch(r"-?\d{1,5}", stated, re.A) else None
    layout = infer_layout(sheet, options)
    layout.adopt(form)
    layout.stands_alone = True  # a table of days may follow that of hours
    layout.flags = ()
    locate(layout.origin, "", "", place.get("latitude", ""), place.get("longitude", ""))
    unit = place.get(f"{layout.keys[layout.value]} units", "")
    layout.unit = layout.unit or known_unit(unit)
    if offset is not None:  # it holds all year, even if the zone has daylight saving
        layout.offset = offset
        layout.origin.time_zone = f"{zone_name(offset)} (as line {tops[0] + 2} says)"
    return layout


# NREL's Typical Meteorological Year, version 3, in hours from 1 to 24.


def _annotate_tmy3(layout: Layout) -> None:
    rows = layout.sheet.rows(layout.separator)[: layout.first - 1]
    above = [row for row in rows if any(row[5:])] or [[""] * 6]
    station, name, _, hours, latitude, longitude = above[-1][:6]
    keep_standard_time(layout, cell_offset(hours))
    if layout.offset is not None:
        locate(layout.origin, station, name, latitude, longitude)
    mark_typical(layout.origin)


TMY3 = Format(
    "TMY3",
    "NREL Typical Meteorological Year 3",
    signature=("Date (MM/DD/YYYY)", "Wspd (m/s)"),
    time=("Date (MM/DD/YYYY),Time (HH:MM)",),
    values={"Wspd m s": Variable(WIND, "m/s", (-9900,))},
    ending=".*",
    day_first=False,
    annotate=_annotate_tmy3,
)


# EnergyPlus weather files, whose columns have no names, in hours from 1 to 24.

EPW_NAMES = (
    "Year,Month,Day,Hour,5,6,Temperature (°C),8,Humidity (%),10,11,12,13,14,15,16,17,"
    "18,19,20,Wind direction,Wind speed,23,24,25,26,27,28,29,30,31,32,33,34,35"
)


def _find_epw(sheet: Sheet) -> Layout | None:
    starts = [line.lstrip('"').upper() for line in sheet.lines[:40]]
    for i, line in enumerate(starts):
        if line.startswith("DATA PERIODS"):
            if not any(above.startswith("LOCATION") for above in starts[:i]):
                break
            separator = max(SEPARATORS[:-1], key=line.count)
            return Layout(sheet, separator, EPW_NAMES.split(","), i + 1)
    return None


def _annotate_epw(layout: Layout) -> None:
    rows = filter(None, layout.sheet.rows(layout.separator))
    place = next(row for row in rows if row[0].upper().startswith("LOCATION"))
    _, name, _, _, _, station, latitude, longitude, hours = (place + [""] * 9)[:9]
    locate(layout.origin, station, name, latitude, longitude)
    keep_standard_time(layout, cell_offset(hours))
    # A typical year that is not named here is known by its months, in `is_typical`.
    if re.search(r"TMY|IWEC|CWEC|TRY|RMY|SWERA|CSWD|[Tt]ypical", " ".join(place)):
        mark_typical(layout.origin)


EPW = Format(
    "EPW",
    "EnergyPlus weather file",
    headless=_find_epw,
    time=("Year,Month,Day,Hour",),
    values={"Wind speed": Variable(WIND, "m/s", (999,))},
    ending=".*",
    annotate=_annotate_epw,
)
