"""NOAA's Global Historical Climatology Network hourly, in its older and newer layouts."""

import pandas as pd

from tlets.records.readers.formats.base import TextFormat, locate_by_columns
from tlets.records.readers.formats.isd import FAILED
from tlets.records.readers.tables.layout import Cells, Layout
from tlets.records.reports import Reports

QUALITY, SOURCE = "wind_speed_Quality_Code", "wind_speed_Source_Code"
# These sources number their flags in their own way: 5 is a pass in ISD, and a removal here.
OTHER_SOURCES = ["220", "221", "222", "223", "347", "348"]
OTHER_FAILED = {"2": "suspect", "3": "erroneous", "5": "removed"}


def _screen(reports: Reports, _: pd.Series, cells: Cells) -> None:
    quality, other = cells(QUALITY).str.strip(), cells(SOURCE).str.strip().isin(OTHER_SOURCES).to_numpy()
    for rows, failed in ((~other, FAILED), (other, OTHER_FAILED)):
        for flag, meaning in failed.items():
            reports.discard(rows & (quality == flag).to_numpy(), f"quality code {flag} ({meaning})")
    letter = quality.str.contains("[a-zB-Z]").to_numpy(bool)  # A means accepted
    reports.discard(letter, "a letter as quality code (a failed check)")


def _annotate(layout: Layout) -> None:
    station = "Station_ID" if layout.find("Station_ID") is not None else "STATION"
    layout.station = layout.find(station)
    locate_by_columns(layout, station, "Station_name", "Latitude", "Longitude")


FORMAT = TextFormat(
    "GHCNh",
    "NOAA Global Historical Climatology Network hourly",
    signature=("wind_speed", QUALITY),
    time=(
        {"date": "DATE"},
        {"year": "Year", "month": "Month", "day": "Day", "clock": "Hour", "minute": "Minute"},
    ),
    value=("wind_speed",),
    unit="m/s",
    extra=(QUALITY, SOURCE),
    screen=_screen,
    annotate=_annotate,
)
