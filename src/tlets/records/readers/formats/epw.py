"""EnergyPlus weather files, whose columns have no names. Their hours run from 1 to 24, in local standard time."""

from tlets.records.origin import Origin
from tlets.records.readers.formats.base import TextFormat, locate
from tlets.records.readers.tables.layout import Layout
from tlets.records.readers.tables.sheet import SEPARATORS, Sheet
from tlets.records.readers.tables.zones import cell_offset, offset_name
from tlets.records.readers.typical import mark_typical

NAMES = {1: "Year", 2: "Month", 3: "Day", 4: "Hour", 7: "Temperature (°C)", 9: "Humidity (%)"}
NAMES |= {21: "Wind direction", 22: "Wind speed"}


def _find(sheet: Sheet, origin: Origin) -> Layout | None:
    starts = [line.lstrip('"').upper() for line in sheet.lines[:40]]
    last = next((i for i, line in enumerate(starts) if line.startswith("DATA PERIODS")), None)
    if last is None or not any(line.startswith("LOCATION") for line in starts[:last]):
        return None
    separator = max(SEPARATORS[:-1], key=starts[last].count)
    return Layout(sheet, origin, separator, [NAMES.get(i, str(i)) for i in range(1, 36)], last + 1)


def _annotate(layout: Layout) -> None:
    place = next(
        row for row in layout.sheet.rows(layout.separator) if row and row[0].upper().startswith("LOCATION")
    )
    _, name, _, _, _, station, latitude, longitude, hours = [*place, *[""] * 9][:9]
    locate(layout, station, name, latitude, longitude)
    layout.offset = cell_offset(hours.replace(",", "."))
    zone = "offset unknown" if layout.offset is None else offset_name(layout.offset)
    layout.origin.time_zone = f"{zone} (local standard time)"
    mark_typical(layout.origin)


FORMAT = TextFormat(
    "EPW",
    "EnergyPlus weather file",
    signature=(),
    time=({"year": "Year", "month": "Month", "day": "Day", "clock": "Hour"},),
    value=("Wind speed",),
    unit="m/s",
    offset=None,
    codes=(999,),
    annotate=_annotate,
    headless=_find,
)
