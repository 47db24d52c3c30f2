"""Hourly and ten-minute wind from the Deutscher Wetterdienst."""

import numpy as np

from tlets.records.readers.formats.base import TextFormat
from tlets.records.readers.tables.layout import Layout

YEAR_2000 = 946_684_800  # seconds since 1970


def _annotate(layout: Layout) -> None:
    if any(name.endswith("_10") for name in layout.header):  # ten-minute data kept UTC+1 until then
        layout.offsets = lambda seconds: np.where(seconds < YEAR_2000, 3600.0, 0.0)


FORMAT = TextFormat(
    "DWD",
    "Deutscher Wetterdienst",
    signature=("STATIONS_ID", "MESS_DATUM"),
    time=({"date": "MESS_DATUM"},),
    value=("F", "FF", "FF_10"),
    unit="m/s",
    station="STATIONS_ID",
    codes=(-999,),
    annotate=_annotate,
)
