"""Hourly and ten-minute wind from the Deutscher Wetterdienst."""

from tlets.records.readers.formats.base import TextFormat

FORMAT = TextFormat(
    "DWD",
    "Deutscher Wetterdienst",
    signature=("STATIONS_ID", "MESS_DATUM"),
    time=({"date": "MESS_DATUM"},),
    value=("F", "FF", "FF_10"),
    unit="m/s",
    station="STATIONS_ID",
    codes=(-999,),
)
