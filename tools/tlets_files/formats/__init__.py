"""The text formats that are recognised by their content.

A new one is a declaration, and an entry in `DECLARED`.
"""

from tlets_files.formats import isd, models, monthly, providers, water
from tlets_files.formats.base import recognise
from tlets_files.options import ReadOptions
from tlets_files.tables.layout import Layout
from tlets_files.tables.sheet import Sheet

DECLARED = (
    isd.CSV,
    isd.FIXED_WIDTH,
    isd.LITE,
    isd.WORLDMET,
    providers.GHCNH,
    providers.LCD,
    providers.IEM,
    providers.NDBC,
    providers.SYNOPTIC,
    providers.MIDAS,
    providers.DWD,
    providers.KNMI,
    models.TMY3,
    models.EPW,
    water.USGS,
    water.BUREAU,
    water.CAMELS_FLOW,
    water.CAMELS_WEATHER,
)


def known_layout(sheet: Sheet, options: ReadOptions) -> Layout | None:
    for form in DECLARED:
        if layout := recognise(form, sheet, options):
            return layout
    return (
        models.recognise_two_lines(sheet, options)
        or models.recognise_era5(sheet, options)
        or monthly.recognise_ghcn_daily(sheet, options)
        or monthly.recognise_table(sheet)
    )
