"""A parsed condition, and its verdict on each row."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from tlets._support.arrays import FloatArray

# With UNKNOWN halfway, "and" is the minimum, "or" the maximum and "not" the complement.
FAILS, UNKNOWN, MEETS = 0.0, 0.5, 1.0
ORDERS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


@dataclass(frozen=True)
class Column:
    values: FloatArray  # NaN for a blank
    is_direction: bool = False


@dataclass(frozen=True)
class Comparison:
    column: str
    order: str  # a key of ORDERS
    number: float


@dataclass(frozen=True)
class Range:
    """A range, which wraps round if `start` exceeds `end`. An equality is one too."""

    column: str
    start: float
    end: float
    orders: tuple[str, str] = ("<=", "<=")  # as in start <= column <= end


@dataclass(frozen=True)
class Joined:
    word: str  # and, or, not
    parts: tuple["Condition", ...]


Condition = Comparison | Range | Joined


def column_names(condition: Condition) -> list[str]:
    if not isinstance(condition, Joined):
        return [condition.column]
    names = [name for part in condition.parts for name in column_names(part)]
    return list(dict.fromkeys(names))


def verdicts(condition: Condition, columns: Mapping[str, Column]) -> FloatArray:
    """FAILS, UNKNOWN or MEETS for each row. North may meet it as 0 or as 360."""
    return _both_ways(condition, columns).max(axis=0)


def _both_ways(condition: Condition, columns: Mapping[str, Column]) -> FloatArray:
    """The verdicts with north as 0 and as 360, or one row if that is all the same."""
    if isinstance(condition, Joined):
        if condition.word == "not":
            return MEETS - verdicts(condition.parts[0], columns)[None]
        parts = [_both_ways(part, columns) for part in condition.parts]
        return reduce(np.minimum if condition.word == "and" else np.maximum, parts)
    column = columns[condition.column]
    values = column.values[None]
    if column.is_direction:
        values = np.where(values % 360 == 0, [[0.0], [360.0]], values % 360)
    if isinstance(condition, Comparison):
        met = ORDERS[condition.order](values, condition.number)
    else:
        inside = _within(condition, values, column.is_direction)
        met = np.atleast_2d(inside.any(axis=0))
    return np.where(np.isnan(column.values), UNKNOWN, met)


def _within(bounds: Range, values: FloatArray, is_direction: bool) -> np.ndarray:
    start, end = bounds.start, bounds.end
    if is_direction and start < 0 and end - start >= 360:
        start, end = 0, 360
    if is_direction and start < 0:
        start %= 360
    if is_direction and end < 0:
        end %= 360
    after = ORDERS[bounds.orders[0]](start, values)
    before = ORDERS[bounds.orders[1]](values, end)
    return after | before if start > end else after & before
