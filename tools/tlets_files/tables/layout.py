"""Where things are in a table, and what is known about them. Formats state this; for other tables it is inferred."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from tlets._support.arrays import FloatArray
from tlets._support.errors import InputError
from tlets.estimate.origin import Origin
from tlets_files.reports import Reports
from tlets_files.tables.sheet import Sheet

Cells = Callable[[str], pd.Series]  # a column's text, by name; empty text if there is no such column


class NoSuchColumn(InputError):
    pass


@dataclass
class Layout:
    sheet: Sheet
    origin: Origin
    separator: str
    header: list[str]
    first: int  # the line after the header, counted from 0
    time: dict[str, int] = field(default_factory=dict)  # role, as in `parse_stamps`: column
    value: int = 0
    usual: int | None = None  # a known format's column of mean speeds, whichever column is read
    packed: dict[str, Callable[[pd.Series], pd.Series]] = field(default_factory=dict)  # its parts, by name
    northward: int | None = None  # if `value` is the eastward component of the wind
    station: int | None = None
    unit_column: int | None = None
    zone_column: int | None = None
    unit: str = ""
    unit_is_assumed: bool = False
    offset: int | None = None  # of the clock from UTC, in seconds, if the file or its format fixes that
    zone: str | None = None  # a zone that the file suggests, and that --timezone overrules
    offsets: Callable[[FloatArray], FloatArray] | None = (
        None  # from clock seconds, if a format's offset changed
    )
    day_first: bool | None = None
    codes: tuple[float, ...] = ()
    extra: tuple[str, ...] = ()  # more columns, for the two functions below
    unpack: Callable[[pd.Series], pd.Series] | None = None  # from the value column's text to a number's text
    screen: Callable[[Reports, pd.Series, Cells], None] | None = None  # applies quality flags
    rows_may_spill: bool = True
    stands_alone: bool = False  # whether any later table is known to be of no concern
    cells: pd.DataFrame | None = None  # for a format that is not separated, and so loads itself

    def find(self, name: str) -> int | None:
        """A column by its name: as it is spelt, or failing that in any case."""
        for names, wanted in ((self.header, name), (list(map(key, self.header)), key(name))):
            if wanted in names:
                return names.index(wanted)
        return None

    def chosen(self, name: str, option: str) -> int:
        """The column that the user gave, by name or by number from 1."""
        found = self.find(name)
        if found is None:
            bare = [i for i, text in enumerate(self.header) if key(re.sub(r"[(\[].*", "", text)) == key(name)]
            found = bare[0] if len(bare) == 1 else None
        if found is None and name.isdecimal() and 1 <= int(name) <= len(self.header):
            found = int(name) - 1
        if found is None:
            raise NoSuchColumn(f"there is no column {name!r}; give {option} one of {listing(self.header)}")
        return found

    def sample(self, column: int | str | None) -> list[str]:
        """A column's non-empty cells among the first lines."""
        i = self.find(column) if isinstance(column, str) else column
        rows = self.sheet.rows(self.separator)[self.first :]
        return [] if i is None else [row[i] for row in rows if i < len(row) and row[i]]


def key(name: str) -> str:
    """A name in lower case, with single spaces between its words."""
    return " ".join(re.findall(r"[^\W_]+", name.lower()))


def listing(names: list[str], most: int = 12) -> str:
    shown = [name if len(name) <= 40 else name[:39] + "…" for name in names[:most]]
    return ", ".join(shown) + (f" and {len(names) - most} more" if len(names) > most else "")
