"""The weather services' formats, each declared by its columns, units and clock."""

import re

import numpy as np

from tlets.estimate.origin import GUST, WIND
from tlets_files.formats.base import (
    RAIN,
    keep_standard_time,
    locate,
    metar_offsets,
    trace_as,
)
from tlets_files.formats.isd import failure
from tlets_files.tables.layout import Format, Layout, Variable

# Ten-minute, hourly and daily wind from the Deutscher Wetterdienst.

YEAR_2000 = 946_684_800  # seconds since 1970


def _annotate_dwd(layout: Layout) -> None:
    if layout.match(".* 10") is not None:  # ten-minute data kept UTC+1 until 2000
        layout.offsets = lambda seconds: np.where(seconds < YEAR_2000, 3600.0, 0.0)


DWD = Format(
    "DWD",
    "Deutscher Wetterdienst",
    signature=("STATIONS_ID", "MESS_DATUM"),
    time=("MESS_DATUM",),
    values=dict.fromkeys(["F", "FF", "FF 10", "FM"], Variable(WIND, "m/s", (-999,)))
    | {"FX( 10| 911)?": Variable(GUST, "m/s", (-999,))},
    ending=".*",
    station="STATIONS ID",
    annotate=_annotate_dwd,
)


# Hourly and daily data from KNMI, whose hours run from 1 to 24.

KNMI = Format(
    "KNMI",
    "Royal Netherlands Meteorological Institute",
    signature=("STN", "YYYYMMDD"),
    time=("YYYYMMDD,HH", "YYYYMMDD,H", "YYYYMMDD"),
    values=dict.fromkeys(["FH", "FF", "FG"], Variable(WIND, "0.1 m/s"))
    | {"FXX?": Variable(GUST, "0.1 m/s")},
    others={
        "FHX|FHN|FHVEC": Variable(WIND, "0.1 m/s"),
        "RHX?": Variable(RAIN, "0.1 mm", unpack=trace_as("-1")),
        "SQ": Variable("sunshine", "0.1 h", unpack=trace_as("-1")),
        "T|TG|TN|TX|T10N": Variable("temperature", "0.1 °C"),
        "TD": Variable("dew point", "0.1 °C"),
        "P|PG|PN|PX": Variable("pressure", "0.1 hPa"),
    },
    ending=".*",
    station="STN",
)


# NOAA's Global Historical Climatology Network hourly, in its older and newer layouts.


def _ghcnh_fault(quality: str, source: str) -> str:
    if re.search("[a-zB-Z]", quality):  # A means accepted
        return "a letter as quality code (a failed check)"
    if source in ("220", "221", "222", "223", "347", "348"):  # in ISD, 5 is a pass
        return failure(quality, {"2": "suspect", "3": "erroneous", "5": "removed"})
    return failure(quality)


GHCNH = Format(
    "GHCNh",
    "NOAA Global Historical Climatology Network hourly",
    signature=("wind_speed", "wind_speed_Quality_Code"),
    time=("DATE", "Year,Month,Day,Hour,Minute"),
    values={"wind speed": Variable(WIND, "m/s")},
    others={
        "wind gust": Variable(GUST, "m/s"),
        "temperature": Variable(unit="°C"),
        "precipitation": Variable(RAIN, "mm", totals="airport"),
    },
    station="station( id)?",
    fault=_ghcnh_fault,
    flags=("{}_Quality_Code", "{}_Source_Code"),
)


# Airport reports from the Iowa Environmental Mesonet, in whatever zone was ordered.


def _annotate_iem(layout: Layout) -> None:
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    offsets = metar_offsets(layout, "metar")
    if stated := re.search(r"time ?zone\W+([\w/+-]+)", preamble, re.I):
        layout.zone = stated[1]
    elif offsets == {0}:
        layout.zone = "UTC"  # only a default: London's clocks agree with UTC in winter
    elif offsets:
        layout.origin.time_zone = "local time, offset unknown"


IEM = Format(
    "IEM ASOS",
    "Iowa Environmental Mesonet",
    signature=("station", "valid"),
    time=("valid",),
    values={"sknt": Variable(WIND, "knots"), "sped": Variable(WIND, "mph")},
    others={
        "gust|peak wind gust": Variable(GUST, "knots"),
        "gust mph": Variable(GUST, "mph"),
        "p01i": Variable(RAIN, "in", totals="airport"),
        "p01m": Variable(RAIN, "mm", totals="airport"),
    },
    offset=None,
    station="station",
    annotate=_annotate_iem,
)


