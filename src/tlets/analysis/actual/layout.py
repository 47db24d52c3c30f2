"""Where values lie in time: the steps of a record with its gaps, or of whole seasons."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tlets.maths.arrays import IntArray
from tlets.records.record import Record
from tlets.records.season import calendar
from tlets.records.template import COMMON_YEAR, UNDATED_STEPS, season_stamps

APART = 48  # steps that stand for any longer gap
DAYS_BEFORE = np.cumsum([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30])  # each month, in a leap year
CELLS = 366 * 24


@dataclass(frozen=True, eq=False)
class Layout:
    """For each value: its step, its season counted from 0, and its cell, which is its hour of the year."""

    positions: IntArray
    seasons: IntArray
    cells: IntArray

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def span(self) -> int:
        """The steps that one copy takes up, with a gap before the next."""
        return int(self.positions[-1]) + 2

    @property
    def n_seasons(self) -> int:
        return int(self.seasons[-1]) + 1

    def part(self, kept: np.ndarray) -> "Layout":
        """The values where `kept` is true. What is left out becomes a gap."""
        strides = np.minimum(np.diff(self.positions[kept]), APART + 1)
        seasons = np.append(0, np.cumsum(np.diff(self.seasons[kept]) != 0))
        return Layout(np.append(0, np.cumsum(strides)), seasons, self.cells[kept])


def hours_of_year(stamps: np.ndarray) -> IntArray:
    _, month, day, hour = calendar(stamps)
    return 24 * (DAYS_BEFORE[month - 1] + day - 1) + hour


@lru_cache(maxsize=2)
def record_layout(record: Record) -> Layout:
    labels = record.seasons if record.start else record.offsets // UNDATED_STEPS
    cells = hours_of_year(record.stamps) if record.start else np.zeros_like(labels)
    return Layout(record.positions(APART), np.unique(labels, return_inverse=True)[1], cells)


def stamped_layout(record: Record, seasons: list[np.ndarray]) -> Layout:
    """Of these seasons' stamps, one after another."""
    stamps = np.concatenate(seasons)
    strides = np.minimum(np.diff(stamps) // np.timedelta64(record.step_hours, "h"), APART + 1)
    labels = np.repeat(np.arange(len(seasons)), [len(season) for season in seasons])
    return Layout(np.append(0, np.cumsum(strides)), labels, hours_of_year(stamps))


@lru_cache(maxsize=2)
def whole_season(record: Record) -> Layout:
    """One season with no gap: what a rate is counted per."""
    if record.start is None:
        zeros = np.zeros(UNDATED_STEPS, dtype=np.int64)
        return Layout(np.arange(UNDATED_STEPS), zeros, zeros)
    return stamped_layout(record, [season_stamps(record, COMMON_YEAR)])
