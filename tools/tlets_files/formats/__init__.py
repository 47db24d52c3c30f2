"""The text formats that are recognised by their content. A new one is a declaration and an entry here."""

from tlets.estimate.origin import Origin
from tlets_files.formats import cf, isd, monthly, providers
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import Layout
from tlets_files.tables.sheet import Sheet

ANY_TABLE = "table"

# Each takes a sheet, its origin and the options, and gives a layout or None.
RECOGNISERS = (
    isd.CSV.recognise,
    isd.FIXED_WIDTH.recognise,
    isd.LITE.recognise,
    isd.WORLDMET.recognise,
    providers.GHCNH.recognise,
    providers.LCD.recognise,
    providers.IEM.recognise,
    providers.NDBC.recognise,
    providers.SYNOPTIC.recognise,
    providers.MIDAS.recognise,
    providers.recognise_two_lines,
    providers.DWD.recognise,
    providers.KNMI.recognise,
    providers.TMY3.recognise,
    providers.EPW.recognise,
    cf.recognise_era5,
    monthly.recognise_ghcn_daily,
    monthly.recognise_table,
)


def known_layout(sheet: Sheet, origin: Origin, options: ReadOptions) -> Layout | None:
    return next(
        filter(None, (recognise(sheet, origin, options) for recognise in RECOGNISERS)),
        None,
    )
