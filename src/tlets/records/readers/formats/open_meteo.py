"""CSV from Open-Meteo: two lines about the place, and then an ordinary table."""

import re

from tlets.core.errors import InputError
from tlets.core.settings import ReadOptions
from tlets.records.origin import Origin
from tlets.records.readers.formats.base import locate
from tlets.records.readers.tables.columns import infer_layout
from tlets.records.readers.tables.layout import Layout, key
from tlets.records.readers.tables.sheet import Sheet
from tlets.records.readers.tables.zones import offset_name


def recognise(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout | None:
    top = next((i for i, line in enumerate(sheet.lines[:20]) if "utc offset seconds" in key(line)), None)
    if top is None:
        return None
    names, values = ([row for row in sheet.rows(sheet.separator)[top:] if any(row)] + [[], []])[:2]
    place = dict(zip(map(key, names), values, strict=False))
    if "location id" in place:
        raise InputError("the Open-Meteo file holds several places; download one at a time")
    if not re.fullmatch(r"-?\d{1,5}", place.get("utc offset seconds", ""), re.A):
        return None
    origin.format, origin.credit = "Open-Meteo", "Open-Meteo (model output, not station data)"
    layout = infer_layout(sheet, origin, options)
    layout.stands_alone = True  # a table of days may follow that of hours
    locate(layout, latitude=place.get("latitude", ""), longitude=place.get("longitude", ""))
    # Every stamp has this one offset, even where the zone that the file names has daylight saving.
    layout.offset = int(place["utc offset seconds"])
    origin.time_zone = f"{offset_name(layout.offset)} (utc_offset_seconds in line {top + 2})"
    return layout
