"""What a reader returns, and the codes and impossible values that are discarded."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from tlets._support.arrays import FloatArray
from tlets.estimate.origin import Origin
from tlets_files.conditions.logic import Column

BLANK = "blank or marked missing"

# Nines, as in 99.9 and -9999, and the fill values of loggers and of 16-bit integers.
CODE_LIKE = re.compile(
    r"-?(99+(\.9+)?|[67]999|888+(\.8+)?|3276[678]|6553[45]|3276\.[78]|6553\.5)"
)
HUGE = 1e15  # fill values such as -2e30 and 9.97e36


@dataclass
class Parts:
    """The values from which daily values or moving means were made.

    Each went into `width` consecutive values, of which `into` has the first's stamp.
    """

    stamps: np.ndarray
    values: FloatArray
    step_hours: int
    into: np.ndarray
    width: int


@dataclass
class Reports:
    """A file's rows as they stand: in any order, with repeats, and NaN for no value."""

    clock: np.ndarray  # the stamps as written
    utc: np.ndarray
    values: FloatArray  # in `origin.unit`
    origin: Origin
    in_stated_utc: bool = False  # whether each stamp says that it is in UTC
    may_repeat: bool = True  # whether the format repeats stamps by design
    ends_period: bool | None = None  # whether a stamp ends its value's period, if known
    totals: str = ""  # as for --totals, if the format says
    beside: dict[str, Column] = field(default_factory=dict)  # a condition's columns
    failed: np.ndarray | None = None  # the stamps of the steps that fail the condition
    parts: Parts | None = None  # of the days or means, once those are made

    def __post_init__(self) -> None:
        self.set_rows(self.clock, self.utc, self.values)

    def set_rows(self, clock: np.ndarray, utc: np.ndarray, values: FloatArray) -> None:
        self.clock, self.utc, self.values = clock, utc, values
        self.lines = np.arange(1, len(values) + 1)  # where each stands in its file
        self.unmet = np.zeros(len(values), dtype=bool)  # it fails the condition
        self.gustless = self.unmet.copy()  # it is 0 because it reports no gust

    @property
    def valid(self) -> np.ndarray:
        return ~np.isnan(self.values)

    def discard(self, rows: np.ndarray, reason: str) -> None:
        """Make `rows` missing. Each is counted under the first reason that meets it."""
        self.origin.drop(reason, np.count_nonzero(rows & self.valid))
        self.values = np.where(rows, np.nan, self.values)

    def clock_at(self, utc: np.ndarray) -> np.ndarray:
        """What the file's clock showed at these times, by its next report."""
        known, rows = np.unique(self.utc[self.valid], return_index=True)
        offsets = (self.clock - self.utc)[self.valid][rows]
        return utc + offsets.take(np.searchsorted(known, utc), mode="clip")


def discard_codes(reports: Reports, known: Sequence[float]) -> None:
    """Drop the `known` codes, and any other that no sound record could hold.

    Call this before converting the unit.
    """
    for code in known:
        reports.discard(reports.values == code, f"code {code:g} (missing)")
    for code in _find_codes(reports.values, reports.origin.is_wind):
        reason = f"code {code:.7g} (taken for missing)".replace("e+", "e")
        reports.discard(reports.values == code, reason)


def without_codes(values: FloatArray, known: Sequence[float] = ()) -> FloatArray:
    """`values` with NaN for whatever `discard_codes` would drop."""
    values = np.where(np.isin(values, known), np.nan, values)
    return np.where(np.isin(values, _find_codes(values, False)), np.nan, values)


def _find_codes(values: FloatArray, is_wind: bool) -> list[float]:
    values = values[~np.isnan(values)]
    distinct = np.unique(values)
    is_round = abs(distinct * 100 - np.rint(distinct * 100)) < 0.1
    codes = list(distinct[abs(distinct) >= HUGE])
    suspects = [
        number
        for number in distinct[is_round & (abs(distinct) >= 99)]
        if CODE_LIKE.fullmatch(f"{number:.7g}")
    ]
    ordinary = values[~np.isin(values, codes + suspects)]
    for code in suspects:
        if _is_code(code, ordinary, values[~np.isin(values, codes)]):
            codes.append(code)
    values = values[~np.isin(values, codes)]
    if not is_wind and _lowest_is_code(values):
        codes.append(values.min())
    return codes


def _is_code(code: float, ordinary: FloatArray, series: FloatArray) -> bool:
    """Whether `code` cannot be a value of a series with these `ordinary` values."""
    if len(ordinary) == 0 or code < 0 <= ordinary.min():
        return True
    # A record's highest value is 99 now and then, but not twice 99.9 or 9999.
    margin = np.ptp(ordinary)
    if abs(code) != 99:
        margin /= 2 if np.sum(series == code) == 1 else 10
    if not ordinary.min() - margin <= code <= ordinary.max() + margin:
        return True
    near = ordinary[abs(ordinary - code) <= 0.05 * abs(code)]
    _, counts = np.unique(near, return_counts=True)
    if np.sum(series == code) <= 4 * counts.max(initial=1):
        return False
    # It is far too common. So is a sensor's limit, but the series climbs to that.
    low, middle, high = np.quantile(ordinary, [0.01, 0.5, 0.99])
    is_in_tail = max(code - high, low - code) > ordinary.std() / 2
    jumps = abs(np.diff(series))[np.diff(series == code)]
    return bool(is_in_tail and np.median(jumps) > abs(middle - code) * 2 / 3)


def _lowest_is_code(values: FloatArray) -> bool:
    """Whether the only negative value is a whole number that the others rule out.

    They do if they are skewed to the right, as flows are, or lie well clear of it.
    """
    distinct, counts = np.unique(values, return_counts=True)
    if len(distinct) < 10 or not distinct[0] < 0 <= distinct[1] or distinct[0] % 1:
        return False
    spaces = np.diff(distinct[:10])
    is_apart = counts[0] >= 3 and spaces[0] > 3 * spaces[1:].min()
    others = values[values >= 0]
    return bool(is_apart or others.mean() - np.median(others) > 0.15 * others.std())


def discard_impossible_speeds(reports: Reports) -> None:
    """Drop negative and impossibly high winds. Call this after converting the unit."""
    origin, speeds = reports.origin, reports.values
    if origin.unit == "m/s":
        strong, fastest = 30, 115  # the record gust is 113
    else:
        strong, fastest = 60, 450
    if np.sum(speeds > strong) > np.sum(speeds >= 0) / 4:
        origin.warn(
            f"The median speed is {np.nanmedian(speeds):.0f} {origin.unit}, more than "
            "any climate has. Check the unit: if the values are in tenths, give "
            "--unit '0.1 m/s', or correct the header."
        )
    reports.discard(speeds < 0, "negative speed")
    reason = f"impossible speed, above {fastest} {origin.unit}"
    reports.discard(speeds > fastest, reason.strip())
