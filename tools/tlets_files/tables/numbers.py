"""Numbers as people write them."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.units import NARROW, speed_unit

MISSING = re.compile(
    r"|[-–—.?*/]+|m|mm|na|n/a|n\.a\.?|nan|nat|null|none|nil|missing|no ?data|#.+|<na>",
    re.I,
)
NUMBER = re.compile(r"[+-]?(?:\d[\d.,]*|[.,]\d+)(?:e[+-]?\d+)?", re.I | re.A)
BOUND = re.compile(r"^[<≤>≥]=?\s*(?=[-+.,\d])")
WITH_UNIT = re.compile(r"([-+\d.,]+)\s*([a-zA-Z].*)")
THOUSANDS = re.compile(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))")
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*")


@dataclass
class Numbers:
    values: FloatArray
    unreadable: np.ndarray  # the cells with neither a number nor a mark for none
    unit: str  # if the cells name one


def tidy(text: str) -> str:
    text = text.translate(NARROW).strip().strip("'\"\x1a").removeprefix('="')
    return THOUSANDS.sub("", text.replace("−", "-"))


def is_number(text: str) -> bool:
    text = tidy(text)
    is_dotted_date = re.match(r"\d+\.\d\d?\.\d", text)
    return bool(NUMBER.fullmatch(text)) and not is_dotted_date


def each(cells: pd.Series, function: Callable[[str], object]) -> np.ndarray:
    """The function of each cell. A column has few texts, so each is done once."""
    which, texts = pd.factorize(cells.to_numpy())
    return np.array([function(text) for text in texts])[which]


def plain_numbers(cells: pd.Series) -> FloatArray:
    """The parts of a date, with NaN for any cell that is not a plain number."""
    which, texts = pd.factorize(cells.to_numpy())
    plain = np.array([text.strip().replace(",", ".") for text in texts], dtype=object)
    values = pd.to_numeric(plain, errors="coerce").astype(float)
    return np.where(np.isfinite(values), values, np.nan)[which]


def parse_numbers(
    cells: pd.Series,
    decimal: str | None,
    origin: Origin,
    unpack: Callable[[str], str] = str,
) -> Numbers:
    """The cells' values. `origin` has their quantity, and is told of any bounds."""
    which, distinct = pd.factorize(cells.to_numpy())
    kinds, written = pd.factorize(np.array([*map(unpack, distinct)], dtype=object))
    which = kinds[which]
    written = list(map(tidy, written))
    texts, unit = _without_unit([BOUND.sub("", text) for text in written])
    lines = cells.index[np.unique(which, return_index=True)[1]]
    mark = decimal or _decimal_mark(texts, lines, origin.is_wind)
    values = np.array([_value(text, mark, origin.is_wind) for text in texts])

    nothing = ("calm",) if origin.is_wind else ("t", "tr", "trace")
    low, high = [], []
    for i, text in enumerate(written):
        if text.lower() in nothing:
            values[i] = 0
            low.append(i)
        elif BOUND.match(text) and text[0] in "<≤":
            values[i] = np.minimum(values[i], 0)
            low.append(i)
        elif BOUND.match(text):
            high.append(i)
    if low:
        origin.notice(
            f"{np.isin(which, low).sum():,} values such as {written[low[0]]!r} are too "
            "low to measure, and count as 0."
        )
    if high:
        origin.warn(
            f"{np.isin(which, high).sum():,} values such as {written[high[0]]!r} were "
            "too high for the sensor. They count as that limit, so the highest levels "
            "are understated."
        )
    is_word = [not MISSING.fullmatch(text) for text in texts]
    return Numbers(values[which], (np.isnan(values) & is_word)[which], unit)


def _without_unit(texts: list[str]) -> tuple[list[str], str]:
    units = set()
    for i, text in enumerate(texts):
        match = WITH_UNIT.fullmatch(text)
        if match and (unit := speed_unit(match[2])):
            texts[i] = match[1]
            units.add(unit)
    if len(units) > 1:
        raise InputError(
            f"the values are in several units ({', '.join(sorted(units))}); convert "
            "them to one"
        )
    return texts, "".join(units)


def _decimal_mark(texts: list[str], lines: pd.Index, is_wind: bool) -> str:
    numeric = list(filter(NUMBER.fullmatch, texts))
    marks = {x: max(".,", key=x.rfind) for x in numeric if "." in x or "," in x}
    # In 1,234 the mark could group thousands, but no wind is that strong.
    sure = [marks[x] for x in marks if is_wind or not GROUPED.fullmatch(x)]
    if sure or not marks:
        return max(".,", key=sure.count)
    text, mark = next(iter(marks.items()))
    if text.count(mark) > 1:
        return ".,".replace(mark, "")
    if mark == "." and len(marks) > 0.9 * len(numeric):
        return "."  # as a program writes three decimals
    raise InputError(
        f"line {lines[texts.index(text)]}: {text} could have three decimals or be in "
        "the thousands; name the decimal mark with --decimal . or --decimal ,"
    )


def _value(text: str, mark: str, is_wind: bool) -> float:
    if not NUMBER.fullmatch(text):
        return np.nan
    other = ".,".replace(mark, "")
    if other in text:
        if is_wind and mark not in text:
            mark = other
        elif GROUPED.fullmatch(text.split(mark)[0]):
            text = text.replace(other, "")
        else:
            return np.nan
    try:
        value = float(text.replace(mark, "."))
    except ValueError:
        return np.nan
    return value if np.isfinite(value) else np.nan
