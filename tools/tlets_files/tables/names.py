"""What the names of columns say."""

import re
from collections.abc import Sequence

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.tables.layout import key
from tlets_files.units import split_unit

TIME = re.compile(
    r"(?:^| )(?:date|time|datum|zeit|uhrzeit|fecha|hora|heure|tijd|epoch|unix)|stamp|^(?:valid|utc|ts|dt|day)$"
)
PARTS = {
    "year": "year|yr|yyyy|yy|jahr|jaar",
    "month": "month|mon|mo|mm|monat|maand",
    "day": "day|dy|dd|tag|dag",
    "day_of_year": "doy|day of (?:the )?year|yday|jday|jd|julian(?: day)?",
    "clock": "hour|hours|hr|hh|hhmm|hrmn|stunde|uur|hour ending|hour utc",
    "minute": "minute|minutes|mn|mi|mm|min",
}
STATION = re.compile(
    r"(?:station|site|stn|location|sensor|buoy)s?(?: ?(?:id|name|no|number|code))?|stid|icao"
)
ZONE = re.compile(r"tz(?: cd| code)?|time ?zone|utc offset")
_SPEED = re.compile(
    r"(?:^| )(?:ws|ff|wspd|wsp|sknt|sped|spd|wv|sfcwind)(?:$| |\d)|speed|w(?:i)?nd ?(?:spd|sp|vel)|geschwindigkeit|"
    r"snelheid|vitesse|velocidad|^(?:(?:mean|avg|average) )?wind(?: (?:mean|avg|average|\d+ ?m))?$"
)
_GUST = re.compile(
    r"gust|böe|boe|(?:^| )(?:gst|fx|max|maximum|hi|peak|rafale)(?:$| )|(?:speed|ws|ff)max"
)
_NO_SPEED = re.compile(
    r"anomal|direction|(?:^| )(?:dir|min|minimum|sd|std|stdev|flag|qc|quality|code|source|u|v|current|water|"
    r"rotor|eastward|northward)(?:$| )| [qj]$"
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
    if _GUST.search(name) and (
        _SPEED.search(name) or re.search("gust|gst|fx|böe|rafale|wind", name)
    ):
        return GUST
    return WIND if _SPEED.search(name) else split_unit(header)[0]


def could_be_value(header: str) -> bool:
    return not _NO_VALUE.fullmatch(bare(header))


def is_known_name(header: str) -> bool:
    name = bare(header)
    return bool(TIME.search(name) or re.fullmatch(PARTS["year"], name)) or quantity(
        header
    ) in (WIND, GUST)


def components(headers: Sequence[str]) -> dict[int, int]:
    """Map the index of each eastward component of the wind to that of its northward component."""
    names = [bare(header) for header in headers]
    pairs = {}
    for i, name in enumerate(names):
        other = re.sub(r"\bu(?=\b|\d|as\b|a\b|wnd|wind|grd)", "v", name).replace(
            "eastward", "northward"
        )
        if (
            other != name
            and other in names
            and not re.search(r"current|water|stress|\b(?:sd|std)\b", name)
        ):
            pairs[i] = names.index(other)
    return pairs


def height_in(header: str) -> float | None:
    """The height in a name such as wind_speed_100m or u100."""
    match = re.search(r"(\d+(?:\.\d+)?) ?m(?![a-z/])", header, re.I) or re.fullmatch(
        r"\D+(\d+)", header
    )
    return float(match[1]) if match else None


def choose_wind(
    headers: Sequence[str], free: Sequence[int], height: float | None
) -> list[int]:
    """Choose the wind among the `free` columns: the mean speeds, or the lowest eastward component, or the gusts."""
    means, gusts = (
        [i for i in free if quantity(headers[i]) == kind] for kind in (WIND, GUST)
    )
    eastward = sorted(
        (i for i in components(headers) if i in free),
        key=lambda i: height_in(headers[i]) or 0,
    )
    if height is None:
        return means or eastward[:1] or gusts
    for group in (means, eastward, gusts):
        if found := [i for i in group if height_in(headers[i]) == height]:
            return found
    known = sorted(
        {
            h
            for i in (*means, *eastward, *gusts)
            if (h := height_in(headers[i])) is not None
        }
    )
    advice = (
        f"give --height one of {', '.join(f'{h:g}' for h in known)}"
        if known
        else "leave out --height"
    )
    raise InputError(f"there is no wind at a height of {height:g}; {advice}")


def note_choice(
    origin: Origin, headers: Sequence[str], chosen: int, by_name: bool
) -> int | None:
    """Tell the user which wind components are read, and return the northward column if a speed is to be computed."""
    pairs = components(headers)
    if by_name and chosen in (*pairs, *pairs.values()):
        origin.warn(
            f"{headers[chosen]} is one signed component of the wind, not its speed. For the speed, leave out "
            "--value-column; --height chooses the height."
        )
    if by_name or chosen not in pairs:
        return None
    origin.quantity = WIND
    if len(pairs) > 1:
        origin.notice(
            f"The speed comes from {headers[chosen]} and {headers[pairs[chosen]]}; --height chooses others."
        )
    return pairs[chosen]
