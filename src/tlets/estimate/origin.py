"""What is known about a series besides its values."""

from dataclasses import dataclass, field
from typing import Any, SupportsInt

WIND, GUST = "wind speed", "gust speed"
METRES_PER_SECOND = {
    "m/s": 1.0,
    "0.1 m/s": 0.1,
    "cm/s": 0.01,
    "km/h": 1 / 3.6,
    "knots": 1852 / 3600,
    "mph": 0.44704,
    "ft/s": 0.3048,
}


@dataclass
class Origin:
    """Where a series came from, and what was done to it on the way in."""

    name: str = "Unnamed series"
    # The file's own first, and then any that were merged into it.
    station_ids: list[str] = field(default_factory=list)
    latitude: float | None = None
    longitude: float | None = None
    credit: str = ""
    format: str = ""
    files: dict[str, str] = field(default_factory=dict)  # file name: SHA-256
    columns: dict[str, str] = field(default_factory=dict)  # role: column name
    quantity: str = "value"
    unit: str = ""  # of the series; empty if the file names none
    file_unit: str = ""  # before conversion
    time_zone: str = "UTC"
    n_rows: int = 0
    dropped: dict[str, int] = field(default_factory=dict)  # reason: rows
    notices: list[str] = field(default_factory=list)  # choices made for the user
    warnings: list[str] = field(default_factory=list)  # faults in the data
    condition: str = ""  # as given to `where`; steps that fail it hold the floor
    floored: bool = False  # whether some steps hold the floor in place of a measurement
    options: dict[str, Any] = field(default_factory=dict)  # those given for reading
    source: str = ""  # which of a study's several routes gave the record
    combined: str = ""  # how several reports became one step, in a sentence
    # In the season and years, with a value or without. None if they were not counted.
    steps_with_row: int | None = None
    statistic: str = ""  # such as "daily maximum", if made from the file's values
    faults: str = ""  # what the screening found, in a record of format 4
    # By kind of fault, the stamps of the statistics that were made from one.
    made_from_faults: dict[str, list[str]] = field(default_factory=dict)
    # Why they bar the answers "above" or "below".
    unknown_flags: dict[str, str] = field(default_factory=dict)

    def drop(self, reason: str, count: SupportsInt) -> None:
        if count:
            self.dropped[reason] = self.dropped.get(reason, 0) + int(count)

    def notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    @property
    def is_wind(self) -> bool:
        return self.quantity in (WIND, GUST)

    @property
    def sha256(self) -> str | None:
        """The checksum of the file, if there is just one."""
        return next(iter(self.files.values())) if len(self.files) == 1 else None

    def label(self, what: str) -> str:
        """`what` with the unit in brackets, for an axis or a heading."""
        return f"{what} ({self.unit})" if self.unit else what

    @property
    def user_unit(self) -> str:
        """The unit of the answers: the file's, unless that is a way to store m/s."""
        if self.file_unit in ("km/h", "knots", "mph", "ft/s"):
            return self.file_unit
        return self.unit

    @property
    def user_factor(self) -> float:
        """One `user_unit`, in the unit of the series."""
        return METRES_PER_SECOND.get(self.user_unit, 1.0)

    def user_label(self, what: str) -> str:
        return f"{what} ({self.user_unit})" if self.user_unit else what

    def amount(self, value: float, digits: int = 3) -> str:
        """A value of the series, written in the user's unit."""
        rounded = float(f"{value / self.user_factor:.{digits}g}")
        return f"{rounded:,.10g} {self.user_unit}".strip()
