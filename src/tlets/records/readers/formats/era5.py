"""ERA5 reanalysis, whose netCDF and CSV files are read as any others, and then credited."""

import re

from tlets.core.errors import InputError
from tlets.core.settings import ReadOptions
from tlets.records.origin import Origin
from tlets.records.readers.formats.base import locate
from tlets.records.readers.tables.columns import infer_layout
from tlets.records.readers.tables.layout import Layout, key
from tlets.records.readers.tables.sheet import Sheet

COMPONENT = re.compile(r"u(10|100)")


def credit(origin: Origin, eastward: str) -> None:
    place = f" ({origin.latitude}, {origin.longitude})" if origin.latitude is not None else ""
    origin.format, origin.name = "ERA5", f"ERA5 reanalysis at {eastward[1:].strip()} m{place}"
    origin.credit = "ERA5 reanalysis, Copernicus Climate Change Service"


def recognise(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout | None:
    if not any(re.match(r"(?=.*\bvalid time\b).*\bu ?100?\b", key(line)) for line in sheet.lines[:9]):
        return None
    layout = infer_layout(sheet, origin, options)
    layout.offset = 0
    if layout.northward is not None:
        if any(len(set(layout.sample(name))) > 1 for name in ("latitude", "longitude")):
            raise InputError("the ERA5 file holds several grid points; keep the rows of one")
        locate(layout, "", "", *("".join(layout.sample(name)[:1]) for name in ("latitude", "longitude")))
        layout.unit = layout.unit or "m/s"
        credit(origin, layout.header[layout.value])
        origin.format = "ERA5 table"
    return layout
