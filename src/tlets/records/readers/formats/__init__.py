"""The text formats that are recognised by their content. A new one is one module and one entry here."""

from typing import Any

from tlets.records.readers.formats import (
    dwd,
    epw,
    era5,
    ghcnh,
    iem,
    isd,
    knmi,
    lcd,
    ndbc,
    open_meteo,
    synoptic,
    tmy3,
)

ANY_TABLE = "table"

# Each has `recognise(sheet, origin, options)`, which gives a layout or None.
TEXT: tuple[Any, ...] = (
    isd.CSV,
    isd.FIXED_WIDTH,
    isd.LITE,
    isd.WORLDMET,
    ghcnh.FORMAT,
    lcd.FORMAT,
    iem.FORMAT,
    ndbc.FORMAT,
    synoptic.FORMAT,
    open_meteo,
    dwd.FORMAT,
    knmi.FORMAT,
    tmy3.FORMAT,
    epw.FORMAT,
    era5,
)
