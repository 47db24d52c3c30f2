"""A parsed condition, and its verdict on each row."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tlets._support.arrays import FloatArray

# Three-valued logic: with UNKNOWN halfway, "and" is the minimum, "or" the maximum and "not" the complement.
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
    """A range of a column's values, which wraps round if `start` exceeds `end`. An equality has `start` = `end`."""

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
    if isinstance(condition, Joined):
        return list(
            dict.fromkeys(
                name for part in condition.parts for name in column_names(part)
            )
        )
    return [condition.column]


def verdicts(condition: Condition, columns: Mapping[str, Column]) -> FloatArray:
    """FAILS, UNKNOWN or MEETS for each row. North meets a condition if it does so as 0 or as 360."""
    return _both_ways(condition, columns).max(axis=0)


def _both_ways(condition: Condition, columns: Mapping[str, Column]) -> FloatArray:
    """A row of verdicts with north as 0 and one with north as 360, or one row if that makes no difference."""
    if isinstance(condition, Joined):
        if condition.word == "not":
            return MEETS - verdicts(condition.parts[0], columns)[None]
        parts = np.broadcast_arrays(
            *(_both_ways(part, columns) for part in condition.parts)
        )
        return (
            np.min(parts, axis=0) if condition.word == "and" else np.max(parts, axis=0)
        )
    column = columns[condition.column]
    values = column.values[None]
    if column.is_direction:
        values = np.where(values % 360 == 0, [[0.0], [360.0]], values % 360)
    if isinstance(condition, Comparison):
        met = ORDERS[condition.order](values, condition.number)
    else:
        start, end = (
            bound % 360 if column.is_direction and bound < 0 else bound
            for bound in (condition.start, condition.end)
        )
        if (
            column.is_direction
            and condition.end - condition.start >= 360
            and condition.start < 0
        ):
            start, end = 0, 360
        after, before = (
            ORDERS[condition.orders[0]](start, values),
            ORDERS[condition.orders[1]](values, end),
        )
        met = np.atleast_2d(
            (after | before if start > end else after & before).any(axis=0)
        )
    return np.where(np.isnan(column.values), UNKNOWN, met)
