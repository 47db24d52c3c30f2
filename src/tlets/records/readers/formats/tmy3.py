"""NREL's Typical Meteorological Year, version 3."""

import re

from tlets.records.readers.formats.base import TextFormat, locate
from tlets.records.readers.tables.layout import Layout
from tlets.records.readers.tables.zones import offset_name
from tlets.records.readers.typical import mark_typical


def _annotate(layout: Layout) -> None:
    origin = layout.origin
    above = [row for row in layout.sheet.rows(layout.separator)[: layout.first - 1] if any(row[5:])]
    origin.time_zone = "local standard time, offset unknown"
    if above and re.fullmatch(r"-?1?\d([.,]\d+)?", above[-1][3], re.A):
        station, name, _, hours, latitude, longitude = above[-1][:6]
        locate(layout, station, name, latitude, longitude)
        layout.offset = round(float(hours.replace(",", ".")) * 3600)
        origin.time_zone = f"{offset_name(layout.offset)} (local standard time)"
    mark_typical(origin)


FORMAT = TextFormat(
    "TMY3",
    "NREL Typical Meteorological Year 3",
    signature=("Date (MM/DD/YYYY)", "Wspd (m/s)"),
    time=({"date": "Date (MM/DD/YYYY)", "clock": "Time (HH:MM)"},),
    value=(r"Wspd \(m/s\)",),
    unit="m/s",
    offset=None,
    day_first=False,
    codes=(-9900,),
    annotate=_annotate,
)
