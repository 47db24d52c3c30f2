"""The formats of rivers and of daily rain."""

import re
from functools import partial

from tlets_files.formats.base import RAIN, unnamed
from tlets_files.tables.layout import Format, Variable

# The CSV of the US Geological Survey's Water Data service.


def _usgs_fault(qualifier: str) -> str:
    """Rule out a reading that ice or a fault spoiled, but not the Survey's estimate."""
    words = re.findall("[A-Z]+", qualifier.upper())
    for word in ("ICE", "EQUIP", "MAINT"):
        if word in words and "ESTIMATED" not in words:
            return f"qualifier {word}"
    return ""


USGS = Format(
    "USGS CSV",
    "US Geological Survey",
    signature=("time", "value", "unit_of_measure", "qualifier"),
    time=("time",),
    values={"value": Variable()},
    offset=None,
    station="monitoring location id",
    may_repeat=False,
    fault=_usgs_fault,
    flags=("qualifier",),
    is_remarked=True,
)


# The Australian Bureau of Meteorology's daily rain, for the 24 hours to 9 am.


def _bureau_fault(days: str) -> str:
    if re.fullmatch(r"|[01](\.0)?", days):
        return ""
    return "a total of several days"


BUREAU = Format(
    "Bureau of Meteorology daily rain",
    "Australian Bureau of Meteorology",
    signature=("Bureau of Meteorology station number",),
    time=("Year,Month,Day",),
    values={"rainfall amount millimetres": Variable(RAIN, "mm")},
    offset=None,
    station="Bureau of Meteorology station number",
    fault=_bureau_fault,
    flags=("Period over which rainfall was measured (days)",),
)


# The daily flows of CAMELS, which have no header, and its basins' daily weather.

CAMELS_FLOW = Format(
    "CAMELS",
    "CAMELS, from the US Geological Survey",
    headless=partial(
        unnamed,
        r"\d{8}\s+\d{4}\s+\d\d?\s+\d\d?\s+-?[\d.]+\s+[AMP][\w:<>]*\s*",
        "gauge year month day flow flag",
    ),
    time=("year,month,day",),
    values={"flow": Variable("discharge", "cfs", (-999,))},
    offset=None,
    station="gauge",
)
CAMELS_WEATHER = Format(
    "CAMELS forcing",
    "CAMELS (basin means, not station data)",
    signature=("Year", "Mnth", "Day", "Hr"),
    time=("Year,Mnth,Day,Hr",),
    values={"prcp mm day": Variable(RAIN)},
)
