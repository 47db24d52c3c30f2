"""The text formats that are recognised by their content. A new one is a declaration and an entry here."""

from tlets_files.formats import cf, isd, monthly, providers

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
