"""ASOS reports from the Iowa Environmental Mesonet, whose stamps are in whatever zone was ordered."""

import re

from tlets.records.readers.formats.base import TextFormat, locate_by_columns, metar_offsets
from tlets.records.readers.tables.layout import Layout

UNITS = {"sknt": "knots", "gust": "knots", "peak_wind_gust": "knots", "sped": "mph", "gust_mph": "mph"}


def _annotate(layout: Layout) -> None:
    locate_by_columns(layout, "station", "name", "lat", "lon")
    layout.unit = UNITS.get(layout.header[layout.value].lower(), layout.unit)
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    offsets = metar_offsets(layout, "metar")
    if stated := re.search(r"time ?zone\W+([\w/+-]+)", preamble, re.I):
        layout.zone = stated[1]
    elif offsets == {0}:
        layout.zone = "UTC"  # only a default: London's clocks agree with UTC in winter
    elif offsets:
        layout.origin.time_zone = "local time, offset unknown"


FORMAT = TextFormat(
    "IEM ASOS",
    "Iowa Environmental Mesonet",
    signature=("station", "valid"),
    time=({"date": "valid"},),
    value=("sknt", "sped"),
    offset=None,
    station="station",
    annotate=_annotate,
)
