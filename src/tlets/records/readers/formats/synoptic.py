"""CSV from Synoptic Data (MesoWest), with a row of units under the header."""

import re

from tlets.records.readers.formats.base import TextFormat, locate
from tlets.records.readers.tables.layout import Layout


def _annotate(layout: Layout) -> None:
    preamble = "\n".join(layout.sheet.lines[: layout.first])
    facts = {
        name.upper(): value.strip(' ,;\t"') for name, value in re.findall(r"# *([\w ]+): *(.*)", preamble)
    }
    locate(layout, *(facts.get(name, "") for name in ("STATION", "STATION NAME", "LATITUDE", "LONGITUDE")))
    units = next((row for row in layout.sheet.rows(layout.separator)[layout.first :] if any(row)), [])
    if len(units) > max(layout.value, time := layout.time["date"]) and not units[time]:
        layout.unit = units[layout.value]


FORMAT = TextFormat(
    "Synoptic",
    "Synoptic Data",
    signature=("Station_ID", "Date_Time"),
    time=({"date": "Date_Time"},),
    value=("wind_speed_set_1d?",),
    offset=None,
    station="Station_ID",
    annotate=_annotate,
)
