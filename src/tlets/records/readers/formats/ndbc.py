"""Standard meteorological files of NOAA's National Data Buoy Center, from any year."""

import re

from tlets.records.readers.formats.base import TextFormat, locate
from tlets.records.readers.tables.layout import Layout

CODES = (99.0,)


def _annotate(layout: Layout) -> None:
    if station := re.fullmatch(r"(\w{5})h\d{4}", layout.origin.name):  # only the file's name holds it
        locate(layout, station[1])
    after_hour = layout.time.get("clock", -2) + 1  # month and minute differ only in case
    if [name.lower() for name in layout.header[after_hour : after_hour + 1]] == ["mm"] and after_hour > 0:
        layout.time["minute"] = after_hour
    if layout.header[layout.value].upper() == "GST":
        layout.unit, layout.codes = "m/s", CODES


FORMAT = TextFormat(
    "NDBC",
    "NOAA National Data Buoy Center",
    signature=("MM", "DD", "hh", "WSPD", "GST"),
    # "Mm" matches neither MM nor mm as spelt, and so finds the first of them, which is the month.
    time=tuple({"year": year, "month": "Mm", "day": "DD", "clock": "hh"} for year in ("YY", "YYYY")),
    value=("WSPD",),
    unit="m/s",
    codes=CODES,
    annotate=_annotate,
)
