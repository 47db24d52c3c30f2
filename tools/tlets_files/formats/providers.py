"""The data providers' text formats, each declared by its columns, units, codes and time zone."""

import re

import numpy as np
import pandas as pd

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.formats.base import (
    TextFormat,
    locate,
    locate_by_columns,
    mark_typical,
    metar_offsets,
)
from tlets_files.formats.isd import FAILED
from tlets_files.options import ReadOptions
from tlets_files.reports import Reports
from tlets_files.tables.columns import infer_layout
from tlets_files.tables.layout import Cells, Layout, key
from tlets_files.tables.sheet import SEPARATORS, Sheet
from tlets_files.tables.zones import cell_offset, offset_name
from tlets_files.units import known_unit

# Ten-minute, hourly and daily wind from the Deutscher Wetterdienst.

YEAR_2000 = 946_684_800  # seconds since 1970


def _annotate_dwd(layout: Layout) -> None:
    if any(
        name.endswith("_10") for name in layout.header
    ):  # ten-minute data kept UTC+1 until then
        layout.offsets = lambda seconds: np.where(seconds < YEAR_2000, 3600.0, 0.0)


DWD = TextFormat(
    "DWD",
    "Deutscher Wetterdienst",
    signature=("STATIONS_ID", "MESS_DATUM"),
    time=({"date": "MESS_DATUM"},),
    value=("F", "FF", "FF_10", "FM", "FX_10", "FX_911", "FX"),
    known=dict.fromkeys(("fx", "fx_10", "fx_911"), (GUST, "m/s")),
    unit="m/s",
    station="STATIONS_ID",
    codes=(-999,),
    annotate=_annotate_dwd,
)


# EnergyPlus weather files, whose columns have no names. Their hours run from 1 to 24, in local standard time.

EPW_NAMES = {
    1: "Year",
    2: "Month",
    3: "Day",
    4: "Hour",
    7: "Temperature (°C)",
    9: "Humidity (%)",
}
EPW_NAMES |= {21: "Wind direction", 22: "Wind speed"}


def _find_epw(sheet: Sheet, origin: Origin) -> Layout | None:
    starts = [line.lstrip('"').upper() for line in sheet.lines[:40]]
    last = next(
        (i for i, line in enumerate(starts) if line.startswith("DATA PERIODS")), None
    )
    if last is None or not any(line.startswith("LOCATION") for line in starts[:last]):
        return None
    separator = max(SEPARATORS[:-1], key=starts[last].count)
    return Layout(
        sheet,
        origin,
        separator,
        [EPW_NAMES.get(i, str(i)) for i in range(1, 36)],
        last + 1,
    )


def _annotate_epw(layout: Layout) -> None:
    place = next(
        row
        for row in layout.sheet.rows(layout.separator)
        if row and row[0].upper().startswith("LOCATION")
    )
    _, name, _, _, _, station, latitude, longitude, hours = [*place, *[""] * 9][:9]
    locate(layout, station, name, latitude, longitude)
    layout.offset = cell_offset(hours.replace(",", "."))
    zone = "offset unknown" if layout.offset is None else offset_name(layout.offset)
    layout.origin.time_zone = f"{zone} (local standard time)"
    # A typical year that is not named here is detected later from its months, by `is_typical`.
    if re.search(r"TMY|IWEC|CWEC|TRY|RMY|SWERA|CSWD|[Tt]ypical", " ".join(place)):
        mark_typical(layout.origin)


EPW = TextFormat(
    "EPW",
    "EnergyPlus weather file",
    time=({"year": "Year", "month": "Month", "day": "Day", "clock": "Hour"},),
    value=("Wind speed",),
    unit="m/s",
    offset=None,
    codes=(999,),
    annotate=_annotate_epw,
    headless=_find_epw,
)


# NOAA's Global Historical Climatology Network hourly, in its older and newer layouts.

QUALITY, SOURCE = "{}_Quality_Code", "{}_Source_Code"
# These sources number their flags in their own way: 5 is a pass in ISD, and a removal here.
OTHER_SOURCES = ["220", "221", "222", "223", "347", "348"]
OTHER_FAILED = {"2": "suspect", "3": "erroneous", "5": "removed"}


def _screen_ghcnh(reports: Reports, _: pd.Series, cells: Cells) -> None:
    quality, source = (
        cells(one.format(reports.origin.columns["value"])).str.strip()
        for one in (QUALITY, SOURCE)
    )
    other = source.isin(OTHER_SOURCES).to_numpy()
    for rows, failed in ((~other, FAILED), (other, OTHER_FAILED)):
        for flag, meaning in failed.items():
            reports.discard(
                rows & (quality == flag).to_numpy(), f"quality code {flag} ({meaning})"
            )
    letter = quality.str.contains("[a-zB-Z]").to_numpy(bool)  # A means accepted
    reports.discard(letter, "a letter as quality code (a failed check)")


def _annotate_ghcnh(layout: Layout) -> None:
    station = "Station_ID" if layout.find("Station_ID") is not None else "STATION"
    layout.station = layout.find(station)
    locate_by_columns(layout, station, "Station_name", "Latitude", "Longitude")


