"""Where things are in a table, and what they mean.

A provider's format declares this. For any other table it is inferred.
"""

import difflib
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets_files.tables.sheet import ANY_TABLE, Sheet, split
from tlets_files.units import split_unit


class NoSuchColumn(InputError):
    pass


@dataclass(frozen=True)
class Variable:
    """What a provider's column holds. What is left empty is taken from its name."""

    quantity: str = ""
    unit: str = ""
    codes: tuple[float, ...] = ()  # for a missing value
    unpack: Callable[[str], str] = str  # from a cell's text to its number's
    totals: str = ""  # as for --totals


@dataclass(frozen=True)
class Format:
    """A provider's conventions.

    A file is of this format if one of its first lines names the `signature`, a set of
    `time` columns and a declared variable. `values`, `others`, `ending` and `station`
    name columns by patterns for their `key`, in which words are parted by spaces.
    """

    name: str
    credit: str = ""
    signature: tuple[str, ...] = ()
    time: tuple[str, ...] = ()  # alternatives, each as for --time-column
    values: Mapping[str, Variable] = field(default_factory=dict)  # default: the first
    others: Mapping[str, Variable] = field(default_factory=dict)  # read only by name
    ending: str = ""  # the columns whose stamps end the period that they describe
    offset: int | None = 0  # of the clock from UTC, in seconds, if that is fixed
    day_first: bool | None = None
    station: str = ""
    station_in_name: str = ""  # a pattern, if only the file's name holds the id
    may_repeat: bool = True  # whether stamps repeat by design
    keep: tuple[str, ...] = ()  # as for --keep, where the file has the column
    # Why a value is dropped, if it is, from the cells of `flags`. {} is its own name.
    fault: Callable[..., str] | None = None
    flags: tuple[str, ...] = ("{}",)
    is_remarked: bool = False  # whether the flags of the values that stay are counted
    # Columns for a condition that are packed into the cells of the mean speed.
    packed: Mapping[str, Callable[[str], str]] = field(default_factory=dict)
    headless: Callable[[Sheet], "Layout | None"] | None = None  # if no line has names
    annotate: Callable[["Layout"], None] | None = None  # adds what the preamble says


TABLE = Format(ANY_TABLE, offset=None, may_repeat=False)


@dataclass
class Layout:
    sheet: Sheet
    separator: str
    header: list[str]
    first: int = 0  # the line after the header, counted from 0
    cells: pd.DataFrame | None = None  # of a format that no separator splits
    format: Format = TABLE
    time: dict[str, int] = field(default_factory=dict)  # by role: see `parse_stamps`
    time_format: str | None = None
    value: int = 0
    variable: Variable = Variable()
    usual: int | None = None  # the format's mean speeds, whichever column is read
    northward: int | None = None  # if `value` is the eastward component of the wind
    station: int | None = None
    unit: str = ""
    unit_is_assumed: bool = False
    unit_column: int | None = None
    offset: int | None = None  # as in `Format`
    offsets: Callable[[FloatArray], FloatArray] | None = None  # if the offset changed
    zone: str | None = None  # what the file suggests, which --timezone overrules
    zone_column: int | None = None
    flags: tuple[int, ...] = ()  # columns that look like flags of unknown meaning
    is_inferred: bool = False  # then a row must not be longer than the header
    stands_alone: bool = False  # whether any later table is known to be of no concern

    def __post_init__(self) -> None:
        self.origin = self.sheet.origin
        self.keys = list(map(key, self.header))

    def adopt(self, form: Format) -> None:
        self.format, self.offset = form, form.offset
        self.origin.format, self.origin.credit = form.name, form.credit

    def declare(self, variables: Mapping[str, Variable]) -> None:
        """Take what a format says of the column of values."""
        for pattern, variable in variables.items():
            if self.fits(pattern, self.value):
                self.variable = variable
                self.origin.quantity = variable.quantity or self.origin.quantity
                self.unit = variable.unit or self.unit

    def find(self, name: str) -> int | None:
        """The column `name`, matched exactly, or else ignoring case and punctuation."""
        if name in self.header:
            return self.header.index(name)
        if key(name) in self.keys:
            return self.keys.index(key(name))
        return None

    def fits(self, pattern: str, i: int) -> bool:
        """Whether a column's key fits a pattern, in any case."""
        return bool(pattern and re.fullmatch(pattern, self.keys[i], re.I))

    def match(self, *patterns: str) -> int | None:
        """The first column that fits the first pattern that any column fits."""
        for pattern in patterns:
            for i in range(len(self.keys)):
                if self.fits(pattern, i):
                    return i
        return None

    def chosen(self, name: str, option: str) -> int:
        """The column that the user gave, by name or by number from 1."""
        if (found := self.find(name)) is not None:
            return found
        if name.isdecimal() and 1 <= int(name) <= len(self.header):
            return int(name) - 1
        return find_column(name, self.header, option)

    def sample(self, i: int) -> list[str]:
        """A column's filled cells among the first lines."""
        rows = self.sheet.rows(self.separator)[self.first :]
        return [row[i] for row in rows if i < len(row) and row[i]]

    def first_cell(self, pattern: str) -> str:
        """The first filled cell of the column that `match` finds, if there is one."""
        i = self.match(pattern)
        if i is None or self.cells is not None:
            return ""
        for line in self.sheet.lines[self.first :]:
            row = split(line, self.separator)
            if i < len(row) and row[i]:
                return row[i]
        return ""


def find_column(name: str, header: Sequence[str], option: str) -> int:
    """The column `name`, matched exactly, or else ignoring case, or else its unit."""
    wanted = key(name)
    found = (
        [x for x in header if x == name]
        or [x for x in header if key(x) == wanted]
        or [x for x in header if key(re.sub(r"[(\[].*", "", x)) == wanted]
        or [x for x in header if key(split_unit(x)[0]) == wanted]
    )
    if len(found) == 1:
        return header.index(found[0])
    if found:
        raise InputError(
            f"{name!r} in {option} could be any of {listing(found)}; give its whole "
            "name, in quotes"
        )
    close = [x for x in header if wanted in key(x)]
    close = close or [x for x in header if likeness(wanted, key(x)) > 0.7]
    advice = f"choose among {listing(header, 40)}"
    if close:
        advice = f"did you mean {listing(close)}?"
    raise NoSuchColumn(f"there is no column {name!r} for {option}; {advice}")


def likeness(one: str, other: str) -> float:
    return difflib.SequenceMatcher(None, one, other).ratio()


def key(name: str) -> str:
    """A name in lower case, with single spaces between its words."""
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def listing(names: Sequence[str], most: int = 12) -> str:
    text = ", ".join(re.sub(r"^(.{39})..+", r"\1…", name) for name in names[:most])
    if len(names) > most:
        text += f" and {len(names) - most} more"
    return text
