"""What a reader returns."""

from dataclasses import dataclass

import numpy as np

from tlets.maths.arrays import FloatArray
from tlets.records.origin import Origin

BLANK = "blank or marked missing"


@dataclass
class Reports:
    """A file's rows as they stand: in any order, with repeats, and with NaN for an unusable value."""

    clock: np.ndarray  # the stamps as written
    utc: np.ndarray
    values: FloatArray  # in `origin.unit`
    origin: Origin
    rows: np.ndarray | None = None  # the line or row of each in its file, where that is not 1, 2, 3, ...
    verdicts: FloatArray | None = None  # of a condition: 1 where it is met, and less where it is not
    gustless: np.ndarray | None = None  # the rows whose value is 0 because they report no gust

    @property
    def unmet(self) -> np.ndarray:
        return np.zeros(len(self.values), dtype=bool) if self.verdicts is None else self.verdicts < 1

    @property
    def without_gust(self) -> np.ndarray:
        return np.zeros(len(self.values), dtype=bool) if self.gustless is None else self.gustless

    def discard(self, rows: np.ndarray, reason: str) -> None:
        """Make `rows` missing. Each row is counted under the first reason that meets it."""
        self.origin.drop(reason, int(np.count_nonzero(rows & ~np.isnan(self.values))))
        self.values = np.where(rows, np.nan, self.values)

    def row(self, i: int | np.integer) -> int:
        return int(i + 1 if self.rows is None else self.rows[i])
