"""Hourly data from KNMI, whose hours run from 1 to 24."""

from tlets.records.origin import GUST, WIND
from tlets.records.readers.formats.base import TextFormat
from tlets.records.readers.tables.layout import Layout

QUANTITIES = {"FH": WIND, "FF": WIND, "FX": GUST}


def _annotate(layout: Layout) -> None:
    if quantity := QUANTITIES.get(layout.header[layout.value].upper()):
        layout.origin.quantity, layout.unit = quantity, "0.1 m/s"


FORMAT = TextFormat(
    "KNMI",
    "Royal Netherlands Meteorological Institute",
    signature=("STN", "YYYYMMDD"),
    time=({"date": "YYYYMMDD", "clock": "HH"}, {"date": "YYYYMMDD", "clock": "H"}),
    value=("FH", "FF"),
    station="STN",
    annotate=_annotate,
)
