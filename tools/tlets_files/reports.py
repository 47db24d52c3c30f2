"""What a reader returns, and the codes and impossible values that are discarded from it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import Origin
from tlets_files.conditions.logic import Column

BLANK = "blank or marked missing"

# Nines, as in 99.9 and -9999, and the fill values of data loggers and of 16-bit integers.
CODE_LIKE = re.compile(
    r"-?(99+(\.9+)?|[67]999|888+(\.8+)?|3276[678]|6553[45]|3276\.[78]|6553\.5)"
)
HUGE = 1e15  # fill values such as -2e30 and 9.97e36
STRONG = 30.0  # m/s
FASTEST = 115.0  # m/s; the record gust is 113
FASTEST_IN_ANY_UNIT = 450.0


@dataclass
class Parts:
    """The values from which daily values or moving means were made.

    Each went into `width` consecutive values, of which the first has the stamp in `into`.
    """

    stamps: np.ndarray
    values: FloatArray
    step_hours: int
    into: np.ndarray
    width: int


@dataclass
class Reports:
    """A file's rows as they stand: in any order, with repeats, and with NaN for an unusable value."""

    clock: np.ndarray  # the stamps as written
    utc: np.ndarray
    values: FloatArray  # in `origin.unit`
    origin: Origin
    rows: np.ndarray | None = (
        None  # the line or row of each in its file, where that is not 1, 2, 3, ...
    )
    verdicts: FloatArray | None = (
        None  # of a condition: 1 where it is met, and less where it is not
    )
    gustless: np.ndarray | None = (
        None  # the rows whose value is 0 because they report no gust
    )
    beside: dict[str, Column] = field(
        default_factory=dict
    )  # the columns that a condition names
    failed: np.ndarray | None = (
        None  # the steps at which it fails, once the rows have become steps
    )
    parts: Parts | None = None  # of the days or means, once those are made
    in_stated_utc: bool = False  # whether each stamp says that it is in UTC

    @property
    def unmet(self) -> np.ndarray:
        return (
            np.zeros(len(self.values), dtype=bool)
            if self.verdicts is None
            else self.verdicts < 1
        )

    @property
    def without_gust(self) -> np.ndarray:
        return (
            np.zeros(len(self.values), dtype=bool)
            if self.gustless is None
            else self.gustless
        )

    def discard(self, rows: np.ndarray, reason: str) -> None:
        """Make `rows` missing. Each row is counted under the first reason that meets it."""
        self.origin.drop(reason, int(np.count_nonzero(rows & ~np.isnan(self.values))))
        self.values = np.where(rows, np.nan, self.values)

    def row(self, i: int | np.integer) -> int:
        return int(i + 1 if self.rows is None else self.rows[i])


def discard_codes(reports: Reports, known: Sequence[float] = ()) -> None:
    """Drop the `known` codes, and any number that looks like a code and that no sound record could hold.

    Call this before converting the unit.
    """
    for code in known:
        reports.discard(reports.values == code, f"code {code:g} (missing)")
    distinct, counts = np.unique(
        reports.values[~np.isnan(reports.values)], return_counts=True
    )
    suspect = abs(distinct) >= HUGE
    for i in np.flatnonzero(
        (abs(distinct) >= 99) & (abs(distinct * 100 - np.rint(distinct * 100)) < 0.1)
    ):
        suspect[i] |= bool(CODE_LIKE.fullmatch(f"{distinct[i]:.7g}"))
    for code, count in zip(distinct[suspect], counts[suspect], strict=True):
        if abs(code) >= HUGE or _is_code(
            code, count, distinct[~suspect], counts[~suspect], reports.values
        ):
            reports.discard(
                reports.values == code,
                f"code {code:.7g} (taken for missing)".replace("e+", "e"),
            )
    distinct, counts = np.unique(
        reports.values[~np.isnan(reports.values)], return_counts=True
    )
    if not reports.origin.is_wind and _is_negative_code(distinct, counts):
        reports.discard(reports.values < 0, f"code {distinct[0]:g} (taken for missing)")


def without_codes(values: FloatArray, known: Sequence[float] = ()) -> FloatArray:
    """`values` with NaN for whatever `discard_codes` would drop."""
    scratch = Reports(np.empty(0), np.empty(0), values, Origin())
    discard_codes(scratch, known)
    return scratch.values


def _is_code(
    code: float, count: int, others: FloatArray, counts: np.ndarray, values: FloatArray
) -> bool:
    """Whether `code` cannot be a value, beside the distinct `others` and their `counts`."""
    if len(others) == 0 or code < 0 <= others[0]:
        return True
    # A record's highest value is 99 now and then, but hardly ever 99.9 or 9999.
    margin = np.ptp(others) * (1 if abs(code) == 99 else 0.1)
    if not others[0] - margin <= code <= others[-1] + margin:
        return True
    if count <= 4 * counts[abs(others - code) <= 0.05 * abs(code)].max(initial=1):
        return False
    # It is far too common. So is a limit of the quantity or the sensor, but the series climbs to that.
    ordinary = np.repeat(others, counts)
    low, middle, high = np.quantile(ordinary, [0.01, 0.5, 0.99])
    is_in_tail = max(code - high, low - code) > ordinary.std() / 2
    present = values[~np.isnan(values)]
    edges = np.flatnonzero(np.diff(present == code))
    neighbours = present[edges] + present[edges + 1] - code
    return bool(
        is_in_tail and np.median(abs(neighbours - code)) > abs(middle - code) * 2 / 3
    )


def _is_negative_code(distinct: FloatArray, counts: np.ndarray) -> bool:
    """Whether the only negative value is a code: a whole number, with the rest right-skewed or well clear of it."""
    if len(distinct) < 10 or not distinct[0] < 0 <= distinct[1] or distinct[0] % 1:
        return False
    others = np.repeat(distinct[1:], counts[1:])
    is_apart = (
        counts[0] >= 3 and distinct[1] - distinct[0] > 3 * np.diff(distinct[1:10]).min()
    )
    return bool(is_apart or others.mean() - np.median(others) > 0.15 * others.std())


def discard_impossible_speeds(reports: Reports) -> None:
    """Drop negative and impossibly high wind speeds. Call this after converting the unit."""
    if reports.origin.is_wind:
        limit = FASTEST if reports.origin.unit == "m/s" else FASTEST_IN_ANY_UNIT
        if np.mean(
            reports.values > STRONG * (1 if limit == FASTEST else 2)
        ) > 0.25 * np.mean(reports.values >= 0):
            reports.origin.warn(
                f"The median speed is {np.nanmedian(reports.values):.0f} {reports.origin.unit}, more than any climate "
                "has. Check the unit: if the values are in tenths, give --unit '0.1 m/s', or correct the header."
            )
        reports.discard(reports.values < 0, "negative speed")
        reports.discard(
            reports.values > limit,
            f"impossible speed, above {limit:g} {reports.origin.unit}".strip(),
        )
