"""Where things are in a table, and what is known about them. Formats state this; for other tables it is inferred."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.reports import Reports
from tlets_files.tables.sheet import Sheet
from tlets_files.units import split_unit

Cells = Callable[
    [str], pd.Series
]  # a column's text, by name; empty text if there is no such column


class NoSuchColumn(InputError):
    pass


@dataclass
class Layout:
    sheet: Sheet
    origin: Origin
    separator: str
    header: list[str]
    first: int  # the line after the header, counted from 0
    time: dict[str, int] = field(
        default_factory=dict
    )  # role, as in `parse_stamps`: column
    value: int = 0
    usual: int | None = (
        None  # a known format's column of mean speeds, whichever column is read
    )
    packed: dict[str, Callable[[pd.Series], pd.Series]] = field(
        default_factory=dict
    )  # its parts, by name
    northward: int | None = None  # if `value` is the eastward component of the wind
    station: int | None = None
    unit_column: int | None = None
    zone_column: int | None = None
    unit: str = ""
    unit_is_assumed: bool = False
    offset: int | None = (
        None  # of the clock from UTC, in seconds, if the file or its format fixes that
    )
    zone: str | None = (
        None  # a zone that the file suggests, and that --timezone overrules
    )
    offsets: Callable[[FloatArray], FloatArray] | None = (
        None  # from clock seconds, if they changed
    )
    time_format: str | None = None
    keep: tuple[str, ...] = ()  # as for --keep
    flags: tuple[int, ...] = ()  # columns that look like flags of the values
    day_first: bool | None = None
    codes: tuple[float, ...] = ()
    extra: tuple[str, ...] = ()  # more columns, for the two functions below
    unpack: Callable[[pd.Series], pd.Series] | None = (
        None  # from the value column's text to a number's text
    )
    screen: Callable[[Reports, pd.Series, Cells], None] | None = (
        None  # applies quality flags
    )
    rows_may_spill: bool = True
    stands_alone: bool = False  # whether any later table is known to be of no concern
    cells: pd.DataFrame | None = (
        None  # for a format that is not separated, and so loads itself
    )

    def find(self, name: str) -> int | None:
        """The index of the column `name`, matched exactly or else ignoring case and punctuation. None if absent."""
        for names, wanted in (
            (self.header, name),
            (list(map(key, self.header)), key(name)),
        ):
            if wanted in names:
                return names.index(wanted)
        return None

    def chosen(self, name: str, option: str) -> int:
        """The column that the user gave, by name or by number from 1."""
        if (found := self.find(name)) is not None:
            return found
        return (
            int(name) - 1
            if name.isdecimal() and 1 <= int(name) <= len(self.header)
            else find_column(name, self.header, option)
        )

    def sample(self, column: int | str | None) -> list[str]:
        """A column's non-empty cells among the first lines."""
        i = self.find(column) if isinstance(column, str) else column
        rows = self.sheet.rows(self.separator)[self.first :]
        return [] if i is None else [row[i] for row in rows if i < len(row) and row[i]]


def find_column(name: str, header: Sequence[str], option: str) -> int:
    """The index of the column `name`, matched exactly, or else ignoring case, or else ignoring its unit."""
    for spell in (
        str,
        key,
        lambda text: key(re.sub(r"[(\[].*", "", text)),
        lambda t: key(split_unit(t)[0]),
    ):
        found = [
            i
            for i, text in enumerate(header)
            if spell(text) == (name if spell is str else key(name))
        ]
        if len(found) > 1:
            rivals = listing([header[i] for i in found])
            raise InputError(
                f"{name!r} in {option} could be any of {rivals}; give its whole name, in quotes"
            )
        if found:
            return found[0]
    close = [text for text in header if key(name) in key(text)]
    close = close or [
        t
        for t in header
        if difflib.SequenceMatcher(None, key(name), key(t)).ratio() > 0.7
    ]
    advice = (
        f"did you mean {listing(close)}?"
        if close
        else f"choose among {listing(list(header), 40)}"
    )
    raise NoSuchColumn(f"there is no column {name!r} for {option}; {advice}")


def key(name: str) -> str:
    """A name in lower case, with single spaces between its words."""
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def listing(names: list[str], most: int = 12) -> str:
    shown = [name if len(name) <= 40 else name[:39] + "…" for name in names[:most]]
    return ", ".join(shown) + (
        f" and {len(names) - most} more" if len(names) > most else ""
    )
