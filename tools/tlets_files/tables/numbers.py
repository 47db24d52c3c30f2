"""Numbers as people write them."""

import re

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
DOTTED_DATE = re.compile(r"\d+\.\d\d?\.\d")
BOUND = re.compile(r"(?:([<≤])|[>≥])=?\s*(?=[-+.,\d])")
TRACE = re.compile(r"t|tr|trace", re.I)
GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"
}


def tidy(text: str) -> str:
    text = (
        text.translate(NARROW)
        .strip()
        .strip("'\"\x1a")
        .removeprefix('="')
        .replace("−", "-")
    )
    return re.sub(r"(?<=\d)[\s'’_](?=\d{3}(?!\d))", "", text)


def is_number(text: str) -> bool:
    text = tidy(text)
    return bool(NUMBER.fullmatch(text)) and not DOTTED_DATE.match(text)


def whole_numbers(cells: pd.Series) -> FloatArray:
    """Parse the parts of a date as numbers, with NaN for any cell that is not a plain number. Fractions are kept."""
    which, texts = pd.factorize(cells)
    plain = pd.Series(texts, dtype=object).str.strip().str.replace(",", ".")
    values = pd.to_numeric(plain, errors="coerce").to_numpy(float)
    return np.where(np.isfinite(values), values, np.nan)[which]


def parse_numbers(
    cells: pd.Series, decimal: str | None, is_wind: bool
) -> tuple[FloatArray, np.ndarray, str]:
    """The values; which cells hold neither a number nor a mark for a missing one; and any unit in the cells."""
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {decimal!r}")
    which, distinct = pd.factorize(
        cells
    )  # a record holds few distinct values, so each is read once
    texts = [tidy(text) for text in distinct]
    under = np.array(
        [bool((bound := BOUND.match(text)) and bound[1]) for text in texts], dtype=bool
    )
    texts, unit = _without_unit(
        [BOUND.sub("", text) if BOUND.match(text) else text for text in texts]
    )
    numeric = [text for text in texts if NUMBER.fullmatch(text)]
    mark = decimal or _decimal_mark(
        numeric, is_wind, cells.index[~cells.duplicated().to_numpy()], texts
    )
    none = re.compile("calm", re.I) if is_wind else TRACE
    values = np.array(
        [0.0 if none.fullmatch(text) else _value(text, mark, is_wind) for text in texts]
    )
    values[under] = np.minimum(values[under], 0)
    unreadable = np.isnan(values) & ~np.array(
        [bool(MISSING.fullmatch(text)) for text in texts], dtype=bool
    )
    return values[which], unreadable[which], unit


def note_bounds(origin: Origin, cells: pd.Series) -> None:
    """Say how `parse_numbers` reads the cells that give only a bound."""
    counts = {tidy(text): count for text, count in cells.value_counts().items()}
    bounds = {text: match for text in counts if (match := BOUND.match(text))}
    low = [
        text
        for text in counts
        if (text in bounds and bounds[text][1])
        or (not origin.is_wind and TRACE.fullmatch(text))
    ]
    if low:
        origin.notice(
            f"{sum(map(counts.__getitem__, low)):,} values such as {low[0]!r} are too low to measure, and count as 0."
        )
    if high := [text for text in bounds if text not in low]:
        origin.warn(
            f"{sum(map(counts.__getitem__, high)):,} values such as {high[0]!r} were too high for the sensor. "
            "They count as that limit, so the highest levels are understated."
        )


def _without_unit(texts: list[str]) -> tuple[list[str], str]:
    parts = [re.fullmatch(r"([-+\d.,]+)\s*([a-zA-Z].*)", text) for text in texts]
    units = [match and speed_unit(match[2]) for match in parts]
    found = sorted({unit for unit in units if unit})
    if len(found) > 1:
        raise InputError(
            f"the values are in several units ({', '.join(found)}); convert them to one"
        )
    bare = [
        match[1] if match and unit else text
        for text, match, unit in zip(texts, parts, units, strict=True)
    ]
    return bare, "".join(found)


def _decimal_mark(
    numeric: list[str], is_wind: bool, lines: pd.Index, texts: list[str]
) -> str:
    marked = [
        (text, max(".,", key=text.rfind))
        for text in numeric
        if "." in text or "," in text
    ]
    # In 1,234 the mark could group thousands, but no wind is that strong.
    sure = [
        mark for text, mark in marked if is_wind or not GROUPED[mark].fullmatch(text)
    ]
    if sure or not marked:
        return max(".,", key=sure.count)
    text, mark = marked[0]
    if text.count(mark) > 1:
        return "," if mark == "." else "."
    if mark == "." and len(marked) > 0.9 * len(
        numeric
    ):  # as a program writes three decimals
        return "."
    raise InputError(
        f"line {lines[texts.index(text)]}: {text} could have three decimals or be in the thousands; "
        "name the decimal mark with --decimal . or --decimal ,"
    )


def _value(text: str, mark: str, is_wind: bool) -> float:
    if not NUMBER.fullmatch(text):
        return np.nan
    other = "," if mark == "." else "."
    if other in text:
        if is_wind and mark not in text:
            mark = other
        elif GROUPED[other].fullmatch(text.split(mark)[0]):
            text = text.replace(other, "")
        else:
            return np.nan
    try:
        value = float(text.replace(mark, "."))
    except ValueError:
        return np.nan
    return value if np.isfinite(value) else np.nan
