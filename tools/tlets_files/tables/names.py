"""What the names of columns say."""

import re
from collections.abc import Sequence

from tlets._support.errors import InputError
from tlets.estimate.origin import GUST, WIND, Origin
from tlets_files.tables.layout import key
from tlets_files.units import split_unit

TIME = re.compile(
    r"(?:^| )(?:date|time|datum|zeit|uhrzeit|fecha|hora|heure|tijd|epoch|unix)|stamp|"
    r"^(?:valid|utc|ts|dt|day)$"
)
PARTS = {
    "year": "year|yr|yyyy|yy|jahr|jaar",
    "month": "month|mnth|mon|mo|mm|monat|maand",
    "day": "day|dy|dd|tag|dag",
    "day_of_year": "doy|day of (?:the )?year|yday|jday|jd|julian(?: day)?",
    "clock": "hour|hours|hr|hh|hhmm|hrmn|stunde|uur|hour ending|hour utc",
    "minute": "minute|minutes|mn|mi|mm|min",
}
STATION = re.compile(
    r"(?:station|site|stn|location|sensor|buoy)s?(?: ?(?:id|name|no|number|code))?|"
    r"(?:.+ )?(?:station|gau?ge) (?:id|no|number)|stid|icao"
)
ZONE = re.compile(r"tz(?: cd| code)?|time ?zone|utc offset")
SPEED = re.compile(
    r"(?:^| )(?:ws|ff|wspd|wsp|sknt|sped|spd|wv|sfcwind)(?:$| |\d)|speed|"
    r"w(?:i)?nd ?(?:spd|sp|vel)|geschwindigkeit|snelheid|vitesse|velocidad|"
    r"^(?:(?:mean|avg|average) )?wind(?: (?:mean|avg|average|\d+ ?m))?$"
)
PEAK = re.compile(
    r"gust|böe|boe|(?:^| )(?:gst|fx|max|maximum|hi|peak|rafale)(?:$| )|"
    r"(?:speed|ws|ff)max"
)
NO_SPEED = re.compile(
    r"anomal|direction|(?:^| )(?:dir|min|minimum|sd|std|stdev|flag|qc|quality|code|"
    r"source|u|v|current|water|rotor|eastward|northward)(?:$| )| [qj]$"
)
NO_VALUE = re.compile(
    r"|unnamed.*|index|id|row|record|no|lat(?:itude)?|lon(?:g|gitude)?|elev(?:ation)?|"
    r".*(?:flag|qc|quality)"
)


def bare(header: str) -> str:
    return key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", split_unit(header)[0]))


def quantity(header: str) -> str:
    """WIND or GUST if the name says so, and otherwise the name without its unit."""
    name = bare(header)
    if not NO_SPEED.search(name):
        is_speed = SPEED.search(name)
        is_windy = is_speed or re.search("gust|gst|fx|böe|rafale|wind", name)
        if is_windy and PEAK.search(name):
            return GUST
        if is_speed:
            return WIND
    return split_unit(header)[0]


def could_be_value(header: str) -> bool:
    name = bare(header)
    return not (
        NO_VALUE.fullmatch(name) or STATION.fullmatch(name) or TIME.search(name)
    )


def is_known_name(header: str) -> bool:
    name = bare(header)
    is_time = TIME.search(name) or re.fullmatch(PARTS["year"], name)
    return bool(is_time) or quantity(header) in (WIND, GUST)


def components(headers: Sequence[str]) -> dict[int, int]:
    """The index of each northward component of the wind, by that of the eastward."""
    names = list(map(bare, headers))
    pairs = {}
    for i, name in enumerate(names):
        other = re.sub(r"\bu(?=\b|\d|as\b|a\b|wnd|wind|grd)", "v", name)
        other = other.replace("eastward", "northward")
        is_wind = not re.search(r"current|water|stress|\b(?:sd|std)\b", name)
        if is_wind and other != name and other in names:
            pairs[i] = names.index(other)
    return pairs


def height_in(header: str) -> float | None:
    """The height in a name such as wind_speed_100m or u100."""
    match = re.search(r"(\d+(?:\.\d+)?) ?m(?![a-z/])", header, re.I)
    match = match or re.fullmatch(r"\D+(\d+)", header)
    return float(match[1]) if match else None


def choose_wind(
    headers: Sequence[str], free: Sequence[int], height: float | None
) -> list[int]:
    """The `free` columns of mean speeds, or the lowest eastward one, or the gusts."""
    heights = list(map(height_in, headers))
    means = [i for i in free if quantity(headers[i]) == WIND]
    gusts = [i for i in free if quantity(headers[i]) == GUST]
    eastward = [i for i in components(headers) if i in free]
    eastward.sort(key=lambda i: heights[i] or 0)
    if height is None:
        return means or eastward[:1] or gusts
    for group in (means, eastward, gusts):
        if found := [i for i in group if heights[i] == height]:
            return found
    known = sorted(filter(None, {heights[i] for i in means + eastward + gusts}))
    advice = "leave out --height"
    if known:
        advice = f"give --height one of {', '.join(f'{x:g}' for x in known)}"
    raise InputError(f"there is no wind at a height of {height:g}; {advice}")


def note_choice(
    origin: Origin, headers: Sequence[str], chosen: int, by_name: bool
) -> int | None:
    """Say which components are read, and return the northward one of a speed."""
    pairs = components(headers)
    if by_name and chosen in (*pairs, *pairs.values()):
        origin.warn(
            f"{headers[chosen]} is one signed component of the wind, not its speed. "
            "For the speed, leave out --value-column; --height chooses the height."
        )
    if by_name or chosen not in pairs:
        return None
    origin.quantity = WIND
    if len(pairs) > 1:
        origin.notice(
            f"The speed comes from {headers[chosen]} and {headers[pairs[chosen]]}; "
            "--height chooses others."
        )
    return pairs[chosen]