GHCNH = TextFormat(
    "GHCNh",
    "NOAA Global Historical Climatology Network hourly",
    signature=("wind_speed", "wind_speed_Quality_Code"),
    known={
        "wind_gust": (GUST, "m/s"),
        "temperature": ("temperature", "°C"),
        "precipitation": ("precipitation", "mm"),
    },
    time=(
        {"date": "DATE"},
        {
            "year": "Year",
            "month": "Month",
            "day": "Day",
            "clock": "Hour",
            "minute": "Minute",
        },
    ),
    value=("wind_speed",),
    unit="m/s",
    extra=(QUALITY, SOURCE),
    screen=_screen_ghcnh,
    annotate=_annotate_ghcnh,
)


# ASOS reports from the Iowa Environmental Mesonet, whose stamps are in whatever zone was ordered.


def _annotate_iem(layout: Layout) -> None:
    locate_by_columns(layout, "station", "name", "lat", "lon")
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    offsets = metar_offsets(layout, "metar")
    if stated := re.search(r"time ?zone\W+([\w/+-]+)", preamble, re.I):
        layout.zone = stated[1]
    elif offsets == {0}:
        layout.zone = "UTC"  # only a default: London's clocks agree with UTC in winter
    elif offsets:
        layout.origin.time_zone = "local time, offset unknown"


IEM = TextFormat(
    "IEM ASOS",
    "Iowa Environmental Mesonet",
    signature=("station", "valid"),
    time=({"date": "valid"},),
    value=("sknt", "sped"),
    known={"sknt": (WIND, "knots"), "sped": (WIND, "mph"), "gust_mph": (GUST, "mph")}
    | dict.fromkeys(("gust", "peak_wind_gust"), (GUST, "knots")),
    offset=None,
    station="station",
    annotate=_annotate_iem,
)


# Hourly and daily data from KNMI, whose hours run from 1 to 24.


KNMI = TextFormat(
    "KNMI",
    "Royal Netherlands Meteorological Institute",
    signature=("STN", "YYYYMMDD"),
    time=(
        {"date": "YYYYMMDD", "clock": "HH"},
        {"date": "YYYYMMDD", "clock": "H"},
        {"date": "YYYYMMDD"},
    ),
    value=("FH", "FF", "FG", "FX", "FXX"),
    known=dict.fromkeys(("fh", "ff", "fg", "fhx", "fhn", "fhvec"), (WIND, "0.1 m/s"))
    | dict.fromkeys(("fx", "fxx"), (GUST, "0.1 m/s")),
    station="STN",
)


# NOAA's Local Climatological Data, which keep local standard time all year.


def _annotate_lcd(layout: Layout) -> None:
    origin = layout.origin
    locate_by_columns(
        layout,
        "STATION",
        "NAME" if layout.sample("NAME") else "STATION_NAME",
        "LATITUDE",
        "LONGITUDE",
    )
    # The two versions give one column in different units. Only the second has ids such as USW00014939.
    second = bool(
        re.fullmatch(
            r"[A-Z]{2}[A-Z\d-]{9}", "".join(layout.sample("STATION")[:1]), re.I
        )
    )
    origin.format = f"LCD version {1 + second}"
    if origin.is_wind:
        layout.unit, layout.unit_is_assumed = "m/s" if second else "mph", True
    offsets = metar_offsets(layout, "REM")
    if len(offsets) == 1:
        layout.offset = offsets.pop()
        origin.time_zone = f"{offset_name(layout.offset)} (local standard time)"
    else:
        origin.time_zone = "local standard time, offset unknown"


def _screen_lcd(reports: Reports, text: pd.Series, _: Cells) -> None:
    reports.discard(
        text.str.strip().str.endswith("s").to_numpy(bool), "marked s (suspect)"
    )


LCD = TextFormat(
    "LCD",
    "NOAA Local Climatological Data",
    signature=("STATION", "DATE"),
    time=({"date": "DATE"},),
    value=("Hourly[ _]?Wind[ _]?Speed",),
    offset=None,
    station="STATION",
    unpack=lambda text: text.str.strip().str.removesuffix("s"),
    screen=_screen_lcd,
    annotate=_annotate_lcd,
)


# Standard meteorological files of NOAA's National Data Buoy Center, from any year.


def _annotate_ndbc(layout: Layout) -> None:
    if station := re.fullmatch(
        r"(\w{5})h\d{4}", layout.origin.name
    ):  # only the file's name holds it
        locate(layout, station[1])
    after_hour = (
        layout.time.get("clock", -2) + 1
    )  # month and minute differ only in case
    if [name.lower() for name in layout.header[after_hour : after_hour + 1]] == [
        "mm"
    ] and after_hour > 0:
        layout.time["minute"] = after_hour


