"""Units, and their many spellings."""

import re
from unicodedata import normalize

from tlets._support.errors import InputError
from tlets.estimate.origin import METRES_PER_SECOND, Origin

# ASCII as East Asian keyboards type it.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
FACTOR = re.compile(
    r"(?:(?P<number>0[.,]0*1)|1/(?P<parts>10+)|tenths?(?: of(?: a)?)?) ?(?=[^\d\s])",
    re.I,
)
SPEEDS = {
    "m/s": r"m/s(?:ec(?:ond)?)?|m[ .·*]?s(?:ec)?(?:\*\*|\^)?-1|ms|m s|mps|"
    r"met(?:er|re)s?(?:(?: per |/)sec(?:ond)?|[ .]sec(?:ond)?s?\^?-1)",
    "cm/s": r"cm/s|cm s-1",
    "km/h": r"km/hr?|km ?hr?(?:-1)?|km?p/?h|kilomet(?:er|re)s?(?: per |/)hour",
    "knots": r"kn|kts?|knts?|knots?|knoten|sknt",
    "mph": r"mp/?h|mi/hr?|miles?(?: per |/)hour",
    "ft/s": r"ft/s|fps",
}
# What is cut from a unit's name, so that "deg C" is "°C", and "inches" is "in".
LONG_FORMS = re.compile(
    r"[\^* ]|(?:°|deg(?:rees?)?|o)\W?(?=[cf])|elsius|ahrenheit|(?<=m)(?:illi|et[er]+s?)"
    r"|(?<=in)ch(?:es)?|(?<=s)ec(?:onds?)?|(?<=h)(?:our|r)s?"
)
SYMBOL = (
    r"(?:[nµμumcdhkg]?(?:m|g|l|s|wh?|j|pa|bar|v)|mb|ft|feet|in|inch(?:es)?|"
    r"met(?:er|re)s?|mi|hr?|hours?|d|days?|min|sec|"
    r"(?:°|º|deg(?:rees?)?)? ?(?:[cfk]|celsius|fahrenheit)|°|deg(?:rees?)?|%|percent|"
    r"pp[mb]v?|cfs|cumecs|bft|beaufort)(?:(?:\^|\*\*)?[-⁻]?[1-3¹²³])?"
)
OTHER_UNIT = re.compile(rf"{SYMBOL}(?:(?: ?/ ?| per |[ ·.]){SYMBOL})*", re.I)


def known_unit(text: str) -> str:
    """The unit that `text` names, or nothing if it is a height or a remark."""
    text = text.strip()
    if unit := speed_unit(text):
        return unit
    return text if OTHER_UNIT.fullmatch(_scaled(text)[1]) else ""


def _scaled(unit: str) -> tuple[float, str]:
    """The leading factor of a unit such as "0.1 mm", and the rest."""
    match = FACTOR.match(unit)
    if not match:
        return 1.0, unit
    rest = unit[match.end() :]
    if match["number"]:
        return float(match["number"].replace(",", ".")), rest
    return 1 / int(match["parts"] or 10), rest


def factor_of(unit: str) -> float:
    """The factor from a number in the file's `unit` to the unit of the series."""
    scale, rest = _scaled(unit)
    return scale * METRES_PER_SECOND.get(rest, 1.0)


def speed_unit(text: str) -> str | None:
    """Our name for the unit of speed that `text` spells, if it spells one."""
    text = text.strip(" ()[]").lower().replace("⁻¹", "-1").replace("_", " ")
    scale, rest = _scaled(text.removeprefix("in "))
    for name, pattern in SPEEDS.items():
        if re.fullmatch(pattern, rest):
            return name if scale == 1 else f"{scale:g} {name}"
    return None


def split_unit(header: str) -> tuple[str, str]:
    """The name and any unit in a header such as "Speed (km/h)" or "speed_kt"."""
    header = header.translate(NARROW)
    brackets = list(re.finditer(r"[(\[]([^)\]]*)[)\]]", header))
    for match in brackets:
        if unit := speed_unit(match[1]):
            return header.replace(match[0], " ").strip(), unit
    for match in re.finditer(r"(?:[\s_,]+in)?[\s_,.-]+|(?<=[a-z])(?=[A-Z])", header):
        if match.start() and (unit := speed_unit(header[match.end() :])):
            return header[: match.start()], unit
    parts = re.match(r"([^(\[]+),([^,(\[]+)", header)
    if parts and (unit := known_unit(parts[2])):
        return parts[1], unit
    if brackets and brackets[-1].start():
        return header[: brackets[-1].start()].strip(), known_unit(brackets[-1][1])
    return header, ""


def check_unit(stated: str, given: str | None) -> None:
    """Refuse a unit that contradicts the file's. It need not repeat its factor."""
    if stated and given:
        scale, name = _meaning(stated)
        if _meaning(given) not in ((scale, name), (1, name)):
            raise InputError(
                f"the file says that its unit is {stated}, not {given}; leave out "
                "--unit"
            )


def _meaning(unit: str) -> tuple[float, str]:
    scale, name = _scaled(speed_unit(unit) or unit.strip())
    name = LONG_FORMS.sub("", normalize("NFKC", name).lower())
    return scale, name.replace("ft3/s", "cfs")


def settle_unit(
    origin: Origin, stated: str, given: str | None, assumed: bool = False
) -> float:
    """Record the unit in `origin`, and return the factor from the file's numbers to it.

    An `assumed` unit is the format's usual one, which the user may overrule.
    """
    if given and (assumed or not stated):
        unit = given
        if origin.is_wind and not speed_unit(given):
            raise InputError(
                f"--unit {given} is not a unit of speed; use one of "
                f"{', '.join(METRES_PER_SECOND)}"
            )
    else:
        unit = stated
        check_unit(stated, given)
        if not stated:
            origin.notice(
                "The file names no unit, so its values are analysed as they stand; "
                "--unit names one."
            )
        elif assumed:
            origin.notice(
                f"The unit is taken to be {unit}, as is usual for {origin.format}; "
                "--unit overrules that."
            )
    origin.file_unit = speed_unit(unit) or unit.strip()
    origin.unit = "m/s" if speed_unit(unit) else _scaled(origin.file_unit)[1]
    return factor_of(origin.file_unit)
