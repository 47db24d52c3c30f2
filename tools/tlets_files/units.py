"""Units of speed, and their many spellings."""

import re
from unicodedata import normalize

from tlets._support.errors import InputError
from tlets.estimate.origin import METRES_PER_SECOND, Origin

NARROW = {
    wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)
}  # as East Asian keyboards type ASCII
_METRES = (
    r"m/s(?:ec(?:ond)?)?|m[ .·*]?s(?:ec)?(?:\*\*|\^)?-1|ms|m s|mps|"
    r"met(?:er|re)s?(?:(?: per |/)sec(?:ond)?|[ .]sec(?:ond)?s?\^?-1)"
)
FACTOR = re.compile(
    r"(?:(?P<number>0[.,]0*1)|1/(?P<parts>10+)|tenths?(?: of(?: a)?)?) ?(?=[^\d\s])",
    re.I,
)
SPELLINGS = {
    "m/s": _METRES,
    "cm/s": r"cm/s|cm s-1",
    "km/h": r"km/hr?|km ?hr?(?:-1)?|km?p/?h|kilomet(?:er|re)s?(?: per |/)hour",
    "knots": r"kn|kts?|knts?|knots?|knoten|sknt",
    "mph": r"mp/?h|mi/hr?|miles?(?: per |/)hour",
    "ft/s": r"ft/s|fps",
}

_SYMBOL = (
    r"(?:[nµμumcdhkg]?(?:m|g|l|s|wh?|j|pa|bar|v)|mb|ft|feet|in|inch(?:es)?|met(?:er|re)s?|mi|hr?|hours?|d|days?|min|sec|"
    r"(?:°|º|deg(?:rees?)?)? ?(?:[cfk]|celsius|fahrenheit)|°|deg(?:rees?)?|%|percent|pp[mb]v?|cfs|cumecs|bft|beaufort)"
    r"(?:(?:\^|\*\*)?[-⁻]?[1-3¹²³])?"
)
OTHER_UNIT = re.compile(rf"{_SYMBOL}(?:(?: ?/ ?| per |[ ·.]){_SYMBOL})*", re.I)


def known_unit(text: str) -> str:
    """The unit that `text` names, or an empty text if it is something else, such as a height or a remark."""
    return speed_unit(text) or (
        text.strip() if OTHER_UNIT.fullmatch(_scaled(text.strip())[1]) else ""
    )


def _scaled(unit: str) -> tuple[float, str]:
    """The leading factor of a unit such as "0.1 mm", and the rest."""
    if not (match := FACTOR.match(unit)):
        return 1.0, unit
    factor = (
        float(match["number"].replace(",", "."))
        if match["number"]
        else 1 / int(match["parts"] or 10)
    )
    return factor, unit[match.end() :]


def factor_of(unit: str) -> float:
    """The factor that converts a number in the file's `unit` to the unit of the series."""
    scale, rest = _scaled(unit)
    return scale * METRES_PER_SECOND.get(rest, 1.0)


def speed_unit(text: str) -> str | None:
    """Our name for the unit of speed that `text` spells, if it spells one."""
    plain = (
        text.strip(" ()[]")
        .lower()
        .replace("⁻¹", "-1")
        .replace("_", " ")
        .removeprefix("in ")
    )
    scale, rest = _scaled(plain)
    name = next(
        (name for name, pattern in SPELLINGS.items() if re.fullmatch(pattern, rest)),
        None,
    )
    return name if scale == 1 else name and f"{scale:g} {name}"


def split_unit(header: str) -> tuple[str, str]:
    """The name and the unit in a header such as "Speed (km/h)" or "speed_kt". The unit may be empty."""
    header = header.translate(NARROW)
    brackets = list(re.finditer(r"[(\[]([^)\]]*)[)\]]", header))
    for match in brackets:
        if unit := speed_unit(match[1]):
            return header.replace(match[0], " ").strip(), unit
    for match in re.finditer(r"(?:[\s_,]+in)?[\s_,.-]+|(?<=[a-z])(?=[A-Z])", header):
        if match.start() and (unit := speed_unit(header[match.end() :])):
            return header[: match.start()], unit
    if (parts := re.match(r"([^(\[]+),([^,(\[]+)", header)) and known_unit(parts[2]):
        return parts[1], known_unit(parts[2])
    if brackets and brackets[-1].start():
        return header[: brackets[-1].start()].strip(), known_unit(brackets[-1][1])
    return header, ""


def settle_unit(
    origin: Origin, stated: str, given: str | None, assumed: bool = False
) -> float:
    """Record the unit in `origin`, and return the factor that takes the file's numbers to it.

    An `assumed` unit is the format's usual one, which the user may overrule.
    """
    stated, given = (speed_unit(text) or text.strip() for text in (stated, given or ""))
    same = (
        len(
            {
                re.sub(r"[\^* ]", "", normalize("NFKC", text).lower())
                for text in (given, stated)
            }
        )
        == 1
    )
    if given and stated and not assumed and not same and given != _scaled(stated)[1]:
        raise InputError(
            f"the file says that its unit is {stated}, not {given}; leave out --unit"
        )
    unit = given if given and (assumed or not stated) else stated
    if given and origin.is_wind and not speed_unit(unit) and unit != stated:
        raise InputError(
            f"--unit {given} is not a unit of speed; use one of {', '.join(METRES_PER_SECOND)}"
        )
    if not unit:
        origin.notice(
            "The file names no unit, so its values are analysed as they stand; --unit names one."
        )
    elif assumed and not given:
        origin.notice(
            f"The unit is taken to be {unit}, as is usual for {origin.format}; --unit overrules that."
        )
    origin.file_unit, origin.unit = (
        unit,
        "m/s" if speed_unit(unit) else _scaled(unit)[1],
    )
    return factor_of(unit)
