"""What the names of columns say."""

import re

from tlets.records.origin import GUST, WIND
from tlets.records.readers.tables.layout import key
from tlets.records.readers.units import split_unit

TIME = re.compile(
    r"(?:^| )(?:date|time|datum|zeit|uhrzeit|fecha|hora|heure|tijd|epoch|unix)|stamp|^(?:valid|utc|ts|dt|day)$"
)
PARTS = {
    "year": "year|yr|yyyy|yy|jahr|jaar",
    "month": "month|mon|mo|mm|monat|maand",
    "day": "day|dy|dd|tag|dag",
    "clock": "hour|hours|hr|hh|hhmm|hrmn|stunde|uur|hour ending|hour utc",
    "minute": "minute|minutes|mn|mi|mm|min",
}
STATION = re.compile(
    r"(?:station|site|stn|location|sensor|buoy)s?(?: ?(?:id|name|no|number|code))?|stid|icao"
)
_SPEED = re.compile(
    r"(?:^| )(?:ws|ff|wspd|wsp|sknt|sped|spd|wv|sfcwind)(?:$| |\d)|speed|w(?:i)?nd ?(?:spd|sp|vel)|geschwindigkeit|"
    r"snelheid|vitesse|velocidad|^(?:(?:mean|avg|average) )?wind(?: (?:mean|avg|average|\d+ ?m))?$"
)
_GUST = re.compile(r"gust|böe|boe|(?:^| )(?:gst|fx|max|maximum|peak|rafale)(?:$| )|(?:speed|ws|ff)max")
_NO_SPEED = re.compile(
    r"anomal|direction|(?:^| )(?:dir|min|minimum|sd|std|stdev|flag|qc|quality|code|source|u|v|current|water|"
    r"rotor)(?:$| )"
)
_NO_VALUE = re.compile(
    r"|unnamed.*|index|id|row|record|no|lat(?:itude)?|lon(?:g|gitude)?|elev(?:ation)?|.*(?:flag|qc|quality)"
)


def bare(header: str) -> str:
    return key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", split_unit(header)[0]))


def quantity(header: str) -> str:
    """WIND or GUST if the name says so, and otherwise the name without its unit."""
    name = bare(header)
    if _NO_SPEED.search(name):
        return split_unit(header)[0]
    if _GUST.search(name) and (_SPEED.search(name) or re.search("gust|gst|fx|böe|rafale|wind", name)):
        return GUST
    return WIND if _SPEED.search(name) else split_unit(header)[0]


def could_be_value(header: str) -> bool:
    return not _NO_VALUE.fullmatch(bare(header))


def is_known_name(header: str) -> bool:
    name = bare(header)
    return bool(TIME.search(name) or re.fullmatch(PARTS["year"], name)) or quantity(header) in (WIND, GUST)