NDBC = TextFormat(
    "NDBC",
    "NOAA National Data Buoy Center",
    signature=("MM", "DD", "hh", "WSPD", "GST"),
    # "Mm" matches neither MM nor mm as spelt, and so finds the first of them, which is the month.
    time=tuple(
        {"year": year, "month": "Mm", "day": "DD", "clock": "hh"}
        for year in ("YY", "YYYY")
    ),
    value=("WSPD",),
    unit="m/s",
    known={"gst": (GUST, "m/s")},
    codes=(99.0,),
    annotate=_annotate_ndbc,
)


# The Met Office's MIDAS, which keeps superseded rows and means over longer times beside the hourly ones.


MIDAS = TextFormat(
    "MIDAS",
    "Met Office MIDAS",
    signature=("version_num", "src_id"),
    time=({"date": "ob_end_time"}, {"date": "ob_time"}),
    value=("mean_wind_speed", "wind_speed", "prcp_amt"),
    unit="knots",
    known=dict.fromkeys(("max_gust_speed", "q10mnt_mxgst_spd"), (GUST, "knots"))
    | {"prcp_amt": ("precipitation", "mm")},
    keep=("version_num=1", "ob_hour_count=1"),
    station="src_id",
)


# CSV from Open-Meteo and from NREL's NSRDB: two lines about the place, and then an ordinary table.


def recognise_two_lines(
    sheet: Sheet, origin: Origin, options: ReadOptions
) -> Layout | None:
    marks = "utc offset seconds|location id.*time zone"
    top = next(
        (i for i, line in enumerate(sheet.lines[:20]) if re.search(marks, key(line))),
        None,
    )
    if top is None:
        return None
    names, values = (
        [row for row in sheet.rows(sheet.separator)[top:] if any(row)] + [[], []]
    )[:2]
    place = dict(zip(map(key, names), values, strict=False))
    if "utc offset seconds" not in place:
        origin.format, offset = "NSRDB", cell_offset(place.get("time zone", ""))
    elif "location id" in place:
        raise InputError(
            "the Open-Meteo file holds several places; download one at a time"
        )
    else:
        origin.format, stated = "Open-Meteo", place["utc offset seconds"]
        offset = int(stated) if re.fullmatch(r"-?\d{1,5}", stated, re.A) else None
    origin.credit = f"{origin.format} (model output, not station data)"
    layout = infer_layout(sheet, origin, options)
    layout.stands_alone, layout.flags = (
        True,
        (),
    )  # a table of days may follow that of hours
    locate(
        layout, latitude=place.get("latitude", ""), longitude=place.get("longitude", "")
    )
    layout.unit = layout.unit or known_unit(
        place.get(f"{key(layout.header[layout.value])} units", "")
    )
    if (
        offset is not None
    ):  # it applies to every stamp, even if the file's zone has daylight saving
        layout.offset, origin.time_zone = (
            offset,
            f"{offset_name(offset)} (as line {top + 2} says)",
        )
    return layout


# CSV from Synoptic Data (MesoWest), with a row of units under the header.


def _annotate_synoptic(layout: Layout) -> None:
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    facts = {
        name.upper(): value.strip(' ,;\t"')
        for name, value in re.findall(r"# *([\w ]+): *(.*)", preamble)
    }
    locate(
        layout,
        *(
            facts.get(name, "")
            for name in ("STATION", "STATION NAME", "LATITUDE", "LONGITUDE")
        ),
    )
    units = next(
        (
            row
            for row in layout.sheet.rows(layout.separator)[layout.first :]
            if any(row)
        ),
        [],
    )
    if len(units) > max(layout.value, time := layout.time["date"]) and not units[time]:
        layout.unit = units[layout.value]


SYNOPTIC = TextFormat(
    "Synoptic",
    "Synoptic Data",
    signature=("Station_ID", "Date_Time"),
    time=({"date": "Date_Time"},),
    value=("wind_speed_set_1d?",),
    offset=None,
    station="Station_ID",
    annotate=_annotate_synoptic,
)


# NREL's Typical Meteorological Year, version 3.


def _annotate_tmy3(layout: Layout) -> None:
    origin = layout.origin
    above = [
        row
        for row in layout.sheet.rows(layout.separator)[: layout.first - 1]
        if any(row[5:])
    ]
    origin.time_zone = "local standard time, offset unknown"
    if above and re.fullmatch(r"-?1?\d([.,]\d+)?", above[-1][3], re.A):
        station, name, _, hours, latitude, longitude = above[-1][:6]
        locate(layout, station, name, latitude, longitude)
        layout.offset = round(float(hours.replace(",", ".")) * 3600)
        origin.time_zone = f"{offset_name(layout.offset)} (local standard time)"
    mark_typical(origin)


TMY3 = TextFormat(
    "TMY3",
    "NREL Typical Meteorological Year 3",
    signature=("Date (MM/DD/YYYY)", "Wspd (m/s)"),
    time=({"date": "Date (MM/DD/YYYY)", "clock": "Time (HH:MM)"},),
    value=(r"Wspd \(m/s\)",),
    unit="m/s",
    offset=None,
    day_first=False,
    codes=(-9900,),
    annotate=_annotate_tmy3,
)
