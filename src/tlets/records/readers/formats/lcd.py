"""NOAA's Local Climatological Data, which keep local standard time all year."""

import re

import pandas as pd

from tlets.records.readers.formats.base import TextFormat, locate_by_columns, metar_offsets
from tlets.records.readers.tables.layout import Cells, Layout
from tlets.records.readers.tables.zones import offset_name
from tlets.records.reports import Reports


def _annotate(layout: Layout) -> None:
    origin = layout.origin
    locate_by_columns(
        layout, "STATION", "NAME" if layout.sample("NAME") else "STATION_NAME", "LATITUDE", "LONGITUDE"
    )
    # The two versions give one column in different units. Only the second has ids such as USW00014939.
    second = bool(re.fullmatch(r"[A-Z]{2}[A-Z\d-]{9}", "".join(layout.sample("STATION")[:1]), re.I))
    origin.format = f"LCD version {1 + second}"
    if origin.is_wind:
        layout.unit, layout.unit_is_assumed = "m/s" if second else "mph", True
    offsets = metar_offsets(layout, "REM")
    if len(offsets) == 1:
        layout.offset = offsets.pop()
        origin.time_zone = f"{offset_name(layout.offset)} (local standard time)"
    else:
        origin.time_zone = "local standard time, offset unknown"


def _screen(reports: Reports, text: pd.Series, _: Cells) -> None:
    reports.discard(text.str.strip().str.endswith("s").to_numpy(bool), "marked s (suspect)")


FORMAT = TextFormat(
    "LCD",
    "NOAA Local Climatological Data",
    signature=("STATION", "DATE"),
    time=({"date": "DATE"},),
    value=("Hourly[ _]?Wind[ _]?Speed",),
    offset=None,
    station="STATION",
    unpack=lambda text: text.str.strip().str.removesuffix("s"),
    screen=_screen,
    annotate=_annotate,
)