# NOAA's Local Climatological Data, which keep local standard time all year.


def _annotate_lcd(layout: Layout) -> None:
    origin = layout.origin
    # The versions differ in their units. Only the second has ids such as USW00014939.
    if re.fullmatch(r"[A-Z]{2}[A-Z\d-]{9}", layout.first_cell("station"), re.I):
        origin.format, units = "LCD version 2", {WIND: "m/s", GUST: "m/s", RAIN: "mm"}
    else:
        origin.format, units = "LCD version 1", {WIND: "mph", GUST: "mph", RAIN: "in"}
    if origin.quantity in units:
        layout.unit, layout.unit_is_assumed = units[origin.quantity], True
    offsets = metar_offsets(layout, "REM")
    keep_standard_time(layout, offsets.pop() if len(offsets) == 1 else None)


def _unmarked(text: str) -> str:
    return text.strip().removesuffix("s")


LCD = Format(
    "LCD",
    "NOAA Local Climatological Data",
    signature=("STATION", "DATE"),
    time=("DATE",),
    values={"Hourly ?Wind ?Speed": Variable(WIND, unpack=_unmarked)},
    others={"HourlyPrecip(itation)?": Variable(RAIN, "", (), _unmarked, "airport")},
    station="station",
    fault=lambda text: "marked s (suspect)" if text.endswith("s") else "",
    annotate=_annotate_lcd,
)


# Standard meteorological files of NOAA's National Data Buoy Center, from any year.


def _annotate_ndbc(layout: Layout) -> None:
    hour = layout.time.get("clock")  # month and minute differ only in case
    if hour is not None and layout.keys[hour + 1 : hour + 2] == ["mm"]:
        layout.time["minute"] = hour + 1


NDBC = Format(
    "NDBC",
    "NOAA National Data Buoy Center",
    signature=("MM", "DD", "hh", "WSPD", "GST"),
    time=("YY,Mm,DD,hh", "YYYY,Mm,DD,hh"),  # Mm finds the first of MM and mm
    values={"WSPD": Variable(WIND, "m/s", (99,))},
    others={
        "GST": Variable(GUST, "m/s", (99,)),
        "WVHT": Variable("wave height", "m", (99,)),
        "DPD|APD": Variable(unit="s", codes=(99,)),
        "PRES|BAR": Variable("pressure", "hPa", (9999,)),
        "ATMP|WTMP|DEWP": Variable(unit="°C", codes=(999,)),
    },
    station_in_name=r"^\w{5}(?=h\d{4}$)",
    annotate=_annotate_ndbc,
)


# The Met Office's MIDAS, which keeps superseded rows and means over longer times.

MIDAS = Format(
    "MIDAS",
    "Met Office MIDAS",
    signature=("version_num", "src_id"),
    time=("ob_end_time", "ob_time"),
    values={
        "(mean )?wind speed": Variable(WIND, "knots"),
        "prcp amt": Variable(RAIN, "mm"),
    },
    others={"max gust speed|q10mnt mxgst spd": Variable(GUST, "knots")},
    ending="mean wind speed|max gust speed|prcp amt",
    keep=("version_num=1", "ob_hour_count=1"),
    station="src id",
)


# CSV from Synoptic Data (MesoWest), with a row of units under the header.


def _annotate_synoptic(layout: Layout) -> None:
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    facts = {
        name.upper(): value.strip(' ,;\t"')
        for name, value in re.findall(r"# *([\w ]+): *(.*)", preamble)
    }
    names = ("STATION", "STATION NAME", "LATITUDE", "LONGITUDE")
    locate(layout.origin, *(facts.get(name, "") for name in names))
    units = next(filter(any, layout.sheet.rows(layout.separator)[layout.first :]), [])
    time = layout.time["date"]
    if len(units) > max(layout.value, time) and not units[time]:
        layout.unit = units[layout.value]


SYNOPTIC = Format(
    "Synoptic",
    "Synoptic Data",
    signature=("Station_ID", "Date_Time"),
    time=("Date_Time",),
    values={"wind speed set 1d?": Variable(WIND)},
    others={"precip accum one hour set 1": Variable(RAIN, totals="airport")},
    offset=None,
    station="station id",
    annotate=_annotate_synoptic,
)
